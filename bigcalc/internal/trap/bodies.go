package trap

import (
	"context"
	"maps"
	"slices"

	"github.com/beadref/beadref/bigcalc/internal/elementary"
	"github.com/beadref/beadref/bigcalc/internal/exchange"
	"github.com/beadref/beadref/bigcalc/internal/gas"
	"github.com/beadref/beadref/bigcalc/internal/jet"
	"github.com/beadref/beadref/bigcalc/internal/observable"
	"github.com/beadref/beadref/bigcalc/internal/plan"
	"github.com/beadref/beadref/model"
)

// bodies holds the level sums of the main gas at the numbers of particles that its
// one-body averages need. Zero-point factors cancel in those, and are left out.
type bodies[T elementary.Field[T]] struct {
	*spectrum[T]
	ctx       context.Context
	firstAxis int
	longest   int   // the longest cycle if all are summed, and otherwise 0
	counts    []int // ascending, from 0
	sums      []exchange.LevelSum[T]
	species   map[int]*species[T] // by their number of particles
	traces    map[axes]*table[T]
}

// axes says how many axes of each mode a sum over states runs through.
type axes [model.MaxDimension]int8

// A table remembers a sequence, as far as it has been asked for.
type table[T any] struct {
	first  int
	values []T
	next   func(i int) T // called for i = first, first + 1, … in turn
}

func (t *table[T]) at(i int) T {
	for t.first+len(t.values) <= i {
		t.values = append(t.values, t.next(t.first+len(t.values)))
	}
	return t.values[i-t.first]
}

func newBodies[T elementary.Field[T]](ctx context.Context, s *spectrum[T], q *question, needs needs, window plan.Window, sum exchange.Summer[T]) (*bodies[T], error) {
	b := &bodies[T]{spectrum: s, ctx: ctx, firstAxis: q.firstAxis, species: map[int]*species[T]{}, traces: map[axes]*table[T]{}}
	own := q.speciesCounts()
	// The proof asks of the plan only what is enforced here.
	window.Whole = s.Xi.Sign() != 0 && (window.Whole || needs.mustBeWhole(q))
	if window.Below, window.Above = max(window.Below, 1), max(window.Above, 0); window.Whole {
		window.Below, b.longest = own[len(own)-1], own[len(own)-1]
	}
	if !needs.series {
		window.Below, window.Above = 0, 0
	}
	b.counts = countsRound(own, window, needs.cycles)

	levels := *s.levels
	levels.Gas = &gas.Gas{Xi: s.Xi, Counts: b.counts[1:]}
	sums, err := sum(ctx, &levels, s.firstSlopes())
	if err != nil {
		return nil, err
	}
	b.sums = append([]exchange.LevelSum[T]{{Jet: jet.Constant(s.one)}}, sums...)
	if !needs.series {
		return b, nil
	}
	// Dividing all of them by the largest species' front changes no ratio.
	values, reference := make([]T, len(b.sums)), b.index(own[len(own)-1])
	for i := range values {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		values[i] = b.multiplyOut(scaled[T]{b.sums[i].Jet.C0, b.quantaBetween(i, reference)})
	}
	for _, n := range own {
		first := max(n-window.Below, 0)
		run := values[b.index(first) : b.index(n+window.Above)+1]
		if b.species[n] = (&species[T]{bodies: b, n: n}); window.Whole {
			b.species[n].Window = observable.WholeWindow(s.Xi, n, run)
		} else {
			b.species[n].Window = observable.NewWindow(s.Xi, n, first, run)
		}
	}
	return b, nil
}

// countsRound returns 0, the window round each of the ascending counts, and each
// count less each of the lengths.
func countsRound(own []int, window plan.Window, lengths []int) []int {
	counts := []int{0}
	for _, n := range own {
		for m := max(n-window.Below, counts[len(counts)-1]+1); m <= n+window.Above; m++ {
			counts = append(counts, m)
		}
	}
	others := map[int]bool{}
	for _, n := range own {
		for _, k := range lengths {
			others[max(n-k, 0)] = true
		}
	}
	counts = slices.AppendSeq(counts, maps.Keys(others))
	slices.Sort(counts)
	return slices.Compact(counts)
}

func (b *bodies[T]) index(count int) int {
	i, _ := slices.BinarySearch(b.counts, count)
	return i
}

// quantaBetween returns the quanta in front of sums[i], less those in front of sums[j].
func (b *bodies[T]) quantaBetween(i, j int) []int64 {
	if b.sums[i].Quanta == nil && b.sums[j].Quanta == nil {
		return nil
	}
	difference := make([]int64, len(b.modes))
	copy(difference, b.sums[i].Quanta)
	for c, quanta := range b.sums[j].Quanta {
		difference[c] -= quanta
	}
	return difference
}

// A scaled number is value × Π_c b_c^quanta[c], which may be past any exponent.
type scaled[T any] struct {
	value  T
	quanta []int64 // nil for none
}

func (s *spectrum[T]) multiplyOut(x scaled[T]) T {
	for c, quanta := range x.quanta {
		if quanta > 0 {
			x.value = x.value.Mul(elementary.Pow(s.modes[c].B, quanta))
		} else if quanta < 0 {
			x.value = x.value.Quo(elementary.Pow(s.modes[c].B, -quanta))
		}
	}
	return x.value
}

// ring returns b^k and 1 − b^k, the second without cancellation.
func (m *mode[T]) ring(k int) (power, complement T) {
	if power = elementary.Pow(m.B, int64(k)); power.Upper().Exp() < 0 {
		return power, power.FromInt(1).Sub(power)
	}
	return power, compound(m.Complement.Quo(m.B), int64(k)).Mul(power)
}

func (b *bodies[T]) allAxes() (all axes) {
	for c := range b.modes {
		all[c] = int8(b.modes[c].Axes)
	}
	return all
}

// trace returns Π_c (1 − b_c^k)^−over[c]: the sum of λ^k over the states of those axes.
func (b *bodies[T]) trace(over axes, k int) T {
	product := b.one
	for c := range b.modes {
		if over[c] > 0 {
			_, complement := b.modes[c].ring(k)
			product = product.Mul(elementary.Pow(complement, int64(over[c])))
		}
	}
	return b.one.Quo(product)
}

// tracesOver is trace for k = 1, 2, …, remembered.
func (b *bodies[T]) tracesOver(over axes) func(k int) T {
	if b.traces[over] == nil {
		b.traces[over] = &table[T]{first: 1, next: func(k int) T { return b.trace(over, k) }}
	}
	return b.traces[over].at
}

// cycle returns Σ_species ξ^(k−1) z_k Z_(n−k)/Z_n, for a k that the largest species
// has room for. Nothing cancels in it but the species.
func (b *bodies[T]) cycle(counts []int, k int) scaled[T] {
	largest := slices.Max(counts)
	total := scaled[T]{b.one.FromInt(0), b.quantaBetween(b.index(largest-k), b.index(largest))}
	for _, n := range counts {
		if n < k {
			continue
		}
		fewer, all := b.index(n-k), b.index(n)
		ratio := scaled[T]{b.sums[fewer].Jet.C0.Quo(b.sums[all].Jet.C0), make([]int64, len(b.modes))}
		copy(ratio.quanta, b.quantaBetween(fewer, all))
		for c, quanta := range total.quanta {
			ratio.quanta[c] -= quanta
		}
		total.value = total.value.Add(b.multiplyOut(ratio))
	}
	total.value = total.value.Mul(b.trace(b.allAxes(), k)).Mul(elementary.Pow(b.one.FromRat(b.Xi), int64(k-1)))
	return total
}
