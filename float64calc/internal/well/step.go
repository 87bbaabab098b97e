package well

import (
	"errors"
	"math/big"
	"slices"

	"github.com/beadref/beadref/model"
)

// A polynomial lists its coefficients from the constant up.
type polynomial []float64

func (p polynomial) at(x complex128) (sum complex128) {
	for _, c := range slices.Backward(p) {
		sum = sum*x + complex(c, 0)
	}
	return sum
}

func (p polynomial) real(x float64) float64 { return real(p.at(complex(x, 0))) }

// plus returns p + weight(i) × q, term by term.
func (p polynomial) plus(q polynomial, weight func(i float64) float64) polynomial {
	sum := append(slices.Clone(p), make(polynomial, max(len(q)-len(p), 0))...)
	for i, c := range q {
		if w := weight(float64(i)); w != 0 {
			sum[i] += w * c
		}
	}
	for len(sum) > 0 && sum[len(sum)-1] == 0 {
		sum = sum[:len(sum)-1]
	}
	return sum
}

func (p polynomial) slope() polynomial {
	if len(p) == 0 {
		return nil
	}
	return polynomial{}.plus(p[1:], func(i float64) float64 { return i + 1 })
}

func (p polynomial) squared() polynomial {
	square := make(polynomial, 2*len(p)-1)
	for i, a := range p {
		for j, b := range p {
			square[i+j] += a * b
		}
	}
	return square
}

// A step is one time step on one axis: a ring of factors e^(−P) and Gaussian links.
// Positions count from the centre. When τ becomes τ(1 + δ) they are stretched by
// √(1 + δ), which leaves the links as they are.
type step struct {
	beads                    []bead
	time, mass, centre, base float64
	potential                polynomial // V(centre + x) − base
	even                     bool
}

// A bead holds the coefficients of 1, δ and δ² in P, and the variance of the next link.
// The first is the main bead.
type bead struct {
	exponent [3]polynomial
	variance float64
}

func toFloat(r *big.Rat) float64 {
	x, _ := r.Float64()
	return x
}

func newStep(system model.System) (*step, error) {
	s := &step{time: toFloat(system.Tau()) / float64(system.Beads()), mass: toFloat(system.Mass()), even: true}
	// Moving to the mean of the roots is exact, and shows any symmetry.
	v := system.Potential()
	degree := len(v) - 1
	centre := new(big.Rat).Mul(v[degree], big.NewRat(int64(-degree), 1))
	centre.Quo(v[degree-1], centre)
	for i := range v {
		for j := degree - 1; j >= i; j-- {
			v[j].Add(v[j], new(big.Rat).Mul(v[j+1], centre))
		}
		s.potential, s.even = append(s.potential, toFloat(v[i])), s.even && (i%2 == 0 || v[i].Sign() == 0)
	}
	s.centre, s.base, s.potential[0] = toFloat(centre), s.potential[0], 0

	// The last factor belongs to the main bead of the next step.
	s.beads = []bead{{}}
	for _, stage := range system.Propagator().Stages() {
		last := &s.beads[len(s.beads)-1]
		if stage.Kinetic {
			last.variance += toFloat(stage.Weight) * s.time / s.mass
		} else if stage.Weight.Sign() != 0 || stage.Gradient.Sign() != 0 {
			if last.variance != 0 {
				s.beads = append(s.beads, bead{})
			}
			s.add(&s.beads[len(s.beads)-1], stage)
		}
	}
	if last := len(s.beads) - 1; s.beads[last].variance == 0 {
		for order, p := range s.beads[last].exponent {
			s.beads[0].exponent[order] = p.plus(p, func(float64) float64 { return 1 })
		}
		s.beads = s.beads[:last]
	}
	for l, b := range s.beads {
		if p := b.exponent[0]; b.variance <= 0 || (l > 0 || len(p) > 0) && (len(p) < 3 || p[len(p)-1] < 0) {
			return nil, errors.New("these stages have no path integral on a grid in this well; use stages with positive weights, such as those of 4a")
		}
	}
	return s, nil
}

// add puts a stage into a bead. A term ε^a x^i has the factor (1 + δ)^(a + i/2).
func (s *step) add(b *bead, stage model.Stage) {
	term := func(p polynomial, weight, a float64) {
		b.exponent[0] = b.exponent[0].plus(p, func(float64) float64 { return weight })
		b.exponent[1] = b.exponent[1].plus(p, func(i float64) float64 { return weight * (a + i/2) })
		b.exponent[2] = b.exponent[2].plus(p, func(i float64) float64 { return weight * (a + i/2) * (a + i/2 - 1) / 2 })
	}
	term(s.potential, toFloat(stage.Weight)*s.time, 1)
	term(s.potential.slope().squared(), toFloat(stage.Gradient)*s.time*s.time*s.time/s.mass, 3)
}
