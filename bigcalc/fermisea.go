package bigcalc

import (
	"context"
	"math"

	"github.com/beadref/beadref/bigcalc/internal/elementary"
	"github.com/beadref/beadref/bigcalc/internal/mag"
)

// A fermiSea is the grand-canonical product in an isotropic trap, counted from
// the filled levels below the Fermi level F:
//
//	Ξ(u) = Π_(k<F) (1 + b^(F−k)/(ρu))^(g_k) × Π_(k≥F) (1 + ρu b^(k−F))^(g_k).
//
// A hole or a particle on level k adds |k − F| to X. With n particles, the power
// of ρu is the valence, and X is the energy above the ground state.
type fermiSea[T ballField[T]] struct {
	one            T
	plan           projectionPlan
	dimension      int
	fugacity, tilt T          // ρ and λ; any ρ > 0 and λ > 1 would be correct
	levels         []level[T] // k < plan.levels
	series         []jet[T]   // the higher levels give ln Ξ = Σ_j (−1)^(j−1) series[j−1] u^j
	seriesRest     jetBound   // for |u| ≤ 1
	tiltedRest     jetBound   // for |u| ≤ λ
	variance       mag.Mag    // a lower bound of σ², the variance of the particle number
	negligible     mag.Mag    // where the series and the angles stop
}

type level[T ballField[T]] struct {
	weight T // of one hole or particle
	moment T // g_k |k − F|
}

// newFermiSea tabulates all that does not depend on u.
//
// The levels from K up are summed through ln(1 + x) = Σ (−1)^(j−1) x^j/j, since
// Σ_l g_(K+l) y^l = Σ_(i=1..d) C(K − 1 + d − i, d − i) / (1 − y)^i. With q the
// weight on level K, term j of the series is at most j q^(j−1) times term 1, in
// each coefficient of the jet. So for q|u| ≤ 1/2 the terms after J sum to at most
// 4 (J + 1) (q|u|)^J |u| times term 1.
func newFermiSea[T ballField[T]](ctx context.Context, m *mode[T], plan projectionPlan) (*fermiSea[T], error) {
	one := m.b.FromInt(1)
	f := &fermiSea[T]{
		one: one, plan: plan, dimension: m.axes, levels: make([]level[T], plan.levels),
		fugacity: nearExp(one, plan.logFugacity), tilt: nearExp(one, plan.logTilt), negligible: mag.Pow2(-int64(one.Prec())),
	}
	weight := m.b.Quo(f.fugacity)
	for k := plan.fermiLevel - 1; k >= 0; k-- {
		f.levels[k].weight, weight = weight, weight.Mul(m.b)
	}
	weight = f.fugacity
	for k := plan.fermiLevel; k < plan.levels; k++ {
		f.levels[k].weight, weight = weight, weight.Mul(m.b)
	}
	variance, degeneracy := one.FromInt(0), one
	for k := range plan.levels {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		l := &f.levels[k]
		l.moment = degeneracy.MulInt(f.distance(k))
		variance = variance.Add(degeneracy.Mul(l.weight).Quo(elementary.Pow(l.weight.Add(one), 2)))
		degeneracy = degeneracy.MulInt(k + int64(m.axes)).QuoInt(k + 1)
	}
	if err := f.sumHigherLevels(ctx, m, weight); err != nil {
		return nil, err
	}
	// Each higher state adds x/(1 + x)² ≥ x/(1 + q)² to σ², where x is its weight.
	f.variance = variance.Add(f.series[0].c0.Quo(elementary.Pow(weight.Add(one), 2))).Lower()
	return f, nil
}

func (f *fermiSea[T]) distance(k int64) int64 { return max(k-f.plan.fermiLevel, f.plan.fermiLevel-k) }

