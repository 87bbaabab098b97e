package decimal

import (
	"math"
	"math/big"
	"slices"

	"github.com/cockroachdb/apd/v3"
)

// SignOfSum returns the sign of the exact sum of fewer than ten terms, however
// far apart their exponents are.
func SignOfSum(terms ...*Number) int { return leadingSum(terms, 1).Sign() }

// Within reports whether |x − y| ≤ the sum of the radii, exactly.
func Within(x, y *Number, radii ...*Number) bool {
	return SignOfSum(append([]*Number{x, y.Neg()}, radii...)...) >= 0 &&
		SignOfSum(append([]*Number{x.Neg(), y}, radii...)...) >= 0
}

// AgreeingDigits approximates −log₁₀(|x − truth|/|truth|). It is +Inf for equal
// numbers, and −Inf if only the truth is zero.
func AgreeingDigits(x, truth *Number) float64 {
	difference := Difference(x, truth)
	if difference.Sign() == 0 {
		return math.Inf(1)
	}
	if truth.Sign() == 0 {
		return math.Inf(-1)
	}
	decades, _ := new(big.Int).Sub(truth.Magnitude(), difference.Magnitude()).Float64()
	return decades + math.Log10(truth.leading()/difference.leading())
}

// leadingSum adds the terms exactly, largest first, until the next one starts
// more than gap places below the last digit of a non-zero sum. Each term left
// out is then below 10^−gap of the sum.
func leadingSum(terms []*Number, gap int64) *Number {
	terms = slices.DeleteFunc(slices.Clone(terms), func(x *Number) bool { return x.Sign() == 0 })
	slices.SortFunc(terms, func(x, y *Number) int { return y.Magnitude().Cmp(x.Magnitude()) })
	sum := &Number{}
	for _, term := range terms {
		if sum.Sign() == 0 {
			sum.significand.Set(&term.significand)
			sum.exponent.Set(&term.exponent)
			continue
		}
		if new(big.Int).Sub(&sum.exponent, term.Magnitude()).Cmp(big.NewInt(gap)) > 0 {
			break
		}
		shift := new(big.Int).Sub(&sum.exponent, &term.exponent).Int64()
		scale := new(apd.BigInt).Exp(apd.NewBigInt(10), apd.NewBigInt(max(shift, -shift)), nil)
		if shift > 0 {
			sum.significand.Add(scale.Mul(scale, &sum.significand), &term.significand)
			sum.exponent.Set(&term.exponent)
		} else {
			sum.significand.Add(&sum.significand, scale.Mul(scale, &term.significand))
		}
	}
	return sum
}

// Difference returns x − y, to at least 20 digits.
func Difference(x, y *Number) *Number { return leadingSum([]*Number{x, y.Neg()}, 20) }

// Ratio approximates x/|y| for y ≠ 0.
func Ratio(x, y *Number) float64 {
	if x.Sign() == 0 {
		return 0
	}
	decades, _ := new(big.Int).Sub(x.Magnitude(), y.Magnitude()).Float64()
	return float64(x.Sign()) * x.leading() / y.leading() * math.Pow10(int(max(min(decades, 400), -400)))
}
