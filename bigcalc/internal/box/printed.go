package box

import (
	"context"
	"math/big"

	"github.com/beadref/beadref/bigcalc/ball"
	"github.com/beadref/beadref/bigcalc/internal/elementary"
	"github.com/beadref/beadref/bigcalc/internal/exchange"
	"github.com/beadref/beadref/bigcalc/internal/jet"
	"github.com/beadref/beadref/bigcalc/internal/observable"
	"github.com/beadref/beadref/bigcalc/internal/plain"
	"github.com/beadref/beadref/bigcalc/internal/plan"
)

// Plain is the fixed-precision twin. Like the float64 twin, it starts from constants that are
// rounded once, and its newton takes no precautions.
func (p *problem) Plain(ctx context.Context, one plain.Float, b plan.Budget) ([]observable.Row[plain.Float], error) {
	exact := newParticle(ball.New(big.NewRat(1, 1), one.Prec()+64), p.levels, p.cell, p.mass)
	round := func(x ball.Ball) plain.Float {
		_, exp := x.Frexp()
		shift := int64(x.Prec()) - 16 - exp
		whole, _, _ := x.Mid().Shift(shift).Nearest()
		scale := elementary.Pow(one.FromInt(2), max(shift, -shift))
		if shift < 0 {
			return one.FromRat(new(big.Rat).SetInt(whole)).Mul(scale)
		}
		return one.FromRat(new(big.Rat).SetInt(whole)).Quo(scale)
	}
	rounded := &particle[plain.Float]{lattice: p.levels, one: one, pi: round(exact.pi), tau: round(exact.tau), unit: round(exact.unit), step: round(exact.step)}
	for _, side := range exact.sides {
		rounded.sides = append(rounded.sides, round(side))
	}
	for _, cosine := range exact.cosines {
		rounded.cosines = append(rounded.cosines, round(cosine))
	}
	return solve(ctx, p, attempt[plain.Float]{rounded, rounded, b.Method, b.Method, one.Prec(), true})
}

// printed is Newton's recursion as it is usually written: on the whole traces and their two
// derivatives, with no energy taken out.
type printed[T elementary.Real[T]] struct {
	*newton[T]
	jets []jet.Jet[T]
}

func (r *printed[T]) partition(n, derivatives int) partition[T] {
	z := partition[T]{jet: jet.Constant(r.sums[n]), quanta: new(big.Int)}
	if derivatives == 0 || r.err != nil {
		return z
	}
	// shift is the jet of the lowest energy, k times over.
	shift := func(k int) jet.Jet[T] {
		energy := r.inUnits(r.lowest).MulInt(int64(k))
		return jet.State(r.one, energy)
	}
	if r.jets == nil {
		traces := make([]jet.Jet[T], r.Largest())
		for k, t := range r.traces {
			traces[k] = t.total.Mul(shift(k + 1))
		}
		if r.jets, r.err = exchange.Newton(r.ctx, r.Xi, traces); r.err != nil {
			return z
		}
	}
	z.jet = r.jets[n].Mul(shift(-n))
	return z
}
