package validate

import (
	"errors"
	"fmt"
	"iter"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/beadref/beadref/internal/decimal"
	"github.com/beadref/beadref/model"
	"github.com/beadref/beadref/validate/internal/names"
)

// A curve is shared by the points of one family in one system.
type curve struct {
	// counted marks a histogram, whose variance grows with the height of a bin.
	counted bool
}

// A bin is the stretch of x or r over which a histogram's value is the mean.
type bin struct{ low, high float64 }

// A coordinate is an argument as it was printed.
type coordinate struct{ value, slack float64 }

// placeCurves gives each point of a column its argument. A point that can have
// none is left out, and loses its quantity.
func (t *resultsMeasurer) placeCurves(c names.Column, points []*point) error {
	bySystem := map[model.Spec][]*point{}
	var order []model.Spec
	for _, p := range points {
		spec := p.system.Spec()
		if bySystem[spec] == nil {
			order = append(order, spec)
		}
		bySystem[spec] = append(bySystem[spec], p)
	}
	for _, spec := range order {
		points := bySystem[spec]
		arguments, err := t.argumentsOf(c.Quantity, points)
		if err != nil {
			return err
		}
		if len(arguments) != len(points) {
			return errors.New("it shares its argument's column with another kind of curve; put each in a table of its own")
		}
		// One stray point is left out, but many show that the run had other beads.
		if stray := len(points) - len(slices.DeleteFunc(slices.Clone(arguments), func(x *big.Rat) bool { return x == nil })); stray > max(1, len(points)/10) {
			return fmt.Errorf("%d of its %d times fall between two beads or beyond the end of the path, so it is not a curve of %v; "+
				"check --beads and --tau, and call the column lag if it counts beads", stray, len(points), points[0].system)
		}
		shared := &curve{counted: points[0].bin != nil || c.Quantity == model.Cycle}
		for i, p := range points {
			err := errors.New("its time falls between two beads, or beyond the end of the path")
			if p.curve = shared; arguments[i] != nil {
				p.quantity = c.Quantity.At(arguments[i])
				if err = p.quantity.Check(); err == nil && undefined(p.measurement) != "" {
					err = fmt.Errorf("there is no %s to compare with: %s", c.Quantity, undefined(p.measurement))
				}
			}
			if err != nil {
				t.leaveOut(p.row.place, c.Name, err)
				p.quantity = ""
			}
		}
		if shared.counted {
			fillEmptyBins(points)
		}
	}
	return nil
}

// coordinates reads the column of one kind of argument. It returns nil if there is none.
func (t *resultsMeasurer) coordinates(points []*point, kinds ...string) (list []coordinate, kind string, err error) {
	column := slices.IndexFunc(t.columns, func(c names.Column) bool { return c.Role == names.Argument && slices.Contains(kinds, c.Key) })
	if column < 0 {
		return nil, "", nil
	}
	for _, p := range points {
		cell, scale := p.row.cells[column], 1.0
		if p.quantity == model.Density || p.quantity == model.Radial {
			scale = p.unit.Scale(model.X, p.system)
		}
		text, _ := t.numbers.Standard(cell) // what is no number is refused below
		if x, err := decimal.Parse(text); err == nil && math.Abs(toFloat(x)) < 1e30 {
			list = append(list, coordinate{scale * toFloat(x), scale * toFloat(x.LastPlace()) / 2})
		} else if quantities, err := model.ParseQuantities("density(" + cell + ")"); err == nil && len(quantities) == 1 {
			list = append(list, coordinate{scale * ratToFloat(quantities[0].Argument()), 0})
		} else {
			return nil, "", fmt.Errorf("%s: its argument %.40q is not a number", p.row.place, cell)
		}
	}
	return list, t.columns[column].Key, nil
}

// exactly rounds an argument to 12 digits of a scale, which removes the noise of float64.
func exactly(x, scale float64) *big.Rat {
	places := 11 - int(math.Floor(math.Log10(max(scale, math.Abs(x), 1e-30))))
	argument, _ := new(big.Rat).SetString(strconv.FormatFloat(x, 'f', max(places, 0), 64))
	return argument
}

func (t *resultsMeasurer) argumentsOf(family model.Quantity, points []*point) ([]*big.Rat, error) {
	switch family {
	case model.Density, model.Radial:
		return t.placeBins(family, points)
	case model.Corr:
		times, kind, err := t.coordinates(points, names.Lag, names.ImaginaryTime, names.AnyTime)
		return t.placeTimes(times, kind, points[0].system), err
	}
	counts, _, err := t.coordinates(points, names.CycleLength, names.State)
	arguments := make([]*big.Rat, len(counts))
	for i, count := range counts {
		arguments[i] = exactly(count.value, 1)
	}
	return arguments, err
}

