package trap

import (
	"fmt"
	"testing"

	"github.com/beadref/beadref/bigcalc/internal/coarse"
	"github.com/beadref/beadref/bigcalc/internal/exchange"
	"github.com/beadref/beadref/bigcalc/internal/fixed"
	"github.com/beadref/beadref/bigcalc/internal/jet"
	"github.com/beadref/beadref/bigcalc/internal/kind"
	"github.com/beadref/beadref/bigcalc/internal/plan"
	"github.com/beadref/beadref/internal/testsystems"
	"github.com/beadref/beadref/model"
)

func TestWeightNearAUniqueGroundState(t *testing.T) {
	check := coarse.NewTally(t)
	for tau := 3; tau < 30; tau++ {
		q := newQuestion([]model.System{testsystems.System(t, fmt.Sprint("n=3 d=2 beads=inf statistics=bose tau=", tau))}, false)
		sol, err := solveReal(t.Context(), q, coarse.One(4), 4, exchange.Recursion[coarse.Ball](plan.Newton), nil)
		if err != nil {
			t.Fatal(err)
		}
		st := sol.state(q.rows[0][0])
		check.Contains(fmt.Sprint("τ = ", tau), logWeight(st, 4), st.sum.C0.Log())
	}
}

func TestWeightNearTheGroundStateOfAnAnisotropicTrap(t *testing.T) {
	check := coarse.NewTally(t)
	for _, pairs := range []string{"n=3 statistics=bose", "n=1", "n=2", "n=2 xi=0.5"} {
		for tau := 2; tau < 20; tau++ {
			q := newQuestion([]model.System{testsystems.System(t, fmt.Sprint(pairs, " omega=1.5,1.25 beads=inf tau=", tau))}, false)
			sol, err := solveReal(t.Context(), q, coarse.One(4), 4, exchange.Recursion[coarse.Ball](plan.Newton), nil)
			if err != nil {
				t.Fatal(err)
			}
			st := sol.state(q.rows[0][0])
			check.Contains(fmt.Sprint(pairs, " τ = ", tau), logWeight(st, 4), st.sum.C0.Log())
		}
	}
}

// With more quanta in front than the ground state has, X may be negative, and C1 small
// by cancellation. This jet has the weights 0.1, 1 and 0.1 at X = −1, 0 and 1.
func TestWeightNeedsTheGroundStateInFront(t *testing.T) {
	q := newQuestion([]model.System{testsystems.System(t, "n=1 beads=inf tau=1")}, false)
	sol, err := solveReal(t.Context(), q, coarse.One(4), 4, shifted(func(int) int64 { return 1 }), nil)
	if err != nil {
		t.Fatal(err)
	}
	st := sol.state(q.rows[0][0])
	st.sum = jet.New(st.one.MulInt(12).QuoInt(10), st.one.FromInt(0), st.one.QuoInt(10))
	if logWeight(st, 4).Sub(st.sum.C0.Log()).Sign() != 0 {
		t.Error("ln C0 misses the truth")
	}
}

// At τ = 3 the excitations are plain to see, so each side can be checked.
func TestValuesLieOnTheSideThatIsProved(t *testing.T) {
	checked := 0
	for _, pairs := range []string{
		"n=5 d=2 mass=3", "n=1 omega=0.7", "n=4+2 omega=1,1.5", "n=7 xi=-1/3", "n=3 statistics=boltzmann", "n=4 xi=0.3",
		"n=3 coupling=1", "n=2+1 d=2 coupling=-0.25 statistics=bose", "n=3 xi=-0.7", "n=2 coupling=1",
	} {
		system := testsystems.System(t, pairs+" beads=inf tau=3")
		sides, err := groundSides(t.Context(), newQuestion([]model.System{system}, false))
		if err != nil {
			t.Fatal(err)
		}
		for q, beside := range sides {
			p, err := New(kind.Request{Systems: []model.System{system}, Quantities: []model.Quantity{q}, Method: plan.Auto})
			if err != nil {
				t.Fatal(err)
			}
			one := fixed.Ball{}.FromInt(1)
			rows, err := p.Fixed(t.Context(), one, p.Start())
			if checked++; err != nil || rows[0].Estimates[0].Value.Sub(one.FromRat(beside.Near)).Sign() != beside.Side {
				t.Errorf("%s: %s is not on side %d of %v (%v)", pairs, q, beside.Side, beside.Near, err)
			}
		}
	}
	if checked != 48 {
		t.Errorf("%d sides were proved", checked)
	}
}
