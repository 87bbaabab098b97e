// Package exchange sums over the permutations of identical particles.
//
// [Newton] needs only one particle's cycle traces, whatever its potential. The
// other methods need the equally spaced levels of a [Spectrum].
package exchange

import (
	"context"
	"slices"

	"github.com/beadref/beadref/bigcalc/internal/elementary"
	"github.com/beadref/beadref/bigcalc/internal/gas"
	"github.com/beadref/beadref/bigcalc/internal/jet"
	"github.com/beadref/beadref/bigcalc/internal/mag"
	"github.com/beadref/beadref/bigcalc/internal/plan"
)

// A Spectrum is a gas with the modes of its trap worked out in one arithmetic.
type Spectrum[T elementary.Field[T]] struct {
	*gas.Gas
	One   T
	Modes []Mode[T] // one for each frequency, the lowest first
}

// A Mode is a ladder of equally spaced levels, whose quantum has the weight B.
type Mode[T elementary.Field[T]] struct {
	Axes       int // how many axes have it
	B          T
	Complement T // 1 − B, formed without subtraction
}

// A LevelSum is the partition function without the zero-point energy:
// Π_c b_c^quanta[c] × jet. A method may take any quanta out in front. Taking the
// ground state's keeps the exponent small and the variance free of cancellation.
type LevelSum[T elementary.Field[T]] struct {
	Jet    jet.Jet[T]
	Quanta []int64     // nil for none
	sharp  *moments[T] // those of the jet, if the method has them more closely
}

type moments[T elementary.Field[T]] struct{ mean, variance T }

// Moments returns the mean and the variance of the jet's X. Taken from the jet, the
// variance of n warm particles would cancel log₂ n bits.
func (s LevelSum[T]) Moments() (mean, variance T) {
	if s.sharp != nil {
		return s.sharp.mean, s.sharp.variance
	}
	return s.Jet.Moments()
}

// undefinedSum contains every level sum.
func undefinedSum[T elementary.Field[T]](one T) LevelSum[T] {
	return LevelSum[T]{Jet: jet.Constant(one).Widen(jet.Uniform(mag.Inf()))}
}

// A Summer is a method: it returns the level sum for each of the gas's counts.
// A quantum of mode c adds slopes[c] to the jet's X. A single mode has slope 1.
type Summer[T elementary.Field[T]] func(ctx context.Context, s *Spectrum[T], slopes []T) ([]LevelSum[T], error)

// Serves says why a method does not hold for the gas, if it does not.
func Serves(g *gas.Trapped, method plan.Method) error {
	switch method {
	case plan.Closed:
		return g.ServesClosed()
	case plan.Projection:
		return g.ServesProjection()
	}
	return nil
}

// Recursion returns the methods that need nothing but field operations.
func Recursion[T elementary.Field[T]](method plan.Method) Summer[T] {
	switch method {
	case plan.Closed:
		return closed[T]
	case plan.Newton:
		return newton[T]
	}
	return positive[T]
}

// BallMethod returns any method. Where the precision is too low to give b within a
// factor of 2, its sums are undefined at once: no window or plan would make sense.
func BallMethod[T elementary.Ball[T]](method plan.Method) Summer[T] {
	vague := func(x T) bool { return x.Sign() <= 0 || x.Lower().Less(x.Radius()) }
	return func(ctx context.Context, s *Spectrum[T], slopes []T) ([]LevelSum[T], error) {
		for c := range s.Modes {
			if vague(s.Modes[c].B) || vague(s.Modes[c].Complement) {
				return slices.Repeat([]LevelSum[T]{undefinedSum(s.One)}, len(s.Counts)), nil
			}
		}
		if method == plan.Projection {
			return projection(ctx, s, slopes)
		}
		return Recursion[T](method)(ctx, s, slopes)
	}
}

// axes returns the number of axes of each mode.
func (s *Spectrum[T]) axes() []int {
	axes := make([]int, len(s.Modes))
	for c, m := range s.Modes {
		axes[c] = m.Axes
	}
	return axes
}

// cycleJets returns a function that yields the jet of Π_a 1/(1 − b_a^i), for
// i = 1, 2, …: the cycle trace without its zero-point factor.
func (s *Spectrum[T]) cycleJets(slopes []T) func() jet.Jet[T] {
	ladders := make([]Ladder[T], len(s.Modes))
	for c := range ladders {
		ladders[c] = s.Modes[c].Ladder()
	}
	return func() (trace jet.Jet[T]) {
		for c := range ladders {
			perMode := ladders[c].Geometric(slopes[c]).Pow(s.Modes[c].Axes)
			if ladders[c].Climb(); c == 0 {
				trace = perMode
			} else {
				trace = trace.Mul(perMode)
			}
		}
		return trace
	}
}
