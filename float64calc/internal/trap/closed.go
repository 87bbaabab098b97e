package trap

import (
	"context"
	"math"

	"github.com/beadref/beadref/float64calc/internal/exchange"
	"github.com/beadref/beadref/float64calc/internal/scaled"
)

// groundHalfQuanta is twice the exponent of b in the one-dimensional product.
func groundHalfQuanta(xi float64, n int) int64 {
	if xi < 0 {
		return int64(n) * int64(n)
	}
	return int64(n)
}

// closed is the paper's Z_n = b^(n²/2) Π_k 1/(1 − b^k), with its sums for the
// mean and the variance; or zⁿ/n! for Boltzmann statistics.
func (all modes) closed(ctx context.Context, xi float64, counts []int) ([]exchange.Sum, error) {
	results := make([]exchange.Sum, len(counts))
	single, m := all.trace(1), &all[0]
	running, k := exchange.One(), 1
	for i, n := range counts {
		for ; k <= n; k++ {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			if xi == 0 {
				running = running.Times(single)
				running.Z.Mantissa /= float64(k)
				continue
			}
			mean, variance, complement := m.geometric(k)
			running.Z.Mantissa /= complement
			m.addQuanta(&running, mean, variance)
		}
		if results[i] = running; xi != 0 {
			results[i].Z.Mantissa *= m.halfPower(groundHalfQuanta(xi, n))
			m.addQuanta(&results[i], float64(groundHalfQuanta(xi, n))/2, 0)
		}
	}
	return results, nil
}

// closedInLogarithms is the same product, summed as a logarithm.
func (all modes) closedInLogarithms(ctx context.Context, xi float64, counts []int) ([]exchange.Sum, error) {
	results := make([]exchange.Sum, len(counts))
	var running exchange.Sum
	m, logZ, k := &all[0], 0.0, 1
	for i, n := range counts {
		if xi == 0 {
			results[i] = all.boltzmannInLogarithms(float64(n))
			continue
		}
		for ; k <= n && float64(k)*m.w < 800; k++ {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			mean, variance, complement := m.geometric(k)
			logZ -= math.Log(complement)
			m.addQuanta(&running, mean, variance)
		}
		ground := float64(groundHalfQuanta(xi, n)) / 2
		results[i] = running
		results[i].Z = scaled.Exp(logZ - ground*m.w)
		m.addQuanta(&results[i], ground, 0)
	}
	return results, nil
}

func (all modes) boltzmannInLogarithms(n float64) exchange.Sum {
	logFactorial, _ := math.Lgamma(n + 1)
	s := all.scaledTrace(1)
	return exchange.Sum{Z: scaled.Exp(n*s.Z.Log() - logFactorial), ET: n * s.ET, EH: n * s.EH, V: n * s.V, CT: n * s.CT, CH: n * s.CH}
}
