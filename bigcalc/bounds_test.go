package bigcalc

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/beadref/beadref/bigcalc/internal/elementary"
	"github.com/beadref/beadref/bigcalc/internal/mag"
	"github.com/beadref/beadref/internal/testsystems"
	"github.com/beadref/beadref/model"
)

// These tests isolate each bound on a truncation, with coarse balls. The truth is
// newton's, which leaves nothing out.

// A tally counts the enclosures that were finite and wider than rounding.
type tally struct {
	*testing.T
	tested int
}

func (t *tally) contains(what string, got, truth coarse) {
	t.Helper()
	if got.Sub(truth).Sign() != 0 {
		t.Errorf("%s misses the truth", what)
	}
	if !got.Radius().IsInf() && truth.Radius().Shift(100).Less(got.Radius()) {
		t.tested++
	}
}

func (t *tally) containsJet(what string, got, truth jet[coarse]) {
	t.Helper()
	t.contains(what+": c0", got.c0, truth.c0)
	t.contains(what+": c1", got.c1, truth.c1)
	t.contains(what+": c2", got.c2, truth.c2)
}

func newTally(t *testing.T) *tally {
	counter := &tally{T: t}
	t.Cleanup(func() {
		if counter.tested < 20 {
			t.Errorf("only %d enclosures had anything cut off", counter.tested)
		}
	})
	return counter
}

func coarseSpectrum(t *testing.T, pairs string, claimed uint) *spectrum[coarse] {
	q := newQuestion([]model.System{testsystems.System(t, pairs+" beads=inf")})
	s := &spectrum[coarse]{gas: q.gases[0], one: coarseOne(claimed)}
	for _, f := range s.trap {
		m := continuumMode(s.one, q.tau, f.squared)
		m.axes = f.axes
		s.modes = append(s.modes, m)
	}
	return s
}

func unitSlopes(s *spectrum[coarse]) (slopes []coarse) {
	for c := range s.modes {
		slopes = append(slopes, s.one.FromInt(int64(1-3*c))) // 1, −2, …
	}
	return slopes
}

// truthBeside returns newton's jet with the given quanta taken out in front.
func truthBeside(t *testing.T, s *spectrum[coarse], quanta []int64) jet[coarse] {
	sums, err := newton(t.Context(), s, unitSlopes(s))
	if err != nil {
		t.Fatal(err)
	}
	truth := sums[0].jet
	for c, count := range quanta {
		truth = truth.mul(stateJet(s.one.Quo(elementary.Pow(s.modes[c].b, count)), unitSlopes(s)[c].MulInt(-count)))
	}
	return truth
}

func TestTruncatedLevelSums(t *testing.T) {
	for name, c := range map[string]struct {
		method  Method
		systems []string
	}{
		"closed":     {Closed, []string{"n=12 tau=2", "n=60 tau=0.5 statistics=bose", "n=6 tau=9"}},
		"window":     {Positive, []string{"n=20 d=2 tau=1", "n=20 d=3 tau=0.2", "n=12 omega=1,1.5 tau=2", "n=20 d=2 tau=0.5 xi=0.5", "n=12 d=2 tau=2 xi=-1/2"}},
		"cold":       {Positive, []string{"n=9 d=2 tau=17", "n=12 omega=1,30 tau=0.6", "n=8 omega=1,1.01 tau=17", "n=16 omega=1,200 tau=0.09"}},
		"condensate": {Positive, []string{"n=40 d=1 tau=4 statistics=bose", "n=60 d=2 tau=3 statistics=bose"}},
		"projection": {Projection, []string{"n=20 d=2 tau=1", "n=30 d=3 tau=0.05", "n=6 d=2 tau=9"}},
	} {
		t.Run(name, func(t *testing.T) {
			check := newTally(t)
			for _, pairs := range c.systems {
				for _, claimed := range []uint{1, 4, 8, 20} {
					s := coarseSpectrum(t, pairs, claimed)
					sums, err := ballMethod[coarse](c.method)(t.Context(), s, unitSlopes(s))
					if err != nil {
						t.Fatal(err)
					}
					check.containsJet(fmt.Sprint(pairs, " at ", claimed), sums[0].jet, truthBeside(t, s, sums[0].quanta))
				}
			}
		})
	}
}

// The windows of the recursion are far wider than what condensed leaves out, so
// that bound is checked against newton at both counts.
func TestCondensateBound(t *testing.T) {
	check := newTally(t)
	for _, tau := range []string{"3", "4", "6", "9"} {
		for _, claimed := range []uint{1, 10} {
			s := coarseSpectrum(t, "n=80 d=2 statistics=bose tau="+tau, claimed)
			m, change := condensed(s)
			short := truthBeside(t, coarseSpectrum(t, fmt.Sprintf("n=%d d=2 statistics=bose tau=%s", m, tau), claimed), nil)
			check.containsJet(tau, short.widen(uniformBound(change)), truthBeside(t, s, nil))
		}
	}
}

