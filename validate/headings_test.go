package validate

import (
	"fmt"
	"strings"
	"testing"

	"github.com/beadref/beadref/internal/testsystems"
)

// For one particle on four beads, the normal modes give E_T = ⟨x²⟩ = 7/15 at τ = 4, and
// 98/153 at τ = 2. At τ = 4, Z(τ)² ± Z(2τ) gives 0.9147 for two bosons and 1.8091 for two fermions.

// expectRightAndWrong takes a text in which @ marks one value. With a 1 put there it must fail.
func expectRightAndWrong(t *testing.T, text, flags, want string) {
	t.Helper()
	options := Options{System: testsystems.Spec(flags)}
	expectOutcome(t, strings.Replace(text, "@", "", 1), options, want)
	expectOutcome(t, strings.Replace(text, "@", "1", 1), options, "fail")
}

func latex(rows ...string) string {
	return "\\begin{tabular}{ccccc}\n\\toprule\n" + strings.Join(rows, " \\\\\n") + " \\\\\n\\bottomrule\n\\end{tabular}\n"
}

func TestHeadingsHoldForTheirColumns(t *testing.T) {
	const one, two, both = "n=1 tau=4", "n=2 tau=4", "pass [E_T E_T] "
	for _, c := range [][3]string{
		{latex(`& \multicolumn{2}{c}{$\beta=4$} & \multicolumn{2}{c}{$\beta=2$}`, `\cmidrule{2-3}`+"\n"+`$P$ & $E$ & err & $E$ & err`, `4 & @0.467 & 0.001 & 0.641 & 0.001`), "n=1", both},
		{latex(`\multirow{2}{*}{$P$} & \multicolumn{2}{c}{$E$}`, `& $\beta=4$ & $\beta=2$`, "\\midrule\n4 & @0.467(1) & 0.641(1)"), "n=1", both},
		{latex(`& \multicolumn{2}{c}{Energy}`, `$P$ & primitive & virial`, `4 & 0.467(1) & @0.467(1)`), one, both},
		{latex(`& PIMC & Exact`, `$P$ & $E$ & $E$`, `4 & @0.467(1) & 0.5187`), one, "pass [E_T] "},
		{latex(`& Bosons &`, `$P$ & $E$ & $E$`, `4 & @0.915(1) & 1.809(1)`), two, both},
		{latex(`& \multicolumn{2}{c}{per particle}`, `$P$ & $E$ & $V$`, `4 & @0.9045(5) & 0.4523(5)`), two, "pass [E_T V] "},
		{latex(`& \multicolumn{2}{c}{Energies (K)}`, `$P$ & $E$ & $V$`, `4 & @16.25(1) & 8.12(1)`), one + " hbar-omega=3meV", "pass [E_T V] "},
		{latex(`& \multicolumn{2}{c}{This work}`, `$P$ & $E$ & $V$`, `4 & @0.467(1) & 0.233(1)`), one, "pass [E_T V] "},
		{latex(`& $P=4$ & $P=8$`, `$E$ & @0.467(1) & 0.504(1)`), one, both},
		{",Bosons,,Fermions,\nP,E,E_err,E,E_err\n4,@0.915,0.001,1.809,0.001\n", two, both},
		{",beta=4,beta=2\nP,E,E\n4,@0.467(1),0.641(1)\n", "n=1", both},
		{"\tbeta=4\t\tbeta=2\nP\tE\t\tE\n4\t@0.467(1)\t\t0.641(1)\n", "n=1", both},
		{"    beta=4    beta=2\nP   E         E\n4   @0.467(1)  0.641(1)\n", "n=1", both},
		{latex(`& $\lambda=1$ &`, `$P$ & $E$ & $E$`, `4 & 0.8(1) & @0.467(1)`), one, "pass [E_T] "},
		{latex(`& PA & TI`, `$P$ & $E$ & $F$`, `4 & @0.467(1) & 3`), one + " propagator=pa", "pass [E_T] "},
		{latex(`& $\beta=4$ & $\beta=2$`, `lag & corr & corr`, `0 & @0.467(1) & 0.641(1)`), "n=1 beads=4", "pass [corr(0) corr(0)] "},
		{"# beta=4     P=4\n# E          x2\n@0.467(1)   0.467(1)\n", "n=1", "pass [E_T x2] "},
		{"# made by run.py, reference run\n# P, E\n4,@0.467(1)\n", one, "pass [E_T] "},
		{",E,E\n,mean,sem\nP,,\n4,@0.467,0.001\n8,0.504,0.001\n", one, both},
		{"    Kinetic   Total\nP   energy    energy\n4   @0.233(1)  0.467(1)\n", one, "pass [K E_T] "},
		{"# 1  2      3\n# P  E      err\n  4  @0.467  0.001\n", one, "pass [E_T] "},
		{"Exact results,,\nP,E,err\n4,@0.467,0.001\n", one, "pass [E_T] "},
		{"P,E_bose,E (fermions),E_boltzmann,E_Fermi\n4,@0.915(1),1.809(1),0.933(1),2\n", two, "pass [E_T E_T E_T] "},
		{"type,P,E\nboson,4,@0.915(1)\nFermion,4,1.809(1)\n", two, both},
		{"Bosons\nP E\n4 0.915(1)\n\nDistinguishable\nP E\n4 @0.933(1)\n", two, both},
	} {
		expectRightAndWrong(t, c[0], c[1], c[2])
	}
}

