package diagnose

import (
	"fmt"
	"math"
	"slices"

	"github.com/beadref/beadref/model"
)

// wrongSystems are codes that are right, for another system than the one stated.
func (q *inquiry) wrongSystems() []hypothesis {
	all := slices.Concat(q.otherStatistics(), q.otherSizes(), q.otherTemperatures())
	switch q.lead.run.kind {
	case model.Box:
		return append(all, q.otherBoxes()...)
	case model.Trap:
		all = append(all, q.otherCouplings()...)
	}
	return slices.Concat(all, q.otherBeads(), q.otherPropagators())
}

func (q *inquiry) other(id string, prior float64, claim string, change func(*setup)) hypothesis {
	return hypothesis{id: id, prior: prior, claim: claim, predict: q.changed(change)}
}

func (h hypothesis) advising(advice string) hypothesis {
	h.advice = advice
	return h
}

// ifDefault makes a hypothesis likelier where nobody chose the parameter that it changes.
func (q *inquiry) ifDefault(key string, h hypothesis) hypothesis {
	if slices.Contains(q.lead.Defaults, key) {
		h.prior, h.advice = 2.5*h.prior, "This was not given, so beadref used its default."
	}
	return h
}

// invalid makes a setup one that has no values.
func (s *setup) invalid() { s.tau = math.NaN() }

var statistics = []struct{ flag, xi, particles string }{{"fermi", "-1", "fermions"}, {"bose", "1", "bosons"}, {"boltzmann", "0", "distinguishable particles"}}

func withStatistics(xi string) func(*setup) {
	return func(s *setup) {
		if s.largest > 1 {
			s.xi = xi
		}
	}
}

func (q *inquiry) otherStatistics() (all []hypothesis) {
	for _, kind := range statistics {
		h := q.other("statistics", 0.025, fmt.Sprintf("other statistics: %s (--statistics %s)", kind.particles, kind.flag), withStatistics(kind.xi))
		switch {
		case kind.xi == "0":
			h.advice = "Are permutations sampled, and ever accepted?"
		case kind.xi == "1" && q.lead.run.xi == "-1":
			h.advice = "Is each sample weighted by its sign?"
		}
		all = append(all, q.ifDefault("statistics", h))
	}
	spinPrior := 0.003
	if q.lead.run.kind == model.Box {
		spinPrior = 0.02
	}
	return append(all,
		q.other("statistics", spinPrior, "two spin states, with half of the particles in each (as in -n 7+7)", func(s *setup) {
			if s.exchanges() && s.largest == s.particles {
				s.setSpecies((s.particles+1)/2, s.particles/2)
			}
		}),
		q.other("statistics", 0.01, "one species, in which all of the particles exchange", func(s *setup) { s.setSpecies(s.particles) }))
}

func (q *inquiry) otherSizes() (all []hypothesis) {
	for d := 1; d <= 4; d++ {
		prior := 0.012
		if d == 4 {
			prior = 0.001
		}
		all = append(all, q.ifDefault("d", q.other("dimension", prior, fmt.Sprintf("another dimension: -d %d", d), func(s *setup) { s.setDimension(d) })))
	}
	recount := func(prior float64, claim string, change func(n int) int) {
		all = append(all, q.other("particles", prior, "another number of particles: "+claim, func(s *setup) {
			if n := change(s.particles); n < 1 || s.largest != s.particles {
				s.invalid()
			} else {
				s.setSpecies(n)
			}
		}))
	}
	for _, shift := range []int{-1, 1, -2, 2} {
		recount(0.006/float64(shift*shift), fmt.Sprintf("n %+d", shift), func(n int) int { return n + shift })
	}
	recount(0.001, "twice as many", func(n int) int { return 2 * n })
	recount(0.001, "half as many", func(n int) int { return n / 2 * (1 - n%2) })
	return all
}

func (q *inquiry) otherTemperatures() []hypothesis {
	all := []hypothesis{
		q.other("temperature", 0.01, "τ read as the time step: the inverse temperature is then N·τ", func(s *setup) { s.tau *= s.slices() }),
		q.other("temperature", 0.006, "an inverse temperature of τ/N, the time step", func(s *setup) { s.tau = s.step() }).advising("Is the temperature N times too high?"),
		q.other("temperature", 0.003, "half the temperature", func(s *setup) { s.tau *= 2 }),
		q.other("temperature", 0.003, "twice the temperature", func(s *setup) { s.tau /= 2 }),
	}
	if r := q.lead.run; r.system.EnergyUnit() == "" {
		all = append(all, q.other("temperature", 0.008, "τ read as the temperature, not its inverse", func(s *setup) { s.tau = 1 / s.tau }))
	} else if r.kind == model.Trap {
		all = append(all, q.other("temperature", 0.003, "τ read as the temperature, not its inverse", func(s *setup) { s.tau = 1 / (s.tau * s.omegaSquared[0]) }))
	}
	return all
}

