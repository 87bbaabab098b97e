package exchange

import (
	"context"

	"github.com/beadref/beadref/bigcalc/internal/cplx"
	"github.com/beadref/beadref/bigcalc/internal/elementary"
	"github.com/beadref/beadref/bigcalc/internal/jet"
	"github.com/beadref/beadref/bigcalc/internal/mag"
	"github.com/beadref/beadref/bigcalc/internal/plan"
)

// projectBosons returns the level sum, with X counted from the centre that it returns.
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
// Inside the pole, h_0 = ρⁿ Q_n:
//
//  1. For |z| < 1, 1/(1 − z) = 1 + z + z² + ….
//  2. So the coefficient of z^m in G(z)/(1 − z) is Q_m, and no weight is negative.
//
// Outside the pole, which suits a condensate, h_0 = −ρⁿ R_n:
//
//  1. For |z| > 1, 1/(1 − z) = −1/z − 1/z² − ….
//  2. So the coefficient of z^m is −R_m, for every integer m, and no weight is positive.
//
// Deep in the condensate no angle is needed. The states of h_0 are among those of
// H(1) = Σ_j h_j, so mass(H(1))/ρⁿ bounds R_n. That is Chernoff's bound on the chance
// that more than n particles are excited.
func projectBosons[T elementary.Ball[T]](ctx context.Context, p *grandProduct[T], circle plan.Circle) (sum jet.Jet[T], centre T, err error) {
	one, unit := p.one, mag.Pow2(0)
	inside, outside := one.Sub(p.fugacity.Mul(p.outer)).Sign() > 0, p.fugacity.Mul(p.inner).Sub(one).Sign() > 0
	if !(inside || outside) || !p.heaviest.Mul(p.outer.Upper()).Less(unit) {
		return sum, centre, errPoorCircle
	}
	t := p.bosonTransform()
	atOne, err := t.onAxis(ctx, one)
	if err != nil {
		return sum, centre, err
	}
	// All is G(1) outside the pole. Bosons have no holes, so any |u| ≤ outer will do.
	all := jet.Constant(one.FromInt(0))
	if centre = atOne.mean.Re.Mid(); outside {
		g, err := p.at(ctx, cplx.Real(one.Quo(p.fugacity)), cplx.Real(p.fugacity))
		if err != nil {
			return sum, centre, err
		}
		centre = g.mean.Re.Mid()
		all = g.about(centre)
	}
	if circle.Angles == 0 {
		sum = errorAbout(centre, t.mass(atOne))
	} else if sum, err = t.constantTerm(ctx, atOne, centre, circle); err != nil {
		return sum, centre, err
	}
	return all.Add(p.overFugacity(sum)), centre, nil
}

// withLowestState returns G(ρu)/(1 − ρu). The lowest state has x = 0, so it changes only the value.
func (p *grandProduct[T]) withLowestState(ctx context.Context, u, inverse cplx.Rect[T]) (sample[T], error) {
	g, err := p.at(ctx, u, inverse)
	if err != nil {
		return g, err
	}
	return g.times(u.Scale(p.fugacity.Neg()).Plus(p.one).Inverse().Disc()), nil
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
