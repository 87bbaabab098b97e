package exchange

import (
	"math"
	"testing"

	"github.com/beadref/beadref/float64calc/internal/scaled"
)

var energies = []float64{0.3, 0.8, 0.8, 1.1, 2.9}

func state(energy float64) Sum { return Sum{Z: scaled.Exp(-energy), ET: energy, EH: energy} }

// enumerate visits every way to put n particles into the states from first on.
func enumerate(first, n, capacity int, energy float64, visit func(energy float64)) {
	if first == len(energies) {
		if n == 0 {
			visit(energy)
		}
		return
	}
	for j := range min(n, capacity) + 1 {
		enumerate(first+1, n-j, capacity, energy+float64(j)*energies[first], visit)
	}
}

func TestSummersAgainstEveryState(t *testing.T) {
	trace := func(k int) Sum {
		var terms []Sum
		for _, energy := range energies {
			terms = append(terms, state(float64(k)*energy))
		}
		return Mixture(terms)
	}
	levels := []Level{{Sum: state(0.3), States: 1}, {Sum: state(0.8), States: 2}, {Sum: state(1.1), States: 1}, {Sum: state(2.9), States: 1}}
	for name, summer := range map[string]Summer{"Newton": Newton(trace), "ScaledNewton": ScaledNewton(trace), "Product": Product(levels)} {
		for xi, capacity := range map[float64]int{-1: 1, 1: 4} {
			sums, err := summer(t.Context(), xi, []int{0, 1, 2, 3, 4})
			if err != nil {
				t.Fatal(err)
			}
			for n, got := range sums {
				var z, first, second float64
				enumerate(0, n, capacity, 0, func(e float64) {
					z, first, second = z+math.Exp(-e), first+e*math.Exp(-e), second+e*e*math.Exp(-e)
				})
				heat := second/z - first*first/z/z
				if !(math.Abs(got.Z.Float64()/z-1)+math.Abs(got.ET-first/z)+math.Abs(got.CT-heat)+math.Abs(got.CH-heat) < 1e-11) {
					t.Errorf("%s, ξ = %v, n = %d: %+v, want Z = %v, E = %v, C = %v", name, xi, n, got, z, first/z, heat)
				}
			}
		}
	}
}
