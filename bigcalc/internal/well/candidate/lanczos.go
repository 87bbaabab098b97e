package candidate

import (
	"context"
	"math/big"

	"github.com/beadref/beadref/bigcalc/internal/well/band"
)

// A block is Lanczos's method on one symmetric matrix, with every vector kept
// orthogonal to all before it. Its eigenvalues are in units of 2^Exp, so below 1.
type block struct {
	matrix []band.Vector
	parity int // ±1 if the matrix acts on the upper half of an even or odd vector, else 0
	krylov *basis
	tridiagonal
}

func newBlock(a *band.Matrix, parity int) *block {
	b := &block{matrix: a.Rows, parity: parity, tridiagonal: tridiagonal{prec: 64*uint(a.Words) + 64}}
	if parity != 0 {
		b.matrix = fold(a, parity)
	}
	b.krylov = newBasis(len(b.matrix), a.Words)
	b.krylov.add(b.krylov.newVector())
	return b
}

// fold returns what a does to the upper half of vectors of one parity.
func fold(a *band.Matrix, parity int) []band.Vector {
	half := len(a.Rows) / 2
	rows := make([]band.Vector, half)
	var x, y big.Int
	for i, row := range a.Rows[half:] {
		rows[i] = band.NewVector(max(row.Start-half, 0), max(row.End-half, half-row.Start), a.Words)
		if row.Start == row.End {
			rows[i] = row
		}
		for j := rows[i].Start; j < rows[i].End; j++ {
			if row.Get(half-1-j, &y); parity < 0 {
				y.Neg(&y)
			}
			rows[i].Set(j, x.Add(row.Get(half+j, &x), &y), 0)
		}
	}
	return rows
}

func (b *block) complete() bool { return len(b.diagonal) == len(b.matrix) }

// extend takes up to so many more steps.
func (b *block) extend(ctx context.Context, steps int) error {
	k := b.krylov
	overlap := func(u, v band.Vector) *big.Float {
		x := b.number().SetInt(k.Dot(u, v))
		return x.SetMantExp(x, 2*vectorExp-64*(k.words+1))
	}
	var x big.Int
	for ; steps > 0 && !b.complete() && ctx.Err() == nil; steps-- {
		last, image, next := k.rows[len(b.diagonal)], k.newVector(), k.newVector()
		for i, row := range b.matrix {
			image.Set(i, k.Dot(row, last), -64)
			next.Set(i, image.Get(i, &x), 0)
		}
		if b.diagonal = append(b.diagonal, overlap(last, image)); !b.complete() {
			k.add(next)
			b.beside = append(b.beside, overlap(next, image))
		}
	}
	return ctx.Err()
}

// grow takes enough steps to be worth another look.
func (b *block) grow(ctx context.Context) error { return b.extend(ctx, len(b.diagonal)/8+8) }

// converged reports whether a pair of the tridiagonal matrix is one of the block, to
// a residual of 2^−bits.
func (b *block) converged(p pair, bits int) bool {
	if b.complete() {
		return true
	}
	last := len(p.vector) - 1
	residual := b.number().Mul(b.beside[last], &p.vector[last])
	return residual.Sign() == 0 || residual.MantExp(nil) < -bits
}

// pairsAbove returns those from number from on, and false at the first that has not converged.
func (b *block) pairsAbove(all bracket, from, bits int) ([]pair, bool) {
	brackets := b.isolate(all, from)
	pairs := make([]pair, len(brackets))
	for i := len(pairs) - 1; i >= 0; i-- {
		if pairs[i] = b.refine(brackets[i], int(b.prec)-48); !b.converged(pairs[i], bits) {
			return nil, false
		}
	}
	return pairs, true
}

// vectors turns pairs into orthonormal vectors of the whole matrix.
func (b *block) vectors(pairs []pair) []band.Vector {
	words, half := b.krylov.words, len(b.matrix)
	weights, vectors := newBasis(len(b.diagonal), words), make([]band.Vector, len(pairs))
	var x big.Int
	for k, p := range pairs {
		weight := weights.newVector()
		for j := range p.vector {
			b.number().SetMantExp(&p.vector[j], 64*words-vectorExp).Int(&x)
			weight.Set(j, &x, 0)
		}
		weights.add(weight)
		upper := b.krylov.combine(weight)
		if vectors[k] = upper; b.parity == 0 {
			continue
		}
		vectors[k] = band.NewVector(0, 2*half, words)
		for j := range half {
			if vectors[k].Set(half+j, upper.Get(j, &x), 0); b.parity < 0 {
				x.Neg(&x)
			}
			vectors[k].Set(half-1-j, &x, 0)
		}
		weights.normalise(vectors[k])
	}
	return vectors
}
