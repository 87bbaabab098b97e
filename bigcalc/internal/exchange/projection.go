package exchange

import (
	"context"

	"github.com/beadref/beadref/bigcalc/internal/cplx"
	"github.com/beadref/beadref/bigcalc/internal/elementary"
	"github.com/beadref/beadref/bigcalc/internal/jet"
	"github.com/beadref/beadref/bigcalc/internal/mag"
	"github.com/beadref/beadref/bigcalc/internal/plan"
)

// projection picks n fermions out of the grand-canonical product, by a discrete
// Fourier transform over the phase of the fugacity.
func projection[T elementary.Ball[T]](ctx context.Context, s *Spectrum[T], _ []T) ([]LevelSum[T], error) {
	results := make([]LevelSum[T], len(s.Counts))
	w := plan.PhaseFromWeight(s.Modes[0].B, s.Modes[0].Complement)
	for i, count := range s.Counts {
		chosen := plan.NewCircle(count, s.Modes[0].Axes, w, s.One.Prec())
		sea, err := newFermiSea(ctx, &s.Modes[0], chosen)
		if err != nil {
			return nil, err
		}
		if results[i].Jet, err = sea.project(ctx); err != nil {
			return nil, err
		}
		results[i].Quanta = []int64{chosen.GroundQuanta}
	}
	return results, nil
}

// project returns the level sum of n particles, counted from the ground state.
//
// Let H(u) = u^−valence Ξ(u) = Σ_j h_j u^j, where h_j is the jet of the states
// with n + j particles. All three coefficients of each h_j are ≥ 0, since X ≥ 0,
// and the bounds below hold for each coefficient. The mean of H over the M-th
// roots of unity is Σ_j h_(jM), exactly.
//
// Aliases (Chernoff): for λ > 1, Σ_(j≠0) h_(jM) ≤ λ^−M (H(λ) + H(1/λ)).
//
// Angles left out: a state with excitation probability p gives the factor
// |1 − p + p e^(iθ)| ≤ exp(−p(1 − p)(1 − cos θ)), relative to θ = 0. A coefficient
// of the jet is a sum of products in which at most two factors are differentiated.
// Those keep their modulus, so each gives back at most e^(1/2), and
// |H(e^(iθ))| ≤ e · exp(−σ²(1 − cos θ)) H(1), which falls as θ goes to π.
//
// The levels left out are bounded in newFermiSea.
func (f *fermiSea[T]) project(ctx context.Context) (jet.Jet[T], error) {
	angles, one := f.plan.Angles, f.one
	if f.tilt.Sub(one).Sign() <= 0 {
		return jet.Constant(one).Widen(jet.Uniform(mag.Inf())), nil // too few bits to hold a λ > 1
	}
	var onAxis [3]jet.Jet[T] // H at 1, λ and 1/λ
	rests := [...]jet.Bound{f.seriesRest, f.tiltedRest, f.tiltedRest}
	for i, u := range [...]T{one, f.tilt, one.Quo(f.tilt)} {
		inverse := one.Quo(u)
		h, err := f.at(ctx, cplx.Real(u), cplx.Real(inverse), cplx.Real(elementary.Pow(inverse, f.plan.Valence)).Disc(), rests[i])
		if err != nil {
			return h, err
		}
		onAxis[i] = h
	}
	aliases := onAxis[1].Add(onAxis[2]).Upper().Times(one.Quo(f.tilt).Upper().Pow(angles))

	root := cplx.Rect[T]{Re: one.FromInt(0), Im: elementary.Pi(one).MulInt(2).QuoInt(angles)}.Exp()
	turn := root.Pow(f.plan.Valence)
	turn = turn.Conjugate()
	total := jet.Constant(one.FromInt(0))
	var skipped jet.Bound
	// M is odd, so the angles other than 0 are conjugate pairs, and u ≠ −1.
	for j, u, phase := int64(1), root, turn; 2*j < angles; j, u, phase = j+1, u.Mul(root), phase.Mul(turn) {
		point := u.Rect()
		damping := f.variance.MulDown(one.Sub(point.Re).Lower()).ExpNegUp().Mul(mag.Int(3))
		if damping.Less(f.negligible) {
			skipped = onAxis[0].Upper().Times(damping)
			break
		}
		h, err := f.at(ctx, point, point.Conjugate(), phase, f.seriesRest)
		if err != nil {
			return h, err
		}
		total = total.Add(h)
	}
	mean := total.Add(total).Add(onAxis[0]).QuoInt(angles).Widen(aliases).Widen(skipped)
	return mean.Scale(one.Quo(elementary.Pow(f.fugacity, f.plan.Valence))), nil
}
