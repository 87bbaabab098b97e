package beads_test

import (
	"context"
	"fmt"
	"math"
	"strings"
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

// The oracle tries every N on which the quantity exists, in the float64 twin.
func TestAdviceOnStructure(t *testing.T) {
	const pairs, tolerance = "n=3 d=2 tau=6 mass=2 statistics=boltzmann", 0.002
	quantities, err := model.ParseQuantities("x2,K,gap,corr(0:1/2:1/6),density(1),gyration,x,cycle(2)")
	if err != nil {
		t.Fatal(err)
	}
	all, err := beads.Advise(t.Context(), testsystems.System(t, pairs+" beads=1"), beads.Options{Tolerance: tolerance, Quantities: quantities})
	if err != nil {
		t.Fatal(err)
	}
	values, err := float64calc.EvaluateAll(t.Context(), testsystems.Sweep(t, pairs+" beads=inf,1:600"), float64calc.Options{Quantities: quantities})
	if err != nil {
		t.Fatal(err)
	}
	// The centroid of a ring has the classical variance 1/(mτ) on each axis.
	values[0][model.Gyration] = float64calc.Value{Mantissa: 2 * (values[0][model.X2].Float64() - 1.0/12)}
	for _, advice := range all {
		limit, want := values[0][advice.Quantity].Float64(), int64(0)
		for n := int64(600); n > 0; n-- {
			value := values[n][advice.Quantity].Float64()
			if math.Abs(value-limit) > tolerance*math.Abs(limit) {
				break
			}
			if !math.IsNaN(value) {
				want = n
			}
		}
		if advice.Beads != want || want == 0 || !(math.Abs(advice.RelativeError) <= tolerance) {
			t.Errorf("%+v, want %d beads", advice, want)
		}
	}
}

func TestWhatHasNoAnswer(t *testing.T) {
	for pairs, c := range map[string]struct {
		quantity model.Quantity
		says     string
	}{
		"box=3":         {model.ET, "any number of beads"},
		"potential=x^4": {model.ET, "no certified continuum"},
		"xi=1":          {model.Gyration, "boltzmann"},
		"xi=0":          {"corr(0.1234567890123456789)", "simple fraction"},
	} {
		_, err := beads.Advise(t.Context(), testsystems.System(t, "n=2 beads=1 tau=1 "+pairs), beads.Options{Tolerance: 0.1, Quantities: []model.Quantity{c.quantity}})
		if err == nil || !strings.Contains(err.Error(), c.says) {
			t.Errorf("%s: %v", pairs, err)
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
