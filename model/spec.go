package model

import (
	"encoding/json"
	"fmt"
	"strings"
)

// A Spec describes systems in text. Each field holds what the command's flag of
// the same name takes, and an empty field is not given. N, Beads, and one of Tau
// and Temperature are required; the defaults are d = 1, pa and fermions.
//
// For [Spec.Sweep], the fields N, D, Beads, Tau, Temperature and Propagator may
// be lists ("4,8,inf"), and their numbers inclusive ranges ("1:100", "0.5:10:0.5").
type Spec struct {
	N           string      `json:"n"` // particles, or species as "6+4"
	D           json.Number `json:"d"`
	Beads       string      `json:"beads"`         // a count, or "inf" for the continuum
	Tau         string      `json:"tau,omitempty"` // ħω/(k_B T)
	Propagator  string      `json:"propagator"`    // pa, 4a, ti, or stages
	Statistics  string      `json:"statistics,omitempty"`
	Xi          string      `json:"xi,omitempty"`
	Omega       string      `json:"omega,omitempty"`       // frequencies in units of ω, one per axis
	Coupling    string      `json:"coupling,omitempty"`    // λ in units of mω²
	Temperature string      `json:"temperature,omitempty"` // "17.4K"; in reduced units, a bare 1/τ
	HbarOmega   string      `json:"hbar-omega,omitempty"`  // "3meV"
	Spring      string      `json:"spring,omitempty"`      // atomic units, one or one per axis; the first sets ω
	Mass        string      `json:"mass,omitempty"`        // atomic units
	EnergyUnit  string      `json:"energy-unit,omitempty"`
}

// SpecKeys lists the names of a Spec's fields in flags and files, in order.
func SpecKeys() []string {
	return []string{"n", "d", "beads", "tau", "propagator", "statistics", "xi", "omega", "coupling",
		"temperature", "hbar-omega", "spring", "mass", "energy-unit"}
}

// Field returns the address of the field named by one of [SpecKeys], or nil.
func (s *Spec) Field(key string) *string {
	switch key {
	case "n":
		return &s.N
	case "d":
		return (*string)(&s.D)
	case "beads":
		return &s.Beads
	case "tau":
		return &s.Tau
	case "propagator":
		return &s.Propagator
	case "statistics":
		return &s.Statistics
	case "xi":
		return &s.Xi
	case "omega":
		return &s.Omega
	case "coupling":
		return &s.Coupling
	case "temperature":
		return &s.Temperature
	case "hbar-omega":
		return &s.HbarOmega
	case "spring":
		return &s.Spring
	case "mass":
		return &s.Mass
	case "energy-unit":
		return &s.EnergyUnit
	}
	return nil
}

// String lists the fields that are given, as "n=4 d=1 beads=8 …".
func (s Spec) String() string {
	var pairs []string
	for _, key := range SpecKeys() {
		if value := *s.Field(key); strings.Contains(value, " ") {
			pairs = append(pairs, key+"='"+value+"'")
		} else if value != "" {
			pairs = append(pairs, key+"="+value)
		}
	}
	return strings.Join(pairs, " ")
}

// System returns the one system that s describes.
func (s Spec) System() (System, error) {
	sweep, err := s.Sweep()
	if err != nil {
		return System{}, err
	}
	if sweep.Len() != 1 {
		return System{}, fmt.Errorf("one system is needed here, but the lists and ranges describe %d", sweep.Len())
	}
	return sweep.At(0)
}

// checkPresence refuses fields that conflict, and names those that are missing.
func (s *Spec) checkPresence() error {
	given := func(key string) bool { return *s.Field(key) != "" }
	for _, c := range []struct{ first, second, advice string }{
		{"tau", "temperature", "give one of them"},
		{"statistics", "xi", "give one of them"},
		{"hbar-omega", "spring", "give one of them"},
		{"hbar-omega", "mass", "--mass goes with --spring"},
		{"tau", "spring", "give --temperature with --spring"},
	} {
		if given(c.first) && given(c.second) {
			return fmt.Errorf("--%s conflicts with --%s; %s", c.first, c.second, c.advice)
		}
	}
	switch {
	case given("omega") && strings.Contains(s.Spring, ","):
		return fmt.Errorf("--omega conflicts with a --spring for each axis; give one of them")
	case given("spring") != given("mass"):
		return fmt.Errorf("--spring and --mass go together; give both, in atomic units")
	case given("energy-unit") && !given("hbar-omega") && !given("spring"):
		return fmt.Errorf("--energy-unit needs the size of the trap; give --hbar-omega, or --spring with --mass")
	case !given("n"):
		return fmt.Errorf("the number of particles is missing; give -n, such as -n 4")
	case !given("beads"):
		return fmt.Errorf("the number of beads is missing; give --beads, such as --beads 16 or --beads inf")
	case !given("tau") && !given("temperature"):
		return fmt.Errorf("the temperature is missing; give --tau, such as --tau 10, or --temperature")
	}
	return nil
}

// flagError puts the flag's name before an error in its value.
func flagError(key string, err error) error {
	if len(key) == 1 {
		return fmt.Errorf("-%s: %w", key, err)
	}
	return fmt.Errorf("--%s: %w", key, err)
}
