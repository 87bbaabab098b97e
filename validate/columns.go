package validate

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/beadref/beadref/model"
	"github.com/beadref/beadref/validate/internal/runinput"
)

// A column of a table of results is a parameter, a value, an error bar or nothing.
type column struct {
	name string
	unit string

	key string // of a parameter, or timeStep

	quantity model.Quantity
	// A wide table's column also fixes one parameter.
	wideKey, wideValue string
	errorColumn        int // −1 for none

	errorOf *column
}

const timeStep = "time step"

func (c *column) describe() string {
	text := "ignored"
	switch {
	case c.key != "":
		text = c.key
	case c.errorOf != nil:
		return "error bar of " + c.errorOf.name
	case c.wideKey != "":
		text = fmt.Sprintf("%s at %s = %s", c.quantity, c.wideKey, c.wideValue)
	case c.quantity != "":
		text = string(c.quantity)
	default:
		return text
	}
	if c.unit != "" {
		text += " in " + c.unit
	}
	return text
}

// synonyms are in lower case, without spaces, hyphens and underscores.
var synonyms = map[string][]string{
	"n":           {"particles", "nparticles", "numparticles", "npart", "natoms", "nfermions", "nbosons"},
	"d":           {"dim", "dims", "ndim", "dimension", "dimensions"},
	"beads":       {"p", "nbeads", "nbead", "numbeads", "slices", "nslices", "numslices", "timeslices", "trotter"},
	"tau":         {"beta", "β", "τ"},
	"temperature": {"temp"},
	"propagator":  {"action"},
	"xi":          {"ξ"},
	timeStep:      {"dtau", "deltatau", "eps", "epsilon", "ε"},
	"lnZ":         {"logz", "ln(z)", "log(z)"},
	"E_T":         {"ethermo", "eth"},
	"E_H":         {"eham"},
	"F":           {"freeenergy"},
	"S":           {"entropy"},
	"V":           {"potential", "epot", "potentialenergy"},
	"sign":        {"avgsign", "averagesign", "sgn", "<sign>"},
	"energy":      {"e", "etot", "etotal", "totalenergy", "averageenergy", "meanenergy", "<e>"},
	"heat":        {"c", "cv", "specificheat", "heatcapacity"},
	"value":       {"mean", "result"},
	"error":       {"err", "stderr", "sem", "sigma", "errorbar", "uncertainty", "standarderror", "σ"},
}

func squeeze(name string) string {
	return strings.ToLower(strings.NewReplacer(" ", "", "_", "", "-", "").Replace(name))
}

// meaningOf returns a spec key, a quantity, another key of synonyms, or "".
func meaningOf(name string) string {
	name = squeeze(name)
	for _, key := range model.SpecKeys() {
		if name == squeeze(key) {
			return key
		}
	}
	for _, q := range model.AllQuantities() {
		if name == squeeze(string(q)) {
			return string(q)
		}
	}
	for meaning, others := range synonyms {
		if name == meaning || slices.Contains(others, name) {
			return meaning
		}
	}
	return ""
}

