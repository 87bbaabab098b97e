package fixed

import (
	"math"
	"math/bits"

	"github.com/beadref/beadref/bigcalc/internal/elementary"
)

// Neg returns −x.
func (x Ball) Neg() Ball {
	x.scale ^= 1
	return x
}

// Shift returns x × 2^k.
func (x Ball) Shift(k int64) Ball {
	if x.isUndefined() {
		return x
	}
	return finish(x.hi, x.mid, x.lo(), 0, x.scale+2*k, x.radius())
}

// shiftRight also returns a word that is non-zero if a set bit fell off.
func shiftRight(hi, mid, lo, shift uint64) (_, _, _, lost uint64) {
	for shift = min(shift, 192); shift >= 64; shift -= 64 {
		hi, mid, lo, lost = 0, hi, mid, lost|lo
	}
	// Shifting back in two steps keeps each count below 64, which is quicker.
	s, back := shift&63, ^shift&63
	return hi >> s, mid>>s | hi<<1<<back, lo>>s | mid<<1<<back, lost | lo<<1<<back
}

// Add returns x + y. An undefined term has the larger exponent, so the sum is
// out of range and undefined too.
func (x Ball) Add(y Ball) Ball {
	if y.hi|y.tail == 0 {
		return x
	}
	if x.hi|x.tail == 0 {
		return y
	}
	if x.scale < y.scale {
		x, y = y, x
	}
	gap := x.exp() - y.exp()
	hi, mid, lo, lost := shiftRight(y.hi, y.mid, y.lo(), uint64(gap))
	radius := x.radius() + y.radius()*pow2(-min(gap, 500))
	if lost != 0 {
		radius += 0x1p-192
	}
	var carry uint64
	if (x.scale^y.scale)&1 == 0 {
		lo, carry = bits.Add64(x.lo(), lo, 0)
		mid, carry = bits.Add64(x.mid, mid, carry)
		hi, carry = bits.Add64(x.hi, hi, carry)
		if carry != 0 {
			return finish(1<<63|hi>>1, hi<<63|mid>>1, mid<<63|lo>>1, lo&1, x.scale+2, radius/2)
		}
	} else {
		lo, carry = bits.Sub64(x.lo(), lo, 0)
		mid, carry = bits.Sub64(x.mid, mid, carry)
		hi, carry = bits.Sub64(x.hi, hi, carry)
		if carry != 0 {
			lo, carry = bits.Sub64(0, lo, 0)
			mid, carry = bits.Sub64(0, mid, carry)
			hi, _ = bits.Sub64(0, hi, carry)
			x.scale ^= 1
		}
	}
	if hi>>63 != 0 && isOrdinary(x.scale, radius) {
		return inexact(hi, mid, lo, x.scale, radius)
	}
	return normalised(hi, mid, lo, x.scale, radius)
}

// Sub returns x − y.
func (x Ball) Sub(y Ball) Ball { return x.Add(y.Neg()) }

// mulWord returns the four words of (hi, mid, lo) × k.
func mulWord(hi, mid, lo, k uint64) (w3, w2, w1, w0 uint64) {
	a, w0 := bits.Mul64(lo, k)
	b, w1 := bits.Mul64(mid, k)
	w3, w2 = bits.Mul64(hi, k)
	w1, carry := bits.Add64(w1, a, 0)
	w2, carry = bits.Add64(w2, b, carry)
	return w3 + carry, w2, w1, w0
}

// Mul returns x × y. With midpoints a, b and radii r, s, the product is within
// |a|s + |b|r + rs of ab.
//
// It forms only the top three words of the product. The partial products and
// carries left out come to less than 6 × 2⁻¹⁹², and are zero if both factors are
// single words or either is 0.
func (x Ball) Mul(y Ball) Ball {
	if x.isUndefined() || y.isUndefined() {
		return undefined
	}
	s := y.radius()
	radius := x.fraction()*s + (y.fraction()+s)*x.radius()
	scale := (x.scale&^1 + y.scale) ^ x.scale&1
	if x.hi&y.hi == 0 {
		return finish(0, 0, 0, 0, scale, radius)
	}
	if x.mid|y.mid|x.lo()|y.lo() != 0 {
		radius += 0x1p-189
	}
	hi, mid := bits.Mul64(x.hi, y.hi)
	lo, _ := bits.Mul64(x.mid, y.mid)
	a1, a0 := bits.Mul64(x.hi, y.mid)
	b1, b0 := bits.Mul64(x.mid, y.hi)
	c, _ := bits.Mul64(x.hi, y.lo())
	d, _ := bits.Mul64(x.lo(), y.hi)
	var carry uint64
	lo, carry = bits.Add64(lo, a0, 0)
	mid, carry = bits.Add64(mid, a1, carry)
	hi, _ = bits.Add64(hi, 0, carry)
	lo, carry = bits.Add64(lo, b0, 0)
	mid, carry = bits.Add64(mid, b1, carry)
	hi, _ = bits.Add64(hi, 0, carry)
	c, more := bits.Add64(c, d, 0)
	lo, carry = bits.Add64(lo, c, 0)
	mid, carry = bits.Add64(mid, more, carry)
	hi, _ = bits.Add64(hi, 0, carry)

	// The product of two fractions in [1/2, 1) needs a shift of 0 or 1.
	k := ^hi >> 63
	hi, mid, lo, scale, radius = hi<<k|mid>>63&k, mid<<k|lo>>63&k, lo<<k, scale-2*int64(k), radius*pow2(int64(k))
	if isOrdinary(scale, radius) {
		return inexact(hi, mid, lo, scale, radius)
	}
	return finish(hi, mid, lo, 0, scale, radius)
}

