package diagnose

import (
	"fmt"
	"maps"
	"math"
	"math/big"
	"slices"
	"strconv"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/beadref/beadref/internal/testsystems"
	"github.com/beadref/beadref/model"
)

func inquiryOn(t testing.TB, pairs string) (*inquiry, *run) {
	system := testsystems.System(t, pairs)
	r := &run{setup: newSetup(system), system: system}
	s := newSolver(t.Context(), nil)
	s.allowance = 100
	return &inquiry{solver: s, chains: map[chainKey]wellChain{}, heldWells: map[setup][5]float64{}}, r
}

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance*max(math.Abs(want), 1)) {
		t.Errorf("%s is %.14g, want %.14g", what, got, want)
	}
}

// gaussianPaths is the oracle for the trap: the covariance of every bead of every
// particle on one axis, from the inverse of the action's whole matrix.
type gaussianPaths struct {
	*setup
	springs, potential float64
	open               bool
	// held lists sums of beads that are held at 0, each by whether it has a bead.
	held []func(particle, bead int) bool
}

// oracle returns the terms on one axis, ⟨x²⟩, and the correlation at a lag of two beads.
func (g gaussianPaths) oracle(closedEstimator bool) (t terms, x2, corr float64) {
	n, beads, eps := g.particles, int(g.beads), g.step()
	size := n * beads
	form := func() *mat.Dense { return mat.NewDense(size, size, nil) }
	addSquare := func(m *mat.Dense, weight float64, i, j int) { // weight·(x_i − x_j)²
		for _, e := range [][3]int{{i, i, 1}, {j, j, 1}, {i, j, -1}, {j, i, -1}} {
			m.Set(e[0], e[1], m.At(e[0], e[1])+weight*float64(e[2]))
		}
	}
	links, closing, potential, centroid := form(), form(), form(), form()
	for i := range size {
		p, l := i/beads, i%beads
		if l < beads-1 {
			addSquare(links, g.mass/2, i, i+1)
		} else {
			addSquare(closing, g.mass/2, i, p*beads)
		}
		potential.Set(i, i, potential.At(i, i)+g.mass*g.omegaSquared[0]/2)
		for other := range p {
			addSquare(potential, g.mass*g.coupling/2, i, other*beads+l)
		}
		for k := range beads {
			centroid.Set(i, p*beads+k, 1/float64(beads))
		}
	}
	var action, covariance mat.Dense
	action.Apply(func(i, j int, link float64) float64 {
		if !g.open {
			link += closing.At(i, j)
		}
		return 2 * (g.springs*link/eps + g.potential*eps*potential.At(i, j))
	}, links)
	if err := covariance.Inverse(&action); err != nil {
		panic(err)
	}
	for _, has := range g.held {
		sum, response := mat.NewVecDense(size, nil), mat.NewVecDense(size, nil)
		for i := range size {
			if has(i/beads, i%beads) {
				sum.SetVec(i, 1)
			}
		}
		response.MulVec(&covariance, sum)
		covariance.RankOne(&covariance, -1/mat.Dot(sum, response), response, response)
	}
	mean := func(factors ...mat.Matrix) float64 {
		var product mat.Dense
		product.Product(append(factors, &covariance)...)
		return mat.Trace(&product) / float64(beads)
	}
	stretch := mean(links)
	if closedEstimator {
		stretch += mean(closing)
	}
	for i := range size {
		x2, corr = x2+covariance.At(i, i)/float64(size), corr+covariance.At(i, i/beads*beads+(i+2)%beads)/float64(size)
	}
	return terms{float64(n)/(2*eps) - stretch/(eps*eps), mean(potential), mean(potential) - mean(centroid, potential), mean(potential)}, x2, corr
}

func nearTerms(t *testing.T, got, want terms, tolerance float64) {
	t.Helper()
	near(t, "the primitive estimator", got.primitive, want.primitive, tolerance)
	near(t, "the virial", got.virial, want.virial, tolerance)
	near(t, "the centroid virial", got.internal, want.internal, tolerance)
	near(t, "the potential", got.potential, want.potential, tolerance)
}

func TestWrongActionsAgainstTheGaussianIntegral(t *testing.T) {
	q, r := inquiryOn(t, "n=3 beads=5 tau=2.5 statistics=boltzmann omega=1.3 mass=0.7 coupling=0.2")
	s := &r.setup
	each := func(has func(bead int) bool) (held []func(int, int) bool) {
		for i := range s.particles {
			held = append(held, func(p, l int) bool { return p == i && has(l) })
		}
		return held
	}
	for name, c := range map[string]struct {
		got    ensemble
		want   gaussianPaths
		closed bool
	}{
		"scaled":        {q.scaledAction(r, 2, 0.5), gaussianPaths{s, 2, 0.5, false, nil}, true},
		"open":          {trapChains(s, openEnds, false), gaussianPaths{s, 1, 1, true, nil}, false},
		"open action":   {trapChains(s, openEnds, true), gaussianPaths{s, 1, 1, true, nil}, true},
		"pinned":        {trapChains(s, pinnedFirst, true), gaussianPaths{s, 1, 1, false, each(func(l int) bool { return l == 0 })}, true},
		"held centre":   {q.heldCentroids(r, false, 0), gaussianPaths{s, 1, 1, false, []func(int, int) bool{func(int, int) bool { return true }}}, true},
		"each centroid": {q.heldCentroids(r, true, 0), gaussianPaths{s, 1, 1, false, each(func(int) bool { return true })}, true},
	} {
		t.Run(name, func(t *testing.T) {
			want, x2, corr := c.want.oracle(c.closed)
			nearTerms(t, c.got.terms(), want, 1e-11)
			near(t, "x2", c.got.value(model.X2), x2, 1e-11)
			near(t, "corr", c.got.value(model.Corr.At(big.NewRat(2, 5))), corr, 1e-11)
		})
	}
}

