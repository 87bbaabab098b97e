package model_test

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/beadref/beadref/internal/testsystems"
	"github.com/beadref/beadref/model"
)

func near(got, want, tolerance float64) bool { return math.Abs(got/want-1) < tolerance }

func float(x *big.Rat) float64 {
	f, _ := x.Float64()
	return f
}

// ħ²/(2 m k_B) is 24.25437 K Å² for one amu, and an oscillator's ω² = k/m in any units.
func TestMassAndLengthUnits(t *testing.T) {
	helium := testsystems.System(t, "n=1 box=10angstrom mass=4amu temperature=1K")
	if got := 0.5 / float(helium.Mass()); !near(got, 24.25437/4, 1e-6) {
		t.Errorf("ħ²/2m = %v K Å²", got)
	}
	inNanometres := testsystems.System(t, "n=1 box=10angstrom mass=4amu temperature=1K length-unit=nm")
	if side := inNanometres.Cell().Sides[0].Float64(); side != 1 || !near(float(inNanometres.Mass()), 100*float(helium.Mass()), 1e-15) {
		t.Errorf("in nm the side is %v and the mass %v", side, inNanometres.Mass())
	}
	for pairs, want := range map[string]float64{
		"tau=1 spring=3 mass=2": 1.5, "tau=1 mass=2 omega=3": 9, "tau=1/Ry spring=3 mass=2 energy-unit=Ry length-unit=nm": 6,
		"temperature=1K spring=1822.888486278 mass=1amu": 1,
	} {
		if got := float(testsystems.System(t, "n=1 beads=1 "+pairs).OmegaSquared()[0]); !near(got, want, 1e-11) {
			t.Errorf("%s: ω² = %v, want %v", pairs, got, want)
		}
	}
}

// The textbook Fermi wave numbers of the unpolarised gas are π/4r_s, √2/r_s and (9π/4)^⅓/r_s.
func TestElectronGas(t *testing.T) {
	const radius, theta = 2.0, 0.25
	for i, want := range []struct{ ball, fermi float64 }{{2, math.Pi / 4}, {math.Pi, math.Sqrt2}, {4 * math.Pi / 3, math.Cbrt(9 * math.Pi / 4)}} {
		system := testsystems.System(t, fmt.Sprint("n=7+7 rs=2 theta=1/4 energy-unit=Ry d=", i+1))
		cell, rydbergs := system.Cell(), want.fermi*want.fermi/(radius*radius)
		if side := radius * math.Pow(14*want.ball, 1/float64(i+1)); len(cell.Sides) != i+1 || !near(cell.Sides[i].Float64(), side, 1e-14) {
			t.Errorf("d = %d: the sides are %v, want %v", i+1, cell.Sides, side)
		}
		if !near(cell.Tau.Float64(), 1/(theta*rydbergs), 1e-14) || float(system.Tau()) != cell.Tau.Float64() {
			t.Errorf("d = %d: τ = %v, want %v", i+1, cell.Tau.Float64(), 1/(theta*rydbergs))
		}
	}
}

func TestWhatSharesLevels(t *testing.T) {
	for pair, want := range map[[2]string]bool{
		{"box=3 tau=1", "n=5"}: true, {"box=3 tau=1", "box=4"}: false, {"box=3 tau=1", "twist=0.1"}: false, {"rs=1 theta=1", "n=5"}: false,
		{"tau=1", "mass=2"}: false, {"tau=1", "potential=x^2/2"}: false, {"tau=1 potential=x^4", "potential=x^6"}: false, {"tau=1 potential=x^4", "n=1"}: true,
	} {
		a, b := testsystems.System(t, "n=2 beads=2 "+pair[0]), testsystems.System(t, "n=2 beads=2 "+pair[0]+" "+pair[1])
		if a.SharesLevels(b) != want || a.FullKey() == b.FullKey() {
			t.Errorf("%v: sharing is not %v, or the keys are equal", pair, want)
		}
	}
	a, b := testsystems.System(t, "n=1 beads=2 tau=1 omega=1,2"), testsystems.System(t, "n=1 beads=2 tau=1 omega=2,1")
	if a.Key() != b.Key() || a.FullKey() == b.FullKey() {
		t.Error("the order of the axes must count in the full key alone")
	}
}

func TestTimeStepSweeps(t *testing.T) {
	for pairs, want := range map[string]string{
		"tau=8 time-step=1,1/4":             "[beads] 8 8, 32 8",
		"beads=4,8 time-step=0.5":           "[beads tau] 4 2, 8 4",
		"beads=4 time-step=0.5,1":           "[tau] 4 2, 4 4",
		"tau=1,2 time-step=0.5":             "[beads tau] 2 1, 4 2",
		"beads=4 tau=1 time-step=1/4 n=1,2": "[n] 4 1, 4 1",
	} {
		sweep := testsystems.Sweep(t, "n=1 "+pairs)
		first, err1 := sweep.At(0)
		last, err2 := sweep.At(1)
		if got := fmt.Sprintf("%v %d %s, %d %s", sweep.Varying(), first.Beads(), first.Spec().Tau, last.Beads(), last.Spec().Tau); got != want || errors.Join(err1, err2) != nil {
			t.Errorf("%s: %s, want %s (%v)", pairs, got, want, errors.Join(err1, err2))
		}
	}
}

