package render

import (
	"slices"
	"strings"

	"github.com/beadref/beadref/model"
)

// Units says in which units a system's results are: the energies, and those of
// the quantities that measure a length.
func Units(system model.System, quantities ...model.Quantity) string {
	spec := system.Spec()
	quantities = slices.DeleteFunc(slices.Clone(quantities), func(q model.Quantity) bool {
		return !slices.Contains(lengths, q.Family()) || system.Undefined(q) != ""
	})
	if system.EnergyUnit() == "" {
		switch {
		case system.Kind() != model.Trap || spec.Mass != "":
			return "The units are reduced, with ħ = k_B = 1."
		case len(quantities) > 0:
			return "Energies are in ħω, lengths in √(ħ/mω), C and S in k_B."
		}
		return "Energies are in ħω, C and S in k_B."
	}
	units := []string{"Energies are in " + string(system.EnergyUnit())}
	for _, q := range quantities {
		if unit := string(q.Family()) + " in " + system.UnitOf(q); !slices.Contains(units, unit) {
			units = append(units, unit)
		}
	}
	return strings.Join(units, ", ") + ", C and S in k_B. Units are converted with the exact SI constants and CODATA 2022."
}

// lengths are the quantities whose unit holds a length.
var lengths = []model.Quantity{model.X, model.X2, model.X4, model.Gyration, model.Corr, model.Density, model.Radial, model.Pressure}
