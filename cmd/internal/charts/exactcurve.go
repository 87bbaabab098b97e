package charts

import (
	"context"
	"math"
	"math/big"
	"slices"
	"strconv"
	"time"

	"github.com/beadref/beadref/bigcalc"
	"github.com/beadref/beadref/cmd/internal/figure"
	"github.com/beadref/beadref/model"
)

// exactCurves computes the curves between a user's points, while a budget lasts.
// The budget is of estimated work, so a report is the same on every machine.
type exactCurves struct {
	ctx    context.Context
	budget time.Duration
}

const curveDigits = 12

// samples are the numbers of points to try for one curve.
var samples = []int{160, 40, 12}

// exactLines draws one case's exact values: a computed curve or, failing that,
// straight lines between the values that the checks used.
func (c *comparison) exactLines(exact *exactCurves, k int, logarithmic bool) []figure.Curve {
	members := c.members[k]
	line := figure.Curve{Label: "exact", Style: figure.Style{Thin: true}}
	bins := figure.Curve{Style: figure.Style{Dash: 2, Thin: true}}
	if len(c.members) > 1 {
		line.Label, line.Style = "", styleOf(k)
		line.Thin, bins.Colour = true, line.Colour
	}
	if k == 0 {
		bins.Label = "exact mean over each bin"
	}
	var used []figure.Point
	for _, i := range members {
		used = append(used, figure.Point{X: c.abscissa(i), Y: c.height(c.checks[i].Reference), Error: c.checks[i].BinWidth / 2})
	}
	for _, p := range ascending(used) {
		if line.Points = append(line.Points, figure.Point{X: p.X, Y: p.Y}); p.Error > 0 && c.alongArgument {
			bins.Points = append(bins.Points, figure.Point{X: p.X - p.Error, Y: p.Y}, figure.Point{X: p.X + p.Error, Y: p.Y})
		}
	}
	xs := abscissas(line, bins)
	if c.unjoined {
		line.NoLine, line.Marks = true, true
		return []figure.Curve{line}
	}
	if smooth := c.computeCurve(exact, members[0], slices.Min(xs), slices.Max(xs), abscissas(line), logarithmic); smooth != nil {
		line.Points = smooth
	} else if len(bins.Points) > 0 {
		return []figure.Curve{bins}
	}
	if len(bins.Points) == 0 {
		return []figure.Curve{line}
	}
	return []figure.Curve{line, bins}
}

// computeCurve returns nil if the curve costs too much, or has no values between the checks.
func (c *comparison) computeCurve(exact *exactCurves, check int, low, high float64, own []float64, logarithmic bool) []figure.Point {
	spec, q := c.specs[check], c.checks[check].Quantity
	if !c.alongArgument && (spec.TimeStep != "" || c.ruler.key == "d" || c.ruler.key == "n" && spec.N != c.ruler.with(spec, c.abscissa(check)).N) {
		return nil // the beads follow τ in whole steps, or the species are not one number
	}
	if spec.TimeStep = ""; low == high && !c.alongArgument {
		low, high = low/2, 2*high
	}
	for _, count := range samples {
		var xs []float64
		if len(own) <= count {
			xs = slices.Clone(own)
		}
		for i := range count + 1 {
			x := low + (high-low)*float64(i)/float64(count)
			if logarithmic {
				x = low * math.Pow(high/low, float64(i)/float64(count))
			}
			if !c.alongArgument && c.ruler.counts() {
				x = max(math.Round(x), 1)
			}
			xs = append(xs, x)
		}
		systems, quantities := c.questions(spec, q, slices.Compact(slices.Sorted(slices.Values(xs))))
		if points := c.answers(exact, systems, quantities); len(points) > 1 {
			return points
		}
	}
	return nil
}

// questions returns one system with many arguments, or many systems with one quantity.
func (c *comparison) questions(spec model.Spec, q model.Quantity, xs []float64) (systems model.List, quantities []model.Quantity) {
	if !c.alongArgument {
		for _, x := range xs {
			if system, err := c.ruler.with(spec, x).System(); err == nil && system.Undefined(q) == "" {
				systems = append(systems, system)
			}
		}
		return systems, []model.Quantity{q}
	}
	system, err := spec.System()
	if err != nil {
		return nil, nil
	}
	for _, x := range xs {
		argument, _ := new(big.Rat).SetString(strconv.FormatFloat(x, 'g', 8, 64))
		if beads := system.Beads(); c.family == model.Corr && beads > 0 {
			argument = big.NewRat(int64(math.Round(x*float64(beads))), beads)
		} else if c.family == model.Cycle || c.family == model.Occupation {
			argument = big.NewRat(int64(math.Round(x)), 1)
		}
		if at := c.family.At(argument); at.Check() == nil {
			placeIn(&quantities, at)
		}
	}
	return model.List{system}, quantities
}

func (c *comparison) answers(exact *exactCurves, systems model.List, quantities []model.Quantity) (points []figure.Point) {
	if len(systems)*len(quantities) < 2 {
		return nil
	}
	options := bigcalc.Options{Digits: curveDigits, Quantities: quantities}
	work, err := bigcalc.Estimate(systems, options)
	if err != nil || work > exact.budget/4 {
		return nil
	}
	exact.budget -= work
	if bigcalc.EvaluateAll(exact.ctx, systems, options, func(result bigcalc.Result) error {
		for _, q := range quantities {
			p := figure.Point{Y: c.height(result.Values[q].Decimal)}
			if c.alongArgument {
				p.X = argumentOf(q)
			} else {
				p.X = c.ruler.at(result.System.Spec())
			}
			points = append(points, p)
		}
		return nil
	}) != nil {
		return nil
	}
	return points
}
