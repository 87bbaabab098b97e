// Package golden reads, writes and checks golden tables: certified values that
// another project can commit to its own test suite. It also holds the tables that
// ship with beadref. The format is described in docs/golden.md.
package golden

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"sync"

	"github.com/beadref/beadref/bigcalc"
	"github.com/beadref/beadref/internal/decimal"
	"github.com/beadref/beadref/model"
)

const (
	formatName    = "beadref-golden"
	formatVersion = 1
)

// conventions are part of format version 1, word for word. They hold no comma or
// semicolon, so that a spreadsheet leaves them whole.
var conventions = map[string]string{
	"units":     "hbar = m = k_B = 1 and tau = hbar*omega/(k_B T). Energies are in the row's energy-unit or else in hbar*omega. C and S are in k_B.",
	"constants": model.Constants,
	"totals":    "Values are totals over all particles and include the zero-point energy. Derivatives are taken at a fixed number of beads.",
	"rounding":  "Each value is the true value rounded to nearest and lies within its radius of it. Where Z underflows use lnZ.",
}

// A Table is a golden table in memory. It is safe for concurrent use as long as
// it is not changed.
type Table struct {
	Digits int
	Rows   []Row

	conventions map[string]string
	statedSum   string

	indexOnce sync.Once
	index     map[string]int
}

// A Row holds the certified values of one system.
type Row struct {
	bigcalc.Result
	// ConfirmedBy is a second method that gave the same digits, if one was run.
	ConfirmedBy bigcalc.Method

	stated model.Spec // the system as its file spells it, if it was read from one
}

func (r Row) spec() model.Spec {
	if r.stated.N != "" {
		return r.stated
	}
	return r.System.Spec()
}

// quantities lists those that the rows give or refuse, in the order of output.
func quantities(rows ...Row) []model.Quantity {
	return slices.DeleteFunc(model.AllQuantities(), func(q model.Quantity) bool {
		return !slices.ContainsFunc(rows, func(r Row) bool { return r.has(q) })
	})
}

func (r Row) has(q model.Quantity) bool { return r.Values[q].Decimal != "" || r.Refused[q] != "" }

// Lookup finds the row of a system, however either is spelled.
func (t *Table) Lookup(system model.System) (Row, bool) {
	t.indexOnce.Do(func() {
		t.index = make(map[string]int, len(t.Rows))
		for i, row := range slices.Backward(t.Rows) {
			t.index[row.System.Key()] = i
		}
	})
	if i, ok := t.index[system.Key()]; ok && i < len(t.Rows) {
		return t.Rows[i], true
	}
	return Row{}, false
}

// Check returns nil if x is within a relative tolerance of the row's value, and
// otherwise an error that says how far off it is. The comparison is made in
// decimal, so a Z that has underflowed to 0 fails.
func (r Row) Check(q model.Quantity, x, tolerance float64) error {
	want, err := decimal.Parse(r.Values[q].Decimal)
	switch {
	case r.Refused[q] != "":
		return fmt.Errorf("%v has no %s: %s", r.System, q, r.Refused[q])
	case err != nil:
		return fmt.Errorf("the row of %v has no value of %s", r.System, q)
	case !(tolerance >= 0):
		return errors.New("the tolerance must be 0 or more")
	case math.IsNaN(x) || math.IsInf(x, 0):
		return fmt.Errorf("%s of %v is %v, want %v", q, r.System, x, want)
	}
	digits := decimal.AgreeingDigits(decimal.MustParse(strconv.FormatFloat(x, 'e', 60, 64)), want)
	if digits < -math.Log10(tolerance) {
		return fmt.Errorf("%s of %v is %v, want %v: the relative error %.2g is above %g", q, r.System, x, want, math.Pow(10, -digits), tolerance)
	}
	return nil
}
