package validate

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/beadref/beadref/model"
	"github.com/beadref/beadref/validate/internal/codes"
	"github.com/beadref/beadref/validate/internal/names"
)

// isSeries tells a home-made time series from a table of results, by its names and its first rows.
func (t *tableReader) isSeries(header []string, p *part) bool {
	if t.options.asksForSeries() {
		return true
	}
	context := p.context(t.options)
	context.First = t.ahead[0].cells
	if columns, err := names.Interpret(header, context); err == nil && slices.ContainsFunc(columns, hasRole(names.Argument)) {
		return false
	}
	context.Series = true
	columns, err := names.Interpret(header, context)
	hasErrorBars := slices.ContainsFunc(columns, hasRole(names.Error)) || slices.ContainsFunc(t.ahead[0].cells, holdsErrorBar)
	if err != nil || len(t.ahead) < 2 || hasErrorBars || t.sweeps(columns, context.Given) != "" {
		return false
	}
	return slices.ContainsFunc(columns, hasRole(names.Counter)) || t.repeatsOneSystem(columns)
}

// repeatsOneSystem reports whether every column is a value, or a parameter that stays
// the same over enough rows. Any other column may be what changes the system.
func (t *tableReader) repeatsOneSystem(columns []names.Column) bool {
	isSteady := func(column int) bool {
		return len(t.ahead) >= fewestRows && !slices.ContainsFunc(t.ahead, func(row heldRow) bool { return row.cells[column] != t.ahead[0].cells[column] })
	}
	varies := false
	for i, c := range columns {
		switch {
		case c.Role == names.Value && c.WideKey == "":
			varies = varies || !isSteady(i)
		case c.Name == "_" || c.Name == "":
		case c.Role != names.Parameter || !isSetting(c) || !isSteady(i):
			return false
		}
	}
	return varies || !slices.ContainsFunc(columns, hasRole(names.Parameter))
}

func hasRole(role names.Role) func(names.Column) bool {
	return func(c names.Column) bool { return c.Role == role }
}

// sweeps names a column in which a parameter that nothing else gives changes after the first row.
func (t *tableReader) sweeps(columns []names.Column, given model.Spec) string {
	for i, c := range columns {
		switch {
		case c.Role != names.Parameter || len(t.ahead) < 2 || t.ahead[0].cells[i] == t.ahead[1].cells[i] || settles(given, c.Key):
		case c.Key == "time-step" && given.Beads != "" && settles(given, "tau"):
		case len(c.Base) == 1 && t.options.asksForSeries() && !slices.Contains([]string{"n", "beads", "temperature"}, c.Key):
		default:
			return c.Name
		}
	}
	return ""
}

// homeMadeLayout goes by the names. It offers each column that names a quantity,
// and the sum of K and V if no column is the energy.
func (t *tableReader) homeMadeLayout(pl *plan, p *part) (layout codes.Layout, err error) {
	context := p.context(t.options)
	if context.Series = true; len(t.ahead) > 0 {
		context.First = t.ahead[0].cells
	}
	columns, err := names.Interpret(pl.header, context)
	if err != nil {
		return layout, err
	}
	if name := t.sweeps(columns, context.Given); name != "" {
		return layout, fmt.Errorf("the column %.40q changes the system from row to row, so this is no time series; leave out --energy, and name the values with --columns", name)
	}
	held, counts := map[model.Quantity][]string{}, map[string]int{}
	for _, c := range columns {
		counts[c.Base]++
	}
	for i, c := range columns {
		why, name := whyNoMean(c, columns), c.Base
		if counts[name] > 1 {
			name = "$" + strconv.Itoa(i+1)
		}
		switch {
		case c.Role == names.Parameter && len(t.ahead) > 1 && t.ahead[0].cells[i] == t.ahead[1].cells[i] && isSetting(c):
			pl.settings = append(pl.settings, setting{c, i})
		case c.Quantity == model.Sign && !t.options.asksForSeries():
			return layout, fmt.Errorf("it has a column %.40q; give --energy and, if the run is to be reweighted to fermions, --sign %[1]s", c.Name)
		case c.Quantity == model.Sign && t.options.Sign == "":
			p.warn(fmt.Sprintf("The column %.40q was not used. If it reweights a boson run to fermions, give --sign %[1]s.", c.Name))
		case why == "" && c.PerParticle:
			layout.Recipes = append(layout.Recipes, codes.Recipe{Quantity: c.Quantity, Ways: []codes.Way{{Text: name}}, PerParticle: true})
		case why == "":
			held[c.Quantity] = append(held[c.Quantity], name)
			layout.Recipes = append(layout.Recipes, codes.Recipe{Quantity: c.Quantity, Ways: []codes.Way{{Text: name}}})
		}
		layout.Columns = append(layout.Columns, codes.Column{Key: c.Base, Unit: c.Unit, Factor: 1, Why: why})
	}
	if len(held[model.ET]) > 0 {
		return layout, nil
	}
	for _, kinetic := range slices.Backward(held[model.K]) {
		if len(held[model.V]) == 1 {
			layout.Recipes = slices.Insert(layout.Recipes, 0, codes.Recipe{Quantity: model.ET, Ways: []codes.Way{{Text: kinetic + " + " + held[model.V][0]}}})
		}
	}
	// A pass must not rest on lesser columns while the energy goes unchecked.
	if len(held[model.K]) == 0 && !t.options.asksForSeries() && slices.ContainsFunc(pl.header, names.IsBareEstimator) {
		layout.Recipes = nil
	}
	return layout, nil
}

// whyNoMean says why a column's mean is not checked unless the user asks. It is empty if it is.
func whyNoMean(c names.Column, all []names.Column) string {
	notMeans := []model.Quantity{model.Z, model.LnZ, model.CT, model.CH, model.F, model.S, model.Sign, model.Mu, model.Gap}
	switch {
	case c.Role == names.Parameter:
		return "in a time series it is not taken for a parameter of the system"
	case c.Role == names.Error:
		return "the error bar of a time series comes from its rows"
	case c.Role != names.Value:
		return c.Why
	case c.WideKey != "" || slices.Contains(notMeans, c.Quantity):
		return "it is not taken for a mean over the run; see --energy and --observe"
	case c.Averaged && slices.ContainsFunc(all, func(o names.Column) bool {
		return o.Quantity == c.Quantity && !o.Averaged && names.IsRunningMeanOf(c.Base, o.Base)
	}):
		return "it may be the running mean of another column"
	}
	return ""
}

// isSetting leaves aside the names that in a time series more often mean something
// else, such as dt for the time step of the dynamics.
func isSetting(c names.Column) bool {
	return isSure(c) || slices.Contains([]string{"T", "N", "n", "M", "a"}, c.Base) || c.Key == "time-step" && (strings.Contains(c.Base, "tau") || strings.Contains(c.Base, "τ"))
}

// isSure marks a setting that must agree with the flags. Any other yields to them, with a warning.
func isSure(c names.Column) bool {
	return c.Key != "time-step" && (len(c.Base) > 1 || c.Base == "m" || c.Base == "P")
}
