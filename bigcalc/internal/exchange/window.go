package exchange

import (
	"context"
	"math/bits"

	"github.com/beadref/beadref/bigcalc/internal/elementary"
	"github.com/beadref/beadref/bigcalc/internal/jet"
	"github.com/beadref/beadref/bigcalc/internal/mag"
)

// A convolution is Σ_(k=1..last) before_k · raised_(m−k).
type convolution[T elementary.Field[T]] struct {
	*axisRecursion[T]
	before, raised *layer[T]
	m, last        int
}

// sum walks outwards from *peak, and moves it to the largest term.
//
// With a window, it stops on each side at a term that is certainly smaller than one
// that it has passed. Call a sequence a_0, a_1, … good if no a_k is negative, no zero
// lies between two positive entries, and a_k² ≥ a_(k−1) a_(k+1). The ratios a_(k+1)/a_k
// of its positive entries then never rise.
//
// Lemma: for 0 ≤ ξ ≤ 1 or ξ = −1/p, the weights Q_0, Q_1, … of every layer are good.
//
//  1. Base case. A single state of weight y has Q_(k+1)/Q_k = y (ξ + (1 − ξ)/(k + 1)), which
//     never rises. All Q_k are positive, or for ξ = −1/p those up to k = p and no others.
//  2. A sequence is good just when no 2×2 minor of the matrix a_(i−j) is negative.
//  3. Joining two sets of states convolves their sequences, and so multiplies their matrices.
//     By Cauchy and Binet, a minor of the product is a sum of products of minors. So the
//     weights of any finite set of states are good.
//  4. The limit. A layer with an axis has infinitely many states. Each Q_k is the limit of
//     those of finite sets, and Q_k² ≥ Q_(k−1) Q_(k+1) survives the limit.
//  5. No internal zeros. Such a layer has room for any number of particles, so all Q_k > 0.
//
// Claim: each term beyond the one at which the walk stops weighs no more than that one.
//
//  1. Term k weighs t_k = Q′_k b^(m−k) Q_(m−k), up to a common factor. It is positive.
//  2. t_(k+1)/t_k = (Q′_(k+1)/Q′_k) (Q_(m−k−1)/Q_(m−k))/b, and by the lemma neither ratio rises with k.
//  3. So once the weights have fallen in one direction, they keep falling.
//
// Claim: a term of weight t adds at most t × (1, L, L²) to the jet.
//
//  1. Its X is the sum of the X of its two factors, and of what excite adds.
//  2. By Minkowski's inequality, its root mean square is at most L, the sum of their spreads.
//  3. The mean of |X| is at most the root mean square.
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
