package trap

import (
	"iter"
	"math"
	"slices"

	"github.com/beadref/beadref/float64calc/internal/scaled"
)

// This file gives the structure level by level, which stable fermions use where
// their cycles cancel. The beads see the states of an oscillator whose ground state
// has the variance L = 1/(2mωγ).

type levelValues = iter.Seq2[scaled.Number, float64]

// Past these sizes no levels are offered, and the cycles are all that there is.
const (
	maxLevels = 500_000
	maxShells = 20_000
)

func (t *trap) correlatorLevels(time float64) levelValues {
	width, w, share := t.width(&t.relative[0]), t.relative[0].w, t.centreShare(time)
	return t.levels(1, eachQuantum(func(j float64) float64 {
		return width*((j+1)*math.Exp(-w*time)+j*math.Exp(min(j, 1)*w*time)) + share
	}))
}

func (t *trap) fourthMomentLevels() levelValues {
	width, share := t.width(&t.relative[0]), t.centreShare(0)
	return t.levels(1, eachQuantum(func(j float64) float64 {
		return 3*width*width*(2*j*j+2*j+1) + 6*share*width*(2*j+1) + 3*share*share
	}))
}

// densityLevels has none for the pair interaction, which blurs every state.
func (t *trap) densityLevels(r float64, axes int) levelValues {
	if t.coupled {
		return nil
	}
	width := t.width(&t.relative[0])
	return t.levels(axes, func(shells int) []float64 {
		values := squaredStates(r, width, shells)
		for range axes - 1 {
			values = convolve(values, squaredStates(0, width, shells))
		}
		return values
	})
}

func eachQuantum(value func(j float64) float64) func(shells int) []float64 {
	return func(shells int) (values []float64) {
		for j := range shells {
			values = append(values, value(float64(j)))
		}
		return values
	}
}

// squaredStates returns ψ_j(x)² for the first states, by Hermite's recursion. The
// Gaussian factor is kept apart, because it may underflow where ψ_j does not.
func squaredStates(x, width float64, count int) []float64 {
	y, squares := x/math.Sqrt(width), make([]float64, count)
	factor := scaled.Exp(-y * y / 2).Over(scaled.Of(math.Sqrt(2 * math.Pi * width)))
	below, state := 0.0, 1.0
	for j := range squares {
		squares[j] = factor.Times(scaled.Of(state * state)).Float64()
		below, state = state, (y*state-math.Sqrt(float64(j))*below)/math.Sqrt(float64(j+1))
		if _, size := math.Frexp(state); size > 100 {
			below, state, factor.Exponent = math.Ldexp(below, -size), math.Ldexp(state, -size), factor.Exponent+2*float64(size)
		}
	}
	return squares
}

func convolve(a, b []float64) []float64 {
	sums := make([]float64, len(a))
	for i := range sums {
		for j := range i + 1 {
			sums[i] += a[j] * b[i-j]
		}
	}
	return sums
}

// levels yields the weight of each level, and the sum of a quantity over its
// states. The quantity involves some axes of the first mode, and values gives its
// sum over their states with 0, 1, … quanta.
func (t *trap) levels(axes int, values func(shells int) []float64) levelValues {
	all, reach := t.relative, t.reach()
	count := 1.0
	for c, m := range all {
		count *= (reach/m.w + float64(c+1)) / float64(c+1)
	}
	if !(count <= maxLevels) || axes > 1 && count > maxShells {
		return nil
	}
	return func(yield func(scaled.Number, float64) bool) {
		// One more axis that is summed over turns a shell's sum into a running sum.
		shells := make([][]float64, len(all))
		for c, m := range all {
			size, done := int(reach/m.w)+1, 1
			if shells[c] = slices.Repeat([]float64{1}, size); c == 0 {
				shells[c], done = values(size), axes
			}
			for range m.axes - done {
				for s := 1; s < size; s++ {
					shells[c][s] += shells[c][s-1]
				}
			}
		}
		ground := t.stateWeight(0)
		var visit func(c int, energy, value float64) bool
		visit = func(c int, energy, value float64) bool {
			if c == len(all) {
				return yield(ground.Times(scaled.Exp(-energy)), value)
			}
			for s, sum := range shells[c] {
				if above := energy + float64(s)*all[c].w; above <= reach && !visit(c+1, above, value*sum) {
					return false
				}
			}
			return true
		}
		visit(0, 0, 1)
	}
}

// reach returns the energy above the ground state, in k_B T, up to which levels matter.
func (t *trap) reach() float64 {
	var spacings []float64
	for _, m := range t.relative {
		spacings = append(spacings, slices.Repeat([]float64{m.w}, m.axes)...)
	}
	slices.Sort(spacings)
	// A cube of states on the softest axes holds all the particles.
	fermi, diagonal := math.Inf(1), 0.0
	for a, w := range spacings {
		diagonal += w
		fermi = min(fermi, diagonal*(math.Ceil(math.Pow(float64(t.Largest), 1/float64(a+1)))-1))
	}
	// Outside the cloud, the higher states of the first axis count for more than their weight.
	first := t.relative[0].w
	return fermi + 45 + first*(10+8*math.Sqrt(fermi/first))
}
