package float64calc

import (
	"context"
	"math"
)

// positive adds one axis at a time, with no subtraction for fermions or bosons.
// With Q′ the sum over the axes so far, and without the zero-point energy,
//
//	Q_m = Σ_(k=1..m) Q′_k · b^(m−k) Q_(m−k) / (1 − b^m).
func positive(ctx context.Context, g gas, slopes slopes) ([]levelSum, error) {
	n := g.largest()
	// With no axes there is one state: Q_k = Π_(j<k) (1 + jξ) / k!.
	layer := []levelSum{{z: Value{1, 0}}}
	for k := 0.0; k < float64(n) && 1+float64(k*g.xi) != 0; k++ {
		factor := Value{(1 + float64(k*g.xi)) / (k + 1), 0}
		layer = append(layer, levelSum{z: layer[len(layer)-1].z.times(factor).normalised()})
	}
	for c, m := range g.modes {
		for range m.axes {
			var err error
			if layer, err = addAxis(ctx, layer, m, slopes[c], n); err != nil {
				return nil, err
			}
		}
	}
	results := make([]levelSum, len(g.counts))
	for i, count := range g.counts {
		results[i] = layer[count]
		for c, m := range g.modes {
			zeroPoint := float64(count) * float64(m.axes) / 2
			results[i].z = results[i].z.times(exp(-zeroPoint * m.w)).normalised()
			results[i].addQuanta(slopes[c], zeroPoint, 0)
		}
	}
	return results, nil
}

func addAxis(ctx context.Context, before []levelSum, mode mode, slope slope, n int) ([]levelSum, error) {
	after, raised := []levelSum{before[0]}, []levelSum{before[0]} // Q_m and b^m Q_m
	b, power := exp(-mode.w), Value{1, 0}
	var terms []levelSum
	for m := 1; m <= n; m++ {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		terms = terms[:0]
		for k := 1; k <= min(m, len(before)-1); k++ {
			terms = append(terms, before[k].times(raised[m-k]))
		}
		sum := mixture(terms)
		mean, variance, complement := mode.occupation(float64(m))
		sum.z = sum.z.over(Value{complement, 0}).normalised()
		sum.addQuanta(slope, mean, variance)
		after = append(after, sum)

		power = power.times(b).normalised()
		sum.z = sum.z.times(power).normalised()
		sum.addQuanta(slope, float64(m), 0)
		raised = append(raised, sum)
	}
	return after, nil
}

// mixture adds level sums. It measures each from the heaviest, so that a tiny
// variance is not the difference of two large moments.
func mixture(terms []levelSum) levelSum {
	pivot := terms[0]
	for _, term := range terms {
		if term.z.Exponent > pivot.z.Exponent {
			pivot = term
		}
	}
	var weight, shiftA, shiftB, spread float64
	for _, term := range terms {
		if gap := term.z.Exponent - pivot.z.Exponent; gap > -1100 {
			p, a, b := math.Ldexp(term.z.Mantissa, int(gap)), term.meanA-pivot.meanA, term.meanB-pivot.meanB
			weight, shiftA, shiftB, spread = weight+p, shiftA+p*a, shiftB+p*b, spread+p*(term.covariance+a*b)
		}
	}
	shiftA, shiftB = shiftA/weight, shiftB/weight
	return levelSum{Value{weight, pivot.z.Exponent}, pivot.meanA + shiftA, pivot.meanB + shiftB, spread/weight - shiftA*shiftB}
}
