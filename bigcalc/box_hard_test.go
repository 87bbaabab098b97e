package bigcalc

import (
	"errors"
	"maps"
	"math"
	"strings"
	"testing"

	"github.com/beadref/beadref/internal/testsystems"
	"github.com/beadref/beadref/model"
)

// wantValues checks "quantity=value" pairs by each of the methods.
func wantValues(t *testing.T, spec string, digits int, pairs string, methods ...Method) {
	t.Helper()
	want, options := map[model.Quantity]string{}, Options{Digits: digits}
	for pair := range strings.FieldsSeq(pairs) {
		name, value, _ := strings.Cut(pair, "=")
		want[model.Quantity(name)], options.Quantities = value, append(options.Quantities, model.Quantity(name))
	}
	for _, options.Method = range methods {
		result := evaluate(t, testsystems.System(t, spec), options)
		for q, value := range want {
			if got := result.Values[q]; got.Decimal != value || value == "0" && got.Radius != "0" {
				t.Errorf("%s: %s by %s is %s ± %s, want %s", spec, q, result.Method, got.Decimal, got.Radius, value)
			}
		}
	}
}

// The values are the leading terms, evaluated in mpmath, with s = 2π²τ/L². The 33 fermions
// have 6 × 24 excitations of the energy s, and a 34th has 24 places. The bosons have 6.
func TestFrozenBoxesKeepTheDigitsOfTinyValues(t *testing.T) {
	const cube = " d=3 box=1 tau=1000"
	wantValues(t, "n=33"+cube, 12, "E_T=1.53965828657e+3 C_T=1.31692806163e-8562 S=6.67197348780e-8567", Auto, Positive)
	wantValues(t, "n=34"+cube, 12, "S=3.17805383035", Auto)
	wantValues(t, "n=100 statistics=bose"+cube, 12,
		"lnZ=1.40828751160e-8572 C_T=5.48720025678e-8564 mu=-1.09347266574e-857258 occupation(1)=2.34714585267e-8573 W2=3.00000000000e+5", Newton, Positive)
	wantValues(t, "n=1"+cube, 12, "lnZ=1.40828751160e-8572 mu=-1.40828751160e-8575", Closed, Newton, Positive)
	wantValues(t, "n=3 box=1 tau=1e12", 12, "cycle(3)=1.41604356267e+17145258919844", Auto)
}

// Each of the 5 particles winds once along one of 3 axes, either way, with the weight e^(−L²/2τ).
func TestAHotBoxKeepsTheDigitsOfItsWindings(t *testing.T) {
	wantValues(t, "n=5 d=3 box=1000 tau=1 statistics=boltzmann", 12, "W2=1.72254124197e-217146 E_T=7.50000000000", Closed, Newton)
}

// HANDE's manual samples 34.2506(70) hartree; the digits are from mpmath.
func TestThePublishedElectronGas(t *testing.T) {
	wantValues(t, "n=7 d=3 rs=1 theta=1", 12, "E_T=3.42604553527e+1", Newton, Positive)
}

// The values are from mpmath, in atomic units until the end, with derivatives by differences.
func TestBoxesInOtherUnits(t *testing.T) {
	wantValues(t, "n=7+5 rs=2 theta=1/4 twist=0.9,-0.3,1/2 energy-unit=eV length-unit=angstrom", 15,
		"E_T=1.12365746764763e+2 C_T=1.13567613882959e+1 pressure=1.25712783633307 gap=7.88733886731048 density(0)=3.07227555915824 occupation(-1)=1.84709859005925 cycle(3)=1.19544165453746e+2", Newton, Positive)
	wantValues(t, "n=9 xi=-1/3 box=9,14angstrom mass=4.0026amu temperature=0.8K energy-unit=kcal/mol length-unit=nm", 15,
		"E_T=2.36093083717390e-2 mu=5.29978589852048e-3 pressure=1.87375463267770e-2 W2=-3.54718714970353e-1 superfluid=-4.76533674936287e-2", Newton, Positive)
}

func TestExactValuesAndTiesInABox(t *testing.T) {
	wantValues(t, "n=3 box=8,5 twist=-1/2,0 tau=1", 2, "V=0 gap=0 density(7)=3.8e-1 cycle(4)=0", Newton, Positive)
	wantValues(t, "n=5 box=8 tau=1 statistics=boltzmann", 2, "density(0)=6.2e-1 cycle(1)=1.0 cycle(2)=0 sign=1.0", Closed, Newton, Positive)
	wantValues(t, "n=1+1 box=8 tau=1", 2, "cycle(1)=1.0 cycle(2)=0 sign=1.0", Closed, Newton, Positive)
	// These lie e^−1250 from a tie. Windings lower the energy and raise the heat, unless the twist turns their sign.
	wantValues(t, "n=3 box=100 tau=4 statistics=boltzmann", 2, "E_T=3.7e-1", Auto)
	wantValues(t, "n=1 box=100 tau=4 twist=1/2", 2, "E_T=1.3e-1", Auto)
	wantValues(t, "n=1 box=100 tau=4", 1, "pressure=2e-3", Auto)
	wantValues(t, "n=5 box=100 tau=4 statistics=boltzmann", 1, "C_T=3", Auto)
	wantValues(t, "n=3 box=100 tau=4 twist=1/2 statistics=boltzmann", 1, "C_T=1", Auto)
	// A condensate never holds quite all the particles.
	wantValues(t, "n=15 box=1 tau=1e6 statistics=bose", 1, "occupation(0)=1e+1", Newton, Positive)
	// Two fermions in 8 lowest states: too near the tie 1/4 to settle, so it has one more digit.
	wantValues(t, "n=2 d=3 box=1 tau=1e4 twist=1/2", 1, "occupation(0)=2.5e-1", Auto)
}

