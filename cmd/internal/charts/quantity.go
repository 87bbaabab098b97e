package charts

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/beadref/beadref/bigcalc"
	"github.com/beadref/beadref/cmd/internal/figure"
	"github.com/beadref/beadref/internal/decimal"
	"github.com/beadref/beadref/model"
)

// QuantityOptions steer Quantities.
type QuantityOptions struct {
	Engine     bigcalc.Options
	X          string // a swept key; by default the one with the most values
	Relative   bool   // the error against the continuum, on logarithmic axes
	LogX, LogY bool
	Progress   func()
}

// maxPoints is far more than a picture can show.
const maxPoints = 100_000

// Quantities draws quantities along one swept key, with a curve for each value of
// the others.
func Quantities(ctx context.Context, sweep *model.Sweep, options QuantityOptions) (figure.Figure, error) {
	if sweep.Len() > maxPoints {
		return figure.Figure{}, fmt.Errorf("%w: a figure has room for %d points, not %d; use a larger step", model.ErrLimit, maxPoints, sweep.Len())
	}
	var systems model.List
	for i := range sweep.Len() {
		system, err := sweep.At(i)
		if err != nil {
			return figure.Figure{}, err
		}
		systems = append(systems, system)
	}
	swept := sweep.Varying()
	x, err := chooseAbscissa(systems, swept, options.X)
	if err != nil {
		return figure.Figure{}, err
	}
	var continuum map[string]bigcalc.Result
	if options.Relative {
		systems = slices.DeleteFunc(systems, func(s model.System) bool { return s.Beads() == 0 })
		if continuum, err = continuumValues(ctx, systems, options.Engine); err != nil {
			return figure.Figure{}, err
		}
	}
	var set curveSet
	inLegend := func(key string) bool { return key != x && slices.Contains(swept, key) }
	quantities := options.Engine.Quantities
	err = bigcalc.EvaluateAll(ctx, systems, options.Engine, func(result bigcalc.Result) error {
		defer options.Progress()
		spec := result.System.Spec()
		for _, q := range quantities {
			label, y := describe(spec, inLegend), result.Values[q].Float64()
			if len(quantities) > 1 {
				label = joinLabel(string(q), label)
			}
			if options.Relative {
				y = relativeError(result.Values[q], continuum[continuumOf(result.System).Key()].Values[q])
			} else if value, err := decimal.Parse(result.Values[q].Decimal); err == nil && q == model.Z {
				y = value.Log10()
			}
			if err := set.add(label, figure.Point{X: coordinate(spec, x), Y: y}); err != nil {
				return err
			}
		}
		return nil
	})
	if err != nil {
		return figure.Figure{}, err
	}
	curves := withContinuumLevels(set.finish())
	first := systems[0]
	panel := figure.Panel{
		X:      figure.Axis{Label: axisLabel(first.Spec(), x), Log: options.LogX || options.Relative || spreadsOverDecades(abscissas(curves))},
		Y:      figure.Axis{Label: ordinateLabel(quantities, first.EnergyUnit(), options.Relative), Log: options.LogY || options.Relative},
		Curves: curves,
	}
	title := describe(first.Spec(), func(key string) bool { return !slices.Contains(swept, key) })
	return figure.Figure{Title: title, Panels: []figure.Panel{panel}}, nil
}

func joinLabel(first, second string) string {
	if first == "" || second == "" {
		return first + second
	}
	return first + ", " + second
}

func ordinateLabel(quantities []model.Quantity, unit model.EnergyUnit, relative bool) (label string) {
	for _, q := range quantities {
		switch {
		case relative:
			label = joinLabel(label, string(q))
		case q == model.Z:
			label = joinLabel(label, "log10 |Z|") // Z itself leaves the range of float64
		default:
			label = joinLabel(label, QuantityLabel(q, unit))
		}
	}
	if relative && len(quantities) > 1 {
		return "relative error against the continuum"
	}
	if relative {
		return "|" + label + " / continuum − 1|"
	}
	return label
}

func chooseAbscissa(systems model.List, swept []string, chosen string) (string, error) {
	swept = slices.DeleteFunc(slices.Clone(swept), func(key string) bool { return key == "propagator" })
	if chosen == "beta" {
		chosen = "tau"
	}
	switch {
	case len(swept) == 0:
		return "", errors.New("there is nothing to plot along; give a list or a range, such as --tau 0.5:10:0.5")
	case slices.Contains(swept, chosen):
		return chosen, nil
	case chosen != "":
		return "", fmt.Errorf("--x: %.40q is not a swept number; choose from %v", chosen, swept)
	}
	most := 0
	for _, key := range swept {
		values := map[string]bool{}
		for _, system := range systems {
			spec := system.Spec()
			values[*spec.Field(key)] = true
		}
		if len(values) >= most {
			chosen, most = key, len(values)
		}
	}
	return chosen, nil
}

func continuumOf(system model.System) model.System {
	spec := system.Spec()
	spec.Beads = "inf"
	limit, _ := spec.System() // what is valid with beads is valid without
	return limit
}

func continuumValues(ctx context.Context, systems model.List, options bigcalc.Options) (map[string]bigcalc.Result, error) {
	if len(systems) == 0 {
		return nil, errors.New("--relative needs a finite number of beads")
	}
	values := map[string]bigcalc.Result{}
	var limits model.List
	for _, system := range systems {
		limit := continuumOf(system)
		if _, seen := values[limit.Key()]; !seen {
			values[limit.Key()], limits = bigcalc.Result{}, append(limits, limit)
		}
	}
	return values, bigcalc.EvaluateAll(ctx, limits, options, func(result bigcalc.Result) error {
		values[result.System.Key()] = result
		return nil
	})
}

// relativeError is NaN where either value is absent, or the digits do not resolve it.
func relativeError(value, truth bigcalc.Value) float64 {
	if value.Decimal == "" || truth.Decimal == "" {
		return math.NaN()
	}
	exact := decimal.MustParse(truth.Decimal)
	digits := decimal.AgreeingDigits(decimal.MustParse(value.Decimal), exact)
	if digits > float64(exact.Digits()-3) {
		return math.NaN()
	}
	return math.Pow(10, -digits)
}

// withContinuumLevels turns each point at N = ∞ into a level line.
func withContinuumLevels(curves []figure.Curve) []figure.Curve {
	xs := abscissas(curves)
	var levels []figure.Curve
	for _, c := range curves {
		last := c.Points[len(c.Points)-1]
		if math.IsInf(last.X, 1) && len(xs) > 0 && !slices.ContainsFunc(levels, func(l figure.Curve) bool { return l.Points[0].Y == last.Y }) {
			levels = append(levels, figure.Curve{Points: []figure.Point{{X: slices.Min(xs), Y: last.Y}, {X: slices.Max(xs), Y: last.Y}}})
		}
	}
	if len(levels) > 0 {
		levels[0].Label = "continuum"
	}
	return append(curves, levels...)
}
