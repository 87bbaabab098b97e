package validate

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/beadref/beadref/internal/decimal"
	"github.com/beadref/beadref/internal/textinput"
	"github.com/beadref/beadref/model"
	"github.com/beadref/beadref/validate/internal/tabular"
)

// A resultsTable turns the rows of a table of results into measurements.
type resultsTable struct {
	*session
	file     string
	reader   *tabular.Reader
	columns  []*column
	numbers  textinput.Numbers
	byColumn map[*column][]*measurement
	empty    int
}

func (s *session) readResults(ctx context.Context, file string, reader *tabular.Reader) (err error) {
	t := &resultsTable{session: s, file: file, reader: reader, byColumn: map[*column][]*measurement{}}
	if t.columns, err = readColumns(reader.Names, s.Quantity); err != nil {
		return err
	}
	reading := Reading{File: file, Kind: "table of results"}
	for _, c := range t.columns {
		if c.key == "temperature" && c.unit == "" && gives(s.System, "spring") {
			c.unit = "K"
		}
		reading.Columns = append(reading.Columns, Column{c.name, c.describe()})
	}
	if !slices.ContainsFunc(t.columns, func(c *column) bool { return c.quantity != "" }) {
		return fmt.Errorf("no column among %.200q is a known quantity; name them with --columns, such as --columns beads,E_T,E_T_err, or for a time series give --energy", reader.Names)
	}
	for reader.Next() {
		reading.Rows++
		if err := cmp.Or(ctx.Err(), t.readRow(reading.Rows)); err != nil {
			return fmt.Errorf("%s: %w", reader.Place(), err)
		}
	}
	if err := reader.Err(); err != nil {
		return err
	}
	if len(t.byColumn) == 0 {
		return errors.New("every cell that should hold a value is empty")
	}
	if t.empty > 0 {
		s.note(fmt.Sprintf("%s has empty cells, which were passed over: %d.", file, t.empty))
	}
	for _, measurements := range t.byColumn {
		setResolutions(measurements)
	}
	s.report.Files = append(s.report.Files, reading)
	return nil
}

func (t *resultsTable) readRow(row int) error {
	fields := t.reader.Fields
	if t.reader.MaybeCut && (len(fields) < len(t.columns) || t.columns[len(fields)-1].describe() != "ignored") {
		return errors.New("it has no line end and stops shorter than the line above, so it may be cut; if it is complete, end it with a new line")
	}
	if len(t.measurements) >= maxChecks {
		return fmt.Errorf("%w: a table of results may hold %d values; for a time series give --energy", model.ErrLimit, maxChecks)
	}
	spec, step, err := t.rowSpec(fields)
	if err != nil {
		return err
	}
	for i, c := range t.columns {
		if c.quantity == "" {
			continue
		}
		if fields[i] == "" {
			t.empty++
			continue
		}
		m, err := t.readValue(c, fields[i], fields)
		if err != nil {
			return fmt.Errorf("%s: %w", c.name, err)
		}
		if m.system, err = t.cellSystem(spec, step, c); err != nil {
			return err
		}
		if row > 1 && m.errorBar == nil && !slices.ContainsFunc(t.columns, func(c *column) bool { return c.key != "" }) {
			return fmt.Errorf("the rows share one system and have no error bars; if they are a time series, give --energy '%s'", c.name)
		}
		t.measurements, t.byColumn[c] = append(t.measurements, m), append(t.byColumn[c], m)
	}
	return nil
}

// maxChecks allows every quantity of the most rows.
const maxChecks = 10 * model.MaxRows

// rowSpec returns the parameters in a row's own columns, and its time step if any.
func (t *resultsTable) rowSpec(fields []string) (spec model.Spec, step string, err error) {
	for i, c := range t.columns {
		if c.key == "" {
			continue
		}
		if fields[i] == "" && slices.Contains([]string{"n", "d", "beads"}, c.key) {
			return spec, "", fmt.Errorf("the column %.40q is empty", c.name)
		}
		// A golden CSV file writes a list with semicolons, and guards a leading minus.
		text := strings.ReplaceAll(strings.TrimPrefix(fields[i], "'"), ";", ",")
		if isList := c.key == "omega" || c.key == "spring"; !isList || !strings.Contains(text, ",") {
			if number, err := t.numbers.Standard(text); err == nil && textinput.IsFinite(number) {
				text = number
			} else if c.key != "propagator" && strings.ContainsAny(text, ",:") && !isList {
				return spec, "", fmt.Errorf("%s: %w", c.name, err)
			}
		}
		if c.key == timeStep {
			step = text
		} else if *spec.Field(c.key) = text; strings.TrimRight(text, "0123456789.") != text {
			*spec.Field(c.key) += c.unit
		}
	}
	return spec, step, nil
}

