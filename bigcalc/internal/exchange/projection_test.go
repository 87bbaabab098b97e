package exchange

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/beadref/beadref/bigcalc/internal/coarse"
	"github.com/beadref/beadref/bigcalc/internal/cplx"
	"github.com/beadref/beadref/bigcalc/internal/jet"
	"github.com/beadref/beadref/bigcalc/internal/mag"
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
	circle, err := plan.NewCircle(t.Context(), roughModes(s), s.Largest(), s.XiIs(1), bits)
	if err != nil {
		t.Fatal(err)
	}
	return circle
}

func checkProjection(check *coarse.Tally, what string, s *Spectrum[coarse.Ball], circle plan.Circle) {
	check.Helper()
	got, err := project(check.Context(), s, unitSlopes(s), s.Largest(), circle)
	if err != nil {
		check.Fatalf("%s: %v", what, err)
	}
	containsSum(check, what, got, truthBeside(check.T, s, got.Quanta))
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
		if _, err := project(t.Context(), s, unitSlopes(s), 20, circle); !errors.Is(err, errPoorCircle) {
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
			got, err := project(t.Context(), s, unitSlopes(s), s.Largest(), circle)
			if errors.Is(err, errPoorCircle) {
				refused++
				continue
			}
			if err != nil {
				t.Fatal(err)
			}
			containsSum(check, fmt.Sprint(pairs, " #", i), got, truthBeside(t, s, got.Quanta))
		}
	}
	if refused == 0 {
		t.Error("no circle was poor enough to refuse")
	}
}

// The envelopes are checked angle by angle, since the mean over the angles hides them.
func TestEnvelopesHoldAtEveryAngle(t *testing.T) {
	for _, pairs := range append([]string{"n=1 d=1 tau=3", "n=2 d=1 tau=2", "n=3 d=3 tau=0.8 xi=1"}, append(someFermions[:3:3], someBosons...)...) {
		s := coarseSpectrum(t, pairs, 40)
		p, err := newGrandProduct(t.Context(), s, unitSlopes(s), s.Largest(), circleFor(t, s, 40))
		if err != nil {
			t.Fatal(err)
		}
		tr := p.fermionTransform()
		if p.bosons {
			tr = p.bosonTransform()
		}
		var peak, earlier mag.Mag
		for step := range int64(9) {
			u := cplx.Rect[coarse.Ball]{Re: s.One.FromInt(0), Im: s.One.MulInt(step * step).QuoInt(21)}.Exp().Rect()
			h, err := tr.f(t.Context(), u, u.Conjugate())
			if err != nil {
				t.Fatal(err)
			}
			value := h.value.Rect()
			if earlier = value.Upper(); step == 0 {
				peak = earlier
			}
			bound := tr.skippedBound(tr.envelope(u.Re, peak, earlier))
			second := h.mean.Mul(h.mean).Add(h.variance).Mul(value)
			for i, size := range (jet.Bound{value.Upper(), h.mean.Mul(value).Upper(), second.Upper().Shift(-1)}) {
				if bound[i].Less(size) {
					t.Errorf("%s: coefficient %d passes its envelope at θ = %d/21", pairs, i, step*step)
				}
			}
		}
	}
}
