package bigcalc

import (
	"context"
	"fmt"
	"math/big"

	"github.com/beadref/beadref/bigcalc/ball"
	"github.com/beadref/beadref/model"
)

// Integrand encloses the kinetic weight of one path of n fermions in two forms:
// the recursion H_n of the paper's Appendix B, and the determinant. They differ
// point by point, and have the same sum against any weight that is symmetric in
// the particles. They are balls of the given bits, since either may be exactly 0.
//
// With K_l the matrix of exp(−|x − x′|²/2κ) between bead l and the next, the
// determinant form is Π_l det K_l/n!, and the other has H_n(Π K_l) in place of
// det(Π K_l)/n!. The potential and the powers of 2πκ are left to the caller.
func Integrand(ctx context.Context, path model.Path, bits int) (recursive, determinant ball.Ball, err error) {
	if err = path.Check(); err == nil && (bits < minBits || bits > maxBits) {
		err = fmt.Errorf("%w: give %d to %d bits, not %d", model.ErrLimit, minBits, maxBits, bits)
	}
	if err != nil {
		return recursive, determinant, err
	}
	one, n := ball.New(big.NewRat(1, 1), uint(bits)), len(path.Positions[0])
	factorial, norm := one.FromRat(new(big.Rat).SetInt(new(big.Int).MulRange(1, int64(n)))), one
	k := link(ctx, one, path, 0)
	for l := 1; l < len(path.Positions); l++ {
		k, norm = k.mul(ctx, link(ctx, one, path, l)), norm.Quo(factorial)
	}
	// H_m = (1/m) Σ_i (−1)^(i−1) η_i H_(m−i), where η_i is the cycle through the
	// last i of the first m particles.
	h := make([]ball.Ball, n+1)
	h[0] = one
	for m := 1; m <= n && ctx.Err() == nil; m++ {
		chain := one
		for i := 1; i <= m; i++ {
			if i > 1 {
				chain = chain.Mul(k[m-i+1][m-i]).Neg()
			}
			h[m] = h[m].Add(chain.Mul(k[m-i][m-1]).Mul(h[m-i]))
		}
		h[m] = h[m].QuoInt(int64(m))
	}
	determinant = norm.Mul(k.determinant(ctx)).Quo(factorial)
	if err := ctx.Err(); err != nil {
		return ball.Ball{}, ball.Ball{}, err
	}
	return norm.Mul(h[n]), determinant, nil
}

// A matrix is square. Once ctx is done its entries are left zero, and Integrand
// discards the result.
type matrix [][]ball.Ball

func newMatrix(ctx context.Context, n int, entry func(i, j int) ball.Ball) matrix {
	m := make(matrix, n)
	for i := range m {
		m[i] = make([]ball.Ball, n)
		for j := 0; j < n && ctx.Err() == nil; j++ {
			m[i][j] = entry(i, j)
		}
	}
	return m
}

func link(ctx context.Context, one ball.Ball, path model.Path, l int) matrix {
	from, to := path.Positions[l], path.Positions[(l+1)%len(path.Positions)]
	exact := func(x float64) ball.Ball { return one.FromRat(new(big.Rat).SetFloat64(x)) }
	return newMatrix(ctx, len(from), func(i, j int) (squared ball.Ball) {
		for a := range from[i] {
			step := exact(from[i][a]).Sub(exact(to[j][a]))
			squared = squared.Add(step.Mul(step))
		}
		return squared.Quo(exact(path.Kappa).MulInt(-2)).Exp()
	})
}

func (a matrix) mul(ctx context.Context, b matrix) matrix {
	return newMatrix(ctx, len(a), func(i, j int) (sum ball.Ball) {
		for k := range b {
			sum = sum.Add(a[i][k].Mul(b[k][j]))
		}
		return sum
	})
}

// determinant uses Bird's iteration, which never divides, and so encloses the
// zero of a singular matrix too. Each step keeps the upper triangle of x, puts
// minus the sum of the later diagonal entries on the diagonal, and multiplies by a.
func (a matrix) determinant(ctx context.Context) ball.Ball {
	x := a
	for range len(a) - 1 {
		x = newMatrix(ctx, len(a), func(i, j int) (entry ball.Ball) {
			if j > i {
				return x[i][j]
			}
			for k := i + 1; j == i && k < len(a); k++ {
				entry = entry.Sub(x[k][k])
			}
			return entry
		}).mul(ctx, a)
	}
	return x[0][0].MulInt(int64(len(a)%2*2 - 1))
}
