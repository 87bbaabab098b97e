package box

import (
	"math/big"
	"slices"

	"github.com/beadref/beadref/model"
)

// A lattice holds the energies of one particle, exactly.
//
// In units of (2π/L)²/2m, with L the first side, the state j of an axis has the
// energy r(j + t)². The stiffness r = (L/side)² and the twist t are rational. So every
// energy exceeds the lowest by a whole number of quanta, and two states are
// degenerate only if those numbers are equal.
type lattice struct {
	axes    []axis   // the first holds the box's first axis
	lowest  *big.Rat // Σ r t² over all the axes
	quantum *big.Rat
	// The state that has j = 0 on every axis, for the twists as they were given.
	origin, firstTwist *big.Rat // its energy above the lowest, and the first of those twists
}

// An axis stands for one or more equal axes of the box.
type axis struct {
	count     int
	stiffness *big.Rat
	// twist lies from 0 to 1/2. Whole turns and a change of sign only renumber the states.
	twist    *big.Rat
	up, down *big.Int // the quanta of j = 1 and j = −1
}

func newLattice(cell model.Cell) *lattice {
	l := &lattice{lowest: new(big.Rat), origin: new(big.Rat), firstTwist: cell.Twist[0]}
	for a, side := range cell.Sides {
		// Sides that differ are rational, and equal radicals have equal coefficients.
		r := square(new(big.Rat).Quo(cell.Sides[0].Coefficient, side.Coefficient))
		t := reduce(cell.Twist[a])
		l.lowest.Add(l.lowest, product(r, square(t)))
		l.origin.Add(l.origin, product(r, square(cell.Twist[a])))
		i := slices.IndexFunc(l.axes, func(other axis) bool { return other.stiffness.Cmp(r) == 0 && other.twist.Cmp(t) == 0 })
		if i < 0 {
			i, l.axes = len(l.axes), append(l.axes, axis{stiffness: r, twist: t})
		}
		l.axes[i].count++
	}
	l.origin.Sub(l.origin, l.lowest)
	l.findQuantum()
	return l
}

// reduce returns the distance from a twist of at most one turn to the nearest whole turn.
func reduce(twist *big.Rat) *big.Rat {
	t := new(big.Rat).Abs(twist)
	if t.Cmp(big.NewRat(1, 2)) > 0 {
		t.Sub(big.NewRat(1, 1), t)
	}
	return t
}

// findQuantum takes the greatest common divisor of the energies of j = ±1.
func (l *lattice) findQuantum() {
	numerator, denominator := new(big.Int), big.NewInt(1)
	for _, a := range l.axes {
		for _, step := range [...]*big.Rat{a.step(1), a.step(-1)} {
			numerator.GCD(nil, nil, numerator, step.Num())
			denominator.Mul(denominator, new(big.Int).Quo(step.Denom(), new(big.Int).GCD(nil, nil, denominator, step.Denom())))
		}
	}
	l.quantum = new(big.Rat).SetFrac(numerator, denominator)
	for i := range l.axes {
		a := &l.axes[i]
		a.up, a.down = new(big.Rat).Quo(a.step(1), l.quantum).Num(), new(big.Rat).Quo(a.step(-1), l.quantum).Num()
	}
}

// step returns r(1 ± 2t), the energy of j = ±1 above that of j = 0.
func (a *axis) step(j int64) *big.Rat {
	return product(a.stiffness, new(big.Rat).Add(big.NewRat(1, 1), product(a.twist, big.NewRat(2*j, 1))))
}

// quanta returns those of state j, from j(j + 2t) = (1 + 2t) j(j + 1)/2 + (1 − 2t) j(j − 1)/2.
func (a *axis) quanta(j int64) *big.Int {
	total := new(big.Int).Mul(a.up, big.NewInt(j*(j+1)/2))
	return total.Add(total, new(big.Int).Mul(a.down, big.NewInt(j*(j-1)/2)))
}

// isMirrored reports whether the states come in pairs: j and −j at t = 0, and j and −j − 1 at t = 1/2.
func (a *axis) isMirrored() bool { return a.twist.Sign() == 0 || a.down.Sign() == 0 }

// groundStates is 2 at a twist of one half, and otherwise 1.
func (a *axis) groundStates() int64 { return 2 - int64(a.down.Sign()) }

// groundStates counts the states of the lowest energy.
func (l *lattice) groundStates() int64 {
	states := int64(1)
	for _, a := range l.axes {
		states <<= int64(a.count) * (a.groundStates() - 1)
	}
	return states
}

// symmetries counts the reflections and exchanges of axes that keep every energy.
func (l *lattice) symmetries() float64 {
	count := 1.0
	for _, a := range l.axes {
		for k := 1; k <= a.count; k++ {
			if count *= float64(k); a.isMirrored() {
				count *= 2
			}
		}
	}
	return count
}

func (l *lattice) dimension() int {
	d := 0
	for _, a := range l.axes {
		d += a.count
	}
	return d
}

// stateQuanta returns those of the state with j on the first axis, and 0 on the others.
func (l *lattice) stateQuanta(j *big.Rat) *big.Int {
	energy := product(j, new(big.Rat).Add(j, product(l.firstTwist, big.NewRat(2, 1))))
	return energy.Quo(energy.Add(energy, l.origin), l.quantum).Num()
}

func product(x, y *big.Rat) *big.Rat { return new(big.Rat).Mul(x, y) }

func square(x *big.Rat) *big.Rat { return product(x, x) }
