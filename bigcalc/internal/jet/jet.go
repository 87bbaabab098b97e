// Package jet carries a sum with its first two derivatives, in any arithmetic.
package jet

import (
	"github.com/beadref/beadref/bigcalc/internal/elementary"
	"github.com/beadref/beadref/bigcalc/internal/mag"
)

// A Jet is a sum over states of weight × e^(δX), to second order in δ:
// C0 = Σ weight, C1 = Σ weight·X and C2 = Σ weight·X²/2. Where X is a state's
// energy, this is the Taylor series of the sum at τ − δ.
type Jet[T elementary.Field[T]] struct{ C0, C1, C2 T }

// New returns the jet with these coefficients.
func New[T elementary.Field[T]](c0, c1, c2 T) Jet[T] { return Jet[T]{c0, c1, c2} }

// Constant is the jet of states with X = 0.
func Constant[T elementary.Field[T]](weight T) Jet[T] {
	zero := weight.FromInt(0)
	return Jet[T]{weight, zero, zero}
}

// State is the jet of a single state.
func State[T elementary.Field[T]](weight, x T) Jet[T] {
	c1 := weight.Mul(x)
	return Jet[T]{weight, c1, c1.Mul(x).QuoInt(2)}
}

// Geometric is the jet of 1/(1 − t e^(δx)), given the complement 1 − t.
func Geometric[T elementary.Field[T]](t, complement, x T) Jet[T] {
	c0 := t.FromInt(1).Quo(complement)
	mean := t.Mul(c0).Mul(x)
	c1 := c0.Mul(mean)
	return Jet[T]{c0, c1, c1.Mul(mean.Add(x.QuoInt(2)))}
}

func (a Jet[T]) Add(b Jet[T]) Jet[T] {
	return Jet[T]{a.C0.Add(b.C0), a.C1.Add(b.C1), a.C2.Add(b.C2)}
}

func (a Jet[T]) Sub(b Jet[T]) Jet[T] {
	return Jet[T]{a.C0.Sub(b.C0), a.C1.Sub(b.C1), a.C2.Sub(b.C2)}
}

func (a Jet[T]) Mul(b Jet[T]) Jet[T] {
	return Jet[T]{
		a.C0.Mul(b.C0),
		a.C0.Mul(b.C1).Add(a.C1.Mul(b.C0)),
		a.C0.Mul(b.C2).Add(a.C1.Mul(b.C1)).Add(a.C2.Mul(b.C0)),
	}
}

func (a Jet[T]) Scale(k T) Jet[T] { return Jet[T]{a.C0.Mul(k), a.C1.Mul(k), a.C2.Mul(k)} }

func (a Jet[T]) QuoInt(k int64) Jet[T] { return Jet[T]{a.C0.QuoInt(k), a.C1.QuoInt(k), a.C2.QuoInt(k)} }

func (a Jet[T]) Inverse() Jet[T] {
	c0 := a.C0.FromInt(1).Quo(a.C0)
	first, second := a.C1.Mul(c0), a.C2.Mul(c0)
	return Jet[T]{c0, first.Mul(c0).Neg(), first.Mul(first).Sub(second).Mul(c0)}
}

// Pow returns a^k for k ≥ 1.
func (a Jet[T]) Pow(k int) Jet[T] {
	if k == 1 {
		return a
	}
	half := a.Pow(k / 2)
	if k%2 == 1 {
		return half.Mul(half).Mul(a)
	}
	return half.Mul(half)
}

// Moments returns the mean and the variance of X.
func (a Jet[T]) Moments() (mean, variance T) {
	inverse := a.C0.FromInt(1).Quo(a.C0)
	mean = a.C1.Mul(inverse)
	return mean, a.C2.Mul(inverse).MulInt(2).Sub(mean.Mul(mean))
}

// A Bound bounds the three coefficients of a jet.
type Bound [3]mag.Mag

func Uniform(size mag.Mag) Bound { return Bound{size, size, size} }

func (b Bound) Times(k mag.Mag) Bound { return Bound{b[0].Mul(k), b[1].Mul(k), b[2].Mul(k)} }

func (a Jet[T]) Upper() Bound { return Bound{a.C0.Upper(), a.C1.Upper(), a.C2.Upper()} }

func (a Jet[T]) Widen(by Bound) Jet[T] {
	return Jet[T]{a.C0.Widen(by[0]), a.C1.Widen(by[1]), a.C2.Widen(by[2])}
}
