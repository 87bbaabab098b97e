package float64calc_test

import (
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/beadref/beadref/float64calc"
	"github.com/beadref/beadref/internal/testsystems"
	"github.com/beadref/beadref/model"
)

func values(t *testing.T, system model.System, method float64calc.Method, list string) map[model.Quantity]float64 {
	t.Helper()
	quantities, err := model.ParseQuantities(list)
	if err != nil {
		t.Fatal(err)
	}
	result, err := float64calc.Evaluate(t.Context(), system, float64calc.Options{Method: method, Quantities: quantities})
	if err != nil {
		t.Fatal(err)
	}
	numbers := map[model.Quantity]float64{}
	for q, value := range result {
		numbers[q] = value.Float64()
	}
	return numbers
}

func near(got, want, tolerance float64) bool { return math.Abs(got-want) <= tolerance*math.Abs(want) }

func TestStructureAgainstTheReference(t *testing.T) {
	checked := map[float64calc.Method]int{}
	for _, row := range testsystems.Reference(t, "structure") {
		system := testsystems.Must(t, row.Spec)
		sign := values(t, system, float64calc.Stable, "sign")[model.Sign]
		for _, method := range []float64calc.Method{float64calc.Stable, float64calc.Newton, float64calc.Closed} {
			if _, err := float64calc.Predict(model.List{system}, float64calc.Options{Method: method}); err != nil || method != float64calc.Stable && (sign < 1e-3 || system.Particles() > 20) {
				continue
			}
			for q, text := range row.Values {
				tolerance := 1e-11
				if method != float64calc.Stable {
					tolerance = 1e-8
				}
				if system.Xi().RatString() != "-1" { // only fermions have levels to turn to
					tolerance = max(tolerance, 1e-14/sign)
				}
				want, _ := strconv.ParseFloat(text, 64)
				if got := slices.Collect(maps.Values(values(t, system, method, string(q))))[0]; tolerance < 1e-3 {
					if checked[method]++; !near(got, want, tolerance) {
						t.Errorf("%v: %s by %s is %v, want %v", row.Spec, q, method, got, want)
					}
				}
			}
		}
	}
	if checked[float64calc.Stable] < 300 || checked[float64calc.Newton] < 100 || checked[float64calc.Closed] < 40 {
		t.Errorf("only %v values were checked", checked)
	}
}

// The cycles of these fermions cancel hundreds of digits, so only the levels can obey the sum rules.
func TestSumRulesOfColdFermions(t *testing.T) {
	for pairs, grid := range map[string]struct{ end, perUnit float64 }{
		"n=100 d=3 tau=1": {10, 5}, "n=800 tau=2": {43, 16}, "n=30+20 d=2 tau=40": {9, 5}, "n=20 omega=1,1.25,0.5 tau=5": {8, 4},
		"n=50 d=2 tau=1 coupling=0.25": {6, 10}, "n=100 tau=1 coupling=-0.005": {22, 8},
	} {
		system := testsystems.System(t, pairs+" beads=inf")
		n, got := float64(system.Particles()), values(t, system, float64calc.Stable, fmt.Sprintf("x2,x4,V,density(0:%v:1/%v)", grid.end, grid.perUnit))
		var moments [3]float64
		for q, density := range got {
			if q.Family() == model.Density {
				x, _ := q.Argument().Float64()
				for k := range moments {
					moments[k] += density * math.Pow(x, 2*float64(k)) * min(2, 1+1e9*x) / grid.perUnit / n // both sides of 0
				}
			}
		}
		if !near(moments[0], 1, 1e-9) || !near(moments[1], got[model.X2], 1e-9) || !near(moments[2], got[model.X4], 1e-9) {
			t.Errorf("%s: the density has the moments %v, but x2 = %v and x4 = %v", pairs, moments, got[model.X2], got[model.X4])
		}
		if potential := n * float64(system.Dimension()) * got[model.X2] / 2; system.Spec().Omega == "" && system.Coupling().Sign() == 0 && !near(potential, got[model.V], 1e-10) {
			t.Errorf("%s: x2 gives V = %v, want %v", pairs, potential, got[model.V])
		}
	}
}

func TestCyclesAndOccupationsAddUp(t *testing.T) {
	r := rand.New(rand.NewPCG(13, 1))
	for range 40 {
		n := 1 + r.IntN(30)
		pairs := fmt.Sprintf("n=%d+2 beads=8 tau=%s xi=%s", n, testsystems.LogUniform(r, 0.2, 20), testsystems.Pick(r, "1", "0", "0.4", "-1"))
		system, sums := testsystems.System(t, pairs), map[model.Quantity]float64{}
		for q, value := range values(t, system, float64calc.Stable, "cycle(1:32),occupation(0:250)") {
			sums[q.Family()] += value
		}
		if !near(sums[model.Occupation], float64(n+2), 1e-11) || system.Xi().Sign() >= 0 && !near(sums[model.Cycle], 1, 1e-11) {
			t.Errorf("%s: the sums are %v", pairs, sums)
		}
	}
}

// One bead of pa is the classical oscillator, with ζ = 1 + (ωτ)²/2.
func TestOneClassicalOscillator(t *testing.T) {
	const mass, omega, tau = 2, 1.5, 0.25
	system := testsystems.System(t, "n=1 beads=1 tau=0.25 mass=2 omega=1.5")
	for _, method := range []float64calc.Method{float64calc.Stable, float64calc.Newton, float64calc.Closed} {
		got := values(t, system, method, "x,x2,K,gap,mu,gyration,corr(1/2)")
		for q, want := range map[model.Quantity]float64{
			model.X: 0, model.Gyration: 0, model.X2: 1 / (mass * omega * omega * tau), model.K: 0.5 / tau,
			model.Gap: math.Acosh(1+omega*omega*tau*tau/2) / tau, model.Mu: math.Log(omega*tau) / tau,
		} {
			if !near(got[q], want, 1e-13) {
				t.Errorf("%s by %s is %v, want %v", q, method, got[q], want)
			}
		}
		if between := got["corr(0.5)"]; !math.IsNaN(between) {
			t.Errorf("a time between two beads gave %v", between)
		}
	}
}
