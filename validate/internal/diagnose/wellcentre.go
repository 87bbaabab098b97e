package diagnose

import (
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/mat"

	"github.com/beadref/beadref/model"
)

// In a well the centre of mass is no normal mode. To hold it at the origin, write the
// constraint on each axis as δ(Σ centroids) = ∫dκ exp(iκ·Σ centroids)/2π. At a given κ
// every bead has the further factor exp(iκx/N), so the gas is ideal again, and Newton's
// identity applies to the complex traces.

// A tilted ring holds, for one κ, the trace of a ring on one axis, and the traces with
// V, x·V′/2, x and x² on one of its beads.
type tilted [5]complex128

func (t tilted) conjugate() (c tilted) {
	for i, x := range t {
		c[i] = cmplx.Conj(x)
	}
	return c
}

// tiltedRings returns the rings of 1 to largest particles. A complex matrix A + iB is
// held as the real one [[A, −B], [B, A]].
func (l *levels) tiltedRings(s *setup, step *mat.Dense, kappa float64) []tilted {
	size := len(l.x)
	bead := mat.NewDense(2*size, 2*size, nil)
	for i, x := range l.x {
		sin, cos := math.Sincos(kappa * x / s.slices())
		for j, weight := range step.RawRowView(i) {
			weight *= math.Exp(-l.logs[0])
			bead.Set(i, j, cos*weight)
			bead.Set(size+i, size+j, cos*weight)
			bead.Set(size+i, j, sin*weight)
			bead.Set(i, size+j, -sin*weight)
		}
	}
	var particle mat.Dense
	particle.Pow(bead, int(s.beads))
	rings, ring := make([]tilted, s.largest), &particle
	for k := range rings {
		if k > 0 {
			ring = product(ring, &particle)
		}
		for i, x := range l.x {
			v, slope := s.well(x)
			for j, f := range [...]float64{1, v, x * slope / 2, x, x * x} {
				rings[k][j] += complex(f*ring.At(i, i), f*ring.At(size+i, i))
			}
		}
	}
	return rings
}

// tiltedGas returns Z at one κ for each axis, and Z times a particle's means on the first.
func tiltedGas(onAxes [][]tilted, n int, xi complex128) (sums tilted) {
	z := []complex128{1}
	for count := 1; count <= n; count++ {
		sums = tilted{}
		for k, sign := 1, complex(1/float64(count), 0); k <= count; k, sign = k+1, sign*xi {
			weight := sign * z[count-k]
			for _, rings := range onAxes[1:] {
				weight *= rings[k-1][0]
			}
			for j, trace := range onAxes[0][k-1] {
				sums[j] += weight * trace
			}
		}
		z = append(z, sums[0])
	}
	return sums
}

// Limits on the sum over κ.
const (
	maxHeldParticles = 12
	maxTilts         = 150
	// heldAccuracy is the relative size of the last κ that is taken.
	heldAccuracy = 1e-7
)

// heldMeans returns a particle's means on one axis, each at its place in a tilted ring.
func (q *inquiry) heldMeans(s setup) (means [5]float64, ok bool) {
	system, err := s.system()
	if err != nil || s.propagator != "pa" || s.particles != s.largest || s.particles > maxHeldParticles {
		return means, false
	}
	stages := system.Propagator().Stages()
	l, ok := q.findLevels(&s, stages)
	if ok {
		// The factor exp(iκx/N) shortens the waves.
		l, ok = newLevels(&s, stages, l.extent, len(l.x)*3/2|1)
	}
	if !ok {
		return means, false
	}
	step, _ := l.transfer(&s, stages)
	// The sum over κ also lets Σ centroids be a multiple of 2π/spacing, which no path reaches.
	spacing := 2 * math.Pi / (float64(s.particles) * max(-l.low, l.high))
	size := 2 * float64(len(l.x))
	tilts := [][]tilted{l.tiltedRings(&s, step, 0)}
	for j, small := 1, 0; small < 3; j++ {
		if j > maxTilts || !q.spend(size*size*size*0.5e-9*(2*math.Log2(s.slices())+float64(s.particles))) {
			return means, false
		}
		rings, mirror := l.tiltedRings(&s, step, float64(j)*spacing), make([]tilted, s.largest)
		largest := 0.0
		for k, ring := range rings {
			mirror[k] = ring.conjugate()
			largest = max(largest, math.Pow(cmplx.Abs(ring[0]/tilts[0][k][0]), float64(s.particles)/float64(k+1)))
		}
		if tilts, small = append(tilts, rings, mirror), small+1; largest > heldAccuracy {
			small = 0
		}
	}
	if !s.exchanges() {
		s.dimension = 1 // the axes are independent
	}
	points := math.Pow(float64(len(tilts)), float64(s.dimension))
	if points > 2e5 || !q.spend(points*float64(s.particles*s.particles)*15e-9) {
		return means, false
	}
	var total tilted
	onAxes, xi := make([][]tilted, s.dimension), complex(toFloat(system.Xi()), 0)
	for point := range int(points) {
		for a := range onAxes {
			onAxes[a], point = tilts[point%len(tilts)], point/len(tilts)
		}
		for j, x := range tiltedGas(onAxes, s.particles, xi) {
			total[j] += x
		}
	}
	for j, x := range total {
		means[j] = real(x) / real(total[0])
	}
	return means, true
}

// heldInWell returns the paths of a well whose centre of mass, or each centroid, is at
// the origin. Each constraint takes away one free coordinate, as a pinned bead does, and
// so adds 1/2τ to the primitive estimator: see addChain.
func (q *inquiry) heldInWell(r *run, each bool) ensemble {
	at, nan := r.setup, math.NaN()
	if each {
		at.setSpecies(1)
	}
	means, known := q.heldWells[at]
	if !known {
		before := q.refusals
		if means, known = q.heldMeans(at); !known {
			means = [...]float64{nan, nan, nan, nan, nan}
		}
		if q.refusals == before {
			q.heldWells[at] = means
		}
	}
	return ensemble{
		terms: func() terms {
			t := terms{potential: r.freedom() * means[1], virial: r.freedom() * means[2], internal: nan}
			if t.primitive = t.virial + r.classical()/float64(at.particles); at.particles == 1 {
				t.internal = t.virial // the centroid is the origin
			}
			return t
		},
		value: func(quantity model.Quantity) float64 {
			return finiteOrNaN(map[model.Quantity]float64{model.X: means[3], model.X2: means[4]}, quantity)
		},
	}
}
