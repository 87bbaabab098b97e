package bigcalc

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/beadref/beadref/bigcalc/internal/kind"
	"github.com/beadref/beadref/bigcalc/internal/plan"
	"github.com/beadref/beadref/internal/testsystems"
	"github.com/beadref/beadref/model"
)

// The expected values are worked by hand. One particle on one bead with pa has
// Z = 1/τ per axis, E_T = 1/τ and C_H = 1 − τ²/8. At τ = 3/2 it has b = 1/4, so
// z₁ = 2/3 and z₂ = 4/15.
func TestZerosTiesAndTinyValues(t *testing.T) {
	nudge := strings.Repeat("0", 399) + "1"
	for _, c := range []struct {
		system   string
		quantity model.Quantity
		digits   int
		want     Value
	}{
		{"n=1 beads=1 tau=1", model.LnZ, 30, Value{"0", "0"}},
		{"n=1 beads=1 tau=1 d=3", model.F, 5000, Value{"0", "0"}},
		{"n=1+1 beads=1 tau=1 omega=2,1/2,3,1/3", model.LnZ, 30, Value{"0", "0"}},
		{"n=1 beads=1 tau=1", model.Z, 3, Value{"1.00", "5e-3"}},
		{"n=1 beads=1 tau=1." + nudge, model.LnZ, 3, Value{"-1.00e-400", "5e-403"}},
		{"n=1 beads=1 tau=8", model.Z, 2, Value{"1.2e-1", "5e-3"}},
		{"n=1 beads=1 tau=8/3", model.Z, 2, Value{"3.8e-1", "5e-3"}},
		{"n=1 beads=1 tau=8." + nudge, model.ET, 2, Value{"1.2e-1", "5e-3"}},
		{"n=1 beads=1 tau=7." + strings.Repeat("9", 400), model.ET, 2, Value{"1.3e-1", "5e-3"}},
		{"n=1 beads=1 tau=1", model.CH, 2, Value{"8.8e-1", "5e-3"}},
		{"n=1 beads=1 tau=1 omega=12/5,16/5", model.CH, 30, Value{"0", "0"}},
		{"n=5000 statistics=boltzmann beads=1 tau=1 omega=12/5,16/5", model.CH, 30, Value{"0", "1e-1030"}},
		{"n=1 beads=1 tau=1 omega=2,1/2,3,1/3,5,1/5,7,1/7,6,1/6", model.LnZ, 30, Value{"0", "1e-1030"}},
		{"n=1 beads=1 tau=1." + nudge + " omega=2,1/2,3,1/3,5,1/5,7,1/7,6,1/6", model.LnZ, 3, Value{"-1.00e-399", "5e-402"}},
		{"n=125 beads=1 tau=1 statistics=boltzmann", model.ET, 2, Value{"1.2e+2", "5"}},
		{"n=125000 beads=1 tau=1 statistics=boltzmann", model.ET, 2, Value{"1.25e+5", "5e+2"}},
		{"n=2 beads=1 tau=1.5 xi=-5/3", model.Z, 30, Value{"0", "0"}},
		{"n=2 beads=1 tau=1.5 xi=-5/3", model.Sign, 30, Value{"0", "0"}},
		{"n=2 beads=1 tau=1.5 xi=-125/48", model.Z, 2, Value{"-1.2e-1", "5e-3"}},
		{"n=2 beads=1 tau=1.5", model.Sign, 1, Value{"2e-1", "5e-2"}},
		// E = n²/2 and a little more, which decides the rounding.
		{"n=5 beads=inf tau=1000", model.ET, 2, Value{"1.3e+1", "5e-1"}},
		{"n=5 beads=inf tau=1e12", model.ET, 2, Value{"1.3e+1", "5e-1"}},
		// b^n of the stiff axis is below every exponent.
		{"n=810 omega=1,1000 statistics=bose beads=inf tau=1e12", model.ET, 6, Value{"4.05405e+5", "5e-1"}},
		// S = (1 + w) e^−w with w = 1.25e8, which is far below the rounding of the level sum.
		{"n=300 omega=1.25,3 statistics=bose beads=inf tau=1e8", model.S, 20, Value{"7.2277569174695494392e-54286803", "5e-54286823"}},
		// At T = 0 these are ties. The excitations raise E and ln Z, and lower F.
		{"n=1000 d=3 beads=inf tau=1e4", model.ET, 4, Value{"1.366e+4", "5"}},
		{"n=5 beads=inf tau=1e12", model.F, 2, Value{"1.2e+1", "5e-1"}},
		{"n=5 beads=inf tau=1e12", model.LnZ, 2, Value{"-1.2e+13", "5e+11"}},
		{"n=5 beads=inf tau=1e12", model.V, 2, Value{"6.3", "5e-2"}},
		{"n=5 beads=inf tau=1e12", model.X2, 1, Value{"3", "5e-1"}},
		{"n=5 beads=inf tau=1e12 omega=0.1", model.EH, 2, Value{"1.3", "5e-2"}},
		{"n=7 beads=inf tau=1e12 xi=-1/3", model.ET, 1, Value{"9", "5e-1"}},
		{"n=5 beads=inf tau=1e12 omega=1,4 statistics=bose", model.ET, 2, Value{"1.3e+1", "5e-1"}},
		{"n=1000 beads=inf tau=1e5 omega=0.1,0.2,0.3", model.ET, 4, Value{"2.483e+3", "5e-1"}},
		{"n=2 beads=inf tau=1e12 omega=1,2.5", model.ET, 1, Value{"5", "5e-1"}},
		{"n=3 beads=inf tau=1e12 coupling=1", model.ET, 1, Value{"9", "5e-1"}},
		{"n=1 beads=inf tau=1e12 omega=0.7", model.Mu, 1, Value{"3e-1", "5e-2"}},
		// One classical particle has x2 = 1/τ, x4 = 3/τ² and K = 1/2τ. Two bosons at b = 1/4 have
		// cycle(2) = z₂/(z₁² + z₂) = 3/8.
		{"n=1 beads=1 tau=8", model.X2, 2, Value{"1.2e-1", "5e-3"}},
		{"n=1 beads=1 tau=2", model.X4, 1, Value{"8e-1", "5e-2"}},
		{"n=1 beads=1 tau=4", model.K, 2, Value{"1.2e-1", "5e-3"}},
		{"n=1 beads=1 tau=1", model.Mu, 30, Value{"0", "0"}},
		{"n=1 beads=1 tau=1.5", "occupation(0)", 1, Value{"8e-1", "5e-2"}},
		{"n=2 beads=1 tau=1.5 statistics=bose", "cycle(2)", 2, Value{"3.8e-1", "5e-3"}},
		{"n=3 beads=1 tau=1.5 xi=-5/3", "cycle(1)", 30, Value{"0", "0"}},
		{"n=3 beads=1 tau=1 statistics=boltzmann", model.Gyration, 30, Value{"0", "0"}},
		{"n=1 beads=inf tau=1 omega=0.25", model.Gap, 1, Value{"2e-1", "5e-2"}},
		{"n=1000000 d=3 beads=inf tau=1", model.X, 30, Value{"0", "0"}},
		{"n=1 beads=inf tau=1", "cycle(1)", 2, Value{"1.0", "5e-2"}},
		{"n=50 beads=inf tau=1 statistics=boltzmann", "cycle(1)", 2, Value{"1.0", "5e-2"}},
		{"n=50 beads=inf tau=1 statistics=boltzmann", "cycle(2)", 2, Value{"0", "0"}},
		{"n=6+4 beads=inf tau=1", "cycle(7)", 2, Value{"0", "0"}},
		// Cold limits: two fermions have the density (1 + 2x²) e^(−x²)/√π; a hole or a particle
		// costs e^−τ a level; cold bosons have cycle(k) = 1/n and corr(1/2) = e^(−ωτ/2) (n + 1)/2nω.
		{"n=2 beads=inf tau=1e12", "density(1)", 10, Value{"6.226612461e-1", "5e-11"}},
		{"n=2 beads=inf tau=1e12", "density(100000)", 5, Value{"1.0470e-4342944809", "5e-4342944814"}},
		{"n=2 beads=inf tau=1e12", "occupation(1)", 5, Value{"1.0000", "5e-5"}},
		{"n=2 beads=inf tau=1e12", "occupation(2)", 10, Value{"5.599797842e-434294481904", "5e-434294481914"}},
		{"n=2 beads=inf tau=1e12", "occupation(10000000)", 5, Value{"5.5022e-4342944384738036374", "5e-4342944384738036379"}},
		{"n=4 d=2 beads=inf tau=1e12", "occupation(2)", 5, Value{"3.3333e-1", "5e-6"}},
		{"n=8 beads=inf tau=1e12 statistics=bose", "cycle(8)", 2, Value{"1.25e-1", "5e-4"}},
		{"n=4 omega=2,1 beads=inf tau=1e12 statistics=bose", "corr(0.5)", 5, Value{"1.7499e-434294481904", "5e-434294481909"}},
		// From mpmath: (τ·gap)² e^(−τ·gap) for each first excited state, (1 + τ) e^−τ and e^(−τn²/2).
		{"n=3 beads=inf tau=1e12", model.CT, 10, Value{"5.599797842e-434294481880", "5e-434294481890"}},
		{"n=3 d=2 beads=inf tau=1e12", model.CT, 10, Value{"3.359878705e-434294481879", "5e-434294481889"}},
		{"n=3 omega=1,1.5 beads=inf tau=1e12", model.CT, 5, Value{"5.9160e-217147240929", "5e-217147240934"}},
		{"n=3 beads=inf tau=1e12", model.S, 10, Value{"5.599797842e-434294481892", "5e-434294481902"}},
		{"n=10000000 beads=inf tau=1e12", model.Z, 5, Value{"1.1328e-21714724095162591382556446", "5e-21714724095162591382556451"}},
	} {
		system := testsystems.System(t, c.system)
		if got := evaluate(t, system, Options{Digits: c.digits, Quantities: []model.Quantity{c.quantity}}).Values[c.quantity]; got != c.want {
			t.Errorf("%.60s: %s = %#v, want %#v", c.system, c.quantity, got, c.want)
		}
	}
}

