package validate

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/beadref/beadref/internal/textinput"
	"github.com/beadref/beadref/model"
	"github.com/beadref/beadref/validate/internal/names"
)

// results is a table in which each row has finished values.
type results struct {
	kind    string
	columns []names.Column
	rows    []heldRow
}

func newResults(header []string, first heldRow, p *part, options Options) (*results, error) {
	columns, err := names.Interpret(header, p.context(options))
	if err != nil {
		return nil, err
	}
	for i, c := range columns {
		cell := first.cells[i]
		switch _, _, _, err := splitCell(cell, new(textinput.Numbers)); {
		case c.Role == names.Value && c.Quantity == model.V && err != nil && strings.Contains(cell, "x"):
			columns[i].Role, columns[i].Key = names.Parameter, "potential"
		case first.places == nil || cell == "":
		// Among lines of free text, a known name may have some other meaning.
		case c.Role == names.Value && err != nil && !strings.ContainsAny(cell, "0123456789"), c.Role == names.Parameter && !isPlausible(c.Key, cell):
			columns[i].Role, columns[i].Why = names.Unused, "its value is not a number"
		}
	}
	if !slices.ContainsFunc(columns, hasRole(names.Value)) {
		return nil, fmt.Errorf("no column among %.200q is a known quantity; name them with --columns, such as --columns beads,E_T,E_T_err, or for a time series give --energy", header)
	}
	return &results{kind: "table of results", columns: columns}, nil
}

// maxCells allows the ten usual quantities of the most rows, with their parameters.
const maxCells = 20 * model.MaxRows

func (r *results) add(row heldRow) error {
	if row.maybeCut && r.columns[len(r.columns)-1].Role != names.Unused {
		return errors.New("it has no line end and stops shorter than the line above, so it may be cut; if it is complete, end it with a new line")
	}
	if len(r.rows)*len(r.columns) >= maxCells {
		return fmt.Errorf("%w: a table of results may hold %d cells; for a time series give --energy", model.ErrLimit, maxCells)
	}
	r.rows = append(r.rows, row)
	return nil
}

// A resultsMeasurer turns the rows of one table into measurements.
type resultsMeasurer struct {
	*part
	*results
	options  Options
	given    parameters
	numbers  textinput.Numbers
	found    finding
	byColumn map[int][]*point
	fault    error // of the first row or cell that was left out
}

// A point is a measurement with the row that it came from.
type point struct {
	*measurement
	row heldRow
}

func measureResults(ctx context.Context, p *part, options Options) (finding, error) {
	t := &resultsMeasurer{part: p, results: p.results, options: options, given: p.given(options), byColumn: map[int][]*point{}}
	t.found.reading.Kind = t.kind
	for _, row := range t.results.rows {
		if err := cmp.Or(ctx.Err(), t.measureRow(row)); err != nil {
			return finding{}, fmt.Errorf("%s: %w", row.place, err)
		}
	}
	if err := t.checkRowsDiffer(); err != nil {
		return finding{}, unusable{err}
	}
	for i, c := range t.columns {
		if err := t.finishColumn(i); err != nil {
			return finding{}, fmt.Errorf("%s: %w", c.Name, err)
		}
	}
	t.found.measurements = slices.DeleteFunc(t.found.measurements, func(m *measurement) bool { return m.quantity == "" })
	if len(t.found.measurements) == 0 {
		return finding{}, unusable{cmp.Or(t.fault, errors.New("every cell that should hold a value is empty"))}
	}
	t.describeColumns()
	return t.found, nil
}

func (t *resultsMeasurer) leaveOut(place, column string, err error) {
	t.found.leftOut.add(place, column, err.Error())
	t.fault = cmp.Or(t.fault, fmt.Errorf("%s: %w", place, err))
}

func (t *resultsMeasurer) measureRow(row heldRow) error {
	var own parameters
	for i, c := range t.columns {
		if c.Role == names.Parameter {
			more, err := columnParameter(c, row.cells[i], t.given.spec(), &t.numbers)
			if err != nil {
				return err
			}
			own = append(own, more...)
		}
	}
	var faults []error
	var faulty []int
	judged := false
	for i, c := range t.columns {
		if c.Role != names.Value {
			continue
		}
		if isBlank(row.cells[i]) {
			if row.places == nil {
				t.found.leftOut.add(row.place, c.Name, "the cell is empty")
			}
			continue
		}
		m, unit, err := t.readCell(i, row)
		if err != nil {
			return fmt.Errorf("%s: %w", c.Name, err)
		}
		if err := t.place(m, c, own, unit); errors.As(err, new(conflict)) {
			return err
		} else if err != nil {
			faults, faulty = append(faults, err), append(faulty, i)
			continue
		}
		judged, t.found.measurements, t.byColumn[i] = true, append(t.found.measurements, m), append(t.byColumn[i], &point{m, row})
	}
	for k, i := range faulty {
		if !judged {
			t.leaveOut(row.place, "", faults[0])
			break
		}
		t.leaveOut(row.placeOf(i), t.columns[i].Name, faults[k])
	}
	return nil
}

