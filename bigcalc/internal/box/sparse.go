package box

import (
	"math/big"

	"github.com/beadref/beadref/bigcalc/internal/jet"
	"github.com/beadref/beadref/bigcalc/internal/mag"
)

// majorant bounds the product F over a set of states that are seldom occupied. It is given a bound
// W on the jet of the sum of their weights u, with |X| for X. It returns U = KW, where
// K = max(1, |ξ|), and a bound on Σ_(m≥1) U^m.
//
// Claim: the coefficient of x^m in F is at most U^m, in each part of the jet. If U0 ≤ 1/2, their
// sum is at most (2 U0, 4 U1, 4 U2 + 8 U1²).
//  1. The k-th cycle trace of those states is at most W^k.
//  2. By Newton's recursion and induction, m times the coefficient is at most Σ_k K^(k−1) W^k U^(m−k) ≤ m U^m.
//  3. The sum is U/(1 − U), whose parts are U0/(1 − U0), U1/(1 − U0)² and U2/(1 − U0)² + U1²/(1 − U0)³.
func (s *sea[T]) majorant(w jet.Bound) (u, sum jet.Bound) {
	if u = w.Times(s.xi.Upper().Max(mag.Pow2(0))); !u[0].Less(mag.Pow2(-1)) {
		return u, jet.Uniform(mag.Inf())
	}
	return u, jet.Bound{u[0].Shift(1), u[1].Shift(2), u[2].Shift(2).Add(u[1].Mul(u[1]).Shift(3))}
}

// omitted bounds the size of F − 1, for the shells past the census.
//
// The census needs a reach for X. The energy y has its own value at the limit. A momentum has
// |j| ≤ j² ≤ E/up for a state of E quanta, and E/y falls as E grows: so it has limit/up.
func (s *sea[T]) omitted(c census[T]) jet.Bound {
	reach := c.energy(new(big.Int).Sub(c.limit, s.fermi)).Upper()
	if s.probe >= 0 {
		reach = c.one.FromRat(new(big.Rat).SetFrac(c.limit, c.axes[s.probe].up)).Upper()
	}
	_, sum := s.majorant(c.omitted(s.fermi, reach).Times(s.tilt.Upper().Mul(mag.Int(s.copies()))))
	return sum
}

// sparse takes off the highest shells, for as long as two particles among them are negligible. Their
// product is 1 + Wx, with a rest of at most U × Σ_(m≥1) U^m. That needs X ≥ 0, so a momentum takes none.
func (s *sea[T]) sparse(shells []shell[T], state func(shell[T]) (u, y T)) (rest []shell[T], product series[T]) {
	w, most := s.zero, s.multiplier.cut.Sqrt().Quo(s.xi.Upper().Max(mag.Pow2(0)))
	for ; len(shells) > 0 && s.probe < 0; shells = shells[:len(shells)-1] {
		last := shells[len(shells)-1]
		u, y := state(last)
		more := w.Add(jet.State(u.MulInt(last.states*s.copies()), y))
		if !more.C0.Upper().Less(most) {
			break
		}
		w = more
	}
	return shells, series[T]{terms: []jet.Jet[T]{jet.Constant(s.tilt.FromInt(1)), w}, lost: times(s.majorant(w.Upper()))}
}
