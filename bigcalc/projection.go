package bigcalc

import (
	"context"

	"github.com/beadref/beadref/bigcalc/internal/elementary"
	"github.com/beadref/beadref/bigcalc/internal/mag"
)

// projection picks n fermions out of the grand-canonical product, by a discrete
// Fourier transform over the phase of the fugacity.
func projection[T ballField[T]](ctx context.Context, s *spectrum[T], _ []T) ([]levelSum[T], error) {
	results := make([]levelSum[T], len(s.counts))
	w := phaseFromWeight(&s.modes[0])
	for i, count := range s.counts {
		plan := planProjection(count, s.modes[0].axes, w, s.one.Prec())
		sea, err := newFermiSea(ctx, &s.modes[0], plan)
		if err != nil {
			return nil, err
		}
		if results[i].jet, err = sea.project(ctx); err != nil {
			return nil, err
		}
		results[i].quanta = []int64{plan.groundQuanta}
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
func (f *fermiSea[T]) project(ctx context.Context) (jet[T], error) {
	angles, one := f.plan.angles, f.one
	if f.tilt.Sub(one).Sign() <= 0 {
		return constantJet(one).widen(uniformBound(mag.Inf())), nil // too few bits to hold a λ > 1
	}
	var onAxis [3]jet[T] // H at 1, λ and 1/λ
	rests := [...]jetBound{f.seriesRest, f.tiltedRest, f.tiltedRest}
	for i, u := range [...]T{one, f.tilt, one.Quo(f.tilt)} {
		inverse := one.Quo(u)
		h, err := f.at(ctx, realBox(u), realBox(inverse), realBox(elementary.Pow(inverse, f.plan.valence)).disc(), rests[i])
		if err != nil {
			return h, err
		}
		onAxis[i] = h
	}
	aliases := onAxis[1].add(onAxis[2]).upper().times(one.Quo(f.tilt).Upper().Pow(angles))

	root := box[T]{one.FromInt(0), elementary.Pi(one).MulInt(2).QuoInt(angles)}.exp()
	turn := root.pow(f.plan.valence)
	turn.centre = turn.centre.conjugate()
	total := constantJet(one.FromInt(0))
	var skipped jetBound
	// M is odd, so the angles other than 0 are conjugate pairs, and u ≠ −1.
	for j, u, phase := int64(1), root, turn; 2*j < angles; j, u, phase = j+1, u.mul(root), phase.mul(turn) {
		point := u.box()
		damping := f.variance.MulDown(one.Sub(point.re).Lower()).ExpNegUp().Mul(mag.Int(3))
		if damping.Less(f.negligible) {
			skipped = onAxis[0].upper().times(damping)
			break
		}
		h, err := f.at(ctx, point, point.conjugate(), phase, f.seriesRest)
		if err != nil {
			return h, err
		}
		total = total.add(h)
	}
	mean := total.add(total).add(onAxis[0]).quoInt(angles).widen(aliases).widen(skipped)
	return mean.scale(one.Quo(elementary.Pow(f.fugacity, f.plan.valence))), nil
}
