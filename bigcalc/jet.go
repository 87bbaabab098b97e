package bigcalc

import (
	"github.com/beadref/beadref/bigcalc/internal/elementary"
	"github.com/beadref/beadref/bigcalc/internal/mag"
)

// field and realField are the arithmetics that the formulas are written on.
type (
	field[T any]     = elementary.Field[T]
	realField[T any] = elementary.Real[T]
	ballField[T any] = elementary.Ball[T]
)

// A jet is a sum over states of weight × e^(δX), to second order in δ:
// c0 = Σ weight, c1 = Σ weight·X and c2 = Σ weight·X²/2. X counts a state's
// quanta, each at the slope of its mode.
type jet[T field[T]] struct{ c0, c1, c2 T }

func constantJet[T field[T]](weight T) jet[T] {
	zero := weight.FromInt(0)
	return jet[T]{weight, zero, zero}
}

// stateJet is the jet of a single state.
func stateJet[T field[T]](weight, x T) jet[T] {
	c1 := weight.Mul(x)
	return jet[T]{weight, c1, c1.Mul(x).QuoInt(2)}
}

// geometricJet is the jet of 1/(1 − t e^(δx)), given the complement 1 − t.
func geometricJet[T field[T]](t, complement, x T) jet[T] {
	c0 := t.FromInt(1).Quo(complement)
	mean := t.Mul(c0).Mul(x)
	c1 := c0.Mul(mean)
	return jet[T]{c0, c1, c1.Mul(mean.Add(x.QuoInt(2)))}
}

func (a jet[T]) add(b jet[T]) jet[T] {
	return jet[T]{a.c0.Add(b.c0), a.c1.Add(b.c1), a.c2.Add(b.c2)}
}

func (a jet[T]) mul(b jet[T]) jet[T] {
	return jet[T]{
		a.c0.Mul(b.c0),
		a.c0.Mul(b.c1).Add(a.c1.Mul(b.c0)),
		a.c0.Mul(b.c2).Add(a.c1.Mul(b.c1)).Add(a.c2.Mul(b.c0)),
	}
}

func (a jet[T]) scale(k T) jet[T] { return jet[T]{a.c0.Mul(k), a.c1.Mul(k), a.c2.Mul(k)} }

func (a jet[T]) quoInt(k int64) jet[T] { return jet[T]{a.c0.QuoInt(k), a.c1.QuoInt(k), a.c2.QuoInt(k)} }

func (a jet[T]) inverse() jet[T] {
	c0 := a.c0.FromInt(1).Quo(a.c0)
	first, second := a.c1.Mul(c0), a.c2.Mul(c0)
	return jet[T]{c0, first.Mul(c0).Neg(), first.Mul(first).Sub(second).Mul(c0)}
}

// pow returns a^k for k ≥ 1.
func (a jet[T]) pow(k int) jet[T] {
	if k == 1 {
		return a
	}
	half := a.pow(k / 2)
	if k%2 == 1 {
		return half.mul(half).mul(a)
	}
	return half.mul(half)
}

// moments returns the mean and the variance of X.
func (a jet[T]) moments() (mean, variance T) {
	inverse := a.c0.FromInt(1).Quo(a.c0)
	mean = a.c1.Mul(inverse)
	return mean, a.c2.Mul(inverse).MulInt(2).Sub(mean.Mul(mean))
}

// A jetBound bounds the three coefficients of a jet.
type jetBound [3]mag.Mag

func uniformBound(size mag.Mag) jetBound { return jetBound{size, size, size} }

func (b jetBound) times(k mag.Mag) jetBound { return jetBound{b[0].Mul(k), b[1].Mul(k), b[2].Mul(k)} }

func (a jet[T]) upper() jetBound { return jetBound{a.c0.Upper(), a.c1.Upper(), a.c2.Upper()} }

func (a jet[T]) widen(by jetBound) jet[T] {
	return jet[T]{a.c0.Widen(by[0]), a.c1.Widen(by[1]), a.c2.Widen(by[2])}
}
