package charts

import (
	"errors"
	"slices"

	"github.com/beadref/beadref/cmd/internal/figure"
	"github.com/beadref/beadref/compare"
	"github.com/beadref/beadref/model"
)

// Digits gathers the rows of a comparison for a figure: curves along the one
// swept number, or a heat map of the first run if n and the temperature are swept.
type Digits struct {
	swept  []string
	x, y   string // y is empty for curves
	first  compare.Row
	curves curveSet
	cells  map[[2]float64]int
}

// NewDigits refuses a sweep that has no such figure.
func NewDigits(sweep *model.Sweep) (*Digits, error) {
	d := &Digits{swept: sweep.Varying(), cells: map[[2]float64]int{}}
	for _, key := range []string{"n", "tau", "temperature", "beads", "d"} {
		switch {
		case !slices.Contains(d.swept, key):
		case d.x == "":
			d.x = key
		case d.x == "n" && (key == "tau" || key == "temperature"):
			d.y = key
		}
	}
	if d.x == "" {
		return nil, errors.New("--plot needs a sweep; give a range, such as -n 1:100")
	}
	if d.y != "" && len(d.swept) > 2 {
		return nil, errors.New("--plot draws a heat map over n and the temperature; give one value of everything else")
	}
	return d, nil
}

// Add takes one row.
func (d *Digits) Add(row compare.Row) error {
	if d.first.Runs == nil {
		d.first = row
	}
	x := coordinate(row.System, d.x)
	for i, run := range row.Runs {
		others := describe(row.System, func(key string) bool { return key != d.x && slices.Contains(d.swept, key) })
		switch {
		case len(run.CorrectDigits) == 0:
		case d.y != "":
			if i == 0 {
				d.cells[[2]float64{x, coordinate(row.System, d.y)}] = run.LeastDigits()
			}
		case run.Arithmetic == "float64" || run.Method == row.Runs[0].Method && others == "":
			if err := d.curves.add(joinLabel(run.Name(), others), figure.Point{X: x, Y: float64(run.LeastDigits())}); err != nil {
				return err
			}
		}
	}
	return nil
}

// Figure draws the rows so far. What names the quantities that were compared.
func (d *Digits) Figure(what string) figure.Figure {
	spec := d.first.System
	title := describe(spec, func(key string) bool { return !slices.Contains(d.swept, key) })
	panel := figure.Panel{X: figure.Axis{Label: axisLabel(spec, d.x)}}
	if d.y == "" {
		panel.Curves = d.curves.finish()
		panel.X.Log, panel.Y.Label = spreadsOverDecades(abscissas(panel.Curves)), "correct digits of "+what
		return figure.Figure{Title: title, Panels: []figure.Panel{panel}}
	}
	heat := &figure.Heat{Max: 15, Label: "correct digits of " + what}
	for cell := range d.cells {
		heat.X, heat.Y = append(heat.X, cell[0]), append(heat.Y, cell[1])
	}
	heat.X, heat.Y = slices.Compact(slices.Sorted(slices.Values(heat.X))), slices.Compact(slices.Sorted(slices.Values(heat.Y)))
	for _, y := range heat.Y {
		line := slices.Repeat([]int{-1}, len(heat.X))
		for i, x := range heat.X {
			if digits, ok := d.cells[[2]float64{x, y}]; ok {
				line[i] = digits
			}
		}
		heat.Cells = append(heat.Cells, line)
	}
	panel.Y.Label, panel.Heat = axisLabel(spec, d.y), heat
	return figure.Figure{Title: d.first.Runs[0].Name() + ": " + title, Panels: []figure.Panel{panel}}
}
