package bigcalc

import (
	"maps"
	"math/rand/v2"
	"slices"
	"sync/atomic"
	"testing"
	"time"

	"github.com/beadref/beadref/internal/testsystems"
	"github.com/beadref/beadref/model"
)

var boxMethods = []Method{Closed, Newton, Positive}

func TestBoxReferenceRowsAreCorrectlyRounded(t *testing.T) {
	for _, row := range testsystems.Reference(t, "box") {
		t.Run(row.Spec.String(), func(t *testing.T) {
			t.Parallel()
			quantities := slices.Sorted(maps.Keys(row.Values))
			for _, options := range []Options{{Digits: 36, Method: Newton}, {Digits: 36, Method: Positive}, {Digits: 30}, {Digits: 7}} {
				options.Quantities = quantities
				result := evaluate(t, testsystems.Must(t, row.Spec), options)
				for q, text := range row.Values {
					if got, want := result.Values[q].Decimal, shorten(t, text, options.Digits); got != want {
						t.Errorf("%s by %s = %s, want %s", q, result.Method, got, want)
					}
				}
			}
		})
	}
}

// TestSoakBox is the differential run of the box, on a quarter as many systems as the trap's.
func TestSoakBox(t *testing.T) {
	const lanes = 4
	systems := *soakSystems / 4
	var rough, compared atomic.Int64
	t.Run("lanes", func(t *testing.T) {
		for lane := range lanes {
			t.Run("", func(t *testing.T) {
				t.Parallel()
				for i := lane; i < systems && !t.Failed(); i += lanes {
					r := rand.New(rand.NewPCG(1414, uint64(i)))
					system := testsystems.Must(t, testsystems.Box(r, testsystems.Pick(r, 3, 8, 20)))
					quantities := slices.DeleteFunc(testsystems.BoxQuantities(), func(q model.Quantity) bool { return system.Undefined(q) != "" })
					compared.Add(compareMethods(t, r, system, Options{Digits: testsystems.Pick(r, 3, 16, 30, 30, 45), Quantities: quantities}, boxMethods, 100*time.Millisecond))
					rough.Add(checkRoughBoxBalls(t, r, system, quantities))
				}
			})
		}
	})
	t.Logf("%d boxes: %d values equal between methods, %d informative low-precision balls", systems, compared.Load(), rough.Load())
	if compared.Load() < 10*int64(systems) || rough.Load() < 10*int64(systems) {
		t.Error("too few comparisons were informative")
	}
}

// checkRoughBoxBalls runs every method at 12 to 40 bits, where a missing bound shows.
func checkRoughBoxBalls(t *testing.T, r *rand.Rand, system model.System, quantities []model.Quantity) (informative int64) {
	sharp := estimatesAt(t, system, quantities, Newton, 600)
	for _, method := range boxMethods {
		prec := 12 + r.UintN(29)
		for i, rough := range estimatesAt(t, system, quantities, method, prec) {
			if rough.Refused != "" || sharp[i].Refused != "" || rough.Exact != nil || rough.Exponential != sharp[i].Exponential {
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
