package band

import (
	"math/big"
	"sort"

	"github.com/beadref/beadref/bigcalc/ball"
	"github.com/beadref/beadref/bigcalc/internal/mag"
)

// dotUnit is the binary exponent of the last place of [Dotter.Dot] on rows of a and b.
func dotUnit(a, b *Matrix) int64 { return a.unit() + b.unit() + 64*int64(a.Words-1) }

// dotError is the bound of [Dotter.Dot] for so many terms.
func dotError(a, b *Matrix, terms int) mag.Mag {
	return mag.Int(int64(terms) * int64(a.Words)).Shift(dotUnit(a, b) + 64)
}

// inherited bounds ‖ABᵀ − abᵀ‖_F, since ABᵀ − abᵀ = (A − a)Bᵀ + a(B − b)ᵀ and
// ‖XY‖_F ≤ ‖X‖_F·‖Y‖.
func inherited(a, b *Matrix) mag.Mag { return a.Err.Mul(b.Norm).Add(a.Norm.Add(a.Err).Mul(b.Err)) }

// Product returns ABᵀ, which is AB for a symmetric B.
//
// Each entry that it forms is off by the error of one dot product and by one unit.
// Every other entry of abᵀ is exactly zero.
func Product(a, b *Matrix) *Matrix {
	m := blank(len(a.Rows), len(b.Rows), a.Words, a.Norm.Add(a.Err).Mul(b.Norm.Add(b.Err)))
	meeting, exp := b.rowsMeeting(), dotUnit(a, b)
	var d Dotter
	entries := 0
	for i, left := range a.Rows {
		start, end := meeting(left)
		row := NewVector(start, end, m.Words)
		for j := start; j < end; j++ {
			m.store(row, j, d.Dot(left, b.Rows[j]), exp)
		}
		m.Rows[i], entries = row.trimmed(), entries+row.End-row.Start
	}
	each := dotError(a, b, min(a.widest(), b.widest())).Add(mag.Pow2(m.unit()))
	m.Err, m.Norm = m.Err.Add(inherited(a, b)).Add(each.Mul(Root(entries))), a.Norm.Mul(b.Norm)
	return m
}

func (m *Matrix) widest() (width int) {
	for _, row := range m.Rows {
		width = max(width, row.End-row.Start)
	}
	return width
}

// rowsMeeting returns a function that gives a range of rows, outside which no row's
// window overlaps that of v.
func (m *Matrix) rowsMeeting() func(v Vector) (start, end int) {
	n := len(m.Rows)
	lastEnd, firstStart := make([]int, n), make([]int, n) // over the rows up to i, and from i on
	for i, end := 0, 0; i < n; i++ {
		end = max(end, m.Rows[i].End)
		lastEnd[i] = end
	}
	for i, start := n-1, m.Columns; i >= 0; i-- {
		if row := m.Rows[i]; row.Start < row.End {
			start = min(start, row.Start)
		}
		firstStart[i] = start
	}
	return func(v Vector) (start, end int) {
		return sort.SearchInts(lastEnd, v.Start+1), sort.SearchInts(firstStart, v.End)
	}
}

// Sum returns A + B. A nil matrix stands for zero.
func Sum(a, b *Matrix) *Matrix {
	if a == nil {
		return b
	}
	if b == nil {
		return a
	}
	m := blank(len(a.Rows), a.Columns, a.Words, a.Norm.Add(a.Err).Add(b.Norm).Add(b.Err))
	var x, y big.Int
	entries := 0
	for i, left := range a.Rows {
		right := b.Rows[i]
		row := NewVector(hull(left, right, m.Words))
		for j := row.Start; j < row.End; j++ {
			// Each term is cut to the new unit, so the sum is off by two units.
			m.store(row, j, left.Get(j, &x), a.unit())
			row.Get(j, &x)
			m.store(row, j, right.Get(j, &y), b.unit())
			m.store(row, j, x.Add(&x, row.Get(j, &y)), m.unit())
		}
		m.Rows[i], entries = row.trimmed(), entries+row.End-row.Start
	}
	m.Err, m.Norm = m.Err.Add(a.Err).Add(b.Err).Add(Root(entries).Shift(m.unit()+1)), a.Norm.Add(b.Norm)
	return m
}

// hull returns the arguments of NewVector for a window that holds both of these.
func hull(a, b Vector, words int) (start, end, _ int) {
	switch {
	case a.Start == a.End:
		return b.Start, b.End, words
	case b.Start == b.End:
		return a.Start, a.End, words
	}
	return min(a.Start, b.Start), max(a.End, b.End), words
}

// Difference returns A − B.
func Difference(a, b *Matrix) *Matrix {
	return Sum(a, b.NegateColumns(func(int) bool { return true }))
}

// NegateColumns changes the sign of the chosen columns, which changes neither norm.
func (m *Matrix) NegateColumns(chosen func(j int) bool) *Matrix {
	negated := *m
	negated.Rows = make([]Vector, len(m.Rows))
	for i, row := range m.Rows {
		row.negative = append([]uint64(nil), row.negative[:row.End-row.Start]...)
		for j := row.Start; j < row.End; j++ {
			if chosen(j) {
				row.negative[j-row.Start] ^= 1<<64 - 1
			}
		}
		negated.Rows[i] = row
	}
	return &negated
}

// Symmetrised returns (X + Xᵀ)/2, for a square matrix.
func (m *Matrix) Symmetrised() *Matrix {
	transposed, meeting := *m, m.rowsMeeting()
	transposed.Rows = make([]Vector, len(m.Rows))
	for j := range transposed.Rows {
		start, end := meeting(Vector{Start: j, End: j + 1})
		column := NewVector(start, end, m.Words)
		for i := start; i < end; i++ {
			if row := m.Rows[i]; row.Start <= j && j < row.End {
				column.copyEntry(i, row, j)
			}
		}
		transposed.Rows[j] = column
	}
	sum := Sum(m, &transposed)
	sum.Exp, sum.Err, sum.Norm = sum.Exp-1, sum.Err.Shift(-1), sum.Norm.Shift(-1)
	return sum
}

// ScaleRows returns DX, for the diagonal matrix D of the factors. Its error is that of
// a product in which no digit is left out before the last cut.
func (m *Matrix) ScaleRows(factors []ball.Ball) *Matrix {
	d := Diagonal(factors, m.Words)
	scaled := blank(len(m.Rows), m.Columns, m.Words, d.Norm.Add(d.Err).Mul(m.Norm.Add(m.Err)))
	var factor, x, product big.Int
	for i, row := range m.Rows {
		scaled.Rows[i] = NewVector(row.Start, row.End, m.Words)
		d.Rows[i].Get(i, &factor)
		for j := row.Start; j < row.End; j++ {
			scaled.store(scaled.Rows[i], j, product.Mul(&factor, row.Get(j, &x)), d.unit()+m.unit())
		}
	}
	rounding := Root(len(m.Rows)).Mul(Root(m.Columns)).Shift(scaled.unit())
	scaled.Err, scaled.Norm = scaled.Err.Add(inherited(d, m)).Add(rounding), d.Norm.Mul(m.Norm)
	return scaled
}
