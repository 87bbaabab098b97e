package exchange

import (
	"context"

	"github.com/beadref/beadref/float64calc/internal/scaled"
)

// A Trace returns z_k = Tr ρ^k for k ≥ 1: the sum for one ring of k particles.
type Trace func(k int) Sum

// A jet is a Sum whose moments are not yet divided by Z:
// Σ weight × (1, ET, EH, V, CT + ET², CH + ET·EH).
type jet struct{ z, t, h, v, tt, th float64 }

// Newton is the paper's recursion, Z_n = (1/n) Σ_k ξ^(k−1) z_k Z_(n−k), and its
// derivatives by the product rule, in nothing but float64.
func Newton(trace Trace) Summer {
	return func(ctx context.Context, xi float64, counts []int) ([]Sum, error) {
		largest := counts[len(counts)-1]
		cycles, jets, sums := make([]jet, largest+1), make([]jet, largest+1), make([]Sum, largest+1)
		jets[0].z, sums[0] = 1, One()
		exchange := 1.0
		for n := 1; n <= largest; n++ {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			r := trace(n)
			z := exchange * r.Z.Float64()
			cycles[n] = jet{z, z * r.ET, z * r.EH, z * r.V, z * (r.CT + float64(r.ET*r.ET)), z * (r.CH + float64(r.ET*r.EH))}
			exchange *= xi
			var total jet
			for k := 1; k <= n; k++ {
				c, s := &cycles[k], &jets[n-k]
				total.z += float64(c.z * s.z)
				total.t += float64(c.z*s.t) + float64(c.t*s.z)
				total.h += float64(c.z*s.h) + float64(c.h*s.z)
				total.v += float64(c.z*s.v) + float64(c.v*s.z)
				total.tt += float64(c.z*s.tt) + float64(c.t*s.t) + float64(c.t*s.t) + float64(c.tt*s.z)
				total.th += float64(c.z*s.th) + float64(c.t*s.h) + float64(c.h*s.t) + float64(c.th*s.z)
			}
			count := float64(n)
			s := jet{total.z / count, total.t / count, total.h / count, total.v / count, total.tt / count, total.th / count}
			et, eh := s.t/s.z, s.h/s.z
			jets[n], sums[n] = s, Sum{scaled.Of(s.z), et, eh, s.v / s.z, s.tt/s.z - float64(et*et), s.th/s.z - float64(et*eh)}
		}
		return pick(sums, counts), nil
	}
}

// ScaledNewton is the same recursion with a separate exponent, and with variances
// in place of second moments. It is stable for ξ ≥ 0, where no term is negative.
func ScaledNewton(trace Trace) Summer {
	return func(ctx context.Context, xi float64, counts []int) ([]Sum, error) {
		var cycles, terms []Sum
		sums, exchange := []Sum{One()}, scaled.Of(1)
		for n := 1; n <= counts[len(counts)-1]; n++ {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			if exchange.Mantissa != 0 {
				cycles = append(cycles, trace(n).Scaled(exchange))
				exchange = exchange.Times(scaled.Of(xi)).Normalised()
			}
			terms = terms[:0]
			for k, cycle := range cycles {
				terms = append(terms, cycle.Times(sums[n-1-k]))
			}
			sums = append(sums, Mixture(terms).Scaled(scaled.Of(1/float64(n))))
		}
		return pick(sums, counts), nil
	}
}
