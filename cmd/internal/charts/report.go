package charts

import (
	"context"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/beadref/beadref/cmd/internal/figure"
	"github.com/beadref/beadref/model"
	"github.com/beadref/beadref/validate"
)

// These keep a report small enough to open, and quick to make.
const (
	maxChecksDrawn = 1500 // of one quantity
	maxTraces      = 24
	maxComparisons = 16
	curveBudget    = 6 * time.Second // the estimated work of all exact curves
)

// Validation draws a report: the values of each quantity over its exact curve, and
// the trace and the blocking of each time series. It also counts the figures that it has no room for.
func Validation(ctx context.Context, report *validate.Report) (figures []figure.Figure, leftOut int) {
	var traces []figure.Figure
	inSeries := map[int]bool{}
	for _, file := range report.Files {
		for _, trace := range file.Traces {
			if inSeries[trace.Check] = true; len(traces) < maxTraces {
				traces = append(traces, traceFigure(file, trace, report.Checks[trace.Check]))
			} else {
				leftOut++
			}
		}
	}
	curves := &exactCurves{ctx: ctx, budget: curveBudget}
	for _, group := range groupChecks(report.Checks, inSeries) {
		if len(figures) == maxComparisons {
			leftOut++
		} else if c := newComparison(group.checks); !group.onlySeries || c.hasAbscissa {
			drawing := c.figure(curves)
			if group.estimator != "" {
				drawing.Title = figure.Verbatim(group.estimator) + ": " + drawing.Title
			}
			figures = append(figures, drawing)
		}
	}
	figures = append(figures, traces...)
	for i := range figures {
		figures[i].Panels = slices.DeleteFunc(figures[i].Panels, figure.Panel.IsEmpty)
	}
	return slices.DeleteFunc(figures, func(f figure.Figure) bool { return len(f.Panels) == 0 }), leftOut
}

// estimatorsOf names the column or the formula of each check whose quantity has
// several in one system, since their marks would lie on each other.
func estimatorsOf(checks []validate.Check) []string {
	type point struct {
		file     string
		system   model.Spec
		quantity model.Quantity
	}
	estimators, first, several := make([]string, len(checks)), map[point]string{}, map[model.Quantity]bool{}
	for i, c := range checks {
		if estimators[i] = c.Source; strings.HasPrefix(c.Source, "line") || strings.HasPrefix(c.Source, "row") {
			_, estimators[i], _ = strings.Cut(c.Source, ", ")
		} else if c.File == "--value" {
			estimators[i] = ""
		}
		at := point{c.File, c.System, c.Quantity}
		if other, seen := first[at]; !seen {
			first[at] = estimators[i]
		} else if other != estimators[i] {
			several[c.Quantity.Family()] = true
		}
	}
	for i, c := range checks {
		if !several[c.Quantity.Family()] {
			estimators[i] = ""
		}
	}
	return estimators
}

// A group is the checks of one quantity, or one family, in one unit and from one estimator.
type group struct {
	checks     []validate.Check
	estimator  string // empty if there is only one
	onlySeries bool
}

func groupChecks(checks []validate.Check, inSeries map[int]bool) (groups []group) {
	type kind struct {
		family             model.Quantity
		energy, length     string
		box, well          bool
		volumeOfDimensions string
		estimator          string
	}
	var kinds []kind
	estimators := estimatorsOf(checks)
	for i, c := range checks {
		if c.Reference == "" {
			continue
		}
		k := kind{c.Quantity.Family(), c.System.EnergyUnit, c.System.LengthUnit, inBox(c.System), c.System.Potential != "", "", estimators[i]}
		if names[k.family].length == perVolume {
			k.volumeOfDimensions = string(c.System.D)
		}
		place := placeIn(&kinds, k)
		if place == len(groups) {
			groups = append(groups, group{estimator: k.estimator, onlySeries: true})
		}
		g := &groups[place]
		g.checks, g.onlySeries = append(g.checks, c), g.onlySeries && inSeries[i]
	}
	return groups
}

// thinned keeps evenly spread passes, and as many of the others.
func thinned(checks []validate.Check) (kept []validate.Check) {
	if len(checks) <= maxChecksDrawn {
		return checks
	}
	total, seen := map[validate.Verdict]int{}, map[validate.Verdict]int{}
	for _, c := range checks {
		total[c.Verdict]++
	}
	for _, c := range checks {
		// Steps of the golden ratio fall in step with no period of a sweep.
		if _, place := math.Modf(float64(seen[c.Verdict]) * math.Phi); place*float64(total[c.Verdict]*len(total)) < maxChecksDrawn {
			kept = append(kept, c)
		}
		seen[c.Verdict]++
	}
	return kept
}
