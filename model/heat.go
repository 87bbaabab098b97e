package model

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"
	"strings"
)

// A heat is a temperature or a time step, as written and as an inverse energy.
type heat struct {
	key     string // tau, temperature, theta or time-step
	written *big.Rat
	unit    EnergyUnit
	tau     *big.Rat // in the inverse energy unit; for θ, set with the row
}

func (h heat) isAbsent() bool { return h.written == nil }

func (h heat) String() string {
	if h.unit != "" && h.key != "temperature" {
		return formatRational(h.written) + "/" + string(h.unit)
	}
	return formatRational(h.written) + string(h.unit)
}

// cutHeatUnit splits a temperature, as "17.4K", or its inverse, as "1000/Ha".
func cutHeatUnit(key, text string) (number string, unit EnergyUnit, err error) {
	if key == "temperature" {
		return cutEnergyUnit(text)
	}
	number, name := cutUnit(text)
	name, inverse := strings.CutPrefix(name, "/")
	if !inverse {
		if _, err := ParseEnergyUnit(name); err == nil {
			return "", "", fmt.Errorf("%s has the unit of an energy, but this is the inverse of one; write it as 1000/Ha, or give --temperature", quote(text))
		}
		return text, "", nil
	}
	unit, err = ParseEnergyUnit(name)
	return number, unit, err
}

// parseHeats lets the last unit serve every number without one, as in "10,20:40:5K".
func (s *setting) parseHeats(key, text string) (*list[heat], error) {
	if key == "theta" {
		return parseList(key, text, addThetas)
	}
	_, commonUnit, _ := cutHeatUnit(key, lastField(text)) // a bad unit is reported with its item
	return parseOptionalList(key, text, func(l *list[heat], item string) error {
		fields := strings.SplitN(item, ":", 4)
		var unit EnergyUnit
		for i, field := range fields {
			number, own, err := cutHeatUnit(key, field)
			if err != nil {
				return err
			}
			if own != "" && unit != "" && own != unit {
				return fmt.Errorf("the range %s mixes units; use one", quote(item))
			}
			fields[i], unit = number, cmp.Or(own, unit)
		}
		return s.addHeats(l, key, strings.Join(fields, ":"), cmp.Or(unit, commonUnit))
	})
}

func (s *setting) addHeats(l *list[heat], key, numbers string, unit EnergyUnit) error {
	parse := parsePositiveProgression
	if key == "tau" && unit == "" {
		parse = tauBounds.parseProgression
	}
	p, err := parse(numbers)
	if err != nil {
		return err
	}
	size := s.quantum // of the energy that the number is measured against
	switch {
	case unit != "" && s.unit == "":
		return errors.New("only some of its numbers have a unit; put the unit last, as in 10,20K")
	case unit != "":
		size = unit.in(s.unit)
	case key == "temperature" && s.unit != "":
		return errors.New("the system is in physical units, so give its unit too, such as 17.4K")
	case size == nil:
		return errors.New("the system is in physical units, so give its unit too, such as 1000/Ha, or give --temperature")
	}
	return l.add(p.count, func(i int) heat {
		h := heat{key: key, written: p.at(i), unit: unit}
		switch h.tau = h.written; {
		case key == "temperature":
			h.tau = new(big.Rat).Mul(h.written, size)
			h.tau.Inv(h.tau)
		case s.unit != "":
			h.tau = new(big.Rat).Quo(h.written, size)
		}
		return h
	})
}

// applyStep finds the beads or τ from the time step, or checks it against both.
func (s *System) applyStep(step heat, findBeads bool) error {
	beads := big.NewRat(s.beads, 1)
	switch {
	case findBeads:
		if beads.Quo(s.heat.tau, step.tau); !beads.IsInt() {
			count, _ := beads.Float64()
			return fmt.Errorf("a step of %v cuts τ into %.10g beads, which is not a whole number; give a fraction such as 1/3, or give --beads instead", step, count)
		}
		if beads.Num().Cmp(big.NewInt(maxBeads)) > 0 {
			return limitError(fmt.Sprintf("a step of %v gives more than %d beads", step, int64(maxBeads)))
		}
		s.beads = beads.Num().Int64()
	case s.beads == 0:
		return errors.New("the continuum has no time step; give a number of beads, or leave the time step out")
	case s.heat.isAbsent():
		s.heat = heat{"tau", new(big.Rat).Mul(step.written, beads), step.unit, new(big.Rat).Mul(step.tau, beads)}
		if step.unit == "" && !tauBounds.contains(s.heat.written) {
			return limitError(fmt.Sprintf("%d steps of %v are out of range; keep τ from %v", s.beads, step, tauBounds))
		}
	case !equalRationals(beads.Mul(beads, step.tau), s.heat.tau):
		return fmt.Errorf("%d beads at a step of %v contradict --%s %v; give two of the three", s.beads, step, s.heat.key, s.heat)
	}
	return nil
}
