package float64calc

import (
	"context"
	"math"
)

// A jet is a sum over states with its derivatives: Σ weight × (1, A, B, AB).
type jet struct{ z, a, b, ab float64 }

// newton is the paper's recursion, Z_n = (1/n) Σ_i ξ^(i−1) z_i Z_(n−i), and its
// derivatives by the product rule.
func newton(ctx context.Context, g gas, slopes slopes) ([]levelSum, error) {
	cycles, sums := make([]jet, g.largest()+1), make([]jet, g.largest()+1)
	sums[0].z = 1
	exchange := 1.0
	for n := 1; n < len(sums); n++ {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		trace := printedCycle(g.modes, slopes, float64(n))
		z := exchange * trace.z.Mantissa
		cycles[n] = jet{z, z * trace.meanA, z * trace.meanB, z * (trace.covariance + float64(trace.meanA*trace.meanB))}
		exchange *= g.xi
		var total jet
		for i := 1; i <= n; i++ {
			c, s := cycles[i], sums[n-i]
			total.z += float64(c.z * s.z)
			total.a += float64(c.z*s.a) + float64(c.a*s.z)
			total.b += float64(c.z*s.b) + float64(c.b*s.z)
			total.ab += float64(c.z*s.ab) + float64(c.a*s.b) + float64(c.b*s.a) + float64(c.ab*s.z)
		}
		count := float64(n)
		sums[n] = jet{total.z / count, total.a / count, total.b / count, total.ab / count}
	}
	results := make([]levelSum, len(g.counts))
	for i, n := range g.counts {
		s := sums[n]
		results[i] = levelSum{Value{s.z, 0}, s.a / s.z, s.b / s.z, s.ab/s.z - float64(s.a/s.z*(s.b/s.z))}
	}
	return results, nil
}

// printedCycle is the trace of an i-cycle: b^(i/2)/(1 − b^i) on each axis.
func printedCycle(modes []mode, slopes slopes, i float64) levelSum {
	trace := levelSum{z: Value{1, 0}}
	for c, m := range modes {
		power, axes := math.Pow(m.b, i), float64(m.axes)
		trace.z.Mantissa *= math.Pow(math.Pow(m.b, i/2)/(1-power), axes)
		trace.addQuanta(slopes[c], axes*i*(0.5+power/(1-power)), axes*i*i*power/((1-power)*(1-power)))
	}
	return trace
}
