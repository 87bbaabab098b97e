package diagnose

import (
	"fmt"
	"math"

	"github.com/beadref/beadref/model"
)

// changed predicts a code that is right for another system.
func (q *inquiry) changed(change func(*setup)) predictor {
	return func(o *observation, kind Estimator) float64 {
		at := o.run.setup
		if change(&at); at == o.run.setup {
			return o.exact
		}
		if kind == CentroidVirial && at.exchanges() && !o.run.exchanges() {
			return math.NaN() // an estimator that was written without exchange is wrong with it
		}
		return q.observed(o, at)
	}
}

// mismatched predicts a code whose action has a times the springs and b times the
// potential, and whose estimators have other factors.
func (q *inquiry) mismatched(constants func(*run) (a, b float64, f factors)) predictor {
	return func(o *observation, kind Estimator) float64 {
		a, b, f := constants(o.run)
		if !(a > 0 && b > 0) || math.IsInf(a+b, 0) {
			return math.NaN()
		}
		return q.scaledAction(o.run, a, b).predict(o, kind, f)
	}
}

func (q *inquiry) scaled(a, b float64, f factors) predictor {
	return q.mismatched(func(*run) (float64, float64, factors) { return a, b, f })
}

const (
	inActionOnly = ", in the action only"
	everywhere   = ", in the action and the estimators alike"
)

func (q *inquiry) wrongActions() []hypothesis {
	all := append(q.wrongSprings(), q.wrongSteps()...)
	if q.lead.run.kind == model.Box {
		return all
	}
	for _, m := range []struct {
		id, claim, trapClaim, advice string
		factor, prior                float64
	}{
		{"potential-doubled", "twice the potential", " (ω² too large by 2)", "Is a half missing, as in kx² for kx²/2, or does each link give both of its ends their whole potential?", 2, 0.02},
		{"potential-halved", "half the potential", " (ω² too small by 2)", "Is it halved twice, or does each link take only one of its two half steps?", 0.5, 0.02},
	} {
		if q.lead.run.kind == model.Trap {
			m.claim += m.trapClaim
		}
		h := hypothesis{id: m.id, claim: m.claim, advice: m.advice}
		all = append(all,
			h.variant(everywhere, m.prior, q.changed(func(s *setup) { s.scalePotential(m.factor) })),
			h.variant(inActionOnly, m.prior, q.scaled(1, m.factor, correct)).approximate(),
			h.variant(", in the force, and so in the virial, but not in the potential's estimator", m.prior/6, q.scaled(1, m.factor, factors{1, 1, m.factor, 1})).approximate())
	}
	return all
}

func (h hypothesis) variant(detail string, prior float64, predict predictor) hypothesis {
	h.detail, h.prior, h.predict = detail, prior, predict
	return h
}

func (h hypothesis) approximate() hypothesis {
	h.slack = higherOrderSlack
	return h
}

func (q *inquiry) wrongSprings() (all []hypothesis) {
	for _, m := range []struct {
		id, claim, advice string
		factor            float64
	}{
		{"spring-doubled", "springs between the beads that are twice too stiff", "A link's action is m(Δx)²/2ε: is the 2 missing, is each link counted twice, or is the mass doubled?", 2},
		{"spring-halved", "springs between the beads that are half as stiff as they should be", "A link's action is m(Δx)²/2ε, which is (Δx)²/4λε with λ = ħ²/2m: is λ doubled, or the mass halved?", 0.5},
	} {
		h := hypothesis{id: m.id, claim: m.claim, advice: m.advice}
		all = append(all,
			h.variant(everywhere, q.inHouse(0.006)+0.003, q.changed(func(s *setup) { s.scaleMass(m.factor) })),
			h.variant(inActionOnly, q.inHouse(0.009), q.scaled(m.factor, 1, correct)).approximate())
	}
	return all
}

// wrongSteps has a time step of r·τ/N, with r = N/(N ± 1). That divides the springs by
// r and multiplies the potential by it.
func (q *inquiry) wrongSteps() (all []hypothesis) {
	const advice = "A ring of N beads has N links, so the time step is τ/N."
	for _, shift := range []int64{-1, 1} {
		ratio := func(s *setup) float64 { return s.slices() / (s.slices() + float64(shift)) }
		withFactors := func(f func(r float64) factors) predictor {
			return q.mismatched(func(s *run) (float64, float64, factors) {
				r := ratio(&s.setup)
				return 1 / r, r, f(r)
			})
		}
		h := hypothesis{id: "off-by-one", claim: fmt.Sprintf("a time step of τ/(N %s 1)", map[int64]string{-1: "−", 1: "+"}[shift]), advice: advice}
		all = append(all,
			h.variant(everywhere, q.inHouse(0.012), q.changed(func(s *setup) { s.tau *= ratio(s) })),
			h.variant(inActionOnly, q.inHouse(0.007), withFactors(func(float64) factors { return correct })).approximate(),
			h.variant(", in the action and in the estimator's springs", q.inHouse(0.002), withFactors(func(r float64) factors { return factors{1, 1 / r, 1, 1} })).approximate(),
			h.variant(", everywhere but in one factor of the estimator's springs", q.inHouse(0.001), withFactors(func(r float64) factors { return factors{1 / r, 1 / r, 1, 1} })).approximate(),
			h.variant(", everywhere but in the estimator's constant term", q.inHouse(0.001), withFactors(func(r float64) factors { return factors{1, 1 / (r * r), 1, 1} })).approximate(),
			hypothesis{id: "off-by-one", prior: q.inHouse(0.003), advice: "Is an end point counted twice, or left out?",
				claim: "a ring with " + oneMoreOrFewer("bead", shift) + ", at the time step τ/N",
				predict: q.changed(func(s *setup) {
					s.tau /= ratio(s)
					s.beads += shift
				})})
	}
	return all
}

func oneMoreOrFewer(noun string, shift int64) string {
	if shift > 0 {
		return "one " + noun + " more"
	}
	return "one " + noun + " fewer"
}
