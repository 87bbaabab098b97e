package bigcalc

import (
	"testing"

	"github.com/beadref/beadref/internal/testsystems"
	"github.com/beadref/beadref/model"
)

// The expected values are from mpmath at 75 digits, with the grand-canonical product
// summed over exchange cycles, and a contour inside the pole of the lowest state. The
// second gas is a condensate, for which projection goes outside that pole.
func TestAMillionBosonsThroughTheTransition(t *testing.T) {
	quantities := []model.Quantity{model.LnZ, model.ET, model.CT}
	for tau, want := range map[string][3]string{
		"0.0107":  {"8.833411402591799062200555451014638e5", "2.514708725500344582945420888247209e8", "4.902979579858574244183074119529714e6"},
		"0.01074": {"8.733342873385029732867340456616676e5", "2.484651967259036243996389802535219e8", "1.057805688987943331677261851926158e7"},
	} {
		result := evaluate(t, testsystems.System(t, "n=1000000 d=3 statistics=bose beads=inf tau="+tau), Options{Quantities: quantities})
		for i, q := range quantities {
			if got, want := result.Values[q].Decimal, shorten(t, want[i], DefaultDigits); got != want {
				t.Errorf("τ = %s: %s = %s, want %s", tau, q, got, want)
			}
		}
	}
}

// Bosons condense near τ = n^(−1/d), and the projection changes sides of the pole there.
func TestBosonProjectionOverlapsPositive(t *testing.T) {
	t.Parallel()
	for _, trap := range []string{"d=1 tau=0.004,0.02,0.05", "d=2 tau=0.001,0.07,0.085,0.1,0.15,1", "d=3 tau=0.1,0.16,0.17,0.18,0.2,0.3,40", "omega=1,1,2.8 tau=0.1,0.12,0.14"} {
		sweep := testsystems.Sweep(t, "n=200 statistics=bose beads=8 "+trap)
		if err := EvaluateAll(t.Context(), sweep, Options{Method: Projection}, func(got Result) error {
			sameValues(t, got, evaluate(t, got.System, Options{Method: Positive}))
			return nil
		}); err != nil {
			t.Fatal(err)
		}
	}
}