// fromFourWords normalises 0.w3 w2 w1 w0, where w3 is non-zero or w2 has its top
// bit set or all are zero. The bits of lost lie beyond w0.
func fromFourWords(w3, w2, w1, w0, lost uint64, scale int64, radius float64) Ball {
	s := uint(bits.LeadingZeros64(w3))
	return finish(w3<<s|w2>>(64-s), w2<<s|w1>>(64-s), w1<<s|w0>>(64-s), w0<<s|lost, scale-2*int64(s), radius*pow2(int64(s)))
}

// MulInt returns x × k.
func (x Ball) MulInt(k int64) Ball {
	if x.isUndefined() {
		return x
	}
	size, negative := magnitude(k)
	w3, w2, w1, w0 := mulWord(x.hi, x.mid, x.lo(), size)
	return fromFourWords(w3, w2, w1, w0, 0, (x.scale+2*64)^negative, x.radius()*float64(size)*0x1p-64)
}

// QuoInt returns x / k.
func (x Ball) QuoInt(k int64) Ball {
	if k == 0 || x.isUndefined() {
		return undefined
	}
	if k > 0 && k&(k-1) == 0 {
		return x.Shift(-int64(bits.TrailingZeros64(uint64(k))))
	}
	size, negative := magnitude(k) // at most 2⁶³, so w3 ≥ 1 unless the midpoint is 0
	w3, rest := bits.Div64(0, x.hi, size)
	w2, rest := bits.Div64(rest, x.mid, size)
	w1, rest := bits.Div64(rest, x.lo(), size)
	w0, rest := bits.Div64(rest, 0, size)
	return fromFourWords(w3, w2, w1, w0, rest, x.scale^negative, x.radius()/float64(size))
}

var one = Ball{}.FromInt(1)

// Quo returns x / y. For any candidate c and r = 1 − yc with |r| ≤ 1/2,
// 1/y = c (1 + r + r² + r³ + rest), where |rest| ≤ 2r⁴. A float64 makes r ≈ 2⁻⁵².
func (x Ball) Quo(y Ball) Ball {
	frac, exp := y.Frexp()
	if y.Sign() == 0 {
		return undefined
	}
	c := elementary.FromFloat(y, 0.5/frac, 1-exp)
	r := one.Sub(y.Mul(c))
	square := r.Mul(r)
	if square.Upper().Exp() > -2 {
		return aroundZero(x.Upper().Quo(y.Lower()))
	}
	series := r.Add(square).Add(square.Mul(r)).Widen(square.Upper().Mul(square.Upper()).Shift(1))
	return x.Mul(c.Add(c.Mul(series)))
}

// Sqrt returns √x for a positive x, or for an exact 0. For any candidate c > 0
// and r = 1 − xc² with |r| ≤ 1/2, √x = xc (1 + r/2 + 3r²/8 + 5r³/16 + rest). The
// later coefficients are below 1/2, so |rest| ≤ r⁴.
func (x Ball) Sqrt() Ball {
	if x.hi|x.tail == 0 {
		return x
	}
	if x.Sign() <= 0 {
		return undefined
	}
	frac, exp := x.Frexp()
	c := elementary.FromFloat(x, 0.5/math.Sqrt(frac*float64(1+exp&1)), 1-exp>>1)
	root := x.Mul(c)
	r := one.Sub(root.Mul(c))
	if r.Upper().Exp() > -1 {
		return aroundZero(x.Upper().Sqrt())
	}
	series := r.MulInt(5).Add(x.FromInt(6)).Mul(r).Add(x.FromInt(8)).Mul(r).Shift(-4)
	return root.Add(root.Mul(series.Widen(r.Upper().Pow(4))))
}
