package diagnose

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/stat"

	"github.com/beadref/beadref/model"
)

// percent writes a relative size to two digits.
func percent(x float64) string {
	if x < 1e-5 {
		return fmt.Sprintf("a fraction %.1e", x)
	}
	rounded, _ := strconv.ParseFloat(fmt.Sprintf("%.2g", 100*x), 64)
	return spell(rounded) + "%"
}

func span(low, high float64, format string) string {
	if from, to := fmt.Sprintf(format, low), fmt.Sprintf(format, high); from != to {
		return from + " to " + to
	}
	return fmt.Sprintf(format, low)
}

// placeOf names the parameters in which an observation's system differs from the others.
func placeOf(o *observation, others []*observation) string {
	spec, differs := o.System.Spec(), map[string]bool{}
	for _, r := range spread(distinct(others, runOf), 50) {
		other := r.system.Spec()
		for _, key := range model.SpecKeys() {
			differs[key] = differs[key] || *other.Field(key) != *spec.Field(key)
		}
	}
	var pairs []string
	for _, key := range model.SpecKeys() {
		if differs[key] && *spec.Field(key) != "" {
			pairs = append(pairs, key+" = "+*spec.Field(key))
		}
	}
	return strings.Join(pairs, ", ")
}

// describe says what the first few failed columns show, in a sentence each.
func describe(observations []*observation) (sentences []string) {
	failed := distinct(filter(observations, func(o *observation) bool { return o.Failed }), columnOf)
	for _, c := range failed[:min(len(failed), 3)] {
		sentences = append(sentences, c.name+" "+describeColumn(filter(observations, func(o *observation) bool { return o.column == c }))+".")
	}
	return sentences
}

func describeColumn(all []*observation) string {
	rows, failed := filter(all, (*observation).usable), filter(all, func(o *observation) bool { return o.Failed })
	off := filter(rows, func(o *observation) bool { return math.Abs(o.sigmas()) > 2 })
	switch {
	case !slices.ContainsFunc(failed, (*observation).usable):
		return fmt.Sprintf("is not a finite number, or is out of range, in %d of %d rows", len(failed), len(all))
	case len(off) == 0 && !rows[0].hasBar():
		least := slices.MinFunc(failed, func(a, b *observation) int { return cmp.Compare(a.digits(), b.digits()) }).digits()
		return fmt.Sprintf("agrees to at least %.0f digits, which is near the limit of float64, and --rtol asks for more", math.Floor(least))
	case len(rows) == 1:
		return "is " + offBy(rows[0])
	case len(failed) <= max(len(all)/10, 1) && len(off) <= len(failed)+len(all)/10 && len(off) > 0:
		worst := slices.MaxFunc(off, func(a, b *observation) int { return cmp.Compare(math.Abs(a.sigmas()), math.Abs(b.sigmas())) })
		return fmt.Sprintf("fails in only %d of %d rows, and at worst is %s (%s)", len(failed), len(all), offBy(worst), cmp.Or(worst.Source, placeOf(worst, all)))
	}
	if factor, ok := commonValue(rows, func(o *observation) (float64, float64) { return o.value / o.exact, o.sigma / math.Abs(o.exact) }); ok && rows[0].Quantity != model.Z {
		return "is " + factor.interval() + " times the exact value in every row"
	}
	if offset, ok := commonValue(rows, func(o *observation) (float64, float64) { return o.value - o.exact, o.sigma }); ok {
		offset.Unit = rows[0].System.UnitOf(rows[0].quantity)
		return fmt.Sprintf("is off by the same amount in every row: %s less its exact value is %s", rows[0].quantity.Family(), offset.interval())
	}
	if len(off) == 0 {
		off = rows
	}
	sizes := make([]float64, len(off))
	for i, o := range off {
		sizes[i] = math.Abs(o.deviation())
	}
	direction := "too high in some rows and too low in others"
	switch len(filter(off, func(o *observation) bool { return o.value > o.exact })) {
	case 0:
		direction = "too low"
	case len(off):
		direction = "too high"
	}
	return fmt.Sprintf("is %s, by up to %s%s", direction, percent(slices.Max(sizes)), trend(off, sizes))
}

