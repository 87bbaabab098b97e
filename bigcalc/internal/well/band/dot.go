package band

import (
	"math/big"
	"math/bits"
	"slices"
)

// A Dotter forms dot products in memory that it reuses.
type Dotter struct {
	signs  []uint64
	result big.Int
}

// Dot returns an integer D near (a·b)/2^(64(L−1)), where L is the number of words.
// D is valid until the next call.
//
// Claim: with t terms in the sum, |a·b − D·2^(64(L−1))| ≤ t·L·2^(64L).
//
//  1. The product of words p and q has the weight 2^(64(p+q)), and is below 2^128.
//  2. Those with p + q ≥ L − 1 are summed exactly.
//  3. For each c ≤ L − 2 a term has c + 1 products with p + q = c.
//  4. Together they are below (L − 1)·2^(64L)·(1 + 2⁻⁶³) < L·2^(64L).
func (d *Dotter) Dot(a, b Vector) *big.Int {
	start, end := max(a.Start, b.Start), min(a.End, b.End)
	if start >= end {
		return d.result.SetInt64(0)
	}
	n, inA, inB := end-start, start-a.Start, start-b.Start
	signs := slices.Grow(d.signs[:0], n)[:n]
	d.signs = signs
	negatives, signsA, signsB := uint64(0), a.negative[inA:][:n], b.negative[inB:][:n]
	for i := range signs {
		signs[i] = signsA[i] ^ signsB[i]
		negatives -= signs[i]
	}
	// The running sum is a signed integer of three words. Each column passes on its
	// lowest word, and carries the others.
	var low, middle, high, carry uint64
	words := d.result.Bits()[:0]
	for column := a.words - 1; column <= 2*a.words-2; column++ {
		for p := column - a.words + 1; p < a.words; p++ {
			low, middle, high = addProducts(a.magnitude[p*a.stride+inA:][:n], b.magnitude[(column-p)*b.stride+inB:][:n], signs, low, middle, high)
		}
		low, carry = bits.Add64(low, negatives*uint64(2*a.words-1-column), 0)
		middle, carry = bits.Add64(middle, 0, carry)
		high += carry
		words = appendWord(words, low)
		low, middle, high = middle, high, uint64(int64(high)>>63)
	}
	words = appendWord(appendWord(words, low), middle)
	if high == 0 {
		return d.result.SetBits(words)
	}
	borrow := uint(0)
	for i, word := range words {
		var negated uint
		negated, borrow = bits.Sub(0, uint(word), borrow)
		words[i] = big.Word(negated)
	}
	return d.result.Neg(d.result.SetBits(words))
}

// addProducts adds a[i]·b[i] to the sum, or its complement −a[i]·b[i] − 1 where the
// sign is all ones. The caller makes up for the ones.
//
//go:noinline
func addProducts(a, b, signs []uint64, low, middle, high uint64) (_, _, _ uint64) {
	a, b = a[:len(signs)], b[:len(signs)]
	for i, sign := range signs {
		hi, lo := bits.Mul64(a[i], b[i])
		hi, lo = hi^sign, lo^sign
		var carry uint64
		low, carry = bits.Add64(low, lo, 0)
		middle, carry = bits.Add64(middle, hi, carry)
		high, _ = bits.Add64(high, sign, carry)
	}
	return low, middle, high
}
