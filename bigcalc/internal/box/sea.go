package box

import (
	"math"
	"math/big"
	"slices"

	"github.com/beadref/beadref/bigcalc/internal/elementary"
	"github.com/beadref/beadref/bigcalc/internal/jet"
	"github.com/beadref/beadref/bigcalc/internal/plan"
)

// A probe says what X is, in the jets of a sea: the momentum along one of the lattice's
// axes, given by its index, or one of these.
type probe int

const (
	noProbe     probe = -2 // only C0 is wanted
	energyProbe probe = -1 // the energy above the ground state's
)

// A sea is the generating function Σ Z_m x^m = Π (1 − ξλx)^(−g/ξ), over the shells with their
// weights λ and g states, in a form that is accurate near m = n.
//
// Three exact changes make it so.
//   - At ξ = −1/p a state is p fermion states, each of the weight λ/p.
//   - x is scaled so that a state of the Fermi shell has the weight ρ. Any ρ > 0 is correct. A
//     good one makes the term of n particles about the largest, so that small terms can be dropped.
//   - A shell that is full in the ground state is written in holes: (1 + ux)^g = (ux)^g (1 + 1/ux)^g.
//     The factors (ux)^g stand apart. What is left of a state's energy is then a sum of
//     positive parts, and is exactly 0 in the ground state.
//
// So Z_m is the weight of groundState.quanta(m), times p^(−m) ρ^(−k), times the coefficient of x^k
// in holes × valence × particles, where k is m less the particles in full shells.
type sea[T elementary.Real[T]] struct {
	groundState
	multiplier[T]
	filler[T]
	n, first int // the particles, and the index of the lowest shell that they may use
	probe    probe
	places   int64 // p if ξ = −1/p is treated so, and otherwise 0
	tilt     T     // ρ

	holes, valence, particles series[T] // the full shells, a Fermi shell that is not full, and those above
	below                     series[T] // holes × valence
	whole                     *series[T]
}

func (r *positive[T]) newSea(n, first int, measure probe) (*sea[T], error) {
	s := &sea[T]{n: n, first: first, probe: measure, places: plan.BoxPlaces(r.xi, n)}
	var err error
	if s.groundState, err = r.groundState(r.ctx, n, s.places, first); err != nil {
		return nil, err
	}
	reach := plan.NewBoxReach(r.one.Prec(), n, r.dimension(), r.energy(s.gap).Upper())
	s.multiplier = multiplier[T]{ctx: r.ctx, zero: jet.Constant(r.one.FromInt(0)), cut: reach.Cut, top: n, derivatives: measure != noProbe}
	s.filler = filler[T]{xi: r.one.FromRat(r.xi), most: int64(n), cut: reach.Cut}
	if s.places > 0 {
		s.top, s.xi, s.excludes = math.MaxInt32/2, r.one.FromInt(-1), true
	}
	c := census[T]{particle: r.particle, ctx: r.ctx, limit: reach.Quanta(s.fermi, r.step.Lower()), marked: max(int(measure), -1)}
	c.weighed = reach.SharesWeights(r.energy(c.limit).Upper())
	shells, err := c.shells()
	if err != nil {
		return nil, err
	}
	if shells = shells[first:]; slices.ContainsFunc(shells, func(sh shell[T]) bool { return max(sh.states, sh.squares) > maxCount/s.copies() }) {
		return nil, errTooManyStates
	}
	level := func(i int) plan.BoxLevel {
		y := c.energy(new(big.Int).Sub(shells[i].quanta, s.fermi))
		return plan.BoxLevel{Energy: plan.SignedSize(y.Sign(), y.Upper()), States: float64(shells[i].states)}
	}
	s.tilt = r.one.FromRat(reach.LogTilt(len(shells), level, r.xi, n, s.places, s.closed)).Exp()
	s.multiply(c, shells)
	return s, r.ctx.Err()
}

// copies is the number of fermion states that stand for one state, and otherwise 1.
func (s *sea[T]) copies() int64 { return max(s.places, 1) }

// multiply forms the series of the holes, of the Fermi shell and of the particles.
func (s *sea[T]) multiply(c census[T], shells []shell[T]) {
	fermi := slices.IndexFunc(shells, func(sh shell[T]) bool { return sh.quanta.Cmp(s.fermi) == 0 })
	var scale T
	var above big.Int
	if c.weighed {
		scale = s.tilt.Quo(shells[fermi].weight)
	}
	// state returns the scaled weight of a shell's states, and their energy above the Fermi shell.
	state := func(sh shell[T]) (u, y T) {
		if y = c.energy(above.Sub(sh.quanta, s.fermi)); c.weighed {
			return sh.weight.Mul(scale), y
		}
		return y.Neg().Exp().Mul(s.tilt), y
	}
	inParticles := func(sh shell[T]) series[T] {
		u, y := state(sh)
		return s.fill(sh, u, y)
	}
	inHoles := func(sh shell[T]) series[T] {
		u, y := state(sh)
		if c.weighed {
			return s.fill(sh, c.one.Quo(u), y.Neg()).reflected()
		}
		return s.fill(sh, y.Exp().Quo(s.tilt), y.Neg()).reflected() // u may be out of range
	}
	s.valence, s.particles = s.unit(), s.unit()
	s.particles.lost = s.omitted(c)
	near, sparse := s.sparse(shells[fermi+1:], state)
	s.particles = s.product(s.productOver(near, inParticles), s.product(s.particles, sparse))
	s.holes = s.productOver(shells[:fermi], inHoles)
	if s.closed {
		s.holes = s.product(s.holes, inHoles(shells[fermi]))
	} else {
		s.valence = inParticles(shells[fermi])
	}
	s.below = s.product(s.valence, s.holes)
}

// productOver multiplies the series of the shells by halves, so that most products are of short ones.
func (s *sea[T]) productOver(shells []shell[T], factor func(shell[T]) series[T]) series[T] {
	switch {
	case len(shells) == 0 || s.ctx.Err() != nil:
		return s.unit()
	case len(shells) == 1:
		return factor(shells[0])
	}
	half := len(shells) / 2
	return s.product(s.productOver(shells[:half], factor), s.productOver(shells[half:], factor))
}

func (s *sea[T]) unit() series[T] {
	return series[T]{terms: []jet.Jet[T]{jet.Constant(s.tilt.FromInt(1))}}
}

// fill returns the series of a shell whose particles have the weight u and the energy y.
func (s *sea[T]) fill(sh shell[T], u, y T) series[T] {
	if s.probe >= 0 {
		return s.byMomentum(u, sh.states*s.copies(), sh.squares*s.copies())
	}
	return s.byEnergy(u, y, sh.states*s.copies())
}

// reflected puts 1/x for x.
func (s series[T]) reflected() series[T] {
	slices.Reverse(s.terms)
	s.low = 1 - len(s.terms) - s.low
	return s
}

// term returns the coefficient that belongs to m particles. Unless ξ excludes, m must not exceed n.
func (s *sea[T]) term(m int) jet.Jet[T] { return s.coefficient(s.below, s.particles, m-s.inFull) }

// scale returns p^(−m) ρ^(−k), which turns that coefficient into the jet of Z_m.
func (s *sea[T]) scale(m int) T {
	k := int64(m - s.inFull)
	factor := elementary.Pow(s.tilt, max(-k, 0))
	return factor.Quo(elementary.Pow(s.tilt, max(k, 0)).Mul(elementary.Pow(s.tilt.FromInt(s.copies()), int64(m))))
}
