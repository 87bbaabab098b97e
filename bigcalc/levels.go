package bigcalc

import (
	"context"
	"slices"

	"github.com/beadref/beadref/bigcalc/internal/mag"
)

// A spectrum is a gas with its modes worked out in one arithmetic.
type spectrum[T field[T]] struct {
	*gas
	one   T
	modes []mode[T] // one for each frequency of the trap
}

// A levelSum is the partition function without the zero-point energy:
// Π_c b_c^quanta[c] × jet. A method may take any quanta out in front. Taking the
// ground state's keeps the exponent small and the variance free of cancellation.
type levelSum[T field[T]] struct {
	jet    jet[T]
	quanta []int64 // nil for none
}

// A summer is a method: it returns the level sum for each of the gas's counts.
// A quantum of mode c adds slopes[c] to the jet's X. A single mode has slope 1.
type summer[T field[T]] func(ctx context.Context, s *spectrum[T], slopes []T) ([]levelSum[T], error)

// recursion returns the methods that need nothing but field operations.
func recursion[T field[T]](method Method) summer[T] {
	switch method {
	case Closed:
		return closed[T]
	case Newton:
		return newton[T]
	}
	return positive[T]
}

// ballMethod returns any method. Where the precision is too low to give b within a
// factor of 2, its sums are undefined at once: no window or plan would make sense.
func ballMethod[T ballField[T]](method Method) summer[T] {
	vague := func(x T) bool { return x.Sign() <= 0 || x.Lower().Less(x.Radius()) }
	return func(ctx context.Context, s *spectrum[T], slopes []T) ([]levelSum[T], error) {
		for c := range s.modes {
			if vague(s.modes[c].b) || vague(s.modes[c].complement) {
				return slices.Repeat([]levelSum[T]{{jet: constantJet(s.one).widen(uniformBound(mag.Inf()))}}, len(s.counts)), nil
			}
		}
		if method == Projection {
			return projection(ctx, s, slopes)
		}
		return recursion[T](method)(ctx, s, slopes)
	}
}

// cycleJets returns a function that yields the jet of Π_a 1/(1 − b_a^i), for
// i = 1, 2, …: the cycle trace without its zero-point factor.
func (s *spectrum[T]) cycleJets(slopes []T) func() jet[T] {
	ladders := make([]ladder[T], len(s.modes))
	for c := range ladders {
		ladders[c] = s.modes[c].ladder()
	}
	return func() (trace jet[T]) {
		for c := range ladders {
			perMode := ladders[c].geometric(slopes[c]).pow(s.modes[c].axes)
			if ladders[c].climb(); c == 0 {
				trace = perMode
			} else {
				trace = trace.mul(perMode)
			}
		}
		return trace
	}
}
