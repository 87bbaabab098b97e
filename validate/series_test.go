package validate

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/beadref/beadref/internal/testsystems"
)

// rowsOf prints a step and two halves of an energy with the given mean, in 2000 rows.
func rowsOf(format string, energy float64) string {
	r := rand.New(rand.NewPCG(3, 3))
	var text strings.Builder
	for step := range 2000 {
		fmt.Fprintf(&text, format, step, energy/2*(1+r.NormFloat64()/10), energy/2*(1+r.NormFloat64()/10))
	}
	return text.String()
}

// One bead has E_T = n·d·k_B·T, which is 60 K here.
const classical = "n=2 d=3 statistics=boltzmann beads=1 temperature=10K hbar-omega=1meV energy-unit=K"

func TestSeriesFormats(t *testing.T) {
	const row = "%d %.6e %.6e\n"
	good, inHartree := rowsOf(row, 60), rowsOf(row, 60/315775.02)
	ipiHeader := "# column 1 --> step : a\n# column 2 --> potential : b\n# column 3 --> kinetic_td(E) : c\n"
	for name, c := range map[string]struct{ text, energy string }{
		"named columns":  {"# step a b\n" + good, "a + b"},
		"by place":       {"# step a a\n" + good, "($2 + $3)*2/2"},
		"after restart":  {"step a b\n" + good[:strings.Index(good, "1000 ")] + "step a b\n" + good[strings.Index(good, "1000 "):], "A+B"},
		"cut in a line":  {"step a b\n" + good + "2000 3.0", "a + b"},
		"cut in a field": {"step a b\n" + good + "2000 3.000000e+01 3000000", "a + b"},
		"by names":       {"step kinetic potential\n" + good, ""},
		"i-PI":           {ipiHeader + inHartree, "potential + kinetic_td(E)"},
		"DelMaestro":     {"# PIMCID: 1\n#  K  E  E/N\n" + strings.ReplaceAll(rowsOf(row, 120), "e+01\n", "e+00\n"), ""},
		"LAMMPS": {"LAMMPS (2 Aug 2023)\n  2 atoms\n1 1 1\nStep Temp Press\n" + rowsOf(row, 500) + "Loop time of 1\n0.1 | 2\n" +
			"   Step v_k f_1[3]\nWARNING: x\n" + good + "Loop time of 2 on 1 procs\nTotal wall time: 0:00:01\n", "v_k + f_1[3]"},
	} {
		report, err := tryText(t, c.text, Options{System: testsystems.Spec(classical), Energy: c.energy})
		if err != nil || report.Verdict != Pass || report.Files[0].Rows != 2000 {
			t.Errorf("%s: %+v, %v", name, report, err)
		}
	}
}

func TestSeriesThatAreRefused(t *testing.T) {
	text := "step a b\n" + rowsOf("%d %.6e %.6e\n", 60)
	for want, options := range map[string]Options{
		"no column fits \"c\"": {Energy: "a + c"},
		"not multiplied":       {Energy: "a*b"},
		"not closed":           {Energy: "(a"},
		"--energy 'a + b'":     {Sign: "b"},
		"that exchange":        {Energy: "a", Sign: "b"},
		"--columns has 2":      {Energy: "a", Columns: []string{"a", "b"}},
		"give --energy 'E'":    {Columns: []string{"run", "E", "_"}},
	} {
		options.System = testsystems.Spec(classical)
		if _, err := tryText(t, text, options); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestNaNInASeriesFails(t *testing.T) {
	report := judged(t, "step a b\n"+rowsOf("%d %.6e %.6e\n", 60)+"2000 nan 1.0\n", Options{System: testsystems.Spec(classical), Energy: "a + b"})
	if report.Verdict != Fail || report.Checks[0].Source != "line 2002" {
		t.Errorf("%+v", report)
	}
}

// Two particles on one bead at τ = 0.01 are classical, with E_T = 200 and a sign near 1.
func TestASignNearZeroIsInconclusive(t *testing.T) {
	r, text := rand.New(rand.NewPCG(4, 4)), "e s\n"
	for range 2000 {
		text += fmt.Sprintf("%.4f %d\n", 200+r.NormFloat64(), 1-2*r.IntN(2))
	}
	report := judged(t, text, Options{System: testsystems.Spec("n=2 beads=1 tau=0.01"), Energy: "e", Sign: "s", ReweightedOnly: true})
	if report.Verdict != Inconclusive || !strings.Contains(report.Hints[0], "consistent with zero") {
		t.Errorf("%+v", report)
	}
}
