package validate

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/beadref/beadref/internal/decimal"
	"github.com/beadref/beadref/internal/textinput"
	"github.com/beadref/beadref/validate/internal/names"
)

// isBlank reports whether a cell holds one of the usual marks for no value.
func isBlank(cell string) bool {
	return slices.Contains([]string{"", "-", "--", "---", "—", "–", "n/a", "na", "…", "..."}, strings.ToLower(cell))
}

// splitCell reads a value, with any error bar and unit, as in "17.5(1) meV".
func splitCell(cell string, numbers *textinput.Numbers) (value, errorBar string, unit names.Unit, err error) {
	if value, errorBar, err = numbers.Measurement(cell); err == nil {
		return value, errorBar, unit, nil
	}
	for at := max(len(cell)-20, 1); at < len(cell); at++ {
		if unit, ok := names.ParseUnit(cell[at:]); ok && strings.ContainsAny(cell[at-1:at], "0123456789.) ") {
			if value, errorBar, err := numbers.Measurement(strings.TrimSpace(cell[:at])); err == nil {
				return value, errorBar, unit, nil
			}
		}
	}
	return "", "", unit, err
}

// readCell returns the measurement in a column of values, and the unit that it is in.
func (t *resultsMeasurer) readCell(i int, row heldRow) (*measurement, names.Unit, error) {
	c := t.columns[i]
	value, errorBar, unit, err := splitCell(row.cells[i], &t.numbers)
	switch {
	case err != nil:
		return nil, unit, err
	case unit == names.Unit{}:
		unit = c.Unit
	case c.Unit.Decade != 0 && c.Unit != unit, !unit.IsZero() && (unit.For(c.Quantity).IsZero() || !c.Unit.IsZero() && c.Unit != unit.For(c.Quantity)):
		return nil, unit, fmt.Errorf("%.40q is not in the unit of its column", row.cells[i])
	}
	if unit = unit.For(c.Quantity); c.Partner >= 0 && !isBlank(row.cells[c.Partner]) {
		if errorBar != "" {
			return nil, unit, errors.New("it has an error bar of its own and one in a column")
		}
		var own names.Unit
		if errorBar, _, own, err = splitCell(row.cells[c.Partner], &t.numbers); err != nil {
			return nil, unit, err
		}
		if own = cmp.Or(own, t.columns[c.Partner].Unit).For(c.Quantity); !own.IsZero() && (unit.IsZero() || own.Length != unit.Length) {
			return nil, unit, errors.New("its error bar is in another unit")
		} else if (own != names.Unit{}) && own != unit {
			size, _ := strconv.ParseFloat(errorBar, 64) // splitCell has read it
			errorBar = strconv.FormatFloat(size*own.In(unit, c.Quantity, 1), 'g', 4, 64)
		}
	}
	if argument := slices.IndexFunc(t.columns, hasRole(names.Argument)); argument >= 0 && c.Quantity.Check() != nil {
		if length := t.columns[argument].Unit.Length; length != "" && cmp.Or(unit.Length, length) != length {
			return nil, unit, errors.New("it is in another unit of length than its argument")
		} else if length != "" {
			unit.Length = length
		}
	}
	m := &measurement{source: row.placeOf(i), column: c.Name, quantity: c.Quantity, measured: value, error: errorBar}
	if c.WideKey != "" || c.PerParticle || slices.ContainsFunc(t.columns, func(o names.Column) bool {
		return o.Role == names.Value && o.Quantity == c.Quantity && o.Name != c.Name
	}) {
		m.source += ", " + c.Name
	}
	return m, unit, m.parse()
}

// parse sets the numbers from their texts. What is not finite is left nil.
func (m *measurement) parse() (err error) {
	if !textinput.IsFinite(m.measured) || !textinput.IsFinite(m.error) {
		return nil
	}
	if m.value, err = decimal.Parse(m.measured); err != nil || m.error == "" {
		return err
	}
	if m.errorBar, err = decimal.Parse(m.error); err == nil && m.errorBar.Sign() < 0 {
		err = errors.New("its error bar is negative")
	} else if err == nil && m.errorBar.Sign() == 0 {
		m.errorBar = nil
	}
	return err
}

// times multiplies exactly, and keeps the last place.
func times(x *decimal.Number, n int) *decimal.Number {
	if x == nil {
		return nil
	}
	mantissa, _, _ := strings.Cut(x.String(), "e")
	digits, _ := new(big.Int).SetString(strings.Replace(mantissa, ".", "", 1), 10)
	product, _ := decimal.Parse(digits.Mul(digits, big.NewInt(int64(n))).String() + "e" + x.LastPlace().Magnitude().String())
	return product // nil if it is too long, and then judged as not finite
}

// multiply turns a value per particle into the total.
func (m *measurement) multiply(n int) {
	if m.value == nil {
		return
	}
	m.value, m.errorBar, m.source = times(m.value, n), times(m.errorBar, n), m.source+" × "+strconv.Itoa(n)
	if m.errorBar != nil {
		m.error = m.errorBar.String()
	}
}

// convert brings a value to its system's units, where the system could not take the cell's.
func (p *point) convert() {
	scale := p.unit.Scale(p.quantity, p.system)
	if scale == 1 || p.value == nil {
		return
	}
	for _, x := range []**decimal.Number{&p.value, &p.errorBar, &p.resolution} {
		if *x != nil {
			*x = fromFloat(scale*toFloat(*x), 15)
		}
	}
	// The product has only the digits of a float64.
	if least := 1e-14 * math.Abs(toFloat(p.value)); toFloat(p.resolution) < least {
		p.resolution = fromFloat(least, 1)
	}
	if p.value != nil {
		p.measured = p.value.String()
	}
	if p.errorBar != nil {
		p.error = p.errorBar.String()
	}
}

// setResolutions finds the last place to which each value of a column was
// printed. Programs and spreadsheets drop final zeros, so a short value counts as
// having either the decimals or the significant digits of the column's longest.
func setResolutions(column []*point, perParticle bool) {
	var finest *big.Int
	digits := 0
	printed := make([]*decimal.Number, len(column))
	for i, p := range column {
		if p.value != nil {
			printed[i] = decimal.MustParse(p.measured)
			digits = max(digits, printed[i].Digits())
			if place := printed[i].LastPlace().Magnitude(); finest == nil || place.Cmp(finest) < 0 {
				finest = place
			}
		}
	}
	for i, p := range column {
		if p.value == nil {
			continue
		}
		place := printed[i].Magnitude()
		if place.Sub(place, big.NewInt(int64(digits-1))); place.Cmp(finest) < 0 || p.value.Sign() == 0 {
			place = finest
		}
		if p.resolution = decimal.PowerOfTen(place); perParticle {
			p.resolution, p.measured = times(p.resolution, p.system.Particles()), p.value.String()
		}
	}
}

// toFloat returns the nearest float64, or 0 or an infinity beyond their range. Nil gives NaN.
func toFloat(x *decimal.Number) float64 {
	if x == nil {
		return math.NaN()
	}
	nearest, _ := strconv.ParseFloat(x.String(), 64)
	return nearest
}

// fromFloat returns a number of some significant digits, or nil if x is not finite.
func fromFloat(x float64, digits int) *decimal.Number {
	number, _ := decimal.Parse(strconv.FormatFloat(x, 'e', digits-1, 64))
	return number
}

func ratToFloat(r *big.Rat) float64 {
	x, _ := r.Float64()
	return x
}