func (q *inquiry) otherCouplings() []hypothesis {
	rescaled := func(prior float64, claim string, factor float64) hypothesis {
		return q.other("coupling", prior, claim, func(s *setup) { s.coupling *= factor })
	}
	frequency := func(claim string, factor float64) hypothesis {
		return q.other("frequency", 0.002, claim, func(s *setup) { s.scalePotential(factor * factor) })
	}
	all := []hypothesis{
		rescaled(0.04, "no coupling between the particles", 0).advising("Is the pair potential switched on?"),
		rescaled(0.02, "twice the coupling", 2).advising("The pair potential is (λ/2)|x_i − x_j|², once for each pair."),
		rescaled(0.01, "half the coupling", 0.5).advising("The pair potential is (λ/2)|x_i − x_j|², once for each pair."),
		rescaled(0.01, "a coupling of the opposite sign", -1),
		frequency("a frequency 2π times too high", 2*math.Pi).advising("Is ω taken for ν = ω/2π?"),
		frequency("a frequency 2π times too low", 1/(2*math.Pi)).advising("Is ν = ω/2π taken for ω?"),
		q.other("frequency", 0.01, "an isotropic trap, with the frequency of the first axis", func(s *setup) {
			copy(s.omegaSquared[:], slices.Repeat(s.omegaSquared[:1], s.dimension))
		}),
	}
	if q.lead.run.system.EnergyUnit() != "" {
		return all
	}
	// With ω = 1 and m = 1 these change nothing, which is how they stay hidden.
	eachAxis := func(claim string, change func(omegaSquared, mass float64) float64) hypothesis {
		return q.other("frequency", 0.006, claim, func(s *setup) {
			for a := range s.dimension {
				s.omegaSquared[a] = change(s.omegaSquared[a], s.mass)
			}
		})
	}
	return append(all,
		eachAxis("a potential of mωx²/2, with ω not squared", func(w, _ float64) float64 { return math.Sqrt(w) }),
		eachAxis("a potential of ω²x²/2, without the mass", func(w, m float64) float64 { return w / m }))
}

func (q *inquiry) otherBoxes() []hypothesis {
	twisted := func(prior float64, claim string, change func(twist float64) float64) hypothesis {
		return q.other("twist", prior, claim, func(s *setup) {
			for a := range s.dimension {
				s.twist[a] = change(s.twist[a])
			}
		})
	}
	all := []hypothesis{
		twisted(0.02, "a box with no twist", func(float64) float64 { return 0 }),
		twisted(0.006, "a twist read in radians, where beadref reads turns", func(t float64) float64 { return t / (2 * math.Pi) }),
		twisted(0.002, "an antiperiodic box: --twist 1/2", func(float64) float64 { return 0.5 }),
		{id: "no-winding", prior: 0.03, claim: "paths that never wind round the box", advice: "Is there a move that changes the winding number, and is it ever accepted?",
			predict: func(o *observation, _ Estimator) float64 {
				switch s := o.run; {
				case o.quantity == model.W2 || o.quantity == model.Superfluid:
					return 0
				case !s.exchanges() && (o.quantity == model.ET || o.quantity == model.EH || o.quantity == model.K):
					return s.classical()
				}
				return math.NaN()
			}},
	}
	for _, factor := range []float64{0.5, 2} {
		all = append(all, q.other("box-size", 0.003, fmt.Sprintf("a box whose sides are %v times those given", factor), func(s *setup) { s.scaleSides(factor) }).
			advising("A box from −L to L has the side 2L."))
		if q.lead.run.system.Spec().Theta != "" {
			all = append(all, q.other("temperature", 0.015, "θ taken with the Fermi energy of another spin polarisation", func(s *setup) {
				s.tau *= math.Pow(factor, 2/float64(s.dimension))
			}).advising("beadref takes it from the largest species: -n 33 is polarised, and -n 33+33 is not."))
		}
	}
	return all
}

func (s *setup) scaleSides(factor float64) {
	for a := range s.sides {
		s.sides[a] *= factor
	}
}
