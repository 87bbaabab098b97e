package ball

import (
	"math/big"
	"math/bits"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/beadref/beadref/bigcalc/internal/balltest"
	"github.com/beadref/beadref/bigcalc/internal/elementary"
	"github.com/beadref/beadref/bigcalc/internal/mag"
)

func midpoint(x Ball) *big.Rat {
	if x.man == nil {
		return new(big.Rat)
	}
	exact := new(big.Float).SetInt(x.man)
	r, _ := exact.SetMantExp(exact, int(x.exp)).Rat(nil)
	return r
}

func TestContract(t *testing.T) {
	for name, bits := range map[string][2]uint{"8 to 30 bits": {8, 30}, "31 to 600 bits": {31, 600}} {
		t.Run(name, balltest.Kernel[Ball]{
			One:      func(r *rand.Rand) Ball { return New(big.NewRat(1, 1), bits[0]+r.UintN(bits[1]-bits[0]+1)) },
			Midpoint: midpoint,
		}.Run)
	}
}

func parse(text string, prec uint) Ball {
	r, _ := new(big.Rat).SetString(text)
	return New(r, prec)
}

// The expected values are published constants, and values from mpmath.
func TestDecimal(t *testing.T) {
	nearOne := "0.99995"
	for _, c := range []struct {
		x      Ball
		digits int
		want   string
	}{
		{elementary.Pi(parse("1", 200)), 50, "3.1415926535897932384626433832795028841971693993751"},
		{parse("2", 200).Log(), 40, "6.931471805599453094172321214581765680755e-1"},
		{parse("9", 53).Sqrt(), 15, "3.00000000000000"},
		{parse("-745", 256).Exp(), 11, "2.8223507305e-324"},
		{parse("-1e15", 256).Exp(), 12, "1.48712978190e-434294481903252"},
		{elementary.Pow(parse("0.1", 256), 217148), 3, "1.00e-217148"},
		{parse("0", 64), 5, "0"},
		{parse("-99.96", 64), 3, "-1.00e+2"},
		{parse("0.125", 64), 2, ""},
		{parse("0.125", 64), 3, "1.25e-1"},
		{parse("1", 64).Widen(mag.Pow2(-10)), 3, ""}, // 0.9991 is in it, and rounds to 0.999
		{parse("1", 64).Widen(mag.Pow2(-11)), 3, "1.00"},
		{parse(nearOne+strings.Repeat("0", 30)+"1", 200), 4, "1.000"},
		{parse("0.99994"+strings.Repeat("9", 30), 200), 4, "9.999e-1"},
		{parse("1", 64), 0, ""},
	} {
		if got, ok := c.x.Decimal(c.digits); got != c.want || ok != (c.want != "") {
			t.Errorf("got %q, %v; want %q", got, ok, c.want)
		}
	}
}

func TestPiAtFewBits(t *testing.T) {
	pi := midpoint(elementary.Pi(parse("1", 200)))
	for prec := uint(2); prec < 100; prec++ {
		if x := elementary.Pi(parse("1", prec)); !(balltest.Kernel[Ball]{Midpoint: midpoint}).Contains(x, pi) {
			t.Errorf("π at %d bits is %v", prec, x)
		}
	}
}

func TestHighPrecisionIdentities(t *testing.T) {
	x := parse("17/7", 20000)
	for name, y := range map[string]Ball{"log exp": x.Exp().Log(), "expm1 log1p": x.Log1p().Expm1(), "sqrt": x.Mul(x).Sqrt()} {
		if difference := y.Sub(x); difference.Sign() != 0 || difference.Upper().Exp() > -19990 {
			t.Errorf("%s is off by 2^%d", name, difference.Upper().Exp())
		}
	}
}

func TestAddingAcrossAHugeGapIsCheap(t *testing.T) {
	one := parse("1", 64)
	if sum := one.Add(one.Shift(-1e15)); sum.man.BitLen() > 64 || sum.Radius().IsZero() {
		t.Errorf("the small term did not go into the radius: %v", sum)
	}
}

func TestShortProducts(t *testing.T) {
	r := rand.New(rand.NewPCG(6, 6))
	random := func(prec uint) Ball {
		man := new(big.Int).Lsh(big.NewInt(1), prec-r.UintN(2)*r.UintN(prec/2))
		man.Sub(man, big.NewInt(1+r.Int64N(2)*r.Int64())) // all ones, so that the parts left out are large
		return New(new(big.Rat).SetInt(man.Mul(man, big.NewInt(1-2*r.Int64N(2)))), prec)
	}
	for range 300 {
		prec := 3000 + r.UintN(9000)
		x, y := random(prec), random(prec)
		exact := new(big.Int).Mul(x.man, y.man)
		product := x.Mul(y)
		if !(balltest.Kernel[Ball]{Midpoint: midpoint}).Contains(product, new(big.Rat).SetInt(exact)) ||
			product.Upper().Shift(2-int64(prec)).Less(product.Radius()) {
			t.Fatalf("a product at %d bits is wrong or wide", prec)
		}
		cut := 1 + r.IntN(len(exact.Bits())-1)
		missed := exact.Abs(exact).Rsh(exact, uint(cut*bits.UintSize))
		if missed.Sub(missed, new(big.Int).Abs(shortProduct(x.man, y.man, cut))); missed.Sign() < 0 || missed.Cmp(big.NewInt(shortProductError)) >= 0 {
			t.Fatalf("a short product is off by %v", missed)
		}
	}
}
