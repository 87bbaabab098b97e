package observable

import (
	"math"
	"slices"

	"github.com/beadref/beadref/float64calc/internal/exchange"
	"github.com/beadref/beadref/float64calc/internal/particle"
	"github.com/beadref/beadref/float64calc/internal/scaled"
)

// A row is one system of a gas.
type row struct {
	*gas
	species []int
	n       int
	sum     exchange.Sum
	cycles  []scaled.Number // cycle(k) at index k − 1, once it is needed
}

// longest returns the length of the longest exchange cycle.
func (r *row) longest() int {
	if r.xi == 0 {
		return 1
	}
	return slices.Max(r.species)
}

// rest returns weight × Z_(n−k)/Z_n, summed over the species that have k particles.
func (r *row) rest(weight scaled.Number, k int) (sum scaled.Number) {
	for _, n := range r.species {
		if k <= n {
			sum = sum.Plus(weight.Times(r.of(n - k).Z).Over(r.of(n).Z))
		}
	}
	return sum
}

// allCycles returns the chance that a given particle is on a cycle of each length,
// cycle(k) = ξ^(k−1) z_k Z_(n−k)/(n Z_n). For fermions these alternate in sign.
func (r *row) allCycles() []scaled.Number {
	if r.cycles == nil {
		exchange := scaled.Of(1)
		for k := 1; k <= r.longest(); k++ {
			r.cycles = append(r.cycles, r.rest(exchange.Times(r.tidy(r.Trace(k).Z)), k).Over(scaled.Of(float64(r.n))))
			exchange = r.tidy(exchange.Times(scaled.Of(r.xi)))
		}
	}
	return r.cycles
}

func (r *row) cycle(k float64) scaled.Number {
	if k > float64(r.longest()) {
		return scaled.Of(0)
	}
	return r.allCycles()[int(k)-1]
}

func (r *row) measure(rule particle.Rule) scaled.Number {
	switch {
	case rule.Direct != nil:
		return scaled.Of(rule.Direct(r.sum))
	case rule.State != nil:
		return r.occupation(r.tidy(*rule.State))
	case rule.Ring == nil && rule.Species == nil:
		return scaled.Of(math.NaN())
	case rule.Total:
		return scaled.Of(float64(r.n) * r.average(rule))
	}
	return scaled.Of(r.average(rule))
}

// occupation is Σ_k ξ^(k−1) λ^k Z_(n−k)/Z_n, for a state of weight λ.
func (r *row) occupation(weight scaled.Number) (sum scaled.Number) {
	if r.ratios != nil {
		for _, n := range r.species {
			sum = sum.Plus(r.ratios.Occupation(weight, n))
		}
		return sum
	}
	term := weight
	for k := 1; k <= r.longest(); k++ {
		sum = sum.Plus(r.rest(term, k))
		term = r.tidy(term.Times(weight).Times(scaled.Of(r.xi)))
	}
	return sum
}

// mildCancellation is how much larger than their sum the terms may be, before the
// stable method turns from the cycles to the levels.
const mildCancellation = 30

// average is that for one particle, Σ_k cycle(k) ⟨·⟩_k.
func (r *row) average(rule particle.Rule) float64 {
	if rule.Ring == nil {
		return r.overSpecies(rule)
	}
	sum, size := 0.0, 0.0
	for k, cycle := range r.allCycles() {
		if weight := cycle.Float64(); weight != 0 {
			term := float64(weight * rule.Ring(k+1))
			sum, size = sum+term, size+math.Abs(term)
		}
	}
	if rule.Species != nil && !(size <= rule.SpeciesSize) {
		return r.overSpecies(rule)
	}
	if r.ratios == nil || rule.Levels == nil || size/mildCancellation <= math.Abs(sum) && !math.IsInf(size, 0) {
		return sum
	}
	sum = 0
	for weight, value := range rule.Levels {
		if occupied := r.occupation(weight).Float64(); occupied != 0 {
			sum += occupied * value
		}
	}
	return sum / float64(r.n)
}

func (r *row) overSpecies(rule particle.Rule) (sum float64) {
	for _, n := range r.species {
		sum += rule.Species(n)
	}
	return sum / float64(r.n)
}
