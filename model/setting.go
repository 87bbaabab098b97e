package model

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"
)

// A setting is the part of a Spec that all rows of a sweep share: the
// statistics, the trap and the units.
type setting struct {
	spec         Spec // these fields only, in their canonical spelling
	xi           *big.Rat
	unit         EnergyUnit
	quantum      *big.Rat   // ħω in the energy unit; nil where it is irrational
	scaleSquared *big.Rat   // (ħω)²
	omegaSquared []*big.Rat // (ħω_a)²: one for all axes, or one for each
	coupling     *big.Rat   // λ, in the same unit
}

var statisticsNames = map[string]string{"-1": "fermi", "0": "boltzmann", "1": "bose"}

func parseSetting(spec Spec) (*setting, error) {
	s := &setting{}
	for _, read := range []func(Spec) error{s.readStatistics, s.readScale, s.readOmega, s.readCoupling} {
		if err := read(spec); err != nil {
			return nil, err
		}
	}
	return s, nil
}

func (s *setting) readStatistics(spec Spec) (err error) {
	text := spec.Xi
	if text == "" {
		switch strings.TrimSuffix(strings.ToLower(spec.Statistics), "s") {
		case "", "fermi", "fermion":
			text = "-1"
		case "bose", "boson":
			text = "1"
		case "boltzmann":
			text = "0"
		default:
			return flagError("statistics", fmt.Errorf("unknown statistics %s; choose from fermi, bose and boltzmann", quote(spec.Statistics)))
		}
	}
	if s.xi, err = parseRational(text); err != nil {
		return flagError("xi", err)
	}
	if s.xi.Sign() != 0 && !xiBounds.contains(new(big.Rat).Abs(s.xi)) {
		return flagError("xi", limitError(fmt.Sprintf("give 0, or a magnitude from %v", xiBounds)))
	}
	if s.spec.Statistics = statisticsNames[s.xi.RatString()]; s.spec.Statistics == "" {
		s.spec.Xi = formatRational(s.xi)
	}
	return nil
}

// readScale sets the energy unit and the size of ħω in it.
func (s *setting) readScale(spec Spec) (err error) {
	if spec.EnergyUnit != "" {
		if s.unit, err = ParseEnergyUnit(spec.EnergyUnit); err != nil {
			return flagError("energy-unit", err)
		}
	}
	switch {
	case spec.Spring != "":
		err = s.readSprings(spec)
	case spec.HbarOmega != "":
		if err := s.readQuantum(spec.HbarOmega); err != nil {
			return flagError("hbar-omega", err)
		}
	default:
		s.quantum, s.omegaSquared = big.NewRat(1, 1), []*big.Rat{big.NewRat(1, 1)}
	}
	if err != nil {
		return err
	}
	s.scaleSquared, s.spec.EnergyUnit = s.omegaSquared[0], string(s.unit)
	return nil
}

func (s *setting) readQuantum(text string) error {
	number, unit, err := cutUnit(text)
	if err != nil {
		return err
	}
	value, err := parsePositive(number)
	if err != nil {
		return err
	}
	if unit == "" {
		return errors.New("give its unit too, such as 3meV")
	}
	s.spec.HbarOmega = formatRational(value) + string(unit)
	s.unit = cmp.Or(s.unit, unit)
	s.quantum = value.Mul(value, unit.in(s.unit))
	s.omegaSquared = []*big.Rat{new(big.Rat).Mul(s.quantum, s.quantum)}
	return nil
}

// readSprings keeps ω² = k/m, which is rational even where ω is not.
func (s *setting) readSprings(spec Spec) error {
	springs, err := parsePerAxis(spec.Spring)
	if err != nil {
		return flagError("spring", err)
	}
	mass, err := parsePositive(spec.Mass)
	if err != nil {
		return flagError("mass", err)
	}
	s.spec.Spring, s.spec.Mass = formatRationals(springs), formatRational(mass)
	s.unit = cmp.Or(s.unit, Hartree)
	hartree := Hartree.in(s.unit)
	for _, k := range springs {
		k.Quo(k, mass).Mul(k, hartree).Mul(k, hartree)
	}
	s.omegaSquared = springs
	return nil
}

func (s *setting) readOmega(spec Spec) error {
	if spec.Omega == "" {
		return nil
	}
	omegas, err := parsePerAxis(spec.Omega)
	if err != nil {
		return flagError("omega", err)
	}
	if slices.ContainsFunc(omegas, func(omega *big.Rat) bool { return omega.RatString() != "1" }) {
		s.spec.Omega = formatRationals(omegas)
	}
	for _, omega := range omegas {
		omega.Mul(omega, omega).Mul(omega, s.scaleSquared)
	}
	s.omegaSquared = omegas
	return nil
}

func (s *setting) readCoupling(spec Spec) (err error) {
	if s.coupling, err = parseRational(cmp.Or(spec.Coupling, "0")); err != nil {
		return flagError("coupling", err)
	}
	if s.coupling.Sign() != 0 {
		s.spec.Coupling = formatRational(s.coupling)
	}
	s.coupling.Mul(s.coupling, s.scaleSquared)
	return nil
}

func parsePositive(text string) (*big.Rat, error) {
	value, err := parseRational(text)
	if err == nil && value.Sign() <= 0 {
		return nil, fmt.Errorf("%s is not positive; give a number above 0", quote(text))
	}
	return value, err
}

func parsePerAxis(list string) ([]*big.Rat, error) {
	if strings.Count(list, ",") >= MaxDimension {
		return nil, limitError(fmt.Sprintf("give at most %d axes", MaxDimension))
	}
	var values []*big.Rat
	for text := range strings.SplitSeq(list, ",") {
		value, err := parsePositive(text)
		if err != nil {
			return nil, err
		}
		values = append(values, value)
	}
	return values, nil
}
