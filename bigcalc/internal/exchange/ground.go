package exchange

import (
	"slices"

	"github.com/beadref/beadref/bigcalc/internal/elementary"
	"github.com/beadref/beadref/bigcalc/internal/jet"
	"github.com/beadref/beadref/bigcalc/internal/mag"
	"github.com/beadref/beadref/bigcalc/internal/plan"
)

// groundStates lets positive keep each level sum as b^quanta × jet, where the
// quanta are those of its ground state. Any quanta would be correct, so the
// float64 energies that choose them only steer.
type groundStates[T elementary.Field[T]] struct {
	modes    []Mode[T]
	slopes   []T
	inverses []T // 1/b of each mode
	energies plan.Energies
}

func newGroundStates[T elementary.Field[T]](s *Spectrum[T], slopes []T) *groundStates[T] {
	if s.Modes[len(s.Modes)-1].B.Upper().Exp() > -plan.ColdBits || s.Capacity() == s.Largest() {
		return nil // warm, or all the particles fit into the lowest state
	}
	g := &groundStates[T]{modes: s.Modes, slopes: slopes}
	for _, m := range s.Modes {
		g.inverses = append(g.inverses, s.One.Quo(m.B))
		g.energies = g.energies.With(m.B.Upper())
	}
	return g
}

// raise adds m quanta of mode c.
func (g *groundStates[T]) raise(quanta []int64, c, m int) []int64 {
	raised := slices.Clone(quanta)
	raised[c] += int64(m)
	return raised
}

// quantaOf returns those of mode c that term k has out in front.
func (v *convolution[T]) quantaOf(k, c int) (count int64) {
	for _, part := range [...][]int64{v.before.sums[k].Quanta, v.raised.sums[v.m-k].Quanta} {
		if part != nil {
			count += part[c]
		}
	}
	return count
}

// lowest finds the term of least energy, which is convex in k, and its quanta.
func (g *groundStates[T]) lowest(v *convolution[T], k int) (int, []int64) {
	descends := func(to int) bool {
		return g.energies.Falls(func(c int) int64 { return v.quantaOf(to, c) - v.quantaOf(k, c) })
	}
	for k < v.last && descends(k+1) {
		k++
	}
	for k > 1 && descends(k-1) {
		k--
	}
	quanta := make([]int64, len(g.modes))
	for c := range quanta {
		quanta[c] = v.quantaOf(k, c)
	}
	return k, quanta
}

// excite multiplies term k by the quanta that it has beyond the given ones.
func (g *groundStates[T]) excite(term jet.Jet[T], v *convolution[T], k int, base []int64) jet.Jet[T] {
	weight, x, excited := v.One, v.One.FromInt(0), false
	for c := range g.modes {
		extra, b := v.quantaOf(k, c)-base[c], g.modes[c].B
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
	return term.Mul(jet.State(weight, x))
}

// reach bounds the |X| that excite adds to any term.
//
// Claim: j particles have between 0 and j² quanta of each mode out in front.
//
//  1. That holds for j = 0, and for the layer with no axes. Raising adds j.
//  2. So term k ≥ 1 of Q_m has at most k² + (m − k)² + (m − k) ≤ m².
//  3. Q_m takes the quanta of one of its terms.
//
// So two terms differ by at most m² quanta of each mode.
func (g *groundStates[T]) reach(v *convolution[T]) (bound mag.Mag) {
	for _, slope := range g.slopes {
		bound = bound.Add(slope.Upper())
	}
	return bound.Mul(mag.Int(int64(v.m) * int64(v.m)))
}
