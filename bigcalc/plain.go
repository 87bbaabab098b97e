package bigcalc

import (
	"cmp"
	"context"
	"fmt"

	"github.com/beadref/beadref/bigcalc/internal/plain"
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
	Quantities  []model.Quantity // by default, model.DefaultQuantities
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
	if systems[0].IsZero() {
		return nil, errZeroSystem
	}
	q, bits := newQuestion(systems), uint(options.Bits)
	sketch := newSketch(q, options.Quantities)
	if err := cmp.Or(q.checkPhases(), sketch.serves(options.Method)); err != nil {
		return nil, err
	}
	// big.Float is never as quick as the fixed kernel.
	if c := sketch.cost(budget{method: options.Method, prec: float64(max(bits, 256))}); !options.NoWorkLimit && !c.affordable() {
		return nil, c.refusal(fmt.Sprintf("%v by %s, at %d bits,", systems[len(systems)-1], options.Method, bits), "try fewer particles or bits")
	}
	sum := recursion[plain.Float](options.Method)
	sol, err := solveReal(ctx, q, plain.One(bits), bits, sum, options.Quantities)
	if err != nil {
		return nil, err
	}
	var mirror *realSolution[plain.Float]
	if q.needsMirror(options.Quantities) {
		if mirror, err = solveReal(ctx, q.mirrored(), plain.One(bits), bits, sum, nil); err != nil {
			return nil, err
		}
	}
	results := make([]PlainResult, len(systems))
	for i := range results {
		results[i] = PlainResult{}
		for k, e := range sol.estimates(i, options.Quantities, mirror) {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			quantity := options.Quantities[k]
			if e.exponential {
				e.value = e.value.Exp().MulInt(int64(e.sign))
			}
			if results[i][quantity] = e.value.String(); needsLogarithm(quantity) && sol.partitionSign(i) < 0 {
				results[i][quantity] = "NaN"
			}
		}
	}
	return results, nil
}
