package diagnose

import (
	"cmp"
	"math"
	"slices"
)

// A predictor returns what a code would measure with an estimator of some kind, or
// NaN where that cannot be worked out.
type predictor func(o *observation, kind Estimator) float64

// A hypothesis is one way to make a mistake. Several may share an id.
type hypothesis struct {
	id string
	// claim completes "The data fit …". Where the data single out this variant among
	// those with the same claim, its detail is added.
	claim, detail string
	advice        string // sentences
	prior         float64
	predict       predictor
	// slack, if set, is the relative error of the prediction.
	slack func(*observation) float64

	onlyEstimator bool // the sampling is right
	tuned         bool // it has a free parameter
	generic       bool // it predicts no number
	// attested hypotheses come from the user's input, and stand where they cannot predict.
	attested bool
	fitted   *Fitted
}

const estimatorID = "estimator"

// A finding is a hypothesis that fits.
type finding struct {
	hypothesis
	logLikelihood float64
	// closeness is the log likelihood with each column's best estimator, and any parameter at its best.
	closeness float64
	// kinds has the estimator that fits each column best.
	kinds map[*column]Estimator
	// assumed is true if the lead's column fits as that estimator and not as another.
	assumed bool
	// rough is the largest relative miss of a value without an error bar, where it is
	// past the value's last digit.
	rough       float64
	round       bool // its fitted parameter is a number that somebody might type
	probability float64
}

// catalogue lists the hypotheses that have nothing to fit, the likeliest first.
func (q *inquiry) catalogue() []hypothesis {
	all := slices.Concat(q.wrongActions(), q.brokenRings(), q.fixedCentres(), q.wrongSystems(), q.wrongEstimators(), q.wrongDerivatives())
	for i := range all {
		all[i].prior *= q.doubt(all[i].id)
	}
	slices.SortStableFunc(all, func(a, b hypothesis) int { return cmp.Compare(b.prior, a.prior) })
	return all
}

// statedBy lists the keys of a Spec that would be wrong under each cause.
var statedBy = map[string][]string{
	"beads": {"beads"}, "continuum": {"beads"}, "off-by-one": {"beads"}, "propagator": {"propagator"}, "statistics": {"statistics"},
	"dimension": {"d"}, "particles": {"n"}, "temperature": {"tau", "temperature"}, "coupling": {"n"}, "frequency": {"spring", "hbar-omega"},
}

// doubt scales the prior of another system, where the code's own input says which it was.
func (q *inquiry) doubt(id string) float64 {
	if q.lead.Code.Name != "" && slices.ContainsFunc(statedBy[id], func(key string) bool { return slices.Contains(q.lead.Inputs, key) }) {
		return 0.02
	}
	return 1
}

// inHouse scales the prior of a slip in programming, which a well-used code seldom has.
func (q *inquiry) inHouse(prior float64) float64 {
	if q.lead.Code.Name != "" {
		return prior / 10
	}
	return prior
}

// mostSigmas is the miss at which a hypothesis is given up without further trial.
const mostSigmas = 5.5

// residuals predicts a panel. It gives up, with no rows, at a witness that is further
// off than mostSigmas·patience, or that is not predicted.
func (q *inquiry) residuals(h hypothesis, p *panel, kind Estimator, patience float64) (rows []residual, predicted bool) {
	for _, o := range p.witnesses {
		value, slack := h.predict(o, kind), 0.0
		if math.IsNaN(value) || math.IsInf(value, 0) {
			return nil, false
		}
		if h.slack != nil {
			slack = h.slack(o) * math.Abs(value)
		}
		r := o.residual(value, slack)
		limit := mostSigmas * math.Hypot(1, r.slack)
		if o.hasBar() && !h.tuned {
			limit = max(limit, min(2*limit, 0.15*math.Abs(q.lead.sigmas())))
		} else if !o.hasBar() {
			limit = max(limit, q.leeway*r.size)
		}
		if math.Abs(r.miss) > patience*limit {
			return nil, true
		}
		rows = append(rows, r)
	}
	return rows, true
}

// try scores a hypothesis, and reports whether it fits.
func (q *inquiry) try(h hypothesis) (finding, bool) {
	f := finding{hypothesis: h, kinds: map[*column]Estimator{}}
	var chiSquared, freedom, gain float64
	for i, p := range q.panels {
		var m mixture
		var best []residual
		bestLog := p.vague
		for _, g := range p.kinds {
			rows, predicted := q.residuals(h, p, g.kind, 1)
			switch {
			case !predicted:
				m.add(g.chance, p.vague)
			case rows != nil:
				if m.add(g.chance, p.logIfPredicted(rows)); best == nil || m[len(m)-1] == slices.Max(m) {
					best, f.kinds[p.column] = rows, g.kind
					bestLog = m[len(m)-1] - math.Log(g.chance)
				}
			}
		}
		if len(m) == 0 {
			return f, false
		}
		f.logLikelihood, f.closeness = f.logLikelihood+m.log(), f.closeness+bestLog
		f.assumed = f.assumed || i == 0 && len(m) == 1 && len(p.kinds) > 1
		for j, r := range best {
			o, square := p.witnesses[j], r.miss*r.miss/(1+r.slack*r.slack)
			if gain += math.Pow(clamp(o.sigmas()), 2) - r.miss*r.miss; o.hasBar() {
				chiSquared, freedom = chiSquared+square, freedom+1
			} else if square > 4 {
				f.rough = max(f.rough, math.Abs(r.miss)/r.size)
			}
		}
	}
	// The columns of one run are correlated, which widens the distribution of χ².
	// A mistake with nothing to tune is also allowed error bars that are too small by half,
	// where it explains nearly all of the deviation.
	limit := 4 + 1.5*freedom + 5*math.Sqrt(2*freedom)
	fits := chiSquared <= limit || !h.tuned && chiSquared <= min(4*limit, gain/100)
	return f, fits && (gain > 4 || h.attested && len(f.kinds) == 0)
}

// A search holds what was found, and the prior of what could not be tried.
type search struct {
	findings []finding
	untried  float64
}

// attempt keeps what a trial finds, unless it ran out of allowance on the way.
func (q *inquiry) attempt(s *search, prior float64, trial func() (finding, bool)) {
	before := q.refusals
	switch f, fits := trial(); {
	case q.refusals > before:
		s.untried += prior
	case fits:
		s.findings = append(s.findings, f)
	}
}

// rarePrior divides the hypotheses that come before the fitted ones from those after.
const rarePrior = 0.002

// search tries everything, in order of how much it promises for the work.
func (q *inquiry) search() search {
	s := search{findings: slices.Concat(q.biasedEstimator(), q.missingErrorBars(), q.smallErrorBars())}
	tryEach := func(hypotheses []hypothesis) {
		for _, h := range hypotheses {
			q.attempt(&s, h.prior, func() (finding, bool) { return q.try(h) })
		}
	}
	catalogue := q.catalogue()
	tryEach(filter(catalogue, func(h hypothesis) bool { return h.prior >= rarePrior }))
	for _, family := range q.families() {
		family.prior *= q.doubt(family.id)
		q.attempt(&s, family.prior, func() (finding, bool) { return q.fit(family) })
	}
	tryEach(filter(catalogue, func(h hypothesis) bool { return h.prior < rarePrior }))
	return s
}
