package diagnose

import (
	"fmt"
	"math"
	"strconv"
)

func (f family) member(x float64) hypothesis {
	h := f.hypothesis
	h.tuned, h.predict = true, f.at(f.parameter(x))
	return h
}

// fit finds a family's best member, and charges it for the freedom: its likelihood is
// multiplied by the prior chance of a parameter that fits as well (Laplace's method).
func (q *inquiry) fit(f family) (finding, bool) {
	x, found := q.matchLead(f)
	if !found {
		return finding{}, false
	}
	var width float64
	for range 2 {
		step, sigma, ok := q.refine(f, x, width)
		if !ok {
			return finding{}, false
		}
		if x, width = x+step, sigma; math.Abs(step) < sigma/2 {
			break
		}
	}
	result, fits := q.try(f.member(x))
	if !fits {
		return finding{}, false
	}
	value := f.parameter(x)
	slope := math.Abs(f.parameter(x+1e-6)-value) / 1e-6
	result.fitted = &Fitted{Name: f.name, Value: value, Error: slope * width, Unit: f.unit}
	// reach is the range of the parameter that fits, with round values counted as wider.
	reach, text := math.Sqrt(2*math.Pi)*result.fitted.Error, result.fitted.interval()
	if f.mayBeRound {
		var round string
		if reach, round = roundReach(value, result.fitted.Error, f.unit == ""); round != "" {
			text, result.round = text+", which is the round number "+round, true
		}
	}
	result.logLikelihood += math.Log(min(f.density(x)*reach/slope, 1))
	result.claim = f.describe(text)
	return result, true
}

// matchLead finds the x at which the lead is predicted, by the secant method.
func (q *inquiry) matchLead(f family) (float64, bool) {
	lead := q.lead
	miss := func(x float64) float64 {
		return (f.member(x).predict(lead, lead.column.kinds[0].kind) - lead.value) / lead.sigma
	}
	previous, x := f.start, f.start+0.05
	before := miss(previous)
	for range 16 {
		now := miss(x)
		if math.Abs(now) < 0.05 {
			return x, true
		}
		step := -now * (x - previous) / (now - before)
		if math.IsNaN(step) || math.IsInf(step, 0) || math.Abs(x-f.middle) > 4*f.spread {
			break
		}
		previous, before, x = x, now, x+max(min(step, f.spread), -f.spread)
	}
	return 0, false
}

// refine returns the Gauss–Newton step from x for all witnesses, and the uncertainty of
// x. It gives up where a witness is too far off for a small step to mend.
func (q *inquiry) refine(f family, x, width float64) (step, sigma float64, ok bool) {
	const patience = 2.5
	shift := max(min(width, 1e-3), 1e-5)
	var overlap, precision, chiSquared, bare float64
	var fits [][]residual
	var kinds []Estimator
	for _, p := range q.panels {
		var best []residual
		var kind Estimator
		refuted := true
		for _, g := range p.kinds {
			rows, predicted := q.residuals(f.member(x), p, g.kind, patience)
			if refuted = refuted && predicted && rows == nil; rows != nil && (best == nil || p.logIfExact(rows) > p.logIfExact(best)) {
				best, kind = rows, g.kind
			}
		}
		if refuted {
			return 0, 0, false
		}
		fits, kinds = append(fits, best), append(kinds, kind)
	}
	shifted := f.member(x + shift)
	for i, p := range q.panels {
		for j, r := range fits[i] {
			o, weight := p.witnesses[j], p.weight()/(1+r.slack*r.slack)
			slope := (r.miss - (o.value-shifted.predict(o, kinds[i]))/o.sigma) / shift
			overlap, precision = overlap+weight*slope*r.miss, precision+weight*slope*slope
			if !o.hasBar() {
				chiSquared, bare = chiSquared+weight*r.miss*r.miss, bare+1
			}
		}
	}
	// Values without error bars show their noise by how they scatter.
	scatter := math.Sqrt(max((chiSquared-overlap*overlap/precision)/max(bare-1, 1), 1))
	step, sigma = overlap/precision, scatter/math.Sqrt(precision)
	return step, sigma, !math.IsNaN(step+sigma) && !math.IsInf(step+sigma, 0)
}

// roundReach returns the range of a parameter that counts as fitting, where people type
// round numbers more often than others. A round number stands for all that would be
// rounded to it. If one carries most of the result, it is returned too. A pure number
// may also be one over a round number.
func roundReach(value, sigma float64, pure bool) (reach float64, round string) {
	smooth, best := 1.0, 0.0
	for _, kind := range []struct {
		chance     float64
		digits     int
		reciprocal bool
	}{{0.2, 1, false}, {0.2, 2, false}, {0.05, 3, false}, {0.07, 1, true}, {0.06, 2, true}} {
		x := value
		if kind.reciprocal {
			x = 1 / value
		}
		nearest, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'e', kind.digits-1, 64), 64)
		spacing, text := math.Pow(10, math.Floor(math.Log10(math.Abs(nearest)))+1-float64(kind.digits)), spell(nearest)
		if kind.reciprocal {
			spacing, nearest, text = spacing/(nearest*nearest), 1/nearest, fmt.Sprintf("%v/%v", math.Copysign(1, nearest), math.Abs(nearest))
		}
		if !(spacing > 2*sigma) || kind.reciprocal && !pure {
			continue
		}
		share := kind.chance * spacing * math.Exp(-math.Pow((nearest-value)/sigma, 2)/2)
		if smooth, reach = smooth-kind.chance, reach+share; share > best && (round == "" || !kind.reciprocal || share > 3*best) {
			best, round = share, text
		}
	}
	smooth *= math.Sqrt(2*math.Pi) * sigma
	if best < 5*smooth {
		round = ""
	}
	return reach + smooth, round
}

// interval writes the value to the second digit of its uncertainty.
func (f *Fitted) interval() string {
	text := spell(f.Value)
	if f.Error > 0 {
		places := 1 - int(math.Floor(math.Log10(f.Error)))
		if size := math.Abs(f.Value); places < 0 || places > 9 || size > 1e6 {
			digits := max(places+1+int(math.Floor(math.Log10(size))), 1)
			text = fmt.Sprintf("%.*g ± %.2g", min(digits, 16), f.Value, f.Error)
		} else {
			text = fmt.Sprintf("%.*f ± %.*f", places, f.Value, places, f.Error)
		}
	}
	if f.Unit != "" {
		text += " " + f.Unit
	}
	return text
}
