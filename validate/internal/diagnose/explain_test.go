package diagnose

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/beadref/beadref/float64calc"
	"github.com/beadref/beadref/internal/testsystems"
	"github.com/beadref/beadref/model"
)

// A code gives its value of a quantity, for a system.
type code func(pairs string) float64

// sweep has a code's values at three temperatures.
func sweep(t *testing.T, system string, q model.Quantity, c code, bar float64) (rows []Measurement) {
	for _, tau := range []float64{1, 3, 6} {
		pairs := fmt.Sprint(system, " tau=", tau)
		rows = append(rows, measured(t, pairs, q, "E", c(pairs), bar))
	}
	return rows
}

func tauOf(pairs string) float64 {
	tau, _, _ := written(testsystems.Spec(pairs).Tau)
	return tau
}

func TestPreciseRowsNameTheirMistake(t *testing.T) {
	with := func(change string) code { return func(p string) float64 { return exact(t, p+" "+change, model.ET) } }
	right := with("")
	times := func(factor float64) code { return func(p string) float64 { return factor * right(p) } }
	for _, c := range []struct {
		id, words string
		code      code
	}{
		{"continuum", "the continuum", with("beads=inf")},
		{"beads", "twice as many beads", with("beads=16")},
		{"beads", "--beads 5", with("beads=5")},
		{"propagator", "--propagator 4a", with("propagator=4a")},
		{"propagator", "Suzuki–Chin", with("propagator=4a beads=4")},
		{"statistics", "--statistics bose", with("statistics=bose")},
		{"dimension", "-d 3", with("d=3")},
		{"particles", "n +1", with("n=4")},
		{"coupling", "round number 0.3", with("coupling=0.3")},
		{"frequency", "1.2345", with("omega=1.23456")},
		{"estimator", "E_H for E_T", func(p string) float64 { return exact(t, p, model.EH) }},
		{"per-particle", "per particle", times(1.0 / 3)},
		{"not-divided-by-beads", "large by a factor of N", times(8)},
		{"factor-two", "small by a factor of 2", times(0.5)},
		{"zero-point", "zero-point", func(p string) float64 { return right(p) - 3 }},
		{"unit", "k_B T", func(p string) float64 { return right(p) * tauOf(p) }},
		{"temperature", "as the time step", func(p string) float64 { return with(fmt.Sprint("tau=", 8*tauOf(p)))(p) }},
		{"temperature", "1.0731", func(p string) float64 { return with(fmt.Sprint("tau=", 1.07312*tauOf(p)))(p) }},
		{"off-by-one", "τ/(N − 1)", func(p string) float64 { return with(fmt.Sprint("tau=", tauOf(p)*8/7))(p) }},
		{"fixed-centre", "fixed centre of mass", func(p string) float64 { return right(p) - 1/tauOf(p) }},
		{"potential-halved", "in the action only, if E is a virial", func(p string) float64 { return 2 * with(fmt.Sprint("omega=", math.Sqrt(0.5)))(p) }},
	} {
		for _, bar := range []float64{0, 1e-6} {
			t.Run(fmt.Sprint(c.words, bar), func(t *testing.T) {
				explain(t, sweep(t, "n=3 d=2 beads=8", model.ET, c.code, bar)...).expect(t, c.id, Confident, c.words)
			})
		}
	}
}

func TestEqualsComeWithWhatTellsThemApart(t *testing.T) {
	// Half the potential and twice the mass have one frequency, and so one energy.
	const system = "n=1 beads=8 tau=4"
	soft := fmt.Sprint(system, " omega=", math.Sqrt(0.5))
	energy := measured(t, system, model.ET, "E_prim", exact(t, soft, model.ET), 1e-4)
	d := explain(t, energy)
	light, heavy := exact(t, soft, model.X2), exact(t, soft+" mass=2", model.X2)
	d.expect(t, "potential-halved", Tied, "measure ⟨x²⟩", fmt.Sprintf("%.5g for potential-halved", light), fmt.Sprintf("%.5g for spring-doubled", heavy))

	explain(t, energy, measured(t, system, model.X2, "xx", light, 1e-3)).expect(t, "potential-halved", Confident, everywhere)
	explain(t, energy, measured(t, system, model.X2, "xx", heavy, 1e-3)).expect(t, "spring-doubled", Confident, everywhere)
	if d := explain(t, measured(t, system, model.X2, "xx", light, 1e-4)); d.Causes[0].ID != "potential-halved" || strings.Contains(d.Causes[0].Text, "in the action") {
		t.Error("⟨x²⟩ alone cannot say what the energy's estimators have")
	}
}

