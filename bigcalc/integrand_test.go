package bigcalc

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/beadref/beadref/bigcalc/ball"
	"github.com/beadref/beadref/float64calc"
	"github.com/beadref/beadref/model"
)

// The twins take the determinant by different methods.
func TestIntegrandAgreesWithTheFloat64Twin(t *testing.T) {
	r := rand.New(rand.NewPCG(9, 9))
	for n := 1; n <= 5; n++ {
		path := model.Path{Kappa: 0.7, Positions: make([][][]float64, 3)}
		for l := range path.Positions {
			for i := range n {
				path.Positions[l] = append(path.Positions[l], []float64{float64(i) + r.Float64()/2, r.Float64()})
			}
		}
		recursive, determinant, err := Integrand(t.Context(), path, 128)
		if err != nil {
			t.Fatal(err)
		}
		var want [2]float64
		want[0], want[1], _ = float64calc.Integrand(path)
		for i, x := range []ball.Ball{recursive, determinant} {
			if text, _ := x.Decimal(17); !(math.Abs(Value{Decimal: text}.Float64()/want[i]-1) < 1e-8) {
				t.Errorf("n = %d: form %d is %s, and %v in float64", n, i, text, want[i])
			}
		}
	}
}
