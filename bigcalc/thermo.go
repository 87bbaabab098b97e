package bigcalc

import (
	"context"
	"slices"

	"github.com/beadref/beadref/model"
)

// A state is one gas at one particle number: its partition function, as
// sum.c0 × Π_c b_c^(halfQuanta[c]/2), and the quantities that add over factors.
type state[T field[T]] struct {
	*spectrum[T]
	count      int
	sum        jet[T]
	halfQuanta []int64 // those out in front, and the zero-point energy
	excitation T       // the part of E_T that the jet holds
	additive   additive[T]
}

// additive holds E_T, E_H, V, C_T and C_H; those not wanted are zero.
type additive[T field[T]] [len(additiveQuantities)]T

var additiveQuantities = [...]model.Quantity{model.ET, model.EH, model.V, model.CT, model.CH}

// A direction gives the slope of each mode.
type direction[T field[T]] func(*mode[T]) T

// moments holds the mean and the variance of X, for each count.
type moments[T field[T]] struct{ mean, variance []T }

// thermo turns level sums into states. With X_s the quanta summed at slopes s,
// α = dw/dτ and η = ωh,
//
//	E_T = ⟨X_α⟩    C_T = τ² var(X_α) − ⟨X_curvature⟩
//	E_H = ⟨X_η⟩    C_H = τ² cov(X_α, X_η) − τ ⟨X_η̇⟩
//
// An isotropic trap needs one level sum, scaled; any other needs one for each
// direction.
type thermo[T field[T]] struct {
	*spectrum[T]
	ctx    context.Context
	summer summer[T]
	sums   []levelSum[T] // along α, or at slope 1 for a single mode
	first  moments[T]
	err    error
}

func momentsOf[T field[T]](sums []levelSum[T]) moments[T] {
	both := make([]T, 2*len(sums))
	m := moments[T]{both[:len(sums)], both[len(sums):]}
	for i, sum := range sums {
		m.mean[i], m.variance[i] = sum.jet.moments()
	}
	return m
}

func (t *thermo[T]) slopes(along direction[T]) []T {
	slopes := make([]T, len(t.modes))
	for c := range slopes {
		slopes[c] = along(&t.modes[c])
	}
	return slopes
}

// moments returns those of the jets along a direction. The quanta out in front
// do not depend on the slopes, so they are the same in every run.
func (t *thermo[T]) moments(along direction[T]) func(i int) (mean, variance T) {
	slopes := t.slopes(along)
	if len(slopes) == 1 {
		return func(i int) (T, T) {
			return t.first.mean[i].Mul(slopes[0]), t.first.variance[i].Mul(slopes[0]).Mul(slopes[0])
		}
	}
	m := t.first
	if t.err == nil && slices.ContainsFunc(slopes, func(slope T) bool { return !slope.Upper().IsZero() }) {
		var sums []levelSum[T]
		if sums, t.err = t.summer(t.ctx, t.spectrum, slopes); t.err == nil {
			m = momentsOf(sums)
		}
		return func(i int) (T, T) { return m.mean[i], m.variance[i] }
	}
	return func(int) (T, T) { return t.one.FromInt(0), t.one.FromInt(0) }
}

