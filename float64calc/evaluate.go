// Package float64calc is the float64 twin. It computes what package bigcalc
// certifies, as the paper prints it and by a stable remedy, and shares no
// arithmetic with that package. Nothing here is proved: see package compare for
// what each method keeps.
//
// Products in the paper's recursion are wrapped in float64(), so that no
// processor fuses them with a sum and rounds differently.
package float64calc

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/beadref/beadref/internal/rows"
	"github.com/beadref/beadref/model"
)

// A Method is a way to compute in float64.
type Method string

// The methods.
const (
	Newton Method = "newton" // the paper's recursion, failures and all
	Closed Method = "closed" // the paper's product, for d = 1 or Boltzmann statistics
	Stable Method = "stable" // expm1, a separate exponent, and sums without subtraction
)

// Options steer an evaluation. The zero value asks for the default quantities by
// the stable method.
type Options struct {
	Method      Method
	Quantities  []model.Quantity
	NoWorkLimit bool // allows a recursion of more than an hour
}

// A Result holds the quantities of one system. Any may be NaN or infinite.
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
	if len(options.Quantities) == 0 {
		options.Quantities = model.DefaultQuantities()
	}
	for _, q := range options.Quantities {
		if !slices.Contains(model.AllQuantities(), q) {
			return nil, fmt.Errorf("unknown quantity %.40q; choose from %v", q, model.AllQuantities())
		}
	}
	var results []Result
	for group := range rows.Groups(systems, systems.Len()) {
		if group.Err != nil {
			return nil, group.Err
		}
		f, err := chooseFormulas(group.Systems, options)
		if err != nil {
			return nil, err
		}
		more, err := f.evaluate(ctx, group.Systems, options.Quantities)
		if err != nil {
			return nil, err
		}
		results = append(results, more...)
	}
	return results, nil
}

// formulas are the parts that make up a method.
type formulas struct {
	mode func(p *propagator, tau, omega float64) mode
	sum  summer
	// tidy moves a product's size into its exponent, if the method keeps one.
	tidy func(Value) Value
}

// termsPerHour is a rough count of a recursion's terms.
const termsPerHour = 3e11

func chooseFormulas(systems model.List, options Options) (formulas, error) {
	first := systems[0]
	if first.IsZero() {
		return formulas{}, errors.New("the system is empty; make one with model.Spec")
	}
	xi := first.Xi().RatString()
	hasProduct := xi == "0" || first.Dimension() == 1 && (xi == "1" || xi == "-1")
	f := formulas{printedMode, newton, func(v Value) Value { return v }}
	switch options.Method {
	case Newton:
	case Closed:
		if !hasProduct {
			return f, errors.New("the closed form needs fermions or bosons in d = 1, or Boltzmann statistics; use the stable method")
		}
		f.sum = closed
		return f, nil
	case Stable, "":
		if f = (formulas{stableMode, positive, Value.normalised}); hasProduct {
			f.sum = closedInLogarithms
			return f, nil
		}
	default:
		return f, fmt.Errorf("unknown method %.40q; choose from newton, closed and stable", options.Method)
	}
	for _, system := range systems {
		n := float64(slices.Max(system.Species()))
		if hours := n * n / 2 * float64(first.Dimension()) / termsPerHour; hours > 1 && !options.NoWorkLimit {
			return f, fmt.Errorf("%w: %v would take about %.3g hours in float64; use the certified twin, or lift the work limit", model.ErrLimit, system, hours)
		}
	}
	return f, nil
}
