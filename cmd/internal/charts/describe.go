package charts

import (
	"cmp"
	"slices"
	"strings"

	"github.com/beadref/beadref/cmd/internal/figure"
	"github.com/beadref/beadref/model"
)

var symbols = map[string]figure.Text{
	"n": "$n$", "d": "$d$", "tau": "$τ$", "temperature": "$T$", "theta": "$θ$", "rs": "$r_{s}$", "xi": "$ξ$", "omega": "$ω$",
	"hbar-omega": "$ħω$", "coupling": "coupling $λ$", "spring": "spring constant", "mass": "$m$", "box": "$L$", "twist": "twist", timeStep: "time step $ε$",
}

var (
	propagators = map[string]figure.Text{"pa": "primitive", "4a": "fourth-order (4a)", "ti": "Takahashi–Imada"}
	particles   = map[string]figure.Text{"fermi": "fermions", "bose": "bosons", "boltzmann": "Boltzmann particles"}
)

// PropagatorName is such as "primitive".
func PropagatorName(propagator string) figure.Text {
	return cmp.Or(propagators[propagator], figure.Verbatim(propagator))
}

var reducedDefaults = map[string]string{"mass": "1", "omega": "1", "coupling": "0"}

const continuum = "continuum"

func inBox(spec model.Spec) bool { return spec.Box != "" || spec.Rs != "" }

// describe lists some keys of a spec, for a legend.
func describe(spec model.Spec, keys []string) (text figure.Text) {
	for _, key := range keys {
		var part figure.Text
		value := *spec.Field(key)
		if spec.EnergyUnit == "" {
			value = cmp.Or(value, reducedDefaults[key])
		}
		switch {
		case value == "":
		case (key == "beads" || key == timeStep) && spec.Beads == "inf":
			part = continuum
		case key == "beads" && value == "1":
			part = "1 bead"
		case key == "beads":
			part = typeset(value) + " beads"
		case key == "propagator" && spec.Beads == "inf" && slices.Contains(keys, "beads"):
		case key == "propagator":
			part = PropagatorName(value) + " propagator"
		case key == "statistics":
			part = particles[value]
		case key == "potential":
			part = "$V$ = " + typesetPolynomial(value)
		case symbols[key] != "":
			part = symbols[key] + " = " + typeset(value)
		}
		text = join(text, part)
	}
	return text
}

// Describe says in words what some systems have in common, for a title.
func Describe(specs ...model.Spec) figure.Text { return title(specs[0], varyingKeys(specs)) }

// title describes a spec without some of its keys.
func title(spec model.Spec, without []string) figure.Text {
	shown := func(key string) bool { return *spec.Field(key) != "" && !slices.Contains(without, key) }
	who, where := figure.Text("particles"), figure.Text("harmonic trap")
	if shown("statistics") {
		who = particles[spec.Statistics]
	}
	switch {
	case !shown("n"):
		who = figure.Text(strings.ToUpper(string(who[:1]))) + who[1:]
	case spec.N == "1":
		who = "One particle"
	default:
		who = figure.Verbatim(strings.ReplaceAll(spec.N, "+", " + ")) + " " + who
	}
	if inBox(spec) {
		where, without = "periodic box", slices.Concat(without, []string{"beads", "propagator", timeStep})
	} else if spec.Potential != "" {
		where = "well"
	}
	if shown("d") {
		where = typeset(string(spec.D)) + "D " + where
	}
	rest := slices.DeleteFunc([]string{
		"potential", "box", "rs", "twist", "xi", "omega", "hbar-omega", "spring", "coupling", "mass", "tau", "temperature", "theta", timeStep, "beads", "propagator",
	}, func(key string) bool { return !shown(key) })
	return join(who+" in a "+where, describe(spec, rest))
}

// varyingKeys lists the keys on which the specs differ.
func varyingKeys(specs []model.Spec) []string {
	return slices.DeleteFunc(model.SpecKeys(), func(key string) bool { return distinct(specs, key) < 2 })
}

// distinct counts the values that some keys take together.
func distinct(specs []model.Spec, keys ...string) int {
	seen := map[string]bool{}
	for _, spec := range specs {
		values := ""
		for _, key := range keys {
			values += *spec.Field(key) + " "
		}
		seen[values] = true
	}
	return len(seen)
}
