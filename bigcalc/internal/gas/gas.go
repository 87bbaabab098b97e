// Package gas describes identical particles in exact numbers: their statistics,
// their counts, and the shells that they fill. The proofs and the estimates both
// read it.
package gas

import (
	"math/big"
	"slices"

	"github.com/beadref/beadref/model"
)

// A Gas is identical particles, wanted at several particle numbers.
type Gas struct {
	Xi     *big.Rat
	Counts []int // ascending
}

// Of returns the gas that has every species of the systems among its counts. The
// systems must share their statistics.
func Of(systems []model.System) Gas {
	g := Gas{Xi: systems[0].Xi()}
	for _, system := range systems {
		g.Counts = append(g.Counts, system.Species()...)
	}
	slices.Sort(g.Counts)
	g.Counts = slices.Compact(g.Counts)
	return g
}

// Largest returns the largest count.
func (g *Gas) Largest() int { return g.Counts[len(g.Counts)-1] }

// XiIs reports whether ξ = k.
func (g *Gas) XiIs(k int64) bool {
	return g.Xi.IsInt() && g.Xi.Num().IsInt64() && g.Xi.Num().Int64() == k
}

// Capacity is the number of particles that fit into one state: p for ξ = −1/p,
// and otherwise no limit, which is given as the largest count.
func (g *Gas) Capacity() int {
	if g.Excludes() && g.Xi.Denom().IsInt64() {
		return int(min(g.Xi.Denom().Int64(), int64(g.Largest())))
	}
	return g.Largest()
}

// Excludes reports whether ξ = −1/p for an integer p.
func (g *Gas) Excludes() bool { return g.Xi.Num().IsInt64() && g.Xi.Num().Int64() == -1 }

// Cancels reports whether states have negative weights, so that Z may be
// negative or zero.
func (g *Gas) Cancels() bool { return g.Xi.Sign() < 0 && !g.Excludes() }

// LogConcave reports whether the weights of 0, 1, 2, … particles in one state
// are log-concave. Their generating function is (1 − ξx)^(−1/ξ), and the ratio
// of neighbours, (1 + kξ)/(k + 1), falls with k if ξ ≤ 1.
func (g *Gas) LogConcave() bool { return !g.Cancels() && g.Xi.Num().Cmp(g.Xi.Denom()) <= 0 }
