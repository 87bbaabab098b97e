// Package golden reads, writes and checks golden tables: certified values that
// another project can commit to its own test suite. It also holds the tables that
// ship with beadref. The format is described in docs/golden.md.
package golden

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"sync"

	"github.com/beadref/beadref/bigcalc"
	"github.com/beadref/beadref/internal/decimal"
	"github.com/beadref/beadref/model"
)

// A Table is a golden table in memory. It is safe for concurrent use as long as
// it is not changed.
type Table struct {
	Digits int
	Rows   []Row

	header header

	indexOnce        sync.Once
	byFullKey, byKey map[string]int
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

func (r Row) has(q model.Quantity) bool { return r.Values[q].Decimal != "" || r.Refused[q] != "" }

func (r *Row) refuse(q model.Quantity, reason string) {
	if r.Refused == nil {
		r.Refused = map[model.Quantity]string{}
	}
	r.Refused[q] = reason
}

// Lookup finds the row of a system, however either is spelled. If the table has
// the same trap only with another mass or order of axes, the row that is returned
// holds just those of [model.AllQuantities], which depend on neither.
func (t *Table) Lookup(system model.System) (Row, bool) {
	t.indexOnce.Do(func() {
		t.byFullKey, t.byKey = make(map[string]int, len(t.Rows)), make(map[string]int, len(t.Rows))
		for i, row := range slices.Backward(t.Rows) {
			t.byFullKey[row.System.FullKey()], t.byKey[row.System.Key()] = i, i
		}
	})
	if i, ok := t.byFullKey[system.FullKey()]; ok && i < len(t.Rows) {
		return t.Rows[i], true
	}
	i, ok := t.byKey[system.Key()]
	if !ok || i >= len(t.Rows) {
		return Row{}, false
	}
	row := t.Rows[i]
	row.Values, row.Refused = onlyTheTen(row.Values), onlyTheTen(row.Refused)
	return row, true
}

func onlyTheTen[T bigcalc.Value | string](all map[model.Quantity]T) map[model.Quantity]T {
	ten := maps.Clone(all)
	maps.DeleteFunc(ten, func(q model.Quantity, _ T) bool { return !slices.Contains(tenQuantities, q) })
	return ten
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
