package charts

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/beadref/beadref/cmd/internal/figure"
	"github.com/beadref/beadref/model"
)

// A layout knows the panel and the curve of each value, before any is computed.
type layout struct {
	options       QuantityOptions
	systems       model.List
	specs         []model.Spec
	free, varying []string
	ruler         ruler // its key is empty if no number is swept
	quantities    []model.Quantity
	// alongArgument holds the families that are drawn along their argument.
	alongArgument map[model.Quantity]bool
	sheets        []*sheet
}

// A sheet is a panel in the making. Each of its curves is one subject in one case.
type sheet struct {
	along    model.Quantity // a family, or empty for the swept parameter
	measure  measure
	subjects []model.Quantity
	cases    []figure.Text // the values of the parameters that are not along the axis
	points   map[[2]int][]figure.Point
}

const argument = "argument"

var abscissaNames = map[string]string{
	"beta": "tau", "T": "temperature", "particles": "n", "N": "beads", "dt": timeStep, "time_step": timeStep, "timestep": timeStep,
	"x": argument, "r": argument, "t": argument, "k": argument, "j": argument,
}

func newLayout(systems model.List, options QuantityOptions, gaps *omissions) (*layout, error) {
	l := &layout{options: options, systems: systems, alongArgument: map[model.Quantity]bool{}}
	for _, system := range systems {
		l.specs = append(l.specs, system.Spec())
	}
	wanted := options.X
	if name, known := abscissaNames[wanted]; known {
		wanted = name
	}
	l.free, l.varying = freeKeys(l.specs, wanted)
	key, values := mostValued(l.specs, l.free)
	arguments := map[model.Quantity]int{}
	for _, q := range options.Engine.Quantities {
		arguments[q.Family()]++
	}
	for family, count := range arguments {
		// A few systems and a few more arguments are still meant as a profile.
		isProfile := count >= values || count >= 5 && len(systems) <= maxCurves/2
		if count > 1 && (wanted == argument || wanted == "" && isProfile) {
			l.alongArgument[family] = true
		}
	}
	switch {
	case wanted == "" || wanted == argument && len(l.alongArgument) > 0:
	case slices.Contains(l.free, wanted) && parameters[wanted] != "":
		key = wanted
	case key != "" || len(arguments) < len(options.Engine.Quantities):
		return nil, l.unknownAbscissa(len(arguments) < len(options.Engine.Quantities))
	}
	l.ruler = ruler{key, l.specs[0]}
	if key == "" && len(l.alongArgument) == 0 {
		return nil, errors.New("there is nothing to plot along; give a list or a range, such as --tau 0.5:10:0.5 or --quantities 'density(-3:3:0.1)'")
	}
	for _, q := range options.Engine.Quantities {
		if key == "" && !l.alongArgument[q.Family()] {
			gaps.count(q, "it is a single number here; sweep a parameter to draw it")
		} else {
			l.quantities = append(l.quantities, q)
		}
	}
	return l, l.checkRoom()
}

func (l *layout) unknownAbscissa(hasArgument bool) error {
	choices := slices.DeleteFunc(slices.Clone(l.varying), func(key string) bool { return parameters[key] == "" })
	if slices.Contains(choices, "beads") && !inBox(l.specs[0]) {
		placeIn(&choices, timeStep)
	}
	if hasArgument {
		choices = append(choices, argument)
	}
	return fmt.Errorf("-x: %.40q does not vary here; choose from %s", l.options.X, strings.Join(choices, ", "))
}

// checkRoom refuses too many curves before the work is done.
func (l *layout) checkRoom() error {
	for row := range l.systems {
		for _, q := range slices.CompactFunc(slices.Clone(l.quantities), func(a, b model.Quantity) bool { return l.subject(a) == l.subject(b) }) {
			if s, _ := l.place(row, q); len(s.subjects)*len(s.cases) > maxCurves {
				return errTooManyCurves
			}
		}
	}
	return nil
}

func (l *layout) subject(q model.Quantity) model.Quantity {
	if l.alongArgument[q.Family()] {
		return q.Family()
	}
	return q
}

// place returns the sheet of a value, and its subject and case there.
func (l *layout) place(row int, q model.Quantity) (*sheet, [2]int) {
	want, keys := sheet{measure: measure{words: "relative error against the continuum"}}, except(l.free, l.ruler.key)
	if l.alongArgument[q.Family()] {
		want.along, keys = q.Family(), l.free
	}
	if !l.options.Relative {
		want.measure = measureOf(l.systems[row], q, want.along == "" && l.ruler.key == "d")
	}
	i := slices.IndexFunc(l.sheets, func(s *sheet) bool { return s.along == want.along && s.measure == want.measure })
	if i < 0 {
		want.points = map[[2]int][]figure.Point{}
		i, l.sheets = len(l.sheets), append(l.sheets, &want)
	}
	s := l.sheets[i]
	return s, [2]int{placeIn(&s.subjects, l.subject(q)), placeIn(&s.cases, describe(l.specs[row], keys))}
}

