package exchange

import (
	"context"
	"math/big"

	"github.com/beadref/beadref/bigcalc/internal/elementary"
	"github.com/beadref/beadref/bigcalc/internal/jet"
	"github.com/beadref/beadref/bigcalc/internal/mag"
)

// positive adds one axis at a time. A state has no quantum on the new axis or at
// least one, so with Q′ the level sum before it,
//
//	Q_m = Σ_(k=1..m) Q′_k · b^(m−k) Q_(m−k) / (1 − b^m).
//
// No term is subtracted unless ξ gives states a negative weight.
func positive[T elementary.Field[T]](ctx context.Context, s *Spectrum[T], slopes []T) ([]LevelSum[T], error) {
	n, condensate := condensed(s)
	r := &axisRecursion[T]{Spectrum: s, slopes: slopes, ground: newGroundStates(s, slopes), windowed: s.LogConcave()}
	layer := r.singleState(n)
	for c := range s.Modes {
		for range s.Modes[c].Axes {
			var err error
			if layer, err = r.addAxis(ctx, layer, c, n); err != nil {
				return nil, err
			}
		}
	}
	results := make([]LevelSum[T], len(s.Counts))
	for i, count := range s.Counts {
		if results[i] = layer.sums[min(count, n)]; count > n {
			results[i].Jet = results[i].Jet.Widen(jet.Uniform(condensate.Mul(results[i].Jet.C0.Upper())))
		}
	}
	return results, nil
}

type axisRecursion[T elementary.Field[T]] struct {
	*Spectrum[T]
	slopes   []T
	ground   *groundStates[T] // nil unless it is cold enough to need them
	windowed bool
}

// A layer holds level sums for 0, 1, 2, … particles.
type layer[T elementary.Field[T]] struct {
	sums []LevelSum[T]
	// spread bounds the root mean square of X in every one of them.
	spread mag.Mag
}

func (l *layer[T]) push(sum LevelSum[T]) {
	l.sums = append(l.sums, sum)
	l.spread = l.spread.Max(sum.Jet.C2.Upper().Shift(1).Quo(sum.Jet.C0.Lower()).Sqrt())
}

// singleState is the layer with no axes: Q_k = Π_(j<k) (1 + jξ) / k!, up to the
// last k that is not zero.
func (r *axisRecursion[T]) singleState(n int) *layer[T] {
	state := &layer[T]{sums: []LevelSum[T]{{Jet: jet.Constant(r.One)}}}
	weight, occupation := r.One, big.NewRat(1, 1)
	for k := 1; k <= min(n, r.Capacity()); k++ {
		weight = weight.Mul(r.One.FromRat(occupation)).QuoInt(int64(k))
		occupation = new(big.Rat).Add(occupation, r.Xi)
		state.sums = append(state.sums, LevelSum[T]{Jet: jet.Constant(weight)})
	}
	return state
}

func (r *axisRecursion[T]) addAxis(ctx context.Context, before *layer[T], c, n int) (*layer[T], error) {
	after := &layer[T]{sums: make([]LevelSum[T], 0, n+1)}
	raised := &layer[T]{sums: make([]LevelSum[T], 0, n+1)} // b^m Q_m
	after.push(before.sums[0])
	raised.push(before.sums[0])
	rung, peak := r.Modes[c].Ladder(), 1
	for m := 1; m <= n; m++ {
		row := convolution[T]{axisRecursion: r, before: before, raised: raised, m: m, last: min(m, len(before.sums)-1)}
		sum, err := row.sum(ctx, &peak)
		if err != nil {
			return nil, err
		}
		sum.Jet = sum.Jet.Mul(rung.Geometric(r.slopes[c]))
		after.push(sum)
		if raised.spread = after.spread; r.ground != nil {
			sum.Quanta = r.ground.raise(sum.Quanta, c, m)
		} else {
			// The spread is not read from this jet, since b^m may be below every exponent.
			shift := r.slopes[c].MulInt(rung.K)
			sum.Jet, raised.spread = sum.Jet.Mul(jet.State(rung.Power, shift)), after.spread.Add(shift.Upper())
		}
		raised.sums = append(raised.sums, sum)
		rung.Climb()
	}
	return after, nil
}
