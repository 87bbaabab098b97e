package validate

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/beadref/beadref/internal/testsystems"
)

// outcome gives the verdict with what was checked and said, or else the error.
func outcome(t *testing.T, text string, options Options) string {
	report, err := tryText(t, text, options)
	if err != nil {
		return "error: " + err.Error()
	}
	var checked []string
	for _, c := range report.Checks {
		checked = append(checked, string(c.Quantity))
	}
	return fmt.Sprint(report.Verdict, " ", checked, " ", report.Hints, report.Notes)
}

// expectOutcome wants a start, and after "…" something that comes later.
func expectOutcome(t *testing.T, text string, options Options, want string) {
	t.Helper()
	start, later, _ := strings.Cut(want, "…")
	if got := outcome(t, text, options); !strings.HasPrefix(got, start) || !strings.Contains(got, later) {
		t.Errorf("%.100q: got %q, want %q", text, got, want)
	}
}

// For one particle at τ = 4, the normal modes give E_T = ⟨x²⟩ = 7/15 on four beads and 0.50393 on eight.
func TestNamesThatMeanSomethingElse(t *testing.T) {
	for _, c := range [][3]string{
		{"P,E,-E\n4,0.467(1),-0.467(1)\n", "", "pass [E_T] "},
		{"P,<x>^2,<x^2>\n4,0.000(1),0.467(1)\n", "", "pass [x2] "},
		{"P,<S>\n4,1.000(1)\n", "", "pass [sign] "},
		{"P,E (exact),E (PIMC),E (virial estimator),E(k)\n4,0.5187,0.467(1),0.467(1),3\n", "", "pass [E_T E_T] "},
		{"P,E,sigma,err\n4,0.51,0.05,0.002\n", "", "fail"},
		{"P,E,E_err,dE\n4,0.51,0.002,0.05\n", "", "fail"},
		{"P,exact,E,error\n4,0.4667,0.5123,0.0456\n", "", "error…distance between"},
		{"P,exact,E,error\n4,0.4667,0.5100,9.3\n8,0.5039,0.5500,9.1\n", "", "error…distance between"},
		{"P,exact,E,error\n4,0.467,0.468,0.001\n8,0.504,0.505,0.001\n", "", "pass"},
		{"name exact mean error\nE 0.4667 0.5123 0.0456\n", "beads=4", "error…distance between"},
		{"name mean std stderr\nE 0.51 0.05 0.002\n", "beads=4", "fail"},
		{"name mean std\nE 0.51 0.05\n", "beads=4", "pass…far too wide"},
		{"N = 4\nE = 0.467(1)\n", "beads=4", "pass"},
		{"N = 1\nE = 0.467(1)\n", "beads=4", "pass"},
		{"N = 8\nE = 0.467(1)\n", "beads=4", "error…ambiguous"},
		{"P,E,dt\n4,0.467(1),0.01\n", "", "pass…\"dt\" was left out"},
		{"P,E,K\n4,0.467(1),1\n8,0.504(1),1\n", "", "pass [E_T E_T] …\"K\" was left out"},
		{"P,E,K\n4,0.467(1),1.0e+00\n8,0.504(1),1.0e+00\n", "", "pass [E_T E_T] …\"K\" was left out"},
		{"P,E,K\n4,0.467(1),0.30+/-0.01\n8,0.504(1),0.30+/-0.01\n", "", "fail"},
		{"P,E,K\n4,0.467(1),0.30\n8,0.504(1),0.31\n", "", "fail"},
		{"P,nt,E,L\n4,1000,0.467(1),20\n", "omega=1", "pass"},
		{"P,E,T (mK)\n4,0.467(1),20\n", "", "pass…not read in that unit"},
		{"P,E,T (Celsius)\n4,0.467(1),20\n", "", "pass…not a known unit"},
		{"P,H,x2\n4,0.9(1),0.467(1)\n", "", "pass [x2] …does not cover the energy"},
		{"P,E/hw\n4,1.400(3)\n", "hbar-omega=3meV", "fail"},
		{"P,E/hw\n4,0.467(1)\n", "hbar-omega=3meV", "pass"},
		{"P,E/hw\n4,1.400(3)\n", "hbar-omega=3meV d=2 omega=1,2", "error…in ħω"},
		{"lag,G,err\n0,0.467,0.001\n5,0.1,0.001\n6,0.1,0.001\n", "beads=4", "error…2 of its 3 times"},
		{"Running P = 4\nE = 0.467(1)\nRunning P = 8\nE = 0.504(1)\n", "", "pass [E_T E_T] "},
	} {
		expectOutcome(t, c[0], Options{System: testsystems.Spec("n=1 tau=4 " + c[1])}, c[2])
	}
}