func (l *layout) add(row int, q model.Quantity, y float64) {
	s, curve := l.place(row, q)
	p := figure.Point{Y: y}
	if s.along != "" {
		p.X = argumentOf(q)
	} else {
		p.X = l.ruler.at(l.specs[row])
	}
	s.points[curve] = append(s.points[curve], p)
}

func (l *layout) figure() figure.Figure {
	drawing := figure.Figure{Title: title(l.specs[0], l.varying)}
	for _, s := range l.sheets {
		panel := figure.Panel{Y: figure.Axis{Log: l.options.LogY || l.options.Relative}}
		var drawn []model.Quantity
		panel.Curves, drawn = s.curves(panel.Y)
		if s.along != "" {
			panel.X = argumentAxis(l.systems[0], s.along)
		} else {
			panel.X = l.ruler.axis()
		}
		panel.X.Log = l.options.LogX || s.along == "" && (l.options.Relative || spreadsOverDecades(abscissas(panel.Curves...)))
		if xs := abscissas(panel.Curves...); s.along == "" && l.ruler.key == timeStep && !panel.X.Log && len(xs) > 0 {
			panel.X.Max = 1.035 * slices.Max(xs) // from 0, where the continuum lies
		}
		if panel.Curves = withContinuumLevels(panel.Curves); !panel.IsEmpty() {
			panel.Y.Label = s.ordinateLabel(drawn, l.options.Relative)
			drawing.Panels = append(drawing.Panels, panel)
		}
	}
	return drawing
}

// curves leaves out those with nothing to show, and returns the subjects that remain.
// Where it can, it gives a case one colour and a subject one dash.
func (s *sheet) curves(y figure.Axis) (curves []figure.Curve, drawn []model.Quantity) {
	var shown [][2]int
	for i, subject := range s.subjects {
		for k := range s.cases {
			if slices.ContainsFunc(s.points[[2]int{i, k}], func(p figure.Point) bool { return y.Shows(p.Y) }) {
				shown = append(shown, [2]int{i, k})
				placeIn(&drawn, subject)
			}
		}
	}
	for _, curve := range shown {
		subject, k := slices.Index(drawn, s.subjects[curve[0]]), curve[1]
		c := figure.Curve{Label: s.cases[k], Points: ascending(s.points[curve]), Style: styleOf(subject*len(s.cases) + k)}
		if c.Label == continuum && len(drawn) <= figure.Dashes {
			c.Colour, c.Dash, c.Thin = 0, subject, true
		} else if len(drawn) > 1 && len(drawn) <= figure.Dashes && len(s.cases) > 1 && len(s.cases) <= figure.Colours {
			c.Colour, c.Dash = 1+k, subject
		}
		c.Marks = len(c.Points) <= fewPoints && c.Label != continuum
		if len(drawn) > 1 {
			c.Label = join(Name(drawn[subject]), c.Label)
		}
		curves = append(curves, c)
	}
	return curves, drawn
}

func (s *sheet) ordinateLabel(drawn []model.Quantity, relative bool) figure.Text {
	q := drawn[0]
	switch heats := !slices.Contains(drawn, model.S); {
	case len(drawn) == 1 && relative:
		return "relative error of " + symbolOf(q) + " against the continuum"
	case relative:
		return s.measure.words
	case q == model.Z:
		return logarithmOfZ
	case len(drawn) == 1:
		return withUnit(Name(q), s.measure.unit)
	case heats && (q == model.CT || q == model.CH):
		return withUnit("specific heat", s.measure.unit)
	}
	return withUnit(s.measure.words, s.measure.unit)
}

// withContinuumLevels turns each point at N = ∞ into a level line.
func withContinuumLevels(curves []figure.Curve) []figure.Curve {
	xs := abscissas(curves...)
	var levels []figure.Curve
	for _, c := range curves {
		last := c.Points[len(c.Points)-1]
		if math.IsInf(last.X, 1) && len(xs) > 0 && !slices.ContainsFunc(levels, func(l figure.Curve) bool { return l.Points[0].Y == last.Y }) {
			levels = append(levels, level("", figure.Style{Thin: true}, xs, last.Y, 0))
		}
	}
	if len(levels) > 0 {
		levels[0].Label, curves[0].Label = continuum, cmp.Or(curves[0].Label, "$N$ beads")
	}
	return append(curves, levels...)
}
