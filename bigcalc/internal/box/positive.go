package box

import (
	"context"
	"math/big"

	"github.com/beadref/beadref/bigcalc/internal/elementary"
	"github.com/beadref/beadref/bigcalc/internal/jet"
	"github.com/beadref/beadref/bigcalc/internal/mag"
)

// positive is the route through the product over the shells. It uses no theta series, and
// Z and its derivatives are sums of positive terms unless ξ gives states a negative weight.
type positive[T elementary.Real[T]] struct {
	*particle[T]
	ctx    context.Context
	xi     *big.Rat
	err    error
	recent *sea[T] // the last one with all the shells and no momentum
}

func (r *positive[T]) failure() error { return r.err }

// sea returns nil after an error.
func (r *positive[T]) sea(n, first int, measure probe) (s *sea[T]) {
	if r.err != nil {
		return nil
	}
	if s = r.recent; s != nil && s.n == n && first == 0 && (measure == noProbe || measure == s.probe) {
		return s
	}
	if s, r.err = r.newSea(n, first, measure); first == 0 && measure < 0 {
		r.recent = s
	}
	return s
}

// nearBits is how far below its own term a sea is still used for a smaller count.
const nearBits = 12

func (r *positive[T]) partition(n, derivatives int) partition[T] {
	if derivatives > 0 {
		return r.read(r.sea(n, 0, energyProbe), n)
	}
	if n == 0 {
		return r.read(nil, 0)
	}
	if s := r.recent; s != nil && n < s.n && s.term(s.n).C0.Upper().Shift(-nearBits).Less(s.term(n).C0.Lower()) {
		return r.read(s, n)
	}
	return r.read(r.sea(n, 0, noProbe), n)
}

// read returns Z_m from a sea, and Z_0 from none.
func (r *positive[T]) read(s *sea[T], m int) partition[T] {
	if s == nil {
		return partition[T]{jet: jet.Constant(r.one), quanta: new(big.Int)}
	}
	together := s.states == 1 && s.inFull == 0 && (m == 1 || r.xi.Cmp(big.NewRat(1, 1)) == 0)
	return partition[T]{s.term(m).Scale(s.scale(m)), s.quanta(m), m == s.n && (together || s.closed && s.places == 1)}
}

func (r *positive[T]) allExcited(n int) partition[T] { return r.read(r.sea(n, 1, noProbe), n) }

// excess takes the states that have a hole, and then those that have none but a particle
// above the Fermi shell.
func (r *positive[T]) excess(n int) T {
	s := r.sea(n, 0, noProbe)
	if s == nil {
		return r.one
	}
	withHole := s.coefficient(s.product(s.valence, s.lessOne(s.holes)), s.particles, n-s.inFull)
	without := s.coefficient(s.valence, s.lessOne(s.particles), n-s.inFull)
	return withHole.C0.Add(without.C0).Mul(s.scale(n))
}

// deficit differentiates twice by the twist t. A state of total momentum P has the energy
// σ(2tP + nt²) more than at t = 0, so 4π²⟨W²⟩ = −∂² ln Z/∂t² = 2σn − 4σ²⟨P²⟩.
func (r *positive[T]) deficit(n, axis int) T {
	s := r.sea(n, 0, probe(axis))
	if s == nil {
		return r.one
	}
	term := s.term(n)
	return r.one.FromInt(int64(n)).QuoInt(2).Sub(r.energy(r.axes[axis].up).Mul(term.C2).MulInt(2).Quo(term.C0))
}

// occupation reads the coefficients c_k of the whole sea, where k = 0 stands for n particles.
// The state, of scaled weight u, is the factor (1 − ξux)^(−1/ξ). Counting its particles
// multiplies the sea by ux/(1 − ξux), which has two expansions:
//
//	occupation × c_0 = u Σ_(k≥0) (ξu)^k c_(−1−k),   a finite sum;
//	occupation × c_0 = Σ_(k≥0) (−1/u)^k c_k,        for fermions with u > 1.
//
// Each is used where its powers do not grow. The rest of the sea then changes the sum by at
// most its size times the largest power.
func (r *positive[T]) occupation(n int, quanta *big.Int) T {
	s := r.sea(n, 0, noProbe)
	if s == nil {
		return r.one
	}
	if s.whole == nil {
		values := s.multiplier
		values.derivatives = false
		whole := values.product(s.particles, s.below)
		s.whole = &whole
	}
	y := r.energy(new(big.Int).Sub(quanta, s.fermi))
	centre, unit := n-s.inFull-s.whole.low, mag.Pow2(0)
	var total T
	if inverse := y.Exp().Quo(s.tilt); s.excludes && inverse.Upper().Less(unit) {
		total = s.whole.powerSum(inverse.Neg(), centre, 1).Widen(s.whole.lost[0])
	} else {
		u := y.Neg().Exp().Mul(s.tilt)
		largest := u.Mul(s.xi).Upper().Max(unit).Pow(int64(n))
		total = s.whole.powerSum(u.Mul(s.xi), centre-1, -1).Widen(s.whole.lost[0].Mul(largest)).Mul(u)
	}
	return total.MulInt(s.copies()).Quo(s.term(n).C0)
}

// powerSum returns Σ_(k≥0) ratio^k × the C0 of the term at the index start + k × step.
func (s *series[T]) powerSum(ratio T, start, step int) T {
	total := ratio.FromInt(0)
	for k := max(start*-step, (len(s.terms)-1-start)*step); k >= 0; k-- {
		total = total.Mul(ratio)
		if i := start + k*step; 0 <= i && i < len(s.terms) {
			total = total.Add(s.terms[i].C0)
		}
	}
	return total
}
