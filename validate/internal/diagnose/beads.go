package diagnose

import (
	"fmt"
	"math"
	"math/bits"

	"github.com/beadref/beadref/model"
)

func withBeads(change func(n int64) int64) func(*setup) {
	return func(s *setup) {
		if s.beads > 0 {
			if s.beads = change(s.beads); s.beads < 1 {
				s.invalid()
			}
		}
	}
}

var halveBeads = withBeads(func(n int64) int64 { return n / 2 * (1 - n%2) })

func (q *inquiry) continuum() hypothesis {
	h := q.other("continuum", 0.04, "the continuum (--beads inf), not this number of beads", func(s *setup) { s.beads = 0 })
	if q.lead.isTimeSeries() {
		h.prior /= 5 // it takes an exact propagator to sample the continuum
	}
	if q.lead.run.kind == model.Well {
		// The continuum of a well is not offered, but a fourth-order propagator comes close.
		h.predict = q.changed(func(s *setup) { s.beads, s.propagator = max(s.beads, 128), "4a" })
		h.claim, h.slack = "the continuum, not this number of beads", func(*observation) float64 { return 1e-4 }
	}
	return h
}

const continuumAdvice = "A sampler with beads does not give the continuum's values. Give its number of beads, and no extrapolation is needed."

func (o *observation) isSampledInContinuum() bool {
	return o.hasBar() && o.run.beads == 0 && o.run.kind == model.Trap
}

func (q *inquiry) otherBeads() []hypothesis {
	all := []hypothesis{
		q.continuum(),
		q.other("beads", 0.008, "twice as many beads", withBeads(func(n int64) int64 { return 2 * n })),
		q.other("beads", 0.008, "half as many beads", halveBeads),
	}
	for _, shift := range []int64{-1, 1} {
		all = append(all, q.other("beads", 0.002, oneMoreOrFewer("bead", shift)+", at the same τ",
			withBeads(func(n int64) int64 { return n + shift })).advising("Is an end point counted twice, or left out?"))
	}
	stated := q.lead.run.beads
	if !q.all(func(r *run) bool { return r.beads == stated }) {
		return all
	}
	for n := int64(1); n <= 1024; n++ {
		// People choose powers of two, then multiples of ten, then even numbers.
		prior := 0.0005 / math.Sqrt(float64(n)) / float64(1+n%2)
		switch {
		case bits.OnesCount64(uint64(n)) == 1:
			prior = 0.001
		case n%100 == 0 || n <= 100 && n%10 == 0:
			prior = 0.0004
		case n > 64 && (n%32 != 0 || n > 256):
			continue
		}
		h := q.other("beads", prior, fmt.Sprintf("another number of beads: --beads %d", n), func(s *setup) { s.beads = n })
		if q.lead.isSampledInContinuum() {
			h.prior, h.advice = 30*prior, continuumAdvice
		}
		h.tuned, h.fitted = true, &Fitted{Name: "beads", Value: float64(n)}
		all = append(all, h)
	}
	return all
}

var propagators = []string{"pa", "4a", "ti"}

func withPropagator(name string) func(*setup) {
	return func(s *setup) {
		if s.beads > 0 {
			s.propagator = name
		}
	}
}

func (q *inquiry) otherPropagators() (all []hypothesis) {
	for _, name := range propagators {
		all = append(all, q.ifDefault("propagator", q.other("propagator", 0.003, "another propagator: --propagator "+name, withPropagator(name))))
	}
	return append(all, q.ifDefault("propagator", q.other("propagator", 0.003, "the propagator 4a with half as many beads, which is Suzuki–Chin with all of them", func(s *setup) {
		halveBeads(s)
		s.propagator = "4a"
	})))
}
