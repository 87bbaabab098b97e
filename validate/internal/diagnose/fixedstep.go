package diagnose

import (
	"math"
	"slices"

	"github.com/beadref/beadref/model"
)

// fixedSteps vary τ by adding beads, where beadref varies the time step.
func (q *inquiry) fixedSteps() []hypothesis {
	if r := q.lead.run; r.beads == 0 || r.kind == model.Box {
		return nil
	}
	h := hypothesis{id: "fixed-step-derivative", claim: "a derivative in τ at a fixed time step", prior: 0.03,
		advice: "E_T and C_T are derivatives at a fixed number of beads, which is what a sampler's estimators measure."}
	if q.lead.hasBar() {
		h.prior /= 5
	}
	only := func(predict func(*observation) float64) predictor {
		return func(o *observation, _ Estimator) float64 {
			if !isDerivative(o.quantity) {
				return o.exact
			}
			return predict(o)
		}
	}
	all := []hypothesis{
		h.variant(", taken between N − 1 and N + 1 beads", h.prior/6, only(func(o *observation) float64 { return q.betweenBeads(o, 1, 1) })),
		h.variant(", taken between N and N + 1 beads", h.prior/10, only(func(o *observation) float64 { return q.betweenBeads(o, 0, 1) })),
		h.variant(", taken between N − 1 and N beads", h.prior/20, only(func(o *observation) float64 { return q.betweenBeads(o, 1, 0) })),
	}
	if q.lead.run.kind == model.Trap {
		return append(all, h.variant("", h.prior, only(q.atFixedStep)))
	}
	// Richardson's rule removes the leading error of the centred difference.
	h.slack = func(o *observation) float64 {
		if !isDerivative(o.quantity) {
			return 0
		}
		return math.Abs(q.betweenBeads(o, 2, 2)/q.betweenBeads(o, 1, 1)-1) / 10
	}
	return append(all, h.variant("", h.prior, only(func(o *observation) float64 { return (4*q.betweenBeads(o, 1, 1) - q.betweenBeads(o, 2, 2)) / 3 })))
}

// betweenBeads takes the difference between rings with fewer beads and with more.
func (q *inquiry) betweenBeads(o *observation, fewer, more float64) float64 {
	r := o.run
	if r.slices() <= fewer {
		return math.NaN()
	}
	f := func(quantity model.Quantity, tau float64) float64 {
		at := r.setup
		at.tau, at.beads = tau, int64(math.Round(tau/r.step()))
		return q.value(r, at, quantity)
	}
	return scheme{twice: fewer == more}.difference(f, o.quantity, r.tau, r.tau-fewer*r.step(), r.tau+more*r.step())
}

// atFixedStep uses that an oscillator of N beads has the Z of a continuum one with the
// frequency u/ε, where cosh u = ζ. At a fixed ε that frequency is constant, so the
// derivatives are those of the continuum oscillator.
func (q *inquiry) atFixedStep(o *observation) float64 {
	r := o.run
	if o.quantity == model.CH || r.beads == 0 || r.coupling != 0 && !r.isIsotropic() {
		return math.NaN()
	}
	zetaMinusOne, _ := r.system.Propagator().Polynomials()
	shiftedSquare := func(omegaSquared float64) float64 {
		y, excess := omegaSquared*r.step()*r.step(), 0.0
		for _, c := range slices.Backward(zetaMinusOne) {
			excess = excess*y + toFloat(c)
		}
		return math.Pow(2*math.Asinh(math.Sqrt(excess/2))/r.step(), 2)
	}
	at := r.setup
	for a := range r.dimension {
		at.omegaSquared[a] = shiftedSquare(r.omegaSquared[a])
	}
	at.beads, at.coupling = 0, (shiftedSquare(r.relativeSquared(0))-at.omegaSquared[0])/float64(r.particles)
	return q.value(r, at, o.quantity)
}
