package trap

import (
	"math/big"
	"slices"
)

// An exactPolynomial is in y = (ωε)². Its algebra is exact, so that the terms
// which cancel in a formula are gone before anything is rounded. In your own code,
// do this once on paper.
type exactPolynomial []*big.Rat

func constant(k int64) exactPolynomial { return exactPolynomial{big.NewRat(k, 1)} }

func (p exactPolynomial) times(q exactPolynomial) exactPolynomial {
	var product exactPolynomial
	for i, a := range p {
		for j, b := range q {
			if i+j == len(product) {
				product = append(product, new(big.Rat))
			}
			product[i+j].Add(product[i+j], new(big.Rat).Mul(a, b))
		}
	}
	return product
}

func (p exactPolynomial) minus(q exactPolynomial) exactPolynomial {
	difference := make(exactPolynomial, max(len(p), len(q)))
	for i := range difference {
		if difference[i] = new(big.Rat); i < len(p) {
			difference[i].Set(p[i])
		}
		if i < len(q) {
			difference[i].Sub(difference[i], q[i])
		}
	}
	return difference
}

// dot returns ε dp/dε.
func (p exactPolynomial) dot() exactPolynomial {
	dot := make(exactPolynomial, len(p))
	for j, c := range p {
		dot[j] = new(big.Rat).Mul(c, big.NewRat(2*int64(j), 1))
	}
	return dot
}

// A polynomial is an exactPolynomial, rounded.
type polynomial []float64

func (p exactPolynomial) rounded() polynomial {
	floats := make(polynomial, len(p))
	for i, c := range p {
		floats[i] = toFloat(c)
	}
	return floats
}

func (p polynomial) at(y float64) (value float64) {
	for _, c := range slices.Backward(p) {
		value = float64(value*y) + c
	}
	return value
}

func toFloat(r *big.Rat) float64 {
	x, _ := r.Float64()
	return x
}
