package model

import (
	"encoding/json"
	"fmt"
	"strings"
)

// A Spec describes systems in text. Each field holds what the command's flag of
// the same name takes, and an empty field is not given. N, Beads, and one of Tau
// and Temperature are required; the defaults are d = 1, pa and fermions. TimeStep
// may stand for the beads or for the temperature. The particles are in a harmonic
// trap, unless Box, Rs or Potential says otherwise. A box needs no Beads.
//
// For [Spec.Sweep], the fields N, D, Beads, Tau, Temperature, TimeStep, Rs, Theta
// and Propagator may be lists ("4,8,inf"), and their numbers inclusive ranges
// ("1:100", "0.5:10:0.5").
type Spec struct {
	N           string      `json:"n"` // particles, or species as "6+4"
	D           json.Number `json:"d"`
	Beads       string      `json:"beads"`         // a count, or "inf" for the continuum
	Tau         string      `json:"tau,omitempty"` // ħω/(k_B T), or 1/(k_B T) as "1000/Ha"
	Propagator  string      `json:"propagator"`    // pa, 4a, ti, or stages
	Statistics  string      `json:"statistics,omitempty"`
	Xi          string      `json:"xi,omitempty"`
	Omega       string      `json:"omega,omitempty"`       // frequencies in units of ω, one per axis
	Coupling    string      `json:"coupling,omitempty"`    // λ in units of mω²
	Temperature string      `json:"temperature,omitempty"` // "17.4K"; in reduced units, a bare 1/τ
	HbarOmega   string      `json:"hbar-omega,omitempty"`  // "3meV"
	Spring      string      `json:"spring,omitempty"`      // reduced or atomic units, one or one per axis; the first sets ω
	Mass        string      `json:"mass,omitempty"`        // reduced or atomic units, or "4.0026amu"
	EnergyUnit  string      `json:"energy-unit,omitempty"`
	LengthUnit  string      `json:"length-unit,omitempty"`
	TimeStep    string      `json:"time-step,omitempty"` // τ over the beads; a System's own Spec gives those two instead
	Box         string      `json:"box,omitempty"`       // sides of a periodic box, one or one per axis
	Twist       string      `json:"twist,omitempty"`     // phase across the box, in turns, one or one per axis
	Rs          string      `json:"rs,omitempty"`        // radius in bohr of the ball that holds one electron on average
	Theta       string      `json:"theta,omitempty"`     // with Rs, the temperature over the Fermi energy
	Potential   string      `json:"potential,omitempty"` // a polynomial in x, the same on each axis
}

// SpecKeys lists the names of a Spec's fields in flags and files, in order.
func SpecKeys() []string {
	return []string{"n", "d", "beads", "tau", "propagator", "statistics", "xi", "omega", "coupling",
		"temperature", "hbar-omega", "spring", "mass", "energy-unit",
		"length-unit", "time-step", "box", "twist", "rs", "theta", "potential"}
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
	case "length-unit":
		return &s.LengthUnit
	case "time-step":
		return &s.TimeStep
	case "box":
		return &s.Box
	case "twist":
		return &s.Twist
	case "rs":
		return &s.Rs
	case "theta":
		return &s.Theta
	case "potential":
		return &s.Potential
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

// flagError puts the flag's name before an error in its value.
func flagError(key string, err error) error {
	if len(key) == 1 {
		return fmt.Errorf("-%s: %w", key, err)
	}
	return fmt.Errorf("--%s: %w", key, err)
}
