package exchange

import (
	"fmt"
	"math"
	"testing"

	"github.com/beadref/beadref/bigcalc/internal/coarse"
	"github.com/beadref/beadref/bigcalc/internal/elementary"
	"github.com/beadref/beadref/bigcalc/internal/gas"
	"github.com/beadref/beadref/bigcalc/internal/jet"
	"github.com/beadref/beadref/bigcalc/internal/plan"
	"github.com/beadref/beadref/internal/testsystems"
	"github.com/beadref/beadref/model"
)

// These tests isolate each bound on a truncation, with coarse balls. The truth is
// newton's, which leaves nothing out.

func coarseSpectrum(t *testing.T, pairs string, claimed uint) *Spectrum[coarse.Ball] {
	system, one := testsystems.System(t, pairs+" beads=inf"), coarse.One(claimed)
	g := gas.Of([]model.System{system})
	s := &Spectrum[coarse.Ball]{Gas: &g, One: one}
	for _, f := range gas.GroupAxes(system.OmegaSquared()) {
		b := one.FromRat(f.Squared).Sqrt().Mul(one.FromRat(system.Tau())).Neg().Exp()
		s.Modes = append(s.Modes, Mode[coarse.Ball]{f.Axes, b, one.Sub(b)})
	}
	return s
}

func unitSlopes(s *Spectrum[coarse.Ball]) (slopes []coarse.Ball) {
	for c := range s.Modes {
		slopes = append(slopes, s.One.FromInt(int64(1-3*c))) // 1, −2, …
	}
	return slopes
}

// truthBeside returns newton's jet with the given quanta taken out in front.
func truthBeside(t *testing.T, s *Spectrum[coarse.Ball], quanta []int64) jet.Jet[coarse.Ball] {
	sums, err := newton(t.Context(), s, unitSlopes(s))
	if err != nil {
		t.Fatal(err)
	}
	return beside(s, sums[0].Jet, quanta)
}

func beside(s *Spectrum[coarse.Ball], truth jet.Jet[coarse.Ball], quanta []int64) jet.Jet[coarse.Ball] {
	for c, count := range quanta {
		truth = truth.Mul(jet.State(s.One.Quo(elementary.Pow(s.Modes[c].B, count)), unitSlopes(s)[c].MulInt(-count)))
	}
	return truth
}

// containsSum checks a level sum's jet, and the moments that it gives.
func containsSum(check *coarse.Tally, what string, got LevelSum[coarse.Ball], truth jet.Jet[coarse.Ball]) {
	check.Helper()
	check.ContainsJet(what, got.Jet, truth)
	mean, variance := got.Moments()
	trueMean, trueVariance := truth.Moments()
	check.Contains(what+": the mean", mean, trueMean)
	check.Contains(what+": the variance", variance, trueVariance)
}

func TestTruncatedLevelSums(t *testing.T) {
	for name, c := range map[string]struct {
		method  plan.Method
		systems []string
	}{
		"closed":     {plan.Closed, []string{"n=12 tau=2", "n=60 tau=0.5 statistics=bose", "n=6 tau=9"}},
		"window":     {plan.Positive, []string{"n=20 d=2 tau=1", "n=20 d=3 tau=0.2", "n=12 omega=1,1.5 tau=2", "n=20 d=2 tau=0.5 xi=0.5", "n=12 d=2 tau=2 xi=-1/2"}},
		"cold":       {plan.Positive, []string{"n=9 d=2 tau=17", "n=12 omega=1,30 tau=0.6", "n=8 omega=1,1.01 tau=17", "n=16 omega=1,200 tau=0.09"}},
		"condensate": {plan.Positive, []string{"n=40 d=1 tau=4 statistics=bose", "n=60 d=2 tau=3 statistics=bose"}},
		"projection": {plan.Projection, []string{"n=20 d=2 tau=1", "n=30 d=3 tau=0.05", "n=6 d=2 tau=9", "n=15 omega=1,1.25,0.5 tau=1.5"}},
		"bosons":     {plan.Projection, []string{"n=20 d=2 tau=0.2 xi=1", "n=20 d=3 tau=0.6 xi=1", "n=30 d=2 tau=2 xi=1", "n=20 omega=1,1,2.8 tau=0.5 xi=1"}},
	} {
		t.Run(name, func(t *testing.T) {
			check := coarse.NewTally(t)
			for _, pairs := range c.systems {
				for _, claimed := range []uint{1, 4, 8, 20} {
					s := coarseSpectrum(t, pairs, claimed)
					sums, err := BallMethod[coarse.Ball](c.method)(t.Context(), s, unitSlopes(s))
					if err != nil {
						t.Fatal(err)
					}
					containsSum(check, fmt.Sprint(pairs, " at ", claimed), sums[0], truthBeside(t, s, sums[0].Quanta))
				}
			}
		})
	}
}

