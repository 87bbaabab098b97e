package bigcalc

import (
	"math"
	"math/bits"

	"github.com/beadref/beadref/bigcalc/internal/elementary"
	"github.com/beadref/beadref/bigcalc/internal/mag"
)

// A box is a complex number with a ball for each part.
type box[T ballField[T]] struct{ re, im T }

func realBox[T ballField[T]](x T) box[T] { return box[T]{x, x.FromInt(0)} }

func (z box[T]) add(w box[T]) box[T] { return box[T]{z.re.Add(w.re), z.im.Add(w.im)} }

func (z box[T]) plus(x T) box[T] { return box[T]{z.re.Add(x), z.im} }

func (z box[T]) mul(w box[T]) box[T] {
	return box[T]{z.re.Mul(w.re).Sub(z.im.Mul(w.im)), z.re.Mul(w.im).Add(z.im.Mul(w.re))}
}

func (z box[T]) scale(x T) box[T] { return box[T]{z.re.Mul(x), z.im.Mul(x)} }

func (z box[T]) mulInt(k int64) box[T] { return box[T]{z.re.MulInt(k), z.im.MulInt(k)} }

func (z box[T]) conjugate() box[T] { return box[T]{z.re, z.im.Neg()} }

func (z box[T]) inverse() box[T] {
	return z.conjugate().scale(z.re.FromInt(1).Quo(z.re.Mul(z.re).Add(z.im.Mul(z.im))))
}

// widen covers an error of at most the given modulus.
func (z box[T]) widen(by mag.Mag) box[T] { return box[T]{z.re.Widen(by), z.im.Widen(by)} }

func (z box[T]) upper() mag.Mag { return z.re.Upper().Hypot(z.im.Upper()) }

// A disc is a complex number within radius of an exact centre. Long products
// use discs, because a box grows by up to √2 each time that it is rotated.
type disc[T ballField[T]] struct {
	centre          box[T]
	modulus, radius mag.Mag // modulus bounds that of the centre
}

func (z box[T]) disc() disc[T] {
	centre := box[T]{z.re.Mid(), z.im.Mid()}
	return disc[T]{centre, centre.upper(), z.re.Radius().Add(z.im.Radius())}
}

func (z disc[T]) box() box[T] { return z.centre.widen(z.radius) }

// mul has the bound of a product of real balls: |a|s + |b|r + rs.
func (z disc[T]) mul(w disc[T]) disc[T] {
	product := z.centre.mul(w.centre).disc()
	product.radius = product.radius.Add(z.modulus.Mul(w.radius)).Add(w.modulus.Add(w.radius).Mul(z.radius))
	return product
}

// pow returns z^k for k ≥ 1.
func (z disc[T]) pow(k int64) disc[T] {
	power := z
	for bit := bits.Len64(uint64(k)) - 2; bit >= 0; bit-- {
		power = power.mul(power)
		if k>>bit&1 == 1 {
			power = power.mul(z)
		}
	}
	return power
}

// exp halves z until its Taylor series is short, and squares back.
func (z box[T]) exp() disc[T] {
	size := z.upper()
	if size.Exp() > 58 {
		return z.widen(mag.Inf()).disc()
	}
	one := z.re.FromInt(1)
	halvings := max(size.Exp()+int64(math.Sqrt(float64(one.Prec())))/2+1, 0)
	z = box[T]{z.re.Shift(-halvings), z.im.Shift(-halvings)}
	terms, rest := elementary.ExpTerms(z.upper(), one.Prec())
	series := realBox(one)
	for k := terms; k >= 1; k-- {
		series = series.mul(z)
		series = box[T]{series.re.QuoInt(k), series.im.QuoInt(k)}.plus(one)
	}
	power := series.widen(rest).disc()
	for range halvings {
		power = power.mul(power)
	}
	return power
}
