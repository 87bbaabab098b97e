// Package mag holds bounds on magnitudes: non-negative numbers with a float64
// significand and an int64 exponent, whose operations round in a stated direction.
//
// IEEE 754 arithmetic on significands in [1/2, 1) neither overflows nor
// underflows, and each operation is off by at most 2⁻⁵³ of its result, fused or
// not. So a factor of 1 ± 2⁻⁵⁰ after up to four operations gives a true bound.
package mag

import (
	"math"
	"math/big"
	"math/bits"
)

// MaxExp limits the binary exponent of magnitudes and of balls. It leaves room
// to add a few exponents in an int64.
const MaxExp = 1 << 60

const (
	up   = 1 + 0x1p-50
	down = 1 - 0x1p-50
)

// A Mag is man × 2^exp, with man in [1/2, 1), or 0, or +Inf. The zero Mag is 0.
type Mag struct {
	man float64
	exp int64
}

// Inf is the bound that says nothing.
func Inf() Mag { return Mag{math.Inf(1), MaxExp + 1} }

// ordinary splits a positive, normal float64 whose result is in range.
func ordinary(x float64, exp int64) (Mag, bool) {
	raw := math.Float64bits(x)
	exp += int64(raw>>52) - 1022
	return Mag{math.Float64frombits(raw&(1<<52-1) | 1022<<52), exp}, raw>>52-1 < 2046 && uint64(exp+MaxExp) <= 2*MaxExp
}

// Up returns x × 2^exp for x ≥ 0, exactly unless it is out of range, and then a
// larger number.
func Up(x float64, exp int64) Mag {
	if m, ok := ordinary(x, exp); ok {
		return m
	}
	if x == 0 {
		return Mag{}
	}
	if !(x <= math.MaxFloat64) {
		return Inf()
	}
	man, shift := math.Frexp(x)
	if exp += int64(shift); exp > MaxExp {
		return Inf()
	}
	return Mag{man, max(exp, -MaxExp)}
}

// Down is like Up, but errs downwards, and gives 0 for x ≤ 0.
func Down(x float64, exp int64) Mag {
	if m, ok := ordinary(x, exp); ok {
		return m
	}
	if !(x > 0) {
		return Mag{}
	}
	man, shift := math.Frexp(min(x, math.MaxFloat64))
	if exp += int64(shift); exp < -MaxExp {
		return Mag{}
	}
	return Mag{man, min(exp, MaxExp)}
}

// Pow2 returns an upper bound of 2^exp, exact within range.
func Pow2(exp int64) Mag { return Up(1, exp) }

// Int returns an upper bound of |k|.
func Int(k int64) Mag { return Up(math.Abs(float64(k))*up, 0) }

// OfBig returns bounds of |x| × 2^exp.
func OfBig(x *big.Int, exp int64) (lower, upper Mag) {
	// Three words of 32 bits hold more than the 53 that matter.
	words, top := x.Bits(), 0.0
	kept := min(len(words), 3)
	for i := range kept {
		top = top*(1<<bits.UintSize) + float64(words[len(words)-1-i])
	}
	exp += int64(len(words)-kept) * bits.UintSize
	return Down(top*down, exp), Up(top*up, exp)
}

// IsZero reports whether x is 0.
func (x Mag) IsZero() bool { return x.man == 0 }

// IsInf reports whether x is +Inf.
func (x Mag) IsInf() bool { return x.exp > MaxExp }

// Parts returns the significand and the exponent.
func (x Mag) Parts() (man float64, exp int64) { return x.man, x.exp }

// Exp returns an e with x < 2^e: the least one, unless x is 0 or infinite.
func (x Mag) Exp() int64 {
	if x.man == 0 {
		return -MaxExp - 1
	}
	return x.exp
}

// Less reports whether x < y.
func (x Mag) Less(y Mag) bool { return x.Exp() < y.Exp() || x.Exp() == y.Exp() && x.man < y.man }

// Max returns the larger of x and y.
func (x Mag) Max(y Mag) Mag {
	if x.Less(y) {
		return y
	}
	return x
}

// Shift returns an upper bound of x × 2^k, for |k| ≤ 2 MaxExp.
func (x Mag) Shift(k int64) Mag { return Up(x.man, x.exp+k) }

// aligned returns an upper bound of y's significand at x's exponent, for 0 < y ≤ x.
func (x Mag) aligned(y Mag) float64 {
	return y.man * math.Float64frombits(uint64(1023-min(x.exp-y.exp, 100))<<52)
}

// Add returns an upper bound of x + y.
func (x Mag) Add(y Mag) Mag {
	if x.Less(y) {
		x, y = y, x
	}
	if y.man == 0 {
		return x
	}
	return Up((x.man+x.aligned(y))*up, x.exp)
}

// SubDown returns a lower bound of max(x − y, 0), for a finite x.
func (x Mag) SubDown(y Mag) Mag {
	if y.man == 0 {
		return x
	}
	if !y.Less(x) {
		return Mag{}
	}
	return Down((x.man-x.aligned(y))*down, x.exp)
}

// Mul returns an upper bound of x × y. Zero times infinity is infinity.
func (x Mag) Mul(y Mag) Mag { return Up(x.man*y.man*up, x.exp+y.exp) }

// MulDown returns a lower bound of x × y, for finite x and y.
func (x Mag) MulDown(y Mag) Mag { return Down(x.man*y.man*down, x.exp+y.exp) }

// Quo returns an upper bound of x / y, where y is a finite lower bound.
func (x Mag) Quo(y Mag) Mag { return Up(x.man/y.man*up, x.exp-y.exp) }

// Pow returns an upper bound of x^k, for k ≥ 0.
func (x Mag) Pow(k int64) Mag {
	power := Pow2(0)
	for ; k > 0; k >>= 1 {
		if k&1 == 1 {
			power = power.Mul(x)
		}
		x = x.Mul(x)
	}
	return power
}

// Sqrt returns an upper bound of √x. math.Sqrt is correctly rounded.
func (x Mag) Sqrt() Mag { return Up(math.Sqrt(x.man*float64(1+x.exp&1))*up, x.exp>>1) }

// Hypot returns an upper bound of √(x² + y²).
func (x Mag) Hypot(y Mag) Mag { return x.Mul(x).Add(y.Mul(y)).Sqrt() }

// ExpUp returns an upper bound of e^x, from log₂e < 1.45.
func (x Mag) ExpUp() Mag {
	if x.Exp() > 58 {
		return Inf()
	}
	return Pow2(int64(1.45*math.Ldexp(x.man, int(max(x.exp, -100)))) + 1)
}

// ExpNegUp returns an upper bound of e^−x for a finite x, from log₂e > 1.44.
func (x Mag) ExpNegUp() Mag {
	return Pow2(-int64(1.44 * math.Ldexp(x.man, int(max(min(x.exp, 58), -100)))))
}

// Log2 approximates log₂ x. It is no bound.
func (x Mag) Log2() float64 { return math.Log2(x.man) + float64(x.exp) }
