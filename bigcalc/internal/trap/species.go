package trap

import (
	"slices"

	"github.com/beadref/beadref/bigcalc/internal/elementary"
	"github.com/beadref/beadref/bigcalc/internal/observable"
)

// A species counts the particles of one kind in sets of one-particle states.
// N(λ) is the mean number in a state with the eigenvalue λ = Π_a b_a^(quanta on axis a).
type species[T elementary.Field[T]] struct {
	*bodies[T]
	*observable.Window[T]
	n int

	ground *groundState[T] // once it is needed
	// For density and radial, once they are needed.
	marginals map[axes]*table[T] // by the quanta on the first axis, summed over the given axes
	onAxis    map[int][]T        // the weights of radial, by the number of levels
}

// count returns Σ N(λ × Π_a b_a^l_a), over all l_a ≥ 0 on the given axes.
//
// Above the Fermi level that is one series over the cycles. Below it the series
// would cancel, so the m axes of one mode are split by their total quanta l. There
// are g_l = C(l + m − 1, m − 1) states for each, and those from l = L up are again
// sums over whole axes, since
//
//	Σ_(l≥0) g_(L+l) y^l = Σ_(i=1..m) C(L − 1 + m − i, m − i)/(1 − y)^i.
//
// Any L would be correct.
func (s *species[T]) count(lambda T, over axes) T {
	if !s.IsFilled(lambda) {
		return s.series(lambda, over)
	}
	c := slices.IndexFunc(over[:], func(m int8) bool { return m > 0 })
	if c < 0 {
		return s.Filled(lambda)
	}
	m, total, states, l := int64(over[c]), s.one.FromInt(0), s.one, int64(0)
	over[c] = 0
	for ; l == 0 || l < int64(s.n) && s.IsFilled(lambda) && s.ctx.Err() == nil; l++ {
		total = total.Add(states.Mul(s.count(lambda, over)))
		states, lambda = states.MulInt(l+m).QuoInt(l+1), lambda.Mul(s.modes[c].B)
	}
	binomial := s.one
	for i := m; i >= 1; i-- {
		over[c] = int8(i)
		total = total.Add(binomial.Mul(s.series(lambda, over)))
		binomial = binomial.MulInt(l + m - i).QuoInt(m - i + 1)
	}
	return total
}

func (s *species[T]) series(lambda T, over axes) T {
	sum, _ := s.Series(lambda, s.tracesOver(over))
	return sum.Mul(lambda)
}

// binomialMoment returns Σ_particles C(j + p − 1, p), where j is a particle's quanta on
// the first axis. As Σ_j C(j + p − 1, p) y^j = y/(1 − y)^(p+1), that is a count of the
// states with one quantum there and p more axes of the same frequency.
func (s *species[T]) binomialMoment(p int8) T {
	over := s.allAxes()
	over[s.firstAxis] += p
	return s.count(s.modes[s.firstAxis].B, over)
}

// occupation returns N(λ)/λ, for the state with j quanta on the first axis.
func (s *species[T]) occupation(j int64) T {
	if j == 0 && s.Xi.Sign() > 0 {
		return s.groundState().particles
	}
	lambda := elementary.Pow(s.modes[s.firstAxis].B, j)
	if s.IsFilled(lambda) {
		return s.Filled(lambda).Quo(lambda)
	}
	sum, _ := s.Series(lambda, s.tracesOver(axes{}))
	return sum
}

// A groundState is the lowest one-particle state, for ξ > 0.
type groundState[T any] struct {
	particles T
	// condensed says that cycles longer than the window matter. They are all in this
	// state, so an average sums only the others over the cycles.
	condensed bool
}

func (s *species[T]) groundState() *groundState[T] {
	if s.ground != nil {
		return s.ground
	}
	particles, narrow := s.Series(s.one, s.tracesOver(axes{}))
	if !narrow {
		traces := s.tracesOver(s.allAxes())
		excited, _ := s.Series(s.one, func(k int) T { return traces(k).Sub(s.one) })
		particles = s.one.FromInt(int64(s.n)).Sub(excited)
	}
	s.ground = &groundState[T]{particles, !narrow}
	return s.ground
}
