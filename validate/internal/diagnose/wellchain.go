package diagnose

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/beadref/beadref/model"
)

// A grid carries one coordinate's beads in a well, by the trapezoidal rule.
type grid struct {
	x, weight []float64 // each point, and exp(−εV) there
	link      []float64 // the weight of a link of 0, 1, 2, … spacings
}

// maxGridWork bounds points × beads.
const maxGridWork = 2_000_000

// newGrid resolves both a link's length and the well. The end of a chain feels half of
// what a bead of a ring does, so the grid reaches further. It fails if that takes too
// many points.
func newGrid(s *setup) (g grid, ok bool) {
	e, link := s.extent(50), math.Sqrt(s.step()/s.mass)
	e.low, e.high = min(e.low, 0), max(e.high, 0) // a pinned bead is at the origin
	spacing := min(link/2, (e.high-e.low)/80)
	if !((e.high-e.low)/spacing*s.slices() <= maxGridWork) {
		return g, false
	}
	for i := range int((e.high-e.low)/spacing) + 1 {
		x := e.low + float64(i)*spacing
		v, _ := s.well(x)
		g.x, g.weight = append(g.x, x), append(g.weight, math.Exp(-s.step()*(v-e.floor)))
	}
	for k := 0.0; k*spacing < 8*link && len(g.link) < len(g.x); k++ {
		g.link = append(g.link, math.Exp(-k*k*spacing*spacing/(2*link*link)))
	}
	return g, true
}

// advance returns the weight of arriving at each point, one link after a bead whose
// own weight of arriving is given.
func (g grid) advance(arriving []float64) []float64 {
	next := make([]float64, len(g.x))
	for i := range arriving {
		leaving := arriving[i] * g.weight[i]
		for j := max(i-len(g.link)+1, 0); j < min(i+len(g.link), len(next)); j++ {
			next[j] += leaving * g.link[max(i-j, j-i)]
		}
	}
	return next
}

// A walk has, for each bead, the weight of arriving there from the chain's start, and
// that weight times the sum of the earlier beads' positions. first is the weight of
// arriving at the last bead, times the position of the first.
type walk struct {
	arriving, earlier [][]float64
	first             []float64
}

func (g grid) walk(start []float64, beads int64) walk {
	w := walk{[][]float64{start}, [][]float64{make([]float64, len(start))}, floats.MulTo(make([]float64, len(start)), start, g.x)}
	for j := range beads - 1 {
		passed := floats.MulTo(make([]float64, len(start)), w.arriving[j], g.x)
		floats.Add(passed, w.earlier[j])
		arriving, earlier, first := g.advance(w.arriving[j]), g.advance(passed), g.advance(w.first)
		norm := 1 / floats.Max(arriving)
		for _, values := range [][]float64{arriving, earlier, first} {
			floats.Scale(norm, values)
		}
		w = walk{append(w.arriving, arriving), append(w.earlier, earlier), first}
	}
	return w
}

// A wellChain is a chain's means, with those of x, x² and x⁴.
type wellChain struct {
	chain
	x, x2, x4 float64
}

// solveChain sums over every path. A chain reads the same backwards, so bead j of M has
// the distribution arriving[j]·weight·arriving[M − 1 − j], and the later beads add to the
// centroid what the earlier ones do. A pinned ring is a chain of N − 1 beads that starts
// and ends with a link to the origin.
func (g grid) solveChain(s *setup, how cut) (c wellChain) {
	beads, start, n := s.beads, slices.Repeat([]float64{1}, len(g.x)), s.slices()
	atOrigin, slopeAtOrigin := s.well(0)
	if how == pinnedFirst {
		for i, x := range g.x {
			start[i] = math.Exp(-s.mass * x * x / (2 * s.step()))
		}
		beads, c.potential = beads-1, atOrigin/n
	}
	w := g.walk(start, beads)
	for j := range beads {
		here, back := w.arriving[j], w.arriving[beads-1-j]
		total := floats.Dot(floats.MulTo(make([]float64, len(here)), here, back), g.weight)
		for i, x := range g.x {
			v, slope := s.well(x)
			onward := g.weight[i] * back[i] / total
			p := here[i] * onward / n
			c.potential, c.virial = c.potential+p*v, c.virial+p*x*slope/2
			c.x, c.x2, c.x4 = c.x+p*x, c.x2+p*x*x, c.x4+p*x*x*x*x
			c.centroidVirial += (p*x + 2*w.earlier[j][i]*onward/n) * slope / (2 * n)
			if j == beads-1 {
				c.closing += 2 * (n*p*x - w.first[i]*onward) * x
			}
		}
	}
	if how == pinnedFirst {
		c.centroidVirial += c.x * slopeAtOrigin / (2 * n)
	}
	return c
}

func (q *inquiry) wellChains(s *setup, how cut, closed bool) ensemble {
	key, nan := chainKey{*s, how}, math.NaN()
	c, known := q.chains[key]
	if !known {
		c = wellChain{chain{nan, nan, nan, nan}, nan, nan, nan}
		if g, ok := newGrid(s); ok && q.spend(s.slices()*float64(len(g.x))*(float64(len(g.link))*12e-9+60e-9)) {
			c = g.solveChain(s, how)
			q.chains[key] = c
		}
	}
	return ensemble{
		terms: func() (t terms) {
			t.addChain(c.chain, s.freedom(), s, how, closed)
			return t
		},
		value: func(q model.Quantity) float64 {
			return finiteOrNaN(map[model.Quantity]float64{model.X: c.x, model.X2: c.x2, model.X4: c.x4}, q)
		},
	}
}

type chainKey struct {
	setup
	how cut
}
