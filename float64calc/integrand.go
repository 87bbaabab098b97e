package float64calc

import (
	"math"

	"github.com/beadref/beadref/model"
)

// Integrand returns the kinetic weight of one path of n fermions in two forms:
// the recursion H_n of the paper's Appendix B, and the determinant. They differ
// point by point, and have the same sum against any weight that is symmetric in
// the particles.
//
// With K_l the matrix of exp(−|x − x′|²/2κ) between bead l and the next, the
// determinant form is Π_l det K_l/n!, and the other has H_n(Π K_l) in place of
// det(Π K_l)/n!. The potential and the powers of 2πκ are left to the caller.
func Integrand(path model.Path) (recursive, determinant float64, err error) {
	if err := path.Check(); err != nil {
		return 0, 0, err
	}
	n, norm := len(path.Positions[0]), 1.0
	factorial := math.Gamma(float64(n + 1))
	k := link(path, 0)
	for l := 1; l < len(path.Positions); l++ {
		k = k.mul(link(path, l))
		norm /= factorial
	}
	// H_m = (1/m) Σ_i (−1)^(i−1) η_i H_(m−i), where η_i is the cycle through the
	// last i of the first m particles.
	h := make([]float64, n+1)
	h[0] = 1
	for m := 1; m <= n; m++ {
		chain := 1.0
		for i := 1; i <= m; i++ {
			if i > 1 {
				chain *= -k[m-i+1][m-i]
			}
			h[m] += float64(chain * k[m-i][m-1] * h[m-i])
		}
		h[m] /= float64(m)
	}
	return norm * h[n], norm * k.determinant() / factorial, nil
}

// A matrix is square.
type matrix [][]float64

func newMatrix(n int, entry func(i, j int) float64) matrix {
	m, cells := make(matrix, n), make([]float64, n*n)
	for i := range m {
		m[i] = cells[i*n : (i+1)*n]
		for j := range n {
			m[i][j] = entry(i, j)
		}
	}
	return m
}

func link(path model.Path, l int) matrix {
	from, to := path.Positions[l], path.Positions[(l+1)%len(path.Positions)]
	return newMatrix(len(from), func(i, j int) (squared float64) {
		for a, x := range from[i] {
			squared += float64((x - to[j][a]) * (x - to[j][a]))
		}
		return math.Exp(-squared / (2 * path.Kappa))
	})
}

func (a matrix) mul(b matrix) matrix {
	return newMatrix(len(a), func(i, j int) (sum float64) {
		for k := range b {
			sum += float64(a[i][k] * b[k][j])
		}
		return sum
	})
}

// determinant eliminates in place, with partial pivoting.
func (a matrix) determinant() float64 {
	product := 1.0
	for i := range a {
		for j := i + 1; j < len(a); j++ {
			if math.Abs(a[j][i]) > math.Abs(a[i][i]) {
				a[i], a[j], product = a[j], a[i], -product
			}
		}
		if product *= a[i][i]; product == 0 {
			return 0
		}
		for _, row := range a[i+1:] {
			factor := row[i] / a[i][i]
			for k := range row {
				row[k] -= float64(factor * a[i][k])
			}
		}
	}
	return product
}
