// Package elementary builds exp, log, π and decimal output from the four
// operations, once, for any kernel of ball arithmetic.
//
// A float64 here only ever chooses a starting point or a number of terms. What
// is left out is then bounded from the balls themselves.
package elementary

import (
	"math/big"
	"math/bits"

	"github.com/beadref/beadref/bigcalc/internal/mag"
)

// A Field is the arithmetic that the algebraic formulas need. Values are
// immutable. An undefined operation gives a value whose Upper is infinite.
type Field[T any] interface {
	// FromInt and FromRat make a number of the receiver's kind and precision.
	FromInt(int64) T
	FromRat(*big.Rat) T
	Prec() uint

	Neg() T
	Add(T) T
	Sub(T) T
	Mul(T) T
	Quo(T) T
	MulInt(int64) T
	QuoInt(int64) T
	Sqrt() T

	// Sign is ±1 only when that is certain.
	Sign() int
	// Upper and Lower bound the absolute value.
	Upper() mag.Mag
	Lower() mag.Mag
	// Widen adds to the radius.
	Widen(mag.Mag) T
}

// A Real is a Field with the transcendental functions.
type Real[T any] interface {
	Field[T]
	Exp() T
	Expm1() T
	Log() T
	Log1p() T
	// WithPrec rounds to another precision, if the kernel has more than one.
	WithPrec(uint) T
}

// A Ball is a Real whose every result contains the exact result for all points
// of its arguments.
type Ball[T any] interface {
	Real[T]
	Mid() T
	Radius() mag.Mag
	// Shift multiplies by 2^k, for |k| ≤ mag.MaxExp.
	Shift(k int64) T
	// Frexp approximates the midpoint as frac × 2^exp, with |frac| in [1/2, 1] or 0.
	Frexp() (frac float64, exp int64)
	// Nearest returns bounds on the integers nearest to the ball's points; a
	// tie counts for both neighbours. It fails for a radius of 1 or more, and
	// for a ball far larger than 2^Prec.
	Nearest() (low, high *big.Int, ok bool)
}

// Pow returns x^k, for k ≥ 0.
func Pow[T Field[T]](x T, k int64) T {
	if k == 0 {
		return x.FromInt(1)
	}
	power := x
	for bit := bits.Len64(uint64(k)) - 2; bit >= 0; bit-- {
		power = power.Mul(power)
		if k>>bit&1 == 1 {
			power = power.Mul(x)
		}
	}
	return power
}

// FromFloat returns a ball near frac × 2^exp, for |frac| ≤ 1, with radius 0.
func FromFloat[T Ball[T]](like T, frac float64, exp int64) T {
	return like.FromInt(int64(frac * (1 << 53))).Shift(exp - 53).Mid()
}

// undefined returns the ball that contains everything.
func undefined[T Ball[T]](like T) T { return like.Widen(mag.Inf()) }
