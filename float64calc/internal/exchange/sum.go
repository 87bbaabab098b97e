// Package exchange turns one particle into a gas of identical ones. It knows
// nothing of the potential: it is given the cycle traces, or the levels.
package exchange

import (
	"context"
	"math"

	"github.com/beadref/beadref/float64calc/internal/scaled"
)

// A Sum is a sum of Boltzmann weights, with the quantities that add when two sums
// are multiplied. Energies are in units of k_B T, and derivatives are at fixed N.
type Sum struct {
	Z      scaled.Number
	ET     float64 // τE_T = −τ d ln Z/dτ
	EH, V  float64 // τE_H and τV
	CT, CH float64 // −τ² dE_T/dτ and −τ² dE_H/dτ
}

// One returns the sum of no particles.
func One() Sum { return Sum{Z: scaled.Of(1)} }

// Times joins two independent parts.
func (s Sum) Times(t Sum) Sum {
	return Sum{s.Z.Times(t.Z), s.ET + t.ET, s.EH + t.EH, s.V + t.V, s.CT + t.CT, s.CH + t.CH}
}

// Over takes an independent part away.
func (s Sum) Over(t Sum) Sum {
	return Sum{s.Z.Over(t.Z), s.ET - t.ET, s.EH - t.EH, s.V - t.V, s.CT - t.CT, s.CH - t.CH}
}

// Scaled multiplies Z by a constant, and normalises it.
func (s Sum) Scaled(factor scaled.Number) Sum {
	s.Z = s.Z.Times(factor).Normalised()
	return s
}

// A Summer returns the sum for each number of particles. The counts ascend, and
// may start at 0. An exchange has the weight xi.
type Summer func(ctx context.Context, xi float64, counts []int) ([]Sum, error)

// pick returns the sums at the counts.
func pick(sums []Sum, counts []int) []Sum {
	picked := make([]Sum, len(counts))
	for i, n := range counts {
		picked[i] = sums[n]
	}
	return picked
}

// Mixture adds sums, whose Z must be about normalised. It measures each from the
// heaviest, so that a tiny specific heat is not the difference of two large moments.
func Mixture(terms []Sum) Sum {
	var pivot Sum
	for i := range terms {
		if z := terms[i].Z; z.Mantissa != 0 && (pivot.Z.Mantissa == 0 || z.Exponent > pivot.Z.Exponent) {
			pivot = terms[i]
		}
	}
	if pivot.Z.Mantissa == 0 {
		return Sum{}
	}
	// Degenerate states reach one energy by different roundings. That is no variance,
	// and when it is cold it would outweigh the true one.
	noise := 1e-13 * math.Abs(pivot.ET)
	var weight, et, eh, v, shift, ct, ch float64
	for i := range terms {
		term := &terms[i]
		if gap := term.Z.Exponent - pivot.Z.Exponent; gap > -1100 && term.Z.Mantissa != 0 {
			p, t, h := math.Ldexp(term.Z.Mantissa, int(gap)), term.ET-pivot.ET, term.EH-pivot.EH
			weight, et, eh, v = weight+p, et+p*t, eh+p*h, v+p*(term.V-pivot.V)
			if math.Abs(t) < noise {
				t = 0
			}
			shift, ct, ch = shift+p*t, ct+p*(term.CT+t*t), ch+p*(term.CH+t*h)
		}
	}
	eh, shift = eh/weight, shift/weight
	z := scaled.Number{Mantissa: weight, Exponent: pivot.Z.Exponent}
	return Sum{z.Normalised(), pivot.ET + et/weight, pivot.EH + eh, pivot.V + v/weight, ct/weight - shift*shift, ch/weight - shift*eh}
}
