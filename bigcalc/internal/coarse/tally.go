package coarse

import (
	"testing"

	"github.com/beadref/beadref/bigcalc/internal/jet"
)

// A Tally counts the enclosures that were finite and wider than rounding.
type Tally struct {
	*testing.T
	tested int
}

func (t *Tally) Contains(what string, got, truth Ball) {
	t.Helper()
	if got.Sub(truth).Sign() != 0 {
		t.Errorf("%s misses the truth", what)
	}
	if !got.Radius().IsInf() && truth.Radius().Shift(100).Less(got.Radius()) {
		t.tested++
	}
}

func (t *Tally) ContainsJet(what string, got, truth jet.Jet[Ball]) {
	t.Helper()
	t.Contains(what+": c0", got.C0, truth.C0)
	t.Contains(what+": c1", got.C1, truth.C1)
	t.Contains(what+": c2", got.C2, truth.C2)
}

func NewTally(t *testing.T) *Tally {
	counter := &Tally{T: t}
	t.Cleanup(func() {
		if counter.tested < 20 {
			t.Errorf("only %d enclosures had anything cut off", counter.tested)
		}
	})
	return counter
}
