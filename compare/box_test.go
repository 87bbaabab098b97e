package compare_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/beadref/beadref/bigcalc"
	"github.com/beadref/beadref/float64calc"
	"github.com/beadref/beadref/internal/testsystems"
	"github.com/beadref/beadref/model"
)

// boxDigits returns the digits that float64 keeps of each quantity, and those that 53 bits keep.
func boxDigits(t *testing.T, system model.System, method float64calc.Method, quantities []model.Quantity) (double, plain map[model.Quantity]float64, exact bigcalc.Result) {
	t.Helper()
	exact, err := bigcalc.Evaluate(t.Context(), system, bigcalc.Options{Digits: 20, Quantities: quantities})
	if err != nil {
		t.Fatal(err)
	}
	got, err := float64calc.Evaluate(t.Context(), system, float64calc.Options{Method: method, Quantities: quantities})
	if err != nil {
		t.Fatal(err)
	}
	wide, err := bigcalc.EvaluatePlain(t.Context(), model.List{system}, bigcalc.PlainOptions{Bits: 53, Method: bigcalc.Newton, Quantities: quantities})
	if err != nil {
		t.Fatal(err)
	}
	double, plain = map[model.Quantity]float64{}, map[model.Quantity]float64{}
	for q, value := range exact.Values {
		digits := func(x float64) float64 {
			if want := value.Float64(); x != want {
				return min(-math.Log10(math.Abs(x/want-1)), 16)
			}
			return 16
		}
		x, _ := strconv.ParseFloat(wide[0][q], 64)
		double[q], plain[q] = digits(got[q].Float64()), digits(x)
	}
	return double, plain, exact
}

// A value that is a small difference by its definition, as a cold entropy is, can only be right absolutely.
func TestStableKeepsTheDigitsOfABox(t *testing.T) {
	r := rand.New(rand.NewPCG(14, 64))
	systems := []model.System{
		testsystems.System(t, "n=33 d=3 rs=2 theta=0.25"),
		testsystems.System(t, "n=66 d=3 rs=1 theta=0.0625"),
		testsystems.System(t, "n=200 d=3 rs=1 theta=2.2"),
		testsystems.System(t, "n=200 d=2 rs=1 theta=5"),
		testsystems.System(t, "n=5 d=3 box=1000 tau=1"),
	}
	for len(systems) < 80 {
		if system := testsystems.Must(t, testsystems.Box(r, 20)); system.Xi().Sign() >= 0 || system.Xi().RatString() == "-1" {
			systems = append(systems, system)
		}
	}
	for _, system := range systems {
		digits, _, exact := boxDigits(t, system, float64calc.Stable, testsystems.BoxQuantities())
		for q, kept := range digits {
			size := math.Abs(exact.Values[q].Float64())
			if slices.Contains([]model.Quantity{model.LnZ, model.F, model.S, model.Mu, model.W2, model.Superfluid}, q) {
				kept -= math.Log10(min(size, 1))
			}
			if size > 1e-300 && size < 1e300 && !(kept >= 10) {
				t.Errorf("%v: %s keeps %.1f digits of %v", system, q, kept, exact.Values[q])
			}
		}
	}
}

func TestTheRecursionFailsForTheStandardElectronGas(t *testing.T) {
	for spec, want := range map[string][2]float64{"theta=4": {13, 16}, "theta=0.25": {math.Inf(-1), 1}} {
		digits, _, _ := boxDigits(t, testsystems.System(t, "n=33 d=3 rs=2 "+spec), float64calc.Newton, []model.Quantity{model.ET})
		if kept := digits[model.ET]; kept < want[0] || kept > want[1] {
			t.Errorf("at %s the recursion keeps %.1f digits of E_T", spec, kept)
		}
	}
}

func TestTheTwinsOfABoxLoseAlike(t *testing.T) {
	r := rand.New(rand.NewPCG(14, 53))
	lossy := 0
	for range 60 {
		system := testsystems.Must(t, model.Spec{N: strconv.Itoa(2 + r.IntN(20)), D: "3", Rs: "1", Theta: testsystems.LogUniform(r, 0.12, 2), Twist: testsystems.Pick(r, "0", "0.2")})
		double, plain, _ := boxDigits(t, system, float64calc.Newton, []model.Quantity{model.Z, model.ET, model.CT})
		least := func(digits map[model.Quantity]float64) float64 {
			return max(min(digits[model.Z], digits[model.ET], digits[model.CT]), 0)
		}
		if a, b := least(double), least(plain); math.Abs(a-b) > 2 {
			t.Errorf("%v: float64 keeps %.1f digits, and 53 bits keep %.1f", system, a, b)
		} else if a < 10 {
			lossy++
		}
	}
	if lossy < 10 {
		t.Errorf("only %d systems lost digits", lossy)
	}
}
