package bigcalc

import (
	"cmp"
	"flag"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"sync/atomic"
	"testing"
	"time"

	"github.com/beadref/beadref/bigcalc/ball"
	"github.com/beadref/beadref/bigcalc/internal/kind"
	"github.com/beadref/beadref/bigcalc/internal/observable"
	"github.com/beadref/beadref/bigcalc/internal/plan"
	"github.com/beadref/beadref/internal/decimal"
	"github.com/beadref/beadref/internal/testsystems"
	"github.com/beadref/beadref/model"
)

var soakSystems = flag.Int("soak", 400, "random systems in TestSoak")

// TestSoak is the differential run. System i depends on i alone, so a failure
// in a long run can be repeated.
func TestSoak(t *testing.T) {
	const lanes = 8
	var rough, compared atomic.Int64
	t.Run("lanes", func(t *testing.T) {
		for lane := range lanes {
			t.Run(fmt.Sprint(lane), func(t *testing.T) {
				t.Parallel()
				for i := lane; i < *soakSystems && !t.Failed(); i += lanes {
					r := rand.New(rand.NewPCG(2718, uint64(i)))
					system := testsystems.Must(t, soakSpec(r))
					compared.Add(compareTrapMethods(t, r, system, model.AllQuantities()))
					rough.Add(checkRoughBalls(t, r, system, model.AllQuantities()))
					if i%5 == 0 {
						system = testsystems.Must(t, structureSpec(r))
						quantities := someStructure(r, system)
						compared.Add(compareTrapMethods(t, r, system, quantities))
						rough.Add(checkRoughBalls(t, r, system, quantities))
					}
				}
			})
		}
	})
	t.Logf("%d systems: %d values equal between methods, %d informative low-precision balls", *soakSystems, compared.Load(), rough.Load())
	if compared.Load() < 10*int64(*soakSystems) || rough.Load() < 5*int64(*soakSystems) {
		t.Error("too few comparisons were informative")
	}
}

func soakSpec(r *rand.Rand) model.Spec {
	spec := testsystems.Any(r, 8)
	switch r.IntN(8) {
	case 0, 1:
		spec = testsystems.Fermions(r, 40)
	case 2:
		spec.Tau = testsystems.LogUniform(r, 1e-12, 400)
	case 3:
		// Bosons on both sides of their transition, which lies near τ = n^(−1/d).
		spec = testsystems.Fermions(r, 40)
		spec.Xi, spec.Tau = "1", testsystems.LogUniform(r, 0.05, 5)
	}
	return spec
}

// structureSpec has enough particles that the sums over cycles are cut short.
func structureSpec(r *rand.Rand) model.Spec {
	spec := testsystems.Any(r, testsystems.Pick(r, 6, 30))
	if spec.Mass = testsystems.Pick(r, "", "2", "0.3"); spec.Coupling != "" {
		spec.Tau = testsystems.LogUniform(r, 0.01, 3) // its density cancels as newton does
	}
	return spec
}

// someStructure picks an argument for each family, and keeps what the system defines.
func someStructure(r *rand.Rand, system model.System) []model.Quantity {
	whole := func(below int) *big.Rat { return big.NewRat(int64(r.IntN(below)), 1) }
	place := func() *big.Rat { return big.NewRat(r.Int64N(testsystems.Pick[int64](r, 40, 400)), 8) }
	steps := cmp.Or(system.Beads(), 12)
	return slices.DeleteFunc([]model.Quantity{
		model.K, model.Mu, model.Gap, model.X2, model.X4, model.Gyration,
		model.Corr.At(big.NewRat(r.Int64N(steps+1), steps)), model.Density.At(place()), model.Radial.At(place()),
		model.Cycle.At(big.NewRat(1+r.Int64N(int64(system.Particles())), 1)), model.Occupation.At(whole(testsystems.Pick(r, 1, 12))),
	}, func(q model.Quantity) bool { return system.Undefined(q) != "" })
}

func compareTrapMethods(t *testing.T, r *rand.Rand, system model.System, quantities []model.Quantity) int64 {
	options := Options{Digits: testsystems.Pick(r, 3, 16, 30, 40, 60), Quantities: quantities}
	return compareMethods(t, r, system, options, forcedMethods, 30*time.Millisecond)
}

// compareMethods demands the same digits from every method that is estimated to finish
// within the limit, and that fewer digits enclose more.
func compareMethods(t *testing.T, r *rand.Rand, system model.System, options Options, methods []Method, limit time.Duration) (compared int64) {
	want := evaluate(t, system, options)
	for _, options.Method = range methods {
		if options.Method == want.Method || !quick(system, options, limit) {
			continue
		}
		got := evaluate(t, system, options)
		for _, q := range options.Quantities {
			if compared++; got.Values[q] != want.Values[q] || got.Refused[q] != want.Refused[q] {
				t.Errorf("%v: %s is %v by %s and %v by %s", system, q, got.Values[q], got.Method, want.Values[q], want.Method)
			}
		}
	}
	options.Method, options.Digits = Auto, 1+r.IntN(options.Digits)
	for q, short := range evaluate(t, system, options).Values {
		if long := want.Values[q]; !decimal.Within(number(t, short.Decimal), number(t, long.Decimal), number(t, short.Radius), number(t, long.Radius)) {
			t.Errorf("%v: %s is %v and also %v", system, q, short, long)
		}
	}
	return compared
}

// estimatesAt runs one attempt, without rounding or retrying. It returns nil if the
// method does not serve the system.
func estimatesAt(t *testing.T, system model.System, quantities []model.Quantity, method Method, prec uint) []observable.Estimate[ball.Ball] {
	problem, err := newProblem(kind.Request{Systems: []model.System{system}, Quantities: quantities, Method: plan.Method(method)})
	if err != nil {
		return nil
	}
	solved, err := problem.Ball(t.Context(), ball.New(big.NewRat(1, 1), prec), plan.Budget{Method: plan.Method(method), Prec: float64(prec)})
	if err != nil {
		t.Fatal(err)
	}
	return solved[0].Estimates
}

// checkRoughBalls runs every method at 8 to 30 bits, where a missing bound shows.
func checkRoughBalls(t *testing.T, r *rand.Rand, system model.System, quantities []model.Quantity) (informative int64) {
	sharp := estimatesAt(t, system, quantities, Positive, 200)
	for _, method := range forcedMethods {
		prec := 8 + r.UintN(23)
		for i, rough := range estimatesAt(t, system, quantities, method, prec) {
			if rough.Exponential != sharp[i].Exponential || rough.Refused+sharp[i].Refused != "" {
				continue
			}
			if rough.Value.Sub(sharp[i].Value).Sign() != 0 || rough.Sign*sharp[i].Sign < 0 {
				t.Errorf("%v: %s by %s at %d bits misses the truth", system, quantities[i], method, prec)
			}
			if rough.Value.Sign() != 0 {
				informative++
			}
		}
	}
	return informative
}
