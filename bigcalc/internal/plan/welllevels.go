package plan

import (
	"math"
	"slices"
)

// A WellBead is one factor e^(−Exponent) of a step, and the variance of the link after
// it. The least value of the exponent is near 0. Only the first may be empty.
type WellBead struct {
	Exponent Curve
	Variance float64
}

// WellLevels estimates the eigenvalues e^(−level) of one step from the area of phase
// space, as if all its stages were joined into one.
type WellLevels struct {
	beads         []WellBead
	total         Curve // the sum of the exponents, less its least value
	turns         []float64
	bottom, floor float64 // where that least value is, and what it adds to every level
	variance      float64

	// A table that grows on demand. The number of states below a height, and the level
	// that they reach, which is lower than the height when the step is long.
	heights, counts, levels []float64
}

// NewWellLevels takes the beads of one step.
func NewWellLevels(beads []WellBead) *WellLevels {
	w := &WellLevels{beads: beads, heights: []float64{0}, counts: []float64{0}, levels: []float64{0}}
	for _, b := range beads {
		w.total, w.variance = w.total.plus(1, b.Exponent), w.variance+b.Variance
	}
	w.bottom, w.floor = w.total.Least()
	w.total[0] -= w.floor
	w.turns = w.total.turns()
	if reach := w.total.reach(1); len(beads) > 1 {
		w.floor = max(min(w.floor, 4*reach*reach/w.variance), 0) // long links join beads that lie apart
	}
	return w
}

func (w *WellLevels) statesBelow(height float64) (count float64) {
	ends := w.total.crossings(height, w.turns)
	for i := 0; i+1 < len(ends); i += 2 {
		count += w.total.integrate(ends[i], ends[i+1], func(p float64) float64 { return math.Sqrt(2 * max(height-p, 0) / w.variance) })
	}
	return count / math.Pi
}

func (w *WellLevels) extend() {
	last := len(w.heights) - 1
	height := 1.25 * w.heights[last]
	if last == 0 {
		for height = 1e-120; height < 1e120 && !(w.statesBelow(16*height) > 0.25); {
			height *= 16
		}
	}
	count := max(w.statesBelow(height), w.counts[last]*1.01, 1e-9)
	// For an oscillator, a spacing Δ of the heights is one of 2·arsinh(Δ/2) in each link.
	states, links := count-w.counts[last], 2*float64(len(w.beads))
	rise := states * links * math.Asinh((height-w.heights[last])/states/links)
	w.heights, w.counts, w.levels = append(w.heights, height), append(w.counts, count), append(w.levels, w.levels[last]+rise)
}

// lookUp interpolates in the table, from one of its columns to another.
func (w *WellLevels) lookUp(from, to *[]float64, x float64) float64 {
	for len(*from) < 2 || len(*from) < 400 && (*from)[len(*from)-1] < x {
		w.extend()
	}
	i, _ := slices.BinarySearch(*from, x)
	i = max(min(i, len(*from)-1), 1)
	return (*to)[i-1] + ((*to)[i]-(*to)[i-1])*(x-(*from)[i-1])/((*from)[i]-(*from)[i-1])
}

func (w *WellLevels) level(j float64) float64 { return w.lookUp(&w.counts, &w.levels, j+0.5) }

// Excitation returns ln(λ_0/λ_j).
func (w *WellLevels) Excitation(j float64) float64 { return w.level(j) - w.level(0) }

// rank returns the number of states up to an excitation.
func (w *WellLevels) rank(excitation float64) float64 {
	return w.lookUp(&w.levels, &w.counts, excitation+w.level(0)) + 0.5
}

// Filling returns the total excitation of n particles in d dimensions, with so many
// to a state.
func (w *WellLevels) Filling(n, perState, d int) (sum float64) {
	const sampled = 1000
	states := min((n+perState-1)/perState, sampled)
	axis := make([]float64, states)
	for j := range axis {
		axis[j] = w.Excitation(float64(j))
	}
	lowest := axis
	for range d - 1 {
		var sums []float64
		for i, level := range lowest {
			for _, more := range axis[:states/(i+1)] {
				sums = append(sums, level+more)
			}
		}
		slices.Sort(sums)
		lowest = sums[:states]
	}
	for j, level := range lowest {
		sum += level * float64(min(perState, n-j*perState))
	}
	return sum * math.Pow(max(float64(n)/float64(states)/float64(perState), 1), 1+1/float64(d))
}

// barrier returns −ln of the factor by which the ground state falls from a to b.
func (w *WellLevels) barrier(a, b float64) float64 {
	ground := w.lookUp(&w.counts, &w.heights, 0.5)
	return w.total.integrate(a, b, func(p float64) float64 { return math.Sqrt(2 * max(p-ground, 0) / w.variance) })
}

// Tunnelling returns −ln of the splitting of the ground state of an even well, whose
// barrier is crossed slowly or in one step.
func (w *WellLevels) Tunnelling() float64 {
	return min(w.barrier(-w.bottom, w.bottom), 2*w.bottom*w.bottom/w.variance)
}

// Rarity returns −ln of the density at x, apart from the main bead's own factor. The
// rest of a ring either stays near x, or reaches it from the bottom of the well.
func (w *WellLevels) Rarity(x, steps float64, even bool) float64 {
	bottom, rest := w.bottom, 0.0
	if even {
		bottom = math.Copysign(bottom, x)
	}
	for _, b := range w.beads[1:] {
		rest += b.Exponent.at(x)
	}
	least := rest
	if steps > 1 {
		least += (steps - 1) * w.total.at(x)
	}
	if steps == 1 && len(w.beads) == 1 {
		return 0
	}
	for i := range 16 {
		y := bottom + (x-bottom)*float64(i)/16
		least = min(least, (x-y)*(x-y)/w.beads[0].Variance+w.total.at(y)+2*w.barrier(bottom, y))
	}
	return max(least, 0)
}
