package main

import (
	"math"
	"math/rand/v2"
)

// A walker moves a path by the Metropolis rule.
type walker struct {
	*code
	path, saved path
	random      *rand.Rand
}

// newWalker starts the particles far out, so the run has a transient, as real ones
// do. A code that never moves something starts from the origin.
func newWalker(c *code, random *rand.Rand) *walker {
	w, corners := &walker{code: c, random: random}, []point{{8, 0}, {0, 8}, {-8, -8}}
	for range c.beads {
		s := make(slice, c.particles)
		for i := 0; i < len(s) && !c.fixedCentre && !c.fixedBead; i++ {
			copy(s[i][:c.dimensions], corners[i%len(corners)][:])
		}
		w.path, w.saved = append(w.path, s), append(w.saved, make(slice, c.particles))
	}
	return w
}

// sweep tries to move each bead, and each particle as a whole.
func (w *walker) sweep() {
	const width, atStep = 1.6, 0.375
	lowest := 0
	if w.fixedBead {
		lowest = 1
	}
	for i := range w.particles {
		for l := lowest; l < w.beads; l++ {
			w.move(i, l, l, width*math.Sqrt(w.step/atStep))
		}
		w.move(i, lowest, w.beads-1, width)
	}
}

// move tries to shift the beads of one particle from first to last.
func (w *walker) move(particle, first, last int, width float64) {
	from, to := first, last // the slices that change
	if w.fixedCentre {
		from, to = 0, w.beads-1
	}
	before := w.action(w.path, from, to)
	for l := from; l <= to; l++ {
		copy(w.saved[l], w.path[l])
	}
	for range w.attempts {
		for a := range w.dimensions {
			shift := width * (w.random.Float64() - 0.5 + w.drift)
			for l := first; l <= last; l++ {
				w.path[l][particle][a] += shift
			}
			if w.fixedCentre {
				w.path.translate(a, -shift*float64(last-first+1)/float64(w.beads*w.particles))
			}
		}
		if w.largestRandom*w.random.Float64() < math.Exp(before-w.action(w.path, from, to)) {
			return
		}
		for l := from; l <= to; l++ {
			copy(w.path[l], w.saved[l])
		}
	}
}

func (p path) translate(axis int, shift float64) {
	for _, s := range p {
		for i := range s {
			s[i][axis] += shift
		}
	}
}
