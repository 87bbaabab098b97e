package validate

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/beadref/beadref/model"
	"github.com/beadref/beadref/validate/internal/codes"
	"github.com/beadref/beadref/validate/internal/diagnose"
	"github.com/beadref/beadref/validate/internal/formula"
	"github.com/beadref/beadref/validate/internal/names"
	"github.com/beadref/beadref/validate/internal/tables"
)

// A plan says what to make of each row of a time series.
type plan struct {
	kind       string
	header     []string
	columns    []codes.Column
	estimators []estimator
	sign       int // a column, or −1
	used       []int
	counters   []counter
	settings   []setting
}

// A setting is a column that holds a parameter.
type setting struct {
	names.Column
	column int
}

// An estimator is an expression of columns whose mean is a quantity.
type estimator struct {
	text     string
	quantity model.Quantity
	form     formula.Form
	unit     names.Unit
	needs    codes.Needs
	kind     diagnose.Estimator
	asked    bool // the user wrote it
	// perParticle marks one that is still to be multiplied by the number of particles.
	perParticle bool
}

func (p *plan) nameOf(column int) string { return cmp.Or(p.header[column], "$"+strconv.Itoa(column+1)) }

func (t *tableReader) newSeriesReader(header []string, p *part) (*seriesReader, error) {
	if p.setup != nil && p.setup.Refusal != nil {
		return nil, p.setup.Refusal
	}
	if len(t.ahead) == 1 && t.output.Table.Layout != tables.Columns {
		return nil, errors.New("it is a single record of names and values, and --energy asks for a time series")
	}
	pl := &plan{kind: "time series", header: header, sign: -1}
	layout, err := t.codeLayout(pl, p)
	if err == nil && layout.Columns == nil {
		layout, err = t.homeMadeLayout(pl, p)
	}
	if err != nil {
		return nil, err
	}
	pl.columns = layout.Columns
	if err := cmp.Or(pl.chooseEstimators(layout.Recipes, t.options), pl.chooseSign(layout.Sign, t.options)); err != nil {
		return nil, err
	}
	pl.findColumns()
	channels := len(pl.estimators)
	if pl.sign >= 0 {
		channels += 1 + channels
	}
	return &seriesReader{tableReader: t, plan: pl, pattern: *p, values: make([]float64, len(header)), channels: make([]float64, channels),
		constant: make([]string, len(pl.settings))}, nil
}

// codeLayout returns the meaning that a known code gives the columns. A file that
// is not recognised gets that of its input's code, if it has that code's energies.
func (t *tableReader) codeLayout(pl *plan, p *part) (codes.Layout, error) {
	if p.setup == nil {
		return codes.Layout{}, nil
	}
	layout, err := t.output.Layout(pl.header)
	trial := &plan{header: pl.header, columns: layout.Columns}
	if !t.known && (err != nil || trial.chooseEstimators(layout.Recipes, Options{}) != nil) {
		return codes.Layout{}, nil
	}
	pl.kind = p.setup.Code
	return layout, err
}

// spellings gives the names by which recipes know the columns, and for the user
// also those in the file.
func (p *plan) spellings(forUser bool) formula.Names {
	all := make(formula.Names, len(p.header))
	for i, name := range p.header {
		if all[i] = []string{p.columns[i].Key}; forUser || p.columns[i].Key == "" {
			all[i] = []string{name, p.columns[i].Key}
		}
		if before, rest, found := strings.Cut(name, "{"); found && forUser {
			_, after, _ := strings.Cut(rest, "}")
			all[i] = append(all[i], before+after)
		}
	}
	return all
}

// maxEstimators bounds the memory of a recording.
const maxEstimators = 1000

