package exchange

import (
	"context"
	"errors"

	"github.com/beadref/beadref/bigcalc/internal/cplx"
	"github.com/beadref/beadref/bigcalc/internal/elementary"
	"github.com/beadref/beadref/bigcalc/internal/jet"
	"github.com/beadref/beadref/bigcalc/internal/mag"
	"github.com/beadref/beadref/bigcalc/internal/plan"
)

// projection picks n fermions or bosons out of the grand-canonical product, by a
// discrete Fourier transform over the phase of the fugacity.
func projection[T elementary.Ball[T]](ctx context.Context, s *Spectrum[T], slopes []T) ([]LevelSum[T], error) {
	results := make([]LevelSum[T], len(s.Counts))
	for i, count := range s.Counts {
		circle, err := plan.NewCircle(ctx, roughModes(s), count, s.XiIs(1), s.One.Prec())
		if err != nil {
			return nil, err
		}
		if results[i], err = project(ctx, s, slopes, count, circle); errors.Is(err, errPoorCircle) {
			results[i] = undefinedSum(s.One)
		} else if err != nil {
			return nil, err
		}
	}
	return results, nil
}

func roughModes[T elementary.Ball[T]](s *Spectrum[T]) (modes plan.Modes) {
	for _, m := range s.Modes {
		modes = append(modes, plan.Mode{Axes: m.Axes, Phase: plan.PhaseFromWeight(m.B, m.Complement)})
	}
	return modes
}

// project returns the level sum of n particles. It holds for any circle.
func project[T elementary.Ball[T]](ctx context.Context, s *Spectrum[T], slopes []T, n int, circle plan.Circle) (LevelSum[T], error) {
	p, err := newGrandProduct(ctx, s, slopes, n, circle)
	if err != nil {
		return LevelSum[T]{}, err
	}
	method := projectFermions[T]
	if p.bosons {
		method = projectBosons[T]
	}
	sum, centre, err := method(ctx, p, circle)
	if err != nil {
		return LevelSum[T]{}, err
	}
	mean, variance := sum.Moments()
	return LevelSum[T]{Jet: sum.Mul(jet.State(s.One, centre)), Quanta: p.quanta, sharp: &moments[T]{mean.Add(centre), variance}}, nil
}

// A transform finds the constant term h_0 of  H(u) = u^−v f(u) = Σ_j h_j u^j,  where
// j runs over all integers and v is the product's valence. It needs two facts of f.
//
// One sign: the Laurent series converges for inner ≤ |u| ≤ outer. Each h_j is the
// jet of some states of the gas, and all their weights, for all j, have one sign.
//
// An envelope: see the field.
type transform[T elementary.Ball[T]] struct {
	*grandProduct[T]
	f func(ctx context.Context, u, inverse cplx.Rect[T]) (sample[T], error)
	// envelope is given cos θ for a θ in (0, π), and bounds on the value of f at the angle
	// 0 and at some angle in [0, θ]. It returns an E such that, at θ and all later angles up
	// to π, f is at most E × (1, A, A²/2 + B/2). A and B are Σ y|x| and Σ y x² over the product.
	envelope func(cos T, peak, earlier mag.Mag) mag.Mag
}

// skippedBound returns E × (1, A, A²/2 + B/2).
func (t transform[T]) skippedBound(envelope mag.Mag) jet.Bound {
	a := t.moments[1]
	return jet.Bound{mag.Pow2(0), a, a.Mul(a).Shift(-1).Add(t.moments[2])}.Times(envelope)
}

// onAxis returns H(u), for a real u > 0.
func (t transform[T]) onAxis(ctx context.Context, u T) (sample[T], error) {
	inverse := t.one.Quo(u)
	h, err := t.f(ctx, cplx.Real(u), cplx.Real(inverse))
	if err != nil {
		return h, err
	}
	return h.times(cplx.Real(elementary.Pow(inverse, t.valence)).Disc()), nil
}

