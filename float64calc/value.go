package float64calc

import "math"

// A Value is Mantissa × 2^Exponent. The exponent is a whole number, and is 0
// except in the stable method's Z and average sign, which leave float64's range.
type Value struct{ Mantissa, Exponent float64 }

// Float64 returns the value, which may underflow or overflow.
func (v Value) Float64() float64 {
	return math.Ldexp(v.Mantissa, int(max(min(v.Exponent, 5000), -5000)))
}

func (v Value) normalised() Value {
	mantissa, exponent := math.Frexp(v.Mantissa)
	return Value{mantissa, v.Exponent + float64(exponent)}
}

func (v Value) times(other Value) Value {
	return Value{v.Mantissa * other.Mantissa, v.Exponent + other.Exponent}
}

func (v Value) over(other Value) Value {
	return Value{v.Mantissa / other.Mantissa, v.Exponent - other.Exponent}
}

func (v Value) log() float64 {
	// math.Log is wrong for subnormal numbers on amd64, so they go the long way too.
	if v = v.normalised(); math.Abs(v.Exponent) < 1000 {
		return math.Log(v.Float64())
	}
	return math.Log(v.Mantissa) + v.Exponent*math.Ln2
}

// exp returns e^x for any finite x.
func exp(x float64) Value {
	if math.Abs(x) < 700 {
		return Value{math.Exp(x), 0}.normalised()
	}
	whole, fraction := math.Modf(x * math.Log2E)
	return Value{math.Exp2(fraction), whole}.normalised()
}
