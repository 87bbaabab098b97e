package band

import (
	"math/big"

	"github.com/beadref/beadref/bigcalc/ball"
	"github.com/beadref/beadref/bigcalc/internal/mag"
)

// A Matrix encloses an exact real matrix X by a midpoint x, whose entries are the
// integers in Rows times 2^(Exp − 64·Words). The contract of every function is
//
//	‖X − x‖_F ≤ Err    and    ‖X‖ ≤ Norm,
//
// in the Frobenius norm and the operator norm. An infinite Err says nothing.
// Matrices are not changed once they are made, and all those in one operation have
// the same Words.
type Matrix struct {
	Rows           []Vector
	Columns, Words int
	Exp            int64
	Err, Norm      mag.Mag
}

// unit is the binary exponent of the last place.
func (m *Matrix) unit() int64 { return m.Exp - 64*int64(m.Words) }

// blank returns a matrix with room for entries somewhat above size.
func blank(rows, columns, words int, size mag.Mag) *Matrix {
	const farthest = 1 << 24 // keeps shifts in an int; store notices what does not fit
	exp := max(min(size.Add(size.Shift(-8)).Exp(), farthest), -farthest)
	return &Matrix{Rows: make([]Vector, rows), Columns: columns, Words: words, Exp: exp}
}

// store sets an entry to x × 2^exp, to within one unit.
func (m *Matrix) store(row Vector, j int, x *big.Int, exp int64) {
	if !row.Set(j, x, int(exp-m.unit())) {
		m.Err = mag.Inf()
	}
}

// storeBalls returns a vector of the midpoints, and a bound on each entry's error.
func (m *Matrix) storeBalls(start int, entries []ball.Ball) (v Vector, each mag.Mag) {
	v = NewVector(start, start+len(entries), m.Words)
	for j, entry := range entries {
		nearest, _, ok := entry.Mid().WithPrec(max(entry.Prec(), 64*uint(m.Words))).Shift(-m.unit()).Nearest()
		if !ok {
			return v, mag.Inf()
		}
		m.store(v, start+j, nearest, m.unit())
		each = each.Max(entry.Radius())
	}
	return v, each.Add(mag.Pow2(m.unit()))
}

func largest(entries []ball.Ball) (size mag.Mag) {
	for _, entry := range entries {
		size = size.Max(entry.Upper())
	}
	return size
}

// Root bounds the square root of a count.
func Root(count int) mag.Mag { return mag.Int(int64(count)).Sqrt() }

// Diagonal returns the square matrix with these entries on its diagonal.
func Diagonal(entries []ball.Ball, words int) *Matrix {
	n, size := len(entries), largest(entries)
	m := blank(n, n, words, size)
	all, each := m.storeBalls(0, entries)
	for i := range m.Rows {
		m.Rows[i] = all.Window(i, i+1)
	}
	m.Err, m.Norm = m.Err.Add(each.Mul(Root(n))), size
	return m
}

// Toeplitz returns the n × n matrix with entries[|i − j|] at (i, j). Where |i − j| is
// past the list, the exact entry may be anything up to dropped in size.
//
// The norm of a symmetric matrix is at most its largest absolute row sum.
func Toeplitz(n int, entries []ball.Ball, dropped mag.Mag, words int) *Matrix {
	reach := len(entries) - 1
	both, sum := make([]ball.Ball, 2*reach+1), dropped.Mul(mag.Int(int64(n)))
	for j := range both {
		both[j] = entries[max(j-reach, reach-j)]
		sum = sum.Add(both[j].Upper())
	}
	m := blank(n, n, words, largest(entries))
	row, each := m.storeBalls(-reach, both)
	for i := range m.Rows {
		m.Rows[i] = row.moved(i).Window(0, n)
	}
	m.Err, m.Norm = m.Err.Add(each.Add(dropped).Mul(mag.Int(int64(n)))), sum
	return m
}

// Row returns the matrix of one row, with these entries from the column start on.
// Its other entries may be anything up to dropped in size.
func Row(columns, start int, entries []ball.Ball, dropped mag.Mag, words int) *Matrix {
	m := blank(1, columns, words, largest(entries).Max(dropped))
	row, each := m.storeBalls(start, entries)
	m.Rows[0], m.Err = row, m.Err.Add(each.Add(dropped).Mul(Root(columns)))
	m.Norm = m.Frobenius()
	return m
}

// Exact returns the matrix that equals its midpoint.
func Exact(rows []Vector, columns, words int, exp int64) *Matrix {
	m := &Matrix{Rows: rows, Columns: columns, Words: words, Exp: exp}
	m.Norm = m.Frobenius()
	return m
}

// OnlyRow returns row i as a matrix. Leaving rows out makes no norm larger.
func (m *Matrix) OnlyRow(i int) *Matrix {
	row := *m
	row.Rows = m.Rows[i : i+1]
	return &row
}

// Frobenius bounds ‖X‖_F and ‖x‖_F.
func (m *Matrix) Frobenius() mag.Mag {
	var sum mag.Mag
	for i := range m.Rows {
		sum = sum.Add(m.rowSquare(i))
	}
	return sum.Sqrt().Add(m.Err)
}

// rowSquare bounds the sum of the squares in one row of the midpoint.
func (m *Matrix) rowSquare(i int) (sum mag.Mag) {
	var x big.Int
	for j := m.Rows[i].Start; j < m.Rows[i].End; j++ {
		_, size := mag.OfBig(m.Rows[i].Get(j, &x), m.unit())
		sum = sum.Add(size.Mul(size))
	}
	return sum
}

// Prec is a precision that holds the product of two entries.
func (m *Matrix) Prec() uint { return 128*uint(m.Words) + 64 }

func (m *Matrix) ball(x *big.Int, exp int64) ball.Ball {
	return ball.New(new(big.Rat).SetInt(x), m.Prec()).Shift(exp)
}

// Mid returns an entry of the midpoint, exactly.
func (m *Matrix) Mid(i, j int) ball.Ball { return m.ball(m.Rows[i].Get(j, new(big.Int)), m.unit()) }

// Trace encloses the trace of a square matrix. By Cauchy and Schwarz, the errors on
// the diagonal add to at most √n·Err.
func (m *Matrix) Trace() ball.Ball {
	var sum, x big.Int
	for i, row := range m.Rows {
		sum.Add(&sum, row.Get(i, &x))
	}
	return m.ball(&sum, m.unit()).Widen(m.Err.Mul(Root(len(m.Rows))))
}

// RowDot encloses the dot product of row i of a with row i of b. A row is no longer
// than the norm, and is off by no more than Err.
func RowDot(a, b *Matrix, i int) ball.Ball {
	var d Dotter
	return a.ball(d.Dot(a.Rows[i], b.Rows[i]), dotUnit(a, b)).Widen(inherited(a, b).Add(dotError(a, b, a.Columns)))
}
