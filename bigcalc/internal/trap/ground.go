package trap

import (
	"math/big"
	"slices"

	"github.com/beadref/beadref/bigcalc/internal/elementary"
	"github.com/beadref/beadref/bigcalc/internal/gas"
	"github.com/beadref/beadref/bigcalc/internal/observable"
	"github.com/beadref/beadref/bigcalc/internal/plan"
	"github.com/beadref/beadref/bigcalc/internal/surd"
	"github.com/beadref/beadref/model"
)

// hasWholeWeights reports whether each state of the gas counts once: for fermions,
// for bosons, and for at most one particle.
func (s *state[T]) hasWholeWeights() bool { return s.XiIs(1) || s.XiIs(-1) || s.count <= 1 }

// groundHalfQuanta returns what halfQuanta is in the ground state. It returns nil if
// that is not known, or if states have weights of both signs.
//
// With ξ = −1/p a one-particle state holds p particles, so the gas is p layers of
// fermions, as nearly equal as can be.
func (s *state[T]) groundHalfQuanta() []int64 {
	p := s.Capacity()
	switch {
	case s.Cancels() && s.count > 1:
		return nil
	case s.count <= p:
		return halfQuanta(s.spectrum, s.count, nil)
	case len(s.modes) > 1:
		return nil
	}
	thin, thick := gas.FillShells(s.count/p, s.modes[0].Axes), gas.FillShells(s.count/p+1, s.modes[0].Axes)
	extra := int64(s.count % p)
	return halfQuanta(s.spectrum, s.count, []int64{(int64(p)-extra)*thin.GroundQuanta + extra*thick.GroundQuanta})
}

// markGroundValues says on which side of its value at T = 0 each quantity lies.
//
// In the continuum that value is often rational, and so may be a tie, from which the
// true value differs by as little as e^−τ. Only its side can then settle the rounding.
func (s *realSolution[T]) markGroundValues(wanted []model.Quantity, rows []observable.Row[T]) {
	if s.beads > 0 || s.states == nil || s.spectra[0].modes[0].B.Upper().Exp() > -plan.VisibleBits {
		return
	}
	omegas := make([][]*big.Rat, len(s.gases))
	for i, g := range s.gases {
		for _, f := range g.Trap {
			omega := surd.RationalSqrt(f.Squared)
			if omegas[i] = append(omegas[i], omega); omega == nil {
				return
			}
		}
	}
	for row := range rows {
		ground := s.groundOf(row, omegas)
		for k, q := range wanted {
			if near, side := ground.value(q); side != 0 {
				rows[row].Estimates[k].Near, rows[row].Estimates[k].Side = near, side
			}
		}
	}
}

// A groundRow compares a row in the continuum with a rational energy E₀.
type groundRow[T elementary.Real[T]] struct {
	*realSolution[T]
	row    int
	omegas [][]*big.Rat
	energy *big.Rat // E₀
	// If lowest is set, E₀ is the energy of the ground state and no weight is negative.
	// Otherwise it is that of the quanta out in front.
	lowest bool
}

func (s *realSolution[T]) groundOf(row int, omegas [][]*big.Rat) groundRow[T] {
	g := groundRow[T]{realSolution: s, row: row, omegas: omegas, energy: new(big.Rat)}
	g.lowest = !s.isCoupled() && !slices.ContainsFunc(s.rows[row], func(f factor) bool { return s.state(f).groundHalfQuanta() == nil })
	for _, f := range s.rows[row] {
		half := s.state(f).halfQuanta
		if g.lowest {
			half = s.state(f).groundHalfQuanta()
		}
		g.energy.Add(g.energy, times(g.energyOf(f.gas, half), big.NewRat(f.power, 1)))
	}
	return g
}

func times(x, y *big.Rat) *big.Rat { return new(big.Rat).Mul(x, y) }

func (g groundRow[T]) energyOf(gas int, halfQuanta []int64) *big.Rat {
	energy := new(big.Rat)
	for c, half := range halfQuanta {
		energy.Add(energy, times(g.omegas[gas][c], big.NewRat(half, 2)))
	}
	return energy
}

// value returns a rational and the side of it on which q certainly lies, or a side of 0.
func (g groundRow[T]) value(q model.Quantity) (near *big.Rat, side int) {
	switch q {
	case model.ET, model.EH:
		return g.energy, g.energySide()
	case model.V, model.K:
		return times(g.energy, big.NewRat(1, 2)), g.energySide() // the virial theorem
	case model.X2:
		if trap := g.gases[0].Trap; len(trap) == 1 && !g.isCoupled() {
			// E = 2V = n d m ω² x2.
			_, n := g.species(g.row)
			return new(big.Rat).Quo(g.energy, times(times(g.mass(), trap[0].Squared), big.NewRat(n*int64(trap[0].Axes), 1))), g.energySide()
		}
	case model.LnZ:
		return times(g.energy, new(big.Rat).Neg(g.question.tau)), g.weightSide()
	case model.F:
		return g.energy, -g.weightSide()
	case model.Mu:
		more, fewer := g.state(g.rows[g.row][0]), g.fewer(g.row)
		near = new(big.Rat).Sub(g.energyOf(0, more.halfQuanta), g.energyOf(0, fewer.halfQuanta))
		return near, logWeight(fewer, g.prec).Sub(logWeight(more, g.prec)).Sign()
	}
	return nil, 0
}

// energySide returns the sign of E − E₀. A mean over states of positive weight, of
// which some lie above the ground state and none below, lies above it.
func (g groundRow[T]) energySide() int {
	if g.lowest {
		return 1
	}
	return g.total(g.row, func(f factor) T { return g.state(f).excitation }).Sign()
}

// weightSide returns the sign of ln |Z| + τE₀. Where each state counts once, the ground
// state gives Z the term e^(−τE₀), and the others add to it.
func (g groundRow[T]) weightSide() int {
	switch {
	case !g.lowest:
		return g.total(g.row, func(f factor) T { return logWeight(g.state(f), g.prec) }).Sign()
	case slices.ContainsFunc(g.rows[g.row], func(f factor) bool { return !g.state(f).hasWholeWeights() }):
		return 0
	}
	return 1
}
