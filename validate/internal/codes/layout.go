package codes

import (
	"slices"

	"github.com/beadref/beadref/model"
	"github.com/beadref/beadref/validate/internal/diagnose"
	"github.com/beadref/beadref/validate/internal/names"
)

// A Layout says what the columns of a time series hold, and what to make of them.
type Layout struct {
	Columns []Column
	Recipes []Recipe
	Sign    string // the Key of the column that reweights to fermions, if any
}

// A Column holds x, and stands for Factor·x + Offset in the Unit.
type Column struct {
	Key            string // its name in recipes; empty if none may use it
	Unit           names.Unit
	Factor, Offset float64
	// Fault, if set, is why the column cannot be used even on request.
	Fault string
	// Why says why no recipe uses the column.
	Why       string
	Needs     Needs
	Estimator diagnose.Estimator
}

// A Recipe lists ways to form one estimator. The first whose columns are there is taken.
type Recipe struct {
	Quantity model.Quantity
	Ways     []Way
	// PerParticle marks one whose columns hold a share of the quantity.
	PerParticle bool
}

// A Way is an expression of the columns' keys.
type Way struct {
	Text  string
	Needs Needs
}

func recipe(q model.Quantity, text string) Recipe {
	return Recipe{Quantity: q, Ways: []Way{{Text: text}}}
}

// twice makes the energy from one half of it, where K = V.
func twice(half string) Recipe {
	return Recipe{Quantity: model.ET, Ways: []Way{{"2*" + half, Harmonic}}}
}

// Needs are the conditions under which an estimator has the right mean.
type Needs int

// The conditions.
const (
	NoExchange  Needs = 1 << iota // as for the centroid virial
	Confined                      // as for any virial: positions do not wrap round
	Harmonic                      // the primitive action in a trap, where K = V
	OneParticle                   // as for a mean over the particles that is then squared
)

// Exchanges reports whether any two particles of the system exchange.
func Exchanges(system model.System) bool {
	return system.Xi().Sign() != 0 && slices.Max(system.Species()) > 1
}

// Unmet says which condition the system breaks, and is empty if it breaks none.
func (n Needs) Unmet(system model.System) string {
	switch {
	case n&NoExchange != 0 && Exchanges(system):
		return "is valid only without exchange"
	case n&Confined != 0 && system.Kind() == model.Box:
		return "is not valid in a periodic box"
	case n&Harmonic != 0 && (system.Kind() != model.Trap || system.Beads() > 0 && system.Spec().Propagator != "pa"):
		return "is the energy only for the primitive action in a harmonic trap"
	case n&OneParticle != 0 && system.Particles() > 1:
		return "is a mean of square roots over the particles, which has no exact value; write it for one particle"
	}
	return ""
}

// Reasons for which several codes leave a column out.
const (
	whyClassical = "a property of the classical ring polymer, not of the quantum system"
	whyUnknown   = "no exact value is known for it"
)

// meanings says what a code's columns are, by name. Any other has no exact value.
type meanings map[string]Column

// of returns the column that has a name, in a unit.
func (m meanings) of(name string, unit names.Unit) Column {
	column, known := m[name]
	if !known {
		column.Why = whyUnknown
	}
	column.Key, column.Unit, column.Factor = name, unit, 1
	return column
}

var (
	primitiveKinetic = Column{Estimator: diagnose.Primitive}
	virialKinetic    = Column{Estimator: diagnose.Virial, Needs: Confined}
	centroidKinetic  = Column{Estimator: diagnose.CentroidVirial, Needs: Confined | NoExchange}
	classical        = Column{Why: whyClassical}
)

// energyRecipes makes E_T from the potential and each kinetic energy, and then
// checks each of those by itself.
func energyRecipes(potential string, kinetics ...string) (recipes []Recipe) {
	for _, kinetic := range kinetics {
		recipes = append(recipes, recipe(model.ET, kinetic+" + "+potential))
	}
	if len(kinetics) == 0 {
		recipes = append(recipes, twice(potential))
	}
	recipes = append(recipes, recipe(model.V, potential))
	for _, kinetic := range kinetics {
		recipes = append(recipes, recipe(model.K, kinetic))
	}
	return recipes
}
