package bigcalc

import (
	"context"

	"github.com/beadref/beadref/bigcalc/internal/mag"
)

// closed is the paper's product for d = 1: b^(n(n−1)/2) / Π_(k≤n) (1 − b^k) for
// fermions, and the same without the numerator for bosons. It carries the jet of
// the product and divides once.
func closed[T field[T]](ctx context.Context, s *spectrum[T], slopes []T) ([]levelSum[T], error) {
	if s.xi.Sign() == 0 {
		return closedBoltzmann(ctx, s, slopes)
	}
	m := &s.modes[0]
	negligible := m.b.Lower().Shift(-int64(s.one.Prec()) - 2) // the variance is about b
	results := make([]levelSum[T], len(s.counts))
	product, rung := constantJet(s.one), m.ladder()
	var rest mag.Mag
	for i, count := range s.counts {
		n := int64(count)
		for ; rung.k <= n && rest.IsZero(); rung.climb() {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			if rung.power.Upper().Less(negligible) {
				if bound := closedRest(&rung); bound.Less(negligible) {
					rest = bound
					break
				}
			}
			product = timesComplement(product, &rung)
		}
		results[i].jet = product.inverse()
		if !rest.IsZero() {
			results[i].jet = results[i].jet.mul(constantJet(s.one).widen(uniformBound(rest)))
		}
		if s.xi.Sign() < 0 {
			results[i].quanta = []int64{n * (n - 1) / 2}
		}
	}
	return results, nil
}

// timesComplement multiplies p by the jet of 1 − b^k e^(δk).
func timesComplement[T field[T]](p jet[T], rung *ladder[T]) jet[T] {
	t, k := rung.power, rung.k
	u0, u1 := t.Mul(p.c0), t.Mul(p.c1)
	// Subtracting saves two products, but widens the balls by (1 + t)/(1 − t).
	// Once t < 1 − b, all the remaining t sum to less than 1.
	if t.Upper().Less(rung.mode.complement.Lower()) {
		p = jet[T]{p.c0.Sub(u0), p.c1.Sub(u1), p.c2.Sub(t.Mul(p.c2))}
	} else {
		p = p.scale(rung.complement)
	}
	u0 = u0.MulInt(k)
	return jet[T]{p.c0, p.c1.Sub(u0), p.c2.Sub(u1.MulInt(k).Add(u0.MulInt(k).QuoInt(2)))}
}

// closedRest bounds how far the jet of Π_(j≥k) 1/(1 − b^j) is from 1, if the
// bound is at most 1/2.
//
// Each coefficient of its logarithm is at most W = Σ_(j≥k) j² b^j/(1 − b^j)².
// As j ≤ k(1 + j − k) and Σ_i (1 + i)² b^i ≤ 2/(1 − b)³, W ≤ 2k² b^k/(1 − b)⁵.
// For W ≤ 1/4 the exponential's coefficients differ from (1, 0, 0) by at most
// e^W (W + W²/2) ≤ 2W.
func closedRest[T field[T]](rung *ladder[T]) mag.Mag {
	overComplement := mag.Pow2(0).Quo(rung.mode.complement.Lower())
	return rung.power.Upper().Mul(mag.Int(rung.k * rung.k)).Mul(overComplement.Pow(5)).Shift(2)
}

// closedBoltzmann is zⁿ/n!, in any dimension.
func closedBoltzmann[T field[T]](ctx context.Context, s *spectrum[T], slopes []T) ([]levelSum[T], error) {
	single := s.cycleJets(slopes)()
	results := make([]levelSum[T], len(s.counts))
	factorial, k := s.one, 1
	for i, count := range s.counts {
		for ; k <= count; k++ {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			factorial = factorial.MulInt(int64(k))
		}
		results[i].jet = single.pow(count).scale(s.one.Quo(factorial))
	}
	return results, nil
}
