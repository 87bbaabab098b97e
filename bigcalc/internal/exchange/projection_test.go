package exchange

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/beadref/beadref/bigcalc/internal/coarse"
	"github.com/beadref/beadref/bigcalc/internal/jet"
	"github.com/beadref/beadref/bigcalc/internal/plan"
)

// fine is so many bits that a truncation at them cannot hide a coarse one.
const fine = 70

var (
	someFermions = []string{"n=20 d=2 tau=1", "n=30 d=3 tau=0.5", "n=25 d=3 tau=0.05", "n=12 d=4 tau=1", "n=14 d=1 tau=0.4", "n=10 d=2 tau=6", "n=16 omega=1,1,1.7 tau=1"}
	// From hot through the transition to the condensate, on both sides of the pole.
	someBosons = []string{"n=30 d=3 tau=0.05 xi=1", "n=30 d=3 tau=0.3 xi=1", "n=30 d=3 tau=0.5 xi=1", "n=20 d=2 tau=0.6 xi=1", "n=6 d=3 tau=3 xi=1", "n=25 omega=1,1,2.8 tau=0.4 xi=1"}
)

func circleFor(t *testing.T, s *Spectrum[coarse.Ball], bits uint) plan.Circle {
	circle, _, err := plan.NewCircle(t.Context(), roughModes(s), s.Counts, s.XiIs(1), bits)
	if err != nil {
		t.Fatal(err)
	}
	return circle
}

func checkProjection(check *coarse.Tally, what string, s *Spectrum[coarse.Ball], circle plan.Circle) {
	check.Helper()
	got, err := project(check.Context(), s, unitSlopes(s), s.Counts, circle)
	if err != nil {
		check.Fatalf("%s: %v", what, err)
	}
	containsSum(check, what, got[0], truthBeside(check.T, s, got[0].Quanta))
}

// Each of projection's bounds is made the only one that matters.
func TestProjectionBounds(t *testing.T) {
	for name, coarsen := range map[string]func(*plan.Circle){
		"aliases":         func(c *plan.Circle) { c.Angles = c.Angles/8 | 1 },
		"levels left out": func(c *plan.Circle) { c.SeriesBits = 8 },
		"angles left out": func(c *plan.Circle) { c.AngleBits = 1 },
		"all angles left": func(c *plan.Circle) { c.Angles = 0 },
	} {
		for statistics, systems := range map[string][]string{"fermions": someFermions, "bosons": someBosons} {
			if name == "all angles left" && statistics == "fermions" {
				continue
			}
			t.Run(name+"/"+statistics, func(t *testing.T) {
				check := coarse.NewTally(t)
				for _, pairs := range systems {
					s := coarseSpectrum(t, pairs, fine)
					circle := circleFor(t, s, fine)
					coarsen(&circle)
					checkProjection(check, pairs, s, circle)
				}
			})
		}
	}
}

// With more angles than particles there is no alias below, so the bound from above stands alone.
func TestAliasesFromAbove(t *testing.T) {
	check := coarse.NewTally(t)
	for _, pairs := range []string{"n=3 d=3 tau=0.3 xi=1", "n=4 d=2 tau=0.1 xi=1", "n=5 d=3 tau=0.05", "n=2 d=1 tau=0.05"} {
		s := coarseSpectrum(t, pairs, fine)
		circle := circleFor(t, s, fine)
		circle.Angles, circle.LogInner = 9, -20
		checkProjection(check, pairs, s, circle)
	}
}

func TestAnErrorMovesWithTheCentre(t *testing.T) {
	check, one := coarse.NewTally(t), coarse.One(fine)
	for x := range int64(8) {
		centre := one.FromInt(20)
		moved := errorAbout(centre, jet.State(one, one.FromInt(x)).Upper())
		check.ContainsJet(fmt.Sprint("x = ", x), moved, jet.State(one, one.FromInt(x).Sub(centre)))
	}
}

// A ring around a pole has no single Laurent series.
func TestRingsThatHoldAPoleAreRefused(t *testing.T) {
	s := coarseSpectrum(t, "n=20 d=2 tau=0.6 xi=1", 30)
	for name, ring := range map[string][3]float64{"the lowest state": {-0.1, -0.2, 0.2}, "the first excited state": {0.4, -0.1, 0.25}} {
		circle := circleFor(t, s, 30)
		circle.LogFugacity, circle.LogInner, circle.LogOuter = ring[0], ring[1], ring[2]
		if _, err := project(t.Context(), s, unitSlopes(s), s.Counts, circle); !errors.Is(err, errPoorCircle) {
			t.Errorf("the pole of %s gave %v", name, err)
		}
	}
}

// The proof may not lean on the plan: a circle that is spoilt at random gives either
// an enclosure or none.
func TestAnyCircleIsSafe(t *testing.T) {
	check, r, refused := coarse.NewTally(t), rand.New(rand.NewPCG(17, 17)), 0
	for _, pairs := range append(someFermions[3:], someBosons...) {
		s := coarseSpectrum(t, pairs, 30)
		planned := circleFor(t, s, 20)
		for i := range 8 {
			circle := planned
			circle.LogFugacity += 0.4 * r.NormFloat64()
			circle.LogInner, circle.LogOuter = circle.LogInner*(2*r.Float64()-0.1), circle.LogOuter*(2*r.Float64()-0.1)
			circle.Angles, circle.AngleBits, circle.SeriesBits = r.Int64N(40), r.UintN(20), 10+r.UintN(10)
			got, err := project(t.Context(), s, unitSlopes(s), s.Counts, circle)
			if errors.Is(err, errPoorCircle) {
				refused++
				continue
			}
			if err != nil {
				t.Fatal(err)
			}
			containsSum(check, fmt.Sprint(pairs, " #", i), got[0], truthBeside(t, s, got[0].Quanta))
		}
	}
	if refused == 0 {
		t.Error("no circle was poor enough to refuse")
	}
}

// The truth is newton's at each count, and every count must keep most of the bits.
func TestNeighboursShareACircle(t *testing.T) {
	check := coarse.NewTally(t)
	for _, pairs := range []string{"d=3 tau=0.05", "d=3 tau=0.6", "d=3 tau=6", "omega=1,1.5 tau=0.3", "d=3 tau=0.36 xi=1", "d=2 tau=1 xi=1"} {
		s := coarseSpectrum(t, "n=40 "+pairs, 40)
		s.Counts = []int{14, 15, 16, 19, 20, 21, 22, 27, 28, 29, 33, 34, 35, 36, 40}
		sums, err := projection(t.Context(), s, unitSlopes(s))
		truths, _ := newton(t.Context(), s, unitSlopes(s))
		if err != nil || len(sums) != len(truths) {
			t.Fatal(len(sums), err)
		}
		for i, sum := range sums {
			what := fmt.Sprint(pairs, " n=", s.Counts[i])
			containsSum(check, what, sum, beside(s, truths[i].Jet, sum.Quanta))
			if !sum.Jet.C0.Radius().Shift(18).Less(sum.Jet.C0.Lower()) {
				t.Errorf("%s keeps under 18 of 40 bits", what)
			}
		}
	}
}
