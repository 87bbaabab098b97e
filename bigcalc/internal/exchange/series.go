package exchange

import (
	"context"
	"slices"

	"github.com/beadref/beadref/bigcalc/internal/elementary"
	"github.com/beadref/beadref/bigcalc/internal/jet"
	"github.com/beadref/beadref/bigcalc/internal/mag"
)

// A series is the logarithm of the factors of a [grandProduct] whose weights are small:
// those of the high levels, or of the holes deep in the sea. Let u stand for 1/u
// in the holes' series. For states of weight y and value x,
//
//	Σ −ξ ln(1 − ξ y u e^(δx)) = Σ_(j≥1) ξ^(j−1) u^j T_j,    T_j = Σ y^j e^(jδx)/j.
//
// Each state is kept only in the terms up to a J of its own. Let |u| ≤ U, and let
// q < 1 be at least yU.
//
// Claim: what a state loses is at most  U (J + 1) q^J/(1 − q)² × y (1, |x|, x²/2).
//
//  1. The state's part of u^j T_j has the coefficients u^j y^j (1/j, x, j x²/2).
//  2. Each is at most U j q^(j−1) times the matching one of y (1, |x|, x²/2).
//  3. Σ_(j>J) j q^(j−1) = ((J + 1) q^J − J q^(J+1))/(1 − q)² ≤ (J + 1) q^J/(1 − q)².
//
// For q ≤ 1/2 the last is at most 4 (J + 1) q^J. J is chosen to bring it below a
// number ε, the same for all states. So the whole rest is at most Uε times
// Σ y (1, |x|, x²/2), which absoluteMoments bounds from T_1.
type series[T elementary.Ball[T]] struct {
	spectrum *Spectrum[T]
	reach    mag.Mag // U
	epsilon  mag.Mag
	// tips[f][j−1] = Σ y^j (1, x, x²/2) over the tips of the cones with f free axes. A
	// single state is a cone with none.
	tips  [][]jet.Jet[T]
	terms []jet.Jet[T] // T_1, T_2, …, once finished
	rest  jet.Bound
}

func newSeries[T elementary.Ball[T]](s *Spectrum[T], reach mag.Mag, bits uint) *series[T] {
	axes := 0
	for _, m := range s.Modes {
		axes += m.Axes
	}
	return &series[T]{spectrum: s, reach: reach, epsilon: mag.Pow2(-int64(bits)), tips: make([][]jet.Jet[T], axes+1)}
}

// slowestSeries is the −log₂(1 − q) past which a series is not worth summing.
const slowestSeries = 12

// add takes in cones with their tips on a level. No state of a cone is heavier than
// its tip, so the tip's q and J serve for all of them.
func (s *series[T]) add(ctx context.Context, tip level[T], free int) error {
	q := tip.weight.Upper().Mul(s.reach)
	margin := mag.Pow2(0).SubDown(q)
	if margin.Exp() < -slowestSeries {
		return errPoorCircle
	}
	enough := s.epsilon.MulDown(margin).MulDown(margin)
	term, sums := jet.State(tip.weight.MulInt(tip.states), tip.x), s.tips[free]
	for j, power := 1, q; ; j, power, term = j+1, power.Mul(q), term.Scale(tip.weight) {
		if j > len(sums) {
			sums = append(sums, term)
		} else {
			sums[j-1] = sums[j-1].Add(term)
		}
		if err := ctx.Err(); err != nil || power.Mul(mag.Int(int64(j)+1)).Less(enough) {
			s.tips[free] = sums
			return err
		}
	}
}

// finish turns the sums over tips into the terms. Each free axis multiplies a tip's
// y^j e^(jδx) by 1/(1 − b^j e^(jδs)), for that axis's b and slope s. The free axes
// are the first f, so Horner's rule applies, from the last axis down.
func (s *series[T]) finish(ctx context.Context, slopes []T, signed bool) error {
	modes, length := s.spectrum.Modes, 0
	ladders := make([]Ladder[T], len(modes))
	for c := range modes {
		ladders[c] = modes[c].Ladder()
	}
	hasCones := false
	for free, sums := range s.tips {
		length, hasCones = max(length, len(sums)), hasCones || free > 0 && len(sums) > 0
	}
	s.terms = make([]jet.Jet[T], length)
	for i := range s.terms {
		if err := ctx.Err(); err != nil {
			return err
		}
		j, total := int64(i+1), jet.Constant(s.spectrum.One.FromInt(0))
		addTips := func(free int) {
			if sums := s.tips[free]; i < len(sums) {
				total = total.Add(jet.Jet[T]{C0: sums[i].C0, C1: sums[i].C1.MulInt(j), C2: sums[i].C2.MulInt(j).MulInt(j)})
			}
		}
		for c, free := len(modes)-1, len(s.tips)-1; c >= 0 && hasCones; c-- {
			axis := ladders[c].Geometric(slopes[c])
			for range modes[c].Axes {
				addTips(free)
				total, free = total.Mul(axis), free-1
			}
			ladders[c].Climb()
		}
		addTips(0)
		s.terms[i] = total.QuoInt(j)
	}
	s.tips, s.rest = nil, absoluteMoments(s.term(0), signed).Times(s.reach.Mul(s.epsilon))
	return nil
}

// term returns T_(i+1). The first leaves out no state.
func (s *series[T]) term(i int) jet.Jet[T] {
	if i >= len(s.terms) {
		return jet.Constant(s.spectrum.One.FromInt(0))
	}
	return s.terms[i]
}

// onAxis sums the series at a real u, for |u| ≤ U.
func (s *series[T]) onAxis(u T) jet.Jet[T] {
	sum, step := jet.Constant(u.FromInt(0)), u.MulInt(int64(s.spectrum.Xi.Sign()))
	for _, term := range slices.Backward(s.terms) {
		sum = sum.Scale(step).Add(term)
	}
	return sum.Scale(u).Widen(s.rest)
}

// fermionVariance returns Σ y/(1 + y)² over the states, for U ≥ 1. A state's part is
// Σ_j (−1)^(j−1) j y^j. Term j is at most j q^(j−1) y, as in step 2 of [series], so
// the same rest holds.
func (s *series[T]) fermionVariance() T {
	variance := s.spectrum.One.FromInt(0).Widen(s.rest[0])
	for i, term := range s.terms {
		j := int64(i + 1)
		variance = variance.Add(term.C0.MulInt(j).MulInt(j * (2*(j%2) - 1)))
	}
	return variance
}
