package plain

import (
	"math/big"
	"strings"
	"sync"
	"testing"

	"github.com/beadref/beadref/bigcalc/ball"
	"github.com/beadref/beadref/internal/decimal"
)

// The arguments sit in bigfloat's traps. The oracle is ball arithmetic, and the
// goroutines at 2,000 bits would race on bigfloat's π.
func TestFunctionsKeepTheirBits(t *testing.T) {
	nearOne := "1." + strings.Repeat("0", 59) + "1"
	var all sync.WaitGroup
	for _, c := range []struct {
		argument string
		plain    func(Float) Float
		oracle   func(ball.Ball) ball.Ball
	}{
		{"-745", Float.Exp, ball.Ball.Exp}, {"-1480", Float.Exp, ball.Ball.Exp}, {"-50000000", Float.Exp, ball.Ball.Exp},
		{nearOne, Float.Log, ball.Ball.Log}, {"0.999999999", Float.Log, ball.Ball.Log}, {"3e-900", Float.Log, ball.Ball.Log},
		{"1e-40", Float.Expm1, ball.Ball.Expm1}, {"1e-40", Float.Log1p, ball.Ball.Log1p}, {"9", Float.Sqrt, ball.Ball.Sqrt},
	} {
		for _, bits := range []uint{256, 2000} {
			all.Go(func() {
				argument, _ := new(big.Rat).SetString(c.argument)
				x := One(bits).FromRat(argument)
				rounded, _ := x.value.Rat(nil)
				text, _ := c.oracle(ball.New(rounded, 3000)).Decimal(700)
				want, _ := decimal.Parse(text)
				got, _ := decimal.Parse(c.plain(x).String())
				if digits := decimal.AgreeingDigits(got, want); digits < 0.301*float64(bits)-1 {
					t.Errorf("%.1f digits at %s and %d bits", digits, c.argument, bits)
				}
			})
		}
	}
	all.Wait()
}

func TestSpecialValues(t *testing.T) {
	one := One(64)
	zero := one.FromInt(0)
	for want, values := range map[string][]Float{
		"NaN":  {one.Neg().Log(), one.Neg().Sqrt(), zero.Quo(zero), zero.Quo(zero).Add(one).Exp()},
		"-Inf": {zero.Log()},
		"+Inf": {one.Quo(zero), one.FromInt(1e12).Exp()},
		"0":    {one.FromInt(-1e12).Exp(), one.Add(one.FromInt(-1e9).Exp()).Sub(one)},
	} {
		for i, value := range values {
			if value.String() != want {
				t.Errorf("value %d is %s, want %s", i, value, want)
			}
		}
	}
}
