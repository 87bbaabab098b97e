package model

import (
	"fmt"
	"math/big"
	"slices"
)

// Undefined says why the system has no value of q, and is empty if it has one.
// An evaluation may still refuse q for its value, as it does lnZ where Z < 0.
func (s System) Undefined(q Quantity) string {
	kind := s.setting.kind
	switch family := q.Family(); {
	case slices.Contains(thermodynamic, q):
		return ""
	case kind != Box && (q == Pressure || q == W2 || q == Superfluid):
		return "it belongs to a periodic box; give --box or --rs"
	case kind == Box && family != Density && s.lengthPower(q) != 0 && q != Pressure:
		return "positions wrap round in a periodic box, so it has no meaning there"
	case kind == Well && (q == Gyration || family == Radial || family == Occupation):
		return "it is not offered for a well"
	case s.lacksMass() && s.lengthPower(q) != 0:
		return "ħω alone fixes no length; give --mass too"
	}
	return s.undefinedInThisCase(q)
}

var thermodynamic = append(AllQuantities(), K)

// undefinedInThisCase holds the rules for a quantity that this kind of system offers.
func (s System) undefinedInThisCase(q Quantity) string {
	switch family := q.Family(); {
	case (q == W2 || q == Superfluid) && s.setting.isTwisted():
		return "windings are counted at zero twist; leave out --twist"
	case q == Mu && len(s.species) > 1:
		return "each species has a chemical potential of its own; ask for one species at a time"
	case q == Mu && s.isCoupled():
		return "with a pair interaction, removing a particle changes the levels of the others; subtract two values of F instead"
	case family == Occupation && s.isCoupled():
		return "with a pair interaction the particles have no states of their own"
	case family == Occupation && s.setting.kind == Trap && q.Argument().Sign() < 0:
		return "the states of a trap are numbered from 0"
	case q == Gyration && s.beads == 0:
		return "it is a mean over the beads; give a finite number of them"
	case q == Gyration && s.setting.xi.Sign() != 0 && slices.Max(s.species) > 1:
		return "with exchange a particle's beads form no ring of their own; give --statistics boltzmann"
	case family == Radial && slices.ContainsFunc(s.setting.omegaSquared, func(w *big.Rat) bool { return !equalRationals(w, s.setting.omegaSquared[0]) }):
		return "in an anisotropic trap the density depends on the direction; use density(x)"
	case family == Corr && !new(big.Rat).Mul(q.Argument(), big.NewRat(s.beads, 1)).IsInt():
		return fmt.Sprintf("that time falls between two beads; give a multiple of 1/%d", s.beads)
	}
	return ""
}

// lengthPower is the power of length in the unit of q.
func (s System) lengthPower(q Quantity) int {
	switch q.Family() {
	case X:
		return 1
	case X2, Gyration, Corr:
		return 2
	case X4:
		return 4
	case Density:
		return -1
	case Radial, Pressure:
		return -s.dimension
	}
	return 0
}

// UnitOf names the unit of q, such as "meV", "bohr^2" or "K/angstrom^3". It is
// empty for a pure number, and in reduced units, but "k_B" for C and S.
func (s System) UnitOf(q Quantity) string {
	power, length, unit := s.lengthPower(q), string(s.setting.lengthUnit), ""
	if q.IsEnergy() || q == Pressure {
		unit = string(s.setting.unit)
	}
	if max(power, -power) > 1 {
		length += fmt.Sprintf("^%d", max(power, -power))
	}
	switch {
	case q == CT || q == CH || q == S:
		return "k_B"
	case power == 0 || s.setting.unit == "":
		return unit
	case power > 0:
		return length
	case unit == "":
		unit = "1"
	}
	return unit + "/" + length
}
