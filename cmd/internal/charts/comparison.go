package charts

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/beadref/beadref/cmd/internal/figure"
	"github.com/beadref/beadref/internal/decimal"
	"github.com/beadref/beadref/model"
	"github.com/beadref/beadref/validate"
)

// A comparison draws a user's values of one quantity over the exact ones.
type comparison struct {
	checks        []validate.Check
	total         int // before thinning
	family        model.Quantity
	system        model.System // one of them, for the units
	specs         []model.Spec
	varying       []string
	hasAbscissa   bool  // the checks differ in a parameter, or in their argument
	alongArgument bool  // or else along the ruler
	ruler         ruler // without a key, the checks stand in their order
	unjoined      bool  // the checks form no few curves, so their exact values are marks
	cases         []figure.Text
	members       [][]int // the checks of each case
}

// maxCases is as many curves of marks as a reader can follow.
const maxCases = 2 * figure.Colours

func newComparison(all []validate.Check) *comparison {
	c := &comparison{checks: thinned(all), total: len(all), family: all[0].Quantity.Family()}
	// If any has a mass or a spring of its own, ħω is not the unit of all.
	labelled := c.checks[max(slices.IndexFunc(c.checks, func(k validate.Check) bool { return k.System.Mass != "" || k.System.Spring != "" }), 0)].System
	c.system, _ = labelled.System() // it has been judged, so it is valid
	arguments := map[model.Quantity]bool{}
	for _, check := range c.checks {
		c.specs, arguments[check.Quantity] = append(c.specs, check.System), true
	}
	keys, varying := freeKeys(c.specs, "")
	key, values := mostValued(c.specs, keys)
	if key == "beads" && slices.ContainsFunc(c.specs, func(s model.Spec) bool { return s.Beads == "inf" }) {
		// The continuum has a place among time steps, and none among beads.
		if key, values = mostValued(c.specs, except(keys, "beads")); key == "" {
			keys, varying = freeKeys(c.specs, timeStep)
			key, values = mostValued(c.specs, keys)
		}
	}
	c.varying, c.ruler = varying, ruler{key, c.specs[0]}
	if labelled.EnergyUnit == "" && key != "mass" {
		c.ruler.first.Mass, c.ruler.first.Spring = labelled.Mass, labelled.Spring
	}
	c.hasAbscissa, c.alongArgument = key != "" || len(arguments) > 1, len(arguments) > 1 && len(arguments) >= values
	if !c.alongArgument {
		keys = except(keys, key)
	}
	if !c.hasAbscissa && len(varying) == 0 {
		c.ruler.key = soleAbscissa(c.specs[0])
		c.varying = []string{c.ruler.key}
	}
	for i, check := range c.checks {
		label := describe(c.specs[i], keys)
		if !c.alongArgument && len(arguments) > 1 {
			label = join(symbolOf(check.Quantity), label)
		}
		k := placeIn(&c.cases, label)
		if k == maxCases {
			c.unjoin()
			break
		}
		if k == len(c.members) {
			c.members = append(c.members, nil)
		}
		c.members[k] = append(c.members[k], i)
	}
	if c.ruler.key == "" && !c.alongArgument {
		c.unjoin()
	}
	return c
}

// soleAbscissa chooses the curve on which to show values of a single system.
func soleAbscissa(spec model.Spec) string {
	switch {
	case spec.Beads != "inf" && !inBox(spec):
		return "beads"
	case spec.Theta != "":
		return "theta"
	case spec.Temperature != "":
		return "temperature"
	}
	return "tau"
}

// unjoin makes one case of all the checks.
func (c *comparison) unjoin() {
	c.unjoined, c.cases, c.members = true, []figure.Text{""}, [][]int{nil}
	for i := range c.checks {
		c.members[0] = append(c.members[0], i)
	}
}

func (c *comparison) abscissa(i int) float64 {
	switch {
	case c.alongArgument:
		return argumentOf(c.checks[i].Quantity)
	case c.ruler.key != "":
		return c.ruler.at(c.specs[i])
	}
	return float64(i + 1)
}

// height is where a value is drawn: Z by its logarithm, since it leaves the range of float64.
func (c *comparison) height(text string) float64 {
	if value, err := decimal.Parse(text); err == nil && c.family == model.Z && value.Sign() != 0 {
		return value.Log10()
	} else if c.family == model.Z {
		return math.NaN()
	}
	return parseFloat(text)
}

