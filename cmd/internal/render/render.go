// Package render writes results for people and for other programs: text, JSON
// and CSV, a file for each command.
package render

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/beadref/beadref/internal/decimal"
	"github.com/beadref/beadref/model"
)

// width is the number of columns that text is written for.
const width = 100

// JSON writes a value, indented.
func JSON[T any](w io.Writer, value T) error {
	encoder := json.NewEncoder(escaping{w})
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(value)
}

// escaping writes out the control characters that the JSON encoder leaves as they are.
// The encoder hands it a whole value at a time.
type escaping struct{ io.Writer }

func (e escaping) Write(text []byte) (int, error) {
	for rest := text; len(rest) > 0; {
		i := bytes.IndexFunc(rest, func(r rune) bool { return r > '~' && isControl(r) })
		if i < 0 {
			_, err := e.Writer.Write(rest)
			return len(text), err
		}
		r, size := utf8.DecodeRune(rest[i:])
		if _, err := fmt.Fprintf(e.Writer, `%s\u%04x`, rest[:i], r); err != nil {
			return 0, err
		}
		rest = rest[i+size:]
	}
	return len(text), nil
}

// CSV writes records, without control characters. A cell that a spreadsheet would run as a formula gets an
// apostrophe in front.
func CSV(w io.Writer, records ...[]string) error {
	out := csv.NewWriter(w)
	for _, record := range records {
		record = slices.Clone(record)
		for i, cell := range record {
			cell = OneLine(cell)
			if record[i] = cell; cell == "" || !strings.ContainsAny(cell[:1], "=+-@") {
				continue
			}
			if _, err := decimal.Parse(cell); err != nil {
				record[i] = "'" + cell
			}
		}
		if err := out.Write(record); err != nil {
			return err
		}
	}
	out.Flush()
	return out.Error()
}

// Printable replaces control characters, so that a file's text cannot drive the
// terminal.
func Printable(text string) string {
	return strings.Map(func(r rune) rune {
		if isControl(r) && r != '\n' {
			return '?'
		}
		return r
	}, text)
}

// OneLine is like Printable, and replaces line breaks too.
func OneLine(text string) string { return strings.ReplaceAll(Printable(text), "\n", "?") }

// isControl includes the characters that break a line or reverse its direction.
func isControl(r rune) bool {
	return unicode.IsControl(r) || r > unicode.MaxLatin1 && unicode.In(r, unicode.Bidi_Control, unicode.Zl, unicode.Zp)
}

// Wrapped returns a paragraph after a lead, under which its later lines are indented.
func Wrapped(lead, text string) string {
	var p page
	p.wrap(lead, text)
	return p.String()
}

// A page gathers text, so that there is one write and one error.
type page struct{ strings.Builder }

func (p *page) flush(w io.Writer) error {
	_, err := io.WriteString(w, Printable(p.String()))
	p.Reset()
	return err
}

func (p *page) line(text string) { p.WriteString(text + "\n") }

// wrap writes a paragraph after a lead, under which its later lines are indented.
func (p *page) wrap(lead, text string) {
	indent := utf8.RuneCountInString(lead)
	line, empty := lead, true
	for word := range strings.FieldsSeq(text) {
		if !empty && utf8.RuneCountInString(line+word) >= width {
			p.line(line)
			line, empty = strings.Repeat(" ", indent), true
		}
		if !empty {
			line += " "
		}
		line, empty = line+word, false
	}
	p.line(line)
}

// columns aligns rows of cells. The widths only grow, so a long table can be
// written in parts. Each letter of align is l or r; the last serves the rest.
type columns struct {
	align  string
	widths []int
}

func (c *columns) write(p *page, rows ...[]string) {
	for _, row := range rows {
		for i, cell := range row {
			if i == len(c.widths) {
				c.widths = append(c.widths, 0)
			}
			c.widths[i] = max(c.widths[i], utf8.RuneCountInString(cell))
		}
	}
	for _, row := range rows {
		var line strings.Builder
		for i, cell := range row {
			padding := strings.Repeat(" ", c.widths[i]-utf8.RuneCountInString(cell))
			if c.align[min(i, len(c.align)-1)] == 'r' {
				line.WriteString(padding + cell + "  ")
			} else {
				line.WriteString(cell + padding + "  ")
			}
		}
		p.line(OneLine(strings.TrimRight(line.String(), " ")))
	}
}

func (p *page) table(align string, rows ...[]string) { (&columns{align: align}).write(p, rows...) }

// fields returns the values of some keys of a spec.
func fields(spec model.Spec, keys []string) []string {
	values := make([]string, len(keys))
	for i, key := range keys {
		values[i] = *spec.Field(key)
	}
	return values
}

// without returns the spec less some keys.
func without(spec model.Spec, keys []string) model.Spec {
	for _, key := range keys {
		*spec.Field(key) = ""
	}
	return spec
}

// varyingKeys lists the keys on which the specs differ.
func varyingKeys(specs []model.Spec) []string {
	return slices.DeleteFunc(model.SpecKeys(), func(key string) bool {
		return !slices.ContainsFunc(specs, func(s model.Spec) bool { return *s.Field(key) != *specs[0].Field(key) })
	})
}

// givenKeys lists the keys that any of the specs gives.
func givenKeys(specs ...model.Spec) []string { return varyingKeys(append([]model.Spec{{}}, specs...)) }

func names(quantities []model.Quantity) []string {
	texts := make([]string, len(quantities))
	for i, q := range quantities {
		texts[i] = string(q)
	}
	return texts
}
