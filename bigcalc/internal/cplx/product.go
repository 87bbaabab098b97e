package cplx

import (
	"math/bits"

	"github.com/beadref/beadref/bigcalc/internal/elementary"
)

// A PowerProduct is Π z_i^(k_i), in which all the factors share their squarings. The
// zero value is 1.
type PowerProduct[T elementary.Ball[T]] struct {
	byBit []Disc[T] // the product of the z_i whose k_i has this bit set
	used  uint64    // the bits that some k_i has set
}

// Include multiplies by z^k, for k ≥ 0.
func (p *PowerProduct[T]) Include(z Disc[T], k int64) {
	if more := bits.Len64(uint64(k)) - len(p.byBit); more > 0 {
		p.byBit = append(p.byBit, make([]Disc[T], more)...)
	}
	for rest := uint64(k); rest != 0; rest &= rest - 1 {
		if b := bits.TrailingZeros64(rest); p.used>>b&1 == 1 {
			p.byBit[b] = p.byBit[b].Mul(z)
		} else {
			p.byBit[b] = z
		}
	}
	p.used |= uint64(k)
}

// Times returns the product, times z. The highest bit is always in use.
func (p *PowerProduct[T]) Times(z Disc[T]) Disc[T] {
	if p.used == 0 {
		return z
	}
	product := p.byBit[len(p.byBit)-1]
	for b := len(p.byBit) - 2; b >= 0; b-- {
		if product = product.square(); p.used>>b&1 == 1 {
			product = product.Mul(p.byBit[b])
		}
	}
	return product.Mul(z)
}
