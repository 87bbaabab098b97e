package trap

import (
	"context"
	"math/big"
	"slices"

	"github.com/beadref/beadref/bigcalc/internal/elementary"
	"github.com/beadref/beadref/bigcalc/internal/mag"
	"github.com/beadref/beadref/bigcalc/internal/observable"
	"github.com/beadref/beadref/bigcalc/internal/surd"
	"github.com/beadref/beadref/model"
)

// realStructure adds the one-body averages that need exp, log or π.
type realStructure[T elementary.Real[T]] struct {
	structure[T]
	real     *realSolution[T]
	pi       func(like T) T
	profiles map[model.Quantity]*profile[T] // by family, once needed
}

// fill gives each row its estimates of the quantities that are not thermodynamic.
// It takes a quantity at a time, so that the rows share its exponentials.
func (s *realStructure[T]) fill(ctx context.Context, wanted []model.Quantity, rows []observable.Row[T]) error {
	done := map[model.Quantity]int{}
	for k, q := range wanted {
		if slices.Contains(thermodynamic, q) {
			continue
		}
		if q.Family() == model.Density {
			q = model.Density.At(new(big.Rat).Abs(q.Argument())) // it is even
		}
		var estimate func(row int) observable.Estimate[T]
		if before, ok := done[q]; ok {
			estimate = func(row int) observable.Estimate[T] { return rows[row].Estimates[before] }
		} else {
			done[q], estimate = k, s.estimator(q)
		}
		for row := range rows {
			rows[row].Estimates[k] = estimate(row)
			if err := ctx.Err(); err != nil {
				return err
			}
		}
	}
	return nil
}

func (s *realStructure[T]) estimator(q model.Quantity) func(row int) observable.Estimate[T] {
	always := func(e observable.Estimate[T]) func(int) observable.Estimate[T] {
		return func(int) observable.Estimate[T] { return e }
	}
	switch family := q.Family(); {
	case q == model.X, q == model.Gyration && s.beads == 1:
		return always(observable.Exactly[T](new(big.Rat)))
	case q == model.Gap:
		return always(s.gap())
	case family == model.Density || family == model.Radial:
		return s.profileOf(family).at(q.Argument())
	}
	value, _ := s.algebraic(q, s.decay)
	return func(row int) observable.Estimate[T] {
		if q.Family() == model.Cycle {
			if exact := s.exactCycle(row, q.Argument()); exact != nil {
				return observable.Exactly[T](exact)
			}
		}
		return s.estimate(value(row))
	}
}

// gap is w/τ on the first axis of the bare trap, where the centre of mass moves.
func (s *realStructure[T]) gap() observable.Estimate[T] {
	bare := len(s.gases) - 1
	if omega := surd.RationalSqrt(s.gases[bare].Trap[s.firstAxis].Squared); omega != nil && s.beads == 0 {
		return observable.Exactly[T](omega)
	}
	return observable.Of(s.real.phasesOf(factor{gas: bare})[s.firstAxis].Quo(s.tau))
}

func (s *realStructure[T]) decay(m *mode[T], t *big.Rat) T {
	if m.beads > 0 {
		return s.beadDecay(m, t)
	}
	return m.step.Mul(s.one.FromRat(t)).Neg().Exp()
}

// estimate multiplies x out, or goes by its logarithm if it is past the exponents of a ball.
func (s *realStructure[T]) estimate(x scaled[T]) observable.Estimate[T] {
	var size mag.Mag
	for c, quanta := range x.quanta {
		size = size.Add(mag.Int(quanta).Mul(mag.Int(s.spectra[0].modes[c].B.Upper().Exp())))
	}
	if size.Exp() <= maxExponentBits {
		return observable.Of(s.multiplyOut(x))
	}
	exponent := s.one.FromInt(0)
	for c, w := range s.real.phasesOf(factor{}) {
		exponent = exponent.Sub(w.MulInt(x.quanta[c]))
	}
	return s.timesExp(x.value, exponent)
}

// maxExponentBits is the length of the largest exponent that is multiplied out.
const maxExponentBits = 40

// timesExp returns the estimate of x e^exponent, for an exponent of any size.
func (s *realStructure[T]) timesExp(x, exponent T) observable.Estimate[T] {
	if exponent.Upper().Exp() <= maxExponentBits {
		return observable.Of(x.Mul(exponent.WithPrec(s.real.prec).Exp()))
	}
	return observable.SignedExp(x.Sign(), observable.LogAbs(x, s.real.prec).Add(exponent))
}
