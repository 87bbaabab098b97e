package trap

import (
	"context"
	"errors"
	"slices"

	"github.com/beadref/beadref/bigcalc/internal/elementary"
	"github.com/beadref/beadref/bigcalc/internal/exchange"
	"github.com/beadref/beadref/bigcalc/internal/jet"
	"github.com/beadref/beadref/model"
)

// A state is one gas at one particle number: its partition function, as
// sum.C0 × Π_c b_c^(halfQuanta[c]/2), and the quantities that add over factors.
type state[T elementary.Field[T]] struct {
	*spectrum[T]
	count       int
	sum         jet.Jet[T]
	halfQuanta  []int64 // those out in front, and the zero-point energy
	excitation  T       // the part of E_T that the jet holds
	additive    additive[T]
	firstQuanta T // the mean number at the first axis's frequency, if x2 is wanted
}

// additive holds E_T, E_H, V, C_T and C_H; those not wanted are zero.
type additive[T elementary.Field[T]] [len(additiveQuantities)]T

var additiveQuantities = [...]model.Quantity{model.ET, model.EH, model.V, model.CT, model.CH}

// A direction gives the slope of each mode.
type direction[T elementary.Field[T]] func(*mode[T]) T

// thermo turns level sums into states. With X_s the quanta summed at slopes s,
// α = dw/dτ and η = ωh,
//
//	E_T = ⟨X_α⟩    C_T = τ² var(X_α) − ⟨X_curvature⟩
//	E_H = ⟨X_η⟩    C_H = τ² cov(X_α, X_η) − τ ⟨X_η̇⟩
//
// An isotropic trap needs one level sum, scaled; any other needs one for each
// direction. Their means are all added to the first one's quanta out in front, so
// observe checks that each has the same.
type thermo[T elementary.Field[T]] struct {
	*spectrum[T]
	ctx    context.Context
	summer exchange.Summer[T]
	sums   []exchange.LevelSum[T] // the first
	first  []moments[T]           // along α, or at slope 1 for a single mode
	err    error                  // of the first level sum that failed

	alpha, eta, alphaPlusEta, etaDot, potential, curvature, firstAxis tally[T]
}

// moments are those of the X that one jet holds.
type moments[T elementary.Field[T]] struct{ mean, variance T }

// A tally is X along one direction, at each count.
type tally[T elementary.Field[T]] struct {
	along   direction[T]
	moments []moments[T] // nil if X is zero
	scaled  bool         // they are at slope 1, in a trap of a single mode
}

func momentsOf[T elementary.Field[T]](sums []exchange.LevelSum[T]) []moments[T] {
	all := make([]moments[T], len(sums))
	for i, sum := range sums {
		all[i].mean, all[i].variance = sum.Moments()
	}
	return all
}

// firstSlopes are those along α, or 1 for a single mode.
func (s *spectrum[T]) firstSlopes() []T {
	if len(s.modes) == 1 {
		return []T{s.one}
	}
	return s.slopes(func(m *mode[T]) T { return m.thermodynamic })
}

func (s *spectrum[T]) slopes(along direction[T]) []T {
	slopes := make([]T, len(s.modes))
	for c := range slopes {
		slopes[c] = along(&s.modes[c])
	}
	return slopes
}

// observe skips the level sum in two cases, and neither needs a bound. With one
// mode, X is linear in its slope. Where every slope is exactly zero, radius
// included, so is X.
func (t *thermo[T]) observe(along direction[T]) tally[T] {
	if len(t.modes) == 1 {
		return tally[T]{along, t.first, true}
	}
	slopes := t.slopes(along)
	if t.err != nil || !slices.ContainsFunc(slopes, func(slope T) bool { return !slope.Upper().IsZero() }) {
		return tally[T]{along: along}
	}
	var sums []exchange.LevelSum[T]
	sums, t.err = t.summer(t.ctx, t.levels, slopes)
	if t.err == nil && !slices.EqualFunc(sums, t.sums, sameFront) {
		t.err = errFrontsDiffer
	}
	return tally[T]{along, momentsOf(sums), false}
}

var errFrontsDiffer = errors.New("two level sums of one gas took different quanta out in front, which is a bug in beadref; please report it")

func sameFront[T elementary.Field[T]](a, b exchange.LevelSum[T]) bool {
	if a.Quanta == nil || b.Quanta == nil {
		return !slices.ContainsFunc(slices.Concat(a.Quanta, b.Quanta), func(quanta int64) bool { return quanta != 0 })
	}
	return slices.Equal(a.Quanta, b.Quanta)
}

