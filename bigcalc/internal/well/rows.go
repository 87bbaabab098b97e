package well

import (
	"cmp"
	"context"
	"fmt"
	"math/big"

	"github.com/beadref/beadref/bigcalc/ball"
	"github.com/beadref/beadref/bigcalc/internal/elementary"
	"github.com/beadref/beadref/bigcalc/internal/exchange"
	"github.com/beadref/beadref/bigcalc/internal/jet"
	"github.com/beadref/beadref/bigcalc/internal/observable"
	"github.com/beadref/beadref/bigcalc/internal/plan"
	"github.com/beadref/beadref/model"
)

// A solution is the sum over exchanges for all the rows, in the arithmetic of one.
// The axes are independent, so a cycle's trace is the product of theirs. The ring's
// ground energy is left out of every trace, which changes no average.
type solution[T elementary.Real[T]] struct {
	*problem
	axis     *axis
	one, tau T
	// For k = 1, 2, …: the trace z_k, and that of all the axes but one.
	traces, others []jet.Jet[T]
	sums, mirror   []jet.Jet[T] // Z_0, Z_1, … at ξ, and at −ξ if the average sign needs it
}

func solve[T elementary.Real[T]](ctx context.Context, p *problem, one T, b plan.Budget) ([]observable.Row[T], error) {
	design := p.design(b)
	if !(design.Size() < 1<<26) {
		return nil, fmt.Errorf("%w: %v needs a grid of %.3g points; try fewer beads or digits, or a lower temperature", model.ErrLimit, p.Systems[0], design.Size())
	}
	a, err := newAxis(ctx, p.quadrature(design), p.wish, design)
	if err != nil {
		return nil, err
	}
	s := &solution[T]{problem: p, axis: a, one: one, tau: one.FromRat(p.Systems[0].Tau())}
	if err := s.sum(ctx); err != nil {
		return nil, err
	}
	rows, gases := make([]observable.Row[T], len(p.Systems)), make([]*row[T], len(p.Systems))
	for i, system := range p.Systems {
		gases[i] = s.newRow(system, b.LogPrec())
		rows[i].ZSign = gases[i].thermo.ZSign()
	}
	hopeless := p.hopeless(b)
	for _, q := range p.Quantities {
		estimate, err := s.rule(ctx, q)
		for i := range rows {
			if err := cmp.Or(err, ctx.Err()); err != nil {
				return nil, err
			}
			e := estimate(gases[i])
			if hopeless && e.Exact == nil && e.Refused == "" && (rows[i].ZSign == 0 || !e.Exponential && e.Value.Sign() == 0) {
				e = observable.Refuse[T](fmt.Sprintf("it, or Z, is too small to tell from zero at %.0f bits, and is not proved to be zero", b.Prec))
			}
			rows[i].Estimates = append(rows[i].Estimates, e)
		}
	}
	return rows, nil
}

// series turns the coefficients of δ in f(τ + τδ), up to an order, into the jet of
// f(τ − δ). The higher ones are not wanted, and are set to zero.
func (s *solution[T]) series(order int, coefficient func(order int) ball.Ball) jet.Jet[T] {
	j := jet.Constant(convert(s.one, coefficient(0)))
	if order > 0 {
		j.C1 = convert(s.one, coefficient(1)).Quo(s.tau).Neg()
	}
	if order > 1 {
		j.C2 = convert(s.one, coefficient(2)).Quo(s.tau).Quo(s.tau)
	}
	return j
}

// sum finds the traces, and runs Newton's recursion on them.
func (s *solution[T]) sum(ctx context.Context) (err error) {
	for k := int64(1); k <= int64(s.wish.Longest); k++ {
		if err := ctx.Err(); err != nil {
			return err
		}
		trace := s.series(s.wish.Order, func(order int) ball.Ball { return s.axis.trace(order, k*s.steps) })
		others := jet.Constant(s.one)
		if d := s.Systems[0].Dimension(); d > 1 {
			others = trace.Pow(d - 1)
		}
		s.traces, s.others = append(s.traces, trace.Mul(others)), append(s.others, others)
	}
	// At ξ = 0 the recursion takes only its length from the traces after the first.
	traces := append(s.traces, make([]jet.Jet[T], s.gas.Largest()-len(s.traces))...)
	s.sums, err = exchange.Newton(ctx, s.gas.Xi, traces)
	for _, q := range s.Quantities {
		if err == nil && q == model.Sign && s.gas.Xi.Sign() < 0 {
			s.mirror, err = exchange.Newton(ctx, new(big.Rat).Neg(s.gas.Xi), traces)
		}
	}
	return err
}

// convert returns a number of like's kind that encloses x. It takes the midpoint apart
// into pieces of 53 bits, which leaves a rest that is exactly known.
func convert[T elementary.Real[T]](like T, x ball.Ball) T {
	if same, ok := any(x.WithPrec(like.Prec())).(T); ok {
		return same
	}
	_, scale := x.Frexp()
	rest, sum := x.Mid().Shift(-scale), new(big.Rat)
	for range like.Prec()/50 + 2 {
		frac, exp := rest.Frexp()
		if exp < -2*int64(like.Prec()) {
			break
		}
		piece := mul(rational(frac), powerOfTwo(exp))
		rest, sum = rest.Sub(rest.FromRat(piece)), sum.Add(sum, piece)
	}
	base := like.FromInt(2)
	if scale < 0 {
		base = like.FromRat(big.NewRat(1, 2))
	}
	return like.FromRat(sum).Widen(rest.Upper()).Mul(elementary.Pow(base, max(scale, -scale))).Widen(x.Radius())
}
