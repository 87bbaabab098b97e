package model

import (
	"fmt"
	"math/big"
	"strconv"
	"strings"

	"github.com/cockroachdb/apd/v3"
)

// parseRational reads a decimal (0.1, 2e-3) or a fraction (1/3) exactly.
func parseRational(text string) (*big.Rat, error) {
	text = strings.TrimSpace(text)
	if len(text) > maxNumberLength {
		return nil, limitError(fmt.Sprintf("a number has %d characters; round it to at most %d", len(text), maxNumberLength))
	}
	top, bottom, isFraction := strings.Cut(text, "/")
	value, err := parseDecimal(top)
	if err != nil || !isFraction {
		return value, err
	}
	divisor, err := parseDecimal(bottom)
	if err != nil {
		return nil, err
	}
	if divisor.Sign() == 0 {
		return nil, fmt.Errorf("%s divides by zero; write a finite number such as 0.5 or 1/3", quote(text))
	}
	return value.Quo(value, divisor), nil
}

func parseDecimal(text string) (*big.Rat, error) {
	text = strings.TrimSpace(text)
	if at := strings.IndexAny(text, "eE"); at > 0 {
		exponent, ok := new(big.Int).SetString(text[at+1:], 10)
		if ok && exponent.CmpAbs(big.NewInt(maxNumberExponent)) > 0 {
			return nil, limitError(fmt.Sprintf("%s is out of range; keep its exponent within ±%d", quote(text), maxNumberExponent))
		}
	}
	number, _, err := apd.NewFromString(text)
	// apd lets a sign follow a leading point, as in ".-5".
	if err != nil || number.Form != apd.Finite || strings.Contains(text, ".-") || strings.Contains(text, ".+") {
		return nil, fmt.Errorf("%s is not a finite number; write one such as 0.5, 2e-3 or 1/3", quote(text))
	}
	value := new(big.Rat).SetInt(number.Coeff.MathBigInt())
	if number.Negative {
		value.Neg(value)
	}
	return value.Mul(value, powerOfTen(int(number.Exponent))), nil
}

func powerOfTen(exponent int) *big.Rat {
	power := new(big.Rat).SetInt(new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(max(exponent, -exponent))), nil))
	if exponent < 0 {
		return power.Inv(power)
	}
	return power
}

// formatRational gives the one spelling of x: a decimal where that is exact,
// else a fraction in lowest terms.
func formatRational(x *big.Rat) string {
	digits, places, exact := decimalDigits(x)
	if !exact {
		return x.String()
	}
	sign := ""
	if x.Sign() < 0 {
		sign = "-"
	}
	switch exponent := len(digits) - 1 - places; {
	case exponent < -6 || exponent > 20:
		digits = strings.TrimRight(digits, "0")
		return sign + strings.TrimSuffix(digits[:1]+"."+digits[1:], ".") + "e" + strconv.Itoa(exponent)
	case places == 0:
		return sign + digits
	case exponent < 0:
		return sign + "0." + strings.Repeat("0", -exponent-1) + digits
	default:
		return sign + digits[:exponent+1] + "." + digits[exponent+1:]
	}
}

// decimalDigits writes |x| as digits × 10^-places, with the fewest places.
func decimalDigits(x *big.Rat) (digits string, places int, exact bool) {
	if num, den := x.Num(), x.Denom(); num.BitLen() < 32 && den.BitLen() < 32 {
		// Sweeps format a number in every row, so the usual ones avoid math/big.
		for scale := int64(1); places <= 9; scale, places = scale*10, places+1 {
			if scale%den.Int64() == 0 {
				return strconv.FormatInt(max(num.Int64(), -num.Int64())*(scale/den.Int64()), 10), places, true
			}
		}
	}
	places, exact = x.FloatPrec()
	if !exact {
		return "", 0, false
	}
	scaled := new(big.Rat).Mul(x, powerOfTen(places))
	return scaled.Abs(scaled).Num().String(), places, true
}

func formatRationals(values []*big.Rat) string {
	texts := make([]string, len(values))
	for i, value := range values {
		texts[i] = formatRational(value)
	}
	return strings.Join(texts, ",")
}

func cloneRationals(values []*big.Rat) []*big.Rat {
	clones := make([]*big.Rat, len(values))
	for i, value := range values {
		clones[i] = new(big.Rat).Set(value)
	}
	return clones
}

func equalRationals(x, y *big.Rat) bool {
	return x == y || x.Num().Cmp(y.Num()) == 0 && x.Denom().Cmp(y.Denom()) == 0
}

// roughLog2 is within 1 of log₂|x|.
func roughLog2(x *big.Rat) int { return x.Num().BitLen() - x.Denom().BitLen() }

// contains reports whether the product of the positive factors is in bounds.
func (b bounds) contains(factors ...*big.Rat) bool {
	log2 := 0
	for _, factor := range factors {
		log2 += roughLog2(factor)
	}
	// 8 < 10 and low < 0 < high, so this accepts only what is well inside.
	if log2-len(factors) > 3*b.low && log2+len(factors) < 3*b.high {
		return true
	}
	product := big.NewRat(1, 1)
	for _, factor := range factors {
		product.Mul(product, factor)
	}
	return product.Cmp(powerOfTen(b.low)) >= 0 && product.Cmp(powerOfTen(b.high)) <= 0
}

func (b bounds) squared() bounds { return bounds{2 * b.low, 2 * b.high} }

func (b bounds) String() string { return fmt.Sprintf("1e%d to 1e%d", b.low, b.high) }

// quote shows the user's text in a message, cut to a readable length.
func quote(text string) string {
	const most = 60
	if len(text) > most {
		return strconv.Quote(strings.ToValidUTF8(text[:most], "")) + "…"
	}
	return strconv.Quote(text)
}
