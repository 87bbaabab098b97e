package box

import (
	"context"
	"math/big"
	"slices"
)

// A groundState is the lowest way to fill the shells with n particles.
type groundState struct {
	fermi  *big.Int // the quanta of the last shell that holds any
	states int64    // of that shell
	closed bool     // it is full
	inFull int      // the particles in full shells
	full   *big.Int // their quanta
	gap    *big.Int // the quanta of the lowest excitation
}

// quanta returns those of the full shells, with the rest of m particles at the Fermi level.
// For m = n they are the ground state's.
func (g groundState) quanta(m int) *big.Int {
	total := big.NewInt(int64(m - g.inFull))
	return total.Add(total.Mul(total, g.fermi), g.full)
}

// groundState fills the shells from the given one up, with so many places in each state,
// or with no limit if that is 0.
func (p *particle[T]) groundState(ctx context.Context, n int, places int64, first int) (groundState, error) {
	limit := slices.MinFunc(p.axes, func(a, b axis) int { return a.up.Cmp(b.up) }).up
	for ; ; limit = new(big.Int).Lsh(limit, 1) {
		shells, err := census[T]{particle: p, ctx: ctx, limit: limit, marked: -1}.shells()
		if err != nil {
			return groundState{}, err
		}
		if g, ok := fill(shells[first:], n, places); ok {
			return g, nil
		}
	}
}

// fill fails unless the shells reach past the Fermi level.
func fill[T any](shells []shell[T], n int, places int64) (groundState, bool) {
	g := groundState{full: new(big.Int)}
	for i := 0; i+1 < len(shells); i++ {
		s, left := shells[i], int64(n-g.inFull)
		room := min(s.states, left+1) * places
		if places > 0 && room <= left {
			g.inFull += int(room)
			g.full.Add(g.full, new(big.Int).Mul(s.quanta, big.NewInt(room)))
			if room < left {
				continue
			}
			g.closed = true
		}
		g.fermi, g.states, g.gap = s.quanta, s.states, new(big.Int).Sub(shells[i+1].quanta, s.quanta)
		if i > 0 && !g.closed {
			if below := new(big.Int).Sub(s.quanta, shells[i-1].quanta); below.Cmp(g.gap) < 0 {
				g.gap = below
			}
		}
		return g, true
	}
	return g, false
}
