package model

import (
	"fmt"
	"math/big"
	"slices"
)

// Key returns a text that is equal for two spellings of one system in the same
// units. It ignores the order of species, the propagator in the continuum, and
// what changes none of [AllQuantities] in a trap: the mass at a given frequency,
// and the order of the axes. Use it in maps, and do not store it.
//
// Quantities that measure a length or belong to the first axis need [System.FullKey].
func (s System) Key() string {
	if s.IsZero() {
		return ""
	}
	propagator := ""
	if s.beads > 0 {
		propagator = s.propagator.name
	}
	key := fmt.Sprint(slices.Sorted(slices.Values(s.species)), s.beads, s.heat.tau, s.setting.xi,
		slices.SortedFunc(slices.Values(s.OmegaSquared()), (*big.Rat).Cmp), s.Coupling(), "|", propagator, "|", s.setting.unit)
	if s.setting.kind != Trap {
		key += s.geometry()
	}
	return key
}

// FullKey is like [System.Key], but is equal only where every quantity is.
func (s System) FullKey() string {
	if s.IsZero() || s.setting.kind != Trap {
		return s.Key()
	}
	return s.Key() + s.geometry()
}

// geometry spells out what fixes the lengths, and which axis is the first.
func (s System) geometry() string {
	text := fmt.Sprint("|", s.setting.kind, "|", s.setting.lengthUnit, "|", s.dimension, s.setting.mass, s.lacksMass())
	switch s.setting.kind {
	case Box:
		return text + fmt.Sprint(s.Cell())
	case Well:
		return text + s.setting.spec.Potential
	}
	return text + s.setting.omegaSquared[0].String()
}

// SharesLevels reports whether a particle has the same energy levels, mass,
// temperature and statistics in both systems, so that one recursion over n
// serves both.
func (s System) SharesLevels(other System) bool {
	if s.IsZero() || other.IsZero() || s.isCoupled() || other.isCoupled() {
		return false
	}
	a, b := s.setting, other.setting
	return a.kind == b.kind && s.dimension == other.dimension && s.beads == other.beads && s.propagator.name == other.propagator.name &&
		equalRationals(s.heat.tau, other.heat.tau) && equalRationals(a.xi, b.xi) && equalRationals(a.mass, b.mass) &&
		slices.EqualFunc(a.omegaSquared, b.omegaSquared, equalRationals) && s.lacksMass() == other.lacksMass() &&
		(a.kind == Trap || s.geometry() == other.geometry())
}