func TestAMistakeBehindAnotherConvention(t *testing.T) {
	const system = "n=3 d=2 beads=8 tau=2 statistics=bose"
	stiff := fmt.Sprint(system, " omega=", math.Sqrt2)
	columns := func(energy, x2 float64) []Measurement {
		energy *= exact(t, stiff, model.ET)
		return []Measurement{measured(t, system, model.ET, "E_prim", energy, 3e-3), measured(t, system, model.ET, "E_vir", energy, 2e-3),
			measured(t, system, model.X2, "x2", x2*exact(t, stiff, model.X2), 3e-3)}
	}
	explain(t, columns(1.0/3, 1)...).expect(t, "potential-doubled", Confident, "energies are per particle")
	explain(t, columns(1, 6)...).expect(t, "potential-doubled", Confident, "over the particles and the axes")
	explain(t, columns(1, 1.37)...).expectNone(t, "None of the usual mistakes fits")
}

func TestEqualsAreToldApartWithoutAMass(t *testing.T) {
	const system = "n=1 beads=8 temperature=10K hbar-omega=3meV"
	soft := exact(t, fmt.Sprint(system, " omega=", math.Sqrt(0.5)), model.ET)
	explain(t, measured(t, system, model.ET, "E_prim", soft, 1e-4)).expect(t, "potential-halved", Tied, "⟨x²⟩, in units of its exact value", "a correct code gives 1.")
}

func TestOneBiasedColumn(t *testing.T) {
	const system = "n=1 beads=32 tau=2"
	energy, x2 := exact(t, system, model.ET), exact(t, system, model.X2)
	columns := func(virial float64) []Measurement {
		return []Measurement{measured(t, system, model.ET, "vir", virial, 0.002), measured(t, system, model.ET, "prim", energy, 0.004), measured(t, system, model.X2, "xx", x2, 0.002)}
	}
	// This is also the right energy for four beads, which the other columns refute.
	fourBeads := exact(t, system+" beads=4", model.ET)
	explain(t, columns(fourBeads)...).expect(t, "estimator", Confident, "prim and xx fit, so the sampling is right", "vir is 2.4% too low")
	if d := explain(t, columns(fourBeads)[0]); slices.Contains(d.ids(), "beads") {
		t.Error("one number is no evidence of a number of beads")
	}
	if d := explain(t, columns(1.5*energy)...); !slices.Equal(d.ids(), []string{"factor-two", "estimator"}) {
		t.Errorf("got %v", d.ids())
	}
}

func TestAFreeParameterNeedsEvidence(t *testing.T) {
	const system = "n=2 d=3 beads=8 statistics=bose"
	warmer := func(p string) float64 { return exact(t, fmt.Sprint(p, " tau=", 0.8137*tauOf(p)), model.ET) }
	rows := sweep(t, system, model.ET, warmer, 1e-4)
	explain(t, rows[0]).expectNone(t, "None of the usual", "too high", "weak evidence")
	d := explain(t, rows...)
	d.expect(t, "temperature", Confident)
	if f := d.Causes[0].Fitted; f == nil || math.Abs(f.Value-0.8137) > 1e-5 || f.Error < 5e-5 || f.Error > 2e-4 {
		t.Errorf("fitted %+v", f)
	}
}

