package trap

import (
	"math/big"
	"slices"

	"github.com/beadref/beadref/bigcalc/internal/elementary"
	"github.com/beadref/beadref/bigcalc/internal/observable"
	"github.com/beadref/beadref/model"
)

// structure gives the one-body averages that are algebraic in b.
//
// A ring of k particles is Gaussian. With y = b^k and σ² = 1/(2mωγ), its main beads have
//
//	⟨x(0) x(tτ)⟩_k = G_k(t) = σ² (b^t + y/b^t)/(1 − y),
//
// and an average weights the rings by cycle(k). With a pair interaction they vibrate
// at Ω, but the centre of mass at ω. That adds Δ(t) = (G_1(t; ω) − G_1(t; Ω))/n to each G_k(t).
type structure[T elementary.Field[T]] struct {
	*solution[T]
	bodies         *bodies[T] // nil unless a quantity needs them
	quantaByCycles bool

	quanta map[int]T // on the first axis, by the number of particles
}

// A decay returns b^t.
type decay[T elementary.Field[T]] func(m *mode[T], t *big.Rat) T

// beadDecay is the decay at a finite N, where tN is whole and b^(1/N) = 1/(1 + step).
func (s *structure[T]) beadDecay(m *mode[T], t *big.Rat) T {
	links := new(big.Rat).Mul(t, big.NewRat(m.beads, 1)).Num().Int64()
	if links == 0 {
		return s.one
	}
	return s.one.Quo(compound(m.step, links).Add(s.one))
}

// algebraic returns the function that gives q for a row, or false if q is not one
// of x2, corr, x4, gyration, cycle and occupation.
func (s *structure[T]) algebraic(q model.Quantity, decay decay[T]) (value func(row int) scaled[T], ok bool) {
	var plainly func(row int) T
	switch argument := q.Argument(); q.Family() {
	case model.X2:
		plainly = s.correlator(new(big.Rat), decay)
	case model.Corr:
		plainly = s.correlator(argument, decay)
	case model.X4:
		plainly = s.fourthMoment()
	case model.Gyration:
		plainly = s.gyration
	case model.Cycle:
		return func(row int) scaled[T] { return s.cycle(row, argument) }, true
	case model.Occupation:
		return s.occupation(argument.Num().Int64()), true
	default:
		return nil, false
	}
	return func(row int) scaled[T] { return scaled[T]{value: plainly(row)} }, true
}

func (s *structure[T]) multiplyOut(x scaled[T]) T { return s.spectra[0].multiplyOut(x) }

// groundVariance returns σ² of mode c of a gas. A mode's potential is ω/2γ.
func (s *structure[T]) groundVariance(gas, c int) T {
	return s.spectra[gas].modes[c].potential.Quo(s.one.FromRat(new(big.Rat).Mul(s.gases[gas].Trap[c].Squared, s.mass())))
}

// overSpecies returns the function that sums a value over the species of a row. It
// works the value out once for each number of particles.
func (s *structure[T]) overSpecies(known map[int]T, of func(n int) T) func(row int) T {
	return func(row int) T {
		counts, _ := s.species(row)
		total := s.one.FromInt(0)
		for _, n := range counts {
			if _, ok := known[n]; !ok {
				known[n] = of(n)
			}
			total = total.Add(known[n])
		}
		return total
	}
}

// firstQuanta returns the mean number of quanta on the first axis, Σ_k n cycle(k) y/(1 − y).
func (s *structure[T]) firstQuanta(row int) T {
	if s.quanta == nil {
		s.quanta = map[int]T{}
	}
	return s.overSpecies(s.quanta, func(n int) T {
		if s.quantaByCycles {
			return s.bodies.species[n].binomialMoment(1)
		}
		st := s.state(factor{count: n})
		return st.firstQuanta.QuoInt(int64(st.modes[s.firstAxis].Axes))
	})(row)
}

