package bigcalc

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/beadref/beadref/internal/decimal"
	"github.com/beadref/beadref/internal/testsystems"
	"github.com/beadref/beadref/model"
	"github.com/google/go-cmp/cmp"
)

func wellOptions(t *testing.T, digits int, quantities string) Options {
	t.Helper()
	list, err := model.ParseQuantities(quantities)
	if err != nil {
		t.Fatal(err)
	}
	return Options{Digits: digits, Quantities: list}
}

func TestWellReferenceRowsAreCorrectlyRounded(t *testing.T) {
	for _, row := range append(testsystems.Reference(t, "wells"), testsystems.Reference(t, "wells-hamiltonian")...) {
		var options Options
		for name, text := range row.Values {
			options.Digits = number(t, text).Digits()
			options.Quantities = append(options.Quantities, wellOptions(t, 24, string(name)).Quantities...)
		}
		result := evaluate(t, testsystems.Must(t, row.Spec), options)
		for name, text := range row.Values {
			if got, want := result.Values[wellOptions(t, 24, string(name)).Quantities[0]].Decimal, number(t, text).String(); got != want {
				t.Errorf("%v: %s = %s, want %s", row.Spec, name, got, want)
			}
		}
	}
}

// wellStages has propagators that start with either kind of stage and have either kind
// in the middle, with stages to merge and a negative weight.
var wellStages = []string{
	"pa", "ti", "4a", "T(1/2)_V(1)_T(1/2)", "T(1/5)_V(1/2,1/100)_T(3/5)_V(1/2,1/100)_T(1/5)",
	"V(1/8)_T(1/4)_V(3/8,1/192)_T(1/2)_V(3/8,1/192)_T(1/4)_V(1/8)", "V(1)_V(-1/2)_T(3/2)_V(0)_T(-2)_V(0)_T(3/2)_V(-1/2)_V(1)",
}

// The trap's digits come from closed formulas, and share nothing with the well's grid.
func TestHarmonicWellHasTheDigitsOfTheTrap(t *testing.T) {
	testsystems.Long(t)
	gases := []string{"n=1 beads=1 tau=1.7", "n=2 d=2 beads=2 tau=3.1", "n=2+1 statistics=bose beads=6 tau=5.3", "n=4 d=3 xi=-0.3 beads=6 tau=7.9"}
	for k, stages := range wellStages {
		for i, gas := range gases {
			if stages != "pa" && (i+k)%2 == 0 {
				continue
			}
			well, trap := "potential=x^2/2", ""
			if i == 2 {
				well, trap = "potential=27/8*x^2 mass=3", "omega=1.5 mass=3"
			}
			options := wellOptions(t, 10, "all,K,mu,gap,x,x2,x4,corr(0),corr(1/3),corr(1/2),corr(1),density(0),density(-1.3),density(2),cycle(1:4)")
			if i == 2 && stages == "pa" {
				options.Digits = 50
			}
			system := gas + " propagator=" + stages
			got, want := evaluate(t, testsystems.System(t, system+" "+well), options), evaluate(t, testsystems.System(t, system+" "+trap), options)
			if difference := cmp.Diff(want.Values, got.Values); difference != "" {
				t.Errorf("%s (-trap +well):\n%s", system, difference)
			}
		}
	}
}

func TestWellIdentities(t *testing.T) {
	for _, c := range []struct {
		why, system, quantities string
		digits                  int
		want                    []string
	}{
		{"x is 0 by symmetry", "n=2 beads=4 tau=2 potential=x^4-4*x^2", "x", 5, []string{"0"}},
		{"or the centre, here a tie", "n=1 beads=4 tau=2 potential=(x-1/4)^4", "x", 1, []string{"2e-1"}},
		{"one bead is classical: V = T/4 and E = 3T/4", "n=1 beads=1 tau=3 potential=x^4", "V,E_T,C_T", 9, []string{"8.33333333e-2", "2.50000000e-1", "7.50000000e-1"}},
		{"a tie gets one more digit", "n=1 beads=1 tau=3 potential=x^4", "C_T", 1, []string{"7.5e-1"}},
		{"Z = 1/τ is a tie", "n=1 beads=1 tau=8 potential=x^2/2", "Z", 2, []string{"1.2e-1"}},
		{"and ln Z is exactly 0", "n=1 beads=1 tau=1 potential=x^2/2", "lnZ,F", 10, []string{"0", "0"}},
		{"a far and lifted oscillator", "n=1 beads=1 tau=2 potential=(x-1000000)^2/2+1e12", "x,E_T", 15, []string{"1.00000000000000e+6", "1.00000000000050e+12"}},
	} {
		options := wellOptions(t, c.digits, c.quantities)
		result := evaluate(t, testsystems.System(t, c.system), options)
		for i, q := range options.Quantities {
			if got := result.Values[q]; got.Decimal != c.want[i] || got.Decimal == "0" && got.Radius != "0" {
				t.Errorf("%s: %s of %s = %+v (%s), want %s", c.why, q, c.system, got, result.Refused[q], c.want[i])
			}
		}
	}
}

