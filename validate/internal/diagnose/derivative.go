package diagnose

import (
	"math"
	"slices"

	"github.com/beadref/beadref/model"
)

// wrongDerivatives are references whose derivative in τ is not beadref's.
func (q *inquiry) wrongDerivatives() []hypothesis {
	if !isDerivative(q.lead.quantity) || q.lead.isTimeSeries() {
		return nil
	}
	return append(q.fixedSteps(), q.gridDifferences()...)
}

var isDerivative = oneOf(model.ET, model.CT, model.CH, model.S)

// A curve gives a quantity as a function of τ.
type curve func(q model.Quantity, tau float64) float64

// alongTau varies τ at a fixed number of beads.
func (q *inquiry) alongTau(r *run) curve {
	return func(quantity model.Quantity, tau float64) float64 {
		at := r.setup
		at.tau = tau
		return q.value(r, at, quantity)
	}
}

// A scheme is a way to turn two values of τ into a derivative.
type scheme struct {
	inTemperature bool // the quotient is ΔE/ΔT, not −τ²·ΔE/Δτ
	twice         bool // C comes from the second difference of ln Z, not from E
}

// difference returns a quantity at tau from a curve's values at low and high.
func (s scheme) difference(f curve, q model.Quantity, tau, low, high float64) float64 {
	slope := func(of model.Quantity) float64 { // d/dτ
		if s.inTemperature {
			return (f(of, high) - f(of, low)) / (1/low - 1/high) / (tau * tau)
		}
		return (f(of, high) - f(of, low)) / (high - low)
	}
	switch {
	case !(0 < low && low < high):
		return math.NaN()
	case q == model.CT && s.twice:
		here := f(model.LnZ, tau)
		return 2 * tau * tau * ((f(model.LnZ, high)-here)/(high-tau) - (here-f(model.LnZ, low))/(tau-low)) / (high - low)
	case q == model.CT:
		return -tau * tau * slope(model.ET)
	case q == model.CH:
		return -tau * tau * slope(model.EH)
	case q == model.S && s.inTemperature:
		return tau * tau * slope(model.F)
	case q == model.S:
		return f(model.LnZ, tau) - tau*slope(model.LnZ)
	}
	return -slope(model.LnZ)
}

// A row is a point of a table's grid, and its neighbours, all in τ or all in T. At an
// end of the grid, the missing neighbour mirrors the other.
type row struct {
	below, here, above float64
	first, last        bool
}

// gridOf returns the values of τ at which a table has an observation's column, for the
// same system otherwise.
func (q *inquiry) gridOf(o *observation) []float64 {
	same := o.run.setup
	same.tau = 0
	if q.grids == nil {
		q.grids = map[gridKey][]float64{}
		for _, other := range q.observations {
			key := gridKey{other.run.setup, other.column}
			key.tau = 0
			q.grids[key] = append(q.grids[key], other.run.tau)
		}
		for key, grid := range q.grids {
			slices.Sort(grid)
			q.grids[key] = slices.Compact(grid)
		}
	}
	return q.grids[gridKey{same, o.column}]
}

type gridKey struct {
	setup
	column *column
}

// rowOf finds an observation in its grid. convert turns τ into the grid's variable.
func (q *inquiry) rowOf(o *observation, convert func(float64) float64) (r row, ok bool) {
	grid := q.gridOf(o)
	i, found := slices.BinarySearch(grid, o.run.tau)
	if !found || len(grid) < 2 {
		return r, false
	}
	r = row{convert(grid[max(i-1, 0)]), convert(grid[i]), convert(grid[min(i+1, len(grid)-1)]), i == 0, i == len(grid)-1}
	if r.first {
		r.below = 2*r.here - r.above
	} else if r.last {
		r.above = 2*r.here - r.below
	}
	return r, true
}

const differenceAdvice = "beadref's derivatives are exact. Use a smaller step, or compare lnZ."

var stencils = []struct {
	detail string
	ends   func(row) (low, high float64)
}{
	{", centred, over one spacing", func(r row) (float64, float64) { return (r.below + r.here) / 2, (r.here + r.above) / 2 }},
	{", between the rows on either side", func(r row) (float64, float64) { return r.below, r.above }},
	{", between the rows on either side, and one-sided at the ends", func(r row) (float64, float64) {
		if r.first {
			return r.here, r.above
		} else if r.last {
			return r.below, r.here
		}
		return r.below, r.above
	}},
	{", towards the next colder row", func(r row) (float64, float64) { return r.here, r.above }},
	{", towards the next warmer row", func(r row) (float64, float64) { return r.below, r.here }},
}

func (q *inquiry) gridDifferences() (all []hypothesis) {
	if len(q.gridOf(q.lead)) < 2 {
		return nil
	}
	prior := 0.004
	if q.lead.hasBar() {
		prior /= 4
	}
	for _, convert := range []func(float64) float64{func(tau float64) float64 { return tau }, func(tau float64) float64 { return 1 / tau }} {
		for _, s := range []scheme{{}, {inTemperature: true}, {twice: true}} {
			for _, stencil := range stencils {
				h := hypothesis{id: "finite-difference", claim: "a finite difference on the table's own grid", advice: differenceAdvice}
				all = append(all, h.variant(stencil.detail, prior, func(o *observation, _ Estimator) float64 {
					if !isDerivative(o.quantity) || !o.column.failed {
						return o.exact
					}
					r, ok := q.rowOf(o, convert)
					if !ok {
						return math.NaN()
					}
					low, high := stencil.ends(r)
					return s.difference(q.alongTau(o.run), o.quantity, o.run.tau, convert(low), convert(high))
				}))
			}
		}
	}
	return all
}

// freeDifferences fit the step of a finite difference in τ.
func (q *inquiry) freeDifferences() (all []family) {
	if !isDerivative(q.lead.quantity) || q.lead.hasBar() {
		return nil
	}
	for _, side := range []struct {
		name        string
		back, ahead float64
	}{{"centred", 1, 1}, {"forward", 0, 1}, {"backward", 1, 0}} {
		all = append(all, family{hypothesis: hypothesis{id: "finite-difference", prior: 0.005, advice: differenceAdvice},
			name: "step", spread: 2, middle: -3.5, start: -3.5, mayBeRound: true,
			parameter: func(x float64) float64 { return q.lead.run.tau * math.Exp(x) },
			at: func(step float64) predictor {
				return func(o *observation, _ Estimator) float64 {
					if !isDerivative(o.quantity) || !o.column.failed {
						return o.exact
					}
					return scheme{}.difference(q.alongTau(o.run), o.quantity, o.run.tau, o.run.tau-side.back*step, o.run.tau+side.ahead*step)
				}
			},
			describe: func(value string) string {
				return "a " + side.name + " finite difference, with a step in τ of " + value
			},
		})
	}
	return all
}
