package plan

import (
	"math"

	"github.com/beadref/beadref/bigcalc/internal/elementary"
)

// A Mode is the axes that share a frequency. A quantum on them has the weight e^−Phase.
type Mode struct {
	Axes  int
	Phase float64
}

// Modes are those of a trap, the softest first. Energies here are in units of the
// temperature, and are counted from the lowest state.
type Modes []Mode

// PhaseFromWeight approximates w, given b = e^−w and 1 − b.
func PhaseFromWeight[T elementary.Ball[T]](b, complement T) float64 {
	if complement.Upper().Exp() < 0 {
		frac, exp := complement.Frexp()
		return -math.Log1p(-math.Ldexp(frac, int(exp)))
	}
	return -b.Upper().Log2() * math.Ln2
}

// NearExp returns an exact number near e^x.
func NearExp[T elementary.Ball[T]](like T, x float64) T {
	whole, fraction := math.Modf(x * math.Log2E)
	return elementary.FromFloat(like, math.Exp2(fraction)/2, int64(whole)+1)
}

// energy is that of the level k. The conversion keeps a fused multiply-add from giving
// one level two energies.
func (m Modes) energy(k []int64) (total float64) {
	for c, mode := range m {
		total += float64(mode.Phase * float64(k[c]))
	}
	return total
}

func (m Modes) axes() []int {
	axes := make([]int, len(m))
	for c, mode := range m {
		axes[c] = mode.Axes
	}
	return axes
}

func (m Modes) dimension() (d float64) {
	for _, mode := range m {
		d += float64(mode.Axes)
	}
	return d
}

// logTrace is the logarithm of one particle's partition function, j times colder.
func (m Modes) logTrace(j float64) (total float64) {
	for _, mode := range m {
		if w := j * mode.Phase; w < 1 {
			total -= float64(mode.Axes) * math.Log(-math.Expm1(-w))
		} else {
			total -= float64(mode.Axes) * math.Log1p(-math.Exp(-w))
		}
	}
	return total
}

// below is a smooth count of the levels below an energy, or of the states on them.
func (m Modes) below(energy float64, states bool) float64 {
	if energy <= 0 {
		return 0
	}
	shifted, volume, d := energy, 1.0, 0.0
	for _, mode := range m {
		if mode.Phase > energy {
			break
		}
		axes := 1
		if states {
			axes = mode.Axes
		}
		for range axes {
			d++
			shifted, volume = shifted+mode.Phase/2, volume*d*mode.Phase/energy
		}
	}
	return math.Pow(shifted/energy, d) / volume
}

// chemicalPotential is that of n fermions, by the smooth count of the states, and
// variance that of their number in the grand-canonical ensemble.
func (m Modes) chemicalPotential(n float64) (mu, variance float64) {
	classical := math.Log(n) - m.logTrace(1)
	if classical < 0 {
		return classical + math.Exp(classical)/math.Exp2(m.dimension()), n / (1 + math.Exp(classical)/2)
	}
	// The Fermi energy, with the stiffer modes frozen out or not.
	fermi, logVolume, zeroPoint, d := math.Inf(1), 0.0, 0.0, 0.0
	for c, mode := range m {
		for range mode.Axes {
			d++
			logVolume, zeroPoint = logVolume+math.Log(d*mode.Phase), zeroPoint+mode.Phase/2
		}
		full := math.Exp((math.Log(n) + logVolume) / d)
		energy := max(full-zeroPoint, 0)
		if c > 0 {
			energy = max(energy, mode.Phase)
		}
		if energy < fermi {
			// Sommerfeld's correction. A cold gas keeps the variance of a part-filled level.
			fermi, mu = energy, max(energy-math.Pi*math.Pi*(d-1)/(6*full), classical)
			variance = n * d * (1 + mode.Phase/10) / (full + d + mode.Phase*d/10)
		}
	}
	return mu, variance
}
