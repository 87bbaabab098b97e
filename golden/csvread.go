package golden

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/beadref/beadref/bigcalc"
	"github.com/beadref/beadref/internal/decimal"
	"github.com/beadref/beadref/internal/textinput"
	"github.com/beadref/beadref/model"
)

// maxTitleLines is how many lines may stand above the column names.
const maxTitleLines = 20

// A csvReader takes a table as it was written, or as a spreadsheet saved it. The
// checksum is taken over the spellings that the writer uses.
type csvReader struct {
	*draft
	names     []string
	columns   []model.Quantity // those that the names stand for
	separator byte
	titles    int
}

func (d *draft) readCSV(text io.Reader) error {
	r, lines := &csvReader{draft: d}, textinput.NewLines(text)
	for lines.Next() {
		if err := r.readLine(lines.Text); err != nil {
			if !lines.Ended && r.names != nil {
				err = fmt.Errorf("the table is cut short: %w", err)
			}
			return fmt.Errorf("line %d: %w", lines.Number, err)
		}
	}
	return lines.Err()
}

func (r *csvReader) readLine(line string) error {
	if comment, ok := textinput.Comment(line); ok {
		name, text, _ := strings.Cut(comment, ":")
		name, text = strings.ToLower(strings.TrimSpace(name)), strings.TrimSpace(text)
		if conventions[latestVersion][name] != "" {
			r.conventions[name] = text
		}
		_, err := r.setMetadata(name, strings.ToLower(text))
		return err
	}
	if r.names == nil {
		return r.readNames(line)
	}
	cells := textinput.TrimEmpty(textinput.Split(nil, line, r.separator), len(r.names))
	if slices.EqualFunc(cells, r.names, strings.EqualFold) {
		return nil
	}
	// Only the last two columns can be empty, and an editor may drop their commas.
	for len(cells) < len(r.names) && slices.Contains([]string{"confirmed_by", "refused"}, r.names[len(cells)]) {
		cells = append(cells, "")
	}
	if len(cells) != len(r.names) {
		return fmt.Errorf("it has %d fields, and the header has %d", len(cells), len(r.names))
	}
	return r.readRow(cells)
}

func (r *csvReader) readNames(line string) error {
	for _, separator := range []byte(textinput.Separators) {
		names := textinput.TrimEmpty(textinput.Split(nil, strings.ToLower(line), separator), 0)
		if slices.Contains(names, "method") && slices.Contains(names, "beads") {
			if len(slices.Compact(slices.Sorted(slices.Values(names)))) != len(names) {
				return errors.New("two columns have the same name")
			}
			r.names, r.separator = names, separator
			for _, name := range names {
				if strings.Contains(name, ":") {
					continue // a range, which no column is
				}
				if named, err := model.ParseQuantities(name); err == nil && len(named) == 1 && strings.EqualFold(string(named[0]), name) {
					r.columns = append(r.columns, named[0])
				}
			}
			return nil
		}
	}
	if r.titles++; r.titles > maxTitleLines {
		return errors.New("this is not a golden table: no line so far names its columns")
	}
	return nil
}

func (r *csvReader) readRow(cells []string) error {
	byName := make(map[string]string, len(cells))
	for i, name := range r.names {
		byName[name] = cells[i]
	}
	take := func(name string) string {
		defer delete(byName, strings.ToLower(name))
		return byName[strings.ToLower(name)]
	}
	var spec model.Spec
	for _, key := range specKeys {
		*spec.Field(key) = systemText(take(key))
	}
	var row Row
	row.Method, row.ConfirmedBy = bigcalc.Method(strings.ToLower(take("method"))), bigcalc.Method(strings.ToLower(take("confirmed_by")))
	row.Values = map[model.Quantity]bigcalc.Value{}
	reason := strings.ReplaceAll(take("refused"), ";", ",")
	reasons := readRefusals(reason)
	for _, q := range r.columns {
		switch value, radius := take(string(q)), take(string(q)+radiusSuffix); {
		case value == "":
		case strings.EqualFold(value, "nan") && reason != "":
			row.refuse(q, cmp.Or(reasons[q], reason))
		default:
			var err error
			if row.Values[q], err = cellValue(value, radius); err != nil {
				return fmt.Errorf("%s: %w", q, err)
			}
		}
	}
	for _, name := range r.names {
		if byName[name] != "" {
			return fmt.Errorf("unknown column %.40q", name)
		}
	}
	return r.addRow(spec, row)
}

// systemText undoes appendCell, and respells each number of a list.
func systemText(cell string) string {
	items := strings.Split(strings.TrimPrefix(cell, "'"), ";")
	for i, item := range items {
		if number, err := new(textinput.Numbers).Standard(item); err == nil && textinput.IsFinite(number) {
			items[i] = number
		}
	}
	return strings.Join(items, ",")
}

func cellValue(cells ...string) (bigcalc.Value, error) {
	for i, cell := range cells {
		standard, err := new(textinput.Numbers).Standard(cell) // the checksum would show a misreading
		if err != nil {
			return bigcalc.Value{}, err
		}
		number, err := decimal.Parse(standard)
		if err != nil {
			return bigcalc.Value{}, err
		}
		cells[i] = number.String()
	}
	return bigcalc.Value{Decimal: cells[0], Radius: cells[1]}, nil
}