// observeFor runs the level sums that the wanted quantities need beyond the first.
func (t *thermo[T]) observeFor(wanted []model.Quantity) error {
	if slices.Contains(wanted, model.EH) || slices.Contains(wanted, model.CH) {
		t.eta = t.observe(func(m *mode[T]) T { return m.hamiltonian })
	}
	if slices.Contains(wanted, model.V) {
		t.potential = t.observe(func(m *mode[T]) T { return m.potential })
	}
	if slices.Contains(wanted, model.CT) {
		t.curvature = t.observe(func(m *mode[T]) T { return m.curvature })
	}
	if slices.Contains(wanted, model.CH) {
		t.etaDot = t.observe(func(m *mode[T]) T { return m.hamiltonianDot })
		t.alphaPlusEta = t.observe(func(m *mode[T]) T { return m.thermodynamic.Add(m.hamiltonian) })
	}
	if slices.Contains(wanted, model.X2) {
		t.firstAxis = t.observe(func(m *mode[T]) T { return m.onFirstAxis })
	}
	return t.err
}

// inJet returns the moments of X at count i, without the quanta out in front.
func (t *thermo[T]) inJet(o tally[T], i int) moments[T] {
	switch {
	case o.moments == nil:
		return moments[T]{t.one.FromInt(0), t.one.FromInt(0)}
	case o.scaled:
		slope := o.along(&t.modes[0])
		return moments[T]{o.moments[i].mean.Mul(slope), o.moments[i].variance.Mul(slope).Mul(slope)}
	}
	return o.moments[i]
}

// fill computes the wanted quantities of the state at count i.
func (t *thermo[T]) fill(st *state[T], i int, tau T, wanted []model.Quantity) {
	mean := func(o tally[T]) T { return st.outFront(o.along).Add(t.inJet(o, i).mean) }
	alpha := t.inJet(t.alpha, i)
	st.excitation = alpha.mean
	if slices.Contains(wanted, model.X2) {
		// Without the zero-point energy, so that a cold gas keeps its few quanta.
		st.firstQuanta = t.inJet(t.firstAxis, i).mean
		for c, quanta := range t.sums[i].Quanta {
			st.firstQuanta = st.firstQuanta.Add(t.modes[c].onFirstAxis.MulInt(quanta))
		}
	}
	for k, q := range additiveQuantities {
		switch {
		case !slices.Contains(wanted, q):
			st.additive[k] = t.one.FromInt(0)
		case q == model.ET:
			st.additive[k] = st.outFront(t.alpha.along).Add(alpha.mean)
		case q == model.EH:
			st.additive[k] = mean(t.eta)
		case q == model.V:
			st.additive[k] = mean(t.potential)
		case q == model.CT:
			st.additive[k] = alpha.variance.Mul(tau).Mul(tau).Sub(mean(t.curvature))
		case q == model.CH:
			covariance := t.inJet(t.alphaPlusEta, i).variance.Sub(alpha.variance).Sub(t.inJet(t.eta, i).variance).QuoInt(2)
			st.additive[k] = covariance.Mul(tau).Sub(mean(t.etaDot)).Mul(tau)
		}
	}
}

// statesOf returns the state at each of the gas's counts.
func statesOf[T elementary.Field[T]](ctx context.Context, s *spectrum[T], sum exchange.Summer[T], tau T, wanted []model.Quantity) ([]state[T], error) {
	t := &thermo[T]{spectrum: s, ctx: ctx, summer: sum}
	t.alpha = tally[T]{along: func(m *mode[T]) T { return m.thermodynamic }, scaled: len(s.modes) == 1}
	sums, err := sum(ctx, s.levels, s.firstSlopes())
	if err != nil {
		return nil, err
	}
	t.sums, t.first = sums, momentsOf(sums)
	t.alpha.moments = t.first
	if err := t.observeFor(wanted); err != nil {
		return nil, err
	}
	states := make([]state[T], len(s.Counts))
	for i, count := range s.Counts {
		states[i] = state[T]{spectrum: s, count: count, sum: sums[i].Jet, halfQuanta: halfQuanta(s, count, sums[i].Quanta)}
		t.fill(&states[i], i, tau, wanted)
	}
	return states, nil
}

func halfQuanta[T elementary.Field[T]](s *spectrum[T], count int, front []int64) []int64 {
	half := make([]int64, len(s.modes))
	for c := range half {
		if half[c] = int64(count) * int64(s.modes[c].Axes); front != nil {
			half[c] += 2 * front[c]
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
