package tables

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/beadref/beadref/model"
)

const (
	numpyMagic     = "\x93NUMPY"
	maxNumPyHeader = 1 << 20
	maxNumPyRow    = 4 << 20
	// maxFortranBytes bounds an array that is stored by columns, which must be held whole.
	maxFortranBytes = 512 << 20
	// An array with fewer rows than fewSamples and at least manyColumns has its samples along the rows.
	fewSamples, manyColumns = 10, 100
)

func isNumPy(head []byte) bool { return bytes.HasPrefix(head, []byte(numpyMagic)) }

// A numpyParser reads .npy arrays. Several may follow one another, as numpy.save
// leaves them in an open file; those with the same columns make one table.
type numpyParser struct {
	reader *Reader
	source *bufio.Reader
	array  *array // the one being read, or waiting to start a table
	done   int64  // of its rows
	rows   int    // of the file
	whole  []byte // an array in Fortran order
	row    storedRow
}

// An array is what a .npy header describes.
type array struct {
	fields   []field
	names    []string
	rows     int64
	rowBytes int
	byColumn bool
	turned   bool   // it was saved with a row for each quantity
	columns  string // equal for arrays whose rows are alike
}

var errNumPyCut = errors.New("the NumPy file is cut short")

func (p *numpyParser) fail(err error) bool {
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		err = errNumPyCut
	}
	return p.reader.fail(err)
}

func (p *numpyParser) nextTable() (Table, bool) {
	if p.array == nil && !p.nextArray() {
		return Table{}, false
	}
	return Table{Names: p.array.names, Width: len(p.array.fields), Place: place(p.rows+1, p.rows+1, true)}, true
}

// nextArray moves to the next array that has rows.
func (p *numpyParser) nextArray() bool {
	for p.array, p.done = nil, 0; p.array == nil; {
		if _, err := p.source.Peek(1); err == io.EOF {
			return false
		}
		a, err := readArrayHeader(p.source)
		if !p.fail(err) {
			return false
		}
		if a.rows > 0 && len(a.fields) > 0 {
			p.array = a
		}
	}
	a := p.array
	p.row = storedRow{a.fields, make([]byte, a.rowBytes)}
	if !a.byColumn {
		return true
	}
	if a.rows > maxFortranBytes/int64(a.rowBytes) {
		return p.fail(fmt.Errorf("%w: an array in Fortran order may take %d MiB; save numpy.ascontiguousarray of it", model.ErrLimit, maxFortranBytes>>20))
	}
	// The buffer grows with the data that are there, whatever the header claims.
	var whole bytes.Buffer
	_, err := io.CopyN(&whole, p.source, a.rows*int64(a.rowBytes))
	p.whole = whole.Bytes()
	return p.fail(err)
}

func (p *numpyParser) nextRow(r *row) bool {
	if before := p.array; p.done == before.rows {
		if _, err := p.source.Peek(1); before.turned && err == nil {
			return p.fail(errors.New("the NumPy file has several arrays with a few long rows; save one array, with a row for each sample"))
		} else if !p.nextArray() || p.array.columns != before.columns {
			return false
		}
	}
	if p.array.byColumn {
		for _, f := range p.row.fields {
			copy(p.row.data[f.offset:f.offset+f.size], p.whole[int(p.array.rows)*f.offset+int(p.done)*f.size:])
		}
	} else if _, err := io.ReadFull(p.source, p.row.data); err != nil {
		if p.fail(err); p.reader.err == errNumPyCut {
			p.reader.err = fmt.Errorf("%w: it has %d of its %d rows", errNumPyCut, p.done, p.array.rows)
		}
		return false
	}
	p.done++
	p.rows++
	*r = row{stored: &p.row, first: p.rows, last: p.rows}
	return true
}

var (
	descrPattern = pattern(`['"]descr['"]:\s*(?:['"]([^'"]*)['"]|\[(.*)\])`)
	shapePattern = pattern(`['"]shape['"]:\s*\(([^)]*)\)`)
	orderPattern = pattern(`['"]fortran_order['"]:\s*(True|False)`)
	fieldPattern = pattern(`^\s*\(u?(?:'([^']*)'|"([^"]*)"),\s*'([^']*)'(?:,\s*\((\d{1,4}),\))?\),?`)

	errNumPyHeader = errors.New("the header of the NumPy file is damaged")
)

