package well

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/beadref/beadref/bigcalc/ball"
	"github.com/beadref/beadref/bigcalc/internal/elementary"
	"github.com/beadref/beadref/bigcalc/internal/jet"
	"github.com/beadref/beadref/bigcalc/internal/observable"
	"github.com/beadref/beadref/model"
)

// A row is one system of a solution.
type row[T elementary.Real[T]] struct {
	system model.System
	thermo *observable.Thermo[T]
	cycles *observable.Cycles[T]
}

func (s *solution[T]) newRow(system model.System, logPrec uint) *row[T] {
	species := system.Species()
	factor := func(sums []jet.Jet[T], n int) observable.Factor[T] {
		return observable.Factor[T]{Jet: sums[n], Ground: s.one.FromRat(mul(s.ground, whole(int64(n*system.Dimension()))))}
	}
	t := &observable.Thermo[T]{Tau: s.tau, Fewer: factor(s.sums, species[0]-1), LogPrec: logPrec}
	for _, n := range species {
		if t.Species = append(t.Species, factor(s.sums, n)); s.mirror != nil && slices.Max(species) > 1 {
			t.Mirror = append(t.Mirror, factor(s.mirror, n))
		}
	}
	values := func(jets []jet.Jet[T]) (list []T) {
		for _, j := range jets[:min(len(jets), slices.Max(species)+1)] {
			list = append(list, j.C0)
		}
		return list
	}
	return &row[T]{system, t, observable.NewCycles(s.gas.Xi, values(s.traces), values(s.sums), species)}
}

// A rule gives one quantity of any row.
type rule[T elementary.Real[T]] func(*row[T]) observable.Estimate[T]

func (s *solution[T]) rule(ctx context.Context, q model.Quantity) (rule[T], error) {
	x, d := s.position(), int64(s.Systems[0].Dimension())
	switch q.Family() {
	case model.V, model.K:
		total := s.total(s.axis.moment(s.potential))
		return func(r *row[T]) observable.Estimate[T] {
			if q == model.K {
				return observable.Of(r.thermo.Energy().Sub(total(r).MulInt(d)))
			}
			return observable.Of(total(r).MulInt(d))
		}, nil
	case model.X:
		if s.potential.isEven() {
			// Reflecting every bead about the centre keeps the weight of a path.
			return func(*row[T]) observable.Estimate[T] { return observable.Exactly[T](s.centre) }, nil
		}
		return s.average(s.axis.moment(x)), nil
	case model.X2:
		return s.average(s.axis.moment(x.times(x))), nil
	case model.X4:
		return s.average(s.axis.moment(x.times(x).times(x).times(x))), nil
	case model.Corr:
		return s.average(s.axis.correlation(mul(q.Argument(), whole(s.steps)).Num().Int64())), nil
	case model.Density:
		kernel, err := s.axis.density(ctx, new(big.Rat).Sub(q.Argument(), s.centre))
		if err != nil {
			return nil, err
		}
		total := s.total(kernel)
		return func(r *row[T]) observable.Estimate[T] { return observable.Of(total(r)) }, nil
	case model.Cycle:
		return func(r *row[T]) observable.Estimate[T] { return r.cycles.Cycle(q.Argument()) }, nil
	case model.Gap:
		gap := observable.Of(convert(s.one, s.axis.gap()))
		return func(*row[T]) observable.Estimate[T] { return gap }, nil
	case model.EH, model.CH:
		return s.hamiltonian(q == model.CH), nil
	}
	return func(r *row[T]) observable.Estimate[T] {
		if e, ok := r.thermo.Estimate(q); ok {
			return e
		}
		return observable.Refuse[T](fmt.Sprintf("%v is not offered for a well", q))
	}, nil
}

// total returns the average of Σ_i A_i, given the traces of an A that acts on the first axis.
func (s *solution[T]) total(trace func(steps int64) ball.Ball) func(*row[T]) T {
	traces := make([]T, len(s.others))
	for i, others := range s.others {
		traces[i] = convert(s.one, trace(int64(i+1)*s.steps)).Mul(others.C0)
	}
	return func(r *row[T]) T { return r.cycles.Total(func(k int) T { return traces[k-1] }) }
}

// average is total for one particle.
func (s *solution[T]) average(trace func(steps int64) ball.Ball) rule[T] {
	total := s.total(trace)
	return func(r *row[T]) observable.Estimate[T] {
		return observable.Of(total(r).QuoInt(int64(r.system.Particles())))
	}
}

// hamiltonian gives E_H, the one-body average Σ_k ξ^(k−1) Tr(ρ^k H) Z_(n−k)/Z_n, as a
// jet. Its slope gives C_H = −τ²·dE_H/dτ. Each axis adds the same.
func (s *solution[T]) hamiltonian(heat bool) rule[T] {
	traces, weight := make([]jet.Jet[T], len(s.others)), s.one.FromInt(int64(s.Systems[0].Dimension()))
	for i, others := range s.others {
		trace := s.series(s.wish.Hamiltonian-1, func(order int) ball.Ball { return s.axis.energy(order, int64(i+1)*s.steps) })
		traces[i], weight = trace.Mul(others).Scale(weight), weight.Mul(s.one.FromRat(s.gas.Xi))
	}
	return func(r *row[T]) observable.Estimate[T] {
		zero := jet.Constant(s.one.FromInt(0))
		energy := zero
		for _, n := range r.system.Species() {
			sum := zero
			for i, trace := range traces[:min(n, len(traces))] {
				sum = sum.Add(trace.Mul(s.sums[n-1-i]))
			}
			energy = energy.Add(sum.Mul(s.sums[n].Inverse()))
		}
		if heat {
			return observable.Of(energy.C1.Mul(s.tau).Mul(s.tau))
		}
		return observable.Of(energy.C0)
	}
}
