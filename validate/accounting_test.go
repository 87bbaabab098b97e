package validate

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/beadref/beadref/internal/testsystems"
)

// One particle on one bead is classical: E_T = 1/τ, and K, V and x2 follow from
// it. In these tables each «value» is right, or is one that nothing is known of.
var passingTables = map[string]string{
	"columns":     "beta,E,err,acceptance\n«2»,«0.5002»,0.0003,«0.71»\n«4»,«0.2499»,0.0002,«0.68»\n«5»,«0.2001»,0.0002,«0.66»\n",
	"quoted":      "label,beta,E\n\"first\ntry\",«2»,«0.500000»\nb,«4»,«0.250000»\n",
	"stacked":     "#beta E\n«2» «0.500000»\n«4» «0.250000»\n\n#beta V\n«2» «0.250000»\n«4» «0.125000»\n\n# level filling\n«0» «0.9»\n«1» «0.7»\n",
	"Markdown":    "| beta | <E> | E_vir |\n|---|---|---|\n| «2» | «0.5002»(3) | «0.4999»(1) |\n| «4» | «0.2499»(2) | «0.2501»(1) |\n",
	"LaTeX":       "\\begin{tabular}{cc}\n$\\beta$ & $E$ \\\\\n\\hline\n«2» & $«0.5002» \\pm 0.0003$ \\\\\n«4» & $«0.2499» \\pm 0.0002$ \\\\\n\\end{tabular}\n",
	"by row":      "# beta = «2»\n# name mean error\nE «0.5002» 0.0003\nx2 «0.4998» 0.0003\nx3 «0.0001» 0.0003\n",
	"assignments": "beta = «2»\nE = «0.5002» +/- 0.0003\nK = «0.2501» +/- 0.0003\nbeta = «4»\nE = «0.2499» +/- 0.0002\nK = «0.1251» +/- 0.0002\n",
	"in a log":    "my code\nstarting\n\n beta E E_err\n «2» «0.5002» 0.0003\n «4» «0.2499» 0.0002\n «5» «0.2001» 0.0002\nfinished\n",
	"JSON":        `[{"beta":«2»,"E":«0.5002»,"err":0.0003},{"beta":«4»,"E":«0.2499»,"err":0.0002}]`,
}

var classicalParticle = Options{System: testsystems.Spec("n=1 beads=1")}

func TestASpoiledValueNeverPassesUnseen(t *testing.T) {
	marked, r := regexp.MustCompile(`«(.*?)»`), rand.New(rand.NewPCG(1, 1))
	for name, template := range passingTables {
		clean := judged(t, marked.ReplaceAllString(template, "$1"), classicalParticle)
		if clean.Verdict != Pass {
			t.Fatalf("%s: %+v", name, clean)
		}
		for _, at := range marked.FindAllStringSubmatchIndex(template, -1) {
			value, line := template[at[2]:at[3]], 1+strings.Count(template[:at[0]], "\n")
			x, _ := strconv.ParseFloat(value, 64)
			for _, spoiled := range []string{fmt.Sprintf("%.4f", x*(1.1+r.Float64())+0.01), "-" + value, "0", "nan", value + "x", "oops", value + " 7", ""} {
				text := marked.ReplaceAllString(template[:at[0]]+spoiled+template[at[1]:], "$1")
				report, err := tryText(t, text, classicalParticle)
				if err != nil || report.Verdict != Pass {
					continue
				}
				named := slices.ContainsFunc(report.LeftOut, func(o Omission) bool {
					return o.Data && (o.First <= line && line <= o.Last || name == "JSON")
				})
				// A word in the place of a value becomes part of its name, and these values have names that mean nothing.
				inUnknownColumn := slices.Contains([]string{"0.71", "0.68", "0.66", "0.0001"}, value) ||
					slices.ContainsFunc(report.Files[0].Columns, func(c Column) bool { return c.ReadAs == ignored && strings.HasSuffix(c.Name, " oops") })
				if !named && !inUnknownColumn {
					t.Errorf("%s: %q for %s on line %d passes unseen: %+v", name, spoiled, value, line, report.LeftOut)
				}
			}
		}
		for _, reading := range clean.Files {
			for _, c := range reading.Columns {
				if unknown := slices.Contains([]string{"acceptance", "label", "x3"}, c.Name); unknown != (c.ReadAs == ignored && c.Reason != "") {
					t.Errorf("%s: %+v", name, c)
				}
			}
		}
	}
}

func TestEachParameterHasItsOrigin(t *testing.T) {
	report := judged(t, "# mass = 2\na,E\n0.5,0.4854(20)\n0.25,0.4965(20)\n", Options{System: testsystems.Spec("n=1 tau=8")})
	want := []Parameter{
		{"n", "1", FromFlag, ""}, {"d", "1", FromDefault, ""}, {"beads", "", FromColumn, "a"}, {"tau", "8", FromFlag, ""},
		{"propagator", "pa", FromDefault, ""}, {"statistics", "fermi", FromDefault, ""}, {"omega", "1", FromDefault, ""}, {"mass", "2", FromInput, "line 1"},
	}
	if got := report.Files[0].Parameters; report.Verdict != Pass || !slices.Equal(got, want) {
		t.Errorf("%s, with %+v", report.Verdict, got)
	}
}