// place gives a measurement its system, in the unit of its cell.
func (t *resultsMeasurer) place(m *measurement, c names.Column, own parameters, unit names.Unit) (err error) {
	if c.WideKey != "" {
		own = parameters{{c.WideKey, c.WideValue, FromColumn, "names"}}.over(own)
	}
	// A cell's own unit comes before --energy-unit, since its digits are judged as they stand.
	given := t.given
	if !unit.IsZero() {
		given = slices.DeleteFunc(slices.Clone(given), func(p Parameter) bool {
			return p.Name == "energy-unit" && unit.Energy != "" || p.Name == "length-unit" && unit.Length != "" && !lengthsMatter(t.given.spec())
		})
		own = slices.DeleteFunc(slices.Clone(own), func(p Parameter) bool { return p.Name == "energy-unit" && unit.Energy != "" })
	}
	var all parameters
	if m.system, all, err = t.systemOf(own, given, unit, t.options); err != nil {
		return err
	}
	if unit.Length != "" && unit.Length != m.system.LengthUnit() {
		return fmt.Errorf("it is in %s, but the system's lengths are in %s", unit.Length, m.system.LengthUnit())
	}
	if reason := undefined(m); reason != "" {
		return fmt.Errorf("there is no %s to compare with: %s", m.quantity, reason)
	}
	if c.PerParticle {
		m.multiply(m.system.Particles())
	}
	t.noteParameters(m.system, all)
	return nil
}

// lengthsMatter reports whether the unit of length gives other parameters their meaning.
func lengthsMatter(spec model.Spec) bool { return spec.Potential != "" || spec.Box != "" }

// undefined waits with a curve until its argument is known.
func undefined(m *measurement) string {
	if m.quantity.Check() != nil {
		return ""
	}
	return m.system.Undefined(m.quantity)
}

// noteParameters records the parameters of the first system, and blanks those that then change.
func (t *resultsMeasurer) noteParameters(system model.System, all parameters) {
	shown := &t.found.reading.Parameters
	if *shown == nil {
		*shown = all.describe(system)
		t.found.warn(t.overridden(system, t.options)...)
		return
	}
	spec := system.Spec()
	for _, key := range model.SpecKeys() {
		at := slices.IndexFunc(*shown, func(p Parameter) bool { return p.Name == key })
		switch value := *spec.Field(key); {
		case at < 0 && value != "":
			p, _ := all.find(key)
			*shown = append(*shown, Parameter{key, "", cmp.Or(p.Origin, FromDefault), p.Source})
		case at >= 0 && (*shown)[at].Value != value && (value != "" || (*shown)[at].Value != "1"):
			(*shown)[at].Value = ""
		}
	}
}

// checkRowsDiffer refuses to take several exact values for one system.
func (t *resultsMeasurer) checkRowsDiffer() error {
	if slices.ContainsFunc(t.columns, hasRole(names.Parameter)) || slices.ContainsFunc(t.columns, hasRole(names.Argument)) {
		return nil
	}
	for i, c := range t.columns {
		if points := t.byColumn[i]; len(points) > 1 && slices.ContainsFunc(points[1:], func(p *point) bool { return p.error == "" }) {
			return fmt.Errorf("the rows share one system and have no error bars; if they are a time series, give --energy '%s'", c.Name)
		}
	}
	return nil
}

// finishColumn does what needs all the values of a column.
func (t *resultsMeasurer) finishColumn(i int) error {
	c, points := t.columns[i], t.byColumn[i]
	if c.Role != names.Value {
		return nil
	}
	setResolutions(points, c.PerParticle)
	if c.Quantity.Check() != nil {
		return t.placeCurves(c, points)
	}
	// Rows with a step counter may be running means, and two columns of one quantity come from the same runs.
	pool := 1
	for _, other := range t.columns[:i] {
		if other.Role == names.Value && other.Quantity == c.Quantity && other.WideValue == c.WideValue {
			pool++
		}
	}
	if t.kind == typedKind || slices.ContainsFunc(t.columns, hasRole(names.Counter)) || c.Quantity.Argument() != nil {
		pool = 0
	}
	for _, p := range points {
		p.pool = pool
	}
	return nil
}

func (t *resultsMeasurer) describeColumns() {
	for i, c := range t.columns {
		column := Column{Name: c.Name, ReadAs: c.Describe(t.columns)}
		if column.ReadAs == "" {
			column.ReadAs, column.Reason = ignored, c.Why
		} else if c.Role == names.Value && len(t.byColumn[i]) == 0 {
			column.ReadAs, column.Reason = ignored, "none of its cells could be judged"
		}
		if c.Name == "_" {
			column.Reason = "--columns leaves it out"
		}
		t.found.reading.Columns = append(t.found.reading.Columns, column)
		t.found.warn(c.Remark)
	}
}