// placeTimes turns times into fractions of the path. A column t may count in any of
// three ways: the one is taken that puts the most points on neighbouring beads.
func (t *resultsMeasurer) placeTimes(times []coordinate, kind string, system model.System) (best []*big.Rat) {
	beads, bestScore, bestName := system.Beads(), -1, ""
	tau := ratToFloat(system.Tau())
	if spec, squares := system.Spec(), system.OmegaSquared(); spec.Tau != "" && !strings.Contains(spec.Tau, "/"+string(system.EnergyUnit())) && spec.HbarOmega != "" {
		tau *= math.Sqrt(ratToFloat(squares[0])) // a bare τ is in units of 1/ħω
	}
	for _, way := range []struct {
		kind, name string
		length     float64
	}{{names.AnyTime, "a fraction of the path", 1}, {names.ImaginaryTime, "imaginary time, from 0 to τ", tau}, {names.Lag, "a number of beads", float64(beads)}} {
		if kind != names.AnyTime && kind != way.kind {
			continue
		}
		fractions, score, previous := make([]*big.Rat, len(times)), 0, -2.0
		for i, time := range times {
			fraction := time.value / way.length
			lag := math.Round(fraction * float64(beads))
			switch slack := min(time.slack/way.length*float64(beads), 0.1) + 1e-9; {
			case !(fraction >= 0 && fraction <= 1+time.slack/way.length/5):
			case beads == 0:
				fractions[i], score = exactly(min(fraction, 1), 1), score+len(times)
			case math.Abs(fraction*float64(beads)-lag) <= slack:
				if fractions[i], score = big.NewRat(int64(lag), beads), score+len(times); lag == previous+1 {
					score++
				}
			}
			previous = lag
		}
		if score > bestScore {
			best, bestScore, bestName = fractions, score, way.name
		}
	}
	if kind == names.AnyTime {
		t.found.warn("The time of the correlation function is read as " + bestName + ". To choose, call its column lag (in beads) or tau (imaginary time).")
	}
	return best
}

// placeBins finds the bins of a histogram: from its edges or widths or, if the
// values have error bars, from the even spacing of its centres.
func (t *resultsMeasurer) placeBins(family model.Quantity, points []*point) ([]*big.Rat, error) {
	centres, _, centreErr := t.coordinates(points, names.Position, names.Distance)
	lows, _, lowErr := t.coordinates(points, names.LowerEdge)
	highs, _, highErr := t.coordinates(points, names.UpperEdge)
	widths, _, widthErr := t.coordinates(points, names.BinWidth)
	if err := errors.Join(centreErr, lowErr, highErr, widthErr); err != nil {
		return nil, err
	}
	spacing := 0.0
	if widths == nil && (lows == nil || highs == nil) && slices.ContainsFunc(points, func(p *point) bool { return p.errorBar != nil }) {
		if spacing = snapToGrid(centres); spacing == 0 && len(points) > 1 {
			t.found.warn("The positions are not evenly spaced, so each value is compared with the density at its position. For a histogram, add the columns x_lo and x_hi.")
		}
	}
	arguments := make([]*big.Rat, len(points))
	for i, p := range points {
		var b bin
		switch {
		case lows != nil && highs != nil:
			b = bin{lows[i].value, highs[i].value}
		case centres == nil:
			b = bin{lows[i].value, lows[i].value + widths[i].value}
		case widths != nil:
			b = bin{centres[i].value - widths[i].value/2, centres[i].value + widths[i].value/2}
		default:
			b = bin{centres[i].value - spacing/2, centres[i].value + spacing/2}
		}
		if arguments[i] = exactly((b.low+b.high)/2, b.high-b.low); b.low > b.high {
			return nil, fmt.Errorf("%s: its bin ends before it starts", p.row.place)
		}
		if family == model.Radial {
			b.low = max(b.low, 0)
		}
		if b.low < b.high {
			p.bin = &b
			t.found.note("The density is taken for a histogram: each value is compared with the exact mean over its bin.")
		}
	}
	return arguments, nil
}

// snapToGrid returns the spacing of centres that lie on an even grid, some of which
// may be missing, and moves them on to it. It returns 0 if they do not.
func snapToGrid(centres []coordinate) float64 {
	var sorted []float64
	for _, c := range centres {
		sorted = append(sorted, c.value)
	}
	if sorted = slices.Compact(slices.Sorted(slices.Values(sorted))); len(sorted) < 2 {
		return 0
	}
	least, steps := math.Inf(1), 0.0
	for i := range sorted[1:] {
		least = min(least, sorted[i+1]-sorted[i])
	}
	for i := range sorted[1:] {
		steps += math.Round((sorted[i+1] - sorted[i]) / least)
	}
	spacing := (sorted[len(sorted)-1] - sorted[0]) / steps
	onGrid := func(x float64) float64 { return sorted[0] + spacing*math.Round((x-sorted[0])/spacing) }
	if steps > 2*float64(len(sorted)) || slices.ContainsFunc(sorted, func(x float64) bool { return math.Abs(x-onGrid(x)) > spacing/20 }) {
		return 0
	}
	for i := range centres {
		centres[i].value = onGrid(centres[i].value)
	}
	return spacing
}

// fillEmptyBins gives a bin that nothing fell into the error of one count. A bin
// of k counts, each of weight q, has the value kq and the variance kq², so q is
// the variance over the value. The nearest bin with an error bar supplies it.
func fillEmptyBins(points []*point) {
	weights := make([]*decimal.Number, len(points))
	for i, p := range points {
		if p.value != nil && p.errorBar != nil {
			errorBar := toFloat(p.errorBar)
			weights[i] = fromFloat(errorBar*errorBar/max(math.Abs(toFloat(p.value)), errorBar), 3)
		}
	}
	for _, order := range []iter.Seq2[int, *point]{slices.All(points), slices.Backward(points)} {
		var weight *decimal.Number
		for i, p := range order {
			if weights[i] != nil && weights[i].Sign() > 0 {
				weight = weights[i]
			} else if p.value != nil && p.value.Sign() == 0 && p.errorBar == nil {
				p.errorBar = weight
			}
		}
	}
}