func TestAnUnlistedBiasIsDescribed(t *testing.T) {
	rows := func(bias func(beads, energy float64) float64) (all []Measurement) {
		for _, beads := range []float64{4, 8, 16, 32, 64} {
			pairs := fmt.Sprint("n=2 tau=3 beads=", beads)
			all = append(all, measured(t, pairs, model.ET, "E", bias(beads, exact(t, pairs, model.ET)), 1e-5))
		}
		return all
	}
	explain(t, rows(func(_, e float64) float64 { return 1.234 * e })...).expectNone(t, "E is 1.2340", "times the exact value in every row")
	explain(t, rows(func(_, e float64) float64 { return e + 0.37 })...).expectNone(t, "the same amount", "0.3700")
	explain(t, rows(func(n, e float64) float64 { return e * (1 - 1e-3*math.Pow(n, 1.3)) })...).expectNone(t, "too low", "grows with the number of beads, about as N^1.3")
	explain(t, rows(func(n, e float64) float64 { return e + map[float64]float64{16: 0.5}[n] })...).expectNone(t, "only 1 of 5 rows")
}

func TestErrorBars(t *testing.T) {
	var bare, narrow []Measurement
	random := rand.New(rand.NewPCG(1, 2))
	for beads := 2; beads < 14; beads++ {
		pairs := fmt.Sprint("n=1 tau=4 beads=", beads)
		value := exact(t, pairs, model.ET) * (1 + 1e-3*random.NormFloat64())
		bare = append(bare, typed(t, pairs, model.ET, "E", fmt.Sprintf("%.6f", value), ""))
		narrow = append(narrow, measured(t, pairs, model.ET, "E", value, 2e-4))
	}
	for id, rows := range map[string][]Measurement{"no-error-bars": bare, "small-error-bars": narrow} {
		if d := explain(t, rows...); len(d.Causes) != 1 || d.Causes[0].ID != id {
			t.Errorf("want %s, got %v", id, d.ids())
		}
	}
}

func TestFiniteDifferences(t *testing.T) {
	const system = "n=6 d=2 beads=4"
	at := func(q model.Quantity, tau float64) float64 { return exact(t, fmt.Sprint(system, " tau=", tau), q) }
	for name, c := range map[string]struct {
		q     model.Quantity
		value func(tau float64) float64
		words string
	}{
		"midpoints": {model.ET, func(tau float64) float64 { return (at(model.LnZ, tau-0.25) - at(model.LnZ, tau+0.25)) / 0.5 }, "own grid, centred"},
		"forward":   {model.ET, func(tau float64) float64 { return (at(model.LnZ, tau) - at(model.LnZ, tau+0.5)) / 0.5 }, "own grid, towards the next colder"},
		"heat": {model.CT, func(tau float64) float64 {
			return (at(model.ET, tau-0.5) - at(model.ET, tau+0.5)) / (1/(tau-0.5) - 1/(tau+0.5))
		}, "own grid, between"},
		"off the grid": {model.ET, func(tau float64) float64 { return (at(model.LnZ, tau) - at(model.LnZ, tau+0.01)) / 0.01 }, "round number 0.01"},
	} {
		t.Run(name, func(t *testing.T) {
			var rows []Measurement
			for tau := 1.0; tau <= 3; tau += 0.5 {
				rows = append(rows, measured(t, fmt.Sprint(system, " tau=", tau), c.q, "value", c.value(tau), 0))
			}
			explain(t, rows...).expect(t, "finite-difference", Confident, c.words)
		})
	}
}

