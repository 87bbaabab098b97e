package model

import (
	"encoding/json"
	"math/big"
	"slices"
	"strconv"
	"strings"
)

// A System is one valid, immutable question. Its methods return copies, in
// units where ħ = k_B = 1, energies are in [System.EnergyUnit] and lengths are in
// [System.LengthUnit], so that formulas written in τ, ω_a², λ and the mass give
// results in those units directly.
//
// The zero System describes nothing, and evaluating it is an error.
type System struct {
	setting    *setting
	species    []int
	dimension  int
	beads      int64
	heat       heat
	radius     *big.Rat // r_s, if that gives the box
	propagator *Propagator
}

// A Kind says what holds the particles.
type Kind string

// The kinds of system.
const (
	Trap Kind = "trap" // a harmonic potential
	Box  Kind = "box"  // no potential, and periodic boundaries
	Well Kind = "well" // a polynomial potential
)

// Kind returns what holds the particles.
func (s System) Kind() Kind { return s.setting.kind }

// IsZero reports whether s is the zero System, on which only Spec, Key and
// String may be called.
func (s System) IsZero() bool { return s.setting == nil }

// Species returns the number of particles of each species.
func (s System) Species() []int { return slices.Clone(s.species) }

// Particles returns n, the number of particles of all species.
func (s System) Particles() int {
	total := 0
	for _, count := range s.species {
		total += count
	}
	return total
}

// Dimension returns d.
func (s System) Dimension() int { return s.dimension }

// Beads returns N, or 0 in the continuum. In a box it changes no value.
func (s System) Beads() int64 { return s.beads }

// Propagator returns the short-time propagator. The continuum ignores it.
func (s System) Propagator() *Propagator { return s.propagator }

// Tau returns 1/(k_B T), in the inverse of the energy unit. Where θ gives the
// temperature, τ is irrational and this is only a float64 near it: see [System.Cell].
func (s System) Tau() *big.Rat { return new(big.Rat).Set(s.heat.tau) }

// Xi returns the weight of an exchange: −1 for fermions, 1 for bosons and 0 for
// Boltzmann statistics.
func (s System) Xi() *big.Rat { return new(big.Rat).Set(s.setting.xi) }

// OmegaSquared returns ω_a² for each of the d axes of a trap, and otherwise nil.
func (s System) OmegaSquared() []*big.Rat {
	if s.setting.kind != Trap {
		return nil
	}
	return onEachAxis(s.setting.omegaSquared, s.dimension)
}

// Mass returns m/ħ², so that the kinetic energy is −∇²/(2·Mass). In a trap only
// lengths depend on it, and the potential is Mass·ω_a²·x_a²/2.
func (s System) Mass() *big.Rat { return new(big.Rat).Set(s.setting.mass) }

// Coupling returns λ of the pair potential Mass·(λ/2)|x_i − x_j|², in the unit of
// ω_a². It is 0 for a single particle, which has no pair.
func (s System) Coupling() *big.Rat {
	if !s.isCoupled() {
		return new(big.Rat)
	}
	return new(big.Rat).Set(s.setting.coupling)
}

func (s System) isCoupled() bool { return s.setting.coupling.Sign() != 0 && s.Particles() > 1 }

// EnergyUnit returns the unit of the system's energies; it is empty in reduced units.
func (s System) EnergyUnit() EnergyUnit { return s.setting.unit }

// LengthUnit returns the unit of the system's lengths; it is empty in reduced units.
func (s System) LengthUnit() LengthUnit { return s.setting.lengthUnit }

// Spec returns the system in its canonical spelling, with the defaults filled in.
func (s System) Spec() Spec {
	if s.IsZero() {
		return Spec{}
	}
	spec := s.setting.spec
	spec.N = joinCounts(s.species)
	spec.D = json.Number(strconv.Itoa(s.dimension))
	spec.Beads = "inf"
	if s.beads > 0 {
		spec.Beads = strconv.FormatInt(s.beads, 10)
	}
	*spec.Field(s.heat.key) = s.heat.String()
	if s.radius != nil {
		spec.Rs = formatRational(s.radius)
	}
	spec.Propagator = s.propagator.name
	return spec
}

func joinCounts(counts []int) string {
	texts := make([]string, len(counts))
	for i, count := range counts {
		texts[i] = strconv.Itoa(count)
	}
	return strings.Join(texts, "+")
}

// String describes the system as its Spec does.
func (s System) String() string { return s.Spec().String() }

// check refuses values that are valid alone but not together.
func (s System) check() error {
	switch s.setting.kind {
	case Box:
		return s.checkBox()
	case Well:
		return s.checkWell()
	}
	return s.checkTrap()
}
