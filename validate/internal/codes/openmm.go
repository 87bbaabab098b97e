package codes

import (
	"strings"

	"github.com/beadref/beadref/model"
	"github.com/beadref/beadref/validate/internal/names"
	"github.com/beadref/beadref/validate/internal/tables"
)

// OpenMM's StateDataReporter writes the state of one bead of an RPMD run, so only
// the potential energy belongs to the quantum system. Step stays 0, the particles
// are distinguishable, and the system comes from flags.
func openMM() *Code {
	return &Code{
		Name: "OpenMM",
		writes: func(head []tables.Line) bool {
			return anyLine(head, func(text string) bool {
				return strings.Contains(text, `#"`) && strings.Contains(text, "Energy (kJ/mole)")
			})
		},
		withoutInput: func(string) *Setup {
			return &Setup{Defaults: model.Spec{D: "3", Statistics: "boltzmann"}, NoFermions: true, describe: openMMLayout}
		},
	}
}

var openMMMeanings = meanings{"Potential Energy": {}, "Kinetic Energy": classical, "Total Energy": classical, "Temperature": classical}

func openMMLayout(header []string, _ []tables.Line) (layout Layout, err error) {
	for _, name := range header {
		layout.Columns = append(layout.Columns, openMMMeanings.of(names.SplitUnit(name)))
	}
	layout.Recipes = energyRecipes("Potential Energy")
	return layout, nil
}
