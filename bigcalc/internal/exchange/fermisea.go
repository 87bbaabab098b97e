package exchange

import (
	"context"

	"github.com/beadref/beadref/bigcalc/internal/cplx"
	"github.com/beadref/beadref/bigcalc/internal/elementary"
	"github.com/beadref/beadref/bigcalc/internal/jet"
	"github.com/beadref/beadref/bigcalc/internal/mag"
	"github.com/beadref/beadref/bigcalc/internal/plan"
)

// A fermiSea is the grand-canonical product in an isotropic trap, counted from
// the filled levels below the Fermi level F:
//
//	Ξ(u) = Π_(k<F) (1 + b^(F−k)/(ρu))^(g_k) × Π_(k≥F) (1 + ρu b^(k−F))^(g_k).
//
// A hole or a particle on level k adds |k − F| to X. With n particles, the power
// of ρu is the valence, and X is the energy above the ground state.
type fermiSea[T elementary.Ball[T]] struct {
	one            T
	plan           plan.Circle
	dimension      int
	fugacity, tilt T            // ρ and λ; any ρ > 0 and λ > 1 would be correct
	levels         []level[T]   // k < plan.levels
	series         []jet.Jet[T] // the higher levels give ln Ξ = Σ_j (−1)^(j−1) series[j−1] u^j
	seriesRest     jet.Bound    // for |u| ≤ 1
	tiltedRest     jet.Bound    // for |u| ≤ λ
	variance       mag.Mag      // a lower bound of σ², the variance of the particle number
	negligible     mag.Mag      // where the series and the angles stop
}

