package box

import (
	"math/big"

	"github.com/beadref/beadref/bigcalc/internal/elementary"
	"github.com/beadref/beadref/bigcalc/internal/observable"
	"github.com/beadref/beadref/model"
)

// A species holds what a route finds for one count, as far as the quantities need it.
type species[T elementary.Real[T]] struct {
	partition[T]
	logWeight   T // ln |C0|
	mu          observable.Estimate[T]
	deficits    []T         // for each of the lattice's axes
	occupations []T         // at the index of their quantity
	cycles      []scaled[T] // likewise: the particles on cycles of that length
}

// A scaled number is to be divided by the weight of so many quanta.
type scaled[T any] struct {
	value  T
	quanta *big.Int
}

// A solver runs one attempt.
type solver[T elementary.Real[T]] struct {
	*problem
	*particle[T]
	route   route[T]
	logPrec uint
	thetas  []*theta[T] // nil until they are needed
	traces  map[int]T   // ξ^(k−1) z_k, likewise
}

// measure asks in the order in which a route can reuse the most.
func (s *solver[T]) measure(n int) *species[T] {
	z := &species[T]{partition: s.route.partition(n, s.needs.derivatives)}
	if s.needs.logarithm {
		z.logWeight = s.logWeight(z.partition, n)
	}
	for i, q := range s.Quantities {
		if q.Family() == model.Occupation {
			if z.occupations == nil {
				z.occupations = make([]T, len(s.Quantities))
			}
			z.occupations[i] = s.route.occupation(n, s.stateQuanta(q.Argument()))
		}
	}
	if s.needs.mu {
		z.mu = s.chemicalPotential(z.partition, n)
	}
	for _, c := range s.needs.cycles {
		if z.cycles == nil {
			z.cycles = make([]scaled[T], len(s.Quantities))
		}
		if c.length <= longestCycle(s.gas.Xi, n) {
			fewer := s.route.partition(n-c.length, 0)
			z.cycles[c.index] = scaled[T]{s.cycleTrace(c.length).Mul(fewer.jet.C0).Quo(z.jet.C0), new(big.Int).Sub(z.quanta, fewer.quanta)}
		}
	}
	for a := 0; s.needs.windings && a < len(s.axes); a++ {
		z.deficits = append(z.deficits, s.route.deficit(n, a))
	}
	return z
}

// frozenBits is the smallness of C0 − 1 from which it is summed by itself.
const frozenBits = 8

// logWeight returns ln |C0|. Just above a unique ground state that is as small as the weight of
// the excited states, which the rounding of C0 would hide.
func (s *solver[T]) logWeight(z partition[T], n int) T {
	if z.unique && z.jet.C0.Sub(s.one).Upper().Exp() < -frozenBits {
		return s.route.excess(n).WithPrec(s.logPrec).Log1p()
	}
	return observable.LogAbs(z.jet.C0, s.logPrec)
}

// chemicalPotential has a formula of its own where all n particles share one lowest state, as
// bosons do. A state with any particle there matches a state of n − 1 particles, and has the
// same weight. So Z_n − Z_(n−1), which a condensate makes tiny, counts the states with none.
func (s *solver[T]) chemicalPotential(z partition[T], n int) observable.Estimate[T] {
	fewer, lowest := s.route.partition(n-1, 0), s.inUnits(s.lowest)
	if z.unique && z.quanta.Sign() == 0 && s.groundStates() == 1 {
		excited := s.route.allExcited(n)
		gain := excited.jet.C0.Mul(s.weight(excited.quanta)).Quo(fewer.jet.C0)
		if gain.Upper().Exp() < 0 {
			return observable.Of(lowest.Sub(gain.WithPrec(s.logPrec).Log1p()).Quo(s.tau))
		}
	}
	ground := lowest.Add(s.energy(new(big.Int).Sub(z.quanta, fewer.quanta))).Quo(s.tau)
	return observable.ChemicalPotential(z.jet.C0, fewer.jet.C0, ground, s.tau, s.logPrec)
}

func (s *solver[T]) theta() []*theta[T] {
	if s.thetas == nil {
		s.thetas, s.traces = newThetas(s.particle), map[int]T{}
	}
	return s.thetas
}

// cycleTrace returns ξ^(k−1) z_k.
func (s *solver[T]) cycleTrace(k int) T {
	thetas := s.theta()
	if _, known := s.traces[k]; !known {
		s.traces[k] = traceOf(thetas, k, false).total.C0.Mul(elementary.Pow(s.one.FromRat(s.gas.Xi), int64(k-1)))
	}
	return s.traces[k]
}

// classicalShift encloses τE − d/2 and C − d/2 of one particle, if it is hot on every axis.
//
// On an axis, let the sum over windings be A0 × (1, a1, a2). From the moments in
// overWindings, τE = 1/2 − a1 and C = 1/2 + 2a2 − 2a1 − a1². Neither shift holds the term
// W = 0, so the sign of each can be told however small it is.
func (s *solver[T]) classicalShift() (energy, heat T, hot bool) {
	energy, heat = s.one.FromInt(0), s.one.FromInt(0)
	for _, t := range s.theta() {
		if !t.isHot(1) {
			return energy, heat, false
		}
		a1, variance := t.windings(1).Moments()
		energy = energy.Sub(a1.MulInt(int64(t.axis.count)))
		heat = heat.Add(variance.Sub(a1.MulInt(2)).MulInt(int64(t.axis.count)))
	}
	return energy, heat, true
}
