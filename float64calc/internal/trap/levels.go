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

// Past this many, no levels are offered, and the cycles are all that there is.
const maxLevels = 500_000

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

// densityLevels sums |ψ(r)|² over each shell of some equal axes, blurred by the share s
// of the centre of mass. A ring is Gaussian with the variance L(1 + b)/(1 − b) + s, so
// with A = L + s, ρ = (L − s)/A and c = r²/2A, the shells f_j have the generating function
//
//	F(b) = Σ_j f_j b^j = (2πA (1 − b)(1 + ρb))^(−axes/2) · exp(−c (1 − b)/(1 + ρb)).
//
// Each term of F′ = F·(axes/2 · (1/(1 − b) − ρ/(1 + ρb)) + c(1 + ρ)/(1 + ρb)²) is a running sum.
func (t *trap) densityLevels(r float64, axes int) levelValues {
	width, share := t.width(&t.relative[0]), t.centreShare(0)
	variance, half := width+share, float64(axes)/2
	rho, c := (width-share)/variance, r*r/(2*variance)
	// A repulsion makes f_j grow as ρ^j, which the weights must outrun.
	if !(variance > 0 && rho <= math.Exp(t.relative[0].w/4)) {
		return nil
	}
	return t.levels(axes, func(shells int) []float64 {
		// The Gaussian factor is kept apart, because it may underflow where f_j does not.
		factor, values := scaled.Exp(-c-half*math.Log(2*math.Pi*variance)), make([]float64, shells)
		var plain, once, twice float64 // the coefficients of F over 1 − b, 1 + ρb and (1 + ρb)²
		for j, f := 0, 1.0; j < shells; j++ {
			values[j] = factor.Times(scaled.Of(f)).Float64()
			plain, once = f+plain, f-rho*once
			twice = once - rho*twice
			f = (half*(plain-rho*once) + c*(1+rho)*twice) / float64(j+1)
			if math.Abs(f) > 0x1p200 {
				f, plain, once, twice, factor.Exponent = f/0x1p200, plain/0x1p200, once/0x1p200, twice/0x1p200, factor.Exponent+200
			}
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

// levels yields the weight of each level, and the sum of a quantity over its
// states. The quantity involves some axes of the first mode, and values gives its
// sum over their states with 0, 1, … quanta.
func (t *trap) levels(axes int, values func(shells int) []float64) levelValues {
	all, reach := t.relative, t.reach()
	count := 1.0
	for c, m := range all {
		count *= (reach/m.w + float64(c+1)) / float64(c+1)
	}
	if !(count <= maxLevels) {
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
