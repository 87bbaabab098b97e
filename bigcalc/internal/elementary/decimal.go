package elementary

import (
	"math"
	"math/big"
	"strconv"

	"github.com/beadref/beadref/internal/decimal"
)

// A Decimal is d.ddd… × 10^(Exp + Offset).
type Decimal struct {
	Digits string   // with a minus sign if negative; empty for zero
	Exp    int64    // the power of ten of the first digit
	Offset *big.Int // nil, or a part of that power that is kept apart for its size
}

func (d Decimal) power(shift int64) string {
	if d.Offset != nil {
		power := big.NewInt(d.Exp + shift)
		if power.Add(power, d.Offset).Sign() >= 0 {
			return "+" + power.String()
		}
		return power.String()
	}
	if d.Exp+shift >= 0 {
		return "+" + strconv.FormatInt(d.Exp+shift, 10)
	}
	return strconv.FormatInt(d.Exp+shift, 10)
}

// String writes d in scientific notation.
func (d Decimal) String() string {
	if d.Digits == "" {
		return "0"
	}
	return decimal.Scientific(d.Digits, d.power(0))
}

// HalfUnit writes half a unit in d's last place, or 0 for zero.
func (d Decimal) HalfUnit() string {
	if d.Digits == "" {
		return "0"
	}
	count := len(d.Digits)
	if d.Digits[0] == '-' {
		count--
	}
	return decimal.Scientific("5", d.power(-int64(count)))
}

// Neg returns −d for a positive d.
func (d Decimal) Neg() Decimal {
	d.Digits = "-" + d.Digits
	return d
}

// Round returns the decimal of the given length that is nearest to every point
// of x. It fails if there is none: x is too wide, or holds a tie or zero.
//
// At a trial exponent e, x is scaled to have that many digits before the point.
// If all its points round to one integer strictly between 10^(digits−1) and
// 10^digits, e was right. The lower end is right only if the finer grid at e − 1
// rounds up to it too, so the trials go upwards from an e that is not too high.
func Round[T Ball[T]](x T, digits int) (Decimal, bool) {
	sign := x.Sign()
	if sign == 0 {
		return Decimal{}, false
	}
	if sign < 0 {
		d, ok := Round(x.Neg(), digits)
		return d.Neg(), ok
	}
	frac, exp := x.Frexp()
	if max(exp, -exp) > 1<<30 {
		// Come near 1 first, so that a float64 can tell the exponent.
		rough := int64(float64(exp) * (math.Ln2 / math.Ln10))
		d, ok := Round(scaleByTen(x, -rough), digits)
		d.Exp += rough
		return d, ok
	}
	first := int64(math.Floor((math.Log2(frac)+float64(exp))*(math.Ln2/math.Ln10) - 1e-5))
	for e := first; e <= first+2; e++ {
		low, high, ok := scaleByTen(x, int64(digits-1)-e).Nearest()
		if !ok || low.Sign() <= 0 {
			break
		}
		text := low.String()
		if len(text) > digits {
			continue
		}
		if low.Cmp(high) != 0 || len(text) < digits {
			break
		}
		if e == first && isPowerOfTen(text) {
			first--
			e = first - 1
			continue
		}
		return Decimal{Digits: text, Exp: e}, true
	}
	return Decimal{}, false
}

func isPowerOfTen(digits string) bool {
	for _, digit := range digits[1:] {
		if digit != '0' {
			return false
		}
	}
	return digits[0] == '1'
}

func scaleByTen[T Ball[T]](x T, k int64) T {
	if k < 0 {
		return x.Quo(Pow(x.FromInt(10), -k))
	}
	return x.Mul(Pow(x.FromInt(10), k))
}

// RoundExp is Round of e^x, for x of any size: e^x = 10^k e^(x − k ln 10) for
// any integer k, and one near x/ln 10 keeps the second factor near 1.
func RoundExp[T Ball[T]](x T, digits int) (Decimal, bool) {
	ln10 := x.FromInt(10).Log()
	k, _, ok := x.Quo(ln10).Nearest()
	if !ok {
		return Decimal{}, false
	}
	d, ok := Round(x.Sub(ln10.Mul(x.FromRat(new(big.Rat).SetInt(k)))).Exp(), digits)
	d.Offset = k
	return d, ok
}

// RoundRational rounds an exact number to nearest, ties to even.
func RoundRational(x *big.Rat, digits int) Decimal {
	if x.Sign() <= 0 {
		if x.Sign() == 0 {
			return Decimal{}
		}
		return RoundRational(new(big.Rat).Neg(x), digits).Neg()
	}
	// x > 2^(bits − 1), so this exponent is not too high.
	bits := x.Num().BitLen() - x.Denom().BitLen()
	for e := int64(math.Floor(float64(bits-1)*(math.Ln2/math.Ln10))) - 1; ; e++ {
		k := int64(digits-1) - e
		scale := new(big.Int).Exp(big.NewInt(10), big.NewInt(max(k, -k)), nil)
		num, den := x.Num(), x.Denom()
		if k >= 0 {
			num = scale.Mul(scale, num)
		} else {
			den = scale.Mul(scale, den)
		}
		nearest, remainder := new(big.Int).QuoRem(num, den, new(big.Int))
		if side := remainder.Lsh(remainder, 1).Cmp(den); side > 0 || side == 0 && nearest.Bit(0) == 1 {
			nearest.Add(nearest, big.NewInt(1))
		}
		if text := nearest.String(); len(text) == digits {
			return Decimal{Digits: text, Exp: e}
		}
	}
}

// RoundBeside rounds the numbers just above x if side is 1, or just below it if
// side is −1. The x must not be zero.
//
// Let x = p/q, so that |x| ≥ 1/q. The ties near x are multiples of 1/(2·10^k), for
// a whole k ≥ 0 with 10^k ≤ 10^(digits+1) q. So any tie other than x itself is at least
// 1/(2·10^(digits+1) q²) away, and a step of a fifth of that passes none.
func RoundBeside(x *big.Rat, side, digits int) Decimal {
	scale := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(digits)+2), nil)
	step := new(big.Rat).SetFrac(big.NewInt(int64(side)), scale.Mul(scale, x.Denom()).Mul(scale, x.Denom()))
	return RoundRational(step.Add(step, x), digits)
}
