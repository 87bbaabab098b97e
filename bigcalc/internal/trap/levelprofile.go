package trap

import (
	"slices"

	"github.com/beadref/beadref/bigcalc/internal/elementary"
	"github.com/beadref/beadref/bigcalc/internal/mag"
	"github.com/beadref/beadref/bigcalc/internal/plan"
)

// A levelProfile sums a profile of degenerate fermions over the levels, where the
// sum over cycles would cancel. No term is negative.
//
// Let z = x/σ, and let He_j be the Hermite polynomials of probability theory. In units
// of the lowest state's density, a state with j quanta has the density h_j = He_j(z)²/j!,
// and Mehler's formula is Σ_j h_j y^j = (1 − y²)^(−1/2) exp(z² y/(1 + y)). So
//
//	profile(x) = Σ_j h_j W_j,
//
// where for density W_j counts the particles with j quanta on the first axis. For radial
// the other D − 1 axes are at 0, and W_j = Σ_l c_l N(b^(j+2l)) with Σ_l c_l y^(2l) = (1 − y²)^(−(D−1)/2).
type levelProfile[T elementary.Real[T]] struct {
	*profile[T]
	zSquared T
	hermite  *table[T] // h_j
}

func newLevelProfile[T elementary.Real[T]](p *profile[T], zSquared T) *levelProfile[T] {
	return &levelProfile[T]{p, zSquared, &table[T]{next: hermiteSquares(zSquared.Sqrt())}}
}

// hermiteSquares returns the function that gives h_0, h_1, … in turn.
//
// In balls, He_(j+1) = z He_j − j He_(j−1) would lose about a bit a step. So it is run on
// the ratio q_j = He_(j+1)/He_j = z − j/q_(j−1), where each ball appears once. A q_j near
// zero is never divided by: the next step gives He_(j+2)/He_j = z q_j − (j + 1) instead.
func hermiteSquares[T elementary.Real[T]](z T) func(j int) T {
	h, inverse := z.FromInt(1), z.FromInt(0) // h_j and 1/q_(j−1)
	var pending []T
	return func(index int) T {
		if len(pending) == 0 {
			j := int64(index)
			q := z.Sub(inverse.MulInt(j))
			pending = append(pending, h)
			next := h.Mul(q).Mul(q).QuoInt(j + 1)
			if product := z.Mul(q); product.Upper().Exp() < -8 {
				double := product.Sub(z.FromInt(j + 1))
				pending = append(pending, next)
				h, inverse = h.Mul(double).Mul(double).QuoInt(j+1).QuoInt(j+2), q.Quo(double)
			} else {
				h, inverse = next, z.FromInt(1).Quo(q)
			}
		}
		value := pending[0]
		pending = append(pending[:0], pending[1:]...)
		return value
	}
}

// sum returns the profile of one species, in units of the lowest state's density.
func (p *levelProfile[T]) sum(s *species[T]) T {
	levels := plan.FirstLevels(p.bound(s), p.mode.B.Upper(), p.mode.Complement.Upper(), p.zSquared.Upper(), p.one.Prec())
	for round := 0; ; round, levels = round+1, 2*levels {
		total, narrow := p.upTo(s, levels)
		if narrow || round == plan.MoreLevelRounds || s.ctx.Err() != nil {
			return total
		}
	}
}

// upTo encloses that sum from so many levels, and reports whether more would not help.
func (p *levelProfile[T]) upTo(s *species[T], levels int) (sum T, narrow bool) {
	total := p.one.FromInt(0)
	for j, weight := range p.weights(s, levels) {
		total = total.Add(weight.Mul(p.hermite.at(j)))
	}
	rest := p.bound(s).Mul(p.rest(levels))
	return total.Widen(rest), !total.Upper().Shift(-int64(p.one.Prec())).Less(rest)
}

// integrated returns the axes that are not among the D.
func (p *levelProfile[T]) integrated() axes {
	others := p.bodies.allAxes()
	others[p.firstAxis] -= int8(p.dimension)
	return others
}

// bound returns B = (Z_(n−1)/Z_n) × the trace over the axes that are integrated out.
func (p *levelProfile[T]) bound(s *species[T]) mag.Mag {
	return s.Ratio().Mul(s.tracesOver(p.integrated())(1)).Upper()
}

// weights returns the W_j, without the states that have so many quanta or more on the D axes.
func (p *levelProfile[T]) weights(s *species[T], levels int) []T {
	others := p.integrated()
	if s.marginals == nil {
		s.marginals, s.onAxis = map[axes]*table[T]{}, map[int][]T{}
	}
	if s.marginals[others] == nil {
		s.marginals[others] = &table[T]{next: func(j int) T { return s.count(elementary.Pow(p.mode.B, int64(j)), others) }}
	}
	s.marginals[others].at(levels - 1)
	counts := s.marginals[others].values[:levels]
	if p.dimension == 1 {
		return counts
	}
	if s.onAxis[levels] == nil {
		weights, c := slices.Clone(counts), p.one
		for l := 1; 2*l < levels && s.ctx.Err() == nil; l++ {
			c = c.MulInt(int64(p.dimension + 2*l - 3)).QuoInt(int64(2 * l))
			for j, count := range counts[2*l:] {
				weights[j] = weights[j].Add(c.Mul(count))
			}
		}
		s.onAxis[levels] = weights
	}
	return s.onAxis[levels]
}

// rest bounds what the levels from J up add, in units of B.
//
// Let f_L ≥ 0 be the density of all the states with L quanta on the D axes, so that
// Σ_L f_L y^L = M(y) = (1 − y²)^(−D/2) exp(z² y/(1 + y)).
//
// Claim: for any β from b to below 1, they add at most B (b/β)^J M(β).
//  1. N(λ) ≤ λ Z_(n−1)/Z_n, so level L adds at most B b^L f_L.
//  2. For L ≥ J, b^L = (b/β)^L β^L ≤ (b/β)^J β^L.
//  3. Σ_(L≥J) f_L β^L ≤ M(β).
func (p *levelProfile[T]) rest(levels int) mag.Mag {
	beta := p.one.FromRat(plan.RestRadius(levels, p.zSquared.Upper()))
	if beta.Sub(p.mode.B).Sign() <= 0 {
		beta = p.mode.B
	}
	mehler := p.zSquared.Mul(beta).Quo(beta.Add(p.one)).WithPrec(64).Exp().
		Quo(elementary.Pow(p.one.Sub(beta.Mul(beta)).Sqrt(), int64(p.dimension)))
	return p.mode.B.Quo(beta).Upper().Pow(int64(levels)).Mul(mehler.Upper())
}
