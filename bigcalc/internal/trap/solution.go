package trap

import (
	"context"
	"slices"

	"github.com/beadref/beadref/bigcalc/internal/elementary"
	"github.com/beadref/beadref/bigcalc/internal/exchange"
	"github.com/beadref/beadref/bigcalc/internal/gas"
	"github.com/beadref/beadref/model"
)

// A spectrum is a gas with its modes worked out in one arithmetic.
type spectrum[T elementary.Field[T]] struct {
	*gas.Trapped
	one    T
	modes  []mode[T]             // one for each frequency of the trap
	levels *exchange.Spectrum[T] // all that a level sum needs of them
}

func newSpectrum[T elementary.Field[T]](g *gas.Trapped, one T, firstAxis int, newMode func(gas.Frequency) mode[T]) *spectrum[T] {
	s := &spectrum[T]{g, one, make([]mode[T], len(g.Trap)), &exchange.Spectrum[T]{Gas: &g.Gas, One: one, Modes: make([]exchange.Mode[T], len(g.Trap))}}
	for c, f := range g.Trap {
		s.modes[c] = newMode(f)
		s.modes[c].Axes, s.modes[c].onFirstAxis = f.Axes, one.FromInt(0)
		s.levels.Modes[c] = s.modes[c].Mode
	}
	s.modes[firstAxis].onFirstAxis = one
	return s
}

// A solution holds the states of every gas of a question.
type solution[T elementary.Field[T]] struct {
	*question
	one, tau T
	spectra  []*spectrum[T]
	states   [][]state[T] // nil if no level sum was asked for
}

// solve works out the modes, and with a summer that is not nil the states too.
func solve[T elementary.Field[T]](ctx context.Context, q *question, one T, newMode func(gas.Frequency) mode[T], sum exchange.Summer[T], wanted []model.Quantity) (*solution[T], error) {
	sol := &solution[T]{question: q, one: one, tau: one.FromRat(q.tau)}
	for _, g := range q.gases {
		s := newSpectrum(g, one, q.firstAxis, newMode)
		if sol.spectra = append(sol.spectra, s); sum == nil {
			continue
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
	i, _ := slices.BinarySearch(s.gases[f.gas].Counts, f.count)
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

// additive returns K, or one of additiveQuantities.
func (s *solution[T]) additive(row int, q model.Quantity) T {
	if q == model.K {
		return s.additive(row, model.ET).Sub(s.additive(row, model.V))
	}
	k := slices.Index(additiveQuantities[:], q)
	return s.total(row, func(f factor) T { return s.state(f).additive[k] })
}
