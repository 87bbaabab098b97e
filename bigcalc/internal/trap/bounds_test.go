package trap

import (
	"context"
	"fmt"
	"math/big"
	"strings"
	"testing"

	"github.com/beadref/beadref/bigcalc/internal/coarse"
	"github.com/beadref/beadref/bigcalc/internal/elementary"
	"github.com/beadref/beadref/bigcalc/internal/exchange"
	"github.com/beadref/beadref/bigcalc/internal/fixed"
	"github.com/beadref/beadref/bigcalc/internal/jet"
	"github.com/beadref/beadref/bigcalc/internal/plan"
	"github.com/beadref/beadref/internal/testsystems"
	"github.com/beadref/beadref/model"
)

// These tests isolate each bound of the one-body averages. The level sums are newton's,
// which leaves nothing out, and the truth is the sum over every cycle.

func structureIn(t *testing.T, pairs string, claimed uint, wanted []model.Quantity, window plan.Window) *realStructure[coarse.Ball] {
	q := newQuestion([]model.System{testsystems.System(t, pairs+" beads=inf")}, false)
	sol, err := solveReal(t.Context(), q, coarse.One(claimed), claimed, nil, nil)
	if err != nil {
		t.Fatal(err)
	}
	pi := func(coarse.Ball) coarse.Ball { return elementary.Pi(coarse.One(500)) }
	s := &realStructure[coarse.Ball]{structure: structure[coarse.Ball]{solution: sol.solution}, real: sol, pi: pi}
	if s.bodies, err = newBodies(t.Context(), sol.spectra[0], q, newNeeds(q, wanted), window, exchange.Recursion[coarse.Ball](plan.Newton)); err != nil {
		t.Fatal(err)
	}
	return s
}

func TestShortWindowsEncloseTheWholeSum(t *testing.T) {
	wanted := []model.Quantity{model.X4, "occupation(0)", "occupation(1)", "occupation(4)", "density(0)", "density(2.5)", "radial(1)"}
	for name, systems := range map[string][]string{
		"bosons":     {"n=14 d=2 tau=0.1 xi=1", "n=14 tau=0.05 xi=1", "n=12 d=2 tau=0.3 xi=3"},
		"condensate": {"n=14 d=2 tau=2 xi=1", "n=12 tau=1 xi=0.5"},
		"hot":        {"n=12 d=2 tau=0.1", "n=12 d=3 tau=0.2 xi=-1/2"},
		"degenerate": {"n=8 d=2 tau=1", "n=9 tau=0.5", "n=9 d=2 tau=2 xi=-1/2"},
	} {
		t.Run(name, func(t *testing.T) {
			check := coarse.NewTally(t)
			for _, pairs := range systems {
				whole := structureIn(t, pairs, 200, wanted, plan.Window{Whole: true})
				for _, window := range []plan.Window{{Below: 1, Above: 1}, {Below: 3, Above: 20}, {Below: 20, Above: 2}, {Below: 6, Above: 5}} {
					short := structureIn(t, pairs, 12, wanted, window)
					for _, q := range wanted {
						check.Contains(fmt.Sprint(pairs, ": ", q, " in ", window), short.estimator(q)(0).Value, whole.estimator(q)(0).Value)
					}
				}
			}
		})
	}
}

// Here the bound on a short window does not hold, so the plan must not be followed.
func TestSomeSumsAreAlwaysWhole(t *testing.T) {
	wanted := []model.Quantity{"density(1)"}
	for _, pairs := range []string{"n=8 tau=1 xi=-0.7", "n=8 tau=0.1 coupling=-0.1", "n=8 tau=0.1 coupling=-0.1 xi=1"} {
		got := structureIn(t, pairs, 12, wanted, plan.Window{Below: 2}).estimator(wanted[0])(0).Value
		if got.Lower().Less(got.Radius().Shift(300)) {
			t.Errorf("%s was cut short", pairs)
		}
	}
}

func TestFewLevelsEncloseTheProfile(t *testing.T) {
	check := coarse.NewTally(t)
	for _, pairs := range []string{"n=4 tau=1", "n=5 d=3 tau=1", "n=6 d=4 tau=0.7", "n=3 d=2 tau=4", "n=4 omega=2,0.3 tau=1"} {
		for _, q := range []model.Quantity{"density(0)", "density(2)", "density(7)", "radial(0)", "radial(3)"} {
			if q.Family() == model.Radial && strings.Contains(pairs, "omega") {
				continue
			}
			wanted := []model.Quantity{q}
			truth := structureIn(t, pairs, 200, wanted, plan.Window{Whole: true}).estimator(q)(0).Value
			s := structureIn(t, pairs, 200, wanted, plan.Window{Below: 20, Above: 14})
			p, x := s.profileOf(q.Family()), s.one.FromRat(q.Argument())
			unit := p.ground.height.Mul(p.ground.rate.Mul(x).Mul(x).Neg().Exp())
			for _, levels := range []int{1, 3, 6, 12} {
				got, _ := newLevelProfile(p, x.Mul(x).Quo(p.variance)).upTo(s.bodies.species[s.gases[0].Largest()], levels)
				check.Contains(fmt.Sprint(pairs, ": ", q, " from ", levels), got.Mul(unit), truth)
			}
		}
	}
}

// He_2(1) and He_j(0) for odd j are exact zeros, and far more steps than bits lose few.
func TestHermiteSquares(t *testing.T) {
	for _, z := range []int64{0, 1, 7, 50} {
		next := hermiteSquares(fixed.Ball{}.FromInt(z))
		before, he, factorial := new(big.Int), big.NewInt(1), big.NewInt(1)
		for j := range int64(700) {
			got := next(int(j))
			exact := got.FromRat(new(big.Rat).SetFrac(new(big.Int).Mul(he, he), factorial))
			if got.Sub(exact).Sign() != 0 || he.Sign() != 0 && got.Lower().Less(got.Radius().Shift(110)) {
				t.Fatalf("h_%d at z = %d is wrong or wide", j, z)
			}
			before.Mul(before, big.NewInt(-j)).Add(before, new(big.Int).Mul(he, big.NewInt(z)))
			before, he = he, before
			factorial.Mul(factorial, big.NewInt(j+1))
		}
	}
}

// shifted is a summer that moves quanta out in front. Its sums are still correct.
func shifted(quanta func(call int) int64) exchange.Summer[coarse.Ball] {
	calls := 0
	return func(ctx context.Context, s *exchange.Spectrum[coarse.Ball], slopes []coarse.Ball) ([]exchange.LevelSum[coarse.Ball], error) {
		sums, err := exchange.Recursion[coarse.Ball](plan.Newton)(ctx, s, slopes)
		moved := quanta(calls)
		calls++
		for i := range sums {
			sums[i].Quanta = make([]int64, len(s.Modes))
			sums[i].Quanta[0] = moved
			sums[i].Jet = sums[i].Jet.Mul(jet.State(s.One.Quo(elementary.Pow(s.Modes[0].B, moved)), slopes[0].MulInt(-moved)))
		}
		return sums, err
	}
}

func TestFrontsMustAgree(t *testing.T) {
	q := newQuestion([]model.System{testsystems.System(t, "n=3 omega=1,2 beads=4 tau=1")}, false)
	for step, want := range []error{nil, errFrontsDiffer} {
		sum := shifted(func(call int) int64 { return int64(step * call) })
		if _, err := solveReal(t.Context(), q, coarse.One(50), 50, sum, []model.Quantity{model.V}); err != want {
			t.Errorf("got %v, want %v", err, want)
		}
	}
}
