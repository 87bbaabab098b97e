// Package surd is exact arithmetic on the rationals extended by square roots. At
// a finite bead number every quantity but the logarithms lives there, so it can
// prove the zeros and ties that no ball, however narrow, can.
package surd

import (
	"math/big"
	"math/bits"

	"github.com/beadref/beadref/bigcalc/internal/mag"
)

const (
	maxRoots = 8
	// workBudget is counted in squared words of operands, as a gcd is. It ends
	// a calculation within about half a second.
	workBudget = 100_000_000
)

// A field holds the radicands met so far. No product of them is a square, so
// the products of their roots are linearly independent over the rationals, and
// a number is zero only if all its coefficients are.
type field struct {
	radicands []*big.Rat
	work      int64
}

// A Number is Σ terms[set] × Π_{i in set} √radicand_i. It is unknown, with nil
// terms, after a division by zero or once its field has used up its budget.
// The numbers of one field are for one goroutine.
type Number struct {
	field *field
	terms map[uint]*big.Rat // without zeros
}

// One returns 1 in a new field.
func One() Number { return Number{field: &field{}}.FromInt(1) }

// Rational returns x if it is known and rational, else nil.
func (x Number) Rational() *big.Rat {
	if x.terms != nil && len(x.terms) == 0 {
		return new(big.Rat)
	}
	if len(x.terms) == 1 {
		return x.terms[0]
	}
	return nil
}

// RationalSqrt returns √r if it is rational, else nil.
func RationalSqrt(r *big.Rat) *big.Rat {
	if r.Sign() < 0 {
		return nil
	}
	root := new(big.Rat).SetFrac(new(big.Int).Sqrt(r.Num()), new(big.Int).Sqrt(r.Denom()))
	if new(big.Rat).Mul(root, root).Cmp(r) != 0 {
		return nil
	}
	return root
}

func (x Number) unknown() Number { return Number{field: x.field} }

func (x Number) term(set uint, coefficient *big.Rat) Number {
	y := Number{x.field, map[uint]*big.Rat{}}
	y.accumulate(set, coefficient)
	return y
}

func (x Number) accumulate(set uint, coefficient *big.Rat) {
	if old := x.terms[set]; old != nil {
		coefficient = new(big.Rat).Add(old, coefficient)
	}
	if x.terms[set] = coefficient; coefficient.Sign() == 0 {
		delete(x.terms, set)
	}
}

// affordable charges an operation on x and y to the budget.
func (x Number) affordable(y Number) bool {
	if x.terms == nil || y.terms == nil || x.field.work > workBudget {
		return false
	}
	size := int64(0)
	for _, z := range []Number{x, y} {
		for _, c := range z.terms {
			size += 8 + int64(c.Num().BitLen()+c.Denom().BitLen())/64
		}
	}
	x.field.work += size * size
	return x.field.work <= workBudget
}

// radicand returns the product of a set of radicands.
func (f *field) radicand(set uint) *big.Rat {
	product := big.NewRat(1, 1)
	for ; set != 0; set &= set - 1 {
		product.Mul(product, f.radicands[bits.TrailingZeros(set)])
	}
	return product
}

// FromInt returns k in x's field.
func (x Number) FromInt(k int64) Number { return x.term(0, big.NewRat(k, 1)) }

// FromRat returns r in x's field.
func (x Number) FromRat(r *big.Rat) Number { return x.term(0, r) }

// Neg returns −x.
func (x Number) Neg() Number { return x.MulInt(-1) }

// Add returns x + y.
func (x Number) Add(y Number) Number {
	if !x.affordable(y) {
		return x.unknown()
	}
	sum := x.FromInt(0)
	for _, z := range []Number{x, y} {
		for set, c := range z.terms {
			sum.accumulate(set, c)
		}
	}
	return sum
}

// Sub returns x − y.
func (x Number) Sub(y Number) Number { return x.Add(y.Neg()) }

// Mul returns x × y.
func (x Number) Mul(y Number) Number {
	if !x.affordable(y) {
		return x.unknown()
	}
	product := x.FromInt(0)
	for s, a := range x.terms {
		for t, b := range y.terms {
			c := x.field.radicand(s & t)
			product.accumulate(s^t, c.Mul(c, a).Mul(c, b))
		}
	}
	return product
}

// MulInt returns x × k.
func (x Number) MulInt(k int64) Number { return x.Mul(x.FromInt(k)) }

// QuoInt returns x / k.
func (x Number) QuoInt(k int64) Number { return x.Quo(x.FromInt(k)) }

// Quo returns x / y. Multiplying both by a conjugate of y clears one root from y.
func (x Number) Quo(y Number) Number {
	for i := range x.field.radicands {
		conjugate, hasRoot := x.FromInt(0), false
		for set, c := range y.terms {
			if set>>i&1 == 1 {
				c, hasRoot = new(big.Rat).Neg(c), true
			}
			conjugate.accumulate(set, c)
		}
		if hasRoot {
			x, y = x.Mul(conjugate), y.Mul(conjugate)
		}
	}
	divisor := y.Rational()
	if divisor == nil || divisor.Sign() == 0 {
		return x.unknown()
	}
	return x.Mul(x.FromRat(new(big.Rat).Inv(divisor)))
}

// Sqrt returns the positive root of a positive rational, extending the field
// only if the root is not in it yet.
func (x Number) Sqrt() Number {
	r, f := x.Rational(), x.field
	if r == nil || r.Sign() <= 0 {
		return x.unknown()
	}
	for set := range uint(1) << len(f.radicands) {
		ratio := new(big.Rat).Quo(r, f.radicand(set))
		if !x.affordable(x.FromRat(ratio)) {
			return x.unknown()
		}
		if root := RationalSqrt(ratio); root != nil {
			return x.term(set, root)
		}
	}
	if len(f.radicands) == maxRoots {
		return x.unknown()
	}
	f.radicands = append(f.radicands, r)
	return x.term(1<<(len(f.radicands)-1), big.NewRat(1, 1))
}

// The methods below give no bounds, so no formula ever drops a term as negligible.

// Prec returns 0: there is no rounding.
func (Number) Prec() uint { return 0 }

// Sign returns 0, which claims nothing.
func (Number) Sign() int { return 0 }

// Upper returns infinity.
func (Number) Upper() mag.Mag { return mag.Inf() }

// Lower returns 0.
func (Number) Lower() mag.Mag { return mag.Mag{} }

// Widen returns an unknown number: a widened one would not be exact.
func (x Number) Widen(mag.Mag) Number { return x.unknown() }
