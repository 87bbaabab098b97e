// Package tables turns what a simulation wrote into a stream of tables with named
// columns. It gives the columns no meaning.
//
// No row can vanish. A line of text leaves the queue of unread lines in one of
// three ways only: as a header, as part of a row, or into the ledger of omissions.
// A row that the caller does not ask for goes into the ledger too.
package tables

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/beadref/beadref/internal/textinput"
	"github.com/beadref/beadref/model"
)

const (
	maxBytes   = 64 << 30
	maxColumns = 10_000
	maxTables  = 100_000
)

// A Format is a way to store tables in a file.
type Format string

// The formats.
const (
	Text  Format = "text"
	JSON  Format = "JSON"
	NumPy Format = "NumPy"
)

// A Layout is how a table was written before it was turned into columns.
type Layout int

// The layouts.
const (
	Columns     Layout = iota
	Labelled           // one observable a row
	Assignments        // name = value
)

// A Table describes the rows that follow.
type Table struct {
	Names  []string // nil if there is no header
	Width  int
	Layout Layout
	Place  string // of the header, or else of the first row
	// ErrorName is the heading of the error bars that a Labelled table has put into its cells.
	ErrorName string
	// Markup marks a table of LaTeX or Markdown.
	Markup   bool
	Preamble []Line // the comments and text above it, with the header
}

// A row has one cell for each column.
type row struct {
	cells       []string
	stored      *storedRow // takes the place of cells in a binary file
	first, last int        // lines of text, or else a count of rows
	lines       []int      // of each cell, if they differ; 0 for an empty one
	resumed     bool
	maybeCut    bool
}

// A parser reads one format. Each of its tables has at least one row, and every
// row is read before the next table is asked for.
type parser interface {
	nextTable() (Table, bool)
	nextRow(*row) bool
}

// A Reader streams the tables of one file. Its options are set after Open and
// before the first call of NextTable.
type Reader struct {
	Format Format

	// Width is the number of columns that the user expects, if any. It decides
	// between separators that both fit.
	Width int
	// IsParameter tells the names that describe the system. A line that sets one
	// between two rows ends the table.
	IsParameter func(name string) bool
	// Qualify joins a name to the heading above it. Without it, headings are left out.
	Qualify func(heading, name string) string
	// Filter sees every line that is not blank once, in order, and up to
	// maxLookahead lines before its row is handed out. A reason leaves it out.
	Filter func(Line) (reason string, endsTable bool)

	Table Table
	// Resumed marks the first row after a header that repeats the table's own.
	Resumed bool
	// MaybeCut marks a last line with no line end whose last cell is shorter than
	// the one above it.
	MaybeCut bool

	ctx     context.Context
	parser  parser
	rows    func(*row) bool // nil once the table has ended
	row     row
	waiting bool // row has not been handed out
	tables  int
	head    []Line
	numbers textinput.Numbers
	ledger  ledger
	err     error
}

// Open recognises the format of a file.
func Open(ctx context.Context, source io.Reader) (*Reader, error) {
	content, err := textinput.Decode(ctx, source, maxBytes)
	if err != nil {
		return nil, err
	}
	r := &Reader{ctx: ctx}
	head, _ := content.Peek(content.Size()) // a read error comes again with the next read
	switch opening := openingOfJSON(head); {
	case isNumPy(head):
		r.Format, r.parser = NumPy, &numpyParser{reader: r, source: content}
	case isJSON(head[len(opening):]):
		r.Format, r.parser = JSON, &jsonParser{reader: r, source: content, opening: len(opening)}
		if lines := bytes.Count(opening, []byte("\n")); lines > 0 {
			r.ledger.add(Omission{First: 1, Last: lines, Kind: Comment, Reason: commentReason, Text: string(opening)})
		}
	default:
		if err := refuseBinary(head); err != nil {
			return nil, err
		}
		r.Format, r.parser = Text, newTextParser(r, content)
	}
	r.ledger.inRows = r.Format != Text
	return r, nil
}

