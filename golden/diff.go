package golden

import (
	"context"
	"slices"

	"github.com/google/go-cmp/cmp"

	"github.com/beadref/beadref/bigcalc"
	"github.com/beadref/beadref/internal/decimal"
	"github.com/beadref/beadref/model"
)

// A Difference lists what the second of two tables changes in the first.
type Difference struct {
	Added     []model.Spec `json:"added"`
	Removed   []model.Spec `json:"removed"`
	Changed   []Change     `json:"changed"`
	Unchanged int          `json:"unchanged"` // rows
}

// A Change is one quantity of a system that both tables have. A side is empty
// where its table lacks or refuses the quantity.
type Change struct {
	System   model.Spec     `json:"system"`
	Quantity model.Quantity `json:"quantity"`
	Old      bigcalc.Value  `json:"old"`
	New      bigcalc.Value  `json:"new"`
}

// Same reports whether the tables agree.
func (d Difference) Same() bool { return len(d.Added)+len(d.Removed)+len(d.Changed) == 0 }

// agree compares values of one length digit by digit: two neighbours' enclosures
// touch, yet only one is the nearest. Others agree if their enclosures overlap.
var agree = cmp.Comparer(func(a, b bigcalc.Value) bool {
	var numbers [4]*decimal.Number
	for i, text := range []string{a.Decimal, b.Decimal, a.Radius, b.Radius} {
		var err error
		if numbers[i], err = decimal.Parse(text); err != nil {
			return a == b
		}
	}
	if numbers[0].Digits() == numbers[1].Digits() {
		return decimal.Within(numbers[0], numbers[1]) && decimal.Within(numbers[2], numbers[3])
	}
	return decimal.Within(numbers[0], numbers[1], numbers[2:]...)
})

// Diff matches the rows of two tables by their systems, and ignores their order
// and their methods.
func Diff(ctx context.Context, old, updated *Table) (Difference, error) {
	d := Difference{Added: []model.Spec{}, Removed: []model.Spec{}, Changed: []Change{}}
	// A system that stands twice is paired in order, and then with its last row.
	rowsOf, used := map[string][]*Row{}, map[string]int{}
	oldKeys, firstUpdated := make([]string, len(old.Rows)), map[string]*Row{}
	for i, row := range old.Rows {
		if err := ctx.Err(); err != nil {
			return Difference{}, err
		}
		oldKeys[i] = row.System.Key()
		rowsOf[oldKeys[i]] = append(rowsOf[oldKeys[i]], &old.Rows[i])
	}
	for i, row := range updated.Rows {
		if err := ctx.Err(); err != nil {
			return Difference{}, err
		}
		key := row.System.Key()
		if firstUpdated[key] == nil {
			firstUpdated[key] = &updated.Rows[i]
		}
		matches := rowsOf[key]
		if len(matches) == 0 {
			d.Added = append(d.Added, row.System.Spec())
			continue
		}
		d.compare(*matches[min(used[key], len(matches)-1)], row)
		used[key]++
	}
	for i, row := range old.Rows {
		if err := ctx.Err(); err != nil {
			return Difference{}, err
		}
		key := oldKeys[i]
		if used[key]--; used[key] >= 0 {
			continue
		}
		if match := firstUpdated[key]; match != nil {
			d.compare(row, *match)
		} else {
			d.Removed = append(d.Removed, row.System.Spec())
		}
	}
	return d, nil
}

func (d *Difference) compare(old, updated Row) {
	changed := slices.DeleteFunc(quantities(old, updated), func(q model.Quantity) bool {
		a, b := old.Values[q], updated.Values[q]
		return old.has(q) == updated.has(q) && (a == b || cmp.Equal(a, b, agree))
	})
	for _, q := range changed {
		d.Changed = append(d.Changed, Change{updated.System.Spec(), q, old.Values[q], updated.Values[q]})
	}
	if len(changed) == 0 {
		d.Unchanged++
	}
}
