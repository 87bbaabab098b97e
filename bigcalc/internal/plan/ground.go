package plan

import "github.com/beadref/beadref/bigcalc/internal/mag"

// ColdBits is the −log₂ b from which positive counts quanta from the ground
// state. When it is warmer, the variance loses at most about this many bits to
// cancellation, which is cheaper than the extra product in each term.
const ColdBits = 24

// Energies holds about −log₂ b for each mode. It chooses the ground state that
// positive counts from.
type Energies []float64

// With appends the mode whose quantum has about the weight b.
func (e Energies) With(b mag.Mag) Energies { return append(e, -b.Log2()) }

// Falls reports whether the energy seems to fall when each mode c gains that many quanta.
func (e Energies) Falls(gain func(c int) int64) bool {
	change := 0.0
	for c, energy := range e {
		change += energy * float64(gain(c))
	}
	return change < 0
}
