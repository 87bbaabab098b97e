// Package form describes the page's two forms, and reads what was entered into them.
// A field is a flag of the command, so a filled form is a command line.
package form

import (
	"slices"

	"github.com/beadref/beadref/model"
)

// A Control is the kind of element that a field is entered in.
type Control string

// The controls. Each line of a Lines field repeats its flag.
const (
	Text   Control = ""
	Select Control = "select"
	Lines  Control = "lines"
	Tick   Control = "tick"
)

// A Choice is one option of a Select.
type Choice struct{ Value, Label string }

// A Field is one entry of a form.
type Field struct {
	Name        string // the flag without its dashes
	Label, Hint string
	Control     Control
	Choices     []Choice     // the first is the default
	Only        []model.Kind // the kinds of system that have it; nil means all
	Wide        bool         // it takes a whole row
	replaces    string       // the flag that it stands for, if that is not its name
}

func (f Field) key() string {
	if f.replaces != "" {
		return f.replaces
	}
	return f.Name
}

// Flag is the field's flag as it is typed, such as -n or --beads.
func (f Field) Flag() string {
	if len(f.key()) == 1 {
		return "-" + f.key()
	}
	return "--" + f.key()
}

func (f Field) belongsTo(kind model.Kind) bool { return f.Only == nil || slices.Contains(f.Only, kind) }

// A Form has fields that are always in view, and others that are folded away.
type Form struct {
	Name                  string
	Data, DataOptions     []Field // what is to be judged
	System, SystemOptions []Field
}

// Fields lists them all, in the order of the command line.
func (f Form) Fields() []Field {
	return slices.Concat(f.Data, f.DataOptions, f.System, f.SystemOptions)
}

// These entries are no flags.
const (
	KindEntry  = "kind"
	FilesEntry = "files"
	PasteEntry = "paste"
)

// Kinds are the choices of KindEntry.
var Kinds = []Choice{{string(model.Trap), "Harmonic trap"}, {string(model.Box), "Periodic box"}, {string(model.Well), "Polynomial well"}}

var (
	trap    = []model.Kind{model.Trap}
	box     = []model.Kind{model.Box}
	well    = []model.Kind{model.Well}
	notABox = []model.Kind{model.Trap, model.Well}
)

// system lists the main fields. A choice that is left open is called by the given words.
func system(open []Choice) []Field {
	return []Field{
		{Name: "potential", Label: "Potential V(x)", Hint: "A polynomial, the same on each axis: x^4 - 4*x^2", Only: well, Wide: true},
		{Name: "box", Label: "Side of the box", Hint: "5, or 14.3angstrom", Only: box},
		{Name: "rs", Label: "Or the density rₛ", Hint: "Of an electron gas, in bohr", Only: box},
		{Name: "n", Label: "Particles", Hint: "4, or 6+4 for two species"},
		{Name: "d", Label: "Dimensions", Hint: "1 by default"},
		{Name: "tau", Label: "Inverse temperature", Hint: "τ = 1/kT; in a trap, ħω/kT"},
		{Name: "temperature", Label: "Or the temperature", Hint: "0.125, or 17.4K"},
		{Name: "theta", Label: "Or T over the Fermi temperature", Hint: "It goes with rₛ", Only: box, Wide: true},
		{Name: "beads", Label: "Beads", Hint: "Also called time slices", Only: notABox},
		{Name: "hbar-omega", Label: "Trap energy ħω", Hint: "Only with units: 3meV", Only: trap},
		{Name: "statistics", Label: "Statistics", Control: Select, Wide: true, Choices: slices.Concat(open, []Choice{
			{"fermi", "Fermions"}, {"bose", "Bosons"}, {"boltzmann", "Distinguishable (Boltzmann, Z over n!)"},
		})},
		{Name: "propagator", Label: "Approximation for one time step", Control: Select, Only: notABox, Wide: true, Choices: slices.Concat(open, []Choice{
			{"pa", "Primitive (second order)"}, {"ti", "Takahashi–Imada"}, {"4a", "4A (fourth order)"},
		})},
	}
}

var systemOptions = []Field{
	{Name: "time-step", Label: "Time step", Hint: "In place of τ or the beads", Only: notABox},
	{Name: "mass", Label: "Mass", Hint: "1, or 4.0026amu"},
	{Name: "omega", Label: "Frequencies", Hint: "One for each axis: 1,1.25", Only: trap},
	{Name: "spring", Label: "Spring constant", Hint: "The k of kx²/2", Only: trap},
	{Name: "coupling", Label: "Pair coupling", Hint: "The λ of λ|xᵢ − xⱼ|²/2", Only: trap},
	{Name: "twist", Label: "Twist", Hint: "In turns; 1/2 is antiperiodic", Only: box},
	{Name: "xi", Label: "Exchange weight ξ", Hint: "It replaces the statistics"},
	{Name: "energy-unit", Label: "Energy unit", Hint: "hartree, eV, meV, K, kJ/mol"},
	{Name: "length-unit", Label: "Length unit", Hint: "bohr, angstrom or nm"},
	{Name: "stages", replaces: "propagator", Label: "Your own approximation", Hint: "Stages such as V(1/2) T(1) V(1/2), or a list such as pa,4a", Only: notABox, Wide: true},
}

var noWorkLimit = Field{Name: "no-work-limit", Label: "Run even if it may take hours", Control: Tick, Wide: true}

// Values is the form that asks for certified values.
var Values = Form{
	Name: "values",
	System: append(system(nil),
		Field{Name: "quantities", Label: "What to compute", Wide: true, Hint: "Empty gives Z, the energies and the specific heats. Or list some: E_T, V, K, F, S, sign, x2, density(-3:3:0.1)"}),
	SystemOptions: slices.Concat([]Field{{Name: "digits", Label: "Digits", Hint: "30 if empty"}}, systemOptions, []Field{noWorkLimit}),
}

// Check is the form that judges another code's results.
var Check = Form{
	Name: "check",
	Data: []Field{{Name: "value", Label: "Or type one result", Hint: "E_T=0.4851(5) is an energy of 0.4851 ± 0.0005", Wide: true}},
	DataOptions: []Field{
		{Name: "columns", Label: "Names of the columns", Hint: "beads,E_T,E_T_err; write _ for a column to leave out", Wide: true},
		{Name: "energy", Label: "Energy of a time series", Hint: "kinetic + potential, or $3 for the third column; one on each line", Control: Lines, Wide: true},
		{Name: "observe", Label: "Other quantities of a time series", Hint: "x2=xsq; one on each line", Control: Lines, Wide: true},
		{Name: "quantity", Label: "Quantity", Hint: "If no column says: E_H"},
		{Name: "sign", Label: "Column of signs", Hint: "It reweights to fermions"},
		{Name: "sigma", Label: "Strictness, in σ", Hint: "3 if empty; more is lenient"},
		{Name: "rtol", Label: "Relative tolerance", Hint: "Without error bars: 1e-9"},
		{Name: "reweighted-only", Label: "Check only the reweighted energy", Control: Tick, Wide: true},
	},
	System:        system([]Choice{{"", "As the files say, or the default"}}),
	SystemOptions: slices.Concat(systemOptions, []Field{noWorkLimit}),
}
