package mag

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"
)

func exact(x Mag) *big.Float {
	f := new(big.Float).SetPrec(3000).SetFloat64(x.man)
	return f.SetMantExp(f, int(x.exp))
}

func TestOperationsRoundTheStatedWay(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range 5000 {
		x, y := Up(r.Float64(), r.Int64N(9)), Up(r.Float64(), r.Int64N(9)-r.Int64N(2)*r.Int64N(130))
		a, b, k := exact(x), exact(y), int64(r.Uint64())
		square := func(m Mag) *big.Float { return new(big.Float).Mul(exact(m), exact(m)) }
		integer := new(big.Int).Lsh(big.NewInt(k), r.UintN(200))
		integer.Add(integer, big.NewInt(r.Int64()))
		size := new(big.Float).SetInt(new(big.Int).Abs(integer))
		lower, upper := OfBig(integer, 0)
		difference := new(big.Float).Sub(a, b)
		if difference.Sign() < 0 {
			difference.SetInt64(0)
		}
		plain, _ := a.Float64()
		for name, ordered := range map[string][2]*big.Float{
			"Add":      {new(big.Float).Add(a, b), exact(x.Add(y))},
			"Mul":      {new(big.Float).Mul(a, b), exact(x.Mul(y))},
			"Quo":      {a, new(big.Float).Mul(exact(x.Quo(y)), b)},
			"Sqrt":     {a, square(x.Sqrt())},
			"Pow":      {new(big.Float).Mul(square(x), a), exact(x.Pow(3))},
			"Hypot":    {new(big.Float).Add(square(x), square(y)), square(x.Hypot(y))},
			"MulDown":  {exact(x.MulDown(y)), new(big.Float).Mul(a, b)},
			"SubDown":  {exact(x.SubDown(y)), difference},
			"Int":      {new(big.Float).Abs(new(big.Float).SetInt64(k)), exact(Int(k))},
			"lower":    {exact(lower), size},
			"upper":    {size, exact(upper)},
			"ExpUp":    {big.NewFloat(math.Exp(plain)), exact(x.ExpUp())},
			"ExpNegUp": {big.NewFloat(math.Exp(-plain)), exact(x.ExpNegUp())},
		} {
			if ordered[0].Cmp(ordered[1]) > 0 {
				t.Fatalf("%s is on the wrong side at %v, %v", name, x, y)
			}
		}
	}
}

func TestRangeEnds(t *testing.T) {
	tiny, huge := Pow2(-MaxExp), Pow2(MaxExp-1)
	if tiny.Mul(tiny).IsZero() || !tiny.MulDown(tiny).IsZero() || !huge.Mul(huge).IsInf() || huge.MulDown(huge).IsInf() {
		t.Error("a bound left its range on the wrong side")
	}
	if !Inf().Mul(Mag{}).IsInf() || !Inf().Shift(-MaxExp).IsInf() || !tiny.Quo(Mag{}).IsInf() {
		t.Error("infinity became finite")
	}
}
