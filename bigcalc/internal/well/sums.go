package well

import (
	"github.com/beadref/beadref/bigcalc/ball"
	"github.com/beadref/beadref/bigcalc/internal/elementary"
	"github.com/beadref/beadref/bigcalc/internal/mag"
	"github.com/beadref/beadref/bigcalc/internal/well/band"
)

// powerSum returns Σ_i w_i λ_i^m. A term that is negligible goes into the radius.
func (s *spectrum) powerSum(weights []ball.Ball, m int64) ball.Ball {
	sum, negligible := s.zero(), s.top.Pow(m).Shift(-int64(s.prec))
	for i, w := range weights {
		if size := s.values[i].Upper().Pow(m); size.Less(negligible) {
			sum = sum.Widen(size.Mul(w.Upper()))
		} else {
			sum = sum.Add(elementary.Pow(s.values[i], m).Mul(w))
		}
	}
	return sum
}

// drift bounds ‖A^m − Ã^m‖_F: replace one factor at a time. It also bounds the change
// in a product of m such factors and other matrices, per unit of their norms.
func (s *spectrum) drift(m int64) mag.Mag {
	if m == 0 {
		return mag.Mag{}
	}
	return s.moved.Mul(mag.Int(m)).Mul(s.top.Pow(m - 1))
}

// traceError bounds, per unit of the norms of the other matrices in a trace with m
// factors A, the change to Ã and the part in which every factor is A⊥. It uses
// |Tr X| ≤ √n·‖X‖_F and |Tr X| ≤ n·‖X‖.
func (s *spectrum) traceError(m int64) mag.Mag {
	return s.drift(m).Mul(band.Root(s.size)).Add(s.rest.Pow(m).Mul(mag.Int(int64(s.size))))
}

// A projection is a matrix X as the vectors of a spectrum see it. Its parts are
// worked out when they are first needed.
type projection struct {
	*spectrum
	matrix   *band.Matrix
	diagonal []ball.Ball  // X_ii = u_i·X u_i, for the first few i
	images   *band.Matrix // row i is X u_i
	elements *band.Matrix // X_ij = u_j·X u_i
	leaks    []ball.Ball  // ‖P⊥ X u_i‖²
}

func (s *spectrum) project(x *band.Matrix) *projection { return &projection{spectrum: s, matrix: x} }

// single encloses Tr(A^m X) = Σ_i λ_i^m X_ii + Tr(A⊥^m X), up to the change to Ã. Where
// λ_i^m is below the rounding, |X_ii| ≤ ‖X‖ is enough.
func (p *projection) single(m int64) ball.Ball {
	if m == 0 {
		return p.matrix.Trace()
	}
	weights, faint := make([]ball.Ball, len(p.values)), p.top.Pow(m).Shift(-64*int64(p.matrix.Words))
	for i, value := range p.values {
		if i == len(p.diagonal) && faint.Less(value.Upper().Pow(m)) {
			u := p.vectors.OnlyRow(i)
			p.diagonal = append(p.diagonal, band.RowDot(band.Product(u, p.matrix), u, 0))
		}
		if weights[i] = p.zero().Widen(p.matrix.Norm); i < len(p.diagonal) {
			weights[i] = p.diagonal[i]
		}
	}
	return p.powerSum(weights, m).Widen(p.traceError(m).Mul(p.matrix.Norm))
}

// expand finds the elements, and the leaks by Pythagoras.
func (p *projection) expand() *projection {
	if p.elements == nil {
		p.images = band.Product(p.vectors, p.matrix)
		p.elements, p.diagonal = band.Product(p.images, p.vectors), nil
		for i := range p.values {
			p.diagonal = append(p.diagonal, band.RowDot(p.images, p.vectors, i))
			p.leaks = append(p.leaks, band.RowDot(p.images, p.images, i).Sub(band.RowDot(p.elements, p.elements, i)))
		}
	}
	return p
}

