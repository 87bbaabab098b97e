// Package charts turns results into figures. It touches no file and no flag.
package charts

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/beadref/beadref/cmd/internal/figure"
	"github.com/beadref/beadref/model"
)

// maxCurves is as many as there are distinct styles.
const maxCurves = figure.Dashes * figure.Colours

// fewPoints is the most that a curve may have and still show them as marks.
const fewPoints = 25

var errTooManyCurves = fmt.Errorf("%w: a panel has room for %d curves; sweep fewer values, or ask for fewer quantities", model.ErrLimit, maxCurves)

// styleOf gives neighbours another colour and another dash.
func styleOf(i int) figure.Style {
	return figure.Style{Colour: 1 + i%figure.Colours, Dash: (i%figure.Colours + i/figure.Colours) % figure.Dashes}
}

// placeIn returns the index of an item, which it first appends if it is new.
func placeIn[T comparable](list *[]T, item T) int {
	i := slices.Index(*list, item)
	if i < 0 {
		i, *list = len(*list), append(*list, item)
	}
	return i
}

// ascending sorts points along their abscissa, and drops those that are there twice.
func ascending(points []figure.Point) []figure.Point {
	slices.SortStableFunc(points, func(a, b figure.Point) int { return cmp.Compare(a.X, b.X) })
	return slices.Compact(points)
}

// spreadsOverDecades reports whether values are better shown on a logarithmic axis.
func spreadsOverDecades(values []float64) bool {
	values = slices.Compact(slices.Sorted(slices.Values(values)))
	if len(values) < 3 || values[0] <= 0 {
		return false
	}
	low, middle, high := values[0], values[len(values)/2], values[len(values)-1]
	return high > 30*low && middle < high/3
}

func abscissas(curves ...figure.Curve) (xs []float64) {
	for _, c := range curves {
		for _, p := range c.Points {
			if !math.IsInf(p.X, 0) {
				xs = append(xs, p.X)
			}
		}
	}
	return xs
}

// level is a horizontal line across some abscissas.
func level(label figure.Text, style figure.Style, xs []float64, y, err float64) figure.Curve {
	return figure.Curve{Label: label, Style: style, Points: []figure.Point{{X: slices.Min(xs), Y: y, Error: err}, {X: slices.Max(xs), Y: y, Error: err}}}
}

// join puts commas between the parts that are not empty.
func join(parts ...figure.Text) (all figure.Text) {
	for _, part := range parts {
		if all != "" && part != "" {
			all += ", "
		}
		all += part
	}
	return all
}

func parseFloat(text string) float64 {
	x, err := strconv.ParseFloat(text, 64)
	if err != nil {
		return math.NaN()
	}
	return x
}
