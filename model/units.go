package model

import (
	"fmt"
	"math/big"
	"regexp"
	"strings"
	"sync"
	"unicode"
)

// Constants names the physical constants behind the hartree, the electronvolt and
// the kelvin. The other units add the exact SI values of h, c and N_A, a calorie
// of 4.184 J, and the CODATA 2022 bohr and electron mass.
const Constants = "exact SI k_B = 1.380649e-23 J/K and e = 1.602176634e-19 C with the CODATA 2022 hartree of 4.3597447222060e-18 J"

const (
	hartreeInJoules   = "4.3597447222060e-18"
	planck            = "6.62607015e-34"
	avogadro          = "6.02214076e23"
	bohrInMetres      = "5.29177210544e-11"
	electronMassInAMU = "5.485799090441e-4"
)

// exactly returns the product of numbers that this package spells.
func exactly(factors ...string) *big.Rat {
	product := big.NewRat(1, 1)
	for _, text := range factors {
		factor, _ := new(big.Rat).SetString(text)
		product.Mul(product, factor)
	}
	return product
}

// An EnergyUnit is a physical unit of energy, by its usual name. The empty unit
// stands for reduced units, in which ħ = k_B = 1.
type EnergyUnit string

// The energy units.
const (
	Hartree            EnergyUnit = "hartree"
	MilliHartree       EnergyUnit = "mHa"
	Rydberg            EnergyUnit = "Ry"
	ElectronVolt       EnergyUnit = "eV"
	MilliElectronVolt  EnergyUnit = "meV"
	Kelvin             EnergyUnit = "K"    // k_B × 1 K
	Wavenumber         EnergyUnit = "cm-1" // hc × 1/cm
	Terahertz          EnergyUnit = "THz"  // h × 10¹² Hz, not ħ
	KilojoulePerMole   EnergyUnit = "kJ/mol"
	KilocaloriePerMole EnergyUnit = "kcal/mol"
)

// ParseEnergyUnit reads any usual spelling of a unit, such as Ha, a.u., meV,
// kelvin, cm^-1 or kJ/mole.
func ParseEnergyUnit(name string) (EnergyUnit, error) {
	name = strings.TrimSpace(name)
	if name == "MeV" {
		return "", fmt.Errorf("MeV is a million eV and is not offered; for a thousandth, write meV")
	}
	switch strings.TrimSuffix(strings.ToLower(strings.ReplaceAll(name, " ", "")), "s") {
	case "hartree", "ha", "eh", "e_h", "au", "a.u.", "atomic_unit":
		return Hartree, nil
	case "mha", "meh", "me_h", "millihartree", "mhartree":
		return MilliHartree, nil
	case "ry", "ryd", "rydberg":
		return Rydberg, nil
	case "ev", "electronvolt":
		return ElectronVolt, nil
	case "mev", "millielectronvolt":
		return MilliElectronVolt, nil
	case "k", "kelvin":
		return Kelvin, nil
	case "cm-1", "cm^-1", "cm^{-1}", "cm⁻¹", "1/cm", "/cm", "inversecm", "wavenumber":
		return Wavenumber, nil
	case "thz", "terahertz":
		return Terahertz, nil
	case "kj/mol", "kj/mole", "kjmol", "kjmol-1", "kjmol^-1", "kjmol⁻¹", "kilojoule/mole":
		return KilojoulePerMole, nil
	case "kcal/mol", "kcal/mole", "kcalmol", "kcalmol-1", "kcalmol^-1", "kcalmol⁻¹", "kilocalorie/mole":
		return KilocaloriePerMole, nil
	}
	return "", fmt.Errorf("unknown unit %s; choose from hartree (Ha), mHa, Ry, eV, meV, K, cm-1, THz, kJ/mol and kcal/mol", quote(name))
}

