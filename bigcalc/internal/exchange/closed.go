package exchange

import (
	"context"

	"github.com/beadref/beadref/bigcalc/internal/elementary"
	"github.com/beadref/beadref/bigcalc/internal/jet"
	"github.com/beadref/beadref/bigcalc/internal/mag"
)

// closed is the paper's product for d = 1: b^(n(n−1)/2) / Π_(k≤n) (1 − b^k) for
// fermions, and the same without the numerator for bosons. It carries the jet of
// the product, and divides once for each block of factors.
func closed[T elementary.Field[T]](ctx context.Context, s *Spectrum[T], slopes []T) ([]LevelSum[T], error) {
	if s.Xi.Sign() == 0 {
		return closedBoltzmann(ctx, s, slopes)
	}
	m := &s.Modes[0]
	negligible := m.B.Lower().Shift(-int64(s.One.Prec()) - 2) // the variance is about b
	results := make([]LevelSum[T], len(s.Counts))
	product, rung := jet.Constant(s.One), m.Ladder()
	var rest mag.Mag
	var blocks *LevelSum[T] // of the factors that are not in product
	for i, count := range s.Counts {
		n := int64(count)
		for ; rung.K <= n && rest.IsZero(); rung.Climb() {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			if rung.Power.Upper().Less(negligible) {
				if bound := closedRest(&rung); bound.Less(negligible) {
					rest = bound
					break
				}
			}
			if product = timesComplement(product, &rung); rung.K%closedBlock == 0 {
				whole := blocks.times(product.Inverse())
				blocks, product = &whole, jet.Constant(s.One)
			}
		}
		last := product.Inverse()
		if !rest.IsZero() {
			last = last.Mul(jet.Constant(s.One).Widen(jet.Uniform(rest)))
		}
		results[i] = blocks.times(last)
		if s.Xi.Sign() < 0 {
			results[i].Quanta = []int64{n * (n - 1) / 2}
		}
	}
	return results, nil
}

// closedBlock is the number of factors whose variance is taken from one jet.
const closedBlock = 256

// times multiplies a level sum, which may be nil for 1, by a jet. The moments are
// derivatives of the logarithm, so they add.
func (s *LevelSum[T]) times(factor jet.Jet[T]) LevelSum[T] {
	if s == nil {
		return LevelSum[T]{Jet: factor}
	}
	mean, variance := s.Moments()
	moreMean, moreVariance := factor.Moments()
	return LevelSum[T]{Jet: s.Jet.Mul(factor), sharp: &moments[T]{mean.Add(moreMean), variance.Add(moreVariance)}}
}

// timesComplement multiplies p by the jet of 1 − b^k e^(δk).
func timesComplement[T elementary.Field[T]](p jet.Jet[T], rung *Ladder[T]) jet.Jet[T] {
	t, k := rung.Power, rung.K
	u0, u1 := t.Mul(p.C0), t.Mul(p.C1)
	// Subtracting saves two products, but widens the balls by (1 + t)/(1 − t).
	// Once t < 1 − b, all the remaining t sum to less than 1.
	if t.Upper().Less(rung.Mode.Complement.Lower()) {
		p = jet.New(p.C0.Sub(u0), p.C1.Sub(u1), p.C2.Sub(t.Mul(p.C2)))
	} else {
		p = p.Scale(rung.Complement)
	}
	u0 = u0.MulInt(k)
	return jet.New(p.C0, p.C1.Sub(u0), p.C2.Sub(u1.MulInt(k).Add(u0.MulInt(k).QuoInt(2))))
}

// closedRest bounds how far the jet of Π_(j≥k) 1/(1 − b^j) is from 1, if the
// bound is at most 1/2.
//
// Claim: each coefficient is within 4k² b^k/(1 − b)⁵ of (1, 0, 0).
//
//  1. Each coefficient of the logarithm is at most W = Σ_(j≥k) j² b^j/(1 − b^j)².
//  2. With i = j − k, j ≤ k(1 + i), and Σ_i (1 + i)² b^i ≤ 2/(1 − b)³. So W ≤ 2k² b^k/(1 − b)⁵.
//  3. The exponential's coefficients are within e^W (W + W²/2) of (1, 0, 0).
//  4. For W ≤ 1/4, that is at most 2W.
func closedRest[T elementary.Field[T]](rung *Ladder[T]) mag.Mag {
	overComplement := mag.Pow2(0).Quo(rung.Mode.Complement.Lower())
	return rung.Power.Upper().Mul(mag.Int(rung.K * rung.K)).Mul(overComplement.Pow(5)).Shift(2)
}

// closedBoltzmann is zⁿ/n!, in any dimension.
func closedBoltzmann[T elementary.Field[T]](ctx context.Context, s *Spectrum[T], slopes []T) ([]LevelSum[T], error) {
	single := s.cycleJets(slopes)()
	results := make([]LevelSum[T], len(s.Counts))
	factorial, k := s.One, 1
	for i, count := range s.Counts {
		for ; k <= count; k++ {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			factorial = factorial.MulInt(int64(k))
		}
		results[i].Jet = single.Pow(count).Scale(s.One.Quo(factorial))
	}
	return results, nil
}
