// Package cplx is complex arithmetic over any kernel of balls.
package cplx

import (
	"math"
	"math/bits"

	"github.com/beadref/beadref/bigcalc/internal/elementary"
	"github.com/beadref/beadref/bigcalc/internal/mag"
)

// A Rect is a complex number with a ball for each part.
type Rect[T elementary.Ball[T]] struct{ Re, Im T }

func Real[T elementary.Ball[T]](x T) Rect[T] { return Rect[T]{x, x.FromInt(0)} }

func (z Rect[T]) Add(w Rect[T]) Rect[T] { return Rect[T]{z.Re.Add(w.Re), z.Im.Add(w.Im)} }

func (z Rect[T]) Plus(x T) Rect[T] { return Rect[T]{z.Re.Add(x), z.Im} }

func (z Rect[T]) Mul(w Rect[T]) Rect[T] {
	return Rect[T]{z.Re.Mul(w.Re).Sub(z.Im.Mul(w.Im)), z.Re.Mul(w.Im).Add(z.Im.Mul(w.Re))}
}

func (z Rect[T]) Scale(x T) Rect[T] { return Rect[T]{z.Re.Mul(x), z.Im.Mul(x)} }

func (z Rect[T]) Neg() Rect[T] { return Rect[T]{z.Re.Neg(), z.Im.Neg()} }

func (z Rect[T]) Conjugate() Rect[T] { return Rect[T]{z.Re, z.Im.Neg()} }

func (z Rect[T]) Inverse() Rect[T] {
	return z.Conjugate().Scale(z.Re.FromInt(1).Quo(z.Re.Mul(z.Re).Add(z.Im.Mul(z.Im))))
}

// Widen covers an error of at most the given modulus.
func (z Rect[T]) Widen(by mag.Mag) Rect[T] { return Rect[T]{z.Re.Widen(by), z.Im.Widen(by)} }

func (z Rect[T]) Upper() mag.Mag { return z.Re.Upper().Hypot(z.Im.Upper()) }

// A Disc is a complex number within radius of an exact centre. Long products
// use discs, because a Rect grows by up to √2 each time that it is rotated.
type Disc[T elementary.Ball[T]] struct {
	centre          Rect[T]
	modulus, radius mag.Mag // modulus bounds that of the centre
}

func (z Rect[T]) Disc() Disc[T] {
	centre := Rect[T]{z.Re.Mid(), z.Im.Mid()}
	return Disc[T]{centre, centre.Upper(), z.Re.Radius().Add(z.Im.Radius())}
}

func (z Disc[T]) Rect() Rect[T] { return z.centre.Widen(z.radius) }

// Conjugate reflects the disc in the real axis.
func (z Disc[T]) Conjugate() Disc[T] { return Disc[T]{z.centre.Conjugate(), z.modulus, z.radius} }

// Mul has the bound of a product of real balls: |a|s + |b|r + rs.
func (z Disc[T]) Mul(w Disc[T]) Disc[T] {
	product := z.centre.Mul(w.centre).Disc()
	product.radius = product.radius.Add(z.modulus.Mul(w.radius)).Add(w.modulus.Add(w.radius).Mul(z.radius))
	return product
}

// square is z.Mul(z), with one real product fewer.
func (z Disc[T]) square() Disc[T] {
	re, im := z.centre.Re, z.centre.Im
	square := Rect[T]{re.Mul(re).Sub(im.Mul(im)), re.Mul(im).Shift(1)}.Disc()
	square.radius = square.radius.Add(z.modulus.Shift(1).Add(z.radius).Mul(z.radius))
	return square
}

// Pow returns z^k for k ≥ 1.
func (z Disc[T]) Pow(k int64) Disc[T] {
	power := z
	for bit := bits.Len64(uint64(k)) - 2; bit >= 0; bit-- {
		power = power.square()
		if k>>bit&1 == 1 {
			power = power.Mul(z)
		}
	}
	return power
}

// Exp halves z until its Taylor series is short, and squares back.
func (z Rect[T]) Exp() Disc[T] {
	size := z.Upper()
	if size.Exp() > 58 {
		return z.Widen(mag.Inf()).Disc()
	}
	one := z.Re.FromInt(1)
	halvings := max(size.Exp()+int64(math.Sqrt(float64(one.Prec())))/2+1, 0)
	z = Rect[T]{z.Re.Shift(-halvings), z.Im.Shift(-halvings)}
	terms, rest := elementary.ExpTerms(z.Upper(), one.Prec())
	// After the pass for k, series/divisor = Σ_(i=k−1..terms) z^(i−k+1) (k − 1)!/i!.
	series, divisor := Real(one), int64(1)
	divided := func() Rect[T] { return Rect[T]{series.Re.QuoInt(divisor), series.Im.QuoInt(divisor)} }
	for k := terms; k >= 1; k-- {
		if divisor > math.MaxInt64/k {
			series, divisor = divided(), 1
		}
		divisor *= k
		series = series.Mul(z).Plus(one.FromInt(divisor))
	}
	series = divided()
	power := series.Widen(rest).Disc()
	for range halvings {
		power = power.square()
	}
	return power
}
