package diagnose

import (
	"math"

	"github.com/beadref/beadref/model"
)

// A cut is a way to break a ring of beads into a chain. Either ends exchange.
type cut int

const (
	openEnds    cut = iota // no link joins the last bead to the first
	pinnedFirst            // the first bead stays at the origin
)

// A chain holds the means over one coordinate's beads that the estimators need.
type chain struct {
	potential, virial float64 // V and x·V′/2
	centroidVirial    float64 // centroid·V′/2
	closing           float64 // the squared distance from the last bead to the first
}

// addChain adds count coordinates to t. If closed, the primitive estimator has a
// link that the action lacks.
//
// The springs need no sum of their own. Scaling every free bead leaves Z as it is, so
// 2·(the springs' action) + 2τ·virial is the number of free beads: N, or N − 1 if one
// is pinned. The primitive estimator is N/2τ − (that action)/τ.
func (t *terms) addChain(c chain, count float64, s *setup, how cut, closed bool) {
	primitive := c.virial
	if how == pinnedFirst {
		primitive += 1 / (2 * s.tau)
	} else if closed {
		primitive -= s.mass * c.closing / (2 * s.step() * s.tau)
	}
	t.primitive += count * primitive
	t.virial += count * c.virial
	t.internal += count * (c.virial - c.centroidVirial)
	t.potential += count * c.potential
}

// maxChainBeads bounds the sums over a chain's beads.
const maxChainBeads = 100_000

func (q *inquiry) brokenRings() []hypothesis {
	broken := func(how cut, closed bool) predictor {
		return func(o *observation, kind Estimator) float64 {
			s := &o.run.setup
			if s.beads < 2 || s.beads > maxChainBeads || s.propagator != "pa" && s.kind != model.Box {
				return math.NaN()
			}
			switch s.kind {
			case model.Trap:
				if !q.spend(float64(s.beads) * float64(s.dimension) * 4e-7) {
					return math.NaN()
				}
				return trapChains(s, how, closed).predict(o, kind, correct)
			case model.Well:
				return q.wellChains(s, how, closed).predict(o, kind, correct)
			}
			return freeChains(s, how, closed).predict(o, kind, correct)
		}
	}
	open := hypothesis{id: "open-ring", claim: "a ring left open: the action has no link from the last bead to the first", advice: "Does the bead index wrap round?"}
	return []hypothesis{
		open.variant(", though the estimator has one", q.inHouse(0.01), broken(openEnds, true)),
		open.variant(", nor has the estimator", q.inHouse(0.012), broken(openEnds, false)),
		{id: "fixed-bead", prior: q.inHouse(0.008), predict: broken(pinnedFirst, true),
			claim: "paths with one bead held at the origin", advice: "Do the moves reach the first and the last bead?"},
	}
}

// freeChains are open paths in a box. They cannot wind, and their links are independent.
func freeChains(s *setup, how cut, closed bool) ensemble {
	return ensemble{
		terms: func() terms {
			if how == pinnedFirst {
				return terms{math.NaN(), math.NaN(), math.NaN(), 0}
			}
			t := terms{primitive: s.classical()}
			if closed {
				t.primitive -= s.classical() * (s.slices() - 1)
			}
			return t
		},
		value: func(model.Quantity) float64 { return math.NaN() },
	}
}

// A gaussianChain is one coordinate's beads in a trap of frequency ω.
type gaussianChain struct {
	*setup
	how          cut
	omegaSquared float64
}

// decay is u, with cosh u = 1 + (ωε)²/2.
func (c gaussianChain) decay() float64 {
	return 2 * math.Asinh(math.Sqrt(c.omegaSquared)*c.step()/2)
}

