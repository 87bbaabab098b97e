package bigcalc

import (
	"context"
	"fmt"

	"github.com/beadref/beadref/bigcalc/internal/kind"
	"github.com/beadref/beadref/bigcalc/internal/observable"
	"github.com/beadref/beadref/bigcalc/internal/plain"
	"github.com/beadref/beadref/bigcalc/internal/plan"
	"github.com/beadref/beadref/bigcalc/internal/printed"
	"github.com/beadref/beadref/internal/rows"
	"github.com/beadref/beadref/model"
)

// The range of a precision that the caller chooses.
const (
	minBits = 8
	maxBits = 400_000
)

// PlainOptions steer [EvaluatePlain].
type PlainOptions struct {
	Bits        int
	Quantities  []model.Quantity // by default, those of each system
	Method      Method           // Newton, Closed or Positive
	NoWorkLimit bool
	// StablePropagator spares Newton and Closed the loss in the printed formulas for
	// one particle, so that what they still lose is lost in the sum over exchanges.
	StablePropagator bool
}

// A PlainResult holds numbers that nothing vouches for, as decimals with enough
// digits for their bits, or "NaN", "+Inf" or "-Inf".
type PlainResult map[model.Quantity]string

// EvaluatePlain computes in big.Float, at a fixed number of bits and with no radius,
// on one core. It returns a result for each system.
//
// In a trap, Newton and Closed follow the paper step for step as package float64calc
// does, so at 53 bits they lose what float64 loses. Anything else runs the formulas
// of [Evaluate].
func EvaluatePlain(ctx context.Context, systems model.Systems, options PlainOptions) ([]PlainResult, error) {
	if options.Bits < minBits || options.Bits > maxBits {
		return nil, fmt.Errorf("%w: %d bits are asked for; give --bits from %d to %d", model.ErrLimit, options.Bits, minBits, maxBits)
	}
	if options.Method != Newton && options.Method != Closed && options.Method != Positive {
		return nil, fmt.Errorf("the plain twin has no method %.40q; choose from newton, closed and positive", options.Method)
	}
	checked, err := Options{Quantities: options.Quantities}.normalised()
	if err != nil {
		return nil, err
	}
	options.Quantities = checked.Quantities
	var results []PlainResult
	for group := range rows.Groups(systems, systems.Len()) {
		if group.Err != nil {
			return nil, group.Err
		}
		evaluate := evaluatePlainShared
		if first := group.Systems[0]; !first.IsZero() && first.Kind() == model.Trap && options.Method != Positive {
			evaluate = evaluatePrinted
		}
		more, err := evaluate(ctx, group.Systems, options)
		if err != nil {
			return nil, err
		}
		results = append(results, more...)
	}
	return results, nil
}

func evaluatePlainShared(ctx context.Context, systems []model.System, options PlainOptions) ([]PlainResult, error) {
	results := make([]PlainResult, len(systems))
	for i := range results {
		results[i] = PlainResult{}
	}
	whole := kind.Request{
		Systems: systems, Quantities: options.Quantities,
		Method: plan.Method(options.Method), DigitBits: float64(options.Bits),
	}
	shares, err := splitByDefinition(whole, func(row int, q model.Quantity, _ string) { results[row][q] = "NaN" })
	if err != nil {
		return nil, err
	}
	for _, s := range shares {
		solved, err := solvePlain(ctx, s.Request, options)
		if err != nil {
			return nil, err
		}
		for i, row := range solved {
			for k, q := range s.Quantities {
				if err := ctx.Err(); err != nil {
					return nil, err
				}
				results[s.rows[i]][q] = plainText(row, k, q, uint(options.Bits))
			}
		}
	}
	return results, nil
}

func evaluatePrinted(ctx context.Context, systems []model.System, options PlainOptions) ([]PlainResult, error) {
	request := kind.Request{Systems: systems, Quantities: model.DefaultQuantities(), Method: plan.Method(options.Method), DigitBits: float64(options.Bits)}
	// A ring takes a power and at most one exponential, and a sum holds six numbers.
	rings, sums := printed.Rings(systems, options.Quantities)
	cycles := plan.Cost{Seconds: 300 * rings * plan.ProductSeconds(float64(max(options.Bits, 256))), Bytes: 6 * sums * float64(options.Bits/8+100)}
	if _, err := affordableProblem(request, options, cycles); err != nil {
		return nil, err
	}
	table, err := printed.Evaluate(ctx, systems, printed.Options{
		Bits: uint(options.Bits), Closed: options.Method == Closed,
		Quantities: options.Quantities, StablePropagator: options.StablePropagator,
	})
	if err != nil {
		return nil, err
	}
	results := make([]PlainResult, len(table))
	for i, values := range table {
		results[i] = PlainResult{}
		for q, value := range values {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			results[i][q] = value.String()
		}
	}
	return results, nil
}

func solvePlain(ctx context.Context, request kind.Request, options PlainOptions) ([]observable.Row[plain.Float], error) {
	problem, err := affordableProblem(request, options, plan.Cost{})
	if err != nil || len(request.Quantities) == 0 {
		return nil, err
	}
	return problem.Plain(ctx, plain.One(uint(options.Bits)), plan.Budget{Method: request.Method, Prec: float64(options.Bits)})
}

// affordableProblem checks that the method serves the request, within the work limit.
func affordableProblem(request kind.Request, options PlainOptions, extra plan.Cost) (kind.Problem, error) {
	problem, err := newProblem(request)
	if err != nil || len(request.Quantities) == 0 {
		return nil, err
	}
	// big.Float is never as quick as the fixed kernel.
	if cost := problem.Cost(plan.Budget{Method: request.Method, Prec: float64(max(options.Bits, 256))}).Plus(extra); !options.NoWorkLimit && !cost.Affordable() {
		what := fmt.Sprintf("%v by %s, at %d bits,", request.Systems[len(request.Systems)-1], options.Method, options.Bits)
		return nil, cost.Refusal(what, "try fewer particles or bits")
	}
	return problem, nil
}

// plainText writes q, which is estimate k of the row.
func plainText(row observable.Row[plain.Float], k int, q model.Quantity, bits uint) string {
	switch e := row.Estimates[k]; {
	case row.Refusal(k, q) != "":
		return "NaN"
	case e.Exact != nil:
		return plain.One(bits).FromRat(e.Exact).String()
	case e.Exponential:
		return e.Value.Exp().MulInt(int64(e.Sign)).String()
	default:
		return e.Value.String()
	}
}