func TestReachBoundsEveryExcitation(t *testing.T) {
	const n = 12
	s := coarseSpectrum(t, fmt.Sprint("omega=1,30 tau=1 n=", n), 20)
	r := &axisRecursion[coarse]{spectrum: s, slopes: unitSlopes(s), ground: newGroundStates(s, unitSlopes(s)), windowed: true}
	before, err := r.addAxis(t.Context(), r.singleState(n), 0, n)
	if err != nil {
		t.Fatal(err)
	}
	after, err := r.addAxis(t.Context(), before, 1, n)
	if err != nil {
		t.Fatal(err)
	}
	raised := &layer[coarse]{sums: []levelSum[coarse]{after.sums[0]}}
	for m, sum := range after.sums[1:] {
		raised.sums = append(raised.sums, levelSum[coarse]{quanta: r.ground.raise(sum.quanta, 1, m+1)})
	}
	v := &convolution[coarse]{axisRecursion: r, before: before, raised: raised, m: n, last: n}
	for k := 1; k <= n; k++ {
		excited := r.ground.excite(constantJet(s.one), v, k, after.sums[n].quanta)
		if r.ground.reach(v).Less(excited.c1.Quo(excited.c0).Upper()) {
			t.Errorf("term %d is excited beyond the reach", k)
		}
	}
}

// Each of projection's three bounds is made the only one that matters.
func TestProjectionBounds(t *testing.T) {
	const fine = 300
	for name, c := range map[string]struct {
		angles, series, skipping uint // the bits that each is planned for
	}{"aliases": {3, fine, fine}, "levels left out": {fine, 3, fine}, "angles left out": {fine, fine, 3}} {
		t.Run(name, func(t *testing.T) {
			check := newTally(t)
			for _, pairs := range []string{"n=20 d=2 tau=1", "n=30 d=3 tau=0.5", "n=30 d=2 tau=0.1", "n=25 d=3 tau=0.05", "n=12 d=4 tau=1", "n=30 d=1 tau=0.1", "n=28 d=2 tau=0.3"} {
				s := coarseSpectrum(t, pairs, c.series)
				plan := planProjection(s.largest(), s.dimension(), phaseFromWeight(&s.modes[0]), c.angles)
				plan.levels = plan.levelsAbove(plan.logTilt+seriesGap, phaseFromWeight(&s.modes[0]))
				sea, err := newFermiSea(t.Context(), &s.modes[0], plan)
				if err != nil {
					t.Fatal(err)
				}
				sea.one, sea.negligible = coarseOne(fine), mag.Pow2(-int64(c.skipping))
				got, err := sea.project(t.Context())
				if err != nil {
					t.Fatal(err)
				}
				check.containsJet(pairs, got, truthBeside(t, s, []int64{plan.groundQuanta}))
			}
		})
	}
}

func TestWeightNearAUniqueGroundState(t *testing.T) {
	check := newTally(t)
	for tau := 3; tau < 30; tau++ {
		s := coarseSpectrum(t, fmt.Sprint("n=3 d=2 statistics=bose tau=", tau), 4)
		st := &state[coarse]{spectrum: s, count: 3, sum: truthBeside(t, s, nil)}
		check.contains(fmt.Sprint("τ = ", tau), logWeight(st, 4), st.sum.c0.Log())
	}
}

func TestSeriesRests(t *testing.T) {
	check, r := newTally(t), rand.New(rand.NewPCG(8, 8))
	for range 200 {
		x := coarseOne(2 + r.UintN(30)).FromRat(big.NewRat(1+r.Int64N(999), 1000)).Shift(r.Int64N(24) - 22)
		check.contains("expm1", elementary.Expm1(x), x.Expm1())
		check.contains("π", elementary.Pi(x), elementary.Pi(coarseOne(500)))
		check.contains("complex exp", realBox(x).exp().box().re, x.Exp())
		check.contains("log1p", elementary.Log1p(x), x.Log1p())
	}
}

func TestDiscsContainTheirProducts(t *testing.T) {
	check, r, one := newTally(t), rand.New(rand.NewPCG(9, 9)), coarseOne(300)
	random := func() (wide, point box[coarse]) {
		number := func() coarse { return one.FromInt(r.Int64N(2001) - 1000).QuoInt(300) }
		centre, radius := box[coarse]{number(), number()}, one.FromInt(r.Int64N(3)).QuoInt(4)
		corner := box[coarse]{radius.MulInt(1 - 2*r.Int64N(2)), radius.MulInt(1 - 2*r.Int64N(2))}
		return centre.widen(radius.Upper()), centre.add(corner)
	}
	for range 300 {
		x, a := random()
		y, b := random()
		product := x.disc().mul(y.disc()).box()
		check.contains("a real part", product.re, a.mul(b).re)
		check.contains("an imaginary part", product.im, a.mul(b).im)
	}
}