// samples prints 600 steps, with the same noisy value in each place for one.
func samples(format string, first int, mean float64) (text string) {
	r := rand.New(rand.NewPCG(5, uint64(first)))
	for step := first; step < first+600; step++ {
		text += fmt.Sprintf(format+"\n", step, mean*(1+r.NormFloat64()/10))
	}
	return text
}

func TestWhatASeriesSaysOfItsSystem(t *testing.T) {
	cold, warm := correlation(0, 8, 4), correlation(0, 8, 2)
	run := "step E\n" + samples("%d %.5f", 0, cold)
	for _, c := range [][3]string{
		{"# beta = 4\n" + run + "# beta = 2\n" + samples("%d %.5f", 600, warm), "beads=8", "pass [E_T E_T] "},
		{run + "eps = 0.7\n" + samples("%d %.5f", 600, cold), "beads=8 tau=4", "pass [E_T] "},
		{"beta = 4\ntau = 0.5\n" + run, "", "pass"},
		{"tau = 0.5\nbeta = 4\n" + run, "", "pass"},
		{"Time step: 0.01\n" + run, "beads=8 tau=4", "pass…was passed over"},
		{"# run with d=3 and more\n" + run, "beads=8 tau=4", "pass…d = 3 on line 1"},
		{"# V(x) = x^4\n" + run, "beads=8 tau=4", "pass…V(x) = x^4"},
		{"step T E\n" + samples("%d 0.25 %.5f", 0, cold) + samples("%d 0.5 %.5f", 600, warm), "beads=8", "pass [E_T E_T] "},
		{"step T E\n" + samples("%d 0.5 %.5f", 0, cold), "beads=8 tau=4", "pass…which the column T gives"},
		{"step a E\n" + samples("%d 0.5 %.5f", 0, cold), "tau=4", "pass"},
		{"step <E_prim> E_vir\n" + samples("%d %.5f %.5[2]f", 0, cold), "beads=8 tau=4", "pass [E_T E_T] "},
	} {
		expectOutcome(t, c[0], Options{System: testsystems.Spec("n=1 " + c[1])}, c[2])
	}
	if got := outcome(t, "# N = 8, T = 4, m = 1\n"+run, Options{System: testsystems.Spec("n=1 beads=8 tau=4")}); strings.Contains(got, "The file has") {
		t.Errorf("a comment that agrees draws a warning: %s", got)
	}
	for factor, want := range map[float64]string{1: "pass [E_T] ", 1.1: "fail"} {
		expectOutcome(t, "step E/N\n"+samples("%d %.5f", 0, factor*cold), Options{System: testsystems.Spec("n=3 statistics=boltzmann beads=8 tau=4")}, want)
	}
	options := Options{System: testsystems.Spec("n=1 beads=8 tau=4"), Energy: " ", Energies: []string{""}}
	expectOutcome(t, run, options, "pass…An --energy is empty")
	expectOutcome(t, "a b\n1 2\n2 3\n", options, "error…known quantity")
}

func TestOnlyTheLastRunningMeanIsJudged(t *testing.T) {
	options, exact := Options{System: testsystems.Spec("n=1 beads=8 tau=4")}, correlation(0, 8, 4)
	r := rand.New(rand.NewPCG(6, 6))
	for range 10 {
		running, wrong, separate := "block E err\n", "block E err\n", "block E err\n"
		sum, squares := 0.0, 0.0
		for i := 1.0; i <= 50; i++ {
			x := exact + r.NormFloat64()/20
			sum, squares = sum+x, squares+x*x
			errorBar := math.Sqrt(max(squares/i-sum*sum/i/i, 0) / max(i-1, 1))
			running, wrong = running+fmt.Sprintf("%v %.6f %.6f\n", i, sum/i, errorBar), wrong+fmt.Sprintf("%v %.6f %.6f\n", i, sum/i+0.06, errorBar)
			separate += fmt.Sprintf("%v %.6f %.6f\n", i, x, (1+r.Float64())/20)
		}
		expectOutcome(t, running, options, "pass [E_T] …lines 2-50")
		expectOutcome(t, wrong, options, "fail [E_T] ")
		if report := judged(t, separate, options); len(report.Checks) != 50 {
			t.Errorf("%d of 50 separate results were checked", len(report.Checks))
		}
	}
}
