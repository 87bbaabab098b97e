package codes

import (
	"fmt"
	"math"
	"strings"

	"github.com/beadref/beadref/model"
)

// atomicUnit reads an energy unit as i-PI spells it, and pimd-b after it. One of
// it is factor times the unit returned, which is empty if it is unknown. Their
// calorie is 4.1868 J.
func atomicUnit(name string) (unit model.EnergyUnit, factor float64) {
	type size struct {
		unit   model.EnergyUnit
		factor float64
	}
	bases := map[string]size{
		"": {model.Hartree, 1}, "automatic": {model.Hartree, 1}, "atomic_unit": {model.Hartree, 1},
		"electronvolt": {model.ElectronVolt, 1}, "ase": {model.ElectronVolt, 1}, "kelvin": {model.Kelvin, 1},
		"j/mol": {model.KilojoulePerMole, 1e-3}, "cal/mol": {model.KilojoulePerMole, 4.1868e-3},
	}
	if name = strings.ToLower(strings.TrimSpace(name)); name == "millielectronvolt" {
		return model.MilliElectronVolt, 1
	}
	for prefix, scale := range map[string]float64{"": 1, "mega": 1e6, "kilo": 1e3, "milli": 1e-3, "micro": 1e-6, "nano": 1e-9, "pico": 1e-12} {
		if rest, found := strings.CutPrefix(name, prefix); found && bases[rest].unit != "" {
			return bases[rest].unit, scale * bases[rest].factor
		}
	}
	return "", 0
}

// atomicEnergy spells an energy of those codes as a flag would.
func atomicEnergy(value, unitName string) (string, error) {
	unit, factor := atomicUnit(unitName)
	switch {
	case math.IsNaN(number(value)):
		return "", fmt.Errorf("%.40q is not a number", value)
	case unit == "":
		return "", fmt.Errorf("unknown unit %.40q", unitName)
	}
	return spell(number(value)*factor) + string(unit), nil
}

// atomicMass returns a mass of those codes in electron masses.
func atomicMass(value, unit string) (float64, error) {
	size := map[string]float64{"": 1, "automatic": 1, "atomic_unit": 1, "electronmass": 1, "dalton": 1822.8885, "amu": 1822.8885, "ase": 1822.8885}[strings.ToLower(unit)]
	if size == 0 || math.IsNaN(number(value)) {
		return 0, fmt.Errorf("%.40q is not a mass in a known unit", value+" "+unit)
	}
	return number(value) * size, nil
}

// atomicLength reads a length unit of those codes. It is empty if it is unknown.
func atomicLength(name string) (unit model.LengthUnit, factor float64) {
	switch strings.ToLower(name) {
	case "", "automatic", "atomic_unit":
		return model.Bohr, 1
	case "angstrom", "ase":
		return model.Angstrom, 1
	case "nanometer":
		return model.Nanometre, 1
	case "picometer":
		return model.Angstrom, 0.01
	}
	return "", 0
}

// inUnit returns how many of the second unit make one of the first.
func inUnit(from, to model.EnergyUnit) float64 {
	size := from.Joules()
	ratio, _ := size.Quo(size, to.Joules()).Float64()
	return ratio
}
