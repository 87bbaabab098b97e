package selfcheck

import (
	"iter"
	"math/big"
	"slices"
)

// Rational arithmetic in the form of expressions, so that a check reads like its
// formula.

var one = big.NewRat(1, 1)

func rat(text string) *big.Rat {
	r, _ := new(big.Rat).SetString(text)
	return r
}

func whole(k int) *big.Rat { return big.NewRat(int64(k), 1) }

func add(terms ...*big.Rat) *big.Rat {
	sum := new(big.Rat)
	for _, term := range terms {
		sum.Add(sum, term)
	}
	return sum
}

func mul(factors ...*big.Rat) *big.Rat {
	product := whole(1)
	for _, factor := range factors {
		product.Mul(product, factor)
	}
	return product
}

func sub(x, y *big.Rat) *big.Rat { return new(big.Rat).Sub(x, y) }
func quo(x, y *big.Rat) *big.Rat { return new(big.Rat).Quo(x, y) }
func inv(x *big.Rat) *big.Rat    { return new(big.Rat).Inv(x) }
func abs(x *big.Rat) *big.Rat    { return new(big.Rat).Abs(x) }

func pow(x *big.Rat, k int) *big.Rat { return mul(slices.Repeat([]*big.Rat{x}, k)...) }

func toFloat(x *big.Rat) float64 {
	f, _ := x.Float64()
	return f
}

// series returns Σ c_j x^j.
func series(x *big.Rat, coefficients ...*big.Rat) *big.Rat {
	sum := new(big.Rat)
	for _, c := range slices.Backward(coefficients) {
		sum = add(mul(sum, x), c)
	}
	return sum
}

// A quadraticForm is the symmetric matrix M of an action xᵀMx/2.
type quadraticForm [][]*big.Rat

func newQuadraticForm(size int) quadraticForm {
	m := make(quadraticForm, size)
	for i := range m {
		m[i] = slices.Repeat([]*big.Rat{new(big.Rat)}, size)
	}
	return m
}

func (m quadraticForm) add(i, j int, value *big.Rat) { m[i][j] = add(m[i][j], value) }

// spring adds stiffness × (x_i − x_j)²/2.
func (m quadraticForm) spring(i, j int, stiffness *big.Rat) {
	m.add(i, i, stiffness)
	m.add(j, j, stiffness)
	m.add(i, j, mul(whole(-1), stiffness))
	m.add(j, i, mul(whole(-1), stiffness))
}

// determinant eliminates in place. The form is positive, so no pivot is zero.
func (m quadraticForm) determinant() *big.Rat {
	product := whole(1)
	for i, pivot := range m {
		product = mul(product, pivot[i])
		for _, row := range m[i+1:] {
			factor := quo(row[i], pivot[i])
			for k := i; k < len(row) && factor.Sign() != 0; k++ {
				row[k] = sub(row[k], mul(factor, pivot[k]))
			}
		}
	}
	return product
}

// inverse returns the covariance of the coordinates. It eliminates on a copy.
func (m quadraticForm) inverse() quadraticForm {
	rows := make(quadraticForm, len(m))
	for i, unit := range newQuadraticForm(len(m)) {
		unit[i] = one
		rows[i] = slices.Concat(m[i], unit)
	}
	for i, pivot := range rows {
		for j, row := range rows {
			factor := quo(row[i], pivot[i])
			for k := i; k < len(row) && j != i && factor.Sign() != 0; k++ {
				row[k] = sub(row[k], mul(factor, pivot[k]))
			}
		}
	}
	for i, row := range rows {
		rows[i] = row[len(m):]
		for k := range rows[i] {
			rows[i][k] = quo(rows[i][k], row[i])
		}
	}
	return rows
}

// tuples yields every way to fill length places from 0 to base − 1, in one slice.
func tuples(length, base int) iter.Seq[[]int] {
	return func(yield func([]int) bool) {
		for tuple := make([]int, length); yield(tuple); {
			i := 0
			for ; i < length && tuple[i] == base-1; i++ {
				tuple[i] = 0
			}
			if i == length {
				return
			}
			tuple[i]++
		}
	}
}

// cycles counts those of a permutation, and returns 0 for any other tuple.
func cycles(image []int) (count int) {
	if len(slices.Compact(slices.Sorted(slices.Values(image)))) < len(image) {
		return 0
	}
	for start := range image {
		i := image[start]
		for i > start {
			i = image[i]
		}
		if i == start {
			count++
		}
	}
	return count
}