func TestCellsAsPapersPrintThem(t *testing.T) {
	for _, text := range []string{
		latex(`$\beta$ & $P$ & $E$`, `4 & 8 & 0.504(1)`, `& 4 & @0.467(1)`),
		"| β | P | E |\n|--|--|--|\n| 4 | 8 | 0.504(1) |\n| | P=4 | **@0.467** ± 0.001 |\n",
		latex(`$\beta$ & Beads ($N$) & $E$`, `4 & 8 & 0.504(1)$^{a}$`, `4 & 4 & @0.467(1)\footnotemark[1]`, `Exact & & 0.5187`),
		latex(`$\beta$ & $P$ & $E$`, `4 & 8 & 0.504(1)$^*$`, `4 & 4 & \num{@4.67 \pm 0.01 e-1}`),
		"method,beta,P,E\nexact,4,4,0.5187\nPIMC,4,4,@0.467(1)\nPIMC,4,8,0.504(1)\n",
		"beta = 4\n--- P = 8 ---\nE = 0.504(1)\n--- P = 4 ---\nE = np.float64(@0.467) ± np.float64(0.001)\n",
	} {
		expectRightAndWrong(t, text, "n=1", "pass [E_T E_T] ")
	}
}

// With ħω = 3 meV, 7/15 ħω is 1.4 meV, 16.246 K and 51.449 µHa.
func TestUnitsAndScalesInNames(t *testing.T) {
	const reduced, physical = "n=1 beads=4 tau=4", "n=1 beads=4 tau=4 hbar-omega=3meV"
	for _, c := range [][2]string{
		{latex(`$E$ ($\times10^{-3}$) & err`, `@467 & 1`), reduced},
		{latex(`$P$ & $10^3 E$`, `4 & @467(1)`), reduced},
		{latex(`$P$ & $E \times 10^3$`, `4 & @467(1)`), reduced},
		{latex(`$P$ & $E$`, `& ($10^{-3}$)`, `4 & @467(1)`), reduced},
		{latex(`$P$ & $E$ ($10^{-6}$ Ha)`, `4 & @51.45(1)`), physical},
		{latex(`$P$ & $E$ ($\mu E_\mathrm{h}$)`, `4 & @51.45(1)`), physical},
		{latex(`$E/k_B$ (K)`, `@16.25(1)`), physical},
		{"E = @51.45 ± 0.01 µHa\n", physical},
		{"E in meV,err\n@1.400,0.001\n", physical},
		{"E (eV),err (meV)\n@0.001402,0.001\n", physical},
		{"T_K,E_K\n8.70339,@16.25(1)\n", "n=1 beads=4 hbar-omega=3meV"},
		{"E/hw\n@0.467(1)\n", "n=1 beads=4 tau=2 omega=2"},
		{"E/hw\n@0.467(1)\n", "n=1 beads=4 tau=2 spring=4 mass=1"},
	} {
		expectRightAndWrong(t, c[0], c[1], "pass [E_T] ")
	}
	options := Options{System: testsystems.Spec(reduced)}
	expectOutcome(t, latex(`$P$ & $E$ ($\times10^{3}$)`, `4 & 467(1)`), options, "error…known quantity")
	expectOutcome(t, "step,E (1e-3)\n"+samples("%d,%.2f", 0, 7000./15), options, "pass")
	expectOutcome(t, "step,E/hw\n"+samples("%d,%.5f", 0, 7./15), Options{System: testsystems.Spec("n=1 beads=4 tau=2 omega=2")}, "pass")
}

func TestNamesOfErrorBars(t *testing.T) {
	options := Options{System: testsystems.Spec("n=1 beads=4 tau=4")}
	for _, name := range []string{"std_error", "stat. error", "jackknife error", "E_jk_err", "E_err_jk", "std err of mean", "error (1σ)", "E_mean_err"} {
		expectRightAndWrong(t, "E,"+name+"\n@0.4680,0.0020\n", "n=1 beads=4 tau=4", "pass [E_T] ")
	}
	expectOutcome(t, "E,E_exact,σ\n0.4680,0.5187,0.002\n", options, "pass")
	for _, name := range []string{"95% CI", "rel_err", "E_exact,error"} {
		expectOutcome(t, "E,"+name+"\n0.4680"+strings.Repeat(",0.002", 1+strings.Count(name, ","))+"\n", options, "fail…not taken for an error bar")
	}
	expectOutcome(t, "E,Q\n0.467(1),0.9(1)\n", options, `pass…does not cover "Q"`)
}

func TestWhatALogPrintsAroundItsSeries(t *testing.T) {
	options := Options{System: testsystems.Spec("n=1 beads=4 tau=4")}
	run := "step E action\n" + samples("%d %.5f %.3[2]f", 0, 7./15)
	expectOutcome(t, "E = 4.0\n"+run+"Final energy = 0.4701\n", options, "pass [E_T] …does not cover")
	expectOutcome(t, run+"Final energy = 0.61 +/- 0.01\n", options, "fail")
	for mean, want := range map[float64]string{7. / 15: "pass [E_T] ", 0.5: "fail [E_T] "} {
		expectOutcome(t, "beta,P,E\n"+samples("4,4,%.5[2]f", 0, mean), Options{System: testsystems.Spec("n=1")}, want)
	}
	var lines strings.Builder
	for i, line := range strings.Split(run, "\n") {
		if fmt.Fprintln(&lines, line); i%25 == 24 {
			fmt.Fprintf(&lines, "%d / 600\n", i)
		}
	}
	expectOutcome(t, lines.String(), options, "pass [E_T] ")
	options.Energy = "$1"
	expectOutcome(t, strings.Repeat("0.4 0.5 ", 100)+"\n", options, "error…transpose")
}
