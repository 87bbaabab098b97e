package box

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/beadref/beadref/bigcalc/internal/elementary"
	"github.com/beadref/beadref/bigcalc/internal/jet"
	"github.com/beadref/beadref/bigcalc/internal/mag"
	"github.com/beadref/beadref/model"
)

// A shell is all the states of one energy.
type shell[T any] struct {
	quanta  *big.Int
	states  int64
	squares int64 // Σ j² over the states, on the marked axis
	weight  T     // of one state, if weights were asked for
}

// A census lists the shells of up to limit quanta.
type census[T elementary.Real[T]] struct {
	*particle[T]
	ctx     context.Context
	limit   *big.Int
	marked  int // one of the lattice's axes, or −1 if no squares are wanted
	weighed bool
}

// maxCount keeps the counts of a shell within an int64, with room to add two.
const maxCount = 1 << 60

var errTooManyStates = fmt.Errorf("%w: --method positive would have to count more than 2⁶⁰ states of one energy; use --method newton", model.ErrLimit)

// shells returns them in ascending order. It joins the axes one at a time.
func (c census[T]) shells() (all []shell[T], err error) {
	for i := range c.axes {
		levels, err := c.levels(i)
		for copies := 0; copies < c.axes[i].count && err == nil; copies++ {
			if all == nil {
				all = levels
			} else {
				all, err = c.join(all, levels, i == c.marked && copies == 0)
			}
		}
		if err != nil {
			return nil, err
		}
	}
	return all, nil
}

// levels returns the shells of one axis. The energies of j = 0, −1, 1, −2, 2, … never fall.
func (c census[T]) levels(i int) (levels []shell[T], err error) {
	for rank := int64(0); ; rank++ {
		j := (rank + 1) / 2 * (1 - 2*(rank%2))
		quanta := c.axes[i].quanta(j)
		if err := c.ctx.Err(); err != nil || quanta.Cmp(c.limit) > 0 {
			return levels, err
		}
		if j*j > maxCount {
			return nil, errTooManyStates
		}
		if len(levels) == 0 || levels[len(levels)-1].quanta.Cmp(quanta) != 0 {
			levels = append(levels, shell[T]{quanta: quanta})
			if c.weighed {
				levels[len(levels)-1].weight = c.weight(quanta)
			}
		}
		last := &levels[len(levels)-1]
		if last.states++; i == c.marked {
			last.squares += j * j
		}
	}
}

// join adds an axis to the shells. If it is the marked one, the squares are its own.
//
// With one level of the axis, the shells give an ascending list of energies. It merges those lists.
func (c census[T]) join(before, levels []shell[T], marked bool) (after []shell[T], err error) {
	lists := make(cursors, len(levels)) // ascending, and so already a heap
	for i, b := range levels {
		lists[i] = &cursor{level: i}
		lists[i].quanta.Add(before[0].quanta, b.quanta)
	}
	for next := lists[0]; next.quanta.Cmp(c.limit) <= 0; next = lists[0] {
		a, b := &before[next.shell], &levels[next.level]
		if len(after) == 0 || after[len(after)-1].quanta.Cmp(&next.quanta) != 0 {
			if err := c.ctx.Err(); err != nil {
				return nil, err
			}
			if len(after) == cap(after) {
				after = slices.Grow(after, len(after)) // append alone would copy a long list five times over
			}
			if after = append(after, shell[T]{quanta: new(big.Int).Set(&next.quanta)}); c.weighed {
				after[len(after)-1].weight = a.weight.Mul(b.weight)
			}
		}
		// An axis has at most two states of one energy, so only the last product can overflow.
		pair := shell[T]{states: a.states * b.states, squares: a.squares * b.states}
		if marked {
			if b.squares > 0 && a.states > maxCount/b.squares {
				return nil, errTooManyStates
			}
			pair.squares = a.states * b.squares
		}
		if !after[len(after)-1].absorb(pair) {
			return nil, errTooManyStates
		}
		if next.shell++; next.shell < len(before) {
			next.quanta.Add(before[next.shell].quanta, b.quanta)
		} else {
			next.quanta.Add(c.limit, big.NewInt(1)) // this list has ended
		}
		lists.sinkFirst()
	}
	return after, nil
}

// A cursor is at the pair of one shell and one level, which have these quanta together.
type cursor struct {
	shell, level int
	quanta       big.Int
}

// cursors are a binary heap, with the fewest quanta first.
type cursors []*cursor

// sinkFirst restores the heap after its first cursor has moved on.
func (h cursors) sinkFirst() {
	for parent, child := 0, 1; child < len(h); parent, child = child, 2*child+1 {
		if child+1 < len(h) && h[child+1].quanta.Cmp(&h[child].quanta) < 0 {
			child++
		}
		if h[parent].quanta.Cmp(&h[child].quanta) <= 0 {
			return
		}
		h[parent], h[child] = h[child], h[parent]
	}
}

// absorb adds the states of another shell, and reports whether the counts are in range.
func (s *shell[T]) absorb(other shell[T]) bool {
	s.states, s.squares = s.states+other.states, s.squares+other.squares
	return s.states <= maxCount && s.squares <= maxCount
}

// omitted bounds Σ e^(−y) × (1, X, X²/2) over the states of more than M = limit quanta.
// Here y is a state's energy above that of the given quanta F ≥ 0, and Y is the y of M quanta.
// X is anything with 0 ≤ X ≤ reach × y/Y.
//
// Claim: if Y ≥ 4, the sums are at most e^(−Y) × (1, reach, reach²/2) × 3 Π (2 + 2√(M/h)).
// The product is over all the axes, and h is half the quanta of j = 1 and j = −1 together.
//  1. Let a state have E quanta, and let α = 1/(the energy of M quanta), so α ≤ 1/Y ≤ 1/4.
//  2. For p ≤ 2, y^p e^(−(1 − α)y) falls from y = 4 on.
//  3. So y^p e^(−y) ≤ Y^p e^(−Y) e^(−α(y − Y)), and the last factor is e × e^(−E/M).
//  4. Summed over all the states, e^(−E/M) is a product over the axes.
//  5. On an axis, the states j = i and j = −i − 1 each have at least h i² quanta, for i ≥ 0.
//  6. Σ_(i≥0) e^(−h i²/M) is at most 1 plus its integral, which is below √(M/h).
func (c census[T]) omitted(reference *big.Int, reach mag.Mag) jet.Bound {
	y := c.energy(new(big.Int).Sub(c.limit, reference))
	if y.Sign() <= 0 || y.Lower().Less(mag.Pow2(2)) {
		return jet.Uniform(mag.Inf())
	}
	weight := y.Neg().Exp().Upper().Mul(mag.Int(3))
	_, limit := mag.OfBig(c.limit, 0)
	for _, a := range c.axes {
		h, _ := mag.OfBig(new(big.Int).Add(a.up, a.down), -1)
		weight = weight.Mul(limit.Quo(h).Sqrt().Add(mag.Pow2(0)).Shift(1).Pow(int64(a.count)))
	}
	return moments(reach).Times(weight)
}

// moments bounds the jet of a unit of weight whose |X| is at most reach.
func moments(reach mag.Mag) jet.Bound {
	return jet.Bound{mag.Pow2(0), reach, reach.Mul(reach).Shift(-1)}
}
