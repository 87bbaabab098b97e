package rounded

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/ALTree/bigfloat"
)

func TestAgainstBigFloat(t *testing.T) {
	nearest := func(function func(*big.Float) *big.Float, x float64) float64 {
		y, _ := function(big.NewFloat(x).SetPrec(200)).Float64()
		return y
	}
	r := rand.New(rand.NewPCG(5, 3))
	for range 1000 {
		size := math.Pow(10, 2.8-14*r.Float64())
		for _, x := range []float64{size, -size} {
			if got, want := Exp(x), nearest(bigfloat.Exp, x); got != want {
				t.Errorf("Exp(%v) = %v, want %v", x, got, want)
			}
			if got, want := Log(math.Exp(x)), nearest(bigfloat.Log, math.Exp(x)); got != want {
				t.Errorf("Log(%v) = %v, want %v", math.Exp(x), got, want)
			}
		}
	}
	if Exp(-800) != 0 || Exp(0) != 1 || Log(1) != 0 || !math.IsNaN(Log(-1)) || !math.IsNaN(Exp(math.NaN())) {
		t.Error("a special value is wrong")
	}
}
