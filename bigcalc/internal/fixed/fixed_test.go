package fixed

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/beadref/beadref/bigcalc/ball"
	"github.com/beadref/beadref/bigcalc/internal/balltest"
	"github.com/beadref/beadref/bigcalc/internal/elementary"
)

func midpoint(x Ball) *big.Rat {
	man := new(big.Int)
	for _, word := range []uint64{x.hi, x.mid, x.lo()} {
		man.Lsh(man, 64).Or(man, new(big.Int).SetUint64(word))
	}
	if x.scale&1 == 1 {
		man.Neg(man)
	}
	exact := new(big.Float).SetInt(man)
	r, _ := exact.SetMantExp(exact, int(x.exp()-192)).Rat(nil)
	return r
}

func TestContract(t *testing.T) {
	balltest.Kernel[Ball]{One: func(*rand.Rand) Ball { return one }, Midpoint: midpoint}.Run(t)
}

// step applies one of the operations, keeping x of moderate size.
func step[T elementary.Ball[T]](x, y T, choice int) T {
	switch choice {
	case 0:
		return x.Add(y)
	case 1:
		return x.Sub(y)
	case 2:
		return x.Mul(y)
	case 3:
		return x.Quo(y)
	case 4:
		return x.Mul(x).Add(y.Mul(y)).Sqrt()
	case 5:
		return x.Mul(x).Log1p()
	}
	return x.Quo(x.Mul(x).Add(y.Mul(y))).Exp()
}

func TestChainsContainTheGeneralBall(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 5))
	for range 200 {
		x, general := one, ball.New(big.NewRat(1, 1), 500)
		for range 20 {
			y, choice := big.NewRat(1+r.Int64N(999), 1+r.Int64N(99)), r.IntN(7)
			x, general = step(x, x.FromRat(y), choice), step(general, general.FromRat(y), choice)
			distance := general.Sub(general.FromRat(midpoint(x)))
			if x.Radius().Less(distance.Lower()) {
				t.Fatalf("%v misses the general ball by 2^%d", x, distance.Lower().Exp())
			}
		}
		if x.Radius().IsInf() {
			t.Fatal("the chain lost everything, so it tested nothing")
		}
	}
}

func TestArithmeticDoesNotAllocate(t *testing.T) {
	x, y := one.QuoInt(3), one.QuoInt(7)
	if count := testing.AllocsPerRun(10, func() { x = x.Mul(y).Add(y).Quo(y).Sqrt().MulInt(3).QuoInt(5) }); count != 0 {
		t.Errorf("%v allocations", count)
	}
}