// At ξ = −2 a pair of states holds at most one particle, yet more of them carry momentum.
func TestWeightsThatCancelExactly(t *testing.T) {
	for _, spec := range []string{"n=6 box=1.01 tau=1.35 xi=-2", "n=5 box=1 tau=3 xi=-2/3 twist=1/2"} {
		system, quantities := testsystems.System(t, spec), testsystems.BoxQuantities()
		want := evaluate(t, system, Options{Method: Newton, Quantities: quantities})
		if got := evaluate(t, system, Options{Method: Positive, Quantities: quantities}); !maps.Equal(got.Values, want.Values) {
			t.Errorf("%s: positive has %v, and newton %v", spec, got.Values, want.Values)
		}
	}
}

func TestBoxSumRules(t *testing.T) {
	for _, spec := range []string{"n=9 box=3 tau=0.05", "n=4+3 box=2 tau=0.3 twist=0.8", "n=9 box=3 tau=0.5 xi=0.4 twist=-0.3"} {
		system := testsystems.System(t, spec)
		quantities, err := model.ParseQuantities("cycle(1:9),occupation(-40:40)")
		if err != nil {
			t.Fatal(err)
		}
		for _, method := range []Method{Newton, Positive} {
			sums, sizes := map[model.Quantity]float64{}, map[model.Quantity]float64{}
			for q, value := range evaluate(t, system, Options{Quantities: quantities, Method: method}).Values {
				sums[q.Family()] += value.Float64()
				sizes[q.Family()] += math.Abs(value.Float64())
			}
			for family, want := range map[model.Quantity]float64{model.Cycle: 1, model.Occupation: float64(system.Particles())} {
				if tolerance := 1e-14 * sizes[family]; math.Abs(sums[family]-want) > tolerance || tolerance > 1e-3 {
					t.Errorf("%s by %s: %s adds up to %v ± %.1g", spec, method, family, sums[family], tolerance)
				}
			}
		}
	}
}

// Rows that share their levels share a route, and must not disturb each other.
func TestABoxSweepEqualsItsRows(t *testing.T) {
	for _, options := range []Options{{Method: Newton}, {Method: Positive}} {
		options.Quantities = testsystems.BoxQuantities()
		for _, spec := range []string{"n=9,1:6,3+5 d=2 box=2 tau=0.4", "n=7,1,4 d=2 box=2 tau=0.4 statistics=bose"} {
			err := EvaluateAll(t.Context(), testsystems.Sweep(t, spec), options, func(row Result) error {
				for q, want := range evaluate(t, row.System, options).Values {
					if row.Values[q] != want {
						t.Errorf("%v: %s is %v in a sweep, and %v alone", row.System, q, row.Values[q], want)
					}
				}
				return nil
			})
			if err != nil {
				t.Fatal(err)
			}
		}
	}
}

func TestBoxRefusals(t *testing.T) {
	for _, c := range []struct {
		spec     string
		quantity model.Quantity
		method   Method
		says     string
		isLimit  bool
	}{
		{"n=2 box=1 tau=1", model.ET, Closed, "needs Boltzmann statistics", false},
		{"n=2 box=1 tau=1", model.ET, Projection, "does not serve a box", false},
		{"n=33 d=3 rs=1 theta=1e9", model.ET, Positive, "shells", true},
		{"n=33 d=3 rs=1 theta=1e-7", model.ET, Newton, "try --method auto", true},
		{"n=10000000 d=3 rs=1 theta=1", model.ET, Auto, "work limit", true},
		{"n=20 d=3 rs=1 theta=1e-7 xi=-2 twist=1/2", model.ET, Auto, "work limit", true},
		{"n=10 box=1e30 tau=1", model.W2, Auto, "W2 is below 10^(−10^16)", true},
		{"n=10001 box=0.15 tau=1e12", model.CT, Auto, "C_T is below", true},
		{"n=1000 box=0.15 tau=1e12 statistics=bose", model.Mu, Auto, "mu is below", true},
	} {
		_, err := Evaluate(t.Context(), testsystems.System(t, c.spec), Options{Method: c.method, Quantities: []model.Quantity{c.quantity}})
		if err == nil || !strings.Contains(err.Error(), c.says) || errors.Is(err, model.ErrLimit) != c.isLimit {
			t.Errorf("%s by %s: %v", c.spec, c.method, err)
		}
	}
}
