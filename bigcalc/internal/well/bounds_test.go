package well

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/beadref/beadref/bigcalc/ball"
	"github.com/beadref/beadref/bigcalc/internal/fixed"
	"github.com/beadref/beadref/bigcalc/internal/mag"
	"github.com/beadref/beadref/bigcalc/internal/plan"
	"github.com/beadref/beadref/bigcalc/internal/well/band"
	"github.com/beadref/beadref/bigcalc/internal/well/candidate"
	"github.com/beadref/beadref/internal/testsystems"
)

// A bench is one well with a design that is fine in every way, and its traces.
type bench struct {
	*survey
	wish  plan.WellWish
	fine  plan.WellDesign
	truth map[string]ball.Ball
}

func newBench(t *testing.T, system string) *bench {
	s, err := newSurvey(testsystems.System(t, "n=1 "+system))
	if err != nil {
		t.Fatal(err)
	}
	b := &bench{survey: s, wish: plan.WellWish{Steps: float64(s.steps), Longest: 3, Order: 2, Hamiltonian: 2, Lags: 1, Gap: true}}
	b.fine = s.levels.Design(b.wish, 40)
	b.truth = b.measure(t, b.axis(t, b.fine))
	for name, x := range b.truth {
		if plan.Accuracy(x) < 20 {
			t.Errorf("%s: %s has only %.0f bits on the fine grid", system, name, plan.Accuracy(x))
		}
	}
	return b
}

func (b *bench) axis(t *testing.T, d plan.WellDesign) *axis {
	a, err := newAxis(t.Context(), b.quadrature(d), b.wish, d)
	if err != nil {
		t.Fatal(err)
	}
	return a
}

// measure returns every kind of trace, for cycles of one to three particles.
func (b *bench) measure(t *testing.T, a *axis) map[string]ball.Ball {
	density, err := a.density(t.Context(), mul(b.unit, big.NewRat(3, 7)))
	if err != nil {
		t.Fatal(err)
	}
	all := map[string]ball.Ball{"gap": a.gap()}
	x := a.ring.position()
	for name, trace := range map[string]func(int64) ball.Ball{
		"trace": func(m int64) ball.Ball { return a.trace(0, m) }, "slope": func(m int64) ball.Ball { return a.trace(1, m) },
		"curvature": func(m int64) ball.Ball { return a.trace(2, m) }, "energy": func(m int64) ball.Ball { return a.energy(0, m) },
		"energy's slope": func(m int64) ball.Ball { return a.energy(1, m) }, "density": density,
		"moment": a.moment(x.times(x).scaled(whole(1 << 40))), "lag 0": a.correlation(0), "lag 1": a.correlation(1),
	} {
		for k := int64(1); k <= 3; k++ {
			all[fmt.Sprintf("%s of %d", name, k)] = trace(k * a.steps)
		}
	}
	return all
}

// encloses checks an axis against the truth, and counts the balls that are coarse but useful.
func (b *bench) encloses(t *testing.T, what string, a *axis) (coarse int) {
	t.Helper()
	for name, got := range b.measure(t, a) {
		truth := b.truth[name]
		if got.Sub(truth).Sign() != 0 {
			t.Errorf("%s: %s misses the truth", what, name)
		}
		if got.Sign() != 0 && got.Mid().Sub(truth).Sign() != 0 {
			coarse++
		}
	}
	return coarse
}

