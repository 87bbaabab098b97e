package charts

import (
	"cmp"
	"fmt"
	"regexp"
	"strings"

	"github.com/beadref/beadref/cmd/internal/figure"
	"github.com/beadref/beadref/model"
)

// A name is how a figure speaks of a quantity, or of a family of them.
type name struct {
	words, symbol figure.Text
	// argument is a family's own abscissa, and letter is its symbol.
	argument, letter figure.Text
	// length is the power of length in its unit; perVolume stands for −d.
	length int
}

const perVolume = -100

var names = map[model.Quantity]name{
	model.Z:          {words: "partition function", symbol: "$Z$"},
	model.LnZ:        {words: "logarithm of the partition function,", symbol: "ln $Z$"},
	model.ET:         {words: "thermodynamic energy", symbol: "$E_{T}$"},
	model.EH:         {words: "Hamiltonian energy", symbol: "$E_{H}$"},
	model.CT:         {words: "thermodynamic specific heat", symbol: "$C_{T}$"},
	model.CH:         {words: "Hamiltonian specific heat", symbol: "$C_{H}$"},
	model.F:          {words: "free energy", symbol: "$F$"},
	model.S:          {words: "entropy", symbol: "$S$"},
	model.V:          {words: "potential energy", symbol: "$V$"},
	model.K:          {words: "kinetic energy", symbol: "$K$"},
	model.Sign:       {words: "average sign", symbol: "$⟨s⟩$"},
	model.Mu:         {words: "chemical potential", symbol: "$μ$"},
	model.Gap:        {words: "energy gap", symbol: "Δ"},
	model.X:          {words: "mean position", symbol: "$⟨x⟩$", length: 1},
	model.X2:         {words: "mean square position", symbol: "$⟨x^{2}⟩$", length: 2},
	model.X4:         {words: "fourth moment", symbol: "$⟨x^{4}⟩$", length: 4},
	model.Gyration:   {words: "squared radius of gyration", symbol: "$R_{g}^{2}$", length: 2},
	model.Pressure:   {words: "pressure", symbol: "$p$", length: perVolume},
	model.W2:         {words: "mean square winding", symbol: "$⟨W^{2}⟩$"},
	model.Superfluid: {words: "superfluid fraction", symbol: "$ρ_{s}/ρ$"},
	model.Corr:       {words: "correlation", symbol: "$G$", argument: "imaginary time $t$, as a fraction of the path", letter: "$t$", length: 2},
	model.Density:    {words: "density", symbol: "$ρ$", argument: "position $x$", letter: "$x$", length: -1},
	model.Radial:     {words: "radial density", symbol: "$ρ$", argument: "distance from the centre $r$", letter: "$r$", length: perVolume},
	model.Cycle:      {words: "cycle probability", symbol: "$P$", argument: "length of the exchange cycle $k$", letter: "$k$"},
	model.Occupation: {words: "occupation", symbol: "$n$", argument: "state $j$", letter: "$j$"},
}

// symbolOf is such as E_T, ρ(0.5) or, for a family, ρ(x).
func symbolOf(q model.Quantity) figure.Text {
	switch n := names[q.Family()]; {
	case n.letter == "":
		return n.symbol
	case q == q.Family():
		return n.symbol + "(" + n.letter + ")"
	default:
		return n.symbol + typeset(strings.TrimPrefix(string(q), string(q.Family())))
	}
}

// Name gives a quantity, or a family of them, in words and by its symbol.
func Name(q model.Quantity) figure.Text { return names[q.Family()].words + " " + symbolOf(q) }

// A measure is what the quantities of one panel have in common: a unit. Pure
// numbers have nothing in common, so each family of them is its own measure.
type measure struct{ words, unit figure.Text }

// measureOf writes the dimension as d if anyDimension is set.
func measureOf(system model.System, q model.Quantity, anyDimension bool) measure {
	n := names[q.Family()]
	power := fmt.Sprint(n.length)
	if n.length == perVolume {
		power = map[bool]string{false: fmt.Sprint(-system.Dimension()), true: "-d"}[anyDimension]
	}
	energy, length := unitsOf(system)
	length = raise(length, power)
	switch {
	case q.IsEnergy():
		return measure{"energy", energy}
	case q == model.CT || q == model.CH || q == model.S:
		return measure{"specific heat or entropy", "$k_{B}$"}
	case q == model.Pressure && energy != reduced:
		return measure{n.words, energy + " " + length}
	case n.length == 2:
		return measure{"squared length", length}
	case n.length != 0:
		return measure{n.words, length}
	}
	return measure{words: n.words}
}

const (
	reduced          = "reduced units"
	oscillatorLength = "($ħ/mω$)^{1/2}"
)

// unitsOf returns the units of energy and length.
func unitsOf(system model.System) (energy, length figure.Text) {
	switch spec := system.Spec(); {
	case system.EnergyUnit() != "":
		return typeset(string(system.EnergyUnit())), typeset(string(system.LengthUnit()))
	case system.Kind() == model.Trap && spec.Mass == "" && spec.Spring == "":
		return "$ħω$", oscillatorLength
	}
	return reduced, reduced
}

// raise returns a power of the unit of length.
func raise(length figure.Text, power string) figure.Text {
	switch {
	case length == reduced || power == "1":
		return length
	case length != oscillatorLength:
		return length + "^{" + typeset(power) + "}"
	}
	known := map[string]figure.Text{"2": "$ħ/mω$", "4": "$ħ^{2}/m^{2}ω^{2}$", "-2": "$mω/ħ$"}
	return cmp.Or(known[power], "($mω/ħ$)^{"+typeset(strings.TrimPrefix(power, "-"))+"/2}")
}

func withUnit(label, unit figure.Text) figure.Text {
	switch {
	case unit == "":
		return label
	case strings.Contains(string(unit), "("):
		return label + ", in units of " + unit
	}
	return label + " (" + unit + ")"
}

var (
	exponents   = regexp.MustCompile(`(\d)e\+?(-?)0*(\d+)`)
	powers      = regexp.MustCompile(`\\\^(\d+)`)
	afterNumber = regexp.MustCompile(`(\d)(/?[A-Za-df-z]|/?e[A-Za-z])`)
	spellings   = strings.NewReplacer("cm-1", "cm^{−1}", "angstrom", "Å", "-", "−")
)

// typeset prints a number or a unit as the model spells it, such as 1.5e-3meV.
func typeset(text string) figure.Text {
	text = afterNumber.ReplaceAllString(string(figure.Verbatim(text)), "$1 $2")
	text = exponents.ReplaceAllString(strings.ReplaceAll(text, " /", "/"), "$1×10^{$2$3}")
	return figure.Text(spellings.Replace(text))
}

// typesetPolynomial prints one such as x^4 - 4*x^2.
func typesetPolynomial(text string) figure.Text {
	text = powers.ReplaceAllString(string(typeset(strings.ReplaceAll(text, "*", " "))), "^{$1}")
	return figure.Text("$" + strings.TrimPrefix(strings.NewReplacer("+", " + ", "{−", "{−", "−", " − ").Replace(text), " ") + "$")
}

// quantityAxis labels the ordinate of one quantity.
func quantityAxis(system model.System, q model.Quantity) figure.Text {
	return withUnit(Name(q), measureOf(system, q, false).unit)
}

// logarithmOfZ labels the axis of Z, which leaves the range of float64.
const logarithmOfZ = "partition function, as log_{10} |$Z$|"