// mass is given H(u) for a real u > 0. It bounds Σ_j u^j |weight| (1, |X|, X²/2) over
// the states of every h_j, which it can because their weights have one sign.
func (t transform[T]) mass(h sample[T]) jet.Bound {
	return absoluteMoments(h.about(t.one.FromInt(0)), t.signed)
}

// constantTerm is given H(1). It returns h_0, with X counted from centre.
//
// Let M be odd. The mean of u^j over the M-th roots of unity is 1 if M divides j,
// and otherwise 0. So the mean of H is h_0 plus the aliases h_(jM), j ≠ 0.
//
// Claim: the angles that are skipped change the mean by at most E × (1, A, A²/2 + B/2),
// where E is the envelope at the first of them.
//
//  1. H has real coefficients, so the angles θ and −θ give conjugate values.
//  2. On the unit circle |H| = |f|, so the bound holds for H at each skipped angle.
//  3. Fewer than M angles are skipped, and the mean divides by M. So they need no count.
func (t transform[T]) constantTerm(ctx context.Context, atOne sample[T], centre T, circle plan.Circle) (jet.Jet[T], error) {
	angles, zero := circle.Angles|1, t.one.FromInt(0)
	aliases, err := t.aliases(ctx, angles)
	if err != nil {
		return jet.Jet[T]{}, err
	}
	root := cplx.Rect[T]{Re: zero, Im: elementary.Pi(t.one).MulInt(2).QuoInt(angles)}.Exp()
	turn := root.Pow(t.valence).Conjugate()
	peak := atOne.value.Rect().Upper()
	earlier, negligible := peak, peak.Shift(-int64(circle.AngleBits))
	total, skipped := jet.Constant(zero), jet.Bound{}
	for j, u, phase := int64(1), root, turn; 2*j < angles; j, u, phase = j+1, u.Mul(root), phase.Mul(turn) {
		point := u.Rect()
		if e := t.envelope(point.Re, peak, earlier); e.Less(negligible) {
			skipped = t.skippedBound(e)
			break
		}
		h, err := t.f(ctx, point, point.Conjugate())
		if err != nil {
			return total, err
		}
		total, earlier = total.Add(h.times(phase).about(centre)), h.value.Rect().Upper()
	}
	mean := total.Add(total).Add(atOne.about(centre)).QuoInt(angles)
	return mean.Add(errorAbout(centre, aliases)).Add(errorAbout(centre, skipped)), nil
}

// aliases bounds Σ_(j≠0) h_(jM), by Chernoff's argument.
//
// Claim: the sum is at most  outer^−M mass(H(outer)) + inner^M mass(H(inner)).
//
//  1. For j ≥ M, 1 ≤ outer^(j−M). For j ≤ −M, 1 ≤ inner^(j+M).
//  2. Multiply the size of each state of an alias by the factor that applies to it.
//  3. Adding the states of all the other j can only increase the two sums.
func (t transform[T]) aliases(ctx context.Context, angles int64) (bound jet.Bound, err error) {
	for _, side := range [...]struct{ u, ratio T }{{t.outer, t.one.Quo(t.outer)}, {t.inner, t.inner}} {
		h, err := t.onAxis(ctx, side.u)
		if err != nil {
			return bound, err
		}
		for i, size := range t.mass(h).Times(side.ratio.Upper().Pow(angles)) {
			bound[i] = bound[i].Add(size)
		}
	}
	return bound, nil
}

// errorAbout encloses any jet within the bound, with X counted from centre.
//
// Counting X from a centre c multiplies a jet by e^(−δc). Any c is correct. One near
// the mean keeps the variance from cancelling against the square of the mean.
func errorAbout[T elementary.Ball[T]](centre T, bound jet.Bound) jet.Jet[T] {
	return jet.Constant(centre.FromInt(0)).Widen(bound).Mul(jet.State(centre.FromInt(1), centre.Neg()))
}

// overFugacity divides the factor ρ^v out of a coefficient.
func (p *grandProduct[T]) overFugacity(h jet.Jet[T]) jet.Jet[T] {
	return h.Scale(p.one.Quo(elementary.Pow(p.fugacity, p.valence)))
}
