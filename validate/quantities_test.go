package validate

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/beadref/beadref/internal/testsystems"
)

// A particle on one bead at τ = 1 has the standard normal distribution on each axis.
func normalBelow(x float64) float64 { return math.Erfc(-x/math.Sqrt2) / 2 }

func TestAHistogramIsComparedWithBinMeans(t *testing.T) {
	options := Options{System: testsystems.Spec("n=1 beads=1 tau=1")}
	centres, edges, points, exact := "x,density,err\n", "x_lo,x_hi,density\n", "x,density,err\n", "x,density\n"
	for x := -3.0; x <= 3; x++ {
		mean, point := normalBelow(x+0.5)-normalBelow(x-0.5), math.Exp(-x*x/2)/math.Sqrt(2*math.Pi)
		centres, edges = centres+fmt.Sprintf("%v,%.7f,1e-6\n", x, mean), edges+fmt.Sprintf("%v,%v,%.9g\n", x-0.5, x+0.5, mean)
		points, exact = points+fmt.Sprintf("%v,%.7f,1e-6\n", x, point), exact+fmt.Sprintf("%v,%.12g\n", x, point)
	}
	for text, want := range map[string]Verdict{centres: Pass, edges: Pass, points: Fail, exact: Pass} {
		if report := judged(t, text, options); report.Verdict != want || len(report.Checks) != 7 || len(report.Combined) > 0 {
			t.Errorf("%s: %+v", text, report.Checks)
		}
	}
	// In two dimensions, a ring from a to b holds e^(−a²/2) − e^(−b²/2) of the particle.
	rings := "r,density,err\n"
	for a := 0.0; a < 3; a += 0.75 {
		b := a + 0.75
		rings += fmt.Sprintf("%v,%.8f,1e-7\n", (a+b)/2, (math.Exp(-a*a/2)-math.Exp(-b*b/2))/(math.Pi*(b*b-a*a)))
	}
	if report := judged(t, rings, Options{System: testsystems.Spec("n=1 d=2 beads=1 tau=1")}); report.Verdict != Pass || report.Checks[0].BinWidth != 0.75 {
		t.Errorf("%+v", report.Checks)
	}
}

// The tails of a real histogram have bins of no counts, and of one or two.
func TestSampledHistograms(t *testing.T) {
	const samples, bins, width = 3000, 30, 1.0 / 3
	r, failures := rand.New(rand.NewPCG(7, 7)), 0
	histogram := func(spread float64) string {
		counts, text := [bins]float64{}, "x density err\n"
		for range samples {
			counts[min(max(int(spread*r.NormFloat64()/width+bins/2), 0), bins-1)]++
		}
		for i, count := range counts {
			text += fmt.Sprintf("%.3f %.6f %.6f\n", (float64(i)+0.5-bins/2)*width, count/samples/width, math.Sqrt(count)/samples/width)
		}
		return text
	}
	options := Options{System: testsystems.Spec("n=1 beads=1 tau=1")}
	for range 12 {
		if judged(t, histogram(1), options).Verdict != Pass {
			failures++
		}
	}
	if narrow := judged(t, histogram(0.8), options); failures > 0 || narrow.Verdict != Fail {
		t.Errorf("%d correct histograms did not pass, and one that is 20%% too narrow got %s", failures, narrow.Verdict)
	}
}

// correlation is ⟨x_0 x_k⟩ of one particle, from the normal modes of its ring.
func correlation(k, beads int, tau float64) (sum float64) {
	step := tau / float64(beads)
	for j := range beads {
		angle := 2 * math.Pi * float64(j) / float64(beads)
		sum += math.Cos(angle*float64(k)) / ((2-2*math.Cos(angle))/step + step) / float64(beads)
	}
	return sum
}

func TestTheTimesOfACorrelator(t *testing.T) {
	for header, step := range map[string]float64{"lag,corr": 1, "k,C": 1, "tau,G(tau)": 1.0 / 3, "t,G": 1.0 / 3, "t,corr": 1.0 / 12, "t,C(t)": 1} {
		text := header + ",err\n"
		for k := range 7 {
			// Every point is two error bars high, as correlated points may be.
			text += fmt.Sprintf("%.4g,%.6f,0.0001\n", float64(k)*step, correlation(k, 12, 4)+0.0002)
		}
		if report := judged(t, text, Options{System: testsystems.Spec("n=1 beads=12 tau=4")}); count(report, Pass) != 7 || report.Verdict != Pass {
			t.Errorf("%s: %+v", header, report.Checks)
		}
	}
}

func TestACurveInATimeSeries(t *testing.T) {
	r, text := rand.New(rand.NewPCG(8, 8)), "step corr(0) c6\n"
	for step := range 400 {
		text += fmt.Sprintf("%d %.5f %.5f\n", step, correlation(0, 12, 12)+r.NormFloat64()/10, correlation(6, 12, 12)+r.NormFloat64()/10)
	}
	// The far point is lost in its noise, which is small beside the curve's height.
	report := judged(t, text, Options{System: testsystems.Spec("n=1 beads=12 tau=12"), Observe: []string{"corr(1/2)=c6"}})
	if report.Verdict != Pass || count(report, Pass) != 2 {
		t.Errorf("%+v", report.Checks)
	}
}

