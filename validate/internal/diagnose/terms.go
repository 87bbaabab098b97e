package diagnose

import (
	"math"

	"github.com/beadref/beadref/model"
)

// terms are the parts of the energy's estimators, as a correct code writes them,
// averaged over whatever paths were sampled. With f = n·d coordinates on N beads:
//
//	primitive        K = f·N/2τ − (m/2Nε²) Σ (x_j − x_(j+1))²
//	virial           K = ⟨x·∇V⟩/2
//	centroid virial  K = f/2τ + ⟨(x − centroid)·∇V⟩/2
//
// On the right paths, all three are the kinetic energy.
type terms struct {
	primitive float64 // the whole of that estimator
	virial    float64
	internal  float64 // ⟨(x − centroid)·∇V⟩/2
	potential float64
}

// factors multiply the terms as a code has written them. thermal is that of f·N/2τ
// and of f/2τ.
type factors struct{ thermal, springs, virial, potential float64 }

var correct = factors{1, 1, 1, 1}

// classical is the kinetic energy of classical particles, f/2τ.
func (s *setup) classical() float64 { return s.freedom() / (2 * s.tau) }

func isEnergyEstimator(q model.Quantity) bool { return q == model.ET || q == model.K || q == model.V }

// estimate returns E_T, K or V, from an estimator of some kind.
func (t terms) estimate(o *observation, kind Estimator, f factors) float64 {
	var kinetic float64
	switch s := o.run; {
	case kind == Primitive:
		if kinetic = f.springs * t.primitive; f.thermal != f.springs {
			kinetic += (f.thermal - f.springs) * s.classical() * s.slices()
		}
	case kind == CentroidVirial || s.kind == model.Box: // a box has no virial about the origin
		kinetic = f.thermal*s.classical() + f.virial*t.internal
	case kind == Virial:
		kinetic = f.virial * t.virial
	case kind == TwicePotential:
		kinetic = f.potential * t.potential
	}
	switch o.quantity {
	case model.V:
		return f.potential * t.potential
	case model.K:
		return kinetic
	}
	return kinetic + f.potential*t.potential
}

// An ensemble is a distribution of paths.
type ensemble struct {
	terms func() terms
	// value returns a quantity that needs no estimator's constants, or NaN.
	value func(model.Quantity) float64
}

func (e ensemble) predict(o *observation, kind Estimator, f factors) float64 {
	if isEnergyEstimator(o.quantity) {
		return e.terms().estimate(o, kind, f)
	}
	return o.of(e.value)
}

// isStructural reports whether q is a property of the paths alone.
func isStructural(q model.Quantity) bool {
	switch q.Family() {
	case model.X, model.X2, model.X4, model.Gyration, model.Corr, model.Density, model.Radial, model.Cycle, model.Occupation, model.Sign, model.W2, model.Gap:
		return true
	}
	return false
}

// scaledAction returns the paths of an action with a times the springs and b times
// the potential. They are the right paths for the mass a·m in the potential b·V, with
// or without exchange. Let K′ and V′ be that system's energies. Then:
//
//   - its springs are a times the nominal ones, so f·N/2τ − K′ = a·(f·N/2τ − primitive);
//   - its potential and its virials are b times the nominal ones.
//
// In a box the virial's place is taken by the windings, whose term has the mass in it.
func (q *inquiry) scaledAction(r *run, a, b float64) ensemble {
	at := r.setup
	at.scaleMass(a)
	at.scalePotential(b)
	return ensemble{
		terms: func() terms {
			potential := q.value(r, at, model.V)
			kinetic := q.value(r, at, model.ET) - potential
			t := terms{primitive: kinetic / a, virial: kinetic / b, internal: (kinetic - r.classical()) / b, potential: potential / b}
			if a != 1 {
				t.primitive += (1 - 1/a) * r.classical() * r.slices()
			}
			if r.kind == model.Box {
				t.internal = (kinetic - r.classical()) / a
			}
			return t
		},
		value: func(quantity model.Quantity) float64 {
			if !isStructural(quantity) {
				return math.NaN()
			}
			return q.value(r, at, quantity)
		},
	}
}

// higherOrderSlack is the relative error of splitting an energy into the terms of the
// primitive propagator, where another is used. Their gradient terms are of the order
// of (ωε)²/12 of the energy, and it is not known how a mistake has treated them.
func higherOrderSlack(o *observation) float64 {
	s := o.run
	if s.propagator == "pa" || s.beads == 0 || s.kind == model.Box || !isEnergyEstimator(o.quantity) {
		return 0
	}
	omega := math.Sqrt(s.omegaSquared[0])
	if s.kind == model.Well {
		omega = math.Abs(o.exact) / s.freedom() * 2
	}
	return min(omega*s.step()*omega*s.step()/12, 0.03)
}