// covariance returns ⟨x_i x_j⟩ for i ≤ j. It inverts the action's tridiagonal matrix:
// (ε/m)·f(u·a)·f(u·b)/(sinh u·sinh uN), where a and b are the distances of i and j from
// their ends. f is cosh for free ends, which lie half a link out, and sinh for pinned ones.
func (c gaussianChain) covariance(i, j int64) float64 {
	u, a, b := c.decay(), float64(i), float64(c.beads-j)
	ends := math.Expm1(-2*u*a) * math.Expm1(-2*u*b)
	if c.how == openEnds {
		ends = (1 + math.Exp(-2*u*(a+0.5))) * (1 + math.Exp(-2*u*(b-0.5)))
	}
	return c.step() / c.mass * ends * math.Exp(-u*float64(j-i)) / (-2 * math.Sinh(u) * math.Expm1(-2*u*c.slices()))
}

func (s *setup) meanOverBeads(f func(i int64) float64) (mean float64) {
	for i := range s.beads {
		mean += f(i)
	}
	return mean / s.slices()
}

func (c gaussianChain) correlation(lag int64) float64 {
	return c.meanOverBeads(func(i int64) float64 {
		j := (i + lag) % c.beads
		return c.covariance(min(i, j), max(i, j))
	})
}

// centroid returns the centroid's variance: the mean response to a uniform force.
func (c gaussianChain) centroid() float64 {
	free, u := 1/(c.tau*c.mass*c.omegaSquared), c.decay()
	if c.how == openEnds {
		return free
	}
	return free * c.meanOverBeads(func(i int64) float64 {
		return math.Expm1(-u*float64(i)) * math.Expm1(-u*float64(c.beads-i)) / (1 + math.Exp(-u*c.slices()))
	})
}

func (c gaussianChain) means() chain {
	half, last := c.mass*c.omegaSquared/2, c.beads-1
	potential := half * c.correlation(0)
	return chain{potential, potential, half * c.centroid(), c.covariance(0, 0) + c.covariance(last, last) - 2*c.covariance(0, last)}
}

// trapChains has, on each axis, one chain for the centre of mass and n − 1 for the
// motion about it.
func trapChains(s *setup, how cut, closed bool) ensemble {
	n := float64(s.particles)
	perParticle := func(axis int, f func(gaussianChain) float64) float64 {
		return (f(gaussianChain{s, how, s.omegaSquared[axis]}) + (n-1)*f(gaussianChain{s, how, s.relativeSquared(axis)})) / n
	}
	return ensemble{
		terms: func() (t terms) {
			for a := range s.dimension {
				t.addChain(gaussianChain{s, how, s.omegaSquared[a]}.means(), 1, s, how, closed)
				t.addChain(gaussianChain{s, how, s.relativeSquared(a)}.means(), n-1, s, how, closed)
			}
			return t
		},
		value: func(q model.Quantity) (sum float64) {
			switch q.Family() {
			case model.Corr:
				lag := int64(math.Round(toFloat(q.Argument()) * s.slices()))
				return perParticle(0, func(c gaussianChain) float64 { return c.correlation(lag) })
			case model.Gyration:
				for a := range s.dimension {
					sum += perParticle(a, func(c gaussianChain) float64 { return c.correlation(0) - c.centroid() })
				}
				return sum
			}
			moment := gaussianMoment(s, q)
			return s.meanOverBeads(func(i int64) float64 {
				return moment(perParticle(0, func(c gaussianChain) float64 { return c.covariance(i, i) }))
			})
		},
	}
}

// gaussianMoment returns q as a function of the variance of a bead's normal position.
func gaussianMoment(s *setup, q model.Quantity) func(variance float64) float64 {
	switch q.Family() {
	case model.X:
		return func(float64) float64 { return 0 }
	case model.X2:
		return func(v float64) float64 { return v }
	case model.X4:
		return func(v float64) float64 { return 3 * v * v }
	case model.Density, model.Radial:
		x, axes := toFloat(q.Argument()), 1.0
		if q.Family() == model.Radial {
			axes = float64(s.dimension)
		}
		return func(v float64) float64 {
			return float64(s.particles) * math.Exp(-x*x/(2*v)) / math.Pow(2*math.Pi*v, axes/2)
		}
	}
	return func(float64) float64 { return math.NaN() }
}
