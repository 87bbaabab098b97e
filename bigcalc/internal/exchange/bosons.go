package exchange

import (
	"context"

	"github.com/beadref/beadref/bigcalc/internal/elementary"
	"github.com/beadref/beadref/bigcalc/internal/jet"
	"github.com/beadref/beadref/bigcalc/internal/mag"
	"github.com/beadref/beadref/bigcalc/internal/plan"
)

// bosonProjector puts the lowest state back into the product.
//
// Let G_m be the level sum of m bosons of which none is in the lowest state, and
// G(z) = Σ_m G_m z^m. Then the product is Ξ(u) = G(ρu). Its series converges where every
// y_i|u| < 1. The other particles of the gas are in the lowest state, so the level sum
// of n bosons is
//
//	Q_n = Σ_(m≤n) G_m = G(1) − R_n,    where R_n = Σ_(m>n) G_m.
//
// A [transform] is applied to f(u) = G(ρu)/(1 − ρu), on a ring that is on one side of
// the pole at ρu = 1.
//
// Inside the pole, f_n = ρⁿ Q_n:
//
//  1. For |z| < 1, 1/(1 − z) = 1 + z + z² + ….
//  2. So the coefficient of z^m in G(z)/(1 − z) is Q_m, and no weight is negative.
//
// Outside the pole, which suits a condensate, f_n = −ρⁿ R_n, and the offset is G(1):
//
//  1. For |z| > 1, 1/(1 − z) = −1/z − 1/z² − ….
//  2. So the coefficient of z^m is −R_m, for every integer m, and no weight is positive.
//
// Deep in the condensate no angle is needed, and mass(f(1))/ρⁿ bounds R_n. That is
// Chernoff's bound on the chance that more than n particles are excited.
func bosonProjector[T elementary.Ball[T]](ctx context.Context, p *grandProduct[T], circle plan.Circle) (r projector[T], err error) {
	one, unit := p.one, mag.Pow2(0)
	inside, outside := one.Sub(p.fugacity.Mul(p.outer)).Sign() > 0, p.fugacity.Mul(p.inner).Sub(one).Sign() > 0
	if !(inside || outside) || !p.heaviest.Mul(p.outer.Upper()).Less(unit) {
		return r, errPoorCircle
	}
	t := p.bosonTransform()
	atOne, err := t.f(ctx, axisPoint(one))
	if err != nil {
		return r, err
	}
	centre := atOne.mean.Re.Mid()
	if r.offset = jet.Constant(one.FromInt(0)); outside {
		// G(1) = Ξ(1/ρ). Bosons have no holes, so Ξ can be evaluated at any |u| ≤ outer.
		g, err := p.at(ctx, axisPoint(one.Quo(p.fugacity)))
		if err != nil {
			return r, err
		}
		centre = g.mean.Re.Mid()
		r.offset = g.about(centre).real()
	}
	r.samples, err = t.sample(ctx, atOne, centre, circle)
	return r, err
}

// withLowestState returns G(ρu)/(1 − ρu). The lowest state has x = 0, so it changes only the value.
func (p *grandProduct[T]) withLowestState(ctx context.Context, at point[T]) (sample[T], error) {
	g, err := p.at(ctx, at)
	if err == nil {
		g.value = g.value.Mul(at.u.Scale(p.fugacity.Neg()).Plus(p.one).Inverse().Disc())
	}
	return g, err
}

// bosonTransform supplies the envelope. Let f₀(θ) be the modulus of the value of f at
// u = e^(iθ). Let κ = 1/(1 − max y_i), A = Σ y_i |x_i| and B = Σ y_i x_i².
//
// Claim: for 0 ≤ φ ≤ θ ≤ π, the jet at θ is at most  κ² f₀(φ) × (1, A, A²/2 + B/2).
//
//  1. For any y > 0, |1 − y e^(iθ)|² = 1 + y² − 2y cos θ rises with θ.
//  2. 1/f₀ is a product of such moduli, with y = y_i or y = ρ. So f₀(θ) ≤ f₀(φ).
//  3. With z = y_i e^(iθ), |1 − z| ≥ 1 − y_i ≥ 1/κ.
//  4. So the mean, Σ x_i z/(1 − z), is at most κA, and the variance, Σ x_i² z/(1 − z)², at most κ²B.
//  5. The jet is its value times (1, mean, mean²/2 + variance/2), and κ ≥ 1.
func (p *grandProduct[T]) bosonTransform() transform[T] {
	overKappa := mag.Pow2(0).SubDown(p.heaviest)
	return transform[T]{p, p.withLowestState, func(_ T, _, earlier mag.Mag) mag.Mag {
		return earlier.Quo(overKappa).Quo(overKappa)
	}}
}
