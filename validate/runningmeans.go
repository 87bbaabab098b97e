package validate

import (
	"math"
	"slices"

	"github.com/beadref/beadref/internal/decimal"
	"github.com/beadref/beadref/validate/internal/names"
)

// areRunningMeans reports whether the rows are of one system with an error bar that
// shrinks, so that each holds the data of those before it.
func areRunningMeans(points []*point) bool {
	if len(points) < 2 {
		return false
	}
	first, last := points[0], points[len(points)-1]
	return first.system.Spec() == last.system.Spec() && last.errorBar != nil && (first.errorBar == nil || decimal.Ratio(last.errorBar, first.errorBar) < 0.7)
}

// keepLastMeans judges only the last of the rows of one system, where each holds
// the mean of all the blocks so far. The first error bars come from one or two
// blocks, and would fail a correct code.
func (t *resultsMeasurer) keepLastMeans(c names.Column, points []*point) {
	for len(points) > 0 {
		spec := points[0].system.Spec()
		end := slices.IndexFunc(points, func(p *point) bool { return p.system.Spec() != spec })
		if end < 0 {
			end = len(points)
		}
		if accumulates(points[:end]) {
			for _, p := range points[:end-1] {
				t.found.leftOut.add(p.row.place, c.Name, "it is a running mean, and the last row includes it")
				p.quantity = ""
			}
			points[end-1].freedom = float64(end - 1)
		}
		points = points[end:]
	}
}

// accumulates tells running means from separate results by the later half of the
// rows. At row i a running mean moves by 1/i squared error bars on average, and
// separate results differ by 2, so the limit is the geometric mean of the two.
// The error bar must also have shrunk, as 1/√i does.
func accumulates(points []*point) bool {
	const fewest = 8
	half := len(points) / 2
	if len(points) < fewest || slices.ContainsFunc(points, func(p *point) bool { return p.value == nil }) {
		return false
	}
	widest, moved, limit := 0.0, 0.0, 0.0
	for i, p := range points {
		switch {
		case i < half && p.errorBar != nil:
			widest = max(widest, toFloat(p.errorBar))
		case i >= half: // a missing error bar gives NaN, and so false
			moves := (toFloat(p.value) - toFloat(points[i-1].value)) / toFloat(p.errorBar)
			moved, limit = moved+moves*moves, limit+math.Sqrt(2/float64(i+1))
		}
	}
	return moved < limit && toFloat(points[len(points)-1].errorBar) < 0.85*widest
}
