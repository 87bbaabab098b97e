package charts

import (
	"fmt"
	"math"
	"regexp"
	"slices"

	"github.com/beadref/beadref/cmd/internal/figure"
	"github.com/beadref/beadref/validate"
)

// maxMeans is few enough that the error of the whole mean shows among their scatter.
const maxMeans = 120

func traceFigure(file validate.Reading, trace validate.Trace, check validate.Check) figure.Figure {
	system, _ := check.System.System() // it has been judged, so it is valid
	label, unit := quantityAxis(system, check.Quantity), measureOf(system, check.Quantity, false).unit
	source := figure.Verbatim(check.Source) + " in " + FileName(file.File)
	return figure.Figure{
		Title:  "The " + Name(check.Quantity) + ", from " + source,
		Panels: []figure.Panel{runPanel(file, trace, check, label), blockingPanel(file, trace, check, unit)},
	}
}

var folders = regexp.MustCompile(`\S*[/\\]`)

// FileName drops the folders from a name, or from a run of names such as "a/log.0 to a/log.3".
func FileName(name string) figure.Text { return figure.Verbatim(folders.ReplaceAllString(name, "")) }

func runPanel(file validate.Reading, trace validate.Trace, check validate.Check, label figure.Text) figure.Panel {
	panel := figure.Panel{Title: "The run", X: figure.Axis{Label: "row", Whole: true}, Y: figure.Axis{Label: label}}
	mean, errorBar, exact := parseFloat(check.Measured), parseFloat(check.Error), parseFloat(check.Reference)
	merged := len(trace.Means)/maxMeans + 1
	dropped, kept := figure.Curve{Style: figure.Style{Colour: 5, Thin: true}}, figure.Curve{Label: "rows", Style: figure.Style{Colour: 6, Thin: true}}
	if rows := merged * trace.RowsPerMean; rows > 1 {
		kept.Label = figure.Text(fmt.Sprintf("means of %d rows", rows))
	}
	shown := []float64{mean - errorBar, mean + errorBar, exact}
	for first := 0; first+merged <= len(trace.Means); first += merged {
		p := figure.Point{X: (float64(first)+float64(merged)/2)*float64(trace.RowsPerMean) + 0.5}
		for _, y := range trace.Means[first : first+merged] {
			p.Y += y / float64(merged)
		}
		if first*trace.RowsPerMean < file.Dropped {
			dropped.Label, dropped.Points = "transient, left out", append(dropped.Points, p)
		} else {
			kept.Points, shown = append(kept.Points, p), append(shown, p.Y)
		}
	}
	if len(kept.Points) == 0 {
		panel.Title, kept.Label = "The reweighted mean, which has no value in a single row", ""
	} else if len(dropped.Points) > 0 {
		dropped.Points = append(dropped.Points, kept.Points[0])
	}
	// A transient can be a thousand times the rest, so the kept part sets the range.
	if shown = slices.DeleteFunc(shown, func(y float64) bool { return !panel.Y.Shows(y) }); len(shown) > 0 {
		low, high := slices.Min(shown), slices.Max(shown)
		if high-low > 1e-12*math.Abs(high)+1e-280 {
			panel.Y.Min, panel.Y.Max = low-(high-low)/6, high+(high-low)/6
		}
	}
	rows := float64(file.Rows)
	panel.Curves = []figure.Curve{kept, dropped,
		level("measured mean, "+toError(mean, errorBar)+" ± "+toError(errorBar, errorBar), figure.Style{Colour: 2, Band: true}, []float64{float64(file.Dropped), rows}, mean, errorBar)}
	if check.Reference != "" {
		panel.Curves = append(panel.Curves, level("exact, "+toError(exact, errorBar), figure.Style{Dash: 1}, []float64{0, rows}, exact, 0))
	}
	return panel
}

// toError prints a number down to the second digit of an error bar.
func toError(x, errorBar float64) figure.Text {
	if !(errorBar > 0 && errorBar < 1e300 && math.Abs(x) < 1e300) {
		return typeset(fmt.Sprintf("%.6g", x))
	}
	last := int(math.Floor(math.Log10(errorBar))) - 1
	if -9 <= last && math.Abs(x) < 1e7 {
		return typeset(fmt.Sprintf("%.*f", max(-last, 0), x))
	}
	return typeset(fmt.Sprintf("%.*e", min(max(int(math.Floor(math.Log10(max(math.Abs(x), errorBar))))-last, 1), 15), x))
}

// blockingPanel gives an error from M blocks its own relative error, 1/√(2(M − 1)).
func blockingPanel(file validate.Reading, trace validate.Trace, check validate.Check, unit figure.Text) figure.Panel {
	blocks, top := figure.Curve{Label: "if the blocks were independent", Style: figure.Style{Colour: 1, Marks: true, Thin: true}}, parseFloat(check.Error)
	for i, rows := range trace.BlockRows {
		count := max((file.Rows-file.Dropped)/rows, 2)
		p := figure.Point{X: float64(rows), Y: trace.Errors[i], Error: trace.Errors[i] / math.Sqrt(float64(2*(count-1)))}
		blocks.Points, top = append(blocks.Points, p), max(top, p.Y+p.Error)
	}
	panel := figure.Panel{
		Title: "The error bar, from ever longer blocks", X: figure.Axis{Label: "rows in a block", Log: true, Whole: true}, Y: figure.Axis{Label: withUnit("error of the mean", unit)},
		Curves: []figure.Curve{level("error bar used", figure.Style{Colour: 2}, abscissas(blocks), parseFloat(check.Error), 0), blocks},
	}
	if 1e-280 < top && top < 1e299 {
		panel.Y.Max = 1.08 * top
	}
	return panel
}
