package model

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"
	"strings"
)

// physicalKey names a field that puts the system in physical units, or is empty
// for reduced units.
func (s *Spec) physicalKey() string {
	for _, key := range []string{"hbar-omega", "rs", "energy-unit", "length-unit"} {
		if s.given(key) {
			return key
		}
	}
	for _, key := range []string{"temperature", "box", "mass"} {
		if lastUnit(*s.Field(key)) != "" {
			return key
		}
	}
	for _, key := range []string{"tau", "time-step"} {
		if strings.HasPrefix(lastUnit(*s.Field(key)), "/") {
			return key
		}
	}
	return ""
}

// readUnits sets the units of energy and length.
func (s *setting) readUnits(spec Spec) (err error) {
	if _, err := spec.heatUnit(); err != nil {
		return err
	}
	key := spec.physicalKey()
	switch {
	case key == "":
		s.quantum = big.NewRat(1, 1)
		return nil
	case s.kind == Trap && !spec.given("hbar-omega", "spring"):
		return fmt.Errorf("--%s is in physical units, which need the size of the trap; give --hbar-omega, or --spring with --mass", key)
	case !spec.given("mass", "hbar-omega", "rs"):
		return fmt.Errorf("--%s is in physical units, which need the particles' mass; give --mass, in electron masses or as 4.0026amu", key)
	}
	if s.unit, err = spec.energyUnit(); err != nil {
		return err
	}
	s.spec.EnergyUnit, s.lengthUnit = string(s.unit), Bohr
	if name := cmp.Or(spec.LengthUnit, lastUnit(spec.Box)); name != "" {
		if s.lengthUnit, err = ParseLengthUnit(name); err != nil && spec.LengthUnit == "" {
			return flagError("box", err)
		} else if err != nil {
			return flagError("length-unit", err)
		}
	}
	if s.lengthUnit != Bohr || s.kind == Well || spec.Box != "" {
		s.spec.LengthUnit = string(s.lengthUnit)
	}
	return nil
}

// energyUnit is the one asked for, or that of ħω, or that of the temperature of
// a box, or else the hartree.
func (s *Spec) energyUnit() (unit EnergyUnit, err error) {
	switch {
	case s.EnergyUnit != "":
		if unit, err = ParseEnergyUnit(s.EnergyUnit); err != nil {
			return "", flagError("energy-unit", err)
		}
	case s.HbarOmega != "":
		if _, unit, err = cutEnergyUnit(s.HbarOmega); err != nil {
			return "", flagError("hbar-omega", err)
		}
	case s.Box != "":
		unit, err = s.heatUnit()
	}
	return cmp.Or(unit, Hartree), err
}

// heatUnit returns the unit of the last temperature, or of the last time step.
func (s *Spec) heatUnit() (EnergyUnit, error) {
	key := s.heatKey()
	if !s.given(key) {
		key = "time-step"
	}
	_, unit, err := cutHeatUnit(key, lastField(*s.Field(key)))
	if err != nil {
		return "", flagError(key, err)
	}
	return unit, nil
}

// readMass sets m/ħ². A bare mass is in electron masses, unless the units are reduced.
func (s *setting) readMass(spec Spec) (err error) {
	number, unit := cutUnit(cmp.Or(spec.Mass, "1"))
	parse := scaleBounds.parse
	if spec.Spring != "" && s.unit != "" {
		parse = parsePositive // the bounds on the frequency serve instead
	}
	if s.mass, err = parse(number); err != nil {
		return flagError("mass", err)
	}
	if s.unit != "" && spec.Mass != "" || s.mass.Cmp(big.NewRat(1, 1)) != 0 {
		s.spec.Mass = formatRational(s.mass)
	}
	switch strings.ToLower(unit) {
	case "", "me", "m_e", "au", "a.u.":
	case "amu", "u", "da", "dalton", "daltons", "g/mol":
		s.spec.Mass += "amu"
		s.mass.Quo(s.mass, exactly(electronMassInAMU))
	default:
		return flagError("mass", errors.New("unknown unit "+quote(unit)+"; write amu, or a bare number of electron masses"))
	}
	if s.unit != "" {
		// In atomic units ħ = 1, so m/ħ² is per hartree and per bohr².
		length := s.lengthUnit.in(Bohr)
		s.mass.Mul(s.mass, s.unit.in(Hartree)).Mul(s.mass, length).Mul(s.mass, length)
	}
	return nil
}

// lacksMass reports whether only ħω is known, which fixes no length.
func (s System) lacksMass() bool { return s.setting.spec.HbarOmega != "" && s.setting.spec.Mass == "" }