func TestAFlagThatOverridesTheFileIsNamed(t *testing.T) {
	report := judged(t, "# beta = 2\nE,err\n0.5002,0.0003\n", Options{System: testsystems.Spec("n=1 beads=1 tau=4")})
	if report.Verdict != Fail || report.Hints[0] != "A flag overrides tau = 2, which line 1 gives." {
		t.Errorf("%s, with %q", report.Verdict, report.Hints)
	}
}

func TestAParameterUnderAnUnknownNameIsSuspected(t *testing.T) {
	report := judged(t, "lambda,E,err\n0,0.5002,0.0003\n1,0.6,0.0003\n", Options{System: testsystems.Spec("n=1 beads=1 tau=2")})
	if report.Verdict != Fail || !strings.Contains(report.Hints[0], `the column "lambda"`) {
		t.Errorf("%s, with %q", report.Verdict, report.Hints)
	}
}

// noise prints rows of a counter and a value of the given mean.
func noise(seed uint64, format string, rows int, mean float64) string {
	r := rand.New(rand.NewPCG(seed, 5))
	var text strings.Builder
	for step := range rows {
		fmt.Fprintf(&text, format, 10*step, mean*(1+r.NormFloat64()/10))
	}
	return text.String()
}

func TestEachRunIsJudged(t *testing.T) {
	const row = "%d %.6f\n"
	right, wrong := noise(1, row, 1000, 0.5), noise(2, row, 200, 0.6)
	for name, c := range map[string]struct {
		text, energy string
		want         []Verdict
	}{
		"a rerun appended":      {"step E\n" + wrong + right, "", []Verdict{Fail, Pass}},
		"under a second header": {"step E\n" + right + "step E\n" + wrong, "", []Verdict{Pass, Fail}},
		"with no header":        {wrong + right, "$2", []Verdict{Fail, Pass}},
		"counted in time":       {"time E\n" + wrong + right, "E", []Verdict{Fail, Pass}},
		"with no counter":       {"E\n" + noise(2, "%.6[2]f\n", 200, 0.6) + "E\n" + noise(1, "%.6[2]f\n", 1000, 0.5), "", []Verdict{Fail, Pass}},
		"after a false start":   {"step E\n0 3.0\n10 2.0\n" + right, "", []Verdict{Pass}},
		"before a false start":  {"step E\n" + right + "0 3.0\n10 2.0\n", "", []Verdict{Pass, Inconclusive}},
		"a mass that changes":   {"step mass x2\n" + noise(1, "%d 1 %.6f\n", 1000, 0.5) + noise(1, "%d 2 %.6f\n", 1000, 0.25), "", []Verdict{Pass, Pass}},
		"a running mean":        {"step E E_avg\n" + noise(1, "%d %.6f 0.4\n", 1000, 0.5), "", []Verdict{Pass}},
	} {
		report, err := tryText(t, c.text, Options{System: testsystems.Spec("n=1 beads=1 tau=2"), Energy: c.energy})
		if err != nil {
			t.Errorf("%s: %v", name, err)
			continue
		}
		var got []Verdict
		for _, check := range report.Checks {
			got = append(got, check.Verdict)
		}
		if !slices.Equal(got, c.want) || len(report.Combined) > 0 {
			t.Errorf("%s: %v, want %v", name, got, c.want)
		}
	}
}

func TestEveryExpressionCounts(t *testing.T) {
	r, text := rand.New(rand.NewPCG(6, 6)), "a b q\n"
	for range 2000 {
		text += fmt.Sprintf("%.5f %.5f %.5f\n", 0.5+r.NormFloat64()/10, 0.55+r.NormFloat64()/10, r.NormFloat64()*0.70710678)
	}
	report := judged(t, text, Options{System: testsystems.Spec("n=1 beads=1 tau=2"), Energy: "a", Energies: []string{"b"}, Observe: []string{"x2=q^2", "x=q", "x4=q**4"}})
	var got []string
	for _, c := range report.Checks {
		got = append(got, fmt.Sprint(c.Quantity, " ", c.Verdict))
	}
	if want := []string{"E_T pass", "E_T fail", "x2 pass", "x pass", "x4 pass"}; !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestTypedValues(t *testing.T) {
	for _, c := range []struct {
		flags, value string
		want         Verdict
	}{
		{"tau=2", "E_T=0.5002(3)", Pass}, {"tau=2", "0.5002 ± 0.0003", Pass}, {"tau=2", "E_T = 0.51(1)e-1", Fail},
		{"tau=2", "density(0)=0.5641896", Pass}, // 1/√π
		{"temperature=10K hbar-omega=1meV", "E=0.8617(1) meV", Pass}, {"temperature=10K hbar-omega=1meV", "E [K]=10.000(1)", Pass},
	} {
		report, err := Run(t.Context(), nil, Options{System: testsystems.Spec("n=1 beads=1 " + c.flags), Values: []string{c.value}})
		if err != nil || report.Verdict != c.want {
			t.Errorf("%s: %+v, %v", c.value, report, err)
		}
	}
	for value, want := range map[string]string{"foo=1": "write a quantity", "E=one": "not a number", "W2=1": "periodic box", "E=1meV": "physical units"} {
		if _, err := Run(t.Context(), nil, Options{System: testsystems.Spec("n=1 beads=1 tau=2"), Values: []string{value}}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", value, err, want)
		}
	}
}
