package ball

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/beadref/beadref/bigcalc/internal/mag"
)

// randomPoint returns a ball and a rational at its centre or at one of its ends.
func randomPoint(r *rand.Rand, prec uint, exact bool) (Ball, *big.Rat) {
	man := new(big.Int)
	for range r.UintN(prec + 1) {
		man.Lsh(man, 1).Add(man, big.NewInt(min(r.Int64N(8), 1))) // many ones make a cut cost most
	}
	if r.IntN(4) == 0 {
		man.Neg(man)
	}
	exp := r.Int64N(2*int64(prec)) - int64(man.BitLen())
	scale := new(big.Rat).SetFrac(new(big.Int).Lsh(big.NewInt(1), uint(max(exp, 0))), new(big.Int).Lsh(big.NewInt(1), uint(max(-exp, 0))))
	x, point := rounded(new(big.Int).Set(man), exp, Mag{}, prec), new(big.Rat).SetInt(man)
	if !exact {
		x = x.Widen(mag.Pow2(exp))
		point.Add(point, big.NewRat(r.Int64N(3)-1, 1))
	}
	return x, point.Mul(point, scale)
}

func TestDotContainsTheExactSumAndIsTight(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 8))
	for trial := range 1500 {
		prec, exact := 2+r.UintN(300), trial%2 == 0
		var x, y []Ball
		truth, slow := new(big.Rat), Ball{prec: prec}
		var largest Mag
		for range r.IntN(12) {
			a, p := randomPoint(r, prec, exact)
			b, q := randomPoint(r, prec, exact)
			// A term that cancels leaves only the errors of the cuts.
			if r.IntN(3) == 0 {
				x, y, slow = append(x, a, a.Neg()), append(y, b.Shift(int64(prec)), b.Shift(int64(prec))), slow.Add(a.Mul(b).Shift(int64(prec))).Sub(a.Mul(b).Shift(int64(prec)))
				largest = largest.Max(a.Upper().Mul(b.Upper()).Shift(int64(prec)))
			}
			x, y, slow = append(x, a), append(y, b), slow.Add(a.Mul(b))
			truth.Add(truth, p.Mul(p, q))
			largest = largest.Max(a.Upper().Mul(b.Upper()))
		}
		got := Dot(x, y)
		if got.WithPrec(4000).Sub(New(truth, 4000)).Sign() != 0 {
			t.Fatalf("trial %d: the dot product misses the exact sum", trial)
		}
		if slow.Radius().Add(largest.Shift(4 - int64(prec))).Shift(2).Less(got.Radius()) {
			t.Fatalf("trial %d: the dot product is far wider than the sum of products", trial)
		}
	}
	if !Dot(make([]Ball, 1), nil).Radius().IsInf() {
		t.Error("slices of different lengths have a dot product")
	}
}
