package band

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/beadref/beadref/bigcalc/ball"
	"github.com/beadref/beadref/bigcalc/internal/mag"
)

const oraclePrec = 1200

func integer(k int64) ball.Ball { return ball.New(big.NewRat(k, 1), oraclePrec) }

func randomInt(r *rand.Rand, words int) *big.Int {
	x := new(big.Int)
	for range words {
		x.Lsh(x, 64).Or(x, new(big.Int).SetUint64([]uint64{r.Uint64(), r.Uint64(), 1<<64 - 1, 0}[r.IntN(4)]))
	}
	if r.IntN(2) == 0 {
		x.Neg(x)
	}
	return x
}

func TestSetCutsTowardsZero(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range 2000 {
		words, x, shift := 1+r.IntN(4), randomInt(r, 1+r.IntN(5)), r.IntN(500)-350
		want := new(big.Int).Lsh(x, uint(max(shift, 0)))
		want.Quo(want, new(big.Int).Lsh(big.NewInt(1), uint(max(-shift, 0))))
		v := NewVector(3, 6, words)
		if fits := v.Set(4, x, shift); fits != (want.BitLen() <= 64*words) || fits && v.Get(4, new(big.Int)).Cmp(want) != 0 {
			t.Fatalf("%v × 2^%d in %d words: got %v, %v", x, shift, words, v.Get(4, new(big.Int)), fits)
		}
	}
}

func TestDotIsWithinItsBound(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	var d Dotter
	for range 2000 {
		words, n := 1+r.IntN(5), 1+r.IntN(20)
		a, b, exact := NewVector(0, n, words), NewVector(0, n+2, words), new(big.Int)
		first := r.IntN(n)
		for i := range n {
			x, y := randomInt(r, words), randomInt(r, words)
			if a.Set(i, x, 0); b.Set(i, y, 0) && i >= first {
				exact.Add(exact, x.Mul(x, y))
			}
		}
		got := new(big.Int).Lsh(d.Dot(a, b.Window(first, n+1)), 64*uint(words-1))
		bound := new(big.Int).Lsh(big.NewInt(int64((n-first)*(words-1))), 64*uint(words)+1)
		if got.Sub(got, exact).CmpAbs(bound.Rsh(bound, 1)) > 0 {
			t.Fatalf("%d words, %d terms: off by %v", words, n-first, got)
		}
	}
}

// A known is a Matrix with the exact matrix that it must enclose.
type known struct {
	*Matrix
	exact [][]ball.Ball
}

func knownAs(m *Matrix, entry func(i, j int) ball.Ball) known {
	k := known{m, make([][]ball.Ball, len(m.Rows))}
	for i := range k.exact {
		for j := range m.Columns {
			k.exact[i] = append(k.exact[i], entry(i, j))
		}
	}
	return k
}

func dot(x, y []ball.Ball) ball.Ball {
	sum := integer(0)
	for i := range x {
		sum = sum.Add(x[i].Mul(y[i]))
	}
	return sum
}

func (k known) check(t *testing.T, what string) {
	t.Helper()
	distance, size, trace, stretch := integer(0), integer(0), integer(0), integer(0)
	for i, row := range k.exact {
		sum := integer(0)
		for j, x := range row {
			off := x.Sub(k.Mid(i, j))
			distance, size, sum = distance.Add(off.Mul(off)), size.Add(x.Mul(x)), sum.Add(x)
		}
		trace, stretch = trace.Add(row[i]), stretch.Add(sum.Mul(sum).QuoInt(int64(k.Columns)))
	}
	switch square := func(m mag.Mag) mag.Mag { return m.Mul(m) }; {
	case k.Err.IsInf():
		t.Errorf("%s overflows", what)
	case square(k.Err).Less(distance.Lower()):
		t.Errorf("%s is further off than its Err", what)
	case square(k.Norm).Less(stretch.Lower()) || square(k.Frobenius()).Less(size.Lower()):
		t.Errorf("%s is larger than its norm", what)
	case len(k.exact) == k.Columns && k.Trace().Sub(trace).Sign() != 0:
		t.Errorf("the trace of %s misses", what)
	}
}

