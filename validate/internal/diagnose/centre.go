package diagnose

import (
	"fmt"
	"math"

	"github.com/beadref/beadref/model"
)

// heldCentroids returns the paths of a trap with some centroids held. A held centroid's
// mean square is left times what it would be; 0 puts it at the trap's centre.
//
// The centre of mass of all beads is a normal mode that no spring feels, whatever the
// permutation. It has the potential energy 1/2τ on each axis. So holding it takes that
// from V and from the virial about the origin, and nothing from the springs or from the
// centroid virial. Without exchange, the same goes for each particle's own centroid.
func (q *inquiry) heldCentroids(r *run, each bool, left float64) ensemble {
	n, modes := float64(r.particles), float64(r.dimension)
	variance := 1 / (r.tau * r.mass * r.omegaSquared[0] * n)
	if each {
		modes, variance = r.freedom(), variance+(n-1)/(r.tau*r.mass*r.relativeSquared(0)*n)
	}
	energy, variance := (1-left)*modes/(2*r.tau), (1-left)*variance
	truth := q.scaledAction(r, 1, 1)
	return ensemble{
		terms: func() terms {
			t := truth.terms()
			t.potential, t.virial = t.potential-energy, t.virial-energy
			return t
		},
		value: func(quantity model.Quantity) float64 {
			switch quantity.Family() {
			case model.X2, model.Corr:
				return truth.value(quantity) - variance
			case model.Gyration, model.Cycle, model.Sign:
				return truth.value(quantity)
			}
			if r.exchanges() || left != 0 {
				return math.NaN()
			}
			return gaussianMoment(&r.setup, quantity)(truth.value(model.X2) - variance)
		},
	}
}

func (q *inquiry) held(each bool, left float64) predictor {
	return func(o *observation, kind Estimator) float64 {
		if o.run.kind == model.Box || each && o.run.exchanges() {
			return math.NaN()
		} else if o.run.kind == model.Well {
			return q.heldInWell(o.run, each).predict(o, kind, correct)
		}
		return q.heldCentroids(o.run, each, left).predict(o, kind, correct)
	}
}

// fixedCentre speaks of a setting only to the user of a code that has it.
func (q *inquiry) fixedCentre() hypothesis {
	h := hypothesis{id: "fixed-centre", claim: "a fixed centre of mass", prior: 0.02, slack: higherOrderSlack,
		advice: "In a trap it must move: does a step remove the total momentum or recentre the path, or is there no move of a whole path?"}
	switch code := q.lead.Code; {
	case code.CentreFree:
		h.prior = 0.001
	case code.CentreFixed:
		h.prior, h.attested, h.advice = 2, q.lead.run.kind != model.Box, fmt.Sprintf("The input has %s on: turn it off.", code.FixedCentre)
	case code.FixedCentre != "":
		h.prior, h.advice = 0.3, fmt.Sprintf("%s holds it unless %s is turned off.", code.Name, code.FixedCentre)
	}
	return h
}

func (q *inquiry) fixedCentres() []hypothesis {
	h := q.fixedCentre()
	all := []hypothesis{h.variant("", h.prior, q.held(false, 0))}
	if !q.all(func(r *run) bool { return r.particles == 1 }) {
		all = append(all, hypothesis{id: h.id, prior: q.inHouse(0.008), predict: q.held(true, 0), slack: higherOrderSlack,
			claim: "paths whose centroids are each fixed at the centre of the trap", advice: "Is the zero mode of each ring moved?"})
	}
	return all
}

// offCentre fits where the centre of mass is held, as it is wherever a run has started.
// That fits any shift of the potential energy. So unless the code is known to hold it,
// it must be nearer the trap's centre than it would be if it moved.
func (q *inquiry) offCentre() []family {
	h, r := q.fixedCentre(), q.lead.run
	if r.kind != model.Trap || q.lead.Code.CentreFree {
		return nil
	}
	thermal := float64(r.dimension) / (2 * r.tau)
	parameter := func(x float64) float64 { return thermal * math.Exp(x) }
	if h.attested, h.prior = false, h.prior/2; q.lead.Code.FixedCentre == "" {
		parameter = func(x float64) float64 { return thermal / (1 + math.Exp(-x)) }
	}
	return []family{{hypothesis: h, name: "potential energy of the held centre", unit: r.system.UnitOf(model.V), spread: 2, middle: -1,
		parameter: parameter,
		at: func(energy float64) predictor {
			return func(o *observation, kind Estimator) float64 {
				return q.held(false, energy*2*o.run.tau/float64(o.run.dimension))(o, kind)
			}
		},
		describe: func(value string) string {
			return "a fixed centre of mass, held where its potential energy is " + value
		},
	}}
}
