package exchange

import (
	"context"
	"math/big"
	"math/bits"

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
			results[i].Jet = results[i].Jet.Widen(jet.Uniform(condensate))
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
	after.sums = append(after.sums, before.sums[0])
	raised.push(before.sums[0])
	rung, peak := r.Modes[c].Ladder(), 1
	for m := 1; m <= n; m++ {
		row := convolution[T]{axisRecursion: r, before: before, raised: raised, m: m, last: min(m, len(before.sums)-1)}
		sum, err := row.sum(ctx, &peak)
		if err != nil {
			return nil, err
		}
		sum.Jet = sum.Jet.Mul(rung.Geometric(r.slopes[c]))
		after.sums = append(after.sums, sum)
		if r.ground != nil {
			sum.Quanta = r.ground.raise(sum.Quanta, c, m)
		} else {
			sum.Jet = sum.Jet.Mul(jet.State(rung.Power, r.slopes[c].MulInt(rung.K)))
		}
		raised.push(sum)
		rung.Climb()
	}
	if r.ground != nil {
		after.spread = raised.spread
	} else {
		// Raising only adds quanta, but a slope may be negative.
		after.spread = raised.spread.Add(r.slopes[c].MulInt(int64(n)).Upper())
	}
	return after, nil
}

// A convolution is Σ_(k=1..last) before_k · raised_(m−k).
type convolution[T elementary.Field[T]] struct {
	*axisRecursion[T]
	before, raised *layer[T]
	m, last        int
}

// sum walks outwards from *peak, and moves it to the largest term.
//
// With a window, it stops on each side at a term that is certainly smaller than
// one nearer the start. The weights are log-concave in k (convolution, tilting by
// b^k, reversal and products all keep log-concavity), so they fall from there
// on, and each of the terms left out weighs no more than that one. Their X has a
// root mean square of at most L, the sum of the spreads of its parts (Minkowski),
// so they add at most (1, L, L²) times their weight to the jet.
func (v *convolution[T]) sum(ctx context.Context, peak *int) (LevelSum[T], error) {
	start := min(*peak, v.last)
	spread := v.before.spread.Add(v.raised.spread)
	// When it is cold, the variance comes from the states one quantum up.
	cut := v.Modes[0].B.Upper().Shift(-int64(v.One.Prec()))
	total := LevelSum[T]{Jet: jet.Constant(v.One.FromInt(0))}
	if v.ground != nil {
		start, total.Quanta = v.ground.lowest(v, start)
		spread = spread.Add(v.ground.reach(v))
		cut = cut.Shift(-4 * int64(bits.Len(uint(v.m)))) // the spread is about m²
	}
	var largest mag.Mag
	for _, step := range [...]int{1, -1} {
		for k := start + min(step, 0); 1 <= k && k <= v.last; k += step {
			if err := ctx.Err(); err != nil {
				return total, err
			}
			term := v.before.sums[k].Jet.Mul(v.raised.sums[v.m-k].Jet)
			if v.ground != nil {
				term = v.ground.excite(term, v, k, total.Quanta)
			}
			total.Jet = total.Jet.Add(term)
			if !v.windowed {
				continue
			}
			if weight := term.C0.Upper(); weight.Less(largest) && weight.Less(largest.Mul(cut)) {
				left := max(step*(v.last-k), step*(1-k))
				total.Jet = total.Jet.Widen(jet.Bound{mag.Pow2(0), spread, spread.Mul(spread)}.Times(weight.Mul(mag.Int(int64(left)))))
				break
			}
			if weight := term.C0.Lower(); largest.Less(weight) {
				largest, *peak = weight, k
			}
		}
	}
	return total, nil
}

// condensed returns how far the recursion has to go: to the largest count, or
// for bosons in an isotropic trap to an m past which further particles only join
// the condensate. It then bounds what they change in the jet.
//
// A state of more than m particles that no state of m matches has over m of them
// excited, so X > m quanta. With c = 1 − b ≤ w, X² b^(X/4) ≤ (8/ew)² ≤ 9/c², so
// X² b^X ≤ (9/c²) b^⌊m/4⌋ β^X, where β = √b. Over all excited states,
// ln Σ β^X ≤ Σ_k g_k β^k/(1 − β) = (1 − β)^−(d+1) ≤ (2/c)^(d+1).
func condensed[T elementary.Field[T]](s *Spectrum[T]) (m int, change mag.Mag) {
	n := s.Largest()
	if len(s.Modes) > 1 || !s.XiIs(1) {
		return n, change
	}
	b := s.Modes[0].B.Upper()
	overC := mag.Pow2(0).Quo(s.Modes[0].Complement.Lower())
	factor := overC.Shift(1).Pow(int64(s.Modes[0].Axes) + 1).ExpUp().Mul(overC.Pow(2)).Mul(mag.Int(9))
	negligible := b.Shift(-int64(s.One.Prec()))
	for m = 8; m < n; m += m / 8 {
		if change = factor.Mul(b.Pow(int64(m / 4))); change.Less(negligible) {
			return m, change
		}
	}
	return n, mag.Mag{}
}
