package box

import (
	"github.com/beadref/beadref/bigcalc/internal/elementary"
	"github.com/beadref/beadref/bigcalc/internal/jet"
	"github.com/beadref/beadref/bigcalc/internal/mag"
)

// A filler writes down the ways to put particles, or holes, into one shell.
type filler[T elementary.Real[T]] struct {
	xi       T
	excludes bool  // ξ is −1
	most     int64 // particles in any one shell, unless ξ is −1
	cut      mag.Mag
}

// weights returns a_0, a_1, … in (1 − ξux)^(−g/ξ) = Σ a_j x^j, as far as a_last, and a
// bound on Σ |a_j| over those that it leaves out.
//
// Claim: if |q_J| < 1, and u|ξ| < 1 or ξ = −1, then |a_j| ≤ |a_J| for J < j ≤ last.
//  1. a_(j+1)/a_j = q_j = u (g + jξ)/(j + 1), which moves monotonically from q_J to uξ.
//  2. So |q_j| < 1 from J on, if u|ξ| < 1.
//  3. At ξ = −1, last is at most g. Up to there q_j falls and is not negative.
func (f *filler[T]) weights(u, g T, last int64) (weights []T, rest mag.Mag) {
	unit := mag.Pow2(0)
	converges := f.excludes || u.Upper().Mul(f.xi.Upper()).Less(unit)
	weights, largest := append(make([]T, 0, 4), u.FromInt(1)), unit
	for j := int64(0); j < last; j++ {
		ratio := u.Mul(g).QuoInt(j + 1)
		next := weights[j].Mul(ratio)
		// If it is small enough, a_(j+1) stands for itself and for all the later ones.
		if rest = next.Upper().Mul(mag.Int(last - j)); converges && ratio.Upper().Less(unit) && rest.Less(largest.Mul(f.cut)) {
			return weights, rest
		}
		weights, largest, g = append(weights, next), largest.Max(next.Lower()), g.Add(f.xi)
	}
	return weights, mag.Mag{}
}

// capacity is the most particles that matter in a shell of so many states.
func (f *filler[T]) capacity(states int64) int64 {
	if f.excludes {
		return states
	}
	return f.most
}

// byEnergy returns the series of a shell whose particles each have the weight u, and add
// the energy y to X.
func (f *filler[T]) byEnergy(u, y T, states int64) series[T] {
	last := f.capacity(states)
	weights, rest := f.weights(u, u.FromInt(states), last)
	s := series[T]{terms: make([]jet.Jet[T], len(weights)), lost: moments(y.Upper().Mul(mag.Int(last))).Times(rest)}
	for j, weight := range weights {
		s.terms[j] = jet.State(weight, y.MulInt(int64(j)))
	}
	return s
}

// byMomentum returns the series of a shell whose particles each have the weight u, and add
// their j on the marked axis to X. The twist must be zero, so that Σ j = 0 over the states.
//
// Claim: with g states and Q = Σ j², C1 is 0 and C2 is (Q/2) ux (1 − ξux)^(−(g + 2ξ)/ξ).
//  1. The logarithm of the series is Σ_k ξ^(k−1) (ux)^k/k × Σ e^(δkj).
//  2. To second order in δ, the last sum is g + δ²k²Q/2.
//  3. So δ² has the coefficient (Q/2) ux/(1 − ξux)² in the logarithm, and δ has none.
func (f *filler[T]) byMomentum(u T, states, squares int64) series[T] {
	last := f.capacity(states)
	weights, rest := f.weights(u, u.FromInt(states), last)
	s := series[T]{lost: jet.Bound{rest}}
	for _, weight := range weights {
		s.terms = append(s.terms, jet.Constant(weight))
	}
	if squares == 0 {
		return s
	}
	if last--; f.excludes {
		last-- // the exponent is g − 2
	}
	weights, rest = f.weights(u, u.FromInt(states).Add(f.xi.MulInt(2)), last)
	scale := u.MulInt(squares).QuoInt(2)
	s.lost[2] = rest.Mul(scale.Upper())
	for j, weight := range weights {
		if j+1 == len(s.terms) {
			s.terms = append(s.terms, jet.Constant(u.FromInt(0)))
		}
		s.terms[j+1].C2 = weight.Mul(scale)
	}
	return s
}
