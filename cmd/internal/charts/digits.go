package charts

import (
	"errors"
	"slices"
	"strings"

	"github.com/beadref/beadref/cmd/internal/figure"
	"github.com/beadref/beadref/compare"
	"github.com/beadref/beadref/model"
)

// Digits gathers the rows of a comparison for a figure: curves along the one
// swept number, or heat maps of the first run if n and the temperature are swept.
type Digits struct {
	swept  []string
	x, y   string // y is empty for curves
	first  compare.Row
	curves curveSet
	// The digits of the first run: in all, and of Z with each loss alone.
	whole, propagator, recursion cells
	hasTimeStep                  bool // some row is predicted to lose bits in its propagator
}

type cells map[[2]float64]int

// NewDigits refuses a sweep that has no such figure.
func NewDigits(sweep *model.Sweep) (*Digits, error) {
	d := &Digits{swept: sweep.Varying(), whole: cells{}, propagator: cells{}, recursion: cells{}}
	for _, key := range []string{"n", "tau", "temperature", "theta", "rs", "beads", "d"} {
		switch {
		case !slices.Contains(d.swept, key):
		case d.x == "":
			d.x = key
		case d.x == "n" && (key == "tau" || key == "temperature" || key == "theta"):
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
	d.hasTimeStep = d.hasTimeStep || row.Propagator.Predicted > 0
	x := coordinate(row.System, d.x)
	for i, run := range row.Runs {
		others := describe(row.System, func(key string) bool { return key != d.x && slices.Contains(d.swept, key) })
		switch {
		case len(run.CorrectDigits) == 0:
		case d.y != "":
			if i == 0 {
				d.addCell([2]float64{x, coordinate(row.System, d.y)}, run)
			}
		case run.Arithmetic == "float64" || run.Method == row.Runs[0].Method && others == "":
			if err := d.curves.add(joinLabel(runLabel(run), others), figure.Point{X: x, Y: float64(run.LeastDigits())}); err != nil {
				return err
			}
		}
	}
	return nil
}

func (d *Digits) addCell(place [2]float64, run compare.Run) {
	d.whole[place] = run.LeastDigits()
	if run.Propagator != nil {
		d.propagator[place] = run.Propagator.CorrectDigits
	}
	if run.Recursion != nil {
		d.recursion[place] = run.Recursion.CorrectDigits
	}
}

// runLabel is such as "newton in 256 bits".
func runLabel(run compare.Run) string {
	if bits, isBig := strings.CutPrefix(run.Arithmetic, "big"); isBig {
		return run.Method + " in " + bits + " bits"
	}
	return run.Method + " in " + run.Arithmetic
}

func (d *Digits) fixedPart() string {
	return describe(d.first.System, func(key string) bool { return !slices.Contains(d.swept, key) })
}

// Figure draws the rows so far. What names the quantities that were compared.
func (d *Digits) Figure(what string) figure.Figure {
	if d.y == "" {
		panel := figure.Panel{Curves: d.curves.finish(), Y: figure.Axis{Label: "correct digits of " + what}}
		panel.X = figure.Axis{Label: axisLabel(d.first.System, d.x), Log: spreadsOverDecades(abscissas(panel.Curves))}
		return figure.Figure{Title: d.fixedPart(), Panels: []figure.Panel{panel}}
	}
	whole := d.heatMap(d.whole, "All losses together\nin "+what, "correct digits")
	return figure.Figure{Title: runLabel(d.first.Runs[0]) + ": " + d.fixedPart(), Panels: append([]figure.Panel{whole}, d.lossMaps()...)}
}

// Losses draws only the heat maps of the propagator's loss and the recursion's.
func (d *Digits) Losses(title string) figure.Figure {
	return figure.Figure{Title: title, Panels: d.lossMaps()}
}

func (d *Digits) lossMaps() (panels []figure.Panel) {
	if len(d.propagator) > 0 && d.hasTimeStep {
		panels = append(panels, d.heatMap(d.propagator, "The propagator alone: a small time step\n(Z of one particle, so the same for every n)", "correct digits of Z"))
	}
	if len(d.recursion) > 0 {
		panels = append(panels, d.heatMap(d.recursion, "The recursion alone: alternating signs\n(Z with a stable propagator)", "correct digits of Z"))
	}
	return panels
}

func (d *Digits) heatMap(digits cells, title, label string) figure.Panel {
	heat := &figure.Heat{Max: 15, Label: label}
	for cell := range digits {
		heat.X, heat.Y = append(heat.X, cell[0]), append(heat.Y, cell[1])
	}
	heat.X, heat.Y = slices.Compact(slices.Sorted(slices.Values(heat.X))), slices.Compact(slices.Sorted(slices.Values(heat.Y)))
	for _, y := range heat.Y {
		line := slices.Repeat([]int{-1}, len(heat.X))
		for i, x := range heat.X {
			if count, ok := digits[[2]float64{x, y}]; ok {
				line[i] = count
			}
		}
		heat.Cells = append(heat.Cells, line)
	}
	spec := d.first.System
	return figure.Panel{Title: title, X: figure.Axis{Label: axisLabel(spec, d.x)}, Y: figure.Axis{Label: axisLabel(spec, d.y)}, Heat: heat}
}
