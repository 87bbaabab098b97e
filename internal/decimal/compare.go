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
	difference := leadingSum([]*Number{x, truth.Neg()}, 20)
	if difference.Sign() == 0 {
		return math.Inf(1)
	}
	if truth.Sign() == 0 {
		return math.Inf(-1)
	}
	// Cancel the exponents first: they may be too large for a float64 to tell apart.
	difference.exponent.Sub(&difference.exponent, &truth.exponent)
	scaled := &Number{}
	scaled.significand.Set(&truth.significand)
	return scaled.Log10() - difference.Log10()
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
