package bigcalc

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/beadref/beadref/bigcalc/ball"
	"github.com/beadref/beadref/bigcalc/internal/elementary"
	"github.com/beadref/beadref/bigcalc/internal/fixed"
	"github.com/beadref/beadref/bigcalc/internal/kind"
	"github.com/beadref/beadref/bigcalc/internal/mag"
	"github.com/beadref/beadref/bigcalc/internal/observable"
	"github.com/beadref/beadref/bigcalc/internal/plan"
	"github.com/beadref/beadref/model"
)

// maxPrecision is past any work that can finish, and fits a uint everywhere.
const maxPrecision = 1 << 30

// A certifier raises the precision until every value of a request is settled.
type certifier struct {
	Options
	request  kind.Request // what is still open
	problem  kind.Problem
	open     []openRow // one for each system of the request
	progress plan.Progress
}

type openRow struct {
	result *Result
	exact  *kind.Facts                   // once they have been needed
	marks  map[model.Quantity]*plan.Mark // of the values that an attempt left open
}

func (c *certifier) certify(ctx context.Context) (err error) {
	b := c.progress.First
	if refiner, ok := c.problem.(kind.Refiner); ok {
		if b, err = refiner.Refine(ctx, b); err != nil {
			return err
		}
	}
	for {
		if b != c.progress.First { // which newJob has checked
			if err := c.checkWork(b, c.problem.Cost(b)); err != nil {
				return err
			}
		}
		if b.Prec <= fixed.Bits {
			err = attempt(ctx, c, c.problem.Fixed, fixed.Ball{}.FromInt(1), b)
		} else {
			err = attempt(ctx, c, c.problem.Ball, ball.New(big.NewRat(1, 1), uint(b.Prec)), b)
		}
		if err != nil {
			return err
		}
		if c.dropSettled(); len(c.open) == 0 {
			return nil
		}
		if c.progress.HopelessZero(b) {
			result := c.open[0].result
			return fmt.Errorf("%v: %v cannot be told from zero at %.0f bits, nor proved to be zero; leave it out of --quantities, or change τ slightly",
				result.System, slices.DeleteFunc(slices.Clone(c.request.Quantities), result.has), b.Prec)
		}
		if c.problem, err = newProblem(c.request); err != nil {
			return err
		}
		c.progress.Scales = c.problem.Scales(b)
		b = c.progress.Raise(b)
	}
}

// dropSettled narrows the request to the rows and quantities that are still open.
func (c *certifier) dropSettled() {
	wanted := c.request.Quantities
	c.open = slices.DeleteFunc(c.open, func(row openRow) bool {
		return !slices.ContainsFunc(wanted, func(q model.Quantity) bool { return !row.result.has(q) })
	})
	c.request.Quantities, c.request.Systems = nil, nil
	for _, row := range c.open {
		c.request.Systems = append(c.request.Systems, row.result.System)
	}
	for _, q := range wanted {
		if slices.ContainsFunc(c.open, func(row openRow) bool { return !row.result.has(q) }) {
			c.request.Quantities = append(c.request.Quantities, q)
		}
	}
}

func (c *certifier) checkWork(b plan.Budget, cost plan.Cost) error {
	if b.Prec <= maxPrecision && (c.NoWorkLimit || cost.Affordable()) {
		return nil
	}
	advice := "try fewer particles, digits or quantities"
	if c.request.Systems[0].Kind() == model.Well {
		advice = "try fewer beads, particles, digits or quantities, or a less extreme temperature"
	} else if c.Method != Auto {
		advice = "try --method auto"
	}
	what := fmt.Sprintf("%v by %s, at %.3g bits,", c.request.Systems[len(c.request.Systems)-1], b.Method, b.Prec)
	if b.Prec > maxPrecision {
		return fmt.Errorf("%w: %s would take about %.2g hours, and the limit is 2³⁰ bits; %s", model.ErrLimit, what, cost.Seconds/3600, advice)
	}
	return cost.Refusal(what, advice)
}

// A solver is one of a problem's kernels.
type solver[T any] func(context.Context, T, plan.Budget) ([]observable.Row[T], error)

// attempt evaluates the open rows at one precision, and settles what it can.
func attempt[T elementary.Ball[T]](ctx context.Context, c *certifier, solve solver[T], one T, b plan.Budget) error {
	solved, err := solve(ctx, one, b)
	if err != nil {
		return err
	}
	for i, row := range c.open {
		for k, e := range solved[i].Estimates {
			if err := ctx.Err(); err != nil {
				return err
			}
			quantity := c.request.Quantities[k]
			switch reason := solved[i].Refusal(k, quantity); {
			case row.result.has(quantity):
			case reason != "":
				row.result.refuse(quantity, reason)
			case e.Exact != nil && solved[i].ZSign != 0:
				row.result.set(quantity, elementary.RoundRational(e.Exact, c.Digits))
			default:
				if e.Exact != nil {
					e.Value = one.Widen(mag.Inf()) // an average exists only if Z ≠ 0
				}
				e.Value = e.Value.WithPrec(b.LogPrec())
				if err := settle(ctx, c, i, quantity, e, solved[i].ZSign, b); err != nil {
					return err
				}
			}
		}
	}
	return nil
}
