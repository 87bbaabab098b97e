package diagnose

import (
	"slices"

	"github.com/beadref/beadref/model"
)

// wrongEstimators are codes that sample the right paths and report something else.
// Each mistake may be in every column that it can touch, or in the failed ones alone.
func (q *inquiry) wrongEstimators() (all []hypothesis) {
	for _, h := range slices.Concat(q.wrongFactors(), q.wrongTerms(), q.miscountedBeads(), q.otherQuantities(), q.otherUnits(), q.otherNormalisations()) {
		h.onlyEstimator = true
		if failed := len(q.failedColumns()); failed < len(q.panels) {
			alone, predict := h, h.predict
			alone.prior, h.prior = h.prior*0.5/float64(min(len(q.panels)-failed, 3)), h.prior*0.5
			alone.predict = func(o *observation, kind Estimator) float64 {
				if !o.column.failed {
					return o.exact
				}
				return predict(o, kind)
			}
			all = append(all, alone)
		}
		all = append(all, h)
	}
	return all
}

// times multiplies the quantities that pass a test.
func times(applies func(model.Quantity) bool, factor func(*observation) float64) predictor {
	return func(o *observation, _ Estimator) float64 {
		if applies(o.Quantity) {
			return o.exact * factor(o)
		}
		return o.exact
	}
}

func oneOf(families ...model.Quantity) func(model.Quantity) bool {
	return func(q model.Quantity) bool { return slices.Contains(families, q.Family()) }
}

var (
	isExtensive = oneOf(model.LnZ, model.ET, model.EH, model.CT, model.CH, model.F, model.S, model.V, model.K)
	isTotal     = oneOf(model.ET, model.EH, model.F, model.V, model.K)
	// isBeadMean holds for what is a plain mean over the beads.
	isBeadMean = oneOf(model.X, model.X2, model.X4, model.Gyration, model.Corr, model.Density, model.Radial)
)

func constant(factor float64) func(*observation) float64 {
	return func(*observation) float64 { return factor }
}

func (q *inquiry) wrongFactors() (all []hypothesis) {
	anything := func(q model.Quantity) bool { return q != model.Z && q != model.Sign }
	for _, m := range []struct {
		id, claim, advice string
		prior             float64
		applies           func(model.Quantity) bool
		factor            func(*observation) float64
	}{
		{"per-particle", "values per particle", "beadref gives totals.", 0.06, isExtensive,
			func(o *observation) float64 { return 1 / float64(o.run.particles) }},
		{"per-particle", "values per particle and per axis", "beadref gives totals.", 0.004, isExtensive,
			func(o *observation) float64 { return 1 / o.run.freedom() }},
		{"per-particle", "totals that are multiplied by n once more", "", 0.002, isExtensive,
			func(o *observation) float64 { return float64(o.run.particles) }},
		{"not-divided-by-beads", "values that are too large by a factor of N", "Is the sum over the beads divided by their number?", 0.03, anything,
			func(o *observation) float64 { return o.run.slices() }},
		{"not-divided-by-beads", "values that are too small by a factor of N", "Are they divided by the number of beads twice?", 0.008, anything,
			func(o *observation) float64 { return 1 / o.run.slices() }},
		{"factor-two", "values that are too large by a factor of 2", "", 0.015, anything, constant(2)},
		{"factor-two", "values that are too small by a factor of 2", q.adviceOnHalf(), 0.04, anything, constant(0.5)},
		{estimatorID, "values with the wrong sign", "", 0.004, anything, constant(-1)},
	} {
		h := hypothesis{id: m.id, claim: m.claim, advice: m.advice}
		energies := func(q model.Quantity) bool { return m.applies(q) && isTotal(q) }
		all = append(all, h.variant("", m.prior/2, times(m.applies, m.factor)), h.variant("", m.prior/2, times(energies, m.factor)))
	}
	return all
}

func (q *inquiry) adviceOnHalf() string {
	if q.lead.quantity == model.ET && q.lead.run.kind == model.Trap {
		return "Is this only the kinetic or the potential energy?"
	}
	return ""
}

// rewritten predicts estimators whose terms have the wrong factors.
func (q *inquiry) rewritten(f func(*run) factors) predictor {
	return func(o *observation, kind Estimator) float64 {
		if !isEnergyEstimator(o.quantity) {
			return o.exact
		}
		t := q.scaledAction(o.run, 1, 1).terms()
		return o.exact + t.estimate(o, kind, f(o.run)) - t.estimate(o, kind, correct)
	}
}

