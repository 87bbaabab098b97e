package validate

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/beadref/beadref/internal/textinput"
	"github.com/beadref/beadref/validate/internal/codes"
	"github.com/beadref/beadref/validate/internal/names"
	"github.com/beadref/beadref/validate/internal/tables"
)

// A tableReader cuts the tables of one output into parts.
type tableReader struct {
	options Options
	output  *codes.Output
	known   bool // a known code wrote it

	parts []*part
	statements
	renamed []string // the header that --columns replaces, once one is found
	renames bool
	series  *seriesReader // of the last table, if that was a time series
	ahead   []heldRow     // rows that were read to see what kind of table it is
}

// A heldRow is a row that has been copied out of the stream.
type heldRow struct {
	cells             []string
	places            []string // of each cell; nil if they are all place
	place             string
	maybeCut, resumed bool
}

func (r heldRow) Cell(column int) string { return r.cells[column] }
func (r heldRow) Place() string          { return r.place }
func (r heldRow) UnderNewHeader() bool   { return r.resumed }
func (r heldRow) Cut() bool              { return r.maybeCut }

func (r heldRow) Extent() (first, last int) {
	s := spanOf(r.place)
	return s.first, s.last
}

func (r heldRow) Float(column int) (float64, error) {
	return new(textinput.Numbers).Float(r.cells[column])
}

func (r heldRow) placeOf(column int) string {
	if r.places == nil {
		return r.place
	}
	return r.places[column]
}

func (t *tableReader) hold() heldRow {
	o := t.output
	row := heldRow{cells: make([]string, o.Table.Width), place: o.Place(), maybeCut: o.MaybeCut, resumed: o.Resumed}
	for i := range row.cells {
		if row.cells[i] = o.Cell(i); o.Table.Layout != tables.Columns {
			row.places = append(row.places, o.CellPlace(i))
		}
	}
	return row
}

func readTables(ctx context.Context, output *codes.Output, known bool, options Options) (readout, error) {
	t := &tableReader{options: options, output: output, known: known, statements: statements{stating: map[string]bool{}}}
	output.Width = len(options.Columns)
	output.IsParameter = func(name string) bool {
		key, _ := names.Setting(name)
		return key != "" && !known
	}
	if !known {
		output.Qualify = names.Qualify
	}
	for output.NextTable() {
		if err := cmp.Or(t.readTable(), ctx.Err()); err != nil {
			return readout{}, err
		}
	}
	if err := output.Err(); err != nil {
		return readout{}, err
	}
	if options.Columns != nil && !t.renames && !slices.ContainsFunc(t.parts, func(p *part) bool { return p.fault != nil }) {
		return readout{}, errors.New("the file names each value where it stands, so leave out --columns")
	}
	if len(t.parts) > 0 && known {
		t.parts[len(t.parts)-1].essential = true
	}
	leftOut, err := t.account()
	return readout{output.Title(), t.parts, leftOut}, err
}

func (t *tableReader) readTable() error {
	o := t.output
	p := &part{span: spanOf(o.Table.Place), setup: o.Setup()}
	t.ahead = nil
	if !t.known {
		t.readComments()
		for len(t.ahead) < fewestRows && o.Next() {
			t.ahead = append(t.ahead, t.hold())
		}
		if len(t.ahead) == 0 || t.takeSettings() {
			return nil
		}
	}
	p.stated, p.suggested = t.stated, t.suggested
	if names.IsSpread(o.Table.ErrorName) {
		p.warn(fmt.Sprintf("The column %.40q is taken for the error of each mean. If it is the spread of the samples, the error bars are far too wide.", o.Table.ErrorName))
	}
	header, err := t.chooseHeader()
	previous := t.series
	if t.series = nil; err == nil && (t.known || t.isSeries(header, p)) {
		if previous.continues(header, p) {
			t.series = previous
		} else {
			t.series, err = t.newSeriesReader(header, p)
		}
	} else if err == nil {
		p.results, err = newResults(header, t.ahead[0], p, t.options)
	}
	if t.series != nil {
		return t.series.read()
	}
	t.parts, p.fault = append(t.parts, p), err
	return t.readRows(p)
}

// readRows keeps the rows of a table of results, and only counts those of a faulty one.
func (t *tableReader) readRows(p *part) error {
	for len(t.ahead) > 0 || t.output.Next() {
		var row heldRow
		switch {
		case len(t.ahead) > 0:
			row, t.ahead = t.ahead[0], t.ahead[1:]
		case p.fault == nil:
			row = t.hold()
		default:
			row.place = t.output.Place()
		}
		if p.rows, p.last = p.rows+1, max(p.last, spanOf(row.place).last); p.fault == nil {
			if t.output.Table.Markup {
				p.results.fillDittos(row)
			}
			if err := p.results.add(row); err != nil {
				return fmt.Errorf("%s: %w", row.place, err)
			}
		}
	}
	return nil
}

// chooseHeader applies --columns to the first table that is as wide, and to those with
// the same header. A table with another header keeps it.
func (t *tableReader) chooseHeader() ([]string, error) {
	table, given := t.output.Table, t.options.Columns
	switch fits := len(given) == table.Width && table.Layout == tables.Columns; {
	case fits && (!t.renames || table.Names == nil || slices.Equal(t.renamed, table.Names)):
		t.renames, t.renamed = true, table.Names
		return given, nil
	case given != nil && table.Layout == tables.Columns && !t.renames:
		return nil, fmt.Errorf("--columns has %d names, but there are %d columns; write _ for a column to leave out", len(given), table.Width)
	case table.Names != nil:
		return table.Names, nil
	case t.options.asksForSeries():
		return make([]string, table.Width), nil
	}
	return nil, fmt.Errorf("no line above names these %d columns; name them with --columns, such as --columns beads,E_T,E_T_err, "+
		"or for a time series give the energy's column, as in --energy '$%d'", table.Width, min(2, table.Width))
}

// account lists what is in no part. A damaged line in a table of results is an
// error, and so are many in a time series.
func (t *tableReader) account() (leftOut []Omission, err error) {
	for _, file := range append([]codes.File{t.output.File}, t.output.Others...) {
		damaged := map[*part]int{}
		for _, o := range file.LeftOut() {
			isData := o.Kind == tables.Damaged || o.Kind == tables.Cut || o.Kind == tables.Refused
			if !t.stating[o.Place()] {
				leftOut = append(leftOut, Omission{file.Name, o.Place(), o.First, o.Last, o.Reason, isData})
			}
			for _, p := range t.parts {
				if o.Kind != tables.Damaged && o.Kind != tables.Cut || o.Last < p.first-1 || o.First > p.last+1 {
					continue
				}
				if damaged[p] += o.Count; p.results != nil || p.run != nil && damaged[p] > p.run.tolerated() {
					return nil, fmt.Errorf("%s: %s: %q", o.Place(), o.Reason, o.Text)
				}
			}
		}
	}
	for _, name := range t.output.Unread {
		leftOut = append(leftOut, Omission{File: name, Place: "every line", First: 1, Reason: "it only gives the number of beads"})
	}
	return leftOut, nil
}