func TestLogarithmsAreRefusedUnlessZIsPositive(t *testing.T) {
	for pairs, want := range map[string]struct {
		refused int
		reason  string
	}{"n=2 beads=1 tau=1.5 xi=-2": {3, "Z is negative"}, "n=2 beads=1 tau=1.5 xi=-5/3": {8, "Z is exactly zero"}} {
		result := evaluate(t, testsystems.System(t, pairs), Options{Quantities: model.AllQuantities()})
		if len(result.Refused) != want.refused || len(result.Values) != 10-want.refused || !strings.HasPrefix(result.Refused[model.LnZ], want.reason) {
			t.Errorf("%s gave %v and refused %v", pairs, result.Values, result.Refused)
		}
	}
}

func sameValues(t *testing.T, a, b Result) {
	t.Helper()
	if len(a.Values) == 0 || len(a.Values) != len(b.Values) {
		t.Errorf("%v has %d values, and %v has %d", a.System, len(a.Values), b.System, len(b.Values))
	}
	for q, value := range a.Values {
		if value != b.Values[q] {
			t.Errorf("%s is %v for %v by %s, and %v for %v by %s", q, value, a.System, a.Method, b.Values[q], b.System, b.Method)
		}
	}
}

func TestNewtonAtSeventyThousandBits(t *testing.T) {
	testsystems.Long(t)
	t.Parallel()
	system := testsystems.System(t, "n=100 beads=16 tau=10")
	options := Options{Method: Newton}
	problem, err := newProblem(kind.Request{Systems: []model.System{system}, Quantities: model.DefaultQuantities(), Method: plan.Newton})
	if err != nil {
		t.Fatal(err)
	}
	// In one dimension the loss is n(n − 1)/2 · w/ln 2.
	if b, err := problem.(kind.Refiner).Refine(t.Context(), problem.Start()); err != nil || b.Cancelled < 70299 || b.Cancelled > 70320 {
		t.Errorf("predicted %v bits, %v", b.Cancelled, err)
	}
	sameValues(t, evaluate(t, system, options), evaluate(t, system, Options{Method: Closed}))
}