// The windows of the recursion are far wider than what condensed leaves out, so
// that bound is checked against newton at both counts.
func TestCondensateBound(t *testing.T) {
	check := coarse.NewTally(t)
	for _, tau := range []string{"0.8", "1.5", "3", "9"} {
		for _, claimed := range []uint{1, 10} {
			s := coarseSpectrum(t, "n=80 d=2 statistics=bose tau="+tau, claimed)
			m, change := condensed(s)
			short := truthBeside(t, coarseSpectrum(t, fmt.Sprintf("n=%d d=2 statistics=bose tau=%s", m, tau), claimed), nil)
			check.ContainsJet(tau, short.Widen(jet.Uniform(change.Mul(short.C0.Upper()))), truthBeside(t, s, nil))
		}
	}
}

// The truth is Σ_(k≥1) −g_k ln((1 − b^(k−1/2))/(1 − b^k)), summed in float64.
func TestTiltedGrowthIsBoundedClosely(t *testing.T) {
	for d := 1; d <= 4; d++ {
		for _, w := range []float64{0.002, 0.05, 1, 6} {
			truth, g := 0.0, 1.0
			for k := 1.0; k*w < 80; k++ {
				g *= (k + float64(d) - 1) / k
				truth += g * (math.Log1p(-math.Exp(-k*w)) - math.Log1p(-math.Exp((0.5-k)*w)))
			}
			s := coarseSpectrum(t, fmt.Sprintf("n=2 d=%d tau=%v", d, w), 50)
			beta := s.Modes[0].B.Sqrt()
			bound := math.Exp2(logTiltedGrowth(&s.Modes[0], beta.Upper(), s.One.Sub(beta).Upper()).Log2())
			if bound < truth || bound > 1.25*truth+1 {
				t.Errorf("d = %d, w = %v: the bound is %v, and the truth %v", d, w, bound, truth)
			}
		}
	}
}

func TestReachBoundsEveryExcitation(t *testing.T) {
	const n = 12
	s := coarseSpectrum(t, fmt.Sprint("omega=1,30 tau=1 n=", n), 20)
	r := &axisRecursion[coarse.Ball]{Spectrum: s, slopes: unitSlopes(s), ground: newGroundStates(s, unitSlopes(s)), windowed: true}
	before, err := r.addAxis(t.Context(), r.singleState(n), 0, n)
	if err != nil {
		t.Fatal(err)
	}
	after, err := r.addAxis(t.Context(), before, 1, n)
	if err != nil {
		t.Fatal(err)
	}
	raised := &layer[coarse.Ball]{sums: []LevelSum[coarse.Ball]{after.sums[0]}}
	for m, sum := range after.sums[1:] {
		raised.sums = append(raised.sums, LevelSum[coarse.Ball]{Quanta: r.ground.raise(sum.Quanta, 1, m+1)})
	}
	v := &convolution[coarse.Ball]{axisRecursion: r, before: before, raised: raised, m: n, last: n}
	for k := 1; k <= n; k++ {
		excited := r.ground.excite(jet.Constant(s.One), v, k, after.sums[n].Quanta)
		if r.ground.reach(v).Less(excited.C1.Quo(excited.C0).Upper()) {
			t.Errorf("term %d is excited beyond the reach", k)
		}
	}
}
