package golden

import (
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

var (
	specKeys      = model.SpecKeys()
	allQuantities = model.AllQuantities()
)

func newChecksum(digits int, conventions map[string]string) *checksum {
	c := &checksum{hash: sha256.New()}
	c.line(formatName, strconv.Itoa(formatVersion), strconv.Itoa(digits))
	for _, name := range slices.Sorted(maps.Keys(conventions)) {
		c.line("convention", name, conventions[name])
	}
	return c
}

func (c *checksum) line(fields ...string) {
	for _, field := range fields {
		c.pending = append(append(c.pending, field...), '\t')
	}
	c.pending[len(c.pending)-1] = '\n'
}

func (c *checksum) addRow(spec *model.Spec, row *Row) {
	c.line("row", string(row.Method), string(row.ConfirmedBy))
	for _, key := range specKeys {
		if text := *spec.Field(key); text != "" {
			c.line(key, text)
		}
	}
	for _, q := range allQuantities {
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

// checksum returns the SHA-256 that the table ought to state.
func (t *Table) checksum() string {
	c := newChecksum(t.Digits, t.conventions)
	for _, row := range t.Rows {
		spec := row.spec()
		c.addRow(&spec, &row)
	}
	return c.sum()
}
