package exchange

import (
	"context"

	"github.com/beadref/beadref/bigcalc/internal/elementary"
	"github.com/beadref/beadref/bigcalc/internal/jet"
	"github.com/beadref/beadref/bigcalc/internal/mag"
	"github.com/beadref/beadref/bigcalc/internal/plan"
)

// fermionProjector applies a [transform] to f = Ξ = Π_i (1 + y_i u^(±1) e^(δx_i)). The sea is
// finite and Σ y_i converges, so the series converges for all u ≠ 0. No weight is negative.
func fermionProjector[T elementary.Ball[T]](ctx context.Context, p *grandProduct[T], circle plan.Circle) (r projector[T], err error) {
	t := p.fermionTransform()
	atOne, err := t.f(ctx, axisPoint(p.one))
	if err != nil {
		return r, err
	}
	r.offset = jet.Constant(p.one.FromInt(0))
	r.samples, err = t.sample(ctx, atOne, atOne.mean.Re.Mid(), circle)
	return r, err
}

// fermionTransform supplies the envelope. Let p_i = y_i/(1 + y_i), σ² = Σ p_i (1 − p_i) and
// c = 1 − cos θ. Let Ξ₀ be the value of Ξ(1), and let A = Σ y_i |x_i| and B = Σ y_i x_i².
//
// Claim: Ξ(e^(iθ)) is at most  E × (1, A, A²/2 + B/2),  with E = 3 exp(−σ²c) Ξ₀.
//
//  1. Divided by 1 + y_i, factor i has the modulus √(1 − 2p_i(1 − p_i)c) at δ = 0. That is at
//     most D_i = exp(−p_i(1 − p_i)c), and Π D_i = exp(−σ²c).
//  2. Divided likewise, its coefficients of δ and δ² have the moduli p_i|x_i| and p_i x_i²/2.
//     They lack the factor D_i.
//  3. As p(1 − p) ≤ 1/4 and c ≤ 2, D_i ≥ e^(−1/2). So those moduli are at most e^(1/2) D_i
//     times y_i|x_i| and y_i x_i²/2.
//  4. Up to δ², each term of the product takes such a coefficient from at most two factors.
//     So it has at most e^(1/2) · e^(1/2) = e < 3 beside Π D_i.
//  5. The terms in δ add up to at most A. Those in δ² come from one factor, at most B/2, or
//     from a pair of factors, at most A²/2.
//
// E falls as θ goes from 0 to π, so it holds for the later angles too.
func (p *grandProduct[T]) fermionTransform() transform[T] {
	variance := p.leastFermionVariance()
	return transform[T]{p, p.at, func(cos T, peak, _ mag.Mag) mag.Mag {
		return variance.MulDown(p.one.Sub(cos).Lower()).ExpNegUp().Mul(mag.Int(3)).Mul(peak)
	}}
}

// leastFermionVariance is a lower bound of σ² = Σ y/(1 + y)², which is positive.
func (p *grandProduct[T]) leastFermionVariance() mag.Mag {
	variance := p.particles.fermionVariance().Add(p.holes.fermionVariance())
	for _, l := range p.levels {
		variance = variance.Add(l.weight.MulInt(l.states).Quo(elementary.Pow(l.weight.Add(p.one), 2)))
	}
	return variance.Lower()
}