// statesOf returns the state at each of the gas's counts.
func statesOf[T field[T]](ctx context.Context, s *spectrum[T], sum summer[T], tau T, wanted []model.Quantity) ([]state[T], error) {
	var (
		thermodynamic  direction[T] = func(m *mode[T]) T { return m.thermodynamic }
		hamiltonian    direction[T] = func(m *mode[T]) T { return m.hamiltonian }
		potential      direction[T] = func(m *mode[T]) T { return m.potential }
		curvature      direction[T] = func(m *mode[T]) T { return m.curvature }
		hamiltonianDot direction[T] = func(m *mode[T]) T { return m.hamiltonianDot }
		both           direction[T] = func(m *mode[T]) T { return m.thermodynamic.Add(m.hamiltonian) }
	)
	t := &thermo[T]{spectrum: s, ctx: ctx, summer: sum}
	slopes := t.slopes(thermodynamic)
	if len(slopes) == 1 {
		slopes[0] = s.one
	}
	if t.sums, t.err = sum(ctx, s, slopes); t.err != nil {
		return nil, t.err
	}
	t.first = momentsOf(t.sums)
	alpha := func(i int) (T, T) { return t.first.mean[i], t.first.variance[i] }
	if len(slopes) == 1 {
		alpha = t.moments(thermodynamic)
	}
	wants := func(q model.Quantity) bool { return slices.Contains(wanted, q) }
	run := func(along direction[T], needed bool) func(int) (T, T) {
		if !needed {
			return nil
		}
		return t.moments(along)
	}
	eta := run(hamiltonian, wants(model.EH) || wants(model.CH))
	nu, bend := run(potential, wants(model.V)), run(curvature, wants(model.CT))
	etaDot, mixed := run(hamiltonianDot, wants(model.CH)), run(both, wants(model.CH))
	if t.err != nil {
		return nil, t.err
	}

	states := make([]state[T], len(s.counts))
	for i, count := range s.counts {
		st := &states[i]
		*st = state[T]{spectrum: s, count: count, sum: t.sums[i].jet, halfQuanta: halfQuanta(s, count, t.sums[i].quanta)}
		mean := func(along direction[T], jets func(int) (T, T)) T {
			inJet, _ := jets(i)
			return st.outFront(along).Add(inJet)
		}
		var alphaVariance T
		st.excitation, alphaVariance = alpha(i)
		for k, q := range additiveQuantities {
			switch {
			case !wants(q):
				st.additive[k] = s.one.FromInt(0)
			case q == model.ET:
				st.additive[k] = st.outFront(thermodynamic).Add(st.excitation)
			case q == model.EH:
				st.additive[k] = mean(hamiltonian, eta)
			case q == model.V:
				st.additive[k] = mean(potential, nu)
			case q == model.CT:
				st.additive[k] = alphaVariance.Mul(tau).Mul(tau).Sub(mean(curvature, bend))
			case q == model.CH:
				_, etaVariance := eta(i)
				_, mixedVariance := mixed(i)
				covariance := mixedVariance.Sub(alphaVariance).Sub(etaVariance).QuoInt(2)
				st.additive[k] = covariance.Mul(tau).Sub(mean(hamiltonianDot, etaDot)).Mul(tau)
			}
		}
	}
	return states, nil
}

func halfQuanta[T field[T]](s *spectrum[T], count int, quanta []int64) []int64 {
	half := make([]int64, len(s.modes))
	for c := range half {
		if half[c] = int64(count) * int64(s.modes[c].axes); quanta != nil {
			half[c] += 2 * quanta[c]
		}
	}
	return half
}

// outFront sums the quanta that stand in front of the jet.
func (s *state[T]) outFront(along direction[T]) T {
	total := s.one.FromInt(0)
	for c, half := range s.halfQuanta {
		total = total.Add(along(&s.modes[c]).MulInt(half))
	}
	return total.QuoInt(2)
}

// A solution holds the states of every gas of a question.
type solution[T field[T]] struct {
	*question
	one, tau T
	states   [][]state[T]
}

func solve[T field[T]](ctx context.Context, q *question, one T, newMode func(frequency) mode[T], sum summer[T], wanted []model.Quantity) (*solution[T], error) {
	sol := &solution[T]{question: q, one: one, tau: one.FromRat(q.tau)}
	for _, g := range q.gases {
		s := &spectrum[T]{gas: g, one: one, modes: make([]mode[T], len(g.trap))}
		for c, f := range g.trap {
			s.modes[c] = newMode(f)
			s.modes[c].axes = f.axes
		}
		states, err := statesOf(ctx, s, sum, sol.tau, wanted)
		if err != nil {
			return nil, err
		}
		sol.states = append(sol.states, states)
	}
	return sol, nil
}

func (s *solution[T]) state(f factor) *state[T] {
	i, _ := slices.BinarySearch(s.gases[f.gas].counts, f.count)
	return &s.states[f.gas][i]
}

// total adds up a row's factors.
func (s *solution[T]) total(row int, of func(factor) T) T {
	total := s.one.FromInt(0)
	for _, f := range s.rows[row] {
		if term := of(f); f.power > 0 {
			total = total.Add(term)
		} else {
			total = total.Sub(term)
		}
	}
	return total
}

// additive returns one of additiveQuantities.
func (s *solution[T]) additive(row int, q model.Quantity) T {
	k := slices.Index(additiveQuantities[:], q)
	return s.total(row, func(f factor) T { return s.state(f).additive[k] })
}