var joules = sync.OnceValue(func() map[EnergyUnit]*big.Rat {
	perMole := func(size string) *big.Rat { return new(big.Rat).Quo(exactly(size), exactly(avogadro)) }
	return map[EnergyUnit]*big.Rat{
		Hartree:            exactly(hartreeInJoules),
		MilliHartree:       exactly(hartreeInJoules, "1e-3"),
		Rydberg:            exactly(hartreeInJoules, "1/2"),
		ElectronVolt:       exactly("1.602176634e-19"),
		MilliElectronVolt:  exactly("1.602176634e-22"),
		Kelvin:             exactly("1.380649e-23"),
		Wavenumber:         exactly(planck, "29979245800"),
		Terahertz:          exactly(planck, "1e12"),
		KilojoulePerMole:   perMole("1000"),
		KilocaloriePerMole: perMole("4184"),
	}
})

// Joules returns the exact size of the unit, from [Constants], or nil if u is
// not a physical unit.
func (u EnergyUnit) Joules() *big.Rat {
	if size := joules()[u]; size != nil {
		return new(big.Rat).Set(size)
	}
	return nil
}

// in returns how many of the other unit make one u.
func (u EnergyUnit) in(other EnergyUnit) *big.Rat {
	return new(big.Rat).Quo(joules()[u], joules()[other])
}

// A LengthUnit is a physical unit of length. The empty unit stands for reduced units.
type LengthUnit string

// The length units.
const (
	Bohr      LengthUnit = "bohr"
	Angstrom  LengthUnit = "angstrom"
	Nanometre LengthUnit = "nm"
)

// ParseLengthUnit reads any usual spelling of a unit, such as a0, Å or nm.
func ParseLengthUnit(name string) (LengthUnit, error) {
	switch strings.TrimSuffix(strings.ToLower(strings.TrimSpace(name)), "s") {
	case "bohr", "a0", "a_0", "au", "a.u.", "atomic_unit":
		return Bohr, nil
	case "angstrom", "ångström", "angstroem", "ang", "å", "a":
		return Angstrom, nil
	case "nm", "nanometer", "nanometre":
		return Nanometre, nil
	}
	return "", fmt.Errorf("unknown unit %s; choose from bohr, angstrom and nm", quote(name))
}

// Metres returns the exact size of the unit, or nil if u is not a physical unit.
func (u LengthUnit) Metres() *big.Rat {
	size, _ := new(big.Rat).SetString(map[LengthUnit]string{Bohr: bohrInMetres, Angstrom: "1e-10", Nanometre: "1e-9"}[u])
	return size
}

func (u LengthUnit) in(other LengthUnit) *big.Rat {
	if u == other {
		return big.NewRat(1, 1)
	}
	return new(big.Rat).Quo(u.Metres(), other.Metres())
}

const decimalPattern = `(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?`

var (
	leadingDecimal = lazyPattern(`^` + decimalPattern)
	leadingNumber  = lazyPattern(`^[+-]?` + decimalPattern + `(\s*/\s*[+-]?` + decimalPattern + `)?`)
)

// lazyPattern keeps the compiling of a pattern out of every program's start-up.
func lazyPattern(pattern string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(pattern) })
}

// cutUnit splits "17.4 kelvin" into its number and what follows. Text that does
// not start with a number is all number, for the number's parser to refuse.
func cutUnit(text string) (number, unit string) {
	text = strings.TrimSpace(text)
	if strings.IndexFunc(text, unicode.IsLetter) < 0 {
		return text, ""
	}
	if number = leadingNumber().FindString(text); number == "" {
		return text, ""
	}
	return number, strings.TrimSpace(text[len(number):])
}

func cutEnergyUnit(text string) (number string, unit EnergyUnit, err error) {
	number, name := cutUnit(text)
	if name != "" {
		unit, err = ParseEnergyUnit(name)
	}
	return number, unit, err
}

// lastField returns the last number of a list or range, with its unit.
func lastField(list string) string { return list[strings.LastIndexAny(list, ",:")+1:] }

func lastUnit(list string) string {
	_, unit := cutUnit(lastField(list))
	return unit
}
