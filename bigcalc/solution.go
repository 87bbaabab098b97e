package bigcalc

import (
	"context"
	"slices"

	"github.com/beadref/beadref/model"
)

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