// randomKnown returns a matrix whose error is that of rounding, of a radius, or of a
// dropped band, or one with no error.
func randomKnown(r *rand.Rand, n, words int) known {
	var radius, dropped mag.Mag
	scale, inRadius, beyond := int64(r.IntN(40)-20), integer(0), integer(0)
	switch r.IntN(4) {
	case 0:
		radius, inRadius = mag.Pow2(scale-20), integer(1).Shift(scale-20)
	case 1:
		dropped, beyond = mag.Pow2(scale-10), integer(1).Shift(scale-10)
	}
	exact, given := make([]ball.Ball, n), make([]ball.Ball, n)
	for i := range exact {
		mid := integer(r.Int64N(2000) - 400).QuoInt(1601).Shift(scale)
		exact[i], given[i] = mid.Add(inRadius), mid.Widen(radius)
	}
	if r.IntN(3) == 0 {
		return knownAs(Diagonal(given, words), func(i, j int) ball.Ball { return exact[i].MulInt(int64(1 - min(max(i-j, j-i), 1))) })
	}
	width := 1 + r.IntN(n)
	m := Toeplitz(n, given[:width], dropped, words)
	if r.IntN(3) == 0 {
		return knownAs(Exact(m.Rows, n, words, m.Exp), func(i, j int) ball.Ball { return m.Mid(i, j).WithPrec(oraclePrec) })
	}
	return knownAs(m, func(i, j int) ball.Ball {
		if apart := max(i-j, j-i); apart < width {
			return exact[apart]
		}
		return beyond
	})
}

func TestEveryOperationKeepsTheContract(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 3))
	for range 300 {
		n, words := 1+r.IntN(9), 1+r.IntN(3)
		a, b := randomKnown(r, n, words), randomKnown(r, n, words)
		a.check(t, "a new matrix")
		p := knownAs(Product(a.Matrix, b.Matrix), func(i, j int) ball.Ball { return dot(a.exact[i], b.exact[j]) })
		p.check(t, "a product")
		knownAs(Difference(a.Matrix, b.Matrix), func(i, j int) ball.Ball { return a.exact[i][j].Sub(b.exact[i][j]) }).check(t, "a difference")
		knownAs(p.Symmetrised(), func(i, j int) ball.Ball { return p.exact[i][j].Add(p.exact[j][i]).Shift(-1) }).check(t, "a symmetrised product")
		knownAs(a.ScaleRows(b.exact[0]), func(i, j int) ball.Ball { return a.exact[i][j].Mul(b.exact[0][i]) }).check(t, "scaled rows")
		if i := r.IntN(n); RowDot(a.Matrix, b.Matrix, i).Sub(dot(a.exact[i], b.exact[i])).Sign() != 0 {
			t.Error("the dot product of two rows misses")
		}
		start := r.IntN(n)
		knownAs(Row(n, start, a.exact[0][start:], largest(a.exact[0][:start]), words), func(_, j int) ball.Ball { return a.exact[0][j] }).check(t, "a row")
	}
}

// Factors whose words are all ones lose the most to the products that Dot leaves out.
func TestProductOfFullWords(t *testing.T) {
	const n, words = 12, 4
	row := NewVector(0, n, words)
	for j := range n {
		row.Set(j, new(big.Int).Sub(new(big.Int).Lsh(big.NewInt(1), 64*words-40), big.NewInt(1)), 0)
	}
	m := Exact([]Vector{row}, n, words, 0)
	entry := m.Mid(0, 0).WithPrec(oraclePrec)
	knownAs(Product(m, m), func(int, int) ball.Ball { return entry.Mul(entry).MulInt(n) }).check(t, "the product")
}

func TestOverflowGivesAnInfiniteError(t *testing.T) {
	m := Diagonal([]ball.Ball{integer(1000)}, 2)
	if m.Norm = mag.Pow2(0); !Product(m, m).Err.IsInf() {
		t.Error("an entry that does not fit went unnoticed")
	}
}