// Each design is coarse in one way only, so that no bound can hide behind another.
func TestCoarseDesignsEncloseTheTruth(t *testing.T) {
	coarsenings := map[string]func(b *bench, d *plan.WellDesign, nats float64){
		"spacing": func(b *bench, d *plan.WellDesign, nats float64) {
			g := b.levels.Grid(nats)
			d.Spacing, d.Strips = g.Spacing, g.Strips
		},
		"ends": func(b *bench, d *plan.WellDesign, nats float64) { d.Reach = b.levels.Grid(nats).Reach * 0.75 },
		"band": func(_ *bench, d *plan.WellDesign, nats float64) {
			d.BandBits, d.Depth = int(2*nats), min(d.Depth, nats)
		},
		"spectrum": func(b *bench, d *plan.WellDesign, nats float64) { d.Depth, d.LeakBits = nats/b.wish.Steps, -1000 },
		"residual": func(_ *bench, d *plan.WellDesign, nats float64) {
			d.ResidualBits, d.Depth, d.LeakBits = int(nats), 1, -1000
		},
	}
	useful := map[string]int{}
	for _, system := range []string{
		"potential=x^4 beads=1 tau=0.5",
		"potential=x^4-2*x^2+x/3 beads=12 tau=3",
		"potential=1e6*x^2/2 beads=2 tau=5 propagator=ti mass=1e6",
		"potential=x^2/100+x^4/90000 beads=3 tau=2 propagator=4a mass=1e-2",
		"potential=x^4/4 beads=4 tau=2 propagator=T(1/2)_V(1)_T(1/2)",
	} {
		b := newBench(t, system)
		for name, coarsen := range coarsenings {
			for _, nats := range []float64{3, 9, 18} {
				d := b.fine
				coarsen(b, &d, nats)
				useful[name] += b.encloses(t, fmt.Sprintf("%s, coarse %s at %v", system, name, nats), b.axis(t, d))
			}
		}
	}
	for name := range coarsenings {
		if useful[name] < 10 {
			t.Errorf("only %d balls show a coarse %s", useful[name], name)
		}
	}
}

// Nothing that package candidate returns is trusted.
func TestSpoiledGuessesEncloseTheTruth(t *testing.T) {
	b := newBench(t, "potential=x^4-2*x^2+x/3 beads=12 tau=3")
	a := b.axis(t, b.fine)
	matrix := a.matrix[0]
	nudged := func(m *band.Matrix, rows, columns int) *band.Matrix { // by 2^−20, in the first rows and columns
		spoiled := band.Exact(nil, m.Columns, m.Words, m.Exp)
		for i, row := range m.Rows {
			copied := band.NewVector(row.Start, row.End, m.Words)
			for j := row.Start; j < row.End; j++ {
				x := row.Get(j, new(big.Int))
				if i < rows && j < columns {
					x.Sub(x, new(big.Int).Rsh(x, 20))
				}
				copied.Set(j, x, 0)
			}
			spoiled.Rows = append(spoiled.Rows, copied)
		}
		return band.Exact(spoiled.Rows, m.Columns, m.Words, m.Exp)
	}
	without := func(g *candidate.Spectrum, k int) {
		values := band.NewVector(0, g.Values.Columns-1, matrix.Words)
		for j := range values.End {
			values.Set(j, g.Values.Rows[0].Get(j+min(max(j-k+1, 0), 1), new(big.Int)), 0)
		}
		g.Values = band.Exact([]band.Vector{values}, values.End, matrix.Words, g.Values.Exp)
		g.Vectors = band.Exact(slices.Delete(slices.Clone(g.Vectors.Rows), k, k+1), matrix.Columns, matrix.Words, g.Vectors.Exp)
	}
	const shallow = 8.0 // so that every value stays far above the damage
	search := candidate.NewSearch(matrix, false)
	guess := func(depth float64) *candidate.Spectrum {
		g, err := search.Above(t.Context(), depth, b.fine.ResidualBits)
		if err != nil {
			t.Fatal(err)
		}
		return g
	}
	for name, spoil := range map[string]func(*candidate.Spectrum){
		"a wrong value":   func(g *candidate.Spectrum) { g.Values = nudged(g.Values, 1, 1) },
		"a short vector":  func(g *candidate.Spectrum) { g.Vectors = nudged(g.Vectors, 1, matrix.Columns) },
		"a bent vector":   func(g *candidate.Spectrum) { g.Vectors = nudged(g.Vectors, 1, matrix.Columns/2) },
		"a missing state": func(g *candidate.Spectrum) { without(g, 1) },
		"a missing state and pivot": func(g *candidate.Spectrum) {
			without(g, 1)
			g.Positive[slices.Index(g.Positive, true)] = false
		},
		"a missing state, with the count of a higher level": func(g *candidate.Spectrum) {
			without(g, 0)
			for depth := shallow; ; depth *= 0.98 {
				if higher := guess(depth); len(higher.Vectors.Rows) == len(g.Vectors.Rows) {
					g.Level, g.Factor, g.Positive = higher.Level, higher.Factor, higher.Positive
					return
				}
			}
		},
	} {
		g := guess(shallow)
		spoil(g)
		a.use(verify(matrix, g))
		b.encloses(t, name, a)
	}
}

