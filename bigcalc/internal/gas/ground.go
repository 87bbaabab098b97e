package gas

import (
	"context"
	"math/big"
	"slices"
)

// GroundEnergy returns the least energy of n particles in the continuum, zero-point
// energy included, where mode c has the frequency omegas[c]. No state may have a
// negative weight, so that each holds up to Capacity particles.
func (g *Trapped) GroundEnergy(ctx context.Context, omegas []*big.Rat, n int) (*big.Rat, error) {
	// Every level is a whole number of units above the lowest.
	perUnit, zeroPoint := big.NewInt(1), new(big.Rat)
	for c, omega := range omegas {
		perUnit.Mul(perUnit, omega.Denom())
		zeroPoint.Add(zeroPoint, new(big.Rat).Mul(omega, big.NewRat(int64(n)*int64(g.Trap[c].Axes), 2)))
	}
	quantum := func(c int) *big.Int {
		units := new(big.Int).Mul(omegas[c].Num(), perUnit)
		return units.Quo(units, omegas[c].Denom())
	}
	units, p := new(big.Int), g.Capacity()
	if len(g.Trap) == 1 {
		// The gas is p layers of fermions, as nearly equal as can be.
		thin, thick, extra := FillShells(n/p, g.Trap[0].Axes), FillShells(n/p+1, g.Trap[0].Axes), int64(n%p)
		units.Mul(quantum(0), big.NewInt((int64(p)-extra)*thin.GroundQuanta+extra*thick.GroundQuanta))
	} else {
		var levels *ladders
		for c, f := range slices.Backward(g.Trap) {
			for range f.Axes {
				levels = newLadders(levels, quantum(c))
			}
		}
		for left := int64(n); left > 0 && ctx.Err() == nil; {
			l := levels.pop()
			placed := min(left, l.states*int64(p))
			units.Add(units, new(big.Int).Mul(l.energy, big.NewInt(placed)))
			left -= placed
		}
	}
	return zeroPoint.Add(zeroPoint, new(big.Rat).SetFrac(units, perUnit)), ctx.Err()
}

// A level is all the states of one energy.
type level struct {
	energy *big.Int
	states int64
}

// ladders yields the levels of some axes, from the lowest up. A state has no quantum
// on the last axis, and then is a state of the others; or it is a state of all the
// axes with one quantum added. Merging those two ascending lists gives the levels.
type ladders struct {
	others  *ladders // nil if there are none
	quantum *big.Int
	next    *level  // of the others, or nil when they have no more
	raised  []level // those already yielded, with a quantum added
}

func newLadders(others *ladders, quantum *big.Int) *ladders {
	l := &ladders{others: others, quantum: quantum, next: &level{new(big.Int), 1}}
	if others != nil {
		l.next = new(others.pop())
	}
	return l
}

func (l *ladders) pop() (lowest level) {
	order := 1 // of next, beside the first of raised
	if len(l.raised) == 0 {
		order = -1
	} else if l.next != nil {
		order = l.next.energy.Cmp(l.raised[0].energy)
	}
	if order >= 0 {
		lowest, l.raised = l.raised[0], l.raised[1:]
	}
	if order <= 0 {
		lowest = level{l.next.energy, lowest.states + l.next.states}
		if l.next = nil; l.others != nil {
			l.next = new(l.others.pop())
		}
	}
	l.raised = append(l.raised, level{new(big.Int).Add(lowest.energy, l.quantum), lowest.states})
	return lowest
}
