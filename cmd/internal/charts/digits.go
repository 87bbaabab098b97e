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
	swept []string
	// oneStep is set if the beads follow the temperature, at a fixed time step.
	oneStep bool
	x, y    string // y is empty for curves
	first   compare.Row
	curves  []figure.Curve
	// The digits of the first run: in all, and of Z with each loss alone.
	whole, propagator, recursion cells
	hasTimeStep                  bool // some row is predicted to lose bits in its propagator
}

type cells map[[2]float64]int

// NewDigits refuses a sweep that has no such figure.
func NewDigits(sweep *model.Sweep) (*Digits, error) {
	d := &Digits{swept: sweep.Varying(), whole: cells{}, propagator: cells{}, recursion: cells{}}
	var sample []model.Spec
	for i := 0; i < sweep.Len(); i += sweep.Len()/500 + 1 {
		if system, err := sweep.At(i); err == nil {
			sample = append(sample, system.Spec())
		}
	}
	if len(sample) > 0 && slices.Contains(d.swept, "beads") {
		free, _ := freeKeys(sample, "")
		d.oneStep = sample[0].TimeStep != "" && !slices.Contains(free, timeStep)
	}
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
	if d.y != "" && len(d.swept) > 2 && !(d.oneStep && len(d.swept) == 3) {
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
	x, others := d.ruler(d.x).at(row.System), describe(row.System, except(d.swept, d.x))
	if d.oneStep {
		others = describe(row.System, except(except(d.swept, d.x), "beads"))
	}
	for i, run := range row.Runs {
		switch {
		case len(run.CorrectDigits) == 0:
		case d.y != "":
			if i == 0 {
				d.addCell([2]float64{x, d.ruler(d.y).at(row.System)}, run)
			}
		case run.Arithmetic == "float64" || run.Method == row.Runs[0].Method && others == "":
			if err := d.addPoint(join(runLabel(run), others), figure.Point{X: x, Y: float64(run.LeastDigits())}); err != nil {
				return err
			}
		}
	}
	return nil
}

func (d *Digits) ruler(key string) ruler { return ruler{key, d.first.System} }

func (d *Digits) addPoint(label figure.Text, point figure.Point) error {
	i := slices.IndexFunc(d.curves, func(c figure.Curve) bool { return c.Label == label })
	if i < 0 {
		if i = len(d.curves); i == maxCurves {
			return errTooManyCurves
		}
		d.curves = append(d.curves, figure.Curve{Label: label, Style: styleOf(i)})
	}
	d.curves[i].Points = append(d.curves[i].Points, point)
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

var methods = map[string]figure.Text{"newton": "recursion (newton)", "closed": "product (closed)", "stable": "remedy (stable)"}

// runLabel is such as "recursion (newton) in 256 bits".
func runLabel(run compare.Run) figure.Text {
	arithmetic := run.Arithmetic
	if bits, isBig := strings.CutPrefix(arithmetic, "big"); isBig {
		arithmetic = bits + " bits"
	}
	return methods[run.Method] + " in " + figure.Verbatim(arithmetic)
}

// Figure draws the rows so far, in which these quantities were compared.
func (d *Digits) Figure(quantities []model.Quantity) figure.Figure {
	spec := d.first.System
	if d.oneStep {
		spec = withTimeStep(spec)
	}
	what, system := figure.Text("the worst quantity"), title(spec, d.swept)
	if len(quantities) == 1 {
		what = symbolOf(quantities[0])
	}
	if d.y != "" && len(d.whole) > 0 {
		whole := d.heatMap(d.whole, "All losses together\nDigits of "+what)
		return figure.Figure{Title: system + ": " + runLabel(d.first.Runs[0]), Panels: append([]figure.Panel{whole}, d.lossMaps()...)}
	}
	panel := figure.Panel{X: d.ruler(d.x).axis(), Y: figure.Axis{Label: "correct digits of " + what, Whole: true}}
	for _, c := range d.curves {
		c.Points = ascending(slices.Clone(c.Points))
		c.Marks = len(c.Points) <= fewPoints
		panel.Curves = append(panel.Curves, c)
	}
	panel.X.Log = spreadsOverDecades(abscissas(panel.Curves...))
	return figure.Figure{Title: system, Panels: []figure.Panel{panel}}
}

// Losses draws only the heat maps of the propagator's loss and the recursion's.
func (d *Digits) Losses(title figure.Text) figure.Figure {
	return figure.Figure{Title: title, Panels: d.lossMaps()}
}

func (d *Digits) lossMaps() (panels []figure.Panel) {
	if len(d.propagator) > 0 && d.hasTimeStep {
		panels = append(panels, d.heatMap(d.propagator, "The propagator alone: a small time step\nDigits of $Z$ of one particle, so the same for every $n$"))
	}
	if len(d.recursion) > 0 {
		panels = append(panels, d.heatMap(d.recursion, "The recursion alone: alternating signs\nDigits of $Z$, given a stable propagator"))
	}
	return panels
}

func (d *Digits) heatMap(digits cells, title figure.Text) figure.Panel {
	heat := &figure.Heat{Max: 15, Label: "correct digits"}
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
	return figure.Panel{Title: title, X: d.ruler(d.x).axis(), Y: d.ruler(d.y).axis(), Heat: heat}
}
