package float64calc

import (
	"context"
	"math"
)

// groundQuanta is the exponent of b in the one-dimensional product.
func (g gas) groundQuanta(n float64) float64 {
	if g.xi < 0 {
		return n * n / 2
	}
	return n / 2
}

// closed is the paper's Z_n = b^(n²/2) Π_k 1/(1 − b^k), with its sums for the
// mean and the variance; or zⁿ/n! for Boltzmann statistics.
func closed(ctx context.Context, g gas, slopes slopes) ([]levelSum, error) {
	results := make([]levelSum, len(g.counts))
	single, b := printedCycle(g.modes, slopes, 1), g.modes[0].b
	running, k := levelSum{z: Value{1, 0}}, 1.0
	for i, count := range g.counts {
		for ; k <= float64(count); k++ {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			if g.xi == 0 {
				running = running.times(single)
				running.z.Mantissa /= k
				continue
			}
			power := math.Pow(b, k)
			running.z.Mantissa *= 1 / (1 - power)
			running.addQuanta(slopes[0], k*power/(1-power), k*k*power/((1-power)*(1-power)))
		}
		if results[i] = running; g.xi != 0 {
			results[i].z.Mantissa *= math.Pow(b, g.groundQuanta(float64(count)))
			results[i].addQuanta(slopes[0], g.groundQuanta(float64(count)), 0)
		}
	}
	return results, nil
}

// closedInLogarithms is the same product with expm1, summed as a logarithm.
func closedInLogarithms(ctx context.Context, g gas, slopes slopes) ([]levelSum, error) {
	results := make([]levelSum, len(g.counts))
	var running levelSum
	logZ, k := 0.0, 1.0
	for i, count := range g.counts {
		n := float64(count)
		if g.xi == 0 {
			results[i] = boltzmannInLogarithms(g.modes, slopes, n)
			continue
		}
		m := g.modes[0]
		for ; k <= n && k*m.w < 800; k++ {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			mean, variance, complement := m.occupation(k)
			logZ -= math.Log(complement)
			running.addQuanta(slopes[0], mean, variance)
		}
		results[i] = running
		results[i].z = exp(logZ - g.groundQuanta(n)*m.w)
		results[i].addQuanta(slopes[0], g.groundQuanta(n), 0)
	}
	return results, nil
}

func boltzmannInLogarithms(modes []mode, slopes slopes, n float64) (sum levelSum) {
	logFactorial, _ := math.Lgamma(n + 1)
	logZ := -logFactorial
	for c, m := range modes {
		mean, variance, complement := m.occupation(1)
		oscillators := n * float64(m.axes)
		logZ -= oscillators * (m.w/2 + math.Log(complement))
		sum.addQuanta(slopes[c], oscillators*(0.5+mean), oscillators*variance)
	}
	sum.z = exp(logZ)
	return sum
}
