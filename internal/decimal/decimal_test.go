package decimal

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"testing"
)

func TestParse(t *testing.T) {
	for text, want := range map[string]string{
		"-0.0": "0", "+12.50": "1.250e+1", ".5E0": "5e-1", "007": "7", "-1e-99999999999999999999": "-1e-99999999999999999999",
		"": "", "--1": "", "1e": "", "1.2.3": "", "1_0": "", "nan": "", "1e1e1": "", ".": "", "1-2": "",
	} {
		got := ""
		if x, err := Parse(text); err == nil {
			got = x.String()
		}
		if got != want {
			t.Errorf("%q became %q, want %q", text, got, want)
		}
	}
}

func TestSumsAgainstRationals(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range 20000 {
		var terms []*Number
		want := new(big.Rat)
		for range 1 + r.IntN(5) {
			text := fmt.Sprintf("%de%d", r.IntN(23)-11, r.IntN(6))
			exact, _ := new(big.Rat).SetString(text)
			terms, want = append(terms, MustParse(text)), want.Add(want, exact)
		}
		if got := SignOfSum(terms...); got != want.Sign() {
			t.Fatalf("%v has sign %d", terms, got)
		}
	}
}

func TestHugeExponents(t *testing.T) {
	x, y := MustParse("1.0001e-50000000000000000000000"), MustParse("1e-50000000000000000000000")
	if digits := AgreeingDigits(x, y); math.Abs(digits-4) > 1e-9 || Ratio(x, y) != 1.0001 || Within(x, y) || !Within(x, y, MustParse("1e-9")) {
		t.Errorf("%v digits, ratio %v", digits, Ratio(x, y))
	}
}
