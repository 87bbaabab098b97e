// Package candidate finds approximate eigenvectors and factors of a symmetric band
// matrix.
//
// It proves nothing. Package well measures the residual of whatever it returns, so
// a poor candidate only widens a ball, and an audit of the proof may skip this package.
package candidate

import (
	"math/big"
	"math/rand/v2"

	"github.com/beadref/beadref/bigcalc/internal/well/band"
)

// The vectors here have entries below 2, in units of 2^(vectorExp − 64·words).
// dotShift brings the dot product of two of them to the same unit.
const (
	vectorExp = 1
	dotShift  = vectorExp - 64
)

// A basis is a growing list of orthonormal vectors, kept by rows and by columns.
type basis struct {
	size, words   int
	rows, columns []band.Vector
	random        *rand.Rand
	band.Dotter
}

func newBasis(size, words int) *basis {
	return &basis{size: size, words: words, columns: make([]band.Vector, size), random: rand.New(rand.NewPCG(1, uint64(size)))}
}

func (b *basis) newVector() band.Vector { return band.NewVector(0, b.size, b.words) }

// add makes v orthonormal to the rows, and appends it. If nothing is left of v, a
// random vector takes its place.
func (b *basis) add(v band.Vector) {
	const attempts = 12
	b.subtract(v, len(b.rows)-2) // in Lanczos's method these two hold nearly all of v
	b.normalise(v)
	for range attempts {
		if b.subtract(v, 0); b.normalise(v) {
			break
		}
	}
	m := len(b.rows)
	b.rows = append(b.rows, v)
	var x big.Int
	for i, column := range b.columns {
		if m == column.End {
			b.columns[i] = band.NewVector(0, min(2*m+16, b.size), b.words)
			for j := range m {
				b.columns[i].Set(j, column.Get(j, &x), 0)
			}
		}
		b.columns[i].Set(m, v.Get(i, &x), 0)
	}
}

// subtract takes from v its parts along the rows from the first on.
func (b *basis) subtract(v band.Vector, first int) {
	parts := band.NewVector(max(first, 0), len(b.rows), b.words)
	for j := parts.Start; j < parts.End; j++ {
		parts.Set(j, b.Dot(b.rows[j], v), dotShift)
	}
	var x, y big.Int
	for i, column := range b.columns {
		v.Set(i, x.Sub(x.Lsh(v.Get(i, &y), -dotShift), b.Dot(column, parts)), dotShift)
	}
}

// combine returns Σ_j weights_j × row j.
func (b *basis) combine(weights band.Vector) band.Vector {
	v := b.newVector()
	for i, column := range b.columns {
		v.Set(i, b.Dot(column, weights), dotShift)
	}
	return v
}

// normalise scales v to length 1, and reports whether it was longer than 1/2.
func (b *basis) normalise(v band.Vector) bool {
	bits, top := 64*b.words, 0
	for i := range v.End {
		top = max(top, v.BitLen(i))
	}
	var x, y big.Int
	lift := max(bits-1-top, 0)
	for i := range v.End {
		if top == 0 {
			v.Set(i, x.SetInt64(b.random.Int64N(1<<40)-1<<38), bits-41)
		} else {
			v.Set(i, v.Get(i, &x), lift)
		}
	}
	// In units of the last place, length is 2^64 times that of v.
	length := new(big.Int).Lsh(b.Dot(v, v), uint(bits+64))
	length.Sqrt(length)
	factor := new(big.Int).Lsh(big.NewInt(1), uint(2*bits+128-vectorExp))
	factor.Quo(factor, length)
	for i := range v.End {
		v.Set(i, y.Mul(v.Get(i, &x), factor), -bits-64)
	}
	return top > 0 && length.BitLen()-lift >= bits+64-vectorExp
}
