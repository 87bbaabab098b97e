package diagnose

import (
	"encoding/json"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/beadref/beadref/model"
)

// A setup is a system in plain numbers, which a hypothesis can copy and change.
// Its energies and lengths are in the units of the system that it came from.
type setup struct {
	kind               model.Kind
	species, xi        string // as a Spec spells them
	particles, largest int    // in all species, and in the largest
	dimension          int
	beads              int64 // 0 in the continuum
	propagator         string
	tau, mass          float64

	omegaSquared axes        // of a trap
	coupling     float64     // likewise
	potential    [13]float64 // of a well: the coefficients of 1, x, x², …
	sides, twist axes        // of a box
}

type axes [model.MaxDimension]float64

func toFloat(r *big.Rat) float64 {
	x, _ := r.Float64()
	return x
}

func newSetup(system model.System) setup {
	s := setup{kind: system.Kind(), xi: system.Xi().RatString(), dimension: system.Dimension(), beads: system.Beads(),
		propagator: system.Propagator().String(), tau: toFloat(system.Tau()), mass: toFloat(system.Mass()), coupling: toFloat(system.Coupling())}
	s.setSpecies(system.Species()...)
	for a, square := range system.OmegaSquared() {
		s.omegaSquared[a] = toFloat(square)
	}
	for power, c := range system.Potential() {
		s.potential[power] = toFloat(c)
	}
	cell := system.Cell()
	for a, side := range cell.Sides {
		s.sides[a], s.twist[a] = side.Float64(), toFloat(cell.Twist[a])
	}
	return s
}

func (s *setup) setSpecies(counts ...int) {
	texts := make([]string, len(counts))
	s.particles, s.largest = 0, slices.Max(counts)
	for i, count := range counts {
		texts[i], s.particles = strconv.Itoa(count), s.particles+count
	}
	s.species = strings.Join(texts, "+")
}

// setDimension drops the last axes, or repeats the last one.
func (s *setup) setDimension(d int) {
	for _, values := range []*axes{&s.omegaSquared, &s.sides, &s.twist} {
		for a := s.dimension; a < d; a++ {
			values[a] = values[a-1]
		}
		clear(values[d:])
	}
	s.dimension = d
}

func (s *setup) scalePotential(factor float64) {
	for a := range s.omegaSquared {
		s.omegaSquared[a] *= factor
	}
	for power := range s.potential {
		s.potential[power] *= factor
	}
	s.coupling *= factor
}

// scaleMass changes the mass, and leaves the potential as it is.
func (s *setup) scaleMass(factor float64) {
	if s.mass *= factor; s.kind == model.Trap {
		s.scalePotential(1 / factor)
	}
}

func (s *setup) exchanges() bool { return s.xi != "0" && s.largest > 1 }

// freedom is the number of coordinates on one bead, n·d.
func (s *setup) freedom() float64 { return float64(s.particles) * float64(s.dimension) }

// slices is the number of beads, or NaN in the continuum, so that whatever is
// predicted from it is then NaN too.
func (s *setup) slices() float64 {
	if s.beads == 0 {
		return math.NaN()
	}
	return float64(s.beads)
}

func (s *setup) step() float64 { return s.tau / s.slices() }

// relativeSquared is Ω² = ω² + nλ, which holds the motion about the centre of mass.
func (s *setup) relativeSquared(axis int) float64 {
	return s.omegaSquared[axis] + float64(s.particles)*s.coupling
}

func (s *setup) isIsotropic() bool {
	return !slices.ContainsFunc(s.omegaSquared[:s.dimension], func(w float64) bool { return w != s.omegaSquared[0] })
}

func spell(x float64) string { return strconv.FormatFloat(x, 'g', -1, 64) }

func spellAxes(values []float64, change func(float64) float64) string {
	if slices.Min(values) == slices.Max(values) {
		values = values[:1]
	}
	texts := make([]string, len(values))
	for a, x := range values {
		texts[a] = spell(change(x))
	}
	return strings.Join(texts, ",")
}

// system restates the setup in reduced units, which leaves its numbers as they are.
func (s *setup) system() (model.System, error) {
	spec := model.Spec{N: s.species, D: json.Number(strconv.Itoa(s.dimension)), Beads: "inf", Propagator: s.propagator,
		Xi: s.xi, Tau: spell(s.tau), Mass: spell(s.mass)}
	if s.beads != 0 {
		spec.Beads = strconv.FormatInt(s.beads, 10)
	}
	switch s.kind {
	case model.Trap:
		spec.Omega, spec.Coupling = spellAxes(s.omegaSquared[:s.dimension], math.Sqrt), spell(s.coupling)
	case model.Box:
		same := func(x float64) float64 { return x }
		spec.Box, spec.Twist = spellAxes(s.sides[:s.dimension], same), spellAxes(s.twist[:s.dimension], same)
	case model.Well:
		spec.Potential = spell(s.potential[0])
		for power, c := range s.potential {
			if power > 0 && c != 0 {
				spec.Potential += fmt.Sprintf("+(%s)*x^%d", spell(c), power)
			}
		}
	}
	return spec.System()
}
