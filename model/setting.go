package model

import (
	"errors"
	"fmt"
	"math/big"
	"strings"
)

// A setting is the part of a Spec that all rows of a sweep share: the
// statistics, what holds the particles, and the units.
type setting struct {
	spec Spec // these fields only, in their canonical spelling
	kind Kind
	xi   *big.Rat

	unit       EnergyUnit
	lengthUnit LengthUnit
	mass       *big.Rat // m/ħ², in those units

	quantum      *big.Rat   // what a bare τ is divided by: ħω in the energy unit, 1 in reduced units, else nil
	scaleSquared *big.Rat   // (ħω)²
	omegaSquared []*big.Rat // (ħω_a)²: one for all axes, or one for each
	coupling     *big.Rat   // λ/m, in the same unit

	sides, twists []*big.Rat // of a box: one for all axes, or one for each; no sides with r_s
	potential     polynomial // of a well
}

var statisticsNames = map[string]string{"-1": "fermi", "0": "boltzmann", "1": "bose"}

func parseSetting(spec Spec) (*setting, error) {
	s := &setting{kind: spec.kind(), coupling: new(big.Rat)}
	readKind := map[Kind]func(Spec) error{Trap: s.readTrap, Box: s.readBox, Well: s.readWell}[s.kind]
	for _, read := range []func(Spec) error{s.readStatistics, s.readUnits, s.readMass, readKind} {
		if err := read(spec); err != nil {
			return nil, err
		}
	}
	return s, nil
}

// axes returns the number of axes that the flags imply, and the flag that implies it.
func (s *setting) axes() (count int, flag string) {
	switch {
	case strings.Contains(s.spec.Spring, ","):
		return len(s.omegaSquared), "--spring"
	case len(s.sides) > 1:
		return len(s.sides), "--box"
	case len(s.twists) > 1:
		return len(s.twists), "--twist"
	}
	return max(len(s.omegaSquared), 1), "--omega"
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
		case "distinguishable", "dist":
			return flagError("statistics", errors.New("write boltzmann for distinguishable particles, which gives their energies and divides their Z by n!; "+
				"for Z without that factor, make each particle a species, as in -n 1+1+1"))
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

func parsePositive(text string) (*big.Rat, error) {
	value, err := parseRational(text)
	if err == nil && value.Sign() <= 0 {
		return nil, fmt.Errorf("%s is not positive; give a number above 0", quote(text))
	}
	return value, err
}

// parsePerAxis reads one value, or one for each axis.
func parsePerAxis(list string, parse func(string) (*big.Rat, error)) ([]*big.Rat, error) {
	if strings.Count(list, ",") >= MaxDimension {
		return nil, limitError(fmt.Sprintf("give at most %d axes", MaxDimension))
	}
	var values []*big.Rat
	for text := range strings.SplitSeq(list, ",") {
		value, err := parse(text)
		if err != nil {
			return nil, err
		}
		values = append(values, value)
	}
	return values, nil
}

// onEachAxis copies one value, or one for each axis, to d axes.
func onEachAxis(values []*big.Rat, d int) []*big.Rat {
	all := make([]*big.Rat, d)
	for a := range all {
		all[a] = new(big.Rat).Set(values[a%len(values)])
	}
	return all
}

// parse reads a positive number that lies within the bounds.
func (b bounds) parse(text string) (*big.Rat, error) {
	value, err := parsePositive(text)
	if err == nil && !b.contains(value) {
		return nil, limitError(fmt.Sprintf("%s is out of range; give a number from %v", quote(text), b))
	}
	return value, err
}
