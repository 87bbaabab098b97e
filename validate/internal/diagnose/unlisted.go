package diagnose

import (
	"math"
	"slices"

	"github.com/beadref/beadref/model"
)

// Priors of the explanations that predict no number.
const (
	unlistedPrior  = 0.35
	estimatorPrior = 0.15
	chancePrior    = 0.3 // the code is right, and was unlucky
)

// logIfUnlisted is the log of the prior times the likelihood of a bias that is on no
// list, or of none. A mistake has to beat this.
func (q *inquiry) logIfUnlisted(untriedPrior float64) float64 {
	prior := unlistedPrior + untriedPrior
	if len(q.supporters()) == 0 {
		prior += estimatorPrior // nothing could show that it is the estimator
	}
	var m mixture
	m.add(0.3*prior, q.logIfAllBiased(func(*panel) bool { return false }))
	m.add(0.5*prior, q.logIfAllBiased((*panel).measuresSize))
	m.add(0.2*prior, q.logIfAllBiased(func(*panel) bool { return true }))
	m.add(chancePrior, q.total(func(p *panel) float64 { return p.truth }))
	return m.log()
}

func (q *inquiry) total(log func(*panel) float64) (sum float64) {
	for _, p := range q.panels {
		sum += log(p)
	}
	return sum
}

// logIfAllBiased is the log likelihood of a fault in the sampling. It biases each
// column by about as much, or by less, and the joined columns by one fraction.
func (q *inquiry) logIfAllBiased(joined func(*panel) bool) float64 {
	var groups [][]float64
	var together []residual
	var widening float64
	for _, p := range q.panels {
		if joined(p) && !p.isCurve() {
			together, widening = append(together, p.deviations()...), max(widening, p.widening())
		} else {
			groups = append(groups, logsIfBiased(p.deviations(), p.widening()))
		}
	}
	if len(together) > 0 {
		groups = append(groups, logsIfBiased(together, widening))
	}
	var m mixture
	for i, chance := range biasChance {
		sum := 0.0
		for _, logs := range groups {
			var one mixture
			one.add(0.7, logs[i])
			one.add(0.25, logs[max(i-1, 0)])
			one.add(0.05, logs[0])
			sum += one.log()
		}
		m.add(chance, sum)
	}
	return m.log()
}

// biasedEstimator explains the failed columns by a bias of their own, where at least
// as many others are right.
func (q *inquiry) biasedEstimator() []finding {
	failed, supporters := q.failedColumns(), q.supporters()
	// The energy and the kinetic energy of one estimator go wrong together.
	faults := len(distinct(failed, func(c *column) string {
		if kind := c.kinds[0]; kind.kind != Unknown && kind.chance == 1 {
			return kind.kind.String()
		}
		return c.name
	}))
	if len(supporters) < faults {
		return nil
	}
	prior := estimatorPrior / float64(min(len(q.panels), 4)) / math.Pow(8, float64(faults-1))
	h := hypothesis{id: estimatorID, prior: prior, onlyEstimator: true, generic: true, predict: func(o *observation, _ Estimator) float64 {
		if o.column.failed {
			return math.NaN()
		}
		return o.exact
	}}
	return []finding{{hypothesis: h, logLikelihood: q.total(func(p *panel) float64 {
		if p.failed {
			return p.logIfBiased()
		}
		return p.truth
	})}}
}

// missingErrorBars explains values without error bars as a sampler's, whose noise
// has no preferred sign.
func (q *inquiry) missingErrorBars() []finding {
	if q.lead.hasBar() || math.Abs(q.lead.deviation()) > 0.1 {
		return nil
	}
	prior := 0.25
	if q.lead.Value.Digits() > 10 {
		prior /= 5
	}
	if slices.Contains([]model.Quantity{model.LnZ, model.F, model.S}, q.lead.quantity) {
		prior /= 10 // a sampler seldom gives these
	}
	h := hypothesis{id: "no-error-bars", prior: prior, generic: true,
		claim:  "a sampler's means that come without error bars, and differ from the exact values by up to " + percent(q.largestDeviation()),
		advice: "Without an error bar, every printed digit must be right. Add a column of errors, or give the time series."}
	return []finding{{hypothesis: h, logLikelihood: q.total(func(p *panel) float64 {
		if p.hasBars() || !p.failed {
			return p.truth
		}
		var m mixture
		for _, level := range samplingLevels {
			m.add(1/float64(len(samplingLevels)), noise{1, level, 0}.logDensity(p.deviations()))
		}
		return m.log()
	})}}
}

func (q *inquiry) largestDeviation() (largest float64) {
	for _, o := range q.observations {
		largest = max(largest, math.Abs(o.deviation()))
	}
	return largest
}

// smallErrorBars explains rows that scatter to both sides, further than they should.
func (q *inquiry) smallErrorBars() []finding {
	rows := q.panels[0].deviations()
	high := len(filter(rows, func(r residual) bool { return r.miss > 0 }))
	if !q.lead.hasBar() || q.lead.column.isCurve() || len(rows) < 5 || min(high, len(rows)-high) < max(len(rows)/5, 2) {
		return nil
	}
	misses := make([]float64, len(rows))
	for i, r := range rows {
		misses[i] = math.Abs(r.miss)
	}
	// Half of all normal deviates are within 0.674, and a few wild rows do not move a median.
	factor := median(misses) / 0.674
	if factor < 1.5 {
		return nil
	}
	var m mixture
	for _, widen := range []float64{1.5, 2, 3, 5, 8, 13, 20} {
		m.add(1.0/7, q.total(func(p *panel) float64 { return noise{widen: widen * p.widening()}.logDensity(p.deviations()) }))
	}
	fitted := &Fitted{Name: "factor", Value: factor, Error: 1.17 * factor / math.Sqrt(float64(len(rows)))}
	h := hypothesis{id: "small-error-bars", prior: 0.08, generic: true, tuned: true, fitted: fitted,
		claim:  "a correct code whose error bars are too small by a factor of " + fitted.interval(),
		advice: "Do they allow for the correlation of successive samples? Given the time series, beadref finds the error bar itself."}
	return []finding{{hypothesis: h, logLikelihood: m.log()}}
}

func median(values []float64) float64 { return slices.Sorted(slices.Values(values))[len(values)/2] }
