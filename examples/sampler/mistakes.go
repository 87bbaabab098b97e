package main

import (
	"fmt"
	"math"
)

// A mistake spoils a correct code.
type mistake struct {
	name string
	// cause is the id that beadref should give it. It is empty for a bias that is on
	// none of beadref's lists.
	cause       string
	description string
	plant       func(*code)
}

var mistakes = []mistake{
	{"potential-doubled", "potential-doubled", "the action has twice the potential", func(c *code) { c.trap = 2 }},
	{"potential-doubled-everywhere", "potential-doubled", "so have the estimators", func(c *code) { c.trap, c.potentialTerm, c.virialTerm = 2, 2, 2 }},
	{"potential-halved", "potential-halved", "the action has half the potential", func(c *code) { c.trap = 0.5 }},
	{"potential-halved-everywhere", "potential-halved", "so have the estimators", func(c *code) { c.trap, c.potentialTerm, c.virialTerm = 0.5, 0.5, 0.5 }},
	{"spring-doubled", "spring-doubled", "the action's springs are twice too stiff", func(c *code) { c.springs = 2 }},
	{"spring-doubled-everywhere", "spring-doubled", "so are the estimator's", func(c *code) { c.springs, c.springTerm = 2, 2 }},
	{"spring-halved", "spring-halved", "the action's springs are half as stiff", func(c *code) { c.springs = 0.5 }},
	{"spring-halved-everywhere", "spring-halved", "so are the estimator's", func(c *code) { c.springs, c.springTerm = 0.5, 0.5 }},
	{"open-ring", "open-ring", "the action lacks the link from the last bead to the first", func(c *code) { c.open = true }},
	{"step-too-long", "off-by-one", "the time step is τ/(N − 1)", func(c *code) { c.step = c.tau / float64(c.beads-1) }},
	{"step-too-short", "off-by-one", "the time step is τ/(N + 1)", func(c *code) { c.step = c.tau / float64(c.beads+1) }},
	{"fixed-centre", "fixed-centre", "every move puts the centre of mass back", func(c *code) { c.fixedCentre = true }},
	{"fixed-bead", "fixed-bead", "the first bead is never moved", func(c *code) { c.fixedBead = true }},
	{"twice-the-beads", "beads", "the run has twice the beads", func(c *code) { c.beads, c.step = 2*c.beads, c.step/2 }},
	{"other-statistics", "statistics", "exchange is left out, or put in", func(c *code) { c.exchange = !c.exchange }},
	{"extra-dimension", "dimension", "the run has one dimension more", func(c *code) { c.dimensions++ }},
	{"extra-particle", "particles", "the run has one particle more", func(c *code) { c.particles++ }},
	{"temperature-for-tau", "temperature", "τ is read as the temperature", func(c *code) { c.step = 1 / c.tau / float64(c.beads) }},
	{"colder", "temperature", "τ is 1.37 times too large", func(c *code) { c.step *= 1.37 }},
	{"forgotten-coupling", "coupling", "a pair potential with λ = 1/4 is still on", func(c *code) { c.coupling = 0.25 }},
	{"potential-not-divided", "not-divided-by-beads", "the estimators sum the potential over the beads", func(c *code) { c.potentialTerm = float64(c.beads) }},
	{"per-particle", "per-particle", "the energies are per particle", func(c *code) { c.energyFactor = 1 / float64(c.particles) }},
	{"virial-doubled", "factor-two", "the virial is x·∇V, without its half", func(c *code) { c.virialTerm = 2 }},
	{"no-zero-point", "zero-point", "the energies leave out n·d/2", func(c *code) { c.energyShift = -float64(c.particles*c.dimensions) / 2 }},
	{"energy-in-kT", "unit", "the energies are in units of the temperature", func(c *code) { c.energyFactor = c.tau }},
	{"no-thermal-term", "estimator", "the centroid virial lacks n·d/2τ", func(c *code) { c.centroidVirial = true }},

	{"stray-quartic", "", "the action has a small x⁴ term", func(c *code) { c.strayQuartic = 0.04 }},
	{"wall", "", "a wall cuts off the tails of the trap", func(c *code) { c.wall = 0.7 + 0.8*math.Sqrt(float64(c.dimensions)) }},
	{"lopsided-moves", "", "a proposal is more often to the right", func(c *code) { c.drift = 0.03 }},
	{"poor-random-numbers", "", "the acceptance test never draws a number above 0.85", func(c *code) { c.largestRandom = 0.85 }},
	{"retry-rejected", "", "a rejected move is tried again, up to five times", func(c *code) { c.attempts = 5 }},
}

// newCode returns the correct code for a system, or the one with a named mistake.
func newCode(s system, name string) (*code, error) {
	c := &code{system: s, step: s.tau / float64(s.beads), springs: 1, trap: 1, wall: math.Inf(1), largestRandom: 1, attempts: 1,
		springTerm: 1, potentialTerm: 1, virialTerm: 1, energyFactor: 1}
	if name == "" {
		return c, nil
	}
	for _, m := range mistakes {
		if m.name == name {
			m.plant(c)
			return c, nil
		}
	}
	return nil, fmt.Errorf("there is no mistake %q; -list shows them", name)
}
