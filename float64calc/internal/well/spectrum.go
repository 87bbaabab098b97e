package well

import (
	"math"

	"gonum.org/v1/gonum/mat"
)

// A spectrum holds all the eigenvalues of a step over the largest, from 1 down, and
// their vectors. Its traces are over the same power of the largest.
type spectrum struct {
	top     float64
	values  []float64
	vectors *mat.Dense // in columns
}

// newSpectrum gives NaN for everything if the matrix is not finite.
func newSpectrum(a *mat.Dense) *spectrum {
	n, _ := a.Dims()
	s := &spectrum{math.NaN(), make([]float64, n), mat.NewDense(n, n, nil)}
	var eigen mat.EigenSym
	if size := mat.Sum(a); !(size > 0 && size < math.Inf(1)) || !eigen.Factorize(mat.NewSymDense(n, a.RawMatrix().Data), true) {
		return s
	}
	var rising mat.Dense
	eigen.VectorsTo(&rising)
	values := eigen.Values(nil)
	s.top, s.vectors = values[n-1], tabulate(n, n, func(i, j int) float64 { return rising.At(i, n-1-j) })
	for i := range values {
		s.values[i] = max(values[n-1-i]/s.top, 0)
	}
	return s
}

// project returns the elements of X between the vectors.
func (s *spectrum) project(x mat.Matrix) *mat.Dense {
	return product(s.vectors.T(), product(x, s.vectors))
}

// sum returns Σ_i λ_i^m weight(i), as far as the powers matter.
func (s *spectrum) sum(m float64, weight func(i int) float64) (sum float64) {
	for i, value := range s.values {
		power := math.Pow(value, m)
		if power < 1e-25 {
			break
		}
		sum += power * weight(i)
	}
	return sum
}

// single returns Tr(A^m X), from the elements of X.
func (s *spectrum) single(x *mat.Dense, m float64) float64 {
	return s.sum(m, func(i int) float64 { return x.At(i, i) })
}

// convolution returns the sum of Tr(A^a X A^b Y) over a + b = m, for a symmetric Y.
func (s *spectrum) convolution(x, y *mat.Dense, m float64) float64 {
	if m < 0 {
		return 0
	}
	return s.sum(m, func(i int) float64 {
		sum := (m + 1) * x.At(i, i) * y.At(i, i)
		for j := i + 1; j < len(s.values); j++ {
			// 1 + r + … + r^m, for r = λ_j/λ_i
			terms := m + 1
			if log := math.Log(s.values[j] / s.values[i]); log < 0 {
				terms = math.Expm1((m+1)*log) / math.Expm1(log)
			}
			sum += terms * (x.At(i, j) + x.At(j, i)) * y.At(i, j)
		}
		return sum
	})
}
