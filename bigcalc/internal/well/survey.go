package well

import (
	"fmt"
	"math"
	"math/big"

	"github.com/beadref/beadref/bigcalc/internal/plan"
	"github.com/beadref/beadref/model"
)

// A survey is a ring as the planner sees it: in float64, with lengths in a unit near
// that of a link. This file only steers. Any centre, ground energy and grid are valid.
type survey struct {
	*ring
	unit   *big.Rat
	levels *plan.WellLevels
}

// newSurvey centres a ring on its well, and lowers each exponent to start from about 0.
func newSurvey(system model.System) (*survey, error) {
	// If the well is the mirror image of itself about any point, it is about this one.
	v := system.Potential()
	degree := len(v) - 1
	r, err := newRing(system, quo(v[degree-1], mul(v[degree], whole(int64(-degree)))))
	if err != nil {
		return nil, err
	}
	s := &survey{ring: r, unit: powerOfTwo(upper(quo(r.step, r.mass)).Exp() / 2)}
	for round := 0; ; round++ {
		beads, ok := s.curves()
		if !ok {
			return nil, fmt.Errorf("%w: %v: the well's width is too far from the length of one step of the path for any grid; check the potential, the mass and the temperature", model.ErrLimit, system)
		}
		low, high := math.Inf(1), math.Inf(-1)
		for _, b := range beads {
			if len(b.Exponent) > 0 {
				from, to := b.Exponent.Span(100)
				low, high = min(low, from), max(high, to)
			}
		}
		if middle := (low + high) / 2; !s.potential.isEven() && round < 40 && math.Abs(middle) > (high-low)/32 {
			if s.ring, err = newRing(system, new(big.Rat).Add(s.centre, s.length(middle))); err != nil {
				return nil, err
			}
			continue
		}
		for l, b := range beads {
			if len(b.Exponent) > 0 {
				_, least := b.Exponent.Least()
				b.Exponent[0] = -least
				// A bead whose mirror image has been lowered needs nothing more, and gets 0.
				s.lower(l, new(big.Rat).Add(s.beads[l].exponent[0][0], rational(least)))
			}
		}
		s.levels = plan.NewWellLevels(beads)
		return s, nil
	}
}

// curves returns the beads without their constant terms, and false if float64 cannot hold them.
func (s *survey) curves() (beads []plan.WellBead, ok bool) {
	const widest = 1e100
	for _, b := range s.beads {
		curve, power := make(plan.Curve, len(b.exponent[0])), whole(1)
		for i := 1; i < len(curve); i++ {
			power = mul(power, s.unit)
			if curve[i] = plan.ToFloat(mul(b.exponent[0][i], power)); math.Abs(curve[i]) > widest {
				return nil, false
			}
		}
		if len(curve) > 0 {
			// A leading term that underflows is too small to matter to a grid that can be afforded.
			curve[len(curve)-1] = max(curve[len(curve)-1], 1e-300)
			if _, least := curve.Least(); !(least > -widest*widest) {
				return nil, false
			}
		}
		beads = append(beads, plan.WellBead{Exponent: curve, Variance: plan.ToFloat(quo(b.variance, mul(s.unit, s.unit)))})
	}
	return beads, true
}

func powerOfTwo(exp int64) *big.Rat {
	power, _ := new(big.Float).SetMantExp(big.NewFloat(1), int(exp)).Rat(nil)
	return power
}

// rational returns x, or 1 if that is not finite.
func rational(x float64) *big.Rat {
	if r := new(big.Rat).SetFloat64(x); r != nil {
		return r
	}
	return whole(1)
}

// length returns a short rational near x units.
func (s *survey) length(x float64) *big.Rat {
	frac, exp := math.Frexp(x)
	return mul(rational(math.Ldexp(math.Round(frac*(1<<20)), exp-20)), s.unit)
}

// place returns the planner's coordinate of the user's x.
func (s *survey) place(x *big.Rat) float64 {
	return plan.ToFloat(quo(new(big.Rat).Sub(x, s.centre), s.unit))
}

// quadrature lays a design's grid on the ring.
func (s *survey) quadrature(d plan.WellDesign) quadrature {
	positive := func(r *big.Rat) *big.Rat {
		if r.Sign() <= 0 {
			return whole(1)
		}
		return r
	}
	g := grid{spacing: positive(s.length(d.Spacing)), size: 2 * max(int(d.Size())/2, 1), stiffness: positive(quo(rational(d.Stiffness), mul(s.unit, s.unit)))}
	for _, a := range d.Strips {
		g.strips = append(g.strips, positive(s.length(a)))
	}
	return quadrature{s.ring, g}
}
