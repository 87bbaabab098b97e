package validate

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/beadref/beadref/internal/decimal"
	"github.com/beadref/beadref/internal/textinput"
	"github.com/beadref/beadref/model"
	"github.com/beadref/beadref/validate/internal/names"
)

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
	row  heldRow
	unit names.Unit // of its cell
}

// measureResults turns a table of results into measurements. If a column such as dt turns
// out not to be the time step τ/N, it starts again without that column.
func measureResults(ctx context.Context, p *part, options Options) (finding, error) {
	p.results.leaveOutConstants()
	p.results.findStatistics()
	found, err := measureTable(ctx, p, options)
	if stray := (strayStep{}); errors.As(err, &stray) && p.results.leaveOutStep(stray) {
		return measureTable(ctx, p, options)
	}
	return found, err
}

func measureTable(ctx context.Context, p *part, options Options) (finding, error) {
	t := &resultsMeasurer{part: p, results: p.results, options: options, given: p.given(options), byColumn: map[int][]*point{}}
	t.found.reading.Kind = t.kind
	sampled := t.hasErrorBars()
	for _, row := range t.results.rows {
		if sampled && t.isReference(row) {
			t.found.leftOut.add(row.place, "", "it gives a value to compare with, and not that of a run")
		} else if err := cmp.Or(ctx.Err(), t.measureRow(row)); err != nil {
			return finding{}, fmt.Errorf("%s: %w", row.place, err)
		}
	}
	if err := t.checkRowsDiffer(); err != nil {
		return finding{}, unusable{err}
	}
	if err := t.checkErrorBars(); err != nil {
		return finding{}, err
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
	t.found.note(lacksEnergy(t.found))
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
			if errors.As(err, new(unusable)) {
				t.leaveOut(row.place, "", err)
				return nil
			} else if err != nil {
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
		judged, t.found.measurements, t.byColumn[i] = true, append(t.found.measurements, m), append(t.byColumn[i], &point{m, row, unit})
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
	// The system takes the cell's unit, even over a flag, so that the digits are judged as they stand.
	asked := unitToAsk(unit, own.over(t.given).spec())
	isOverruled := func(p Parameter) bool {
		return p.Name == "energy-unit" && asked.Energy != "" || p.Name == "length-unit" && asked.Length != ""
	}
	own, given := slices.DeleteFunc(slices.Clone(own), isOverruled), slices.DeleteFunc(slices.Clone(t.given), isOverruled)
	var all parameters
	if m.system, all, err = t.systemOf(own, given, asked, t.options); err != nil {
		return err
	}
	if err := checkQuanta(unit, m.system); err != nil {
		return conflict{err}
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
	for _, p := range points {
		p.convert()
	}
	if c.Quantity.Check() != nil {
		return t.placeCurves(c, points)
	}
	// Two columns of one quantity come from the same runs.
	pool := 1
	for _, other := range t.columns[:i] {
		if other.Role == names.Value && other.Quantity == c.Quantity && other.WideValue == c.WideValue {
			pool++
		}
	}
	if t.kind == typedKind || slices.ContainsFunc(t.columns, hasRole(names.Counter)) && areRunningMeans(points) || c.Quantity.Argument() != nil {
		pool = 0
	}
	for _, p := range points {
		p.pool = pool
	}
	t.keepLastMeans(c, points)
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
		if t.found.warn(c.Remark); c.Role == names.Unused && c.Name != "_" {
			t.found.warn(t.doubtAbout(i))
		}
	}
}

// doubtAbout says why a column that was left out may matter, if it may.
func (t *resultsMeasurer) doubtAbout(column int) string {
	name, lacksErrorBar := t.columns[column].Name, func(m *measurement) bool { return m.error == "" }
	_, errorBar, _, _ := splitCell(t.results.rows[0].cells[column], new(textinput.Numbers))
	switch {
	case t.splitsOneSystem(column):
		return fmt.Sprintf("Rows of one system disagree with each other, and they differ in the column %.40q, which was left out. "+
			"If it is a parameter, name it with --columns.", name)
	case errorBar != "":
		return fmt.Sprintf("The verdict does not cover %.40q, although it has an error bar. If it is a quantity that beadref knows, give it that name.", name)
	case names.MayBeError(name) && slices.ContainsFunc(t.found.measurements, lacksErrorBar):
		return fmt.Sprintf("The column %.40q was not taken for an error bar. If it is one standard error of the value before it, call it err with --columns.", name)
	}
	return ""
}

// splitsOneSystem reports whether a column differs between two neighbouring rows that
// have one system, and values that are many error bars apart.
func (t *resultsMeasurer) splitsOneSystem(column int) bool {
	const far = 6
	for _, points := range t.byColumn {
		for i := 1; i < len(points); i++ {
			a, b := points[i-1], points[i]
			if a.row.cells[column] != b.row.cells[column] && a.quantity == b.quantity && a.value != nil && b.value != nil && a.system.Spec() == b.system.Spec() &&
				math.Abs(toFloat(decimal.Difference(a.value, b.value))) > far*(toFloat(cmp.Or(a.errorBar, a.resolution))+toFloat(cmp.Or(b.errorBar, b.resolution))) {
				return true
			}
		}
	}
	return false
}
