package trap

import (
	"context"
	"slices"

	"github.com/beadref/beadref/bigcalc/internal/elementary"
	"github.com/beadref/beadref/bigcalc/internal/exchange"
	"github.com/beadref/beadref/bigcalc/internal/gas"
	"github.com/beadref/beadref/bigcalc/internal/jet"
	"github.com/beadref/beadref/bigcalc/internal/observable"
	"github.com/beadref/beadref/model"
)

// A realSolution adds the quantities that need a logarithm.
type realSolution[T elementary.Real[T]] struct {
	*solution[T]
	prec   uint  // for logarithms: none of the bits that a level sum cancels
	phases [][]T // w of each mode of each gas, once needed
}

func solveReal[T elementary.Real[T]](ctx context.Context, q *question, one T, logPrec uint, sum exchange.Summer[T], wanted []model.Quantity) (*realSolution[T], error) {
	sol, err := solve(ctx, q, one, func(f gas.Frequency) mode[T] {
		if q.beads == 0 {
			return continuumMode(one, q.tau, f.Squared)
		}
		return beadMode(one, q, f.Squared)
	}, sum, wanted)
	return &realSolution[T]{solution: sol, prec: logPrec}, err
}

func (s *realSolution[T]) phasesOf(f factor) []T {
	if s.phases == nil {
		s.phases = make([][]T, len(s.gases))
	}
	if s.phases[f.gas] == nil {
		modes := s.spectra[f.gas].modes
		for c := range modes {
			s.phases[f.gas] = append(s.phases[f.gas], phase(&modes[c], s.prec))
		}
	}
	return s.phases[f.gas]
}

// partitionSign returns the sign of Z, or 0 if it is not certain.
func (s *realSolution[T]) partitionSign(row int) int {
	if s.states == nil {
		return 1 // the level sums are skipped only where no weight is negative
	}
	sign := 1
	for _, f := range s.rows[row] {
		sign *= s.state(f).sum.C0.Sign()
	}
	return sign
}

// logFactor returns the logarithm of the absolute value of one gas's Z.
func (s *realSolution[T]) logFactor(f factor) T {
	st, ground := s.state(f), s.one.FromInt(0)
	if s.oneLogarithmIsCheaper(st) {
		weight := st.sum.C0.WithPrec(s.prec)
		return weight.Mul(weight).Mul(elementary.Pow(st.modes[0].B.WithPrec(s.prec), st.halfQuanta[0])).Log().QuoInt(2)
	}
	for c, w := range s.phasesOf(f) {
		ground = ground.Add(w.MulInt(st.halfQuanta[c]))
	}
	return logWeight(st, s.prec).Sub(ground.QuoInt(2))
}

// oneLogarithmIsCheaper reports whether to take ln Z² whole, rather than ln C0 and
// w. A power of b is cheaper than a logarithm, unless other rows share w or
// the power's exponent is huge.
func (s *realSolution[T]) oneLogarithmIsCheaper(st *state[T]) bool {
	return s.beads > 0 && len(s.rows) == 1 && len(s.rows[0]) == 1 && len(st.modes) == 1 &&
		-st.modes[0].B.Lower().Exp() < 1<<19/st.halfQuanta[0]
}

// logPartition returns ln |Z|.
func (s *realSolution[T]) logPartition(row int) T { return s.total(row, s.logFactor) }

// entropy returns ln Z + τ E_T. The quanta out in front cancel between the two
// terms, exactly in the continuum, so that a tiny entropy keeps its digits.
func (s *realSolution[T]) entropy(row int) T {
	return s.total(row, func(f factor) T {
		st := s.state(f)
		entropy := logWeight(st, s.prec).Add(st.excitation.Mul(s.tau))
		if s.beads == 0 {
			return entropy
		}
		for c, w := range s.phasesOf(f) {
			lag := st.modes[c].thermodynamic.Mul(s.tau).Sub(w)
			entropy = entropy.Add(lag.MulInt(st.halfQuanta[c]).QuoInt(2))
		}
		return entropy
	})
}