func TestWellRefusals(t *testing.T) {
	for _, c := range []struct{ system, quantities, says string }{
		{"n=1 beads=4 tau=1 potential=x^4 propagator=V(-1/10)_T(1/2)_V(6/5)_T(1/2)_V(-1/10)", "Z", "V(-1/5,0) does not fall off"},
		{"n=1 beads=4 tau=1 potential=x^4 propagator=V(1/2,-1/48)_T(1)_V(1/2,-1/48)", "Z", "does not fall off"},
		{"n=1 beads=4 tau=1 potential=x^4 propagator=T(-1/4)_V(1/2)_T(3/2)_V(1/2)_T(-1/4)", "Z", "T(-1/4) runs backwards"},
		{"n=100 beads=64 tau=8 potential=x^4", "Z", "alternating sum"},
		{"n=1 beads=256 tau=8 potential=(x^2-400)^2", "gap", "tiny gap"},
		{"n=1 beads=64 tau=8 potential=x^4", "density(1000)", "tiny gap, correlation or density"},
		{"n=1 beads=1000000000 tau=1 potential=x^4", "Z", "the well's grid"},
		{"n=1 beads=1000000000000000000 tau=1e12 potential=5e11*x^2+x^4", "lnZ", "cycle has 1e+18 beads"},
		{"n=100 statistics=bose beads=1000000000000000 tau=1e9 potential=5e11*x^2+x^4", "lnZ", "cycle has 1e+17 beads"},
		{"n=1 beads=4 tau=1e-60 potential=x^4", "Z", "past a limit"},
		{"n=1000000 statistics=bose beads=4 tau=1 potential=x^4", "Z", "recursion"},
	} {
		_, err := Estimate(model.List{testsystems.System(t, c.system)}, wellOptions(t, 30, c.quantities))
		if err == nil || !strings.Contains(err.Error(), c.says) {
			t.Errorf("%s: got %v, want %q", c.system, err, c.says)
		}
	}
	for system, method := range map[string]Method{"potential=x^4": Positive, "": Regrid} {
		if _, err := Evaluate(t.Context(), testsystems.System(t, "n=2 beads=4 tau=1 "+system), Options{Method: method}); err == nil {
			t.Errorf("%s serves %q", method, system)
		}
	}
}

func TestWellStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
	defer cancel()
	if _, err := Evaluate(ctx, testsystems.System(t, "n=1 beads=4096 tau=8 potential=x^4"), Options{}); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("got %v", err)
	}
}

// A deep double well has a tiny gap, which must keep all its digits. Tilting it by
// far less than the gap changes none of them, but takes the parity away from the code.
func TestTinyGapOfADeepDoubleWell(t *testing.T) {
	options := wellOptions(t, 8, "gap")
	even := evaluate(t, testsystems.System(t, "n=1 beads=8 tau=1 potential=(x^2-9)^2"), options).Values[model.Gap]
	tilted := evaluate(t, testsystems.System(t, "n=1 beads=8 tau=1 potential=(x^2-9)^2+1e-30*x"), options).Values[model.Gap]
	if even != tilted || !(even.Float64() > 0 && even.Float64() < 1e-15) {
		t.Errorf("the gap is %v, and %v when tilted", even, tilted)
	}
}

func randomWell(r *rand.Rand) string {
	degree := testsystems.Pick(r, 2, 4, 4, 4, 6, 8, 12)
	potential := fmt.Sprintf("%s*x^%d", testsystems.LogUniform(r, 0.05, 3), degree)
	for power, odd := degree-1, r.IntN(2) == 0; power >= 0; power-- {
		if (odd || power%2 == 0) && r.IntN(2) == 0 {
			potential += fmt.Sprintf("%s%s*x^%d", testsystems.Pick(r, "+", "-"), testsystems.LogUniform(r, 0.01, 2), power)
		}
	}
	return fmt.Sprintf("potential=%s n=%s d=%d beads=%d tau=%s mass=%s propagator=%s xi=%s", potential,
		testsystems.Pick(r, "1", "2", "3", "2+2", "5"), 1+r.IntN(3), 1+r.IntN(testsystems.Pick(r, 4, 24)), testsystems.LogUniform(r, 0.3, 10),
		testsystems.LogUniform(r, 0.3, 3), testsystems.Pick(r, wellStages...), testsystems.Pick(r, "-1", "1", "0", "-0.5", "0.3"))
}

// TestSoakWells runs one random well for every 100 systems of the soak. Two grids must
// give the same digits, and fewer digits, from a coarser grid, must enclose them.
func TestSoakWells(t *testing.T) {
	testsystems.Long(t)
	r := rand.New(rand.NewPCG(15, 0))
	for done := 0; done < *soakSystems/100; {
		text := randomWell(r)
		system, options := testsystems.System(t, text), wellOptions(t, 14, "all,K,mu,gap,x,x2,x4,corr(1),density(0.4),cycle(2)")
		if !quick(system, options, 150*time.Millisecond) {
			continue
		}
		done++
		first := evaluate(t, system, options)
		options.Method = Regrid
		if difference := cmp.Diff(first.Values, evaluate(t, system, options).Values); difference != "" {
			t.Errorf("%s (-first grid +second):\n%s", text, difference)
		}
		options.Method, options.Digits = Auto, 1+r.IntN(6)
		few := evaluate(t, system, options)
		for _, q := range slices.Sorted(maps.Keys(first.Values)) {
			if short, long := few.Values[q], first.Values[q]; !decimal.Within(number(t, short.Decimal), number(t, long.Decimal), number(t, short.Radius), number(t, long.Radius)) {
				t.Errorf("%s: %s = %+v, but also %+v", text, q, short, long)
			}
		}
	}
}