func (p *plan) chooseEstimators(recipes []codes.Recipe, options Options) error {
	for _, text := range options.Energies {
		if err := p.addAsked("--energy", text, cmp.Or(options.Quantity, model.ET)); err != nil {
			return err
		}
	}
	for _, request := range options.Observe {
		name, text, _ := strings.Cut(request, "=")
		quantities, err := model.ParseQuantities(name)
		if len(quantities) != 1 || err != nil || strings.TrimSpace(text) == "" {
			return errors.Join(fmt.Errorf("--observe %.60q: write one quantity and its columns, as in x2=xsq", request), err)
		}
		if err := p.addAsked("--observe", text, quantities[0]); err != nil {
			return err
		}
	}
	// --observe adds to what the names or the code offer, and --energy replaces it.
	if len(options.Energies) > 0 {
		return nil
	}
	if len(recipes) > maxEstimators {
		return fmt.Errorf("%w: more than %d columns name a quantity; choose some with --energy and --observe", model.ErrLimit, maxEstimators)
	}
	var cause error
	for _, recipe := range recipes {
		for _, way := range recipe.Ways {
			e, err := p.newEstimator(way.Text, recipe.Quantity, p.spellings(false))
			if e.needs |= way.Needs; strings.HasPrefix(way.Text, "2*") && e.kind == diagnose.Unknown {
				e.kind = diagnose.TwicePotential
			}
			if e.perParticle = recipe.PerParticle; err == nil {
				p.add(e)
				break
			} else if errors.As(err, new(faultyColumn)) {
				return err
			}
			cause = cmp.Or(cause, err)
		}
	}
	if len(p.estimators) == 0 && cause != nil {
		return fmt.Errorf("no estimator of the energy can be formed (see --energy): %w", cause)
	} else if len(p.estimators) == 0 {
		return fmt.Errorf("say which columns make the energy with --energy, such as --energy 'a + b'; the columns are %v", p.spellings(true))
	}
	return nil
}

func (p *plan) addAsked(flag, text string, q model.Quantity) error {
	e, err := p.newEstimator(strings.TrimSpace(text), q, p.spellings(true))
	if err != nil {
		return fmt.Errorf("%s %.60q: %w", flag, text, err)
	}
	e.asked = true
	p.add(e)
	return nil
}

// add leaves out an estimator that is the same as an earlier one, or that gives
// another meaning to a column which the user has explained.
func (p *plan) add(e estimator) {
	if !slices.ContainsFunc(p.estimators, func(o estimator) bool {
		return slices.Equal(o.form.Terms, e.form.Terms) && o.form.Constant == e.form.Constant && (o.quantity == e.quantity || o.asked && !e.asked)
	}) {
		p.estimators = append(p.estimators, e)
	}
}

// A faultyColumn is there, but holds something other than its name says.
type faultyColumn struct{ name, fault string }

func (f faultyColumn) Error() string {
	return fmt.Sprintf("the column %.40q cannot be used: %s", f.name, f.fault)
}

// newEstimator brings the columns of an expression to the unit of the first that has one.
func (p *plan) newEstimator(text string, q model.Quantity, spellings formula.Names) (estimator, error) {
	form, err := formula.Parse(text, spellings)
	e := estimator{text: text, quantity: q, form: form}
	if err != nil {
		return e, err
	}
	for _, t := range form.Terms {
		if e.unit.IsZero() && !e.unit.Quanta {
			e.unit = cmp.Or(p.columns[t.Column].Unit.For(q), e.unit)
		}
	}
	for i, t := range form.Terms {
		column := p.columns[t.Column]
		if column.Fault != "" {
			return e, faultyColumn{p.nameOf(t.Column), column.Fault}
		}
		form.Terms[i].Factor *= column.Unit.For(q).In(e.unit, q, 3)
		if e.needs |= column.Needs; column.Estimator != diagnose.Unknown && e.kind != diagnose.Primitive {
			e.kind = column.Estimator
		}
	}
	return e, nil
}

func (p *plan) chooseSign(codesOwn string, options Options) error {
	if name := cmp.Or(options.Sign, codesOwn); name != "" {
		if p.sign = p.spellings(true).Find(name); p.sign < 0 {
			return fmt.Errorf("--sign: there is not exactly one column %.40q; the columns are %v", name, p.spellings(true))
		}
	} else if options.ReweightedOnly {
		return errors.New("--reweighted-only needs --sign")
	}
	return nil
}

// findColumns lists the columns that are read, and those that count the steps.
func (p *plan) findColumns() {
	for _, e := range p.estimators {
		for _, t := range e.form.Terms {
			p.used = append(p.used, t.Column)
		}
	}
	if p.sign >= 0 {
		p.used = append(p.used, p.sign)
	}
	p.used = slices.Compact(slices.Sorted(slices.Values(p.used)))
	p.settings = slices.DeleteFunc(p.settings, func(s setting) bool { return slices.Contains(p.used, s.column) })
	for i, name := range p.header {
		// A column "time" may be the seconds that each step took, so it must prove itself.
		if names.IsCounter(name) && !slices.Contains(p.used, i) {
			p.counters = append(p.counters, counter{column: i, trusted: !strings.HasPrefix(strings.ToLower(name), "time")})
		}
	}
	if p.counters == nil && p.used[0] != 0 {
		p.counters = []counter{{}}
	}
}
