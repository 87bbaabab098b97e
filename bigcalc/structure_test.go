package bigcalc

import (
	"maps"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/beadref/beadref/internal/decimal"
	"github.com/beadref/beadref/internal/testsystems"
	"github.com/beadref/beadref/model"
)

func parseQuantities(t testing.TB, list string) []model.Quantity {
	t.Helper()
	quantities, err := model.ParseQuantities(list)
	if err != nil {
		t.Fatal(err)
	}
	return quantities
}

func TestStructureRowsAreCorrectlyRounded(t *testing.T) {
	for _, row := range testsystems.Reference(t, "structure") {
		t.Run(row.Spec.String(), func(t *testing.T) {
			t.Parallel()
			system, want := testsystems.Must(t, row.Spec), map[model.Quantity]string{}
			for name, text := range row.Values {
				want[parseQuantities(t, string(name))[0]] = text
			}
			quantities := slices.Sorted(maps.Keys(want))
			for _, digits := range []int{36, 7} {
				for _, method := range append([]Method{Auto}, forcedMethods...) {
					options := Options{Digits: digits, Method: method, Quantities: quantities}
					if method != Auto && (digits != 36 || !quick(system, options, 100*time.Millisecond)) {
						continue
					}
					result := evaluate(t, system, options)
					for q, text := range want {
						if got, want := result.Values[q].Decimal, shorten(t, text, digits); got != want {
							t.Errorf("%s by %s = %s, want %s", q, result.Method, got, want)
						}
					}
				}
			}
			plain, err := EvaluatePlain(t.Context(), model.List{system}, PlainOptions{Bits: 200, Method: Positive, Quantities: quantities})
			if err != nil {
				t.Fatal(err)
			}
			for q, text := range want {
				if digits := decimal.AgreeingDigits(number(t, plain[0][q]), number(t, text)); digits < 35 {
					t.Errorf("the plain twin's %s has %.1f digits", q, digits)
				}
			}
		})
	}
}

// sumRule compares two float64 routes to one number.
func sumRule(t *testing.T, system model.System, what string, got, want float64) {
	t.Helper()
	if !(math.Abs(got-want) <= 1e-11*math.Abs(want)) {
		t.Errorf("%v: %s is %v, want %v", system, what, got, want)
	}
}

// sumRuleSystems have positive weights, and clouds that a short grid resolves.
func sumRuleSystems(t *testing.T, seed uint64) (systems []model.System) {
	r := rand.New(rand.NewPCG(seed, 13))
	for range 16 {
		spec := testsystems.Any(r, testsystems.Pick(r, 5, 25))
		spec.Xi = testsystems.Pick(r, "-1", "-1", "1", "1", "0", "0.3", "-1/2", "2")
		spec.Beads, spec.Tau = testsystems.Pick(r, "8", "100", "inf"), testsystems.LogUniform(r, 0.7, 8)
		if spec.Mass = testsystems.Pick(r, "", "2"); spec.Coupling != "" {
			spec.N = testsystems.Pick(r, "4", "3+2")
		}
		systems = append(systems, testsystems.Must(t, spec))
	}
	return systems
}

func TestCyclesAddToOne(t *testing.T) {
	r := rand.New(rand.NewPCG(13, 1))
	for range 40 {
		system := testsystems.Must(t, testsystems.Any(r, 6))
		options := Options{Digits: 500, Quantities: parseQuantities(t, "cycle(1:7)")}
		excess, radius := big.NewRat(-1, 1), new(big.Rat)
		for _, value := range evaluate(t, system, options).Values {
			x, _ := new(big.Rat).SetString(value.Decimal)
			dx, _ := new(big.Rat).SetString(value.Radius)
			excess.Add(excess, x)
			radius.Add(radius, dx)
		}
		if excess.Abs(excess).Cmp(radius) > 0 || radius.Cmp(big.NewRat(1, 1e15)) > 0 {
			t.Errorf("%v: the cycles miss 1 by %s, with the radius %s", system, excess.FloatString(20), radius.FloatString(20))
		}
	}
}

// The trapezoidal rule integrates Gaussians to any accuracy, once it resolves them.
func TestDensityIntegratesToNAndToTheMoments(t *testing.T) {
	t.Parallel()
	for _, system := range sumRuleSystems(t, 2) {
		const step = 0.0625
		list := "x2,x4,V,K,E_T,density(0:26:1/16),radial(0:26:1/16)"
		result := evaluate(t, system, Options{Digits: 15, Quantities: parseQuantities(t, list)})
		value := func(q model.Quantity) float64 { return result.Values[q].Float64() }
		integral := func(family model.Quantity, power int) (sum float64) {
			for i := int64(-26 * 16); i <= 26*16; i++ {
				sum += step * math.Pow(float64(i)*step, float64(power)) * value(family.At(big.NewRat(max(i, -i), 16)))
			}
			return sum
		}
		n, d := float64(system.Particles()), system.Dimension()
		sumRule(t, system, "∫ density", integral(model.Density, 0), n)
		sumRule(t, system, "∫ x² density", integral(model.Density, 2), n*value(model.X2))
		sumRule(t, system, "∫ x⁴ density", integral(model.Density, 4), n*value(model.X4))
		sumRule(t, system, "K + V", value(model.K)+value(model.V), value(model.ET))
		if system.Undefined("radial(0)") != "" {
			continue
		}
		if d == 3 {
			sumRule(t, system, "∫ radial", 2*math.Pi*integral(model.Radial, 2), n)
		}
		if spring, _ := new(big.Rat).Mul(system.Mass(), system.OmegaSquared()[0]).Float64(); system.Coupling().Sign() == 0 {
			sumRule(t, system, "n d m ω² x2/2", n*float64(d)*spring*value(model.X2)/2, value(model.V))
		}
	}
}