func offBy(o *observation) string {
	direction := "too high"
	if o.value < o.exact {
		direction = "too low"
	}
	switch ratio := o.value / o.exact; {
	case o.Quantity == model.Z:
		return fmt.Sprintf("%s: its logarithm is off by %.3g", direction, o.value-o.exact)
	case o.exact == 0:
		return fmt.Sprintf("%.3g, where it should be 0", o.value)
	case ratio > 2 || ratio < 0.5:
		return fmt.Sprintf("%.4g times the exact value", ratio)
	}
	return percent(math.Abs(o.deviation())) + " " + direction
}

// commonValue returns the weighted mean of some number, if every row agrees with it.
func commonValue(rows []*observation, of func(*observation) (value, sigma float64)) (*Fitted, bool) {
	values, weights := make([]float64, len(rows)), make([]float64, len(rows))
	precision, chiSquared := 0.0, 0.0
	for i, o := range rows {
		value, sigma := of(o)
		values[i], weights[i] = value, 1/(sigma*sigma)
		precision += weights[i]
	}
	mean := stat.Mean(values, weights)
	for i, x := range values {
		chiSquared += weights[i] * (x - mean) * (x - mean)
	}
	freedom := float64(len(rows) - 1)
	return &Fitted{Value: mean, Error: 1 / math.Sqrt(precision)}, chiSquared <= freedom+3*math.Sqrt(2*freedom)
}

// trend names the parameter that the size of the relative error follows best.
func trend(rows []*observation, sizes []float64) (clause string) {
	if len(rows) < 3 || slices.Min(sizes) == 0 || slices.Max(sizes) < 1.5*slices.Min(sizes) {
		return ""
	}
	logs := make([]float64, len(rows))
	for i, size := range sizes {
		logs[i] = math.Log(size)
	}
	best := 0.85
	for _, p := range []struct {
		name, symbol string
		of           func(*observation) float64
	}{
		{"the number of beads", "N", func(o *observation) float64 { return o.run.slices() }},
		{"the inverse temperature", "τ", func(o *observation) float64 { return o.run.tau }},
		{"the time step", "ε", func(o *observation) float64 { return o.run.step() }},
		{"the number of particles", "n", func(o *observation) float64 { return float64(o.run.particles) }},
		{"the dimension", "d", func(o *observation) float64 { return float64(o.run.dimension) }},
		{"the size of the argument", "", func(o *observation) float64 { return math.Abs(o.argument()) + 1 }},
	} {
		x := make([]float64, len(rows))
		for i, o := range rows {
			x[i] = math.Log(p.of(o))
		}
		correlation := math.Abs(stat.Correlation(x, logs, nil))
		if !(correlation > best+1e-6) || slices.Max(x)-slices.Min(x) < 1e-9 {
			continue
		}
		_, power := stat.LinearRegression(x, logs, nil, false)
		best, clause = correlation, ", and the relative error grows with "+p.name
		if power < 0 {
			clause = ", and the relative error shrinks with " + p.name
		}
		if correlation > 0.97 && p.symbol != "" {
			clause += fmt.Sprintf(", about as %s^%.1f", p.symbol, power)
		}
	}
	return clause
}

// drifts says where each quantity of a sweep without error bars first fails.
func drifts(observations []*observation) (notes []string) {
	type strand struct {
		file     string
		quantity model.Quantity
	}
	previous, done := map[strand]*observation{}, map[strand]bool{}
	for _, o := range observations {
		key := strand{o.File, o.Quantity}
		if before := previous[key]; !o.hasBar() && o.Failed && before != nil && !before.Failed && before.run != o.run && !done[key] && len(notes) < maxCauses {
			done[key] = true
			notes = append(notes, fmt.Sprintf("%s starts to drift at %s (%s, %s): %.1f digits agree, after %.1f.",
				o.Quantity, placeOf(o, []*observation{before}), o.File, o.Source, o.digits(), before.digits()))
		}
		previous[key] = o
	}
	return notes
}
