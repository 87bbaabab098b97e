package model

import (
	"encoding/json"
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"
)

// A System is one valid, immutable question. Its methods return copies, in
// units where ħ = m = k_B = 1 and energies are in [System.EnergyUnit], so that
// formulas written in τ, ω_a² and λ give energies in that unit directly.
//
// The zero System describes nothing, and evaluating it is an error.
type System struct {
	setting    *setting
	species    []int
	dimension  int
	beads      int64
	heat       heat
	propagator *Propagator
}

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

// Beads returns N, or 0 in the continuum.
func (s System) Beads() int64 { return s.beads }

// Propagator returns the short-time propagator. The continuum ignores it.
func (s System) Propagator() *Propagator { return s.propagator }

// Tau returns 1/(k_B T), in the inverse of the energy unit.
func (s System) Tau() *big.Rat { return new(big.Rat).Set(s.heat.tau) }

// Xi returns the weight of an exchange: −1 for fermions, 1 for bosons and 0 for
// Boltzmann statistics.
func (s System) Xi() *big.Rat { return new(big.Rat).Set(s.setting.xi) }

// OmegaSquared returns ω_a² for each of the d axes.
func (s System) OmegaSquared() []*big.Rat {
	squares := make([]*big.Rat, s.dimension)
	for a := range squares {
		squares[a] = new(big.Rat).Set(s.setting.omegaSquared[a%len(s.setting.omegaSquared)])
	}
	return squares
}

// Coupling returns λ of the pair potential (λ/2)|x_i − x_j|², in the unit of
// ω_a². It is 0 for a single particle, which has no pair.
func (s System) Coupling() *big.Rat {
	if !s.isCoupled() {
		return new(big.Rat)
	}
	return new(big.Rat).Set(s.setting.coupling)
}

func (s System) isCoupled() bool { return s.setting.coupling.Sign() != 0 && s.Particles() > 1 }

// EnergyUnit returns the unit of the system's energies; it is empty for ħω.
func (s System) EnergyUnit() EnergyUnit { return s.setting.unit }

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
	if s.heat.isTau {
		spec.Tau = formatRational(s.heat.written)
	} else {
		spec.Temperature = formatRational(s.heat.written) + string(s.heat.unit)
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

// Key returns a text that is equal for two spellings of one system in one
// energy unit: it ignores the order of species and axes, and the propagator in
// the continuum. Use it in maps, and do not store it.
func (s System) Key() string {
	if s.IsZero() {
		return ""
	}
	propagator := ""
	if s.beads > 0 {
		propagator = s.propagator.name
	}
	return fmt.Sprint(slices.Sorted(slices.Values(s.species)), s.beads, s.heat.tau, s.setting.xi,
		slices.SortedFunc(slices.Values(s.OmegaSquared()), (*big.Rat).Cmp), s.Coupling(), "|", propagator, "|", s.setting.unit)
}

// SharesLevels reports whether a particle has the same energy levels,
// temperature and statistics in both systems, so that one recursion over n
// serves both.
func (s System) SharesLevels(other System) bool {
	if s.IsZero() || other.IsZero() || s.isCoupled() || other.isCoupled() {
		return false
	}
	return s.dimension == other.dimension && s.beads == other.beads && s.propagator.name == other.propagator.name &&
		equalRationals(s.heat.tau, other.heat.tau) && equalRationals(s.setting.xi, other.setting.xi) &&
		slices.EqualFunc(s.setting.omegaSquared, other.setting.omegaSquared, equalRationals)
}

// check refuses values that are valid alone but not together.
func (s System) check() error {
	for _, trap := range s.setting.omegaSquared {
		if err := s.checkFrequency(trap); err != nil {
			return err
		}
		if !s.isCoupled() {
			continue
		}
		relative := big.NewRat(int64(s.Particles()), 1)
		if relative.Mul(relative, s.setting.coupling).Add(relative, trap).Sign() <= 0 {
			least := new(big.Rat).Quo(trap, s.setting.scaleSquared)
			least.Quo(least, big.NewRat(-int64(s.Particles()), 1))
			return fmt.Errorf("the system is unbound, because ω² + nλ ≤ 0; give --coupling above %s", formatRational(least))
		}
		if err := s.checkFrequency(relative); err != nil {
			return err
		}
	}
	return nil
}

func (s System) checkFrequency(omegaSquared *big.Rat) error {
	if !phaseBounds.squared().contains(omegaSquared, s.heat.tau, s.heat.tau) {
		return limitError(fmt.Sprintf("ħω/(k_B T) must be from %v on every axis; check the temperature, the trap and their units", phaseBounds))
	}
	if s.beads == 0 || s.propagator.alwaysStable() {
		return nil
	}
	y := new(big.Rat).Quo(s.heat.tau, big.NewRat(s.beads, 1))
	return s.propagator.checkStable(y.Mul(y, y).Mul(y, omegaSquared))
}
