package cplx

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/beadref/beadref/bigcalc/internal/coarse"
	"github.com/beadref/beadref/bigcalc/internal/elementary"
)

func TestSeriesRests(t *testing.T) {
	check, r := coarse.NewTally(t), rand.New(rand.NewPCG(8, 8))
	for range 200 {
		x := coarse.One(2 + r.UintN(30)).FromRat(big.NewRat(1+r.Int64N(999), 1000)).Shift(r.Int64N(24) - 22)
		check.Contains("expm1", elementary.Expm1(x), x.Expm1())
		check.Contains("π", elementary.Pi(x), elementary.Pi(coarse.One(500)))
		check.Contains("complex exp", Real(x).Exp().Rect().Re, x.Exp())
		check.Contains("log1p", elementary.Log1p(x), x.Log1p())
	}
}

func TestDiscsContainTheirProducts(t *testing.T) {
	check, r, one := coarse.NewTally(t), rand.New(rand.NewPCG(9, 9)), coarse.One(300)
	random := func() (wide, point Rect[coarse.Ball]) {
		number := func() coarse.Ball { return one.FromInt(r.Int64N(2001) - 1000).QuoInt(300) }
		centre, radius := Rect[coarse.Ball]{number(), number()}, one.FromInt(r.Int64N(3)).QuoInt(4)
		corner := Rect[coarse.Ball]{radius.MulInt(1 - 2*r.Int64N(2)), radius.MulInt(1 - 2*r.Int64N(2))}
		return centre.Widen(radius.Upper()), centre.Add(corner)
	}
	for range 300 {
		x, a := random()
		y, b := random()
		product := x.Disc().Mul(y.Disc()).Rect()
		check.Contains("a real part", product.Re, a.Mul(b).Re)
		check.Contains("an imaginary part", product.Im, a.Mul(b).Im)

		// x^j y^k, against repeated products of the two points.
		var powers PowerProduct[coarse.Ball]
		j, k, truth := r.Int64N(12), r.Int64N(3), Real(one)
		powers.Include(x.Disc(), j)
		powers.Include(y.Disc(), k)
		for range j {
			truth = truth.Mul(a)
		}
		for range k {
			truth = truth.Mul(b)
		}
		product = powers.Times(Real(one).Disc()).Rect()
		check.Contains("the real part of powers", product.Re, truth.Re)
		check.Contains("the imaginary part of powers", product.Im, truth.Im)
	}
}
