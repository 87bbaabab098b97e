package trap

import (
	"fmt"
	"testing"

	"github.com/beadref/beadref/bigcalc/internal/coarse"
	"github.com/beadref/beadref/bigcalc/internal/exchange"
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
