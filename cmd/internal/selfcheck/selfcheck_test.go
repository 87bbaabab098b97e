package selfcheck

import (
	"math/big"
	"testing"

	"github.com/beadref/beadref/internal/testsystems"
)

// Each check must pass, and must fail when any one of its formulas is off by a
// part in ten thousand.
func TestChecksPassAndCanFail(t *testing.T) {
	testsystems.Long(t)
	for _, c := range checks {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			formulas := map[string]bool{}
			record := func(name string, value *big.Rat) *big.Rat {
				formulas[name] = true
				return value
			}
			if outcome := (&trial{ctx: t.Context(), tamper: record}).run(c); !outcome.Passed || len(formulas) == 0 {
				t.Fatalf("%d formulas: %s", len(formulas), outcome.Detail)
			}
			for target := range formulas {
				perturb := func(name string, value *big.Rat) *big.Rat {
					if name == target {
						return mul(value, rat("1.0001"))
					}
					return value
				}
				if (&trial{ctx: t.Context(), tamper: perturb}).run(c).Passed {
					t.Errorf("it passed with a wrong %s", target)
				}
			}
		})
	}
}
