// Package scaled is float64 with an exponent of its own, for a partition function
// that leaves float64's range.
package scaled

import "math"

// A Number is Mantissa × 2^Exponent, with a whole exponent. Only Normalised and
// Exp move anything into the exponent, so without them it is an ordinary float64
// that underflows and overflows.
type Number struct{ Mantissa, Exponent float64 }

// Of returns x, with the exponent 0.
func Of(x float64) Number { return Number{x, 0} }

// Exp returns e^x for any finite x.
func Exp(x float64) Number {
	if math.Abs(x) < 700 {
		return Of(math.Exp(x)).Normalised()
	}
	whole, fraction := math.Modf(x * math.Log2E)
	return Number{math.Exp2(fraction), whole}.Normalised()
}

// Float64 returns the value, which may underflow or overflow.
func (x Number) Float64() float64 {
	return math.Ldexp(x.Mantissa, int(max(min(x.Exponent, 5000), -5000)))
}

// Normalised moves the size of the mantissa into the exponent.
func (x Number) Normalised() Number {
	mantissa, exponent := math.Frexp(x.Mantissa)
	return Number{mantissa, x.Exponent + float64(exponent)}
}

// Times returns x × y.
func (x Number) Times(y Number) Number {
	return Number{float64(x.Mantissa * y.Mantissa), x.Exponent + y.Exponent}
}

// Over returns x / y.
func (x Number) Over(y Number) Number {
	return Number{x.Mantissa / y.Mantissa, x.Exponent - y.Exponent}
}

// Plus returns x + y.
func (x Number) Plus(y Number) Number {
	if x.Mantissa == 0 || y.Mantissa != 0 && y.Exponent > x.Exponent {
		x, y = y, x
	}
	return Number{x.Mantissa + Number{y.Mantissa, y.Exponent - x.Exponent}.Float64(), x.Exponent}
}

// Log returns ln x.
func (x Number) Log() float64 {
	// math.Log is wrong for subnormal numbers on amd64, so they go the long way too.
	if x = x.Normalised(); math.Abs(x.Exponent) < 1000 {
		return math.Log(x.Float64())
	}
	return math.Log(x.Mantissa) + float64(x.Exponent*math.Ln2)
}
