package ball

import (
	"math"
	"math/big"
	"math/bits"

	"github.com/beadref/beadref/bigcalc/internal/elementary"
	"github.com/beadref/beadref/bigcalc/internal/mag"
)

// Neg returns −x.
func (x Ball) Neg() Ball {
	if x.man != nil {
		// The words are shared, which is safe because no ball changes them.
		negated := new(big.Int).SetBits(x.man.Bits())
		if x.man.Sign() > 0 {
			negated.Neg(negated)
		}
		x.man = negated
	}
	return x
}

// Shift returns x × 2^k.
func (x Ball) Shift(k int64) Ball {
	if k > 2*mag.MaxExp || k < -2*mag.MaxExp {
		return x.Widen(mag.Inf())
	}
	if x.man == nil {
		return Ball{radius: x.radius.Shift(k), prec: x.prec}
	}
	return rounded(x.man, x.exp+k, x.radius.Shift(k), x.prec) // man already fits, so it is not changed
}

// Add returns x + y.
func (x Ball) Add(y Ball) Ball {
	prec := max(x.prec, y.prec)
	if x.man == nil || y.man != nil && y.top() > x.top() {
		x, y = y, x
	}
	// A term below x's last place goes into the radius: aligning it would cost
	// as many bits as the exponents are apart.
	if y.man == nil || y.top() < x.top()-int64(prec) {
		return x.Widen(y.Upper()).WithPrec(prec)
	}
	if x.exp < y.exp {
		x, y = y, x
	}
	shift := uint(x.exp - y.exp)
	room := max(len(x.man.Bits())+int(shift/bits.UintSize), len(y.man.Bits())) + 2
	sum := new(big.Int).SetBits(make([]big.Word, 0, room))
	sum.Lsh(x.man, shift)
	return rounded(sum.Add(sum, y.man), y.exp, x.radius.Add(y.radius), prec)
}

// Sub returns x − y.
func (x Ball) Sub(y Ball) Ball { return x.Add(y.Neg()) }

// Mul returns x × y. With midpoints a, b and radii r, s, the product is within
// |a|s + |b|r + rs of ab.
func (x Ball) Mul(y Ball) Ball {
	_, a := x.midBounds()
	radius := a.Mul(y.radius).Add(y.Upper().Mul(x.radius))
	prec := max(x.prec, y.prec)
	if x.man == nil || y.man == nil {
		return Ball{radius: radius, prec: prec}
	}
	// A square has a faster method of its own.
	if cut := (x.man.BitLen() + y.man.BitLen() - int(prec) - 16) / bits.UintSize; cut >= shortProductWords && x.man != y.man {
		exp := x.exp + y.exp + int64(cut)*bits.UintSize
		return rounded(shortProduct(x.man, y.man, cut), exp, radius.Add(mag.Up(shortProductError, exp)), prec)
	}
	return rounded(new(big.Int).Mul(x.man, y.man), x.exp+y.exp, radius, prec)
}

// MulInt returns x × k.
func (x Ball) MulInt(k int64) Ball {
	radius := x.radius.Mul(mag.Int(k))
	if x.man == nil {
		return Ball{radius: radius, prec: x.prec}
	}
	return rounded(new(big.Int).Mul(x.man, big.NewInt(k)), x.exp, radius, x.prec)
}

// Quo returns x / y. With midpoints a, b and radii r, s, the quotient is within
// (r + s|a/b|) / min|y| of a/b.
func (x Ball) Quo(y Ball) Ball {
	_, a := x.midBounds()
	b, _ := y.midBounds()
	radius := x.radius.Add(y.radius.Mul(a.Quo(b))).Quo(y.Lower())
	prec := max(x.prec, y.prec)
	if x.man == nil || radius.IsInf() {
		return Ball{radius: radius, prec: prec}
	}
	return quotient(x.man, y.man, x.exp-y.exp, radius, prec)
}

// QuoInt returns x / k.
func (x Ball) QuoInt(k int64) Ball {
	divisor := big.NewInt(k)
	least, _ := mag.OfBig(divisor, 0)
	radius := x.radius.Quo(least)
	if x.man == nil || radius.IsInf() {
		return Ball{radius: radius, prec: x.prec}
	}
	return quotient(x.man, divisor, x.exp, radius, x.prec)
}

// quotient returns (num/den) × 2^exp ± radius. The integer quotient has at least
// prec bits, and is off by less than 1.
func quotient(num, den *big.Int, exp int64, radius Mag, prec uint) Ball {
	shift := max(int(max(prec, minPrec))+1+den.BitLen()-num.BitLen(), 0)
	q := new(big.Int).Lsh(num, uint(shift))
	exp -= int64(shift)
	if _, remainder := q.QuoRem(q, den, new(big.Int)); remainder.Sign() != 0 {
		return rounded(q, exp, radius.Add(mag.Pow2(exp)), prec)
	}
	// An exact quotient stays short, so that products with it stay cheap.
	zeros := q.TrailingZeroBits()
	return rounded(q.Rsh(q, zeros), exp+int64(zeros), radius, prec)
}

// Sqrt returns √x for a positive x, or for an exact 0. For any candidate y > 0,
// |√x − y| = |x − y²| / (√x + y) ≤ |x − y²| / y.
func (x Ball) Sqrt() Ball {
	if x.Upper().IsZero() {
		return x
	}
	if x.Sign() <= 0 {
		return x.Widen(mag.Inf())
	}
	y := x.Mid().sqrtCandidate(x.Prec() + 4)
	residual := x.WithPrec(y.prec + 4).Sub(y.WithPrec(y.prec + 4).Mul(y))
	return y.Widen(residual.Upper().Quo(y.Lower())).WithPrec(x.prec)
}

// sqrtCandidate runs Newton's iteration, doubling the precision at each step.
func (x Ball) sqrtCandidate(prec uint) Ball {
	x = x.WithPrec(prec)
	if prec <= 48 {
		frac, exp := x.Frexp()
		return elementary.FromFloat(x, math.Sqrt(frac*float64(1+exp&1))/2, exp>>1+1)
	}
	y := x.Mid().sqrtCandidate(prec/2 + 4)
	return x.Quo(y).Add(y).Shift(-1).Mid()
}
