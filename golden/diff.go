package golden

import (
	"context"
	"crypto/sha256"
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
	return diffSources(ctx, inMemory{old}, inMemory{updated})
}

// Diff is [Diff] from f to the updated table.
func (f *File) Diff(ctx context.Context, updated *File) (Difference, error) {
	return diffSources(ctx, f, updated)
}

// A pairing is the rows of one system. A system that stands twice is paired in
// order, and a row left over is paired with a row that was used already.
type pairing struct {
	next, last   int32 // the first old row without a partner, or none; the last old row
	firstUpdated int32 // or none
}

const none = -1

type differ struct {
	Difference
	old, updated source
	key          func(model.System) string
	pairings     []pairing
	bySystem     map[[sha256.Size]byte]int32 // index into pairings
	// For each old row: its pairing, and the next old row of the same system.
	pairingOf, following []int32
}

func diffSources(ctx context.Context, old, updated source) (Difference, error) {
	d := &differ{
		Difference: Difference{Added: []model.Spec{}, Removed: []model.Spec{}, Changed: []Change{}},
		old:        old, updated: updated, key: model.System.Key, bySystem: map[[sha256.Size]byte]int32{},
	}
	if hasNamedQuantity(old.quantities()) && hasNamedQuantity(updated.quantities()) {
		d.key = model.System.FullKey
	}
	for _, pass := range []struct {
		rows  int
		visit func(int32) error
	}{{old.Len(), d.indexOld}, {updated.Len(), d.pairUpdated}, {old.Len(), d.settleOld}} {
		for i := range int32(pass.rows) {
			err := ctx.Err()
			if err == nil {
				err = pass.visit(i)
			}
			if err != nil {
				return Difference{}, err
			}
		}
	}
	return d.Difference, nil
}

func (d *differ) hash(system model.System) [sha256.Size]byte {
	return sha256.Sum256([]byte(d.key(system)))
}

func (d *differ) indexOld(i int32) error {
	system, err := d.old.At(int(i))
	hash := d.hash(system)
	p, seen := d.bySystem[hash]
	if seen {
		d.following[d.pairings[p].last], d.pairings[p].last = i, i
	} else {
		p = int32(len(d.pairings))
		d.bySystem[hash], d.pairings = p, append(d.pairings, pairing{i, i, none})
	}
	d.pairingOf, d.following = append(d.pairingOf, p), append(d.following, none)
	return err
}

func (d *differ) pairUpdated(i int32) error {
	row, err := rowAt(d.updated, int(i))
	if err != nil {
		return err
	}
	index, seen := d.bySystem[d.hash(row.System)]
	if !seen {
		d.Added = append(d.Added, row.System.Spec())
		return nil
	}
	p := &d.pairings[index]
	if p.firstUpdated == none {
		p.firstUpdated = i
	}
	partner := p.last
	if p.next != none {
		partner, p.next = p.next, d.following[p.next]
	}
	return d.compareWithOld(partner, row)
}

// settleOld deals with an old row that no updated row has taken.
func (d *differ) settleOld(i int32) error {
	switch p := d.pairings[d.pairingOf[i]]; {
	case p.next == none || i < p.next:
		return nil
	case p.firstUpdated == none:
		system, err := d.old.At(int(i))
		d.Removed = append(d.Removed, system.Spec())
		return err
	default:
		row, err := rowAt(d.updated, int(p.firstUpdated))
		if err != nil {
			return err
		}
		return d.compareWithOld(i, row)
	}
}

func (d *differ) compareWithOld(i int32, updated Row) error {
	old, err := d.old.content(int(i))
	d.compare(old, updated)
	return err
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
