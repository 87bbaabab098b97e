package charts

import (
	"cmp"
	"math"
	"math/big"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/beadref/beadref/cmd/internal/figure"
	"github.com/beadref/beadref/model"
)

const timeStep = "time-step"

// parameters are the keys that can be an abscissa.
var parameters = map[string]figure.Text{
	"n": "number of particles $n$", "d": "dimensions $d$", "beads": "number of beads $N$", timeStep: "time step $ε$ = $τ/N$",
	"tau": "inverse temperature $τ$", "temperature": "temperature $T$", "theta": "reduced temperature $θ$ = $T/T_{F}$",
	"rs": "Wigner–Seitz radius $r_{s}$", "mass": "mass $m$", "omega": "frequency $ω$", "coupling": "coupling $λ$", "xi": "exchange weight $ξ$", "box": "side of the box $L$",
}

// A ruler reads one parameter of specs as a number, in the unit that a first spec gives it.
type ruler struct {
	key   string
	first model.Spec
}

var leadingNumber = regexp.MustCompile(`^-?[\d.]+(e[-+]?\d+)?(/\d+)?`)

// split returns the number that a field starts with, or NaN, and the rest.
func split(field string) (number float64, unit string) {
	digits := leadingNumber.FindString(field)
	if r, ok := new(big.Rat).SetString(digits); ok {
		number, _ = r.Float64()
		return number, field[len(digits):]
	}
	return math.NaN(), ""
}

// at adds the species up for n, and is +Inf for the beads of the continuum.
func (r ruler) at(spec model.Spec) (total float64) {
	field := *spec.Field(r.key)
	switch {
	case field == "inf":
		return math.Inf(1)
	case r.key == "n":
		for species := range strings.SplitSeq(field, "+") {
			total += parseFloat(species)
		}
		return total
	}
	number, unit := split(field)
	firstNumber, firstUnit := split(*r.first.Field(r.key))
	switch {
	case unit == firstUnit && !strings.Contains(unit, ","):
		return number
	case r.key == "tau":
		return firstNumber * tauOf(spec) / tauOf(r.first)
	case r.key == "temperature":
		return firstNumber * tauOf(r.first) / tauOf(spec)
	}
	return math.NaN()
}

// tauOf is 1/(k_B T) in the inverse of the energy unit.
func tauOf(spec model.Spec) float64 {
	spec.TimeStep = ""
	system, err := spec.System()
	if err != nil {
		return math.NaN()
	}
	tau, _ := system.Tau().Float64()
	return tau
}

// with returns the spec in which the parameter is x.
func (r ruler) with(spec model.Spec, x float64) model.Spec {
	_, unit := split(*r.first.Field(r.key))
	if *spec.Field(r.key) = strconv.FormatFloat(x, 'g', 8, 64) + unit; r.counts() {
		*spec.Field(r.key) = strconv.FormatFloat(x, 'f', 0, 64)
	}
	return spec
}

func (r ruler) counts() bool { return r.key == "n" || r.key == "d" || r.key == "beads" }

func (r ruler) axis() figure.Axis {
	spec, label := r.first, parameters[r.key]
	_, written := split(*spec.Field(r.key))
	unit := typeset(written)
	ofOmega := !inBox(spec) && spec.Potential == "" && (spec.HbarOmega != "" || spec.EnergyUnit != "" || spec.Mass == "" && spec.Spring == "")
	switch inverse := r.key == "tau" || r.key == timeStep; {
	case r.counts():
		unit = ""
	case r.key == "rs":
		unit = "bohr"
	case inverse && unit != "":
		unit = "1" + unit
	case r.key == "tau" && ofOmega:
		label += " = $ħω/k_{B}T$"
	case r.key == timeStep && ofOmega:
		unit = "1/$ħω$"
	case r.key == "temperature" && unit == "" && ofOmega:
		unit = "$ħω/k_{B}$"
	case inverse || r.key == "temperature":
		unit = cmp.Or(unit, reduced)
	}
	return figure.Axis{Label: withUnit(label, unit), Whole: r.counts()}
}

// withTimeStep fills in τ/N, which a system's own spec leaves out. The continuum has 0.
func withTimeStep(spec model.Spec) model.Spec {
	tau, unit := split(spec.Tau)
	if spec.Tau == "" {
		if tau = tauOf(spec); spec.EnergyUnit != "" {
			unit = "/" + spec.EnergyUnit
		}
	}
	spec.TimeStep = strconv.FormatFloat(tau/ruler{key: "beads"}.at(spec), 'g', 10, 64) + unit
	return spec
}

// freeKeys lists the keys that vary independently of each other. The beads, the
// temperature and the time step are only two, and the choice is the pair whose
// combinations give the fewest curves: so rows at one time step form one curve.
// The specs get their time step if it is one of the pair. Wanted, if it is among the three, is kept.
func freeKeys(specs []model.Spec, wanted string) (free, varying []string) {
	varying = varyingKeys(specs)
	heat := "tau"
	if slices.Contains(varying, "temperature") {
		heat = "temperature"
	}
	both := slices.Contains(varying, heat) && slices.Contains(varying, "beads")
	if !both && wanted != timeStep || inBox(specs[0]) {
		return varying, varying
	}
	stepped := make([]model.Spec, len(specs))
	for i, spec := range specs {
		stepped[i] = withTimeStep(spec)
	}
	dependent, fewest := "", math.MaxInt
	for _, choice := range [][3]string{{timeStep, "beads", heat}, {"beads", heat, timeStep}, {heat, "beads", timeStep}} {
		if count := distinct(stepped, choice[1]) * distinct(stepped, choice[2]); count < fewest && choice[0] != wanted {
			dependent, fewest = choice[0], count
		}
	}
	if dependent != timeStep {
		copy(specs, stepped)
		varying = varyingKeys(specs)
	}
	return slices.DeleteFunc(slices.Clone(varying), func(key string) bool { return key == dependent }), varying
}

// mostValued returns the parameter among the keys that takes the most values, the
// last of equals, and their number.
func mostValued(specs []model.Spec, keys []string) (chosen string, most int) {
	for _, key := range keys {
		r := ruler{key, specs[0]}
		if count := distinct(specs, key); count >= most && parameters[key] != "" && !slices.ContainsFunc(specs, func(s model.Spec) bool { return math.IsNaN(r.at(s)) }) {
			chosen, most = key, count
		}
	}
	return chosen, most
}

func except(keys []string, key string) []string {
	return slices.DeleteFunc(slices.Clone(keys), func(k string) bool { return k == key })
}

// argumentAxis is a family's own abscissa.
func argumentAxis(system model.System, family model.Quantity) figure.Axis {
	axis := figure.Axis{Label: names[family].argument, Whole: family == model.Cycle || family == model.Occupation}
	if _, length := unitsOf(system); family == model.Density || family == model.Radial {
		axis.Label = withUnit(axis.Label, length)
	}
	return axis
}

func argumentOf(q model.Quantity) float64 {
	x, _ := q.Argument().Float64()
	return x
}
