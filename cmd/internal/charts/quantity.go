package charts

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/beadref/beadref/bigcalc"
	"github.com/beadref/beadref/cmd/internal/figure"
	"github.com/beadref/beadref/internal/decimal"
	"github.com/beadref/beadref/model"
)

// QuantityOptions steer Quantities.
type QuantityOptions struct {
	Engine bigcalc.Options
	// X is a swept key, "time-step" or "argument". By default it is whichever has the most values.
	X          string
	Relative   bool // the error against the continuum, on logarithmic axes
	LogX, LogY bool
	Progress   func()       // if set, it is called after each row
	Warn       func(string) // if set, it is told what the figure leaves out
}

// These are far more than a picture can show.
const (
	maxRows   = 100_000
	maxPoints = 1_000_000
)

// Quantities draws quantities along a swept parameter or along their argument, with
// a panel for each unit and a curve for each value of the other parameters.
func Quantities(ctx context.Context, sweep *model.Sweep, options QuantityOptions) (figure.Figure, error) {
	systems, err := systemsToDraw(sweep, options)
	if err != nil {
		return figure.Figure{}, err
	}
	if len(options.Engine.Quantities) == 0 {
		options.Engine.Quantities = []model.Quantity{model.ET}
	}
	var gaps omissions
	layout, err := newLayout(systems, options, &gaps)
	if err != nil {
		return figure.Figure{}, err
	}
	options.Engine.Quantities = layout.quantities
	ordinate := plainValue
	if options.Relative {
		if ordinate, err = againstContinuum(ctx, systems, options.Engine); err != nil {
			return figure.Figure{}, err
		}
	}
	row, yAxis := 0, figure.Axis{Log: options.LogY || options.Relative}
	err = bigcalc.EvaluateAll(ctx, systems, options.Engine, func(result bigcalc.Result) error {
		for _, q := range layout.quantities {
			y, lack := math.NaN(), result.Refused[q]
			if lack == "" {
				y, lack = ordinate(result, q)
			}
			switch {
			case lack != "" || yAxis.Shows(y):
			case yAxis.Log && y < 1:
				lack = "a logarithmic axis shows only positive values"
			default:
				lack = "it is too large to draw"
			}
			gaps.count(q, lack)
			// A curve runs past a time between two beads, and breaks where Z changes its sign.
			if result.System.Undefined(q) == "" {
				layout.add(row, q, y)
			}
		}
		if row++; options.Progress != nil {
			options.Progress()
		}
		return nil
	})
	if err != nil {
		return figure.Figure{}, err
	}
	drawing := layout.figure()
	if len(drawing.Panels) == 0 {
		return drawing, gaps.nothingToDraw()
	}
	for _, sentence := range gaps.sentences() {
		if options.Warn != nil {
			options.Warn(sentence)
		}
	}
	return drawing, nil
}

func systemsToDraw(sweep *model.Sweep, options QuantityOptions) (systems model.List, err error) {
	if points := sweep.Len() * len(options.Engine.Quantities); sweep.Len() > maxRows || points > maxPoints {
		return nil, fmt.Errorf("%w: a figure has room for %d systems and %d points, and this one would have %d and %d; use a larger step",
			model.ErrLimit, maxRows, maxPoints, sweep.Len(), points)
	}
	for i := range sweep.Len() {
		system, err := sweep.At(i)
		switch {
		case err != nil:
			return nil, err
		case !options.Relative:
		case system.Kind() == model.Well:
			return nil, errors.New("--relative compares with the continuum, and a well has no certified continuum; leave it out, and add --propagator 4a with many beads to see the limit")
		case system.Kind() == model.Box:
			return nil, errors.New("--relative shows the error of a finite number of beads, and in a periodic box there is none: any number of beads is exact")
		case system.Beads() == 0:
			continue
		}
		systems = append(systems, system)
	}
	if len(systems) == 0 {
		return nil, errors.New("--relative shows the error of a finite number of beads; give some, such as --beads 4,8,16")
	}
	return systems, nil
}

// An ordinate is the height at which a value is drawn, or why it has none.
type ordinate func(bigcalc.Result, model.Quantity) (y float64, lack string)

func plainValue(result bigcalc.Result, q model.Quantity) (float64, string) {
	if q != model.Z {
		return result.Values[q].Float64(), ""
	}
	// Z itself leaves the range of float64.
	if value := decimal.MustParse(result.Values[q].Decimal); value.Sign() != 0 {
		return value.Log10(), ""
	}
	return math.NaN(), "it is zero, and is drawn by its logarithm"
}

func againstContinuum(ctx context.Context, systems model.List, options bigcalc.Options) (ordinate, error) {
	limitOf := func(system model.System) model.System {
		spec := system.Spec()
		spec.Beads = "inf"
		limit, _ := spec.System() // a trap that is valid with beads is valid without
		return limit
	}
	results := map[string]bigcalc.Result{}
	var limits model.List
	for _, system := range systems {
		limit := limitOf(system)
		if _, seen := results[limit.FullKey()]; !seen {
			results[limit.FullKey()], limits = bigcalc.Result{}, append(limits, limit)
		}
	}
	err := bigcalc.EvaluateAll(ctx, limits, options, func(result bigcalc.Result) error {
		results[result.System.FullKey()] = result
		return nil
	})
	var system string
	var limit bigcalc.Result
	return func(result bigcalc.Result, q model.Quantity) (float64, string) {
		if key := result.System.String(); key != system {
			system, limit = key, results[limitOf(result.System).FullKey()]
		}
		if limit.Refused[q] != "" {
			return math.NaN(), "the continuum has no value to compare with"
		}
		exact := decimal.MustParse(limit.Values[q].Decimal)
		if exact.Sign() == 0 {
			return math.NaN(), "it is zero in the continuum, so it has no relative error"
		}
		if digits := decimal.AgreeingDigits(decimal.MustParse(result.Values[q].Decimal), exact); digits <= float64(exact.Digits()-3) {
			return math.Pow(10, -digits), ""
		}
		return math.NaN(), "it agrees with the continuum to nearly all the digits computed; raise --digits to see a smaller error"
	}, err
}