// cellSystem joins a row's parameters, a wide column's and the flags.
func (t *resultsTable) cellSystem(row model.Spec, step string, c *column) (model.System, error) {
	if c.wideKey != "" {
		*row.Field(c.wideKey) = c.wideValue
	}
	spec, byFlags, overlap := row, t.flags, ""
	for _, key := range model.SpecKeys() {
		if !gives(row, key) {
			*spec.Field(key) = *t.System.Field(key)
		} else if *t.flags.Field(key) != "" {
			overlap = key
		}
		if !gives(t.flags, key) {
			*byFlags.Field(key) = *spec.Field(key)
		}
	}
	if step != "" && !gives(spec, "tau") {
		spec.Tau = product(step, spec.Beads)
	}
	if overlap != "" {
		fromRow, rowErr := spec.System()
		fromFlags, flagErr := byFlags.System()
		if rowErr == nil && (flagErr != nil || fromRow.Key() != fromFlags.Key()) {
			return model.System{}, fmt.Errorf("the columns give %v, but the flags give %v; leave one out. "+
				"If a column named tau is the time step, call it dtau with --columns", fromRow, byFlags)
		}
	}
	if c.unit != "" && c.quantity.IsEnergy() {
		if !gives(spec, "spring") {
			return model.System{}, fmt.Errorf("the column %.40q is in %s, so the system needs --hbar-omega, or --spring with --mass", c.name, c.unit)
		}
		spec.EnergyUnit = c.unit
	}
	return spec.System()
}

// product multiplies two decimals exactly, or else leaves the first for the
// model to refuse.
func product(a, b string) string {
	factors := [2]*big.Rat{}
	for i, text := range []string{a, b} {
		x, err := decimal.Parse(text)
		if err != nil || x.Digits() > 100 || x.Magnitude().BitLen() > 8 {
			return a + "×" + b
		}
		factors[i], _ = new(big.Rat).SetString(x.String())
	}
	return factors[0].Mul(factors[0], factors[1]).RatString()
}

func (t *resultsTable) readValue(c *column, field string, fields []string) (*measurement, error) {
	value, errorBar, err := t.numbers.Measurement(field)
	if err == nil && c.errorColumn >= 0 && fields[c.errorColumn] != "" {
		if errorBar != "" {
			return nil, errors.New("it has an error bar of its own and one in a column")
		}
		if unit := t.columns[c.errorColumn].unit; unit != "" && unit != c.unit {
			return nil, errors.New("its error bar is in another unit")
		}
		errorBar, err = t.numbers.Standard(fields[c.errorColumn])
	}
	if err != nil {
		return nil, err
	}
	m := &measurement{Check: Check{File: t.file, Source: t.reader.Place(), Quantity: c.quantity, Measured: value, Error: errorBar}, independent: true}
	if c.wideKey != "" {
		m.Source += ", " + c.name
	}
	if !textinput.IsFinite(value) || !textinput.IsFinite(errorBar) {
		return m, nil
	}
	if m.value, err = decimal.Parse(value); err != nil || errorBar == "" {
		return m, err
	}
	if m.errorBar, err = decimal.Parse(errorBar); err == nil && m.errorBar.Sign() < 0 {
		err = errors.New("its error bar is negative")
	} else if err == nil && m.errorBar.Sign() == 0 {
		m.errorBar = nil
	}
	return m, err
}

// setResolutions finds the last place to which each value of a column was
// printed. Programs and spreadsheets drop final zeros, so a short value counts as
// having either the decimals or the significant digits of the column's longest.
func setResolutions(column []*measurement) {
	var finest *big.Int
	digits := 0
	for _, m := range column {
		if m.value != nil {
			digits = max(digits, m.value.Digits())
			if place := m.value.LastPlace().Magnitude(); finest == nil || place.Cmp(finest) < 0 {
				finest = place
			}
		}
	}
	for _, m := range column {
		if m.value == nil {
			continue
		}
		place := m.value.Magnitude()
		if place.Sub(place, big.NewInt(int64(digits-1))); place.Cmp(finest) < 0 || m.value.Sign() == 0 {
			place = finest
		}
		m.resolution = decimal.PowerOfTen(place)
	}
}
