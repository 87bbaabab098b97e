package golden

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/beadref/beadref/bigcalc"
	"github.com/beadref/beadref/internal/decimal"
	"github.com/beadref/beadref/internal/textinput"
	"github.com/beadref/beadref/model"
)

const radiusSuffix = "_radius"

// csvEncoder puts the names on the first line, where NumPy looks for them, and
// the metadata after them.
type csvEncoder struct{ layout }

// mayRefuse reports whether Z can be zero or negative, which takes a ξ.
func (e *csvEncoder) mayRefuse() bool { return slices.Contains(e.keys, "xi") }

func (e *csvEncoder) header(out []byte) []byte {
	names := slices.Clone(e.keys)
	for _, suffix := range []string{"", radiusSuffix} {
		for _, q := range e.quantities {
			names = append(names, string(q)+suffix)
		}
	}
	if names = append(names, "method"); e.confirmed {
		names = append(names, "confirmed_by")
	}
	if e.mayRefuse() {
		names = append(names, "refused")
	}
	out = fmt.Appendf(out, "%s\n# format: %s\n# version: %d\n# digits: %d\n", strings.Join(names, ","), formatName, formatVersion, e.digits)
	for _, name := range slices.Sorted(maps.Keys(conventions)) {
		out = appendAll(out, "# ", name, ": ", conventions[name], "\n")
	}
	return out
}

// appendCell writes a comma as a semicolon, for readers that know no quotes, and
// quotes what Fortran's list input would cut. What a spreadsheet would take for a
// formula, as it would -1/3, gets an apostrophe.
func appendCell(out []byte, text string) []byte {
	if !strings.ContainsAny(text, ",;/ \"\n\r=@(") {
		return appendAll(out, text, ",")
	}
	if strings.ContainsAny(text[:1], "=+-@") {
		text = "'" + text
	}
	return appendAll(out, `"`, strings.NewReplacer(",", ";", `"`, "'", "\n", " ", "\r", " ").Replace(text), `",`)
}

func (e *csvEncoder) row(out []byte, spec *model.Spec, row *Row) ([]byte, error) {
	for _, key := range specKeys {
		if text := *spec.Field(key); slices.Contains(e.keys, key) {
			out = appendCell(out, text)
		} else if text != "" {
			return out, fmt.Errorf("%v has a %s, but the first row has none; write such a table as JSON", spec, key)
		}
	}
	reason := ""
	for _, q := range e.quantities {
		if reason = cmp.Or(reason, row.Refused[q]); row.Refused[q] != "" {
			out = append(out, "nan"...)
		}
		out = appendAll(out, row.Values[q].Decimal, ",")
	}
	for _, q := range e.quantities {
		out = appendAll(out, cmp.Or(row.Values[q].Radius, "nan"), ",")
	}
	if out = appendCell(out, string(row.Method)); e.confirmed {
		out = appendCell(out, string(row.ConfirmedBy))
	}
	if e.mayRefuse() {
		out = appendCell(out, reason)
	}
	out[len(out)-1] = '\n'
	return out, nil
}

func (e *csvEncoder) footer(out []byte, sum string) []byte {
	return appendAll(out, "# sha256: ", sum, "\n")
}

// maxTitleLines is how many lines may stand above the column names.
const maxTitleLines = 20

// A csvReader takes a table as it was written, or as a spreadsheet saved it. The
// checksum is taken over the spellings that the writer uses.
type csvReader struct {
	*draft
	names     []string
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
		if conventions[name] != "" {
			r.table.conventions[name] = text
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
	for _, q := range allQuantities {
		switch value, radius := take(string(q)), take(string(q)+radiusSuffix); {
		case value == "":
		case strings.EqualFold(value, "nan") && reason != "":
			if row.Refused == nil {
				row.Refused = map[model.Quantity]string{}
			}
			row.Refused[q] = reason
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
