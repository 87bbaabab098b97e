package codes

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/beadref/beadref/validate/internal/tables"
)

// A File is an output that has been opened.
type File struct {
	Name string
	*tables.Reader
}

// An Output streams the tables of one file, or of several that were written in
// step. It is the first file, except that Float gives the mean over them all.
type Output struct {
	File
	Others []File
	// Unread lists files of the run that hold no data.
	Unread []string

	head    []tables.Line
	setupAt func(place string) *Setup
	counter string // the column on which the files must agree
	err     error
}

// Open returns the output of a code, or of a home-made one if code is nil. The
// input may be nil too.
func Open(file File, code *Code, input *Setup) (*Output, error) {
	setup := input
	switch {
	case code != nil && input == nil:
		setup = code.withoutInput(file.Name)
		setup.Code = code.Name
	case code != nil && input.Code != code.Name:
		return nil, fmt.Errorf("%s wrote this file, but %s is an input of %s", code.Name, input.File, input.Code)
	}
	return &Output{File: file, head: file.Head(), setupAt: func(string) *Setup { return setup }}, nil
}

// Title names the files.
func (o *Output) Title() string {
	if len(o.Others) == 0 {
		return o.Name
	}
	return fmt.Sprintf("%s to %s", o.Name, o.Others[len(o.Others)-1].Name)
}

// Setup returns what is known of the current table's run, or nil. Two tables
// with the same settings have the same pointer.
func (o *Output) Setup() *Setup { return o.setupAt(o.Table.Place) }

// Layout gives the code's meaning to the names of the current table. It needs a Setup.
func (o *Output) Layout(names []string) (Layout, error) { return o.Setup().describe(names, o.head) }

// NextTable moves every file to its next table.
func (o *Output) NextTable() bool {
	more := o.err == nil && o.File.NextTable()
	for _, other := range o.Others {
		if o.err == nil && (other.NextTable() != more || more && !slices.Equal(other.Table.Names, o.Table.Names)) {
			o.err = fmt.Errorf("%s does not have the same tables, so the files are not of one run", other.Name)
		}
	}
	return more && o.err == nil
}

// Next moves every file to its next row. The shortest file ends the table.
func (o *Output) Next() bool {
	if o.err != nil || !o.File.Next() {
		return false
	}
	for i, other := range o.Others {
		if !other.Next() {
			for _, longer := range append([]File{o.File}, o.Others[:i]...) {
				longer.LeaveOut("the file of another bead ends before it")
			}
			o.SkipTable("the file of another bead ends before it")
			return false
		}
		if column := slices.Index(o.Table.Names, o.counter); column >= 0 && other.Cell(column) != o.Cell(column) && !other.MaybeCut && !o.MaybeCut {
			o.err = fmt.Errorf("%s is at step %.20s, but %s of %s is at step %.20s, so the files are not of one run",
				o.Place(), o.Cell(column), other.Place(), other.Name, other.Cell(column))
			return false
		}
	}
	return true
}

// Cut reports whether the last cell of the row may be incomplete in any file.
func (o *Output) Cut() bool {
	return o.MaybeCut || slices.ContainsFunc(o.Others, func(f File) bool { return f.MaybeCut })
}

// UnderNewHeader reports whether the header was written again just above the row.
func (o *Output) UnderNewHeader() bool { return o.Resumed }

// Float returns the mean of a cell over the files.
func (o *Output) Float(column int) (float64, error) {
	sum, err := o.File.Float(column)
	for _, other := range o.Others {
		x, otherErr := other.Float(column)
		sum, err = sum+x, cmp.Or(err, otherErr)
	}
	return sum / float64(1+len(o.Others)), err
}

// Err returns the error that ended the tables, if any.
func (o *Output) Err() error {
	for _, other := range o.Others {
		if err := other.Err(); err != nil {
			return fmt.Errorf("%s: %w", other.Name, err)
		}
	}
	return cmp.Or(o.File.Err(), o.err)
}
