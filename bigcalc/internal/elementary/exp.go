package elementary

import (
	"math"
	"math/bits"

	"github.com/beadref/beadref/bigcalc/internal/mag"
)

// guardBits covers the roundings inside one elementary function.
const guardBits = 16

// Exp returns e^x.
func Exp[T Ball[T]](x T) T {
	size := x.Upper().Exp()
	if size > 59 || !x.Radius().Less(mag.Pow2(0)) {
		return roughExp(x)
	}
	// e^x = (e^(x/2^k))^(2^k), and each squaring costs one bit.
	squarings := max(size, 0)
	mid := x.Mid().WithPrec(x.Prec() + guardBits + uint(squarings))
	y := expm1Small(mid.Shift(-squarings)).Add(mid.FromInt(1))
	for range squarings {
		y = y.Mul(y)
	}
	return y.Widen(y.Upper().Mul(expGrowth(x.Radius()))).WithPrec(x.Prec())
}

// Expm1 returns e^x − 1, without cancellation near 0.
func Expm1[T Ball[T]](x T) T {
	if x.Upper().Exp() > 0 {
		return Exp(x).Sub(x.FromInt(1))
	}
	y := expm1Small(x.Mid().WithPrec(x.Prec() + guardBits))
	return y.Widen(y.Add(y.FromInt(1)).Upper().Mul(expGrowth(x.Radius()))).WithPrec(x.Prec())
}

// roughExp encloses e^x by its size alone.
func roughExp[T Ball[T]](x T) T {
	if x.Sign() < 0 {
		return x.FromInt(0).Widen(x.Lower().ExpNegUp())
	}
	return x.FromInt(0).Widen(x.Upper().ExpUp())
}

// expGrowth bounds |e^δ − 1| for |δ| ≤ r ≤ 1: the terms after the first sum to
// at most (e − 2) r².
func expGrowth(r mag.Mag) mag.Mag { return r.Add(r.Mul(r)) }

// expm1Small returns e^x − 1 for |x| ≤ 1. It halves x, sums the Taylor series,
// and doubles back by e^2x − 1 = y² + 2y.
func expm1Small[T Ball[T]](x T) T {
	if x.Upper().IsZero() {
		return x
	}
	smallness := int64(1.3*math.Cbrt(float64(x.Prec()))) + 1
	halvings := max(x.Upper().Exp()+smallness, 0)
	y := expm1Series(x.Shift(-halvings))
	for range halvings {
		y = y.Mul(y).Add(y.Shift(1))
	}
	return y
}

// expm1Series sums the Taylor series by Horner's rule, in blocks of terms. With the
// powers up to x^block at hand it needs one full product for each block, and it
// keeps the sum as y/divisor, so that many small divisions become one.
//
// Let N be the number of terms and B the block. Let s(k) = ⌊(k − 1)/B⌋·B be the
// number of terms in the blocks before term k, so that powers[(k − 1) mod B] is
// x^(k − s(k)).
//
// Invariant: after the pass for k,  y/divisor = R(k) = Σ_(i=k..N) x^(i − s(k)) (k − 1)!/i!.
//
//  1. Before the first pass, y = 0 = R(N + 1).
//  2. s(k + 1) − s(k) is B if B divides k, and otherwise 0. So after the product with
//     x^B, y/divisor = Σ_(i=k+1..N) x^(i − s(k)) k!/i!.
//  3. Adding x^(k − s(k)) × divisor to y puts the term i = k into that sum.
//  4. Dividing y by the divisor and setting the divisor to 1 leaves y/divisor as it is.
//  5. Multiplying the divisor by k turns k! into (k − 1)!, which gives R(k).
//
// At the end y/divisor = R(1) = Σ_(i=1..N) x^i/i!, and [ExpTerms] bounds the rest.
// Rounding a ball to fewer bits keeps its contents, so prec affects only the radius.
func expm1Series[T Ball[T]](x T) T {
	terms, rest := ExpTerms(x.Upper(), x.Prec())
	block := int64(math.Sqrt(float64(terms)))
	powers := append(make([]T, 0, 8), x)
	for k := int64(1); k < block; k++ {
		powers = append(powers, powers[k/2].Mul(powers[(k-1)/2]))
	}
	y, divisor, gain := x.FromInt(0).WithPrec(guardBits), int64(1), -x.Upper().Exp()
	for k := terms; k >= 1; k-- {
		// Later terms are scaled down by the blocks before them, so need fewer bits.
		spared := (k - 1) / block * block * gain
		prec := uint(max(int64(x.Prec())-spared, guardBits))
		if k%block == 0 {
			y = y.Mul(powers[block-1].WithPrec(prec))
		}
		y = y.Add(powers[(k-1)%block].WithPrec(prec).MulInt(divisor))
		if divisor > math.MaxInt64/k {
			y, divisor = y.QuoInt(divisor), 1
		}
		divisor *= k
	}
	return y.QuoInt(divisor).Widen(rest)
}

// ExpTerms says how many terms x^k/k!, from k = 1, give e^x − 1 to prec bits for
// real or complex |x| ≤ size ≤ 1, and bounds the rest. Each later term is at
// most half the one before, so the rest is at most twice its first term.
func ExpTerms(size mag.Mag, prec uint) (terms int64, rest mag.Mag) {
	// factorialBits = Σ ⌊log₂ k⌋ over k ≤ terms + 1, at most log₂ (terms + 1)!.
	terms, factorialBits := int64(1), int64(1)
	for gain := -size.Exp(); terms*gain+factorialBits < int64(prec); {
		terms++
		factorialBits += int64(bits.Len64(uint64(terms+1)) - 1)
	}
	return terms, size.Pow(terms + 1).Shift(1 - factorialBits)
}
