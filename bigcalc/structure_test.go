package bigcalc

import (
	"maps"
	"slices"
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