func (c *comparison) errorBar(check validate.Check) float64 {
	if c.family == model.Z {
		return math.Pow(10, c.height(check.Error)-c.height(check.Measured)) / math.Ln10
	}
	return parseFloat(check.Error)
}

func (c *comparison) figure(exact *exactCurves) figure.Figure {
	subject, x := c.checks[0].Quantity, figure.Axis{Label: "check, in the order of the files", Whole: true}
	if slices.ContainsFunc(c.checks, func(check validate.Check) bool { return check.Quantity != subject }) {
		subject = c.family
	}
	if c.alongArgument {
		x = argumentAxis(c.system, c.family)
	} else if c.ruler.key != "" {
		x = c.ruler.axis()
	}
	var xs []float64
	for i := range c.checks {
		xs = append(xs, c.abscissa(i))
	}
	x.Log = !c.alongArgument && (spreadsOverDecades(xs) || c.ruler.key == "beads" && slices.Max(xs) >= 8*slices.Min(xs))
	values := figure.Panel{Title: "Measured and exact values", X: x, Y: figure.Axis{Label: quantityAxis(c.system, subject)}}
	if c.family == model.Z {
		values.Y.Label = logarithmOfZ
	}
	if len(c.cases) > 1 {
		values.Title = "Measured values (marks) and exact ones (lines)"
	}
	sigmas := figure.Panel{Title: "Deviation", X: x, Y: figure.Axis{Label: "(measured − exact) / error bar"}}
	digits := figure.Panel{Title: "Agreement", X: x, Y: figure.Axis{Label: "digits that agree", Whole: true}}
	var lines []figure.Curve
	var limits []figure.Point
	for k, members := range c.members {
		marks := figure.Curve{Label: cmp.Or(c.cases[k], "measured"), Style: styleOf(k)}
		marks.NoLine, marks.Marks = true, true
		deviations, agreements := figure.Curve{Style: marks.Style}, figure.Curve{Style: marks.Style}
		for _, i := range members {
			check := c.checks[i]
			marks.Points = append(marks.Points, figure.Point{X: xs[i], Y: c.height(check.Measured), Error: c.errorBar(check)})
			if check.Threshold > 0 {
				deviations.Points = append(deviations.Points, figure.Point{X: xs[i], Y: check.Sigmas})
				limits = append(limits, figure.Point{X: xs[i], Error: check.Threshold})
			} else if !(parseFloat(check.Error) > 0) {
				agreements.Points = append(agreements.Points, figure.Point{X: xs[i], Y: check.Digits})
			}
		}
		lines = append(lines, c.exactLines(exact, k, x.Log)...)
		values.Curves, sigmas.Curves, digits.Curves = append(values.Curves, marks), append(sigmas.Curves, deviations), append(digits.Curves, agreements)
	}
	values.Curves = append(lines, values.Curves...)
	if len(limits) > 0 {
		sigmas.Curves = append([]figure.Curve{passBand(limits, abscissas(values.Curves...))}, sigmas.Curves...)
	}
	if !digits.IsEmpty() {
		// Unseen, it stretches the axes: to those of the values, and down to no digit.
		digits.Curves = append(digits.Curves, level("", figure.Style{NoLine: true}, abscissas(values.Curves...), 0, 0), level("", figure.Style{NoLine: true}, xs, 2, 0))
	}
	drawing := figure.Figure{Title: title(c.specs[0], c.varying), Panels: []figure.Panel{values, sigmas, digits}}
	if c.total > len(c.checks) {
		drawing.Title += figure.Text(fmt.Sprintf(" (%d of %d values are drawn)", len(c.checks), c.total))
	}
	return drawing
}

// passBand is the deviations that pass, across all abscissas. Short runs have wider limits than long ones.
func passBand(limits []figure.Point, xs []float64) figure.Curve {
	limits = ascending(limits)
	first, last := limits[0], limits[len(limits)-1]
	first.X, last.X = slices.Min(xs), slices.Max(xs)
	return figure.Curve{
		Label: "exact, with the deviations that pass", Style: figure.Style{Band: true, Thin: true, Colour: 6},
		Points: slices.Concat([]figure.Point{first}, limits, []figure.Point{last}),
	}
}
