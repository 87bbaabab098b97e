package validate

import (
	"encoding/json"
	"fmt"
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

func TestCausesAreAlwaysAList(t *testing.T) {
	for table, want := range map[string]string{
		"E\n7.91(5)\n":    `"causes":[]`,
		"E\n7.9(50)\n":    `"causes":[]`,
		"E\n9.1234(1)\n":  `"causes":[]`,
		"E\n1.97779(1)\n": `"causes":[{"id":"per-particle","text":"The data fit values per particle`,
	} {
		text, err := json.Marshal(judged(t, table, Options{System: testsystems.Spec("n=4 beads=16 tau=5")}))
		if err != nil || !strings.Contains(string(text), want) {
			t.Errorf("%q gives %s, %v", table, text, err)
		}
	}
}

func TestAnotherUnitIsNamed(t *testing.T) {
	const system = "n=3 d=3 beads=4 temperature=30K hbar-omega=3meV"
	kelvin := otherCode(t, system+" energy-unit=K", float64calc.Stable, model.ET)
	options := Options{System: testsystems.Spec(system)}
	if report := judged(t, fmt.Sprintf("E\n%.10g\n", kelvin), options); report.Verdict != Fail || !strings.Contains(report.Hints[0], "in kelvin") {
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

func TestTheCausesOfRealRuns(t *testing.T) {
	const fixcom = "ipi/dist3_iso_17.4K_P4_fixcom"
	for _, c := range []struct {
		files, system string
		sigma         float64
		cause, says   string // no cause: none may be more than possible
	}{
		{files: fixcom + ".*", cause: "fixed-centre", says: "The input has fixcom on"},
		{files: fixcom + ".out", system: "n=3 beads=4 temperature=17.4K hbar-omega=3meV", cause: "fixed-centre", says: "unless fixcom is turned off"},
		{files: "ipi/dist3_iso_17.4K_P4.*", system: "beads=inf", cause: "beads", says: "--beads 4"},
		{files: "delmaestro/li_broughton/ce-*"},
		{files: "pimd-b/dist_harmonic.*", sigma: 2},
	} {
		report, err := Run(t.Context(), openSamples(t, c.files), Options{System: testsystems.Spec(c.system), Sigma: c.sigma})
		if err != nil {
			t.Fatal(err)
		}
		var sure Cause
		if len(report.Causes) > 0 && report.Causes[0].Confidence != Possible {
			sure = report.Causes[0]
		}
		if report.Verdict != Fail || sure.ID != c.cause || !strings.Contains(sure.Text, c.says) {
			t.Errorf("%s: %s, %q", c.files, report.Verdict, report.Hints)
		}
	}
}