type level[T elementary.Ball[T]] struct {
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
func newFermiSea[T elementary.Ball[T]](ctx context.Context, m *Mode[T], chosen plan.Circle) (*fermiSea[T], error) {
	// All that the proof asks of the plan is that K ≥ F and that M is odd.
	chosen.Levels, chosen.Angles = max(chosen.Levels, chosen.FermiLevel), chosen.Angles|1
	one := m.B.FromInt(1)
	f := &fermiSea[T]{
		one: one, plan: chosen, dimension: m.Axes, levels: make([]level[T], chosen.Levels),
		fugacity: plan.NearExp(one, chosen.LogFugacity), tilt: plan.NearExp(one, chosen.LogTilt), negligible: mag.Pow2(-int64(one.Prec())),
	}
	weight := m.B.Quo(f.fugacity)
	for k := chosen.FermiLevel - 1; k >= 0; k-- {
		f.levels[k].weight, weight = weight, weight.Mul(m.B)
	}
	weight = f.fugacity
	for k := chosen.FermiLevel; k < chosen.Levels; k++ {
		f.levels[k].weight, weight = weight, weight.Mul(m.B)
	}
	variance, degeneracy := one.FromInt(0), one
	for k := range chosen.Levels {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		l := &f.levels[k]
		l.moment = degeneracy.MulInt(f.distance(k))
		variance = variance.Add(degeneracy.Mul(l.weight).Quo(elementary.Pow(l.weight.Add(one), 2)))
		degeneracy = degeneracy.MulInt(k + int64(m.Axes)).QuoInt(k + 1)
	}
	if err := f.sumHigherLevels(ctx, m, weight); err != nil {
		return nil, err
	}
	// Each higher state adds x/(1 + x)² ≥ x/(1 + q)² to σ², where x is its weight.
	f.variance = variance.Add(f.series[0].C0.Quo(elementary.Pow(weight.Add(one), 2))).Lower()
	return f, nil
}

func (f *fermiSea[T]) distance(k int64) int64 { return max(k-f.plan.FermiLevel, f.plan.FermiLevel-k) }

func (f *fermiSea[T]) sumHigherLevels(ctx context.Context, m *Mode[T], q T) error {
	first, d := f.plan.Levels, int64(f.dimension)
	binomials := make([]T, d) // of 1/(1 − y)^(d − i)
	binomials[0] = f.one
	for i := int64(1); i < d; i++ {
		binomials[i] = binomials[i-1].MulInt(first - 1 + i).QuoInt(i)
	}
	rest := func(u mag.Mag) jet.Bound {
		ratio, terms := q.Upper().Mul(u), int64(len(f.series))
		if ratio.Exp() > -1 {
			return jet.Uniform(mag.Inf())
		}
		return f.series[0].Upper().Times(ratio.Pow(terms).Mul(u).Mul(mag.Int(4 * (terms + 1))))
	}
	for rung, power := m.Ladder(), q; ; power = power.Mul(q) {
		if err := ctx.Err(); err != nil {
			return err
		}
		geometric, sum := rung.Geometric(f.one), jet.Constant(f.one.FromInt(0))
		for _, binomial := range binomials {
			sum.C0 = sum.C0.Add(binomial)
			sum = sum.Mul(geometric)
		}
		f.series = append(f.series, sum.Mul(jet.State(power, f.one.FromInt(rung.K*f.distance(first)))).QuoInt(rung.K))
		f.seriesRest, f.tiltedRest = rest(mag.Pow2(0)), rest(f.tilt.Upper())
		if f.tiltedRest[0].IsInf() || f.seriesRest[0].Less(f.negligible) && f.tiltedRest[0].Exp() < 0 {
			return nil
		}
		rung.Climb()
	}
}

// at returns the real part of the jet of phase × Ξ(u). It is given 1/u, and the
// rest of the series that holds at |u|.
func (f *fermiSea[T]) at(ctx context.Context, u, inverse cplx.Rect[T], phase cplx.Disc[T], rest jet.Bound) (jet.Jet[T], error) {
	// ln Ξ = (the logarithm of the product, and log0) + log1 δ + log2 δ².
	log0, log1, log2 := f.higherLevels(u, rest)
	// d running products, each of the one before, raise level k's factor to
	// g_k = C(k + d − 1, d − 1).
	products := make([]cplx.Disc[T], f.dimension)
	for a := range products {
		products[a] = cplx.Real(f.one).Disc()
	}
	curvature := cplx.Real(f.one.FromInt(0))
	for k := f.plan.Levels - 1; k >= 0; k-- {
		if err := ctx.Err(); err != nil {
			return jet.Jet[T]{}, err
		}
		x := u
		if k < f.plan.FermiLevel {
			x = inverse
		}
		x = x.Scale(f.levels[k].weight)
		factor := x.Plus(f.one)
		carry := factor.Disc()
		for a := range products {
			products[a] = products[a].Mul(carry)
			carry = products[a]
		}
		vacancy := factor.Inverse()
		mean := x.Mul(vacancy).Scale(f.levels[k].moment)
		log1 = log1.Add(mean)
		curvature = curvature.Add(mean.Mul(vacancy).MulInt(f.distance(k)))
	}
	value := products[f.dimension-1].Mul(log0.Exp()).Mul(phase).Rect()
	second := log1.Mul(log1).Add(curvature).Add(log2.MulInt(2))
	return jet.New(value.Re, value.Mul(log1).Re, value.Mul(second).Re.Shift(-1)), nil
}

// higherLevels returns the jet of the logarithm of their product.
func (f *fermiSea[T]) higherLevels(u cplx.Rect[T], rest jet.Bound) (c0, c1, c2 cplx.Rect[T]) {
	zero := cplx.Real(f.one.FromInt(0))
	c0, c1, c2 = zero.Widen(rest[0]), zero.Widen(rest[1]), zero.Widen(rest[2])
	power, minusU := u, u.MulInt(-1)
	for _, term := range f.series {
		c0, c1, c2 = c0.Add(power.Scale(term.C0)), c1.Add(power.Scale(term.C1)), c2.Add(power.Scale(term.C2))
		power = power.Mul(minusU)
	}
	return c0, c1, c2
}