func (q *inquiry) wrongTerms() (all []hypothesis) {
	add := func(id string, prior float64, claim string, f func(r *run, n float64) factors) {
		h := hypothesis{id: id, prior: q.inHouse(prior), claim: claim, predict: q.rewritten(func(r *run) factors { return f(r, r.slices()) })}
		all = append(all, h.approximate())
	}
	const notDivided = "not-divided-by-beads"
	add(notDivided, 0.025, "a potential energy that is summed over the beads and not divided by their number", func(_ *run, n float64) factors { return factors{1, 1, 1, n} })
	add(notDivided, 0.008, "a potential energy and a virial that are not divided by the number of beads", func(_ *run, n float64) factors { return factors{1, 1, n, n} })
	add(notDivided, 0.006, "a kinetic energy that is not divided by the number of beads", func(_ *run, n float64) factors { return factors{n, n, n, 1} })
	add(notDivided, 0.006, "a sum over the springs, or a virial, that is not divided by the number of beads", func(_ *run, n float64) factors { return factors{1, n, n, 1} })
	add(notDivided, 0.002, "a potential energy that is divided by the number of beads twice", func(_ *run, n float64) factors { return factors{1, 1, 1, 1 / n} })
	add(notDivided, 0.002, "a sum over the springs, or a virial, that is divided by the number of beads twice", func(_ *run, n float64) factors { return factors{1, 1 / n, 1 / n, 1} })
	for _, m := range []struct {
		word   string
		factor float64
	}{{"doubled", 2}, {"halved", 0.5}} {
		x := m.factor
		add("factor-two", 0.004, "an estimator whose potential energy is "+m.word, func(*run, float64) factors { return factors{1, 1, 1, x} })
		add("factor-two", 0.002, "an estimator whose potential energy and virial are "+m.word, func(*run, float64) factors { return factors{1, 1, x, x} })
		add("factor-two", 0.004*x, "an estimator whose virial x·∇V/2 is "+m.word, func(*run, float64) factors { return factors{1, 1, x, 1} })
		add("factor-two", 0.004, "an estimator whose spring energy is "+m.word, func(*run, float64) factors { return factors{1, x, 1, 1} })
		add("factor-two", 0.002, "an estimator whose constant term is "+m.word, func(*run, float64) factors { return factors{x, 1, 1, 1} })
	}
	add(estimatorID, 0.008, "an estimator without its constant term, which is n·d·N/2τ in the primitive one and n·d/2τ in the centroid virial", func(*run, float64) factors { return factors{0, 1, 1, 1} })
	add(estimatorID, 0.004, "an estimator whose constant term lacks the factor d", func(r *run, _ float64) factors { return factors{1 / float64(r.dimension), 1, 1, 1} })
	add(estimatorID, 0.003, "an estimator whose constant term lacks the factor n", func(r *run, _ float64) factors { return factors{1 / float64(r.particles), 1, 1, 1} })
	add(estimatorID, 0.002, "an estimator whose constant term is divided by the number of beads", func(_ *run, n float64) factors { return factors{1 / n, 1, 1, 1} })
	add(estimatorID, 0.001, "an estimator whose constant term is multiplied by the number of beads", func(_ *run, n float64) factors { return factors{n, 1, 1, 1} })
	add(estimatorID, 0.005, "a primitive estimator that adds the springs' energy, which it should subtract", func(*run, float64) factors { return factors{1, -1, 1, 1} })
	add(estimatorID, 0.003, "a virial with the wrong sign, as if the force were the gradient", func(*run, float64) factors { return factors{1, 1, -1, 1} })
	add(estimatorID, 0.004, "a primitive estimator that leaves out the link from the last bead to the first", func(_ *run, n float64) factors { return factors{1, 1 - 1/n, 1, 1} })
	return all
}

// miscountedBeads are means over the beads that are off by one. In an energy, those are
// the potential and the virial: the springs are a sum over links.
func (q *inquiry) miscountedBeads() (all []hypothesis) {
	for _, m := range []struct {
		claim  string
		factor func(n float64) float64
	}{
		{"a sum over N beads that is divided by N − 1", func(n float64) float64 { return n / (n - 1) }},
		{"a sum over N beads that is divided by N + 1", func(n float64) float64 { return n / (n + 1) }},
		{"a mean over the beads that leaves one out", func(n float64) float64 { return (n - 1) / n }},
	} {
		means := times(isBeadMean, func(o *observation) float64 { return m.factor(o.run.slices()) })
		energies := q.rewritten(func(r *run) factors { return factors{1, 1, m.factor(r.slices()), m.factor(r.slices())} })
		all = append(all, hypothesis{id: "off-by-one", claim: m.claim, prior: q.inHouse(0.002), predict: func(o *observation, kind Estimator) float64 {
			if isEnergyEstimator(o.quantity) {
				return energies(o, kind)
			}
			return means(o, kind)
		}})
	}
	return all
}
