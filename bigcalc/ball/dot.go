package ball

import (
	"math"
	"math/big"
	"math/bits"

	"github.com/beadref/beadref/bigcalc/internal/mag"
)

// Dot returns Σ x[i] × y[i], for slices of one length. It is quicker than the products
// and sums one by one, because it rounds only once and forms no more of a product than
// the sum can hold.
func Dot(x, y []Ball) Ball {
	if len(x) != len(y) {
		return Ball{radius: mag.Inf()}
	}
	prec, top, terms := uint(minPrec), int64(math.MinInt64), int64(0)
	var radius Mag
	for i := range x {
		_, a := x[i].midBounds()
		radius = radius.Add(a.Mul(y[i].radius)).Add(y[i].Upper().Mul(x[i].radius)) // as in Mul
		if prec = max(prec, x[i].prec, y[i].prec); x[i].man != nil && y[i].man != nil {
			top, terms = max(top, x[i].top()+y[i].top()), terms+1
		}
	}
	if terms == 0 {
		return Ball{radius: radius, prec: prec}
	}
	// The midpoints are summed in whole units of 2^unit.
	//
	// Claim: each term is off by less than 3 units.
	//  1. A term below one unit is left out.
	//  2. Otherwise a is cut to a′, with |a − a′||b| below one unit, and b likewise to b′.
	//  3. As |a′| ≤ |a|, |ab − a′b′| ≤ |a − a′||b| + |a||b − b′| is below 2 units.
	//  4. Cutting a′b′ to whole units adds less than one more.
	unit := top - int64(prec) - int64(bits.Len64(uint64(terms))) - 2
	var a, b, product, positive, negative big.Int
	for i := range x {
		if x[i].man == nil || y[i].man == nil || x[i].top()+y[i].top() <= unit {
			continue
		}
		exp := x[i].cutBelow(&a, unit-y[i].top()) + y[i].cutBelow(&b, unit-x[i].top())
		if product.Mul(&a, &b); exp < unit {
			product.Rsh(&product, uint(unit-exp))
		} else {
			product.Lsh(&product, uint(exp-unit))
		}
		if x[i].man.Sign() == y[i].man.Sign() {
			positive.Add(&positive, &product)
		} else {
			negative.Add(&negative, &product)
		}
	}
	return rounded(new(big.Int).Sub(&positive, &negative), unit, radius.Add(mag.Int(3*terms).Mul(mag.Pow2(unit))), prec)
}

// cutBelow makes z share the words of |x|'s midpoint, except low ones that together are
// below 2^place, and returns the exponent of z. The place must be below x's top.
func (x Ball) cutBelow(z *big.Int, place int64) (exp int64) {
	words := max(place-x.exp, 0) / bits.UintSize
	z.SetBits(x.man.Bits()[words:])
	return x.exp + words*bits.UintSize
}