func TestNamesAndUnits(t *testing.T) {
	const warm = "n=1 beads=1 temperature=300K "
	for _, c := range []struct{ flags, text string }{
		// Two bosons on one bead: Z = (z₁² + z₂)/2, with z₁ = 1/τ and z₂ = 1/(τ√(τ² + 4)).
		{"n=2 statistics=bose beads=1 tau=1", "k,cycle,err\n1,0.6910,0.0002\n2,0.3090,0.0002\n3,0,0\n"},
		{"n=1 beads=1", "m,omega,beta,<x^2>,err,<K>,err,V_mean,err\n2,3,5,0.01111,1e-5,0.1000,1e-4,0.1001,1e-4\n"},
		{"n=1 tau=8", "dt,E_prim,err,E_vir,err\n0.333,0.4934,1e-4,0.4935,1e-4\n"},
		{"n=3 d=2 beads=1 statistics=boltzmann", "T,E/N\n0.5,1.0000\n"},
		// k_B T at 300 K, from tables.
		{warm + "hbar-omega=1meV", "E [kJ/mol],E (kcal/mol),E_cm-1,E [THz],E [Ry],E/mHa\n2.49434,0.596161,208.510,6.25099,0.00190009,0.950043\n"},
		{"n=1 beads=1 hbar-omega=1meV", "beta [1/Ha],E\n1000,1.00000 mHa\n"},
		// x2 = k_B T/k, where k is 1 hartree per bohr², and a bohr is 0.529177 Å.
		{warm + "spring=1 mass=1amu", "x2 [Å^2],x2 [bohr²],x2 (nm^2)\n2.66039e-4,9.50043e-4,2.66039e-6\n"},
		// HANDE's manual samples 34.2506(70) hartree for this gas.
		{"n=7 d=3", "rs,theta,E\n1,1,34.2506(70)\n"},
		{"n=1 d=3 tau=0.01", "L,E,pressure\n10,150.000,0.100000\n"},
	} {
		report, err := tryText(t, c.text, Options{System: testsystems.Spec(c.flags)})
		if err != nil || report.Verdict != Pass || len(report.LeftOut) > 0 || slices.ContainsFunc(report.Files[0].Columns, func(c Column) bool { return c.ReadAs == ignored }) {
			t.Errorf("%s: %+v, %v", c.text, report, err)
		}
	}
}

// In x⁴ on one bead, E_T = (1/2 + 1/4)·k_B T and V is a third of it.
func TestInAWellTwiceThePotentialIsNotTheEnergy(t *testing.T) {
	const kT = 2.49434 // kJ/mol
	options := Options{System: testsystems.Spec("n=1 d=1 beads=1 temperature=300K mass=1amu potential=x^4")}
	report := judged(t, "#\"Step\",\"Potential Energy (kJ/mole)\"\n"+noise(1, "0,%.6[2]f\n", 500, kT/4), options)
	if report.Verdict != Pass || len(report.Checks) != 1 || report.Checks[0].Quantity != "V" {
		t.Errorf("%+v", report.Checks)
	}
	// The polynomial stays in hartree, whatever the unit of a column.
	if report := judged(t, "E [kJ/mol]\n1.8708(1)\n", options); report.Verdict != Pass || report.Checks[0].System.EnergyUnit != "hartree" {
		t.Errorf("%+v", report.Checks)
	}
}

func TestTheNearestImageIsMentionedWhereItWouldShow(t *testing.T) {
	for beads, want := range map[string]bool{"2": true, "64": false} {
		report := judged(t, "E\n34.2506(70)\n", Options{System: testsystems.Spec("n=7 d=3 rs=1 theta=1 beads=" + beads)})
		if got := strings.Contains(strings.Join(report.Notes, " "), "nearest image"); got != want || report.Verdict != Pass {
			t.Errorf("%s beads: %s, with %q", beads, report.Verdict, report.Notes)
		}
	}
}

func TestOnlyTheDigitsThatCanBeTestedAreAskedFor(t *testing.T) {
	for _, c := range []struct {
		value, errorBar string
		tolerance       float64
		want            int
	}{{"123456.789012345", "50", 0, 8}, {"0.5", "0.1", 0, fewestDigits}, {"1.23456789012", "", 0, 15}, {"1.5", "", 1e-20, 24}} {
		m := &measurement{measured: c.value, error: c.errorBar}
		if err := m.parse(); err != nil {
			t.Fatal(err)
		}
		if got := m.testableDigits(Options{Tolerance: c.tolerance}); got != c.want {
			t.Errorf("%+v: %d digits", c, got)
		}
	}
}
