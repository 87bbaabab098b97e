// Package tabular finds the named columns in what a simulation wrote, and streams
// its rows. It gives the columns no meaning.
package tabular

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/beadref/beadref/internal/textinput"
	"github.com/beadref/beadref/model"
)

const (
	maxBytes = 64 << 30
	// maxIdleLines bounds the lines in a row that hold no data.
	maxIdleLines = 1_000_000
	maxColumns   = 10_000
)

// A Code is a program whose output says who wrote it.
type Code string

// The codes.
const (
	IPI        Code = "i-PI"
	LAMMPS     Code = "LAMMPS"
	DelMaestro Code = "DelMaestro pimc"
)

// A Reader streams the rows of a file's tables. Only a LAMMPS log has several.
type Reader struct {
	Names []string
	Code  Code // empty if it is not known

	Fields []string // of the current row, one for each name
	// MaybeCut marks a last line that has no line end and stops short. Its Fields
	// may be fewer than the names.
	MaybeCut bool

	lines     *textinput.Lines
	json      *jsonRows
	given     []string // names that replace the file's
	header    []string // the file's own names
	preamble  preamble
	separator byte
	width     int  // of the previous row's last field
	waiting   bool // Fields has not been handed out
	outside   bool // between the tables of a log
	err       error
}

// Open finds the first table. Names, if any, replace those in the file.
func Open(ctx context.Context, source io.Reader, names []string) (*Reader, error) {
	text, err := textinput.Decode(ctx, source, maxBytes)
	if err != nil {
		return nil, err
	}
	r := &Reader{given: names}
	if textinput.LooksLikeJSON(text) {
		if r.json, err = readJSON(ctx, text); err != nil {
			return nil, err
		}
		return r, r.name(r.json.names, len(r.json.names))
	}
	r.lines = textinput.NewLines(text)
	if !r.NextTable() && r.Err() == nil {
		return nil, errors.New("no row of numbers was found; give a table or a time series as text")
	}
	return r, r.Err()
}

// Place names the current row.
func (r *Reader) Place() string {
	if r.json != nil {
		return fmt.Sprintf("row %d", r.json.next)
	}
	return fmt.Sprintf("line %d", r.lines.Number)
}

// Err returns the error that ended the rows, if any.
func (r *Reader) Err() error {
	if r.err != nil || r.json != nil {
		return r.err
	}
	return r.lines.Err()
}

func (r *Reader) fail(err error) bool {
	if err != nil {
		r.err = fmt.Errorf("%s: %w", r.Place(), err)
	}
	return err == nil
}

// name settles the names of count columns.
func (r *Reader) name(header []string, count int) error {
	r.header, r.Names = header, header
	switch {
	case count > maxColumns:
		return fmt.Errorf("%w: there are more than %d columns; keep those that matter", model.ErrLimit, maxColumns)
	case r.given != nil && len(r.given) != count:
		return fmt.Errorf("--columns has %d names, but there are %d columns; write _ for a column to leave out", len(r.given), count)
	case r.given != nil:
		r.Names = r.given
	case header == nil:
		return fmt.Errorf("no line above names these %d columns; name them with --columns, such as --columns beads,E_T,E_T_err", count)
	}
	return nil
}

// nextLine moves on, unless too many lines have passed with no data.
func (r *Reader) nextLine(idle int) bool {
	if idle > maxIdleLines {
		return r.fail(fmt.Errorf("%w: %d lines in a row hold no data; remove them", model.ErrLimit, maxIdleLines))
	}
	return r.err == nil && r.lines.Next()
}

