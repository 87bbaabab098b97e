// Package decimal holds exact decimal numbers of any exponent. apd stops at
// exponents of ±100,000 and Z does not, so a Number keeps its own exponent
// beside an apd significand.
package decimal

import (
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"

	"github.com/cockroachdb/apd/v3"
)

const (
	maxLength         = 200_000
	maxExponentLength = 60
)

// A Number is significand × 10^exponent, with every digit as written. It is
// immutable, and the zero Number is 0.
type Number struct {
	significand apd.BigInt
	exponent    big.Int
}

// Parse reads a finite decimal such as -1.25e-217148.
func Parse(text string) (*Number, error) {
	mantissa, exponent, hasExponent := strings.Cut(strings.ToLower(text), "e")
	if len(text) > maxLength || len(exponent) > maxExponentLength {
		return nil, fmt.Errorf("the number %.30q… is too long", text)
	}
	x := &Number{}
	unsigned := strings.TrimLeft(mantissa, "+-")
	whole, fraction, _ := strings.Cut(unsigned, ".")
	digits := whole + fraction
	ok := digits != "" && strings.Trim(digits, "0123456789") == "" && len(mantissa)-len(unsigned) <= 1
	if ok && hasExponent {
		_, ok = x.exponent.SetString(exponent, 10)
	}
	if !ok {
		return nil, fmt.Errorf("%.60q is not a finite decimal number", text)
	}
	x.significand.SetString(digits, 10)
	if mantissa[0] == '-' && x.significand.Sign() != 0 {
		x.significand.Neg(&x.significand)
	}
	x.exponent.Sub(&x.exponent, big.NewInt(int64(len(fraction))))
	return x, nil
}

// Sign returns −1, 0 or 1.
func (x *Number) Sign() int { return x.significand.Sign() }

// Digits counts the significant digits as written; zero has one.
func (x *Number) Digits() int { return int(apd.NumDigits(new(apd.BigInt).Abs(&x.significand))) }

// Magnitude returns the power of ten of the first significant digit.
func (x *Number) Magnitude() *big.Int {
	return new(big.Int).Add(&x.exponent, big.NewInt(int64(x.Digits()-1)))
}

// Neg returns −x.
func (x *Number) Neg() *Number {
	y := &Number{}
	if x.Sign() != 0 {
		y.significand.Neg(&x.significand)
	}
	y.exponent.Set(&x.exponent)
	return y
}

// Log10 approximates log₁₀|x|. It is −Inf for zero.
func (x *Number) Log10() float64 {
	if x.Sign() == 0 {
		return math.Inf(-1)
	}
	magnitude, _ := x.Magnitude().Float64()
	return magnitude + math.Log10(x.leading())
}

// leading approximates |x| without its power of ten.
func (x *Number) leading() float64 {
	digits := strings.TrimPrefix(x.significand.String(), "-")
	leading, _ := strconv.ParseFloat(digits[:1]+"."+digits[1:min(len(digits), 20)], 64)
	return leading
}

// LastPlace returns one unit in the last place that is written.
func (x *Number) LastPlace() *Number { return PowerOfTen(&x.exponent) }

// PowerOfTen returns 10^exponent.
func PowerOfTen(exponent *big.Int) *Number {
	power := &Number{}
	power.significand.SetInt64(1)
	power.exponent.Set(exponent)
	return power
}

// MustParse is Parse for text that this program wrote or has checked.
func MustParse(text string) *Number {
	x, err := Parse(text)
	if err != nil {
		panic(err)
	}
	return x
}

// String writes every digit, in scientific notation.
func (x *Number) String() string {
	if x.Sign() == 0 {
		return "0"
	}
	return Scientific(x.significand.String(), fmt.Sprintf("%+d", x.Magnitude()))
}

// Scientific writes signed digits with a point after the first one, and the
// signed power of ten of that digit unless it is "+0".
func Scientific(digits, magnitude string) string {
	head := 1
	if digits[0] == '-' {
		head = 2
	}
	point, mark := ".", "e"
	if len(digits) == head {
		point = ""
	}
	if magnitude == "+0" {
		mark, magnitude = "", ""
	}
	return digits[:head] + point + digits[head:] + mark + magnitude
}
