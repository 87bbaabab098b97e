package bigcalc

import (
	"context"
	"fmt"

	"github.com/beadref/beadref/bigcalc/internal/kind"
	"github.com/beadref/beadref/bigcalc/internal/observable"
	"github.com/beadref/beadref/bigcalc/internal/plain"
	"github.com/beadref/beadref/bigcalc/internal/plan"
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
}

// A PlainResult holds numbers that nothing vouches for, as decimals with enough
// digits for their bits, or "NaN", "+Inf" or "-Inf".
type PlainResult map[model.Quantity]string

// EvaluatePlain runs the formulas of [Evaluate] in big.Float, at a fixed number of
// bits and with no radius, on one core. It returns a result for each system.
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
		more, err := evaluatePlainShared(ctx, group.Systems, options)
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
		Systems: systems, Quantities: orDefault(options.Quantities, systems[0]),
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

func solvePlain(ctx context.Context, request kind.Request, options PlainOptions) ([]observable.Row[plain.Float], error) {
	problem, err := newProblem(request)
	if err != nil || len(request.Quantities) == 0 {
		return nil, err
	}
	// big.Float is never as quick as the fixed kernel.
	if cost := problem.Cost(plan.Budget{Method: request.Method, Prec: float64(max(options.Bits, 256))}); !options.NoWorkLimit && !cost.Affordable() {
		what := fmt.Sprintf("%v by %s, at %d bits,", request.Systems[len(request.Systems)-1], options.Method, options.Bits)
		return nil, cost.Refusal(what, "try fewer particles or bits")
	}
	return problem.Plain(ctx, plain.One(uint(options.Bits)), plan.Budget{Method: request.Method, Prec: float64(options.Bits)})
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
