package charts

import (
	"slices"

	"github.com/beadref/beadref/cmd/internal/figure"
	"github.com/beadref/beadref/model"
	"github.com/beadref/beadref/validate"
)

// maxResiduals and maxTraces keep a report small enough to open.
const (
	maxResiduals = 3000
	maxTraces    = 24
)

// Validation draws a report: the trace and the blocking of each time series, and
// the residuals or the agreeing digits of the rows of tables.
func Validation(report *validate.Report) (figures []figure.Figure) {
	inSeries := map[int]bool{}
	for _, file := range report.Files {
		for _, trace := range file.Traces {
			if inSeries[trace.Check] = true; len(figures) < maxTraces {
				figures = append(figures, traceFigure(file, trace, report.Checks[trace.Check]))
			}
		}
	}
	var withBars, without []validate.Check
	for i, c := range report.Checks {
		switch {
		case inSeries[i] || c.Reference == "" || c.Verdict == validate.Pass && i%(len(report.Checks)/maxResiduals+1) != 0:
		case c.Threshold > 0:
			withBars = append(withBars, c)
		case c.Error == "" || parseFloat(c.Error) == 0:
			without = append(without, c)
		}
	}
	if len(withBars) > 0 {
		panel := rowPanel(withBars, "(measured − exact) / error bar", func(c validate.Check) figure.Point { return figure.Point{Y: c.Sigmas, Error: 1} })
		xs, limit := abscissas(panel.Curves), withBars[0].Threshold
		panel.Curves = append(panel.Curves, level("exact", 0, xs, 0), level("limit of a pass", 1, xs, limit), level("", 1, xs, -limit))
		figures = append(figures, figure.Figure{Title: "Residuals", Panels: []figure.Panel{panel}})
	}
	if len(without) > 0 {
		panel := rowPanel(without, "digits that agree", func(c validate.Check) figure.Point { return figure.Point{Y: c.Digits} })
		figures = append(figures, figure.Figure{Title: "Agreement with the exact values", Panels: []figure.Panel{panel}})
	}
	return figures
}

// level is a black horizontal line across some abscissas.
func level(label string, dash int, xs []float64, y float64) figure.Curve {
	return figure.Curve{Label: label, Dash: dash, Points: []figure.Point{{X: slices.Min(xs), Y: y}, {X: slices.Max(xs), Y: y}}}
}

// rowPanel plots checks along the one number that varies, or else in their order.
func rowPanel(checks []validate.Check, label string, point func(validate.Check) figure.Point) figure.Panel {
	checks = checks[:min(len(checks), 2*maxResiduals)]
	varying := slices.DeleteFunc(model.SpecKeys(), func(key string) bool {
		return !slices.ContainsFunc(checks, func(c validate.Check) bool { return *c.System.Field(key) != *checks[0].System.Field(key) })
	})
	along := len(varying) == 1 && axisLabel(checks[0].System, varying[0]) != "" &&
		!slices.ContainsFunc(checks, func(c validate.Check) bool { return *c.System.Field(varying[0]) == "inf" })
	panel := figure.Panel{X: figure.Axis{Label: "check, in the order of the file"}, Y: figure.Axis{Label: label}}
	var set curveSet
	for i, c := range checks {
		p := point(c)
		if p.X = float64(i + 1); along {
			p.X, panel.X.Label = coordinate(c.System, varying[0]), axisLabel(c.System, varying[0])
		}
		set.add(string(c.Quantity), p) // there are fewer quantities than styles
	}
	panel.Curves = set.finish()
	for i := range panel.Curves {
		panel.Curves[i].Marks, panel.Curves[i].NoLine = true, true
	}
	panel.X.Log = spreadsOverDecades(abscissas(panel.Curves))
	return panel
}

func traceFigure(file validate.Reading, trace validate.Trace, check validate.Check) figure.Figure {
	blocks := figure.Curve{Label: "from blocks", Colour: 1, Marks: true}
	for i, rows := range trace.BlockRows {
		blocks.Points = append(blocks.Points, figure.Point{X: float64(rows), Y: trace.Errors[i]})
	}
	used := level("error bar used", 1, abscissas([]figure.Curve{blocks}), parseFloat(check.Error))
	top := 1.1 * max(slices.Max(trace.Errors), parseFloat(check.Error))
	if !(top < 1e300) {
		top = 0
	}
	blocking := figure.Panel{X: figure.Axis{Label: "rows in a block", Log: true}, Y: figure.Axis{Label: "error of the mean", Max: top}, Curves: []figure.Curve{blocks, used}}
	drawing := figure.Figure{Title: string(check.Quantity) + " from " + check.Source, Panels: []figure.Panel{blocking}}
	if len(trace.Means) == 0 {
		return drawing
	}
	dropped, kept := figure.Curve{Label: "transient", Colour: 2}, figure.Curve{Label: "kept", Colour: 6}
	for i, mean := range trace.Means {
		p := figure.Point{X: (float64(i) + 0.5) * float64(trace.RowsPerMean), Y: mean}
		if i*trace.RowsPerMean < file.Dropped {
			dropped.Points = append(dropped.Points, p)
		} else {
			kept.Points = append(kept.Points, p)
		}
	}
	y := figure.Axis{Label: QuantityLabel(check.Quantity, model.EnergyUnit(check.System.EnergyUnit))}
	// A transient can be a thousand times the rest, so the kept part sets the range.
	if ys := append(slices.Clone(trace.Means[len(dropped.Points):]), parseFloat(check.Reference)); len(ys) > 1 {
		room := (slices.Max(ys) - slices.Min(ys)) / 3
		y.Min, y.Max = slices.Min(ys)-room, slices.Max(ys)+room
	}
	exact := level("exact", 0, []float64{0, float64(file.Rows)}, parseFloat(check.Reference))
	panel := figure.Panel{X: figure.Axis{Label: "row"}, Y: y, Curves: []figure.Curve{dropped, kept, exact, {Label: blocks.Label, Colour: 1, Marks: true}, {Label: used.Label, Dash: 1}}}
	drawing.Panels = []figure.Panel{panel, blocking}
	return drawing
}
