package plan

import (
	"math"
	"math/big"

	"github.com/beadref/beadref/bigcalc/internal/mag"
)

// BoxRangeBits is the −log₂ of the smallest value that a box is planned to resolve.
const BoxRangeBits = 1 << 55

// BoxGaussianTerms returns how many terms e^(−a i(i + b)) of a theta series, with |b| ≤ 1,
// give it to prec bits of its first term that is not 1.
func BoxGaussianTerms(a mag.Mag, prec uint) int {
	return int(math.Sqrt((float64(prec)*math.Ln2+12)/SignedSize(1, a)+2.25) + 0.5)
}

// SignedSize returns a float64 near sign × size, cut to about ±2¹⁰⁰⁰.
func SignedSize(sign int, size mag.Mag) float64 {
	man, exp := size.Parts()
	return float64(sign) * math.Ldexp(min(man, 1), int(max(min(exp, 1000), -1000)))
}

// BoxPlaces returns p if n particles at ξ = −1/p are best treated as fermions with p places in
// each state, and otherwise 0. With many more places than particles, no state fills up.
func BoxPlaces(xi *big.Rat, n int) int64 {
	if xi.Num().IsInt64() && xi.Num().Int64() == -1 && xi.Denom().Cmp(big.NewInt(2*int64(n))) <= 0 {
		return xi.Denom().Int64()
	}
	return 0
}

// A BoxReach says how far a product over shells has to go.
type BoxReach struct {
	// Cut is the part of a series that is negligible. When it is cold, the specific heat comes
	// from the lowest excitation, so that sets the scale.
	Cut         mag.Mag
	gap, energy float64 // over k_B T: that excitation, and the last shell above the Fermi level
}

// NewBoxReach plans for n particles in d dimensions, whose lowest excitation is gap × k_B T.
func NewBoxReach(prec uint, n, d int, gap mag.Mag) BoxReach {
	r := BoxReach{gap: min(SignedSize(1, gap), 2*BoxRangeBits)}
	r.Cut = mag.Pow2(-int64(prec) - int64(r.gap*math.Log2E*(1+1e-9)))
	// Above a closed shell the Fermi level lies half a gap higher.
	r.energy = 1.501*r.gap + boxDepth(float64(prec), float64(n), float64(d))
	return r
}

// boxDepth is the energy over k_B T past which all the states together are negligible.
func boxDepth(prec, n, d float64) float64 {
	nats := max(prec-12, prec/2)*math.Ln2 + 4 // rounding takes those bits anyway
	return nats + d/2*math.Log(nats) + math.Log(n)
}

// Quanta returns those of the last shell, given those of the Fermi level and the energy of one.
func (r BoxReach) Quanta(fermi *big.Int, quantum mag.Mag) *big.Int {
	limit := new(big.Int).Add(fermi, big.NewInt(1))
	if above := mag.Up(r.energy, 0).Quo(quantum); !above.IsInf() {
		man, exp := above.Parts()
		whole, _ := new(big.Float).SetMantExp(big.NewFloat(man), int(exp)).Int(nil)
		limit.Add(limit, whole)
	}
	return limit
}

// SharesWeights reports whether the weight of a shell may be a product over the axes, when the
// last has this energy. Past it, too many bits would cancel against the Fermi level's weight.
func (BoxReach) SharesWeights(last mag.Mag) bool { return last.Exp() < 14 }

// A BoxLevel is so many states, of about one energy over k_B T.
type BoxLevel struct{ Energy, States float64 }

// LogTilt returns the logarithm of the weight, of a state at the energy 0, for which the grand
// canonical ensemble has about n particles. The levels ascend, and 0 is the Fermi level.
func (r BoxReach) LogTilt(count int, level func(int) BoxLevel, xi *big.Rat, n int, places int64, closed bool) *big.Rat {
	// Neighbours are merged, but not so as to blur the levels that bosons condense in.
	merged, end := []BoxLevel{level(0)}, math.Inf(-1)
	for i := 1; i < count && end < 30; i++ {
		if l, last := level(i), &merged[len(merged)-1]; l.Energy < end {
			last.States += l.States
			last.Energy += (l.Energy - last.Energy) * l.States / last.States
		} else {
			merged, end = append(merged, l), l.Energy+min(l.Energy-merged[0].Energy, 1)/20
		}
	}
	tilt, exchange := r.gap/2, ToFloat(xi)
	switch {
	case places == 0:
		// Past 1/|ξ| the series of the lowest state would grow.
		tilt = min(boxPotential(merged, exchange, float64(n)), -math.Log(math.Abs(exchange))-1e-9)
	case !closed || r.gap < 20:
		tilt = boxPotential(merged, exchange, float64(n)) - math.Log(float64(places))
	}
	if exact := new(big.Rat).SetFloat64(tilt); exact != nil {
		return exact
	}
	return new(big.Rat)
}

// boxOccupation is the mean number in a state, whose energy is x below the chemical potential.
func boxOccupation(x, xi float64) float64 {
	if room := math.Exp(-x) - xi; room > 0 {
		return 1 / room
	}
	return math.Inf(1)
}

// boxPotential returns the chemical potential at which the levels hold n particles.
func boxPotential(levels []BoxLevel, xi, n float64) float64 {
	low, high := levels[0].Energy-300, levels[len(levels)-1].Energy+40
	for high-low > 0.01/n {
		middle, total := (low+high)/2, 0.0
		if middle <= low || middle >= high {
			break
		}
		for _, l := range levels {
			total += l.States * boxOccupation(middle-l.Energy, xi)
		}
		if total < n {
			low = middle
		} else {
			high = middle
		}
	}
	return low
}
