// Package plain is multiple-precision floating point as an ordinary program uses
// it: big.Float at a fixed number of bits, bigfloat's functions, and no radius.
package plain

import (
	"math"
	"math/big"

	"github.com/beadref/beadref/bigcalc/ball"
	"github.com/beadref/beadref/bigcalc/internal/mag"
)

// A Float is an immutable number, or NaN.
type Float struct {
	value *big.Float // nil for NaN
	prec  uint
}

// One returns 1 at a precision.
func One(prec uint) Float { return Float{prec: prec}.FromInt(1) }

// apply runs a big.Float operation, and turns its ErrNaN panic into a NaN.
func (x Float) apply(y Float, operation func(z, x, y *big.Float) *big.Float) (z Float) {
	z.prec = x.prec
	if x.value == nil || y.value == nil {
		return z
	}
	defer func() {
		if cause := recover(); cause != nil {
			if _, isNaN := cause.(big.ErrNaN); !isNaN {
				panic(cause)
			}
		}
	}()
	z.value = operation(new(big.Float).SetPrec(x.prec), x.value, y.value)
	return z
}

// FromInt returns k at x's precision.
func (x Float) FromInt(k int64) Float {
	return Float{new(big.Float).SetPrec(x.prec).SetInt64(k), x.prec}
}

// FromRat returns r at x's precision.
func (x Float) FromRat(r *big.Rat) Float {
	return Float{new(big.Float).SetPrec(x.prec).SetRat(r), x.prec}
}

// Prec returns the number of bits.
func (x Float) Prec() uint { return x.prec }

// WithPrec returns x: the precision is fixed.
func (x Float) WithPrec(uint) Float { return x }

// Neg returns −x.
func (x Float) Neg() Float {
	return x.apply(x, func(z, x, _ *big.Float) *big.Float { return z.Neg(x) })
}

// Add returns x + y. big.Float would align a negligible term bit by bit, at a
// cost that grows with the gap between the exponents.
func (x Float) Add(y Float) Float {
	return x.apply(y, func(z, x, y *big.Float) *big.Float {
		if x.Sign() != 0 && y.Sign() != 0 && !x.IsInf() && !y.IsInf() {
			switch gap := int64(x.MantExp(nil)) - int64(y.MantExp(nil)); {
			case gap > int64(z.Prec())+2:
				return x
			case -gap > int64(z.Prec())+2:
				return y
			}
		}
		return z.Add(x, y)
	})
}

// Sub returns x − y.
func (x Float) Sub(y Float) Float { return x.Add(y.Neg()) }

// Mul returns x × y.
func (x Float) Mul(y Float) Float { return x.apply(y, (*big.Float).Mul) }

// Quo returns x / y.
func (x Float) Quo(y Float) Float { return x.apply(y, (*big.Float).Quo) }

// MulInt returns x × k.
func (x Float) MulInt(k int64) Float { return x.Mul(x.FromInt(k)) }

// QuoInt returns x / k.
func (x Float) QuoInt(k int64) Float { return x.Quo(x.FromInt(k)) }

// Sqrt returns √x.
func (x Float) Sqrt() Float {
	return x.apply(x, func(z, x, _ *big.Float) *big.Float { return z.Sqrt(x) })
}

// Sign returns the sign of x, and 0 for NaN.
func (x Float) Sign() int {
	if x.value == nil {
		return 0
	}
	return x.value.Sign()
}

// Upper returns about |x|.
func (x Float) Upper() mag.Mag {
	if x.value == nil || x.value.IsInf() {
		return mag.Inf()
	}
	mantissa := new(big.Float)
	exp := x.value.MantExp(mantissa)
	frac, _ := mantissa.Float64()
	return mag.Up(math.Abs(frac), int64(exp))
}

// Lower returns about |x|, and 0 where that is not finite.
func (x Float) Lower() mag.Mag {
	if size := x.Upper(); !size.IsInf() {
		return size
	}
	return mag.Mag{}
}

// Widen returns x: there is no radius.
func (x Float) Widen(mag.Mag) Float { return x }

// String writes x with enough digits to tell it from its neighbours, or as
// "NaN", "+Inf" or "-Inf". big.Float.Text would take hours at large exponents.
func (x Float) String() string {
	if x.value == nil {
		return "NaN"
	}
	if x.value.IsInf() {
		return x.value.String()
	}
	mantissa := new(big.Float)
	exp := x.value.MantExp(mantissa)
	fraction, _ := mantissa.Rat(nil)
	exact := ball.New(fraction, x.prec).Shift(int64(exp))
	// A tie at one length is no tie at the next.
	for digits := int(x.prec)*302/1000 + 3; ; digits++ {
		if text, ok := exact.Decimal(digits); ok {
			return text
		}
	}
}