func (f *fermiSea[T]) sumHigherLevels(ctx context.Context, m *mode[T], q T) error {
	first, d := f.plan.levels, int64(f.dimension)
	binomials := make([]T, d) // of 1/(1 − y)^(d − i)
	binomials[0] = f.one
	for i := int64(1); i < d; i++ {
		binomials[i] = binomials[i-1].MulInt(first - 1 + i).QuoInt(i)
	}
	rest := func(u mag.Mag) jetBound {
		ratio, terms := q.Upper().Mul(u), int64(len(f.series))
		if ratio.Exp() > -1 {
			return uniformBound(mag.Inf())
		}
		return f.series[0].upper().times(ratio.Pow(terms).Mul(u).Mul(mag.Int(4 * (terms + 1))))
	}
	for rung, power := m.ladder(), q; ; power = power.Mul(q) {
		if err := ctx.Err(); err != nil {
			return err
		}
		geometric, sum := rung.geometric(f.one), constantJet(f.one.FromInt(0))
		for _, binomial := range binomials {
			sum.c0 = sum.c0.Add(binomial)
			sum = sum.mul(geometric)
		}
		f.series = append(f.series, sum.mul(stateJet(power, f.one.FromInt(rung.k*f.distance(first)))).quoInt(rung.k))
		f.seriesRest, f.tiltedRest = rest(mag.Pow2(0)), rest(f.tilt.Upper())
		if f.tiltedRest[0].IsInf() || f.seriesRest[0].Less(f.negligible) && f.tiltedRest[0].Exp() < 0 {
			return nil
		}
		rung.climb()
	}
}

// at returns the real part of the jet of phase × Ξ(u). It is given 1/u, and the
// rest of the series that holds at |u|.
func (f *fermiSea[T]) at(ctx context.Context, u, inverse box[T], phase disc[T], rest jetBound) (jet[T], error) {
	// ln Ξ = (the logarithm of the product, and log0) + log1 δ + log2 δ².
	log0, log1, log2 := f.higherLevels(u, rest)
	// d running products, each of the one before, raise level k's factor to
	// g_k = C(k + d − 1, d − 1).
	products := make([]disc[T], f.dimension)
	for a := range products {
		products[a] = realBox(f.one).disc()
	}
	curvature := realBox(f.one.FromInt(0))
	for k := f.plan.levels - 1; k >= 0; k-- {
		if err := ctx.Err(); err != nil {
			return jet[T]{}, err
		}
		x := u
		if k < f.plan.fermiLevel {
			x = inverse
		}
		x = x.scale(f.levels[k].weight)
		factor := x.plus(f.one)
		carry := factor.disc()
		for a := range products {
			products[a] = products[a].mul(carry)
			carry = products[a]
		}
		vacancy := factor.inverse()
		mean := x.mul(vacancy).scale(f.levels[k].moment)
		log1 = log1.add(mean)
		curvature = curvature.add(mean.mul(vacancy).mulInt(f.distance(k)))
	}
	value := products[f.dimension-1].mul(log0.exp()).mul(phase).box()
	second := log1.mul(log1).add(curvature).add(log2.mulInt(2))
	return jet[T]{value.re, value.mul(log1).re, value.mul(second).re.Shift(-1)}, nil
}

// higherLevels returns the jet of the logarithm of their product.
func (f *fermiSea[T]) higherLevels(u box[T], rest jetBound) (c0, c1, c2 box[T]) {
	zero := realBox(f.one.FromInt(0))
	c0, c1, c2 = zero.widen(rest[0]), zero.widen(rest[1]), zero.widen(rest[2])
	power, minusU := u, u.mulInt(-1)
	for _, term := range f.series {
		c0, c1, c2 = c0.add(power.scale(term.c0)), c1.add(power.scale(term.c1)), c2.add(power.scale(term.c2))
		power = power.mul(minusU)
	}
	return c0, c1, c2
}

// nearExp returns an exact number near e^x.
func nearExp[T ballField[T]](like T, x float64) T {
	whole, fraction := math.Modf(x * math.Log2E)
	return elementary.FromFloat(like, math.Exp2(fraction)/2, int64(whole)+1)
}

// phaseFromWeight approximates w.
func phaseFromWeight[T ballField[T]](m *mode[T]) float64 {
	if m.complement.Upper().Exp() < 0 {
		frac, exp := m.complement.Frexp()
		return -math.Log1p(-math.Ldexp(frac, int(exp)))
	}
	return -m.b.Upper().Log2() * math.Ln2
}
