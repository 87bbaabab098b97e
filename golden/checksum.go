package golden

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"hash"
	"maps"
	"slices"
	"strconv"

	"github.com/beadref/beadref/model"
)

// A checksum hashes the content of a table, as lines of fields joined by tabs,
// so that it is the same in JSON and CSV and under any layout.
type checksum struct {
	hash    hash.Hash
	pending []byte
}

func newChecksum(h header) *checksum {
	c := &checksum{hash: sha256.New()}
	c.line(formatName, strconv.Itoa(h.version), strconv.Itoa(h.digits))
	for _, name := range slices.Sorted(maps.Keys(h.conventions)) {
		c.line("convention", name, h.conventions[name])
	}
	return c
}

func (c *checksum) line(fields ...string) {
	for _, field := range fields {
		c.pending = append(append(c.pending, field...), '\t')
	}
	c.pending[len(c.pending)-1] = '\n'
}

// addRow needs the row's quantities, or more, in the order of the checksum.
func (c *checksum) addRow(spec *model.Spec, row *Row, quantities []model.Quantity) {
	c.line("row", string(row.Method), string(row.ConfirmedBy))
	for _, key := range specKeys {
		if text := *spec.Field(key); text != "" {
			c.line(key, text)
		}
	}
	for _, q := range quantities {
		if value, ok := row.Values[q]; ok {
			c.line(string(q), value.Decimal, value.Radius)
		} else if row.Refused[q] != "" {
			c.line(string(q), "refused")
		}
	}
	c.hash.Write(c.pending)
	c.pending = c.pending[:0]
}

func (c *checksum) sum() string {
	c.hash.Write(c.pending)
	c.pending = nil
	return hex.EncodeToString(c.hash.Sum(nil))
}

// checkSum returns [ErrChecksum] unless the table states the SHA-256 that it has.
func checkSum(ctx context.Context, s source) error {
	c := newChecksum(s.head())
	for i := range s.Len() {
		row, err := s.content(i)
		if err = cmp.Or(err, ctx.Err()); err != nil {
			return err
		}
		spec := row.spec()
		c.addRow(&spec, &row, quantities(row))
	}
	if c.sum() != s.head().statedSum {
		return ErrChecksum
	}
	return nil
}
