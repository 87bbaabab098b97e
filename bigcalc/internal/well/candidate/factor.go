package candidate

import (
	"context"
	"math/big"

	"github.com/beadref/beadref/bigcalc/internal/well/band"
)

// factorise is Cholesky's method with signs, and without pivoting so that the band
// is kept: A − σ ≈ C·S·Cᵀ. The level σ is in the unit of a.
//
// A pivot that happens to be small makes entries of C large. If they do not fit, it
// returns nil; each later attempt leaves them more room.
func factorise(ctx context.Context, a *band.Matrix, level *big.Int, attempt int) (c *band.Matrix, positive []bool) {
	bits, exp := 64*a.Words, a.Exp/2+7+int64(attempt*attempt)
	// In the square of C's unit, an entry of a is shifted up by lift, and a dot product by dotLift.
	lift, dotLift := bits+int(a.Exp-2*exp), uint(bits-64)
	rows, signed := make([]band.Vector, len(a.Rows)), make([]band.Vector, len(a.Rows))
	positive = make([]bool, len(a.Rows))
	var d band.Dotter
	var x, y, rest, remainder big.Int
	for i, row := range a.Rows {
		start := i
		if row.Start < row.End {
			start = min(row.Start, i)
		}
		rows[i], signed[i] = band.NewVector(start, i+1, a.Words), band.NewVector(start, i+1, a.Words)
		for j := start; j <= i; j++ {
			if row.Get(j, &x); j == i {
				x.Sub(&x, level)
			}
			rest.Sub(shifted(&rest, &x, lift), y.Lsh(d.Dot(rows[i].Window(start, j), signed[j]), dotLift))
			if j < i {
				x.QuoRem(&rest, signed[j].Get(j, &y), &remainder)
			} else {
				positive[i] = rest.Sign() > 0
				x.SetBit(x.Sqrt(rest.Abs(&rest)), 0, 1) // never zero
			}
			if !rows[i].Set(j, &x, 0) || ctx.Err() != nil {
				return nil, nil
			}
			if !positive[j] {
				x.Neg(&x)
			}
			signed[i].Set(j, &x, 0)
		}
	}
	return band.Exact(rows, a.Columns, a.Words, exp), positive
}

// shifted sets z to x × 2^shift.
func shifted(z, x *big.Int, shift int) *big.Int {
	if shift < 0 {
		return z.Rsh(x, uint(-shift))
	}
	return z.Lsh(x, uint(shift))
}
