package tables

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
)

// The kinds of field, by NumPy's letters.
const (
	floating = 'f'
	signed   = 'i'
	unsigned = 'u'
	boolean  = 'b'
	byteText = 'S'
	wideText = 'U'
	padding  = 'V'
)

// A field is a column of a binary row.
type field struct {
	kind         byte
	size, offset int // bytes
	order        binary.ByteOrder
}

var typePattern = pattern(`^([<>|=])([a-zA-Z])(\d{1,5})$`)

// parseField reads a NumPy type, such as "<f8".
func parseField(descr string) (field, error) {
	if strings.HasPrefix(descr, "|O") {
		return field{}, errors.New("the NumPy array holds pickled Python objects, which beadref does not read; save it with astype(float), or as CSV")
	}
	if parts := typePattern().FindStringSubmatch(descr); parts != nil {
		f := field{kind: parts[2][0], order: binary.LittleEndian}
		if f.size, _ = strconv.Atoi(parts[3]); parts[1] == ">" {
			f.order = binary.BigEndian
		}
		whole := f.size == 1 || f.size == 2 || f.size == 4 || f.size == 8
		switch {
		case f.kind == wideText && f.size > 0:
			f.size *= 4
			return f, nil
		case f.kind == floating && whole && f.size >= 4, (f.kind == signed || f.kind == unsigned || f.kind == boolean) && whole,
			(f.kind == byteText || f.kind == padding) && f.size > 0:
			return f, nil
		case f.kind == 'c':
			return f, errors.New("the NumPy array holds complex numbers; save its real part")
		}
	}
	return field{}, fmt.Errorf("the NumPy array has the type %.20q, which beadref does not read; save it with astype(float), or as text with numpy.savetxt", descr)
}

// A storedRow is a row of a binary file. Its cells are decoded only when asked for.
type storedRow struct {
	fields []field
	data   []byte
}

func (r *storedRow) bits(f field) uint64 {
	data := r.data[f.offset:]
	switch f.size {
	case 1:
		return uint64(data[0])
	case 2:
		return uint64(f.order.Uint16(data))
	case 4:
		return uint64(f.order.Uint32(data))
	}
	return f.order.Uint64(data)
}

func (r *storedRow) integer(f field) int64 {
	spare := 64 - 8*f.size
	return int64(r.bits(f)<<spare) >> spare
}

// float returns false for text.
func (r *storedRow) float(column int) (float64, bool) {
	switch f := r.fields[column]; {
	case f.kind == floating && f.size == 8:
		return math.Float64frombits(r.bits(f)), true
	case f.kind == floating:
		return float64(math.Float32frombits(uint32(r.bits(f)))), true
	case f.kind == signed:
		return float64(r.integer(f)), true
	case f.kind == unsigned || f.kind == boolean:
		return float64(r.bits(f)), true
	}
	return 0, false
}

// text gives a floating-point number the fewest digits that identify it, as Python prints it.
func (r *storedRow) text(column int) string {
	f := r.fields[column]
	data := r.data[f.offset : f.offset+f.size]
	switch f.kind {
	case floating:
		x, _ := r.float(column)
		if x == math.Trunc(x) && math.Abs(x) < 1e15 {
			return strconv.FormatFloat(x, 'f', -1, 8*f.size)
		}
		return strconv.FormatFloat(x, 'g', -1, 8*f.size)
	case signed:
		return strconv.FormatInt(r.integer(f), 10)
	case byteText:
		return strings.TrimSpace(strings.ToValidUTF8(string(bytes.TrimRight(data, "\x00")), "?"))
	case wideText:
		var text []rune
		for ; len(data) > 0 && f.order.Uint32(data) != 0; data = data[4:] {
			text = append(text, rune(f.order.Uint32(data)))
		}
		return strings.TrimSpace(string(text))
	}
	return strconv.FormatUint(r.bits(f), 10)
}
