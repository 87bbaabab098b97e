// Package trap is one particle in a harmonic trap, in float64: the propagator as
// the paper prints it and in a careful form, and the sums that only a trap has.
package trap

import (
	"context"
	"errors"
	"math"
	"math/big"
	"slices"

	"github.com/beadref/beadref/float64calc/internal/particle"
	"github.com/beadref/beadref/model"
)

// Kind is the harmonic trap.
var Kind = particle.Kind{Plan: plan, New: build}

// A trap has two sets of modes. The pair interaction stiffens every mode but the
// centre of mass, so that Z = Z_n(Ω) · z₁(ω)/z₁(Ω). The first axis has the first mode.
type trap struct {
	particle.Request
	relative, centre modes // of Ω and of ω
	coupled          bool
}

func newTrap(r particle.Request) *trap {
	stiffening := r.System.Coupling()
	stiffening.Mul(stiffening, big.NewRat(int64(r.System.Particles()), 1))
	p := newPropagator(r.System)
	t := &trap{Request: r, relative: p.modes(r, stiffening), coupled: stiffening.Sign() != 0}
	if t.centre = t.relative; t.coupled {
		t.centre = p.modes(r, new(big.Rat))
	}
	return t
}

// modes returns those of the system's trap, stiffened by some amount in ω².
func (p *propagator) modes(r particle.Request, stiffening *big.Rat) (all modes) {
	var seen []*big.Rat
	for _, square := range r.System.OmegaSquared() {
		c := slices.IndexFunc(seen, func(other *big.Rat) bool { return other.Cmp(square) == 0 })
		if c < 0 {
			omega := math.Sqrt(toFloat(new(big.Rat).Add(square, stiffening)))
			c, seen, all = len(seen), append(seen, square), append(all, p.mode(omega*toFloat(r.System.Tau()), r.Careful))
		}
		all[c].axes++
	}
	return all
}

func hasProduct(system model.System) bool {
	xi := system.Xi().RatString()
	return xi == "0" || system.Dimension() == 1 && (xi == "1" || xi == "-1")
}

func plan(r particle.Request) (particle.Plan, error) {
	const secondsPerTerm = 12e-9
	n, plan := float64(r.Largest), particle.Plan{OwnSum: r.Method != particle.Newton}
	switch {
	case r.Method == particle.Newton:
	case hasProduct(r.System):
		plan.Seconds = 5 * n * secondsPerTerm
	case r.Method == particle.Closed:
		return plan, errors.New("the closed form needs fermions or bosons in d = 1, or Boltzmann statistics; use the stable method")
	default:
		plan.Seconds = n * n / 2 * float64(r.System.Dimension()) * secondsPerTerm
	}
	if !r.Careful {
		r.Careful = true
		t := newTrap(r)
		p := propagator{beads: float64(r.System.Beads())}
		plan.LostBits = max(p.lostBits(t.relative), p.lostBits(t.centre))
	}
	return plan, nil
}

func build(_ context.Context, r particle.Request) (particle.Particle, error) {
	t := newTrap(r)
	p, centre := particle.Particle{Trace: t.relative.trace, Rule: t.rule}, t.centre.trace
	switch r.Method {
	case particle.Closed:
		p.Sum = t.relative.closed
	case particle.Stable:
		p.Trace, centre, p.Sum = t.relative.scaledTrace, t.centre.scaledTrace, t.relative.positive
		if hasProduct(r.System) {
			p.Sum = t.relative.closedInLogarithms
		}
	}
	if t.coupled {
		p.Centre = new(centre(1).Over(p.Trace(1)))
	}
	return p, nil
}
