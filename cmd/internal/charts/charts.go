// Package charts turns results into figures.
package charts

import (
	"cmp"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/beadref/beadref/cmd/internal/figure"
	"github.com/beadref/beadref/model"
)

// maxCurves is as many as there are distinct styles.
const maxCurves = 4 * figure.Colours

// coordinate returns the number in one field of a spec: the sum of the species
// for n, and +Inf for the continuum.
func coordinate(spec model.Spec, key string) (total float64) {
	text := *spec.Field(key)
	if text == "inf" {
		return math.Inf(1)
	}
	for part := range strings.SplitSeq(strings.TrimRightFunc(text, unicode.IsLetter), "+") {
		if r, ok := new(big.Rat).SetString(part); ok {
			x, _ := r.Float64()
			total += x
		}
	}
	return total
}

// unitOf returns the unit after the number in a field.
func unitOf(text string) string { return text[len(strings.TrimRightFunc(text, unicode.IsLetter)):] }

func axisLabel(spec model.Spec, key string) string {
	if key == "temperature" {
		return "temperature T (" + cmp.Or(unitOf(spec.Temperature), "ħω/k") + ")"
	}
	return map[string]string{
		"n": "particles n", "d": "dimensions d", "beads": "beads N", "tau": "inverse temperature τ = ħω/kT",
		"theta": "temperature θ, in Fermi energies", "rs": "Wigner–Seitz radius (bohr)",
	}[key]
}

// QuantityLabel names a quantity with its unit.
func QuantityLabel(q model.Quantity, unit model.EnergyUnit) string {
	switch {
	case q.IsEnergy():
		return fmt.Sprintf("%s (%s)", q, cmp.Or(string(unit), "ħω"))
	case q == model.CT || q == model.CH || q == model.S:
		return string(q) + " (k)"
	}
	return string(q)
}

// describe lists some keys of a spec, for a title or a legend.
func describe(spec model.Spec, include func(key string) bool) string {
	var parts []string
	for _, key := range model.SpecKeys() {
		switch value := *spec.Field(key); {
		case value == "" || !include(key) || key == "energy-unit":
		case key == "beads" && value == "inf":
			parts = append(parts, "continuum")
		case key == "propagator" && spec.Beads == "inf" && include("beads"):
		case key == "propagator" || key == "statistics":
			parts = append(parts, value)
		default:
			parts = append(parts, cmp.Or(map[string]string{"beads": "N", "tau": "τ", "temperature": "T", "xi": "ξ", "hbar-omega": "ħω"}[key], key)+" = "+value)
		}
	}
	return strings.Join(parts, ", ")
}

// curveSet gathers points under labels, in the order that these first come.
type curveSet struct{ curves []figure.Curve }

func (s *curveSet) add(label string, point figure.Point) error {
	i := slices.IndexFunc(s.curves, func(c figure.Curve) bool { return c.Label == label })
	if i < 0 {
		if i = len(s.curves); i == maxCurves {
			return fmt.Errorf("%w: a figure has room for %d curves; sweep fewer values", model.ErrLimit, maxCurves)
		}
		s.curves = append(s.curves, figure.Curve{Label: label, Colour: 1 + i%figure.Colours, Dash: (i + i/figure.Colours) % 4})
	}
	s.curves[i].Points = append(s.curves[i].Points, point)
	return nil
}

// finish sorts each curve, and marks its points if they are few.
func (s *curveSet) finish() []figure.Curve {
	for i := range s.curves {
		c := &s.curves[i]
		slices.SortStableFunc(c.Points, func(a, b figure.Point) int { return cmp.Compare(a.X, b.X) })
		if c.Marks = len(c.Points) <= 25; c.Label == "continuum" {
			c.Colour, c.Dash, c.Marks = 0, 0, false
		}
	}
	return s.curves
}

// spreadsOverDecades reports whether values are better shown on a logarithmic axis.
func spreadsOverDecades(values []float64) bool {
	values = slices.Compact(slices.Sorted(slices.Values(values)))
	if len(values) < 3 || values[0] <= 0 {
		return false
	}
	low, middle, high := values[0], values[len(values)/2], values[len(values)-1]
	return high > 30*low && middle < high/4
}

func abscissas(curves []figure.Curve) (xs []float64) {
	for _, c := range curves {
		for _, p := range c.Points {
			if !math.IsInf(p.X, 0) {
				xs = append(xs, p.X)
			}
		}
	}
	return xs
}

func parseFloat(text string) float64 {
	x, err := strconv.ParseFloat(text, 64)
	if err != nil {
		return math.NaN()
	}
	return x
}
