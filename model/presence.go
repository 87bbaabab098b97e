package model

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

func (s *Spec) given(keys ...string) bool {
	return slices.ContainsFunc(keys, func(key string) bool { return *s.Field(key) != "" })
}

func (s *Spec) kind() Kind {
	switch {
	case s.given("box", "rs"):
		return Box
	case s.given("potential"):
		return Well
	}
	return Trap
}

// heatKey names the field that gives the temperature.
func (s *Spec) heatKey() string {
	for _, key := range []string{"temperature", "theta"} {
		if s.given(key) {
			return key
		}
	}
	return "tau"
}

var trapKeys = []string{"omega", "hbar-omega", "spring", "coupling"}

// conflicts lists the fields that cannot go together: any of the first with any of the second.
var conflicts = []struct {
	first, second []string
	advice        string
}{
	{[]string{"tau"}, []string{"temperature"}, "give one of them"},
	{[]string{"theta"}, []string{"tau", "temperature"}, "give one of them"},
	{[]string{"statistics"}, []string{"xi"}, "give one of them"},
	{[]string{"hbar-omega"}, []string{"spring"}, "give one of them"},
	{[]string{"box"}, []string{"rs"}, "each gives the size of the box, so give one of them"},
	{[]string{"box", "rs"}, trapKeys, "the second belongs to the harmonic trap, and particles in a box are free"},
	{[]string{"box", "rs"}, []string{"potential"}, "particles in a box are free"},
	{[]string{"potential"}, trapKeys, "the second belongs to the harmonic trap, and the polynomial is the whole potential"},
	{[]string{"rs"}, []string{"mass"}, "r_s describes electrons; for another mass give --box"},
	{[]string{"theta"}, []string{"time-step"}, "θ makes τ irrational, so give --beads"},
}

// checkPresence refuses fields that conflict, and names those that are missing.
func (s *Spec) checkPresence() error {
	for _, c := range conflicts {
		for _, first := range c.first {
			for _, second := range c.second {
				if s.given(first) && s.given(second) {
					return fmt.Errorf("--%s conflicts with --%s; %s", first, second, c.advice)
				}
			}
		}
	}
	hasHeat := s.given("tau", "temperature", "theta")
	switch {
	case s.given("omega") && strings.Contains(s.Spring, ","):
		return errors.New("--omega conflicts with a --spring for each axis; give one of them")
	case s.given("theta") && !s.given("rs"):
		return errors.New("--theta goes with --rs, the density of the electron gas; give --rs, or give --tau instead")
	case s.given("twist") && s.kind() != Box:
		return errors.New("--twist belongs to a periodic box; give --box or --rs too")
	case !s.given("n"):
		return errors.New("the number of particles is missing; give -n, such as -n 4")
	case !s.given("beads", "time-step") && s.kind() == Well:
		return errors.New("the number of beads is missing; give --beads, such as --beads 16")
	case !s.given("beads") && !(s.given("time-step") && hasHeat) && (s.kind() != Box || s.given("time-step")):
		return errors.New("the number of beads is missing; give --beads, such as --beads 16 or --beads inf")
	case !hasHeat && !s.given("time-step") && s.given("rs"):
		return errors.New("the temperature is missing; give --theta, such as --theta 0.5, or --temperature")
	case !hasHeat && !s.given("time-step"):
		return errors.New("the temperature is missing; give --tau, such as --tau 10, or --temperature")
	}
	return nil
}