func TestAHarmonicWellHasTheChainsOfTheTrap(t *testing.T) {
	for _, shared := range []string{"n=2 d=2 beads=6 tau=3 mass=2", "n=1 beads=64 tau=0.2 mass=2", "n=1 beads=3 tau=30 mass=2", "n=1 beads=100 tau=20 mass=2"} {
		q, well := inquiryOn(t, shared+" potential=9/4*x^2")
		_, trap := inquiryOn(t, shared+" omega=1.5")
		for _, how := range []cut{openEnds, pinnedFirst} {
			got, want := q.wellChains(&well.setup, how, true), trapChains(&trap.setup, how, true)
			nearTerms(t, got.terms(), want.terms(), 1e-7)
			near(t, "x4", got.value(model.X4), want.value(model.X4), 1e-7)
		}
	}
}

func TestAHarmonicWellHoldsItsCentreAsTheTrapDoes(t *testing.T) {
	for _, shared := range []string{"n=1 d=3 beads=6 tau=3", "n=3 d=2 beads=5 tau=2 statistics=bose", "n=2 beads=4 tau=1", "n=4 d=3 beads=8 tau=2 statistics=boltzmann"} {
		q, well := inquiryOn(t, shared+" mass=2 potential=9/4*x^2")
		_, trap := inquiryOn(t, shared+" mass=2 omega=1.5")
		got, want := q.heldInWell(well, false), q.heldCentroids(trap, false, 0)
		near(t, "the primitive estimator of "+shared, got.terms().primitive, want.terms().primitive, 1e-6)
		near(t, "the virial of "+shared, got.terms().virial, want.terms().virial, 1e-6)
		near(t, "x2 of "+shared, got.value(model.X2), want.value(model.X2), 1e-6)
	}
}

// The oracle sums the estimators themselves over every path of three beads on a grid.
func TestBrokenRingsInALopsidedWell(t *testing.T) {
	q, r := inquiryOn(t, "n=1 beads=3 tau=1.5 potential=x^4-2*x^2+0.5*x+1")
	const half, spacing, eps = 36, 0.08, 0.5
	const heldCentre cut = -1
	for _, how := range []cut{openEnds, pinnedFirst, heldCentre} {
		var sum terms
		total := 0.0
		for i := range (2*half + 1) * (2*half + 1) * (2*half + 1) {
			x := [3]float64{float64(i%(2*half+1) - half), float64(i/(2*half+1)%(2*half+1) - half), float64(i/(2*half+1)/(2*half+1) - half)}
			if how == pinnedFirst && x[0] != 0 || how == heldCentre && x[0]+x[1]+x[2] != 0 {
				continue
			}
			var path terms
			stretch, last, centroid := 0.0, 0.0, spacing*(x[0]+x[1]+x[2])/3
			for l := range x {
				y := spacing * x[l]
				slope := 4*y*y*y - 4*y + 0.5
				last = (y - spacing*x[(l+1)%3]) * (y - spacing*x[(l+1)%3])
				stretch += last
				path = terms{0, path.virial + y*slope/6, path.internal + (y-centroid)*slope/6, path.potential + (y*y*y*y-2*y*y+0.5*y+1)/3}
			}
			if path.primitive = 1/(2*eps) - stretch/(6*eps*eps); how == openEnds {
				stretch -= last
			}
			w := math.Exp(-stretch/(2*eps) - 3*eps*path.potential)
			total, sum = total+w, terms{sum.primitive + w*path.primitive, sum.virial + w*path.virial, sum.internal + w*path.internal, sum.potential + w*path.potential}
		}
		got := q.heldInWell(r, false)
		if how != heldCentre {
			got = q.wellChains(&r.setup, how, true)
		}
		nearTerms(t, got.terms(), terms{sum.primitive / total, sum.virial / total, sum.internal / total, sum.potential / total}, 1e-7)
	}
}

// At a fixed time step Z is a sum of exponentials in N, so differences of high order in
// N converge on the derivative.
func TestTheDerivativeAtAFixedStep(t *testing.T) {
	for _, pairs := range []string{"n=3 d=2 beads=40 tau=10 coupling=0.3", "n=2 d=2 beads=40 tau=12 omega=1,0.6 propagator=ti statistics=bose"} {
		q, r := inquiryOn(t, pairs)
		o := &observation{Measurement: &Measurement{}, run: r, quantity: model.ET}
		near(t, pairs, q.atFixedStep(o), (4*q.betweenBeads(o, 1, 1)-q.betweenBeads(o, 2, 2))/3, 1e-7)
	}
}

func TestPlaneWavesAgainstTheReferenceWells(t *testing.T) {
	t.Chdir("../..")
	solved, rows := 0, testsystems.Reference(t, "wells")
	for _, row := range rows {
		system, err := row.Spec.System()
		if err != nil {
			t.Fatal(err)
		}
		s := &solver{ctx: t.Context(), digits: 11, allowance: 100}
		values := s.solveWell(newSetup(system), system, filter(slices.Collect(maps.Keys(row.Values)), wellQuantities))
		if values != nil {
			solved++
		}
		for q, got := range values {
			if want, err := strconv.ParseFloat(row.Values[q], 64); err == nil {
				// A mean is off by about the weight that spills, and an amplitude by its root.
				tolerance := 1e-7
				if q.Family() == model.Density {
					tolerance = math.Sqrt(1e-11)
				}
				near(t, fmt.Sprint(q, " of ", system), got, want, tolerance)
			}
		}
	}
	if solved < len(rows)*9/10 {
		t.Errorf("only %d of %d wells were solved", solved, len(rows))
	}
}