// logWeight returns ln |C0|.
//
// Just above a unique ground state, C0 − 1 is below the rounding of C0, but can be
// read from the jet. That needs one mode; fermions, bosons or a single particle; and
// the ground state's quanta out in front, which is checked here.
//
// Claim: if C1 < 1/4 and |C0 − 1| < 1/2, then C0 − 1 is within C2 − C1/2 of C1.
//  1. Each state of the gas has the weight b^X, where X is its quanta less those in front.
//  2. No state has fewer quanta than the ground state, so X is a whole number ≥ 0.
//  3. Write C0 = g + R, where g is the number of states with X = 0.
//  4. For a whole X ≥ 1, X − X(X − 1)/2 ≤ 1 ≤ X.
//  5. Summing that with the weights gives C1 − (C2 − C1/2) ≤ R ≤ C1.
//  6. So 0 ≤ R < 1/4, and g is a whole number within 3/4 of 1. It is 1.
func logWeight[T elementary.Real[T]](s *state[T], prec uint) T {
	sum := s.sum
	if len(s.modes) == 1 && hasWholeWeights(&s.Gas, s.count) &&
		sum.C1.Upper().Exp() < -max(int64(prec/2), 2) && sum.C0.Sub(s.one).Upper().Exp() < -1 &&
		s.hasGroundStateInFront() {
		return sum.C1.Widen(sum.C2.Sub(sum.C1.QuoInt(2)).Upper()).WithPrec(prec).Log1p()
	}
	if excited, ok := s.excitedWeight(prec); ok {
		return excited.WithPrec(prec).Log1p()
	}
	return observable.LogAbs(sum.C0, prec)
}

// excitedWeight encloses C0 − 1 in an anisotropic trap, if the jet gives it to within 2^−prec.
// It needs bosons or a single particle, no quanta out in front, and a slope g of the lowest
// mode that is positive and below the others. All of that is checked here.
//
// Claim: C0 − 1 is within 2 C2/g² − C1/g of C1/g.
//  1. The state with no quanta has the weight 1. Every other has u = X/g ≥ 1.
//  2. For u ≥ 1, u − (u² − u) ≤ 1 ≤ u.
//  3. Summed with the weights, u gives C1/g and u² gives 2 C2/g².
func (s *state[T]) excitedWeight(prec uint) (weight T, ok bool) {
	if len(s.modes) == 1 || !s.XiIs(1) && s.count > 1 || !slices.Equal(s.halfQuanta, halfQuanta(s.spectrum, s.count, nil)) {
		return weight, false
	}
	slopes := s.firstSlopes()
	least := slopes[0]
	if least.Sign() <= 0 || slices.ContainsFunc(slopes[1:], func(slope T) bool { return slope.Sub(least).Sign() <= 0 }) {
		return weight, false
	}
	width := s.sum.C2.MulInt(2).Quo(least).Sub(s.sum.C1).Quo(least).Upper()
	return s.sum.C1.Quo(least).Widen(width), width.Exp() < -int64(prec)
}

// fewer returns the only species of a row with one particle less. With none left,
// its Z is 1.
func (s *solution[T]) fewer(row int) *state[T] {
	f := s.rows[row][0]
	if f.count--; f.count > 0 {
		return s.state(f)
	}
	return &state[T]{spectrum: s.spectra[0], sum: jet.Constant(s.one), halfQuanta: make([]int64, len(s.spectra[0].modes))}
}

// chemicalPotential returns F(n) − F(n − 1).
func (s *realSolution[T]) chemicalPotential(row int) observable.Estimate[T] {
	f := s.rows[row][0]
	more, fewer, ground := s.state(f), s.fewer(row), s.one.FromInt(0)
	for c, w := range s.phasesOf(f) {
		ground = ground.Add(w.MulInt(more.halfQuanta[c] - fewer.halfQuanta[c]))
	}
	return observable.ChemicalPotential(more.sum.C0, fewer.sum.C0, ground.Quo(s.tau).QuoInt(2), s.tau, s.prec)
}

// thermodynamics fills in those of a row's quantities that belong to the gas as a
// whole. The mirror is the solution at −ξ, or nil if the average sign is 1 or not wanted.
func (s *realSolution[T]) thermodynamics(row int, wanted []model.Quantity, mirror *realSolution[T], estimates []observable.Estimate[T]) {
	var lnZ T
	if mirror != nil || slices.ContainsFunc(wanted, func(q model.Quantity) bool { return q == model.Z || q == model.LnZ || q == model.F }) {
		lnZ = s.logPartition(row)
	}
	for i, q := range wanted {
		switch e := &estimates[i]; q {
		case model.Z:
			*e = observable.SignedExp(s.partitionSign(row), lnZ)
		case model.Sign:
			if e.Value = s.one; mirror != nil {
				mirror.phases = s.phases
				*e = observable.SignedExp(s.partitionSign(row), lnZ.Sub(mirror.logPartition(row)))
			}
		case model.LnZ:
			e.Value = lnZ
		case model.F:
			e.Value = lnZ.Quo(s.tau).Neg()
		case model.S:
			e.Value = s.entropy(row)
		case model.Mu:
			*e = s.chemicalPotential(row)
		case model.ET, model.EH, model.V, model.K, model.CT, model.CH:
			e.Value = s.additive(row, q)
		}
	}
}
