package beads_test

import (
	"context"
	"fmt"
	"math"
	"testing"

	"github.com/beadref/beadref/beads"
	"github.com/beadref/beadref/float64calc"
	"github.com/beadref/beadref/internal/testsystems"
	"github.com/beadref/beadref/model"
)

// The oracle tries every N, in the float64 twin.
func TestAdviceAgainstEveryBeadNumber(t *testing.T) {
	quantities := []model.Quantity{model.ET, model.EH, model.CT, model.CH}
	lucky := 0
	for propagator, forces := range map[string]int64{"pa": 1, "ti": 2, "4a": 3, "T(1/2)_V(1)_T(1/2)": 1} {
		pairs := "n=4 d=3 tau=5 propagator=" + propagator
		all, err := beads.Advise(t.Context(), testsystems.System(t, pairs+" beads=1"), beads.Options{Tolerance: 0.001, Quantities: quantities})
		if err != nil {
			t.Fatal(err)
		}
		values, err := float64calc.EvaluateAll(t.Context(), testsystems.Sweep(t, pairs+" beads=inf,1:1000"), float64calc.Options{})
		if err != nil {
			t.Fatal(err)
		}
		for _, advice := range all {
			within := func(n int64) bool {
				return math.Abs(values[n][advice.Quantity].Float64()/values[0][advice.Quantity].Float64()-1) <= 0.001
			}
			want := int64(1000)
			for want > 1 && within(want-1) {
				want--
			}
			if advice.Beads != want || advice.ForceEvaluations != forces*want || advice.Lucky > 0 && !within(advice.Lucky) {
				t.Errorf("%+v, want %d beads", advice, want)
			}
			lucky += int(min(advice.Lucky, 1))
		}
	}
	if lucky == 0 {
		t.Error("no error was found to dip and rise again, though that of pa's C_H does")
	}
}

func TestOutOfReach(t *testing.T) {
	// The continuum value is about e^−200, and pa's error about 1/N².
	all, err := beads.Advise(t.Context(), testsystems.System(t, "n=2 beads=1 tau=200"), beads.Options{Tolerance: 0.1, Quantities: []model.Quantity{model.CT}})
	if err != nil || all[0].Beads != 0 {
		t.Errorf("%+v, %v", all, err)
	}
	for _, tolerance := range []float64{0, -1, 2, math.NaN()} {
		if _, err := beads.Advise(t.Context(), testsystems.System(t, "n=2 beads=1 tau=1"), beads.Options{Tolerance: tolerance}); err == nil {
			t.Errorf("the tolerance %v was accepted", tolerance)
		}
	}
}

func Example() {
	system, err := model.Spec{N: "4", Beads: "inf", Tau: "5", Propagator: "pa"}.System()
	if err != nil {
		panic(err)
	}
	all, err := beads.Advise(context.Background(), system, beads.Options{Tolerance: 0.001})
	if err != nil {
		panic(err)
	}
	for _, advice := range all {
		fmt.Println(advice.Quantity, advice.Beads)
	}
	// Output:
	// E_T 56
	// E_H 9
}
