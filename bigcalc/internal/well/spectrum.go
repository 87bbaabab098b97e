package well

import (
	"github.com/beadref/beadref/bigcalc/ball"
	"github.com/beadref/beadref/bigcalc/internal/mag"
	"github.com/beadref/beadref/bigcalc/internal/well/band"
	"github.com/beadref/beadref/bigcalc/internal/well/candidate"
)

// A spectrum describes a matrix Ã near A, exactly. With r orthonormal rows u_i in U,
// and P⊥ = 1 − UᵀU,
//
//	Ã = Σ_i λ_i u_i u_iᵀ + A⊥,    A⊥ = P⊥ A P⊥,
//
// where λ_0 > λ_1 > … > rest ≥ ‖A⊥‖, and ‖A − Ã‖_F ≤ moved. The eigenvalues of both
// matrices lie from 0 to top.
type spectrum struct {
	size             int // n
	prec             uint
	values           []ball.Ball // λ_i, exact
	vectors          *band.Matrix
	rest, moved, top mag.Mag
}

// noSpectrum is the spectrum with r = 0, for which Ã = A.
func noSpectrum(a *band.Matrix) *spectrum {
	return &spectrum{size: a.Columns, prec: a.Prec(), vectors: band.Exact(nil, a.Columns, a.Words, 0), rest: a.Norm, top: a.Norm}
}

// verify turns a guess into a spectrum of A, which is symmetric and has no negative
// eigenvalue. If the guess is too poor for that, it returns noSpectrum.
//
// Let V hold the guessed vectors, Λ the values, and σ the level.
//
//  1. If g = ‖VVᵀ − 1‖_F < 1, then U = (VVᵀ)^(−½) V has orthonormal rows.
//  2. A singular value t of V has |t − 1| ≤ |t² − 1|. So ‖U − V‖_F ≤ g.
//  3. With the residual R = UA − ΛU, multiplying out gives A − Ã = UᵀR + P⊥RᵀU.
//  4. So ‖A − Ã‖_F ≤ 2‖R‖_F.
//  5. Let A − σ = C S Cᵀ + F, where S is diagonal with r entries 1, and the others −1.
//  6. C S Cᵀ is at most a positive matrix of rank r, so it has at most r positive eigenvalues.
//  7. By Weyl's inequality, Ã has at most r eigenvalues above rest = σ + ‖F‖_F + 2‖R‖_F.
//  8. If every λ_i is above that, they are those r. The eigenvalues of A⊥ are among the
//     others, and none is negative.
func verify(a *band.Matrix, guess *candidate.Spectrum) *spectrum {
	s, r := noSpectrum(a), len(guess.Vectors.Rows)
	positive := 0
	for _, is := range guess.Positive {
		if is {
			positive++
		}
	}
	if r == 0 || r != positive {
		return s
	}
	one := ball.New(whole(1), s.prec)
	u, factor := *midpoint(guess.Vectors), midpoint(guess.Factor)
	g := band.Difference(band.Product(&u, &u), multiple(one, r, a.Words)).Frobenius()
	if !g.Less(mag.Pow2(0)) {
		return s
	}
	u.Err, u.Norm = g, mag.Pow2(0)

	values := make([]ball.Ball, r)
	for i := range values {
		values[i] = guess.Values.Mid(0, i)
	}
	moved := band.Difference(band.Product(&u, a), u.ScaleRows(values)).Frobenius().Shift(1)

	level := guess.Level.Mid(0, 0)
	signed := factor.NegateColumns(func(j int) bool { return !guess.Positive[j] })
	unexplained := band.Difference(a, band.Sum(band.Product(signed, factor), multiple(level, s.size, a.Words)))
	rest := level.Upper().Add(unexplained.Frobenius()).Add(moved)
	for i, value := range values {
		if value.Sign() <= 0 || !rest.Less(value.Lower()) || i > 0 && values[i-1].Sub(value).Sign() <= 0 {
			return s
		}
	}
	s.values, s.vectors, s.rest, s.moved, s.top = values, &u, rest, moved, values[0].Upper().Add(moved)
	return s
}

// midpoint takes the entries of a guessed matrix, and none of the bounds that it claims.
func midpoint(m *band.Matrix) *band.Matrix { return band.Exact(m.Rows, m.Columns, m.Words, m.Exp) }

// multiple returns x times the unit matrix.
func multiple(x ball.Ball, size, words int) *band.Matrix {
	return band.Toeplitz(size, []ball.Ball{x}, mag.Mag{}, words)
}

// eigenvalue encloses the j-th largest eigenvalue of A, by Weyl's inequality.
func (s *spectrum) eigenvalue(j int) ball.Ball {
	if j >= len(s.values) {
		return s.zero().Widen(s.rest.Add(s.moved))
	}
	return s.values[j].Widen(s.moved)
}

func (s *spectrum) zero() ball.Ball { return ball.New(whole(0), s.prec) }
