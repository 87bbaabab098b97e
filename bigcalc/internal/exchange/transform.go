package exchange

import (
	"context"

	"github.com/beadref/beadref/bigcalc/internal/cplx"
	"github.com/beadref/beadref/bigcalc/internal/elementary"
	"github.com/beadref/beadref/bigcalc/internal/jet"
	"github.com/beadref/beadref/bigcalc/internal/mag"
	"github.com/beadref/beadref/bigcalc/internal/plan"
)

// A transform finds the coefficients of a function  f(u) = Σ_j f_j u^j,  where j runs
// over all integers. It needs two facts of f.
//
// One sign: the series converges for inner ≤ |u| ≤ outer. Each f_j is the jet of some
// states of the gas, and all their weights, for all j, have one sign.
//
// An envelope: see the field.
type transform[T elementary.Ball[T]] struct {
	*grandProduct[T]
	f func(ctx context.Context, at point[T]) (sample[T], error)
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

// mass is given f(u) for a real u > 0. It bounds Σ_j u^j |weight| (1, |X|, X²/2) over
// the states of every f_j, which it can because their weights have one sign.
func (t transform[T]) mass(f sample[T]) jet.Bound {
	return absoluteMoments(f.about(t.one.FromInt(0)).real(), t.signed)
}

// samples are what all the coefficients share.
//
// Counting X from a centre c multiplies a jet by e^(−δc). Any c is correct. One near
// the mean keeps the variance from cancelling against the square of the mean.
type samples[T elementary.Ball[T]] struct {
	*grandProduct[T]
	centre   T
	angles   int64           // M, which is odd, or 0 for no transform
	root     cplx.Disc[T]    // e^(2πi/M)
	onCircle []complexJet[T] // f at 1, root, root², …, counted from the centre
	skipped  jet.Bound       // of f at every later angle up to π

	massAtOne, massAtInner, massAtOuter jet.Bound
}

// sample evaluates f, which it is given at 1, until the envelope is negligible.
func (t transform[T]) sample(ctx context.Context, atOne sample[T], centre T, circle plan.Circle) (*samples[T], error) {
	s := &samples[T]{grandProduct: t.grandProduct, centre: centre, massAtOne: t.mass(atOne)}
	if circle.Angles <= 0 {
		return s, nil
	}
	atInner, err := t.f(ctx, axisPoint(t.inner))
	if err != nil {
		return nil, err
	}
	atOuter, err := t.f(ctx, axisPoint(t.outer))
	if err != nil {
		return nil, err
	}
	s.angles, s.massAtInner, s.massAtOuter = circle.Angles|1, t.mass(atInner), t.mass(atOuter)
	s.root = cplx.Rect[T]{Re: t.one.FromInt(0), Im: elementary.Pi(t.one).MulInt(2).QuoInt(s.angles)}.Exp()
	s.onCircle = append(s.onCircle, atOne.about(centre))
	peak := atOne.value.Rect().Upper()
	earlier, negligible := peak, peak.Shift(-int64(circle.AngleBits))
	for j, u := int64(1), s.root; 2*j < s.angles; j, u = j+1, u.Mul(s.root) {
		at := circlePoint(u.Rect())
		if e := t.envelope(at.u.Re, peak, earlier); e.Less(negligible) {
			s.skipped = t.skippedBound(e)
			break
		}
		f, err := t.f(ctx, at)
		if err != nil {
			return nil, err
		}
		s.onCircle, earlier = append(s.onCircle, f.about(centre)), f.value.Rect().Upper()
	}
	return s, nil
}

// coefficient returns f_v, for v ≥ 1, with X counted from the centre.
//
// The mean of u^j over the M-th roots of unity is 1 if M divides j, and otherwise 0. So the
// mean of u^−v f(u) is f_v plus the aliases f_(v+jM), j ≠ 0. As f has real coefficients and
// M is odd, the angles other than 0 come in pairs θ and −θ, with conjugate values.
//
// Claim: leaving out the later angles changes the mean by at most s.skipped.
//
//  1. On the unit circle |u^−v| = 1, so the bound holds for the term of each such angle.
//  2. Fewer than M angles are left out, and the mean divides by M. So they need no count.
//
// With no angles at all, the states of f_v are among those of f(1), whose mass bounds them.
func (s *samples[T]) coefficient(v int64) jet.Jet[T] {
	if s.angles == 0 {
		return errorAbout(s.centre, s.massAtOne)
	}
	turn, total := s.root.Pow(v).Conjugate(), jet.Constant(s.one.FromInt(0))
	phase := turn
	for _, f := range s.onCircle[1:] {
		total, phase = total.Add(f.realTimes(phase.Rect())), phase.Mul(turn)
	}
	mean := total.Add(total).Add(s.onCircle[0].real()).QuoInt(s.angles)
	return mean.Add(errorAbout(s.centre, s.aliases(v))).Add(errorAbout(s.centre, s.skipped))
}

// aliases bounds Σ_(j≠0) f_(v+jM), by Chernoff's argument.
//
// Claim: the sum is at most  outer^−(v+M) mass(f(outer)) + inner^−(v−M) mass(f(inner)).
//
//  1. For j ≥ v + M, 1 ≤ outer^(j−v−M). For j ≤ v − M, 1 ≤ inner^(j−v+M).
//  2. Multiply the size of each state of an alias f_j by the factor that applies to it.
//  3. Adding the states of all the other j can only increase the two sums.
func (s *samples[T]) aliases(v int64) (bound jet.Bound) {
	above := s.massAtOuter.Times(s.one.Quo(s.outer).Upper().Pow(v + s.angles))
	below := s.massAtInner.Times(s.one.Quo(s.inner).Upper().Pow(v).Mul(s.inner.Upper().Pow(s.angles)))
	for i := range bound {
		bound[i] = above[i].Add(below[i])
	}
	return bound
}

// errorAbout encloses any jet within the bound, with X counted from centre.
func errorAbout[T elementary.Ball[T]](centre T, bound jet.Bound) jet.Jet[T] {
	return jet.Constant(centre.FromInt(0)).Widen(bound).Mul(jet.State(centre.FromInt(1), centre.Neg()))
}
