package trap

import (
	"context"

	"github.com/beadref/beadref/float64calc/internal/exchange"
	"github.com/beadref/beadref/float64calc/internal/scaled"
)

// positive adds one axis at a time, with no subtraction for fermions or bosons.
// With Q′ the sum over the axes so far, and without the zero-point energy,
//
//	Q_m = Σ_(k=1..m) Q′_k · b^(m−k) Q_(m−k) / (1 − b^m).
func (all modes) positive(ctx context.Context, xi float64, counts []int) ([]exchange.Sum, error) {
	n := counts[len(counts)-1]
	// With no axes there is one state: Q_k = Π_(j<k) (1 + jξ) / k!.
	layer := []exchange.Sum{exchange.One()}
	for k := 0.0; k < float64(n) && 1+float64(k*xi) != 0; k++ {
		layer = append(layer, layer[len(layer)-1].Scaled(scaled.Of((1+float64(k*xi))/(k+1))))
	}
	for _, m := range all {
		for range m.axes {
			var err error
			if layer, err = m.addAxis(ctx, layer, n); err != nil {
				return nil, err
			}
		}
	}
	results := make([]exchange.Sum, len(counts))
	for i, count := range counts {
		results[i] = layer[count]
		for _, m := range all {
			zeroPoint := float64(count) * float64(m.axes) / 2
			results[i] = results[i].Scaled(scaled.Exp(-zeroPoint * m.w))
			m.addQuanta(&results[i], zeroPoint, 0)
		}
	}
	return results, nil
}

func (m *mode) addAxis(ctx context.Context, before []exchange.Sum, n int) ([]exchange.Sum, error) {
	after, raised := []exchange.Sum{before[0]}, []exchange.Sum{before[0]} // Q_m and b^m Q_m
	b, weight := scaled.Exp(-m.w), scaled.Of(1)
	var terms []exchange.Sum
	for count := 1; count <= n; count++ {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		terms = terms[:0]
		for k := 1; k <= min(count, len(before)-1); k++ {
			terms = append(terms, before[k].Times(raised[count-k]))
		}
		sum := exchange.Mixture(terms)
		mean, variance, complement := m.geometric(count)
		sum.Z = sum.Z.Over(scaled.Of(complement)).Normalised()
		m.addQuanta(&sum, mean, variance)
		after = append(after, sum)

		weight = weight.Times(b).Normalised()
		sum = sum.Scaled(weight)
		m.addQuanta(&sum, float64(count), 0)
		raised = append(raised, sum)
	}
	return after, nil
}