func TestPrecisionNeedsItsSignature(t *testing.T) {
	inFloat64 := func(pairs string, q model.Quantity) Measurement {
		result, err := float64calc.Evaluate(t.Context(), testsystems.System(t, pairs), float64calc.Options{Method: float64calc.Newton, Quantities: []model.Quantity{q}})
		if err != nil {
			t.Fatal(err)
		}
		return typed(t, pairs, q, "E", fmt.Sprintf("%.16e", result[q].Float64()), "")
	}
	var alongN, alongTau, inBox, smallSteps, smooth []Measurement
	for i := 1; i <= 14; i++ {
		alongN = append(alongN, inFloat64(fmt.Sprint("beads=16 tau=1 n=", i), model.ET))
		alongTau = append(alongTau, inFloat64(fmt.Sprint("beads=inf n=10 d=3 tau=", 0.3*float64(i)), model.Z))
		inBox = append(inBox, inFloat64(fmt.Sprint("d=3 rs=1 theta=0.125 n=", 2*i), model.ET))
		smallSteps = append(smallSteps, inFloat64(fmt.Sprint("n=1 tau=1 beads=", int(math.Pow(3, float64(i)))), model.ET))
		pairs := fmt.Sprint("beads=16 tau=1 n=", i)
		smooth = append(smooth, measured(t, pairs, model.ET, "E", exact(t, pairs, model.ET)*(1+1e-3*float64(i-1)), 0))
	}
	d := explain(t, alongN...)
	d.expect(t, "precision", Confident, "run out of bits", "starts to drift at n = 7")
	if bits := d.Causes[0].Fitted; bits == nil || math.Abs(bits.Value-53) > 2*bits.Error {
		t.Errorf("fitted %+v", bits)
	}
	explain(t, alongTau...).expect(t, "precision", Confident)
	explain(t, inBox...).expect(t, "precision", Confident)
	explain(t, smallSteps...).expect(t, "precision", Confident, "small time step")
	explain(t, smooth...).expectNone(t, "grows with the number of particles")
	explain(t, alongN[13]).expectNone(t, "cancels at least")
}

func TestOtherNormalisations(t *testing.T) {
	const system = "n=5 d=3 beads=8 tau=1 statistics=bose"
	curve := func(family model.Quantity, step *big.Rat, factor func(x float64) float64) (rows []Measurement) {
		for i := range int64(5) {
			x := new(big.Rat).Mul(step, big.NewRat(i+1, 1))
			rows = append(rows, measured(t, system, family.At(x), "y", factor(toFloat(x))*exact(t, system, family.At(x)), 0.003))
		}
		return rows
	}
	one, half, cycles := big.NewRat(1, 1), big.NewRat(1, 2), 0.0
	for k := range int64(5) {
		cycles += exact(t, system, model.Cycle.At(big.NewRat(k+1, 1))) / float64(k+1)
	}
	for words, rows := range map[string][]Measurement{
		"integral is 1":        curve(model.Density, half, func(float64) float64 { return 0.2 }),
		"share of each bin":    curve(model.Density, half, func(float64) float64 { return 0.1 }),
		"area of its shell":    curve(model.Radial, half, func(r float64) float64 { return 4 * math.Pi * r * r }),
		"multiplied by 7":      curve(model.Density, half, func(float64) float64 { return 7321 }),
		"cycles per particle":  curve(model.Cycle, one, func(k float64) float64 { return 1 / k }),
		"scaled to a sum of 1": curve(model.Cycle, one, func(k float64) float64 { return 1 / k / cycles }),
		"1/n!":                 {measured(t, system, model.Z, "Z", 120*exact(t, system, model.Z), 0)},
	} {
		t.Run(words, func(t *testing.T) { explain(t, rows...).expect(t, "normalisation", Confident, words) })
	}
}

func TestOnlyACodeWithTheSettingHearsOfIt(t *testing.T) {
	const system = "n=3 d=3 beads=4 tau=2 statistics=boltzmann"
	energy := exact(t, system, model.ET)
	for _, c := range []Code{{}, {Name: "i-PI", FixedCentre: "fixcom"}} {
		rows := []Measurement{measured(t, system, model.ET, "virial", energy-1.5, 0.002), measured(t, system, model.ET, "primitive", energy-0.75, 0.002)}
		rows[0].Code, rows[1].Code = c, c
		d := explain(t, rows...)
		if d.expect(t, "fixed-centre", Confident); strings.Contains(d.text(), "fixcom") != (c.FixedCentre != "") {
			t.Errorf("for %+v", c)
		}
	}
}

