package exchange

import (
	"context"

	"github.com/beadref/beadref/bigcalc/internal/cplx"
	"github.com/beadref/beadref/bigcalc/internal/elementary"
	"github.com/beadref/beadref/bigcalc/internal/jet"
)

// A sample is the complex jet  value × exp(mean·δ + variance·δ²/2).
type sample[T elementary.Ball[T]] struct {
	value          cplx.Disc[T]
	mean, variance cplx.Rect[T]
}

// about returns the jet, with X counted from centre.
func (f sample[T]) about(centre T) complexJet[T] {
	value, mean := f.value.Rect(), f.mean.Plus(centre.Neg())
	second := value.Mul(mean.Mul(mean).Add(f.variance))
	return complexJet[T]{value, value.Mul(mean), {Re: second.Re.Shift(-1), Im: second.Im.Shift(-1)}}
}

// A complexJet holds the coefficients of 1, δ and δ².
type complexJet[T elementary.Ball[T]] [3]cplx.Rect[T]

func (a complexJet[T]) real() jet.Jet[T] { return jet.New(a[0].Re, a[1].Re, a[2].Re) }

// realTimes returns the real part of the product with z.
func (a complexJet[T]) realTimes(z cplx.Rect[T]) jet.Jet[T] {
	return a.real().Scale(z.Re).Sub(jet.New(a[0].Im, a[1].Im, a[2].Im).Scale(z.Im))
}

// A foldedSeries is the particles' series at u plus the holes' at 1/u, for |u| = 1.
//
// There 1/u is the conjugate of u. So for terms P_j and H_j, and z = ξ^(j−1) u^j, term j of the
// two together is  (P_j + H_j) Re z + i (P_j − H_j) Im z.
type foldedSeries[T elementary.Ball[T]] struct {
	sums, differences []jet.Jet[T]
	rest              jet.Jet[T] // around 0, for the real part and for the imaginary
	fermions          bool
}

// fold needs U ≥ 1 in both series.
func fold[T elementary.Ball[T]](particles, holes *series[T]) foldedSeries[T] {
	zero := jet.Constant(particles.spectrum.One.FromInt(0))
	f := foldedSeries[T]{rest: zero.Widen(particles.rest).Widen(holes.rest), fermions: particles.spectrum.Xi.Sign() < 0}
	if len(holes.terms) == 0 {
		f.sums, f.differences = particles.terms, particles.terms
		return f
	}
	for i := range max(len(particles.terms), len(holes.terms)) {
		p, h := particles.term(i), holes.term(i)
		f.sums, f.differences = append(f.sums, p.Add(h)), append(f.differences, p.Sub(h))
	}
	return f
}

func (f *foldedSeries[T]) at(u cplx.Rect[T]) (re, im jet.Jet[T]) {
	z, step := u, u
	if f.fermions {
		step = u.Neg()
	}
	re, im = f.rest, f.rest
	for i := range f.sums {
		addScaled(&re, &f.sums[i], z.Re)
		addScaled(&im, &f.differences[i], z.Im)
		z = z.Mul(step)
	}
	return re, im
}

// addScaled adds x times a term to the sum, without copying either.
func addScaled[T elementary.Field[T]](sum, term *jet.Jet[T], x T) {
	sum.C0, sum.C1, sum.C2 = sum.C0.Add(term.C0.Mul(x)), sum.C1.Add(term.C1.Mul(x)), sum.C2.Add(term.C2.Mul(x))
}

// A point is a u on the unit circle, or a positive real one.
type point[T elementary.Ball[T]] struct {
	u, inverse cplx.Rect[T]
	onCircle   bool
}

func circlePoint[T elementary.Ball[T]](u cplx.Rect[T]) point[T] {
	return point[T]{u, u.Conjugate(), true}
}

func axisPoint[T elementary.Ball[T]](u T) point[T] {
	return point[T]{cplx.Real(u), cplx.Real(u.FromInt(1).Quo(u)), false}
}

// logOfSeries returns the logarithm of the factors that are in the two series.
func (p *grandProduct[T]) logOfSeries(at point[T]) complexJet[T] {
	var re, im jet.Jet[T]
	if at.onCircle {
		re, im = p.folded.at(at.u)
	} else {
		re, im = p.particles.onAxis(at.u.Re).Add(p.holes.onAxis(at.inverse.Re)), jet.Constant(p.one.FromInt(0))
	}
	return complexJet[T]{{Re: re.C0, Im: im.C0}, {Re: re.C1, Im: im.C1}, {Re: re.C2, Im: im.C2}}
}

// at returns Ξ(u).
//
// With z = y u^(±1), the logarithm of a factor has the derivatives x z/(1 − ξz) and
// x² z/(1 − ξz)² in δ. They add up to the mean and the variance.
func (p *grandProduct[T]) at(ctx context.Context, at point[T]) (sample[T], error) {
	log := p.logOfSeries(at)
	mean, variance := log[1], log[2].Add(log[2])
	var product cplx.PowerProduct[T]
	for _, l := range p.levels {
		if err := ctx.Err(); err != nil {
			return sample[T]{}, err
		}
		z := at.u
		if l.hole {
			z = at.inverse
		}
		z = z.Scale(l.weight)
		var reciprocal cplx.Rect[T] // 1/(1 − ξz)
		if p.bosons {
			reciprocal = z.Neg().Plus(p.one).Inverse()
			product.Include(reciprocal.Disc(), l.states)
		} else {
			factor := z.Plus(p.one)
			reciprocal = factor.Inverse()
			product.Include(factor.Disc(), l.states)
		}
		first := z.Mul(reciprocal).Scale(l.x.MulInt(l.states))
		mean, variance = mean.Add(first), variance.Add(first.Mul(reciprocal).Scale(l.x))
	}
	return sample[T]{product.Times(log[0].Exp()), mean, variance}, ctx.Err()
}