// NextTable moves past the rest of this table to the first row of the next.
func (r *Reader) NextTable() bool {
	for r.Names != nil && r.Next() {
	}
	r.preamble = preamble{}
	for idle := 0; r.json == nil && r.nextLine(idle); idle++ {
		line := r.lines.Text
		if comment, ok := textinput.Comment(line); ok {
			if r.outside {
				continue
			}
			if strings.HasPrefix(comment, "PIMCID") {
				r.Code = DelMaestro
			}
			r.preamble.add(comment, r.lines.Number, true)
			continue
		}
		if strings.HasPrefix(line, "LAMMPS (") || strings.HasPrefix(line, "Per MPI rank memory") {
			r.Code, r.outside = LAMMPS, true
		}
		if r.outside {
			if strings.HasPrefix(strings.TrimSpace(line), "Step ") {
				r.outside, r.preamble = false, preamble{}
				r.preamble.add(line, r.lines.Number, false)
			}
			continue
		}
		if r.Code == LAMMPS && strings.HasPrefix(line, "WARNING") {
			continue
		}
		if !r.startAt(withoutRemark(line)) {
			r.preamble.add(line, r.lines.Number, false)
			continue
		}
		return r.err == nil
	}
	return false
}

// startAt reports whether a line is the first row, and if so takes it.
func (r *Reader) startAt(line string) bool {
	fields, separator, header := r.preamble.match(line, len(r.given))
	if fields == nil {
		return false
	}
	if r.preamble.numbered != nil {
		r.Code = IPI
	}
	r.Fields, r.separator, r.waiting = fields, separator, true
	if r.fail(r.preamble.checkNothingSkipped(len(fields), separator)) {
		r.fail(r.name(header, len(fields)))
	}
	r.width = lastWidth(fields)
	return true
}

func withoutRemark(line string) string {
	if i := strings.IndexByte(line, '#'); i > 0 && line[i-1] <= ' ' {
		return line[:i]
	}
	return line
}

func lastWidth(fields []string) int { return len(strings.TrimLeft(fields[len(fields)-1], "+-")) }

// Next moves to the next row of this table.
func (r *Reader) Next() bool {
	if r.json != nil {
		r.Fields = r.json.row()
		return r.Fields != nil
	}
	if r.waiting {
		r.waiting = false
		return r.err == nil
	}
	for idle := 0; !r.outside && r.nextLine(idle); idle++ {
		line := r.lines.Text
		if comment, ok := textinput.Comment(line); ok {
			r.fail(r.checkRepeatedHeader(comment))
			continue
		}
		if strings.HasPrefix(line, "Loop time of") {
			r.Code, r.outside = LAMMPS, true
			break
		}
		r.Fields = textinput.TrimEmpty(textinput.Split(r.Fields, withoutRemark(line), r.separator), len(r.Names))
		if len(r.Fields) == 0 || strings.HasPrefix(line, "WARNING") || r.repeatsPreamble(line) {
			continue
		}
		width := lastWidth(r.Fields)
		r.MaybeCut, r.width = !r.lines.Ended && (len(r.Fields) < len(r.Names) || width < r.width), width
		if len(r.Fields) != len(r.Names) && !(r.MaybeCut && len(r.Fields) < len(r.Names)) {
			return r.fail(fmt.Errorf("it has %d fields, but there are %d columns", len(r.Fields), len(r.Names)))
		}
		return true
	}
	return false
}

// repeatsPreamble spots the title and the names that a restarted job writes again.
func (r *Reader) repeatsPreamble(line string) bool {
	if last := r.Fields[len(r.Fields)-1]; last != "" && r.Fields[0] != "" && r.Fields[0][0] <= '9' && last[0] <= '9' {
		return false
	}
	return slices.EqualFunc(r.Fields, r.header, strings.EqualFold) ||
		slices.ContainsFunc(r.preamble.lines, func(l preambleLine) bool { return l.text == line })
}

// checkRepeatedHeader refuses a restart that moves the columns.
func (r *Reader) checkRepeatedHeader(comment string) error {
	if first, _, name, ok := numberedColumns(comment); ok && r.Code == IPI {
		if first > len(r.header) || !strings.EqualFold(r.header[first-1], name) {
			return errors.New("the columns change here; validate each part of the file by itself")
		}
		return nil
	}
	for _, separator := range []byte(textinput.Separators) {
		names := textinput.TrimEmpty(textinput.Split(nil, comment, separator), 0)
		known := func(name string) bool { return slices.Contains(r.header, name) }
		if len(names) == len(r.header) && !slices.Equal(names, r.header) && 2*len(slices.DeleteFunc(names, known)) < len(r.header) {
			return errors.New("the columns change here; validate each part of the file by itself")
		}
	}
	return nil
}
