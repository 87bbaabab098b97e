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

func (a complexJet[T]) add(b complexJet[T]) complexJet[T] {
	return complexJet[T]{a[0].Add(b[0]), a[1].Add(b[1]), a[2].Add(b[2])}
}

func (a complexJet[T]) real() jet.Jet[T] { return jet.New(a[0].Re, a[1].Re, a[2].Re) }

// realTimes returns the real part of the product with z.
func (a complexJet[T]) realTimes(z cplx.Rect[T]) jet.Jet[T] {
	return a.real().Scale(z.Re).Sub(jet.New(a[0].Im, a[1].Im, a[2].Im).Scale(z.Im))
}

// at returns Ξ(u), given u and 1/u.
//
// With z = y u^(±1), the logarithm of a factor has the derivatives x z/(1 − ξz) and
// x² z/(1 − ξz)² in δ. They add up to the mean and the variance.
func (p *grandProduct[T]) at(ctx context.Context, u, inverse cplx.Rect[T]) (sample[T], error) {
	log := p.particles.at(u).add(p.holes.at(inverse))
	mean, variance := log[1], log[2].Add(log[2])
	var product cplx.PowerProduct[T]
	for _, l := range p.levels {
		if err := ctx.Err(); err != nil {
			return sample[T]{}, err
		}
		z := u
		if l.hole {
			z = inverse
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
