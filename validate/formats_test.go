package validate

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/beadref/beadref/internal/testsystems"
)

// The true value at four beads, from the reference rows, is 6.79174.
func TestEveryLayoutPassesARightValueAndFailsAWrongOne(t *testing.T) {
	for _, text := range []string{
		"P = 4\nE = 6.7921 +/- 0.0005\n",
		"12:00:01 INFO beads: 4, energy: 6.7921(5)\n",
		"P: 4\nE:\n  mean: 6.7921\n  error: 0.0005\n",
		"# name mean error\nbeads 4 0\nE 6.7921 0.0005\n",
		"P,observable,mean,err\n4,E,6.7921,0.0005\n",
		"Our results:\n\n| P | E |\n|---|---|\n| 4 | 6.7921 ± 0.0005 |\n\n2 more runs follow.",
		"| P | 4 | 16 |\n|---|---|---|\n| E | 6.7921(5) | 7.9107(4) |",
		"\\begin{tabular}{cc}\n\\toprule\n$P$ & $\\langle E\\rangle$ \\\\\n\\midrule\n4 & $6.7921 \\pm 5\\times10^{-4}$ \\\\\n\\bottomrule\n\\end{tabular}\n",
		`{"columns":["P","E","err"],"index":[0],"data":[[4,6.7921,0.0005]]}`,
		"note,P,E,err\n\"first\nrun\",4,6.7921,0.0005\n",
	} {
		for value, want := range map[string]Verdict{"6.7921": Pass, "6.8921": Fail} {
			report, err := tryText(t, strings.Replace(text, "6.7921", value, 1), Options{System: testsystems.Spec("n=4 tau=5")})
			if err != nil || report.Verdict != want {
				t.Errorf("%q with %s: %+v, %v", text, value, report, err)
			}
		}
	}
}

func TestNumPyFilesAreJudged(t *testing.T) {
	for name, columns := range map[string][]string{"frame-records.npy": nil, "frame-fortran.npy": {"beads", "E_T", "E_T_err"}} {
		content, err := os.ReadFile(filepath.Join("internal", "tables", "testdata", "saved", name))
		if err != nil {
			t.Fatal(err)
		}
		report := judged(t, string(content), Options{System: testsystems.Spec("n=4 tau=5"), Columns: columns})
		if len(report.Checks) != 3 || report.Checks[0].Verdict != Pass || report.Checks[1].Verdict != Pass {
			t.Errorf("%s: %+v", name, report.Checks)
		}
	}
}
