package plan

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"
)

// A boxAxis has the energies spacing × j(j + 2·twist) over k_B T, with a twist from 0 to 1/2.
type boxAxis struct{ spacing, twist float64 }

func bySpacing(a, b boxAxis) int { return cmp.Compare(a.spacing, b.spacing) }

// count returns the number of states of at most this energy.
func (a boxAxis) count(energy float64) float64 {
	root := math.Sqrt(energy/a.spacing + a.twist*a.twist)
	return math.Floor(root-a.twist+1e-9) + math.Floor(root+a.twist+1e-9) + 1
}

// boxAxes are all the axes of a box.
type boxAxes []boxAxis

// logCount is the logarithm of the number of states with at most this energy on each axis.
func (axes boxAxes) logCount(energy float64) (total float64) {
	for _, a := range axes {
		total += math.Log(a.count(energy))
	}
	return total
}

// enough returns an energy below which there are at least n states.
func (axes boxAxes) enough(n float64) float64 {
	low, high := -300.0, 100.0
	for range 16 {
		if middle := (low + high) / 2; axes.logCount(math.Exp(middle)) < math.Log(n) {
			low = middle
		} else {
			high = middle
		}
	}
	return math.Exp(high) * float64(len(axes))
}

const boxBins = 96

// histogram sorts the states up to about the limit into bins, each at its mean energy. The
// lowest states have a bin to themselves.
func (axes boxAxes) histogram(limit float64) (levels []BoxLevel) {
	// While the axes are joined, Energy is the sum over a bin's states.
	width := limit / boxBins
	all, lowest := [boxBins]BoxLevel{{States: 1}}, 1.0
	for _, a := range axes {
		var joined [boxBins]BoxLevel
		lowest *= a.count(0)
		below := 0.0
		for i := range boxBins {
			upTo := a.count(width * (float64(i) + 0.5))
			states := upTo - below
			if states == 0 {
				continue
			}
			mean := a.spacing * (a.squares(upTo) - a.squares(below)) / states
			for j, other := range all[:boxBins-i] {
				joined[i+j].States += states * other.States
				joined[i+j].Energy += states * (other.Energy + mean*other.States)
			}
			below = upTo
		}
		all = joined
	}
	all[0].States -= lowest
	levels = append(levels, BoxLevel{0, lowest})
	for _, bin := range all {
		if bin.States > 0.5 {
			levels = append(levels, BoxLevel{bin.Energy / bin.States, bin.States})
		}
	}
	slices.SortFunc(levels, func(a, b BoxLevel) int { return cmp.Compare(a.Energy, b.Energy) })
	return levels
}

// squares returns Σ j(j + 2·twist) over the lowest so many states: j = 0, −1, 1, −2, …
func (a boxAxis) squares(states float64) float64 {
	left, right := math.Floor(states/2), math.Floor(max(states-1, 0)/2)
	sum := func(k, twist float64) float64 { return k * (k + 1) * ((2*k+1)/6 + twist) }
	return sum(left, -a.twist) + sum(right, a.twist)
}

// boxLogPartition estimates ln Z of n particles by the grand canonical ensemble at a chemical potential.
func boxLogPartition(levels []BoxLevel, xi, n, potential float64) float64 {
	total := -n * potential
	for _, l := range levels {
		if x := potential - l.Energy + math.Log(math.Abs(xi)); xi > 0 {
			total -= l.States / xi * math.Log1p(-math.Exp(x))
		} else {
			total -= l.States / xi * (max(x, 0) + math.Log1p(math.Exp(-math.Abs(x))))
		}
	}
	return total
}

// boxWindingDecay is the −ln of the size of ⟨W²⟩ on an axis of this spacing, in a gas of n whose
// lowest state has the weight e^potential. An exchange has the phase π for fermions, and 0 for bosons.
// A ring of k has about e^(k·potential − π²/kσ), and the sum over k has a complex saddle point.
func boxWindingDecay(spacing, potential, phase, n float64) float64 {
	single := math.Pi * math.Pi / spacing
	saddle := 2 * math.Pi * imag(cmplx.Sqrt(complex(potential/spacing, phase/spacing)))
	if best := math.Sqrt(single / math.Hypot(potential, phase)); best > n {
		return single/n + (n-1)*max(-potential, 0)
	}
	return min(saddle, single)
}
