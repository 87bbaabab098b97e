// Package band is the arithmetic of banded matrices in fixed point, with one error
// bound for each matrix in place of a radius for each entry. It holds no physics.
package band

import (
	"math/big"
	"math/bits"
)

// A Vector holds integers of a fixed number of 64-bit words at the indices from
// Start up to End, and is zero elsewhere. Word p of all the magnitudes is stored
// together, so that a dot product is a few passes over plain arrays.
type Vector struct {
	Start, End    int
	words, stride int
	magnitude     []uint64 // word p of index i is at p·stride + i − Start
	negative      []uint64 // all ones for a negative entry
}

// NewVector returns zeros from start up to end.
func NewVector(start, end, words int) Vector {
	n := max(end-start, 0)
	store := make([]uint64, (words+1)*n)
	return Vector{start, start + n, words, n, store[n:], store[:n]}
}

// Window returns the part of v from start up to end. It shares v's memory.
func (v Vector) Window(start, end int) Vector {
	start, end = max(start, v.Start), min(end, v.End)
	if start >= end {
		return Vector{words: v.words}
	}
	return Vector{start, end, v.words, v.stride, v.magnitude[start-v.Start:], v.negative[start-v.Start:]}
}

// moved returns v with every index raised by the offset.
func (v Vector) moved(offset int) Vector {
	v.Start, v.End = v.Start+offset, v.End+offset
	return v
}

// trimmed returns v without the zeros at its ends.
func (v Vector) trimmed() Vector {
	start, end := v.Start, v.End
	for start < end && v.BitLen(start) == 0 {
		start++
	}
	for start < end && v.BitLen(end-1) == 0 {
		end--
	}
	return v.Window(start, end)
}

// BitLen returns the length in bits of the entry at an index of the window.
func (v *Vector) BitLen(i int) int {
	for p := v.words - 1; p >= 0; p-- {
		if word := v.magnitude[p*v.stride+i-v.Start]; word != 0 {
			return 64*p + bits.Len64(word)
		}
	}
	return 0
}

// Get sets x to entry i, and returns x.
func (v *Vector) Get(i int, x *big.Int) *big.Int {
	if i < v.Start || i >= v.End {
		return x.SetInt64(0)
	}
	words := x.Bits()[:0]
	for p := range v.words {
		words = appendWord(words, v.magnitude[p*v.stride+i-v.Start])
	}
	if x.SetBits(words); v.negative[i-v.Start] != 0 {
		x.Neg(x)
	}
	return x
}

// Set stores x × 2^shift at an index of the window, cut towards zero. It reports
// whether that fits.
func (v *Vector) Set(i int, x *big.Int, shift int) bool {
	words, first, skip := x.Bits(), -shift>>6, uint(-shift&63)
	low := wordAt(words, first)
	for p := range v.words {
		high := wordAt(words, first+p+1)
		v.magnitude[p*v.stride+i-v.Start], low = low>>skip|high<<1<<(63-skip), high
	}
	v.negative[i-v.Start] = uint64(int64(x.Sign()) >> 1)
	return len(words) == 0 || x.BitLen()+shift <= 64*v.words
}

// copyEntry stores entry j of the source at index i.
func (v *Vector) copyEntry(i int, source Vector, j int) {
	for p := range v.words {
		v.magnitude[p*v.stride+i-v.Start] = source.magnitude[p*source.stride+j-source.Start]
	}
	v.negative[i-v.Start] = source.negative[j-source.Start]
}

// wordsIn64 is the number of big.Words in 64 bits.
const wordsIn64 = 64 / bits.UintSize

func appendWord(words []big.Word, word uint64) []big.Word {
	if wordsIn64 == 1 {
		return append(words, big.Word(word))
	}
	return append(words, big.Word(word), big.Word(word>>32))
}

// wordAt returns bits 64k to 64k + 63 of a magnitude.
func wordAt(words []big.Word, k int) (word uint64) {
	for part := range wordsIn64 {
		if i := k*wordsIn64 + part; uint(i) < uint(len(words)) {
			word |= uint64(words[i]) << (32 * part)
		}
	}
	return word
}
