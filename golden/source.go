package golden

import (
	"fmt"

	"github.com/beadref/beadref/model"
)

// A header is what a table says about itself.
type header struct {
	version, digits int
	conventions     map[string]string
	statedSum       string
}

// A source is the rows of a [Table] or of a [File].
type source interface {
	model.Systems
	head() header
	// content returns row i, perhaps without its System, which At gives.
	content(i int) (Row, error)
	// quantities lists those of all the rows.
	quantities() []model.Quantity
}

// inMemory is a Table as a source.
type inMemory struct{ *Table }

func (t inMemory) Len() int                       { return len(t.Rows) }
func (t inMemory) At(i int) (model.System, error) { return t.Rows[i].System, nil }
func (t inMemory) content(i int) (Row, error)     { return t.Rows[i], nil }
func (t inMemory) quantities() []model.Quantity   { return quantities(t.Rows...) }

func (t inMemory) head() header {
	h := t.header
	h.digits = t.Digits
	return h
}

// rowAt returns row i with its System.
func rowAt(s source, i int) (Row, error) {
	row, err := s.content(i)
	if err == nil && row.System.IsZero() {
		row.System, err = row.spec().System()
	}
	if err != nil {
		return row, fmt.Errorf("row %d: %w", i+1, err)
	}
	return row, nil
}
