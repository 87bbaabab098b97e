package bigcalc

import (
	"math/big"
	"strings"
	"testing"
	"time"

	"github.com/beadref/beadref/internal/decimal"
	"github.com/beadref/beadref/internal/testsystems"
	"github.com/beadref/beadref/model"
)

var forcedMethods = []Method{Closed, Newton, Positive, Projection}

func evaluate(t testing.TB, system model.System, options Options) Result {
	t.Helper()
	result, err := Evaluate(t.Context(), system, options)
	if err != nil {
		t.Fatalf("%v by %s: %v", system, options.Method, err)
	}
	return result
}

func number(t testing.TB, text string) *decimal.Number {
	t.Helper()
	x, err := decimal.Parse(text)
	if err != nil {
		t.Fatal(err)
	}
	return x
}

// quick reports whether the method serves the system within the time.
func quick(system model.System, options Options, limit time.Duration) bool {
	estimate, err := Estimate(model.List{system}, options)
	return err == nil && estimate < limit
}

// shorten rounds a reference value to fewer digits, as text.
func shorten(t *testing.T, text string, digits int) string {
	mantissa, exponent, _ := strings.Cut(text, "e")
	value, _ := new(big.Rat).SetString(mantissa)
	rounded := value.FloatString(digits - 1)
	if exponent != "" {
		rounded += "e" + exponent
	}
	if x := number(t, rounded); x.Digits() == digits {
		return x.String()
	}
	return number(t, strings.Replace(rounded, "0e", "e", 1)).String() // 9.99… became 10.0…
}

func TestReferenceRowsAreCorrectlyRounded(t *testing.T) {
	for _, file := range []string{"fermions", "systems", "large"} {
		for _, row := range testsystems.Reference(t, file) {
			t.Run(file+"/"+row.Spec.String(), func(t *testing.T) {
				t.Parallel()
				system := testsystems.Must(t, row.Spec)
				full := number(t, row.Values[model.LnZ]).Digits()
				for _, digits := range []int{full, 30, 7} {
					for _, method := range append([]Method{Auto}, forcedMethods...) {
						options := Options{Digits: digits, Method: method, Quantities: row.Quantities()}
						if method != Auto && (digits != full || !quick(system, options, 100*time.Millisecond)) {
							continue
						}
						result := evaluate(t, system, options)
						for q, text := range row.Values {
							if got, want := result.Values[q].Decimal, shorten(t, text, digits); got != want {
								t.Errorf("%s by %s = %s, want %s", q, result.Method, got, want)
							}
						}
					}
				}
			})
		}
	}
}
