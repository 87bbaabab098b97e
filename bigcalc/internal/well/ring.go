package well

import (
	"fmt"
	"math/big"

	"github.com/beadref/beadref/model"
)

// A ring is one step of the propagator on one axis, in exact rationals. Positions
// are counted from a centre.
//
// Changing τ to τ(1 + δ) multiplies the variance of every link by 1 + δ. Stretching
// every position by √(1 + δ) undoes that, measure included. So δ acts on the
// exponents alone, where it gives a term ε^a x^i the factor (1 + δ)^(a + i/2).
type ring struct {
	beads     []bead
	steps     int64 // N
	step      *big.Rat
	mass      *big.Rat
	centre    *big.Rat
	potential polynomial // V(centre + x)
	// ground is the energy that has been taken out of the exponents: the true step is
	// e^(−ε(1 + δ)·ground) times that of the ring.
	ground *big.Rat
}

// A bead is a factor e^(−P) and the link that follows it. Only the main bead, which
// is the first, may have P = 0. Every other P has an even degree and grows.
type bead struct {
	exponent [3]polynomial // the coefficients of 1, δ and δ² in P
	variance *big.Rat
}

func newRing(system model.System, centre *big.Rat) (*ring, error) {
	r := &ring{
		steps: system.Beads(), step: quo(system.Tau(), whole(system.Beads())), mass: system.Mass(),
		centre: centre, potential: polynomial(system.Potential()).shifted(centre), ground: new(big.Rat),
	}
	stages := merged(system.Propagator().Stages())
	// The stages alternate, and read the same backwards. So either the two ends are
	// the halves of the main bead's factor, or that factor is 1.
	if first := stages[0]; first.Kinetic {
		stages = append([]model.Stage{{Weight: new(big.Rat), Gradient: new(big.Rat)}}, stages...)
	} else {
		stages[0], stages = joined(first, first), stages[:len(stages)-1]
	}
	force := r.potential.derivative()
	forceTerm := force.times(force).scaled(quo(mul(r.step, mul(r.step, r.step)), r.mass))
	for i := 0; i < len(stages); i += 2 {
		factor, link := stages[i], stages[i+1]
		b := bead{variance: quo(mul(link.Weight, r.step), r.mass)}
		b.add(r.potential.scaled(mul(factor.Weight, r.step)), 1)
		b.add(forceTerm.scaled(factor.Gradient), 3)
		if p := b.exponent[0]; !isEmpty(factor) && (len(p) < 3 || len(p)%2 == 0 || p[len(p)-1].Sign() < 0) {
			return nil, fmt.Errorf("in this well the propagator's factor V(%s,%s) does not fall off on both sides, so its path integral diverges or cannot be bounded; use stages with positive weights, such as those of 4a",
				factor.Weight.RatString(), factor.Gradient.RatString())
		}
		if link.Weight.Sign() < 0 {
			return nil, fmt.Errorf("the propagator's stage T(%s) runs backwards in time, so it has no path integral in a well; use stages with positive weights, such as those of 4a", link.Weight.RatString())
		}
		r.beads = append(r.beads, b)
	}
	return r, nil
}

// merged joins neighbours of one kind, which commute, and drops stages that do nothing.
func merged(stages []model.Stage) (list []model.Stage) {
	for _, s := range stages {
		if last := len(list) - 1; last >= 0 && list[last].Kinetic == s.Kinetic {
			s, list = joined(list[last], s), list[:last]
		}
		if !isEmpty(s) {
			list = append(list, s)
		}
	}
	return list
}

func joined(a, b model.Stage) model.Stage {
	return model.Stage{Kinetic: a.Kinetic, Weight: new(big.Rat).Add(a.Weight, b.Weight), Gradient: new(big.Rat).Add(a.Gradient, b.Gradient)}
}

func isEmpty(s model.Stage) bool { return s.Weight.Sign() == 0 && s.Gradient.Sign() == 0 }

// add puts a term that goes as ε^a into the exponent.
func (b *bead) add(term polynomial, a int64) {
	for order := range b.exponent {
		b.exponent[order] = b.exponent[order].plus(term)
		// The next binomial coefficient of the power a + i/2.
		term = term.weighted(func(i int64) *big.Rat { return big.NewRat(2*(a-int64(order))+i, 2*int64(order+1)) })
	}
}

// lower takes a constant out of the exponent of bead l, and into the ground energy. It
// does the same to the bead's mirror image, so the ring stays a palindrome.
func (r *ring) lower(l int, by *big.Rat) {
	for i := range r.beads {
		if i == l || i == len(r.beads)-l {
			r.beads[i].add(monomial(new(big.Rat).Neg(by), 0), 1)
			r.ground = new(big.Rat).Add(r.ground, quo(by, r.step))
		}
	}
}

// startsFree reports whether the main bead has no factor of its own.
func (r *ring) startsFree() bool { return len(r.beads[0].exponent[0]) == 0 }

// before returns the variance of the link that leads to bead l.
func (r *ring) before(l int) *big.Rat { return r.beads[(l+len(r.beads)-1)%len(r.beads)].variance }

// degree is the largest of V and of the exponents.
func (r *ring) degree() int {
	length := len(r.potential)
	for _, b := range r.beads {
		length = max(length, len(b.exponent[0]), len(b.exponent[1]), len(b.exponent[2]))
	}
	return length - 1
}

// position returns the user's coordinate as a polynomial in the ring's.
func (r *ring) position() polynomial { return polynomial{r.centre, whole(1)} }