func TestProjectionOverlapsPositive(t *testing.T) {
	t.Parallel()
	r := rand.New(rand.NewPCG(7, 7))
	// 91, 105, 120, 165 and 220 fill their shells in d = 2 or 3.
	for range 40 {
		spec := testsystems.Fermions(r, 250)
		spec.N = testsystems.Pick(r, spec.N, spec.N, spec.N, "91", "105", "120", "165", "220", "121", "119")
		spec.Tau = testsystems.LogUniform(r, 1e-4, 300)
		system := testsystems.Must(t, spec)
		sameValues(t, evaluate(t, system, Options{Method: Projection}), evaluate(t, system, Options{Method: Positive}))
	}
}

// Here ζ − 1 is about 1e-60, which the first precision cannot resolve.
func TestAPropagatorNearDivergence(t *testing.T) {
	system := testsystems.System(t, "n=30 d=2 beads=1 propagator=V(1/2,-1/4)_T(1)_V(1/2,-1/4) tau=0."+strings.Repeat("9", 60))
	sameValues(t, evaluate(t, system, Options{Method: Projection}), evaluate(t, system, Options{Method: Positive}))
}

// A single row takes one logarithm, and rows that share their levels take two.
func TestManyDigits(t *testing.T) {
	options := Options{Digits: 2000, Quantities: model.AllQuantities()}
	if err := EvaluateAll(t.Context(), testsystems.Sweep(t, "n=3,20 beads=16 tau=10"), options, func(shared Result) error {
		alone := options
		alone.Method = Positive
		sameValues(t, shared, evaluate(t, shared.System, alone))
		return nil
	}); err != nil {
		t.Fatal(err)
	}
}

