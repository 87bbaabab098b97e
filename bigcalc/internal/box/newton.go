package box

import (
	"context"
	"math/big"

	"github.com/beadref/beadref/bigcalc/internal/elementary"
	"github.com/beadref/beadref/bigcalc/internal/exchange"
	"github.com/beadref/beadref/bigcalc/internal/gas"
	"github.com/beadref/beadref/bigcalc/internal/jet"
	"github.com/beadref/beadref/bigcalc/internal/observable"
)

// newton is the route through Newton's recursion on the theta series. It leaves out
// nothing but the tails of those series.
type newton[T elementary.Real[T]] struct {
	*particle[T]
	gas.Gas
	ctx    context.Context
	err    error
	traces []trace[T] // z_1, z_2, …
	values []T        // their C0
	sums   []T        // Z_0, Z_1, …

	// Each of these is filled when it is first needed.
	first, second []T // C1 and C2 of ξ^(k−1) z_k/k, from k = 1
	slopes        []T // C1 of Z_0, Z_1, …
	excitedSums   []T // Z_0, Z_1, … without the lowest states
	cycles        map[int]*observable.Cycles[T]
}

func newNewton[T elementary.Real[T]](ctx context.Context, p *particle[T], g gas.Gas, windings bool) (*newton[T], error) {
	r := &newton[T]{particle: p, Gas: g, ctx: ctx, cycles: map[int]*observable.Cycles[T]{}}
	thetas := newThetas(p)
	for k := 1; k <= longestCycle(g.Xi, g.Largest()); k++ {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		r.traces = append(r.traces, traceOf(thetas, k, windings))
		r.values = append(r.values, r.traces[k-1].total.C0)
	}
	r.sums = r.recur(r.values)
	return r, r.err
}

// longestCycle is the longest exchange cycle of n particles that has any weight.
func longestCycle(xi *big.Rat, n int) int {
	if xi.Sign() == 0 {
		return min(n, 1)
	}
	return n
}

func (r *newton[T]) failure() error { return r.err }

// recur returns Z_0, Z_1, … for the given traces, which at ξ = 0 are just z_1.
func (r *newton[T]) recur(traces []T) []T {
	all := make([]T, r.Largest())
	copy(all, traces)
	sums, err := exchange.NewtonValues(r.ctx, r.Xi, all)
	if err != nil {
		r.err, sums = err, append(all, r.one)
	}
	return sums
}

// partition finds the derivatives at a third of the cost of a recursion on jets. The
// generating function is Σ Z_n xⁿ = e^A, with A = Σ_k ξ^(k−1) z_k x^k/k. If A has the jet
// (A0, A1, A2), then e^A has the jet e^A0 × (1, A1, A2 + A1²/2).
func (r *newton[T]) partition(n, derivatives int) partition[T] {
	z := partition[T]{jet.Constant(r.sums[n]), new(big.Int), r.groundStates() == 1 && (n == 1 || r.XiIs(1))}
	if derivatives == 0 || r.err != nil {
		return z
	}
	if r.first == nil {
		r.slopes = []T{r.one.FromInt(0)}
		xi, exchanges := r.one.FromRat(r.Xi), r.one
		for k, t := range r.traces {
			scale := exchanges.QuoInt(int64(k + 1))
			r.first, r.second = append(r.first, t.total.C1.Mul(scale)), append(r.second, t.total.C2.Mul(scale))
			exchanges = exchanges.Mul(xi)
		}
	}
	z.jet.C1 = exchange.Coefficient(r.first, r.sums, n)
	if derivatives == 2 {
		for m := len(r.slopes); m < n; m++ {
			if r.err = r.ctx.Err(); r.err != nil {
				return z
			}
			r.slopes = append(r.slopes, exchange.Coefficient(r.first, r.sums, m))
		}
		z.jet.C2 = exchange.Coefficient(r.second, r.sums, n).Add(exchange.Coefficient(r.first, r.slopes, n).QuoInt(2))
	}
	return z
}

func (r *newton[T]) allExcited(n int) partition[T] {
	if r.excitedSums == nil {
		traces := make([]T, len(r.traces))
		for k, t := range r.traces {
			traces[k] = t.excited
		}
		r.excitedSums = r.recur(traces)
	}
	return partition[T]{jet: jet.Constant(r.excitedSums[n]), quanta: new(big.Int)}
}

// excess sorts the states by how many particles are excited. The others, which are
// bosons or none, have the weight 1 in the lowest state.
func (r *newton[T]) excess(n int) T {
	total := r.one.FromInt(0)
	for m := 1; m <= n; m++ {
		total = total.Add(r.allExcited(m).jet.C0)
	}
	return total
}

func (r *newton[T]) cyclesOf(n int) *observable.Cycles[T] {
	if r.cycles[n] == nil {
		r.cycles[n] = observable.NewCycles(r.Xi, r.values, r.sums, []int{n})
	}
	return r.cycles[n]
}

func (r *newton[T]) occupation(n int, quanta *big.Int) T {
	return r.cyclesOf(n).Occupation(r.weight(quanta))
}

// deficit adds up the rings, whose windings are independent and have the mean 0. A ring of
// k particles has ⟨W²⟩ = kσ/π² times its share, and so each of its particles has the share.
func (r *newton[T]) deficit(n, axis int) T {
	return r.cyclesOf(n).Total(func(k int) T { return r.values[k-1].Mul(r.traces[k-1].shares[axis]) })
}
