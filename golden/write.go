package golden

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/beadref/beadref/internal/textinput"
	"github.com/beadref/beadref/model"
)

// A Format is a way to write a table down.
type Format string

// The formats. Both hold the same content, with the same checksum.
const (
	JSON Format = "json"
	CSV  Format = "csv"
)

// A layout is what is known of a table before its first row.
type layout struct {
	header
	quantities []model.Quantity
	keys       []string // of the systems
	confirmed  bool     // rows may name a second method
}

// newLayout picks the first format version that can hold the table.
func newLayout(digits int, quantities []model.Quantity, systems model.List, confirmed bool) layout {
	l := layout{header{digits: digits}, quantities, usedKeys(systems...), confirmed}
	for _, system := range systems {
		l.version = max(l.version, versionFor(system, quantities...))
	}
	l.conventions = conventions[l.version]
	return l
}

// An encoder appends the parts of one format.
type encoder interface {
	opening(out []byte) []byte
	row(out []byte, spec *model.Spec, row *Row) ([]byte, error)
	footer(out []byte, sum string) []byte
}

// A writer streams a table. Its text comes from checked systems, decimals and
// this package's own words, so none of it needs escaping.
type writer struct {
	out      *bufio.Writer
	encoder  encoder
	checksum *checksum
	hashed   []model.Quantity // in the order of the checksum
	pending  []byte
	// The row being written, kept here so that no row needs a copy on the heap.
	row  Row
	spec model.Spec
}

// bytesBesideDigits is room for the name, exponent and radius of a value, or for a refusal.
const bytesBesideDigits = 250

// newWriter holds the header back, so that nothing is written if the first row fails.
func newWriter(w io.Writer, format Format, l layout) (*writer, error) {
	tw := &writer{out: bufio.NewWriterSize(w, 1<<16), checksum: newChecksum(l.header), hashed: slices.SortedFunc(slices.Values(l.quantities), checksumOrder)}
	if len(l.quantities)*(l.digits+bytesBesideDigits) > textinput.MaxLine {
		return nil, fmt.Errorf("%w: a row of %d quantities at %d digits could pass %d MiB, and so not be read back; split the quantities over several tables",
			model.ErrLimit, len(l.quantities), l.digits, textinput.MaxLine>>20)
	}
	switch format {
	case JSON, "":
		tw.encoder = &jsonEncoder{layout: l}
	case CSV:
		tw.encoder = &csvEncoder{l}
	default:
		return nil, fmt.Errorf("a golden table is json or csv, not %.40q", format)
	}
	tw.pending = tw.encoder.opening(nil)
	return tw, nil
}

func (w *writer) add(row Row) (err error) {
	w.row, w.spec = row, row.System.Spec()
	w.checksum.addRow(&w.spec, &w.row, w.hashed)
	start := len(w.pending)
	if w.pending, err = w.encoder.row(w.pending, &w.spec, &w.row); len(w.pending)-start > textinput.MaxLine {
		err = fmt.Errorf("%w: the row of %v is longer than %d MiB; split the quantities over several tables", model.ErrLimit, w.spec, textinput.MaxLine>>20)
	}
	if err == nil {
		_, err = w.out.Write(w.pending)
	}
	w.pending = w.pending[:0]
	return err
}

func (w *writer) close() error {
	if _, err := w.out.Write(w.encoder.footer(w.pending, w.checksum.sum())); err != nil {
		return err
	}
	return w.out.Flush()
}

// usedKeys lists the keys that any of the systems gives.
func usedKeys(systems ...model.System) []string {
	used := map[string]bool{}
	for _, system := range systems {
		spec := system.Spec()
		for _, key := range specKeys {
			used[key] = used[key] || *spec.Field(key) != ""
		}
	}
	return slices.DeleteFunc(model.SpecKeys(), func(key string) bool { return !used[key] })
}

// Write writes the table with a fresh checksum.
func (t *Table) Write(w io.Writer, format Format) error {
	if len(t.Rows) == 0 {
		return errNoRows
	}
	systems := make([]model.System, len(t.Rows))
	for i, row := range t.Rows {
		if systems[i] = row.System; row.System.IsZero() {
			return fmt.Errorf("row %d has no system", i+1)
		}
		if err := row.checkForm(); err != nil {
			return fmt.Errorf("row %d: %w", i+1, err)
		}
	}
	confirmed := slices.ContainsFunc(t.Rows, func(r Row) bool { return r.ConfirmedBy != "" })
	tw, err := newWriter(w, format, newLayout(t.Digits, inReadingOrder(quantities(t.Rows...)), systems, confirmed))
	if err != nil {
		return err
	}
	for _, row := range t.Rows {
		if err := tw.add(row); err != nil {
			return err
		}
	}
	return tw.close()
}

var errNoRows = errors.New("the table has no rows")