// centreShift returns Δ(t), given b^t for each gas. A coupled question has one row.
func (s *structure[T]) centreShift(decayOf func(*mode[T]) T) T {
	if !s.isCoupled() {
		return s.one.FromInt(0)
	}
	single := func(gas int) T {
		m := &s.spectra[gas].modes[s.firstAxis]
		power := decayOf(m)
		return s.groundVariance(gas, s.firstAxis).Mul(power.Add(m.B.Quo(power))).Quo(m.Complement)
	}
	_, n := s.species(0)
	return single(1).Sub(single(0)).QuoInt(n)
}

func (s *structure[T]) centreShiftAtZero() T {
	return s.centreShift(func(*mode[T]) T { return s.one })
}

// correlator needs only ν, the mean of y/(1 − y), which is one particle's quanta on
// the first axis: the mean of G_k(t) is σ² ((1 + ν) b^t + ν/b^t).
func (s *structure[T]) correlator(t *big.Rat, decay decay[T]) func(row int) T {
	power, variance := decay(&s.spectra[0].modes[s.firstAxis], t), s.groundVariance(0, s.firstAxis)
	shift := s.centreShift(func(m *mode[T]) T { return decay(m, t) })
	return func(row int) T {
		_, n := s.species(row)
		nu := s.firstQuanta(row).QuoInt(n)
		return nu.Add(s.one).Mul(power).Add(nu.Quo(power)).Mul(variance).Add(shift)
	}
}

// fourthMoment is the mean of 3 (G + Δ)², where G = σ² (1 + 2y/(1 − y)) and
// G² = σ⁴ (1 + 4y/(1 − y)²).
func (s *structure[T]) fourthMoment() func(row int) T {
	variance, shift := s.groundVariance(0, s.firstAxis), s.centreShiftAtZero()
	moment := func(p int8) func(row int) T {
		return s.overSpecies(map[int]T{}, func(n int) T { return s.bodies.species[n].binomialMoment(p) })
	}
	first, second := moment(1), moment(2)
	return func(row int) T {
		_, n := s.species(row)
		square := second(row).MulInt(4).QuoInt(n).Add(s.one).Mul(variance).Mul(variance)
		if s.isCoupled() {
			mean := first(row).MulInt(2).QuoInt(n).Add(s.one).Mul(variance)
			square = square.Add(mean.MulInt(2).Add(shift).Mul(shift))
		}
		return square.MulInt(3)
	}
}

// gyration sums G_1(0) − mean_j G_1(j/N) over the axes. With β = b^(1/N) the mean is a
// geometric sum, σ² (1 + β)/(N (1 − β)), and (1 + β)/(1 − β) = (2 + step)/step.
func (s *structure[T]) gyration(row int) T {
	_, n := s.species(row)
	return s.total(row, func(f factor) T {
		total := s.one.FromInt(0)
		for c, m := range s.spectra[f.gas].modes {
			centroid := m.step.Add(s.one.FromInt(2)).Quo(m.step).QuoInt(m.beads)
			perAxis := m.B.Add(s.one).Quo(m.Complement).Sub(centroid).Mul(s.groundVariance(f.gas, c))
			total = total.Add(perAxis.MulInt(int64(m.Axes)))
		}
		return total.MulInt(int64(f.count))
	}).QuoInt(n)
}

// exactCycle returns cycle(k) if the lengths that a row has room for fix it, and otherwise nil.
func (s *structure[T]) exactCycle(row int, k *big.Rat) *big.Rat {
	counts, _ := s.species(row)
	return observable.ExactCycle(k, longestCycle(s.gases[0].Xi, slices.Max(counts)))
}

func (s *structure[T]) cycle(row int, k *big.Rat) scaled[T] {
	if exact := s.exactCycle(row, k); exact != nil {
		return scaled[T]{value: s.one.FromRat(exact)}
	}
	counts, n := s.species(row)
	total := s.bodies.cycle(counts, int(k.Num().Int64()))
	return scaled[T]{total.value.QuoInt(n), total.quanta}
}

func (s *structure[T]) occupation(j int64) func(row int) scaled[T] {
	quanta := make([]int64, len(s.gases[0].Trap))
	quanta[s.firstAxis] = j
	total := s.overSpecies(map[int]T{}, func(n int) T { return s.bodies.species[n].occupation(j) })
	return func(row int) scaled[T] { return scaled[T]{total(row), quanta} }
}