// Head returns the first lines of a text file that are not blank.
func (r *Reader) Head() []Line { return r.head }

// Err returns the error that ended the tables, if any.
func (r *Reader) Err() error { return r.err }

// fail keeps the first error, and reports whether there is none.
func (r *Reader) fail(err error) (ok bool) {
	if r.err == nil {
		r.err = err
	}
	return r.err == nil
}

var errTooWide = fmt.Errorf("%w: there are more than %d columns; keep those that matter, and put one sample in each row", model.ErrLimit, maxColumns)

// NextTable moves to the next table, and leaves out the rest of this one.
func (r *Reader) NextTable() bool {
	r.SkipTable("these rows were not used")
	if !r.fail(r.ctx.Err()) {
		return false
	}
	table, found := r.parser.nextTable()
	switch {
	case !found && r.tables == 0:
		return r.fail(r.ledger.nothingFound())
	case !found || !r.parser.nextRow(&r.row):
		return false
	case table.Width > maxColumns:
		return r.fail(fmt.Errorf("%s: %w", table.Place, errTooWide))
	case r.tables == maxTables:
		return r.fail(fmt.Errorf("%s: %w: a file may hold %d tables; split it", table.Place, model.ErrLimit, maxTables))
	}
	r.tables++
	r.Table, r.rows, r.waiting, r.numbers = table, r.parser.nextRow, true, textinput.Numbers{}
	if columns, ok := findLabels(table.Names, r.Cell); ok && table.Layout == Columns {
		if r.pivot(columns); r.err == nil && r.rows == nil {
			return r.NextTable() // no row named its observable
		}
	}
	return r.err == nil
}

// Next moves to the next row of this table.
func (r *Reader) Next() bool {
	if r.rows == nil || r.err != nil {
		return false
	}
	if !r.waiting && !r.rows(&r.row) {
		r.rows = nil
		return false
	}
	r.waiting, r.Resumed, r.MaybeCut = false, r.row.resumed, r.row.maybeCut
	return true
}

// Cell returns the text of a cell of the current row.
func (r *Reader) Cell(column int) string {
	if r.row.stored != nil {
		return r.row.stored.text(column)
	}
	return r.row.cells[column]
}

// Float reads a cell of a long series.
func (r *Reader) Float(column int) (float64, error) {
	if r.row.stored != nil {
		if x, ok := r.row.stored.float(column); ok {
			return x, nil
		}
	}
	return r.numbers.Float(r.Cell(column))
}

// Measurement reads a cell with every digit, and its error bar if it has one.
func (r *Reader) Measurement(column int) (value, errorBar string, err error) {
	return r.numbers.Measurement(r.Cell(column))
}

// Extent returns the first and the last line of the current row, or its number
// twice in a file that is not text.
func (r *Reader) Extent() (first, last int) { return r.row.first, r.row.last }

// Place names the current row.
func (r *Reader) Place() string { return place(r.row.first, r.row.last, r.ledger.inRows) }

// CellPlace names the line of a cell, which may be one of several in its row.
func (r *Reader) CellPlace(column int) string {
	if lines := r.row.lines; lines != nil && lines[column] > 0 {
		return place(lines[column], lines[column], r.ledger.inRows)
	}
	return r.Place()
}

// LeaveOut records that the current row was not used.
func (r *Reader) LeaveOut(reason string) {
	r.ledger.add(Omission{First: r.row.first, Last: r.row.last, Kind: Refused, Reason: reason})
}

// SkipTable leaves out the rows of this table that have not been read.
func (r *Reader) SkipTable(reason string) {
	for r.Next() {
		r.LeaveOut(reason)
	}
}

// LeftOut returns what has been left out so far, in the order of the file.
func (r *Reader) LeftOut() []Omission { return r.ledger.list() }

func (r *Reader) isParameter(name string) bool { return r.IsParameter == nil || r.IsParameter(name) }

var errNoTable = errors.New("no row of numbers was found; give a table or a time series as text")