// A pair gives the traces Tr(A^a X A^b Y) of two symmetric matrices.
//
// Claim: with m = a + b, such a trace is Σ_ij λ_i^a λ_j^b x_ij y_ij to within
// [pair.pairError], where x and y are the midpoints of the elements.
//
//  1. Put Ã for A, and split each power into its known part and A⊥^a, where A⊥⁰ = P⊥.
//  2. traceError bounds that change, and the part with A⊥ on both sides.
//  3. The part with A⊥ on one side is Σ_i λ_i^a (X u_i)·A⊥^b (Y u_i), or that with a and b exchanged.
//  4. Since ‖A⊥‖ < λ_i, each of the two is at most Σ_i λ_i^m ‖P⊥ X u_i‖·‖P⊥ Y u_i‖.
//  5. The known part is Σ_ij λ_i^a λ_j^b X_ij Y_ij. By Cauchy and Schwarz, taking midpoints
//     changes it by at most top^m × (‖X − x‖_F·‖Y‖_F + ‖x‖_F·‖Y − y‖_F) in the elements.
type pair struct {
	x, y     *projection
	products [][]ball.Ball // x_ij y_ij
	rounding mag.Mag       // the bracket of step 5
	// Once they are needed by [pair.convolution]:
	own, shared []ball.Ball
}

func newPair(x, y *projection) *pair {
	a, b := x.expand().elements, y.expand().elements
	p := &pair{x: x, y: y, rounding: a.Err.Mul(b.Frobenius()).Add(a.Frobenius().Mul(b.Err))}
	for i := range x.values {
		row := make([]ball.Ball, len(x.values))
		for j := range row {
			row[j] = a.Mid(i, j).Mul(b.Mid(i, j))
		}
		p.products = append(p.products, row)
	}
	return p
}

func (p *pair) pairError(m int64) mag.Mag {
	var leaked mag.Mag
	for i, value := range p.x.values {
		leaked = leaked.Add(value.Upper().Pow(m).Mul(p.x.leaks[i].Upper().Mul(p.y.leaks[i].Upper()).Sqrt()))
	}
	outside := p.x.traceError(m).Mul(p.x.matrix.Norm).Mul(p.y.matrix.Norm)
	return outside.Add(leaked.Shift(1)).Add(p.rounding.Mul(p.x.top.Pow(m)))
}

// atLag returns the function that encloses Tr(A^(m−b) X A^b Y), for any m ≥ b.
func (p *pair) atLag(b int64) func(m int64) ball.Ball {
	s := p.x.spectrum
	powers, weights := make([]ball.Ball, len(s.values)), make([]ball.Ball, len(s.values))
	for j, value := range s.values {
		powers[j] = elementary.Pow(value, b)
	}
	for i, row := range p.products {
		weights[i] = s.zero()
		for j, product := range row {
			weights[i] = weights[i].Add(product.Mul(powers[j]))
		}
	}
	return func(m int64) ball.Ball { return s.powerSum(weights, m-b).Widen(p.pairError(m)) }
}

// convolution encloses the sum of Tr(A^a X A^b Y) over a + b = m, which is 0 for m < 0.
//
// Σ λ_i^a λ_j^b is (m + 1)·λ_i^m for i = j, and (λ_i^(m+1) − λ_j^(m+1))/(λ_i − λ_j)
// otherwise. The λ_i are exact and distinct, and the precision has room for the division.
func (p *pair) convolution(m int64) ball.Ball {
	s := p.x.spectrum
	sum := s.zero()
	if m <= 0 {
		for i := 0; m == 0 && i < s.size; i++ {
			sum = sum.Add(band.RowDot(p.x.matrix, p.y.matrix, i)) // Tr XY, as Y is symmetric
		}
		return sum
	}
	if p.own == nil {
		p.shared = make([]ball.Ball, len(s.values))
		for i, row := range p.products {
			p.own = append(p.own, row[i])
			for j := range i {
				term := row[j].Add(p.products[j][i]).Quo(s.values[i].Sub(s.values[j]))
				p.shared[i], p.shared[j] = p.shared[i].Add(term), p.shared[j].Sub(term)
			}
		}
	}
	sum = s.powerSum(p.own, m).MulInt(m + 1).Add(s.powerSum(p.shared, m+1))
	return sum.Widen(p.pairError(m).Mul(mag.Int(m + 1)))
}