var (
	unitPattern = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`^(.+?)\s*(?:[\[({]([^\])}]*)[\])}]|/\s*(hw|ħω|K|eV|meV|Ha))$`)
	})
	widePattern  = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^(|[NnPpM]|(?i:n?beads|slices))[ _=]*(\d+|inf)$`) })
	errorPattern = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`(?i)^(?:(.+?)[ _.]?(?:err|error|stderr|sem|sigma)|(?:err|error|sigma|delta|d)[ _]?(.+))$`)
	})
)

// splitUnit takes an energy unit off a name such as "E [meV]" or "potential{kelvin}".
// Other brackets stay, as in kinetic_td(B) and f_1[5].
func splitUnit(name string) (base, unit string) {
	parts := unitPattern().FindStringSubmatch(name)
	if parts == nil {
		return name, ""
	}
	switch unit = parts[2] + parts[3]; {
	case slices.Contains([]string{"hw", "ħω", "hbaromega", "kb"}, squeeze(unit)):
		return parts[1], ""
	case runinput.Joules(unit) != nil || strings.HasSuffix(name, "}"):
		return parts[1], unit
	}
	return name, ""
}

// readColumns gives each name its meaning, or asks where there are two.
func readColumns(names []string, quantity model.Quantity) ([]*column, error) {
	columns := make([]*column, len(names))
	meanings := make([]string, len(names))
	for i, name := range names {
		base, unit := splitUnit(name)
		columns[i], meanings[i] = &column{name: name, unit: unit, errorColumn: -1}, meaningOf(base)
		if base == "T" {
			meanings[i] = "temperature"
		}
	}
	for i, c := range columns {
		base, _ := splitUnit(c.name)
		if err := c.interpret(base, meanings[i], slices.Concat(meanings[:i], meanings[i+1:]), quantity); err != nil {
			return nil, fmt.Errorf("the column %.40q %w; name the columns with --columns, writing _ for one to leave out", c.name, err)
		}
	}
	for i, c := range columns {
		if c.key == "" && c.quantity == "" {
			attachError(columns, i, meanings[i] == "error")
		}
		if c.errorOf == nil && meanings[i] == "error" {
			return nil, fmt.Errorf("the column %.40q follows no value; name it for its value with --columns, such as E_T_err", c.name)
		}
		for _, other := range columns[:i] {
			if c.describe() != "ignored" && (c.describe() == other.describe() || c.key != "" && c.key == other.key) {
				return nil, fmt.Errorf("the columns %.40q and %.40q both read as %s; name them with --columns, writing _ for one to leave out", other.name, c.name, c.describe())
			}
		}
	}
	return columns, nil
}

type ambiguity string

func (a ambiguity) Error() string { return "is ambiguous: it may be " + string(a) }

func (c *column) interpret(name, meaning string, others []string, quantity model.Quantity) error {
	has := func(meaning string) bool { return slices.Contains(others, meaning) }
	switch {
	case name == "N" && has("n") == has("beads"):
		return ambiguity("the particles (n) or the beads (beads)")
	case name == "N" && has("n"):
		meaning = "beads"
	case (squeeze(name) == "tau" || name == "τ") && (has("tau") || has("temperature")):
		return ambiguity("the inverse temperature (beta) or the time step (dtau)")
	case name == "t" && !has("tau"):
		return ambiguity("the temperature (temperature) or the time")
	case (name == "M" || name == "m") && !has("beads"):
		return ambiguity("the beads (beads) or the mass (mass)")
	case name == "s":
		return ambiguity("the average sign (sign) or the entropy (S)")
	case slices.Contains([]string{"std", "stddev", "stdev", "sd", "standarddeviation"}, strings.TrimPrefix(strings.TrimPrefix(squeeze(name), "et"), "energy")):
		return ambiguity("the error of the mean (E_T_err) or the spread of the samples")
	}
	wide := widePattern().FindStringSubmatch(name)
	switch {
	case meaning == timeStep || new(model.Spec).Field(meaning) != nil:
		c.key = meaning
	case slices.Contains(model.AllQuantities(), model.Quantity(meaning)):
		c.quantity = model.Quantity(meaning)
	case meaning == "energy" && quantity.IsEnergy(), meaning == "heat" && quantity == model.CH:
		c.quantity = quantity
	case meaning == "energy":
		c.quantity = model.ET
	case meaning == "heat":
		c.quantity = model.CT
	case (meaning == "value" || wide != nil) && quantity == "":
		return ambiguity("any quantity, so give --quantity, such as --quantity E_T")
	case meaning == "value":
		c.quantity = quantity
	case wide != nil && has("beads") && has("n"):
		return ambiguity("a number of particles or of beads, but both have columns of their own")
	case wide != nil:
		c.quantity, c.wideKey, c.wideValue = quantity, "beads", wide[2]
		if has("beads") || wide[1] == "n" && !has("n") {
			c.wideKey = "n"
		}
	}
	return nil
}

// attachError makes column i the error bar of the value that it names or, for a
// bare "error", of the one before it.
func attachError(columns []*column, i int, isBare bool) {
	base, _ := splitUnit(columns[i].name)
	parts := errorPattern().FindStringSubmatch(base)
	for k, value := range columns {
		valueBase, _ := splitUnit(value.name)
		named := false
		if parts != nil && !isBare {
			target := cmp.Or(parts[1], parts[2])
			named = squeeze(target) == squeeze(valueBase) || value.wideKey == "" && (meaningOf(target) == string(value.quantity) ||
				meaningOf(target) == "energy" && value.quantity == model.ET)
		}
		if value.quantity != "" && (named || isBare && k == i-1) {
			columns[i].errorOf, value.errorColumn = value, i
			return
		}
	}
}
