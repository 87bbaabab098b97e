package float64calc_test

import (
	"maps"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/beadref/beadref/float64calc"
	"github.com/beadref/beadref/internal/testsystems"
	"github.com/beadref/beadref/model"
)

func TestWellsAgainstTheReference(t *testing.T) {
	for _, row := range testsystems.Reference(t, "wells") {
		var names []string
		for q := range row.Values {
			names = append(names, string(q))
		}
		got := values(t, testsystems.Must(t, row.Spec), float64calc.Newton, strings.Join(names, ","))
		for _, name := range names {
			q, _ := model.ParseQuantities(name)
			if want, _ := strconv.ParseFloat(row.Values[model.Quantity(name)], 64); !near(got[q[0]], want, 1e-9) {
				t.Errorf("%v: %s is %v, want %v", row.Spec, name, got[q[0]], want)
			}
		}
	}
}

func TestHarmonicWellAgreesWithTheTrap(t *testing.T) {
	const quantities = "all,K,mu,gap,x,x2,x4,corr(0),corr(1),density(0.7),cycle(2)"
	for _, stages := range []string{"pa", "ti", "4a", "T(1/2)_V(1)_T(1/2)", "V(1/4)_V(1/4)_T(1/2)_V(0)_T(1/2)_V(1/4)_V(1/4)"} {
		for _, gas := range []string{"n=3 d=2 beads=1 tau=0.8", "n=2 beads=16 tau=3 statistics=bose"} {
			system := gas + " mass=3 propagator=" + stages
			got := values(t, testsystems.System(t, system+" potential=27/8*x^2"), float64calc.Newton, quantities)
			want := values(t, testsystems.System(t, system+" omega=1.5"), float64calc.Stable, quantities)
			for _, q := range slices.Sorted(maps.Keys(want)) {
				if !near(got[q], want[q], 1e-10) {
					t.Errorf("%s: %s is %v in the well and %v in the trap", system, q, got[q], want[q])
				}
			}
		}
	}
}

func TestWellsThatFloat64DoesNotServe(t *testing.T) {
	for system, method := range map[string]float64calc.Method{
		"n=2 beads=4":         float64calc.Stable,
		"n=1 beads=4":         float64calc.Closed,
		"n=1 beads=100000000": float64calc.Newton,
		"n=1 beads=4 propagator=T(-1/4)_V(1/2)_T(3/2)_V(1/2)_T(-1/4)": float64calc.Newton,
	} {
		if _, err := float64calc.Predict(model.List{testsystems.System(t, system+" tau=1 potential=x^4")}, float64calc.Options{Method: method}); err == nil {
			t.Errorf("%s serves %s", method, system)
		}
	}
}
