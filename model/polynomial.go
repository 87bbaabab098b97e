package model

import (
	"math/big"
	"slices"
)

// A polynomial holds the coefficients of 1, y, y², …
type polynomial []*big.Rat

// plus returns p + factor · y^shift · q.
func (p polynomial) plus(q polynomial, factor *big.Rat, shift int) polynomial {
	if factor.Sign() == 0 || len(q) == 0 {
		return p
	}
	sum := polynomial(cloneRationals(p))
	for len(sum) < len(q)+shift {
		sum = append(sum, new(big.Rat))
	}
	for i, c := range q {
		sum[i+shift].Add(sum[i+shift], new(big.Rat).Mul(c, factor))
	}
	return sum
}

// times returns p · q.
func (p polynomial) times(q polynomial) polynomial {
	var product polynomial
	for i, c := range p {
		product = product.plus(q, c, i)
	}
	return product
}

// trimmed drops the zero coefficients of the highest powers.
func (p polynomial) trimmed() polynomial {
	for len(p) > 0 && p[len(p)-1].Sign() == 0 {
		p = p[:len(p)-1]
	}
	return p
}

func (p polynomial) hasNegativeCoefficient() bool {
	return slices.ContainsFunc(p, func(c *big.Rat) bool { return c.Sign() < 0 })
}

// positiveAt reports whether p(y) > 0, exactly. Horner's rule runs on an
// unreduced fraction, because only its sign matters.
func (p polynomial) positiveAt(y *big.Rat) bool {
	num, den := new(big.Int), big.NewInt(1)
	for _, c := range slices.Backward(p) {
		num.Mul(num, y.Num()).Mul(num, c.Denom())
		den.Mul(den, y.Denom())
		num.Add(num, new(big.Int).Mul(c.Num(), den))
		den.Mul(den, c.Denom())
	}
	return num.Sign() > 0
}
