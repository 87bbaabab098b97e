package validate

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/beadref/beadref/float64calc"
	"github.com/beadref/beadref/internal/testsystems"
	"github.com/beadref/beadref/model"
)

// otherCode stands for a user's program. It is the float64 twin, which shares no
// arithmetic with the references.
func otherCode(t *testing.T, pairs string, method float64calc.Method, q model.Quantity) float64 {
	result, err := float64calc.Evaluate(t.Context(), testsystems.System(t, pairs), float64calc.Options{Method: method, Quantities: []model.Quantity{q}})
	if err != nil {
		t.Fatal(err)
	}
	return result[q].Float64()
}

func TestEachMistakeIsNamedFirst(t *testing.T) {
	const system = "n=3 d=2 beads=8 "
	type code func(tau float64) float64
	with := func(change string, q model.Quantity) code {
		return func(tau float64) float64 {
			return otherCode(t, fmt.Sprint(system, "tau=", tau, " ", change), float64calc.Stable, q)
		}
	}
	right := with("", model.ET)
	times := func(factor float64) code { return func(tau float64) float64 { return factor * right(tau) } }
	for want, mistaken := range map[string]code{
		"the continuum":          with("beads=inf", model.ET),
		"twice as many beads":    with("beads=16", model.ET),
		"--beads 5":              with("beads=5", model.ET),
		"--propagator 4a":        with("propagator=4a", model.ET),
		"--statistics bose":      with("statistics=bose", model.ET),
		"-d 3":                   with("d=3", model.ET),
		"n +1":                   with("n=4", model.ET),
		"E_H for E_T":            with("", model.EH),
		"per particle":           times(1.0 / 3),
		"large by a factor of N": times(8),
		"small by a factor of 2": times(0.5),
		"zero-point":             func(tau float64) float64 { return right(tau) - 3 },
		"ω² too small":           with(fmt.Sprint("omega=", math.Sqrt(0.5)), model.ET),
		"ω² too large":           with(fmt.Sprint("omega=", math.Sqrt2), model.ET),
		"as the time step":       func(tau float64) float64 { return right(8 * tau) },
		"fixed centre of mass":   func(tau float64) float64 { return right(tau) - 2/tau },
		"None of the usual":      times(1.234),
	} {
		for _, errorBar := range []string{"", " ± 0.000002"} {
			table := "beta,E\n"
			for _, tau := range []float64{1, 3, 6} {
				table += fmt.Sprintf("%v,%.12g%s\n", tau, mistaken(tau), errorBar)
			}
			report := judged(t, table, Options{System: testsystems.Spec(system)})
			if report.Verdict != Fail || !strings.Contains(report.Hints[0], want) {
				t.Errorf("want %q%s, got %s and %q", want, errorBar, report.Verdict, report.Hints)
			}
		}
	}
}

func TestAnotherUnitIsNamed(t *testing.T) {
	const system = "n=3 d=3 beads=4 temperature=30K hbar-omega=3meV"
	kelvin := otherCode(t, system+" energy-unit=K", float64calc.Stable, model.ET)
	options := Options{System: testsystems.Spec(system)}
	if report := judged(t, fmt.Sprintf("E\n%.10g\n", kelvin), options); report.Verdict != Fail || !strings.Contains(report.Hints[0], "in K") {
		t.Errorf("%+v", report)
	}
	if report := judged(t, fmt.Sprintf("T,E (K)\n30,%.10g\n", kelvin), options); report.Verdict != Pass {
		t.Errorf("%+v", report)
	}
}

func TestARecursionOutOfBits(t *testing.T) {
	table := "particles,E_T\n"
	for n := 1; n <= 14; n++ {
		table += fmt.Sprintf("%d,%.17g\n", n, otherCode(t, fmt.Sprint("beads=16 tau=1 n=", n), float64calc.Newton, model.ET))
	}
	report := judged(t, table, Options{System: testsystems.Spec("beads=16 tau=1")})
	drifts := slices.ContainsFunc(report.Notes, func(note string) bool { return strings.Contains(note, "starts to drift at n = 7") })
	if report.Verdict != Fail || !strings.Contains(report.Hints[0], "run out of bits") || !drifts {
		t.Errorf("%q and %q", report.Hints, report.Notes)
	}
}

func TestAPassSaysWhatItCannotSee(t *testing.T) {
	report := judged(t, "E\n7.91(5)\n", Options{System: testsystems.Spec("n=4 beads=16 tau=5")})
	unseen, seen, _ := strings.Cut(report.Notes[0], "rule out")
	if report.Verdict != Pass || !strings.Contains(unseen, "the continuum") || !strings.Contains(seen, "bose") {
		t.Errorf("%+v", report)
	}
}
