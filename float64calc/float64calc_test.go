package float64calc_test

import (
	"context"
	"fmt"
	"math"
	"strconv"
	"testing"

	"github.com/beadref/beadref/float64calc"
	"github.com/beadref/beadref/internal/testsystems"
	"github.com/beadref/beadref/model"
)

func evaluate(t *testing.T, system model.System, method float64calc.Method) float64calc.Result {
	t.Helper()
	result, err := float64calc.Evaluate(t.Context(), system, float64calc.Options{Method: method, Quantities: model.AllQuantities()})
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func checkRow(t *testing.T, row testsystems.Row, method float64calc.Method, tolerance func(model.Quantity) float64) {
	result := evaluate(t, testsystems.Must(t, row.Spec), method)
	for q, text := range row.Values {
		// Z is compared through lnZ where float64 cannot hold it.
		if want, _ := strconv.ParseFloat(text, 64); math.Abs(want) > 1e-300 && !math.IsInf(want, 0) {
			allowed := tolerance(q) * math.Abs(want)
			if q == model.S { // the difference of lnZ and τ E_T
				allowed += 1e-14 * math.Abs(result[model.LnZ].Float64())
			}
			if got := result[q].Float64(); !(math.Abs(got-want) <= allowed) {
				t.Errorf("%v: %s by %s is %v, want %v", row.Spec, q, method, got, want)
			}
		}
	}
}

func TestStableKeepsTwelveDigits(t *testing.T) {
	for _, file := range []string{"fermions", "systems"} {
		for _, row := range testsystems.Reference(t, file) {
			checkRow(t, row, float64calc.Stable, func(model.Quantity) float64 { return 1e-12 })
		}
	}
}

// The printed formulas must be right where nothing cancels: few particles, a
// moderate time step, and an average sign that is not small.
func TestPrintedFormulasWhereTheyWork(t *testing.T) {
	checked := map[float64calc.Method]int{}
	for _, row := range testsystems.Reference(t, "systems") {
		system := testsystems.Must(t, row.Spec)
		tau, _ := system.Tau().Float64()
		if sign, err := strconv.ParseFloat(row.Values[model.Sign], 64); err == nil && sign < 1e-3 || tau < 0.1 || tau > 3 {
			continue
		}
		for _, method := range []float64calc.Method{float64calc.Newton, float64calc.Closed} {
			if _, err := float64calc.Evaluate(t.Context(), system, float64calc.Options{Method: method}); err == nil {
				checkRow(t, row, method, func(model.Quantity) float64 { return 1e-7 })
				checked[method]++
			}
		}
	}
	if checked[float64calc.Newton] < 10 || checked[float64calc.Closed] < 5 {
		t.Errorf("only %v rows were checked", checked)
	}
}

// The recursion is known to be first off by 10% near these n.
func TestTheRecursionFailsAsPrinted(t *testing.T) {
	for tau, want := range map[string]int{"0.1": 32, "1": 9, "10": 4} {
		n := 1
		for ; n < 100; n++ {
			system := testsystems.System(t, fmt.Sprintf("beads=16 tau=%s n=%d", tau, n))
			if math.Abs(evaluate(t, system, float64calc.Newton)[model.Z].Float64()/evaluate(t, system, float64calc.Stable)[model.Z].Float64()-1) > 0.1 {
				break
			}
		}
		if n < want-1 || n > want+1 {
			t.Errorf("at τ = %s it first fails at n = %d, want about %d", tau, n, want)
		}
	}
}

func TestRefusals(t *testing.T) {
	for pairs, method := range map[string]float64calc.Method{"n=2 d=2": float64calc.Closed, "n=2": "magic", "n=1e7 d=3": float64calc.Stable} {
		if _, err := float64calc.Evaluate(t.Context(), testsystems.System(t, pairs+" beads=4 tau=1"), float64calc.Options{Method: method}); err == nil {
			t.Errorf("%s by %s was accepted", pairs, method)
		}
	}
	for _, path := range []model.Path{{}, {Positions: [][][]float64{{{0}}}}, {Positions: [][][]float64{{{0}}, {{0}, {1}}}, Kappa: 1}, {Positions: [][][]float64{{{math.NaN()}}}, Kappa: 1}} {
		if _, _, err := float64calc.Integrand(path); err == nil {
			t.Errorf("%v was accepted", path)
		}
	}
}

func Example() {
	system, err := model.Spec{N: "100", D: "3", Beads: "16", Tau: "1"}.System()
	if err != nil {
		panic(err)
	}
	result, err := float64calc.Evaluate(context.Background(), system, float64calc.Options{Method: float64calc.Stable})
	if err != nil {
		panic(err)
	}
	fmt.Printf("%.9f\n", result[model.ET].Float64())
	// Output: 692.712368351
}