// The trace of one bead's error is a scalar that can be summed, and is at most its trace norm.
func TestQuadratureErrorCoversAScalarSum(t *testing.T) {
	for _, system := range []string{"potential=x^4 tau=9", "potential=x^4-4*x^2+x tau=1 mass=1e-3", "potential=x^6+x^3 tau=2 mass=1e-4"} {
		s, err := newSurvey(testsystems.System(t, "n=1 beads=1 "+system))
		if err != nil {
			t.Fatal(err)
		}
		sum := func(q quadrature) ball.Ball {
			total := ball.New(whole(0), 200)
			for j := range q.size {
				total = total.Add(q.beads[0].exponent[0].at(total.FromRat(q.point(j)))[0].Neg().Exp())
			}
			return total.Mul(total.FromRat(q.spacing)).Mul(gaussianHeight(q.beads[0].variance, 200))
		}
		truth := sum(s.quadrature(s.levels.Grid(100)))
		for nats := 4.0; nats < 60; nats *= 1.3 {
			q := s.quadrature(s.levels.Grid(nats))
			if bound := q.quadratureError(0); bound.Less(sum(q).Sub(truth).Lower()) || bound.Log2() > 6-nats*math.Log2E {
				t.Errorf("%s at %.1f nats: the bound is 2^%.1f, and the error 2^%.1f", system, nats, bound.Log2(), sum(q).Sub(truth).Lower().Log2())
			}
		}
	}
}

func TestPeakIsABoundAndIsTight(t *testing.T) {
	r := rand.New(rand.NewPCG(4, 4))
	for range 40 {
		q := polynomial{whole(1)}
		for range 1 + r.IntN(3) { // a product of pairs of roots has several narrow minima
			for range 2 {
				q = q.times(polynomial{big.NewRat(r.Int64N(41)-20, 10), whole(1)})
			}
		}
		q, from := q.scaled(whole(1+r.Int64N(30))), big.NewRat(r.Int64N(2)*r.Int64N(15), 10)
		var points []ball.Ball
		for k := range int64(300) {
			x := ball.New(new(big.Rat).Add(from, big.NewRat(k, 128)), 64)
			points = append(points, x, x.Neg())
		}
		lowest := slices.MinFunc(q.at(points...), func(x, y ball.Ball) int { return x.Sub(y).Sign() })
		if bound, seen := peak(q, from, whole(3)), lowest.Neg().Exp().Lower(); bound.Less(seen) || seen.Shift(3).Less(bound) {
			t.Errorf("%v from %v: the bound is 2^%.2f, and the largest value seen 2^%.2f", q, from, bound.Log2(), seen.Log2())
		}
	}
}

func TestConvertEncloses(t *testing.T) {
	for _, shift := range []int64{0, 70, -1 << 40} {
		for _, radius := range []mag.Mag{{}, mag.Pow2(shift - 100)} {
			x := ball.New(big.NewRat(-22, 7), 400).Shift(shift).Widen(radius)
			got := convert(fixed.Ball{}.FromInt(1), x)
			if got.Shift(-shift).MulInt(7).Add(got.FromInt(22)).Sign() != 0 || got.Radius().Less(radius) || plan.Accuracy(got) < 98 {
				t.Errorf("shifted by %d: %v", shift, got)
			}
		}
	}
}

// The bound holds for any strip. In a wide one it is mostly the growth of the links.
func TestWideStripsEncloseTheTruth(t *testing.T) {
	b := newBench(t, "potential=x^2/2 beads=8 tau=4")
	d := b.fine
	d.Spacing, d.Strips = b.levels.Grid(6).Spacing, []float64{4 * b.levels.Grid(6).Strips[0]}
	b.encloses(t, "a wide strip", b.axis(t, d))
}
