package bigcalc

import (
	"slices"

	"github.com/beadref/beadref/bigcalc/internal/elementary"
	"github.com/beadref/beadref/bigcalc/internal/mag"
)

// coldBits is the −log₂ b from which positive counts quanta from the ground
// state. When it is warmer, the variance loses at most about this many bits to
// cancellation, which is cheaper than the extra product in each term.
const coldBits = 24

// groundStates lets positive keep each level sum as b^quanta × jet, where the
// quanta are those of its ground state. Any quanta would be correct, so the
// float64 energies that choose them only steer.
type groundStates[T field[T]] struct {
	modes    []mode[T]
	slopes   []T
	inverses []T       // 1/b of each mode
	energies []float64 // about −log₂ b of each mode
}

func newGroundStates[T field[T]](s *spectrum[T], slopes []T) *groundStates[T] {
	if s.modes[len(s.modes)-1].b.Upper().Exp() > -coldBits || s.capacity() == s.largest() {
		return nil // warm, or all the particles fit into the lowest state
	}
	g := &groundStates[T]{modes: s.modes, slopes: slopes}
	for _, m := range s.modes {
		g.inverses = append(g.inverses, s.one.Quo(m.b))
		g.energies = append(g.energies, -m.b.Upper().Log2())
	}
	return g
}

// raise adds m quanta of mode c.
func (g *groundStates[T]) raise(quanta []int64, c, m int) []int64 {
	raised := slices.Clone(quanta)
	raised[c] += int64(m)
	return raised
}

// quanta returns those of mode c that term k has out in front.
func (v *convolution[T]) quanta(k, c int) (count int64) {
	for _, part := range [...][]int64{v.before.sums[k].quanta, v.raised.sums[v.m-k].quanta} {
		if part != nil {
			count += part[c]
		}
	}
	return count
}

// lowest finds the term of least energy, which is convex in k, and its quanta.
func (g *groundStates[T]) lowest(v *convolution[T], k int) (int, []int64) {
	descends := func(to int) bool {
		change := 0.0
		for c, energy := range g.energies {
			change += energy * float64(v.quanta(to, c)-v.quanta(k, c))
		}
		return change < 0
	}
	for k < v.last && descends(k+1) {
		k++
	}
	for k > 1 && descends(k-1) {
		k--
	}
	quanta := make([]int64, len(g.modes))
	for c := range quanta {
		quanta[c] = v.quanta(k, c)
	}
	return k, quanta
}

// excite multiplies term k by the quanta that it has beyond the given ones.
func (g *groundStates[T]) excite(term jet[T], v *convolution[T], k int, base []int64) jet[T] {
	weight, x, excited := v.one, v.one.FromInt(0), false
	for c := range g.modes {
		extra, b := v.quanta(k, c)-base[c], g.modes[c].b
		if extra == 0 {
			continue
		}
		if extra < 0 {
			b = g.inverses[c]
		}
		weight, x, excited = weight.Mul(elementary.Pow(b, max(extra, -extra))), x.Add(g.slopes[c].MulInt(extra)), true
	}
	if !excited {
		return term
	}
	return term.mul(stateJet(weight, x))
}

// reach bounds the |X| that excite adds to any term. By induction, j particles
// have at most j² quanta of a mode out in front, and j² + j once raised; so a
// term has at most k² + (m − k)² + (m − k) ≤ m², and two differ by at most m².
func (g *groundStates[T]) reach(v *convolution[T]) (bound mag.Mag) {
	for _, slope := range g.slopes {
		bound = bound.Add(slope.Upper())
	}
	return bound.Mul(mag.Int(int64(v.m) * int64(v.m)))
}
