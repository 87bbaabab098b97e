// Package float64calc is the float64 twin. It computes what package bigcalc
// certifies, as the paper prints it and by a stable remedy, and shares no
// arithmetic with that package. Nothing here is proved: see package compare for
// what each method keeps.
//
// Products in the paper's formulas are wrapped in float64(), so that no processor
// fuses them with a sum and rounds differently.
package float64calc

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/beadref/beadref/float64calc/internal/observable"
	"github.com/beadref/beadref/float64calc/internal/particle"
	"github.com/beadref/beadref/internal/rows"
	"github.com/beadref/beadref/model"
)

// A Method is a way to compute in float64.
type Method string

// The methods.
const (
	Newton Method = "newton" // the paper's recursion, failures and all
	Closed Method = "closed" // the paper's product, for a trap in d = 1 or with Boltzmann statistics
	Stable Method = "stable" // expm1, a separate exponent, and sums without subtraction
)

// Options steer an evaluation. The zero value asks for the default quantities by
// the stable method.
type Options struct {
	Method      Method
	Quantities  []model.Quantity
	NoWorkLimit bool // allows a recursion of more than an hour
	// StablePropagator gives Newton and Closed the stable method's formulas for one
	// particle, so that what they still lose is lost in the sum over exchanges.
	StablePropagator bool
}

// A Result holds the quantities of one system. Any may be NaN or infinite. One that
// has no meaning for the system is NaN, and [model.System.Undefined] says why.
type Result map[model.Quantity]Value

// Evaluate computes one system.
func Evaluate(ctx context.Context, system model.System, options Options) (Result, error) {
	results, err := EvaluateAll(ctx, model.List{system}, options)
	if err != nil {
		return nil, err
	}
	return results[0], nil
}

// EvaluateAll returns a result for each system, on one core. Neighbours that
// differ only in n share one recursion.
func EvaluateAll(ctx context.Context, systems model.Systems, options Options) ([]Result, error) {
	var results []Result
	for group := range rows.Groups(systems, systems.Len()) {
		if group.Err != nil {
			return nil, group.Err
		}
		request, forecast, err := prepare(group.Systems, options)
		if err != nil {
			return nil, err
		}
		if forecast.Seconds > 3600 && !options.NoWorkLimit {
			return nil, fmt.Errorf("%w: %v would take about %.3g hours in float64; use the certified twin, or lift the work limit",
				model.ErrLimit, group.Systems[len(group.Systems)-1], forecast.Seconds/3600)
		}
		one, err := kinds[request.System.Kind()].New(ctx, request)
		if err != nil {
			return nil, err
		}
		table, err := observable.Evaluate(ctx, one, request, group.Systems)
		if err != nil {
			return nil, err
		}
		for _, values := range table {
			result := Result{}
			for k, q := range request.Quantities {
				result[q] = Value(values[k])
			}
			results = append(results, result)
		}
	}
	return results, nil
}

// A Forecast holds rough estimates for an evaluation.
type Forecast struct {
	Seconds float64
	// PropagatorBits is how many bits of one particle's Z the method loses before
	// any exchange, in the worst row. It is the same at any precision.
	PropagatorBits float64
}

// Predict looks ahead at [EvaluateAll]. It returns an error if the options are
// invalid or the method does not serve a system, and does not apply the work limit.
func Predict(systems model.Systems, options Options) (total Forecast, err error) {
	for group := range rows.Groups(systems, systems.Len()) {
		if group.Err != nil {
			return Forecast{}, group.Err
		}
		_, forecast, err := prepare(group.Systems, options)
		if err != nil {
			return Forecast{}, err
		}
		total = Forecast{total.Seconds + forecast.Seconds, max(total.PropagatorBits, forecast.PropagatorBits)}
	}
	return total, nil
}

// Rough times of one term of the recursion, and of one ring in an average.
const (
	secondsPerTerm = 12e-9
	secondsPerRing = 100e-9
)

// prepare checks the options for rows that share their levels.
func prepare(systems model.List, options Options) (r particle.Request, forecast Forecast, err error) {
	first, method := systems[0], particle.Method(cmp.Or(options.Method, Stable))
	if first.IsZero() {
		return r, forecast, errors.New("the system is empty; make one with model.Spec")
	}
	if method != particle.Newton && method != particle.Closed && method != particle.Stable {
		return r, forecast, fmt.Errorf("unknown method %.40q; choose from newton, closed and stable", method)
	}
	kind, known := kinds[first.Kind()]
	if !known {
		return r, forecast, fmt.Errorf("the float64 twin does not serve a %s", first.Kind())
	}
	r = particle.Request{System: first, Method: method, Careful: options.StablePropagator || method == particle.Stable, Quantities: options.Quantities}
	if len(r.Quantities) == 0 {
		r.Quantities = model.DefaultQuantities()
	}
	averages := 0.0
	for _, q := range r.Quantities {
		if err := q.Check(); err != nil {
			return r, forecast, err
		}
		if observable.NeedsCycles(q) && first.Xi().Sign() != 0 {
			averages++
		}
	}
	r.Largest = observable.Largest(systems, method, r.Quantities)
	plan, err := kind.Plan(r)
	n := float64(r.Largest)
	forecast = Forecast{plan.Seconds + averages*n*float64(len(systems))*secondsPerRing, plan.LostBits}
	if !plan.OwnSum {
		forecast.Seconds += n * n / 2 * secondsPerTerm
	}
	return r, forecast, err
}