func TestCondensateShortcutMatchesTheRecursion(t *testing.T) {
	system := testsystems.System(t, "n=400 d=3 beads=8 tau=3 statistics=bose")
	sameValues(t, evaluate(t, system, Options{Method: Positive}), evaluate(t, system, Options{Method: Newton}))
}

func TestIdentities(t *testing.T) {
	r := rand.New(rand.NewPCG(4, 4))
	all := model.AllQuantities()
	notZ := []model.Quantity{model.ET, model.EH, model.CT, model.CH, model.V}
	for range 25 {
		base := testsystems.Fermions(r, 9)
		base.D = "3"
		same := func(quantities []model.Quantity, changes ...string) {
			t.Helper()
			var results [2]Result
			for i, pairs := range changes {
				spec, change := base, testsystems.Spec(pairs)
				for _, key := range model.SpecKeys() {
					if *change.Field(key) != "" {
						*spec.Field(key) = *change.Field(key)
					}
				}
				results[i] = evaluate(t, testsystems.Must(t, spec), Options{Digits: 20, Quantities: quantities})
			}
			sameValues(t, results[0], results[1])
		}
		hair := strings.Repeat("0", 90) + "1" // takes the general path to the same digits
		same(all, "xi=-1", "statistics=fermi")
		same(all, "xi=1", "statistics=bose")
		same(all, "xi=1."+hair, "statistics=bose")
		same(all, "omega=1,1,1", "")
		same(all, "omega=1,1."+hair+",1", "")
		same(all, "coupling=0", "")
		same(all, "coupling=0."+hair, "")
		same(all, "n=1+1+1", "n=1+1+1 statistics=bose")
		same(notZ, "n=1+1+1 coupling=0.5", "n=3 statistics=boltzmann coupling=0.5")
		same(all, "hbar-omega=1eV", "")
	}
}

// The figures are those that i-PI users compare with, to the digits published.
func TestPhysicalUnits(t *testing.T) {
	system := testsystems.System(t, "n=3 d=3 beads=12 temperature=30K spring=1.21647924e-8 mass=1 energy-unit=hartree")
	for q, want := range map[model.Quantity]string{model.ET: "1.05206e-3", model.Sign: "4.2956e-1"} {
		if got := evaluate(t, system, Options{Digits: number(t, want).Digits(), Quantities: []model.Quantity{q}}).Values[q]; got.Decimal != want {
			t.Errorf("%s = %v, want %s", q, got, want)
		}
	}
}