func well(text string) (model.System, error) {
	return model.Spec{N: "1", Beads: "4", Tau: "1", Potential: text}.System()
}

func TestPotentialsAsPeopleTypeThem(t *testing.T) {
	for text, want := range map[string]string{
		"0.5x^2": "0.5*x^2", "x**4/4": "0.25*x^4", "(x^2-1)^2": "x^4-2*x^2+1", "V(x) = x⁴ − 4x² + 4": "x^4-4*x^2+4", "-x^2 + 2e-1 x^{4}": "0.2*x^4-x^2",
		"1/2*x^2+0.1*x^4": "0.1*x^4+0.5*x^2", "(x-1)(x+1)x x": "x^4-x^2", "x^12 - -x/3": "x^12+1/3*x", "2^3*x^2 + x^14 - x^14": "8*x^2", "11*x^2-1": "11*x^2-1",
	} {
		if system, err := well(text); err != nil || system.Spec().Potential != want {
			t.Errorf("%s became %v (%v), want %s", text, system, err, want)
		}
	}
	for text, want := range map[string]string{
		"x^3": "degree is 3", "1-x^4": "negative", "5": "constant", "x-x": "constant", "1/x^2": "divides", "x^2/0": "divides", "cos(x)": "cannot read", "x4": "cannot read",
		"x^2.5": "whole number", "x^-2": "whole number", "(x^2": "ends too soon", "x^2+y^2": "cannot read", "x^2^2": "cannot read", "x^2 3": "cannot read", "x^1e99": "power is above",
		"((9^48)^48)^48*x^2": "too many digits", "(x^40)^40": "degree is above", strings.Repeat("(", 999): "nested", "1e40*x^2": "its size",
	} {
		if _, err := well(text); err == nil || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), "even degree") {
			t.Errorf("%.20s: got %v, want %q", text, err, want)
		}
	}
}

func FuzzPotential(f *testing.F) {
	f.Add("(x^2-1)^2/3 + 0.5x")
	f.Fuzz(func(t *testing.T, text string) {
		if system, err := well(text); err == nil {
			if again, err := system.Spec().System(); err != nil || again.FullKey() != system.FullKey() {
				t.Errorf("%v does not read back: %v", system, err)
			}
		}
	})
}

func TestParseQuantities(t *testing.T) {
	got, err := model.ParseQuantities("k, X2,corr(0:1/2:1/4), Density(-1, 1/3,-1.0),w2")
	if want := "[K x2 corr(0) corr(0.25) corr(0.5) density(-1) density(1/3) W2]"; err != nil || fmt.Sprint(got) != want {
		t.Errorf("%v (%v), want %s", got, err, want)
	}
	if slices.ContainsFunc(got, func(q model.Quantity) bool { return q.Check() != nil }) || model.Quantity("density(1/2)").Check() == nil {
		t.Error("Check must accept the canonical spelling, and only that")
	}
	for text, want := range map[string]string{
		"density": "needs an argument", "density(1": "closing bracket", "x2(1)": "no argument", "corr(2)": "k/N", "cycle(0)": "from 1 up", "occupation(0.5)": "whole number",
		"radial(-1)": "negative", "density(0:1:1e-5)": "10000", "cycle(1:6000),density(1:6000)": "10000", "density()": "not a finite", "entropy": "unknown", "E_T,": "unknown",
	} {
		if _, err := model.ParseQuantities(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", text, err, want)
		}
	}
}

func TestWhereQuantitiesHaveAMeaning(t *testing.T) {
	const asked = "E_H,K,mu,x2,gyration,corr(1/3),density(0),radial(1),occupation(-1),occupation(0),pressure,W2"
	for pairs, want := range map[string]string{
		"":                            "[gyration corr(1/3) occupation(-1) pressure W2]",
		"n=1+1 beads=3 omega=1,2":     "[mu radial(1) occupation(-1) pressure W2]",
		"beads=inf coupling=1":        "[mu gyration occupation(-1) occupation(0) pressure W2]",
		"hbar-omega=1K":               "[x2 gyration corr(1/3) density(0) radial(1) occupation(-1) pressure W2]",
		"box=2 twist=0.1":             "[x2 gyration corr(1/3) radial(1) W2]",
		"n=1 beads=6 potential=x^4+x": "[gyration radial(1) occupation(-1) occupation(0) pressure W2]",
	} {
		system := testsystems.System(t, "n=2 beads=4 tau=1 "+pairs)
		quantities, _ := model.ParseQuantities(asked)
		if got := fmt.Sprint(slices.DeleteFunc(quantities, func(q model.Quantity) bool { return system.Undefined(q) == "" })); got != want {
			t.Errorf("%s lacks %s, want %s", pairs, got, want)
		}
	}
	box := testsystems.System(t, "n=2 d=3 box=5nm mass=1amu temperature=1K")
	if got := fmt.Sprintf("%s %s %s %s", box.UnitOf(model.Pressure), box.UnitOf("density(0)"), box.UnitOf(model.Mu), box.UnitOf(model.X4)); got != "K/nm^3 1/nm K nm^4" {
		t.Error(got)
	}
}
