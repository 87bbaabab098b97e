package gas

import (
	"errors"
	"math/big"
	"slices"
)

// A Trapped gas is in a harmonic trap.
type Trapped struct {
	Gas
	Trap []Frequency // the lowest first
}

// A Frequency is shared by one or more axes.
type Frequency struct {
	Squared *big.Rat
	Axes    int
}

// GroupAxes merges equal frequencies, and puts the lowest first.
func GroupAxes(omegaSquared []*big.Rat) []Frequency {
	slices.SortFunc(omegaSquared, (*big.Rat).Cmp)
	var trap []Frequency
	for _, squared := range omegaSquared {
		if last := len(trap) - 1; last >= 0 && trap[last].Squared.Cmp(squared) == 0 {
			trap[last].Axes++
		} else {
			trap = append(trap, Frequency{squared, 1})
		}
	}
	return trap
}

// Dimension returns the number of axes.
func (g *Trapped) Dimension() int {
	d := 0
	for _, f := range g.Trap {
		d += f.Axes
	}
	return d
}

// ServesClosed says why the closed product does not hold for the gas, if it does not.
func (g *Trapped) ServesClosed() error {
	switch {
	case g.Xi.Sign() != 0 && g.Dimension() > 1:
		return errors.New("--method closed needs d = 1, or Boltzmann statistics; use --method auto or positive")
	case !g.XiIs(0) && !g.XiIs(1) && !g.XiIs(-1):
		return errors.New("--method closed has no formula for this --xi; use --method auto or positive")
	}
	return nil
}

// ServesProjection says why projection does not hold for the gas, if it does not.
func (g *Trapped) ServesProjection() error {
	if !g.XiIs(-1) && !g.XiIs(1) {
		return errors.New("--method projection needs fermions or bosons; use --method auto or positive")
	}
	return nil
}

// A Shell describes the ground state of n fermions in an isotropic trap.
type Shell struct {
	FermiLevel   int64 // F, the level of the last particle
	Valence      int64 // the particles on it, at least 1
	GroundQuanta int64
}

// FillShells returns the ground state of n fermions in d dimensions.
func FillShells(n, d int) Shell {
	s := Shell{Valence: int64(n)}
	if d == 1 {
		return Shell{s.Valence - 1, 1, s.Valence * (s.Valence - 1) / 2}
	}
	for g := int64(1); s.Valence > g; g = g * (s.FermiLevel + int64(d) - 1) / s.FermiLevel {
		s.Valence -= g
		s.GroundQuanta += g * s.FermiLevel
		s.FermiLevel++
	}
	s.GroundQuanta += s.Valence * s.FermiLevel
	return s
}