func TestInABox(t *testing.T) {
	const system = "n=6 d=2 box=3 beads=8"
	for id, change := range map[string]string{"spring-halved": "mass=1/2", "twist": "twist=1/2", "statistics": "n=3+3", "box-size": "box=3.3"} {
		t.Run(id, func(t *testing.T) {
			c := func(p string) float64 { return exact(t, p+" "+change, model.ET) }
			if d := explain(t, sweep(t, system, model.ET, c, 1e-5)...); len(d.Causes) == 0 || d.Causes[0].ID != id {
				t.Errorf("got %v", d.ids())
			}
		})
	}
}

func TestTwoFilesWithTwoMistakes(t *testing.T) {
	first := sweep(t, "n=3 beads=8", model.ET, func(p string) float64 { return exact(t, p, model.ET) / 3 }, 1e-4)
	second := sweep(t, "n=4 beads=8", model.ET, func(p string) float64 { return exact(t, p+" statistics=bose", model.ET) }, 1e-4)
	for i := range second {
		second[i].File = "other.dat"
	}
	if d := explain(t, append(first, second...)...); !slices.Equal(d.ids(), []string{"per-particle", "statistics"}) {
		t.Errorf("got %v", d.ids())
	}
}

func TestRivalsAreRuledOutOnlyBeyondTheThreshold(t *testing.T) {
	const system = "n=4 beads=16 tau=5"
	energy, continuum := exact(t, system, model.ET), exact(t, system+" beads=inf", model.ET)
	// The value is 5σ from the continuum, but the continuum only 2σ from the exact value.
	sigma := (continuum - energy) / 2
	m := typed(t, system, model.ET, "E", spell(energy-3*sigma), spell(sigma))
	ruledOut, open, err := Rivals(t.Context(), Evidence{[]Measurement{m}, 1e-9})
	if err != nil || !slices.Contains(open, "the continuum") || !slices.Contains(ruledOut, "bose statistics") || slices.Contains(open, "the propagator pa") {
		t.Errorf("ruled out %q, open %q, error %v", ruledOut, open, err)
	}
}

func TestExtremeValues(t *testing.T) {
	for _, pairs := range []string{"n=3 beads=1 tau=1e-20", "n=40 d=3 beads=inf tau=1e6", "n=2+1 beads=1e15 tau=2 xi=-1/3", "n=2 box=1e-3 tau=1", "n=2 d=2 beads=2 tau=5 coupling=-0.49"} {
		for _, q := range []model.Quantity{model.Z, model.ET, model.CT, model.V, model.Sign} {
			for _, value := range []string{"0", "-1", "1e-400", "1e300", "1e999", "NaN"} {
				for _, bar := range []string{"", "1e-320"} {
					m := typed(t, pairs, q, "y", value, bar)
					m.Failed = true
					d, err := Explain(t.Context(), Evidence{[]Measurement{m}, 1e-9})
					if text := d.text(); err != nil || text == "" || strings.Contains(text, "NaN") || strings.Contains(text, "Inf") ||
						slices.ContainsFunc(d.Causes, func(c Cause) bool { return !(c.Probability >= 0 && c.Probability <= 1) }) {
						t.Errorf("%s, %s = %s ± %s: %v %s", pairs, q, value, bar, err, text)
					}
				}
			}
		}
	}
}

func TestCancellation(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Explain(ctx, Evidence{[]Measurement{measured(t, "n=2 beads=4 tau=1", model.ET, "E", 1, 0)}, 1e-9}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestInAWell(t *testing.T) {
	const system = "n=2 beads=12 tau=2 potential=x^4-x^2"
	energy, potential := exact(t, system, model.ET), exact(t, system, model.V)
	// The estimator of the trap, twice the potential, is wrong here.
	explain(t, measured(t, system, model.ET, "E", 2*potential, 1e-3), measured(t, system, model.ET, "E_prim", energy, 1e-3)).
		expect(t, "estimator", Confident, "taken to equal the potential")

	const doubled = system + " potential=2*x^4-2*x^2"
	energy, potential = exact(t, doubled, model.ET), exact(t, doubled, model.V)
	explain(t, measured(t, system, model.ET, "E_prim", energy-potential/2, 1e-3), measured(t, system, model.ET, "E_vir", energy/2, 1e-3)).
		expect(t, "potential-doubled", Confident, inActionOnly)
}
