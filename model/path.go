package model

import (
	"errors"
	"fmt"
	"math"
	"slices"
)

// A Path is one configuration of a discretised path integral. Its numbers stand
// for their exact binary values.
type Path struct {
	Positions [][][]float64 // by bead, particle and axis; the last bead links to the first
	Kappa     float64       // κ of one link: the time step, for pa
}

// maxPathParticles keeps a determinant without division, of n⁴ steps, quick.
const maxPathParticles = 100

// Check returns an error unless the path is complete and finite.
func (p Path) Check() error {
	if len(p.Positions) == 0 || len(p.Positions[0]) == 0 || len(p.Positions[0][0]) == 0 {
		return errors.New("a path needs at least one bead, one particle and one axis")
	}
	if len(p.Positions[0]) > maxPathParticles {
		return limitError(fmt.Sprintf("a path may have at most %d particles", maxPathParticles))
	}
	if !(p.Kappa > 0) || math.IsInf(p.Kappa, 0) {
		return fmt.Errorf("κ is %v; give a finite number above 0", p.Kappa)
	}
	for l, bead := range p.Positions {
		if len(bead) != len(p.Positions[0]) {
			return fmt.Errorf("bead %d has %d particles, and bead 0 has %d", l, len(bead), len(p.Positions[0]))
		}
		for i, x := range bead {
			if len(x) != len(p.Positions[0][0]) || slices.ContainsFunc(x, func(c float64) bool { return math.IsNaN(c) || math.IsInf(c, 0) }) {
				return fmt.Errorf("particle %d of bead %d needs %d finite coordinates", i, l, len(p.Positions[0][0]))
			}
		}
	}
	return nil
}
