package model

import (
	"fmt"
	"math/big"
	"strings"
	"unicode"
)

// Constants names the physical constants behind every conversion of units.
const Constants = "exact SI k_B = 1.380649e-23 J/K and e = 1.602176634e-19 C with the CODATA 2022 hartree of 4.3597447222060e-18 J"

// An EnergyUnit is a physical unit of energy, by its usual name. The empty unit
// stands for reduced units, ħ = m = ω = k_B = 1.
type EnergyUnit string

// The energy units.
const (
	Hartree           EnergyUnit = "hartree"
	ElectronVolt      EnergyUnit = "eV"
	MilliElectronVolt EnergyUnit = "meV"
	Kelvin            EnergyUnit = "K" // k_B × 1 K
)

// ParseEnergyUnit reads any usual spelling of a unit, such as Ha, a.u., meV or
// kelvin.
func ParseEnergyUnit(name string) (EnergyUnit, error) {
	name = strings.TrimSpace(name)
	if name == "MeV" {
		return "", fmt.Errorf("MeV is a million eV and is not offered; for a thousandth, write meV")
	}
	switch strings.TrimSuffix(strings.ToLower(name), "s") {
	case "hartree", "ha", "eh", "e_h", "au", "a.u.", "atomic_unit":
		return Hartree, nil
	case "ev", "electronvolt":
		return ElectronVolt, nil
	case "mev", "millielectronvolt":
		return MilliElectronVolt, nil
	case "k", "kelvin":
		return Kelvin, nil
	}
	return "", fmt.Errorf("unknown unit %s; choose from hartree (Ha), eV, meV and K", quote(name))
}

// Joules returns the exact size of the unit, from [Constants], or nil if u is
// not a physical unit.
func (u EnergyUnit) Joules() *big.Rat {
	size, _ := new(big.Rat).SetString(map[EnergyUnit]string{
		Hartree:           "4.3597447222060e-18",
		ElectronVolt:      "1.602176634e-19",
		MilliElectronVolt: "1.602176634e-22",
		Kelvin:            "1.380649e-23",
	}[u])
	return size
}

// in returns how many of the other unit make one u.
func (u EnergyUnit) in(other EnergyUnit) *big.Rat {
	size := u.Joules()
	return size.Quo(size, other.Joules())
}

// cutUnit splits "17.4 kelvin" into its number and its unit, if it has one.
func cutUnit(text string) (number string, unit EnergyUnit, err error) {
	text = strings.TrimSpace(text)
	end := strings.LastIndexFunc(text, unicode.IsDigit) + 1
	if end > 0 && strings.HasPrefix(text[end:], ".") {
		end++
	}
	if end == 0 || end == len(text) {
		return text, "", nil
	}
	unit, err = ParseEnergyUnit(text[end:])
	return text[:end], unit, err
}