// In an isotropic trap, level j has C(j + d − 1, d − 1) states of equal occupation.
func TestOccupationsAddToN(t *testing.T) {
	systems := sumRuleSystems(t, 3)
	for _, pairs := range []string{"n=20000 d=3 tau=0.7", "n=3000 d=2 tau=1e9", "n=1000000 d=3 tau=0.7 statistics=bose"} {
		systems = append(systems, testsystems.System(t, pairs+" beads=inf"))
	}
	for _, system := range systems {
		spec := system.Spec()
		spec.Omega, spec.Coupling = "", ""
		system = testsystems.Must(t, spec)
		quantities := parseQuantities(t, "occupation(0:120)")
		result := evaluate(t, system, Options{Digits: 15, Quantities: quantities})
		sum, states := 0.0, 1.0
		for j, q := range quantities {
			sum += states * result.Values[q].Float64()
			states *= float64(j+system.Dimension()) / float64(j+1)
		}
		sumRule(t, system, "Σ occupation", sum, float64(system.Particles()))
	}
}

// Newton sums every cycle, and the other methods a window of them, or the levels.
func TestWindowsAndLevelsMatchTheWholeSum(t *testing.T) {
	t.Parallel()
	quantities := parseQuantities(t, "x4,corr(1/4),density(0,0.5,3,12,40),radial(0,2),occupation(0,2,5,30),cycle(2,40)")
	for _, pairs := range []string{
		"n=60 d=3 tau=1", "n=56 d=3 tau=6", "n=50 d=2 tau=0.3 mass=2", "n=45 tau=0.2", "n=40 omega=1.5,1,0.7 tau=2", "n=25+40 omega=1,1,2 tau=1",
		"n=120 d=3 tau=0.01", "n=45 d=2 tau=2 xi=-1/3", "n=20 omega=9,1 tau=3",
		"n=150 d=3 tau=2 statistics=bose", "n=120 d=3 tau=0.02 statistics=bose", "n=100 omega=2,1 tau=3 xi=2", "n=90+5 d=2 tau=4 xi=0.3",
	} {
		system := testsystems.System(t, pairs+" beads=inf")
		sameValues(t, evaluate(t, system, Options{Quantities: quantities, Method: Positive}), evaluate(t, system, Options{Quantities: quantities, Method: Newton}))
	}
}

func TestRowsOfASweepHaveTheirOwnStructure(t *testing.T) {
	options := Options{Quantities: parseQuantities(t, "mu,K,x2,x4,gyration,corr(1/4),density(-1,1),radial(1),cycle(1,3),occupation(1)")}
	for _, pairs := range []string{"n=1:3,2+3,20 d=2 beads=4,6 tau=5", "n=1,2,1+1,60 beads=8 tau=4 statistics=bose"} {
		if err := EvaluateAll(t.Context(), testsystems.Sweep(t, pairs), options, func(result Result) error {
			alone := evaluate(t, result.System, options)
			if sameValues(t, result, alone); !maps.Equal(result.Refused, alone.Refused) || len(result.Values)+len(result.Refused) != len(options.Quantities) {
				t.Errorf("%v refuses %v in a sweep, and %v alone", result.System, result.Refused, alone.Refused)
			}
			return nil
		}); err != nil {
			t.Fatal(err)
		}
	}
}

func TestMuNeedsBothFreeEnergies(t *testing.T) {
	for pairs, want := range map[string]string{"n=3 xi=-5/3": "Z is exactly zero for n − 1", "n=2 xi=-2": "Z is negative", "n=3 xi=-2": "Z is negative"} {
		result := evaluate(t, testsystems.System(t, pairs+" beads=1 tau=1.5"), Options{Quantities: []model.Quantity{model.Mu}})
		if !strings.HasPrefix(result.Refused[model.Mu], want) {
			t.Errorf("%s gave %v and refused %v", pairs, result.Values, result.Refused)
		}
	}
}

// The values are from mpmath, in atomic units until the end, by the Gaussian integral over every
// bead and permutation.
func TestStructureInPhysicalUnits(t *testing.T) {
	wantValues(t, "n=2+1 beads=2 propagator=4a omega=1,1.25 coupling=0.5 hbar-omega=200cm-1 mass=2.014amu temperature=150K energy-unit=kJ/mol length-unit=nm", 15,
		"K=7.80786049496012 x2=4.74460608023937e-4 x4=6.41831094177895e-7 corr(0.5)=4.29762262102092e-4 density(0.02)=3.66781829974842e+1 cycle(2)=-3.67329268360638", Newton, Positive, Projection)
	wantValues(t, "n=3 d=2 xi=1/2 beads=3 propagator=ti spring=0.001 mass=4.0026amu time-step=0.04/meV energy-unit=THz length-unit=angstrom", 15,
		"K=6.33793753391034 x2=8.52966211518788e-2 x4=2.24702544213349e-2 radial(0.3)=3.30239630373140 density(0.3)=2.38991070164126 cycle(3)=4.18924927663128e-2", Newton, Positive)
}