func readArrayHeader(source io.Reader) (*array, error) {
	var start [12]byte
	if _, err := io.ReadFull(source, start[:10]); err != nil {
		return nil, err
	}
	if !isNumPy(start[:]) {
		return nil, errors.New("the NumPy file has other data after its array")
	}
	if version := start[6]; version < 1 || version > 3 {
		return nil, fmt.Errorf("the NumPy file has format version %d, and only 1 to 3 are read; save it as text with numpy.savetxt", version)
	} else if version > 1 {
		if _, err := io.ReadFull(source, start[10:]); err != nil {
			return nil, err
		}
	}
	size := binary.LittleEndian.Uint32(start[8:])
	if size > maxNumPyHeader {
		return nil, fmt.Errorf("%w: the header of the NumPy file is longer than %d MiB", model.ErrLimit, maxNumPyHeader>>20)
	}
	text := make([]byte, size)
	if _, err := io.ReadFull(source, text); err != nil {
		return nil, err
	}
	if start[6] < 3 { // the header is then Latin-1
		runes := make([]rune, len(text))
		for i, c := range text {
			runes[i] = rune(c)
		}
		return parseArrayHeader(string(runes))
	}
	return parseArrayHeader(string(text))
}

func parseArrayHeader(text string) (*array, error) {
	descr, shape, order := descrPattern().FindStringSubmatch(text), shapePattern().FindStringSubmatch(text), orderPattern().FindStringSubmatch(text)
	if descr == nil || shape == nil || order == nil {
		return nil, errNumPyHeader
	}
	var lengths []int64
	for i, item := range strings.FieldsFunc(shape[1], func(c rune) bool { return c == ',' || c == ' ' || c == 'L' }) {
		length, err := strconv.ParseInt(item, 10, 64)
		if err != nil || length < 0 {
			return nil, errNumPyHeader
		}
		if length != 1 || i == 0 {
			lengths = append(lengths, length)
		}
	}
	a := &array{rows: 1}
	if len(lengths) > 0 {
		a.rows = lengths[0]
	}
	if structured := descr[1] == ""; len(lengths) > 2 || structured && len(lengths) > 1 {
		return nil, fmt.Errorf("the NumPy array has the shape (%.40s); save one with a row for each sample, and a column for each quantity", shape[1])
	} else if structured {
		a.columns = descr[2]
		return a, a.addFields(descr[2])
	}
	width := int64(1)
	if len(lengths) == 2 {
		width, a.byColumn = lengths[1], order[1] == "True"
	}
	if a.turned = 0 < a.rows && a.rows < fewSamples && width >= manyColumns; a.turned {
		a.rows, width, a.byColumn = width, a.rows, !a.byColumn
	}
	if width > maxColumns {
		return nil, fmt.Errorf("%w; the NumPy array has the shape (%.40s), so save its transpose", errTooWide, shape[1])
	}
	a.columns = fmt.Sprint(descr[1], width)
	return a, a.add(descr[1], int(width))
}

// addFields reads the list of a structured array's fields.
func (a *array) addFields(list string) error {
	for strings.TrimSpace(list) != "" {
		parts := fieldPattern().FindStringSubmatch(list)
		if parts == nil {
			return errors.New("the fields of the NumPy array are nested or damaged; save it with one number in each field")
		}
		list = list[len(parts[0]):]
		repeats, before := 1, len(a.fields)
		if parts[4] != "" {
			repeats, _ = strconv.Atoi(parts[4]) // four digits
		}
		if err := a.add(parts[3], repeats); err != nil {
			return err
		}
		for i := range len(a.fields) - before {
			if a.names = append(a.names, parts[1]+parts[2]); i > 0 {
				a.names[before+i] += "." + strconv.Itoa(i+1)
			}
		}
	}
	return nil
}

// add appends columns of one type.
func (a *array) add(descr string, columns int) error {
	f, err := parseField(descr)
	for ; err == nil && columns > 0; columns-- {
		if f.offset, a.rowBytes = a.rowBytes, a.rowBytes+f.size; f.kind != padding {
			a.fields = append(a.fields, f)
		}
		if len(a.fields) > maxColumns || a.rowBytes > maxNumPyRow {
			return errTooWide
		}
	}
	return err
}
