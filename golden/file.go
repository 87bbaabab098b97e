package golden

import (
	"context"
	"fmt"
	"io"
	"strings"

	"github.com/beadref/beadref/bigcalc"
	"github.com/beadref/beadref/model"
)

// A File is a table that may be too large for memory. Past a few megabytes its
// rows wait in a temporary file, and only their places are kept.
type File struct {
	header
	spool spool
	ends  []int64 // of each row in the spool
	set   quantitySet
}

// Open reads a table as [Read] does, and likewise returns it together with
// [ErrChecksum] if only the checksum is wrong. Close any File that it returns.
func Open(ctx context.Context, r io.Reader) (*File, error) {
	f := &File{set: quantitySet{}}
	var err error
	if f.header, err = scan(ctx, r, f.add); err == nil {
		err = f.spool.flush()
	}
	if err == nil {
		err = checkSum(ctx, f)
	}
	if err != nil && err != ErrChecksum {
		f.Close()
		return nil, err
	}
	return f, err
}

// Close frees the temporary file.
func (f *File) Close() error { return f.spool.close() }

// Len returns the number of rows.
func (f *File) Len() int { return len(f.ends) }

// At returns the system of row i, counted from 0.
func (f *File) At(i int) (model.System, error) {
	if i < 0 || i >= f.Len() {
		return model.System{}, fmt.Errorf("the table has %d rows, so no row %d", f.Len(), i)
	}
	fields, err := f.fields(i)
	if err != nil {
		return model.System{}, err
	}
	return specOf(fields).System()
}

func (f *File) head() header                 { return f.header }
func (f *File) quantities() []model.Quantity { return f.set.sorted() }

// fieldSeparator is in no field of a row that has been checked.
const fieldSeparator = "\x00"

// add packs a row as its system's fields, its two methods, and a name, a value
// and a radius for each quantity. Of a refusal only the fact is kept.
func (f *File) add(row Row) error {
	f.set.add(&row)
	spec, packed := row.spec(), []byte{}
	for _, key := range specKeys {
		packed = appendAll(packed, *spec.Field(key), fieldSeparator)
	}
	packed = appendAll(packed, string(row.Method), fieldSeparator, string(row.ConfirmedBy))
	for _, q := range quantities(row) {
		packed = appendAll(packed, fieldSeparator, string(q), fieldSeparator, row.Values[q].Decimal, fieldSeparator, row.Values[q].Radius)
	}
	end, err := f.spool.append(packed)
	f.ends = append(f.ends, end)
	return err
}

func (f *File) fields(i int) ([]string, error) {
	start := int64(0)
	if i > 0 {
		start = f.ends[i-1]
	}
	packed, err := f.spool.read(start, f.ends[i])
	return strings.Split(packed, fieldSeparator), err
}

func specOf(fields []string) (spec model.Spec) {
	for k, key := range specKeys {
		*spec.Field(key) = fields[k]
	}
	return spec
}

func (f *File) content(i int) (row Row, err error) {
	fields, err := f.fields(i)
	if err != nil {
		return row, err
	}
	row.stated, fields = specOf(fields), fields[len(specKeys):]
	row.Method, row.ConfirmedBy = bigcalc.Method(fields[0]), bigcalc.Method(fields[1])
	row.Values = make(map[model.Quantity]bigcalc.Value, len(fields)/3)
	for fields = fields[2:]; len(fields) > 0; fields = fields[3:] {
		if q := model.Quantity(fields[0]); fields[1] == "" {
			row.refuse(q, "the table refuses it")
		} else {
			row.Values[q] = bigcalc.Value{Decimal: fields[1], Radius: fields[2]}
		}
	}
	return row, nil
}
