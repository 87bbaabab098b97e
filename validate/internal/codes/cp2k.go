package codes

import (
	"strings"

	"github.com/beadref/beadref/model"
	"github.com/beadref/beadref/validate/internal/names"
	"github.com/beadref/beadref/validate/internal/tables"
)

// CP2K's PINT writes PROJECT-energy-1.dat, with the unit in each name. Its
// particles are distinguishable, and the system comes from flags.
func cp2k() *Code {
	return &Code{
		Name: "CP2K PINT",
		writes: func(head []tables.Line) bool {
			return anyLine(head, func(text string) bool {
				return strings.Contains(text, "VirialKin") && strings.Contains(text, "ConsQty")
			})
		},
		withoutInput: func(string) *Setup {
			return &Setup{Defaults: model.Spec{D: "3", Statistics: "boltzmann"}, NoFermions: true, describe: cp2kLayout}
		},
	}
}

var cp2kMeanings = meanings{
	"Kinetic": primitiveKinetic, "VirialKin": centroidKinetic, "Potential": {}, "Temperature": classical, "ConsQty": classical,
}

func cp2kLayout(header []string, _ []tables.Line) (layout Layout, err error) {
	for _, name := range header {
		layout.Columns = append(layout.Columns, cp2kMeanings.of(names.SplitUnit(name)))
	}
	layout.Recipes = energyRecipes("Potential", "Kinetic", "VirialKin")
	return layout, nil
}
