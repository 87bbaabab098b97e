package plan

import (
	"fmt"
	"math"

	"github.com/beadref/beadref/bigcalc/internal/fixed"
)

// An effort counts what one level sum does and holds.
type effort struct {
	Products float64 // of balls; a quotient counts as six
	Numbers  float64 // the balls that are held at once
	Bytes    float64 // what else is held
	Part     string  // what takes most of the products
}

// numberBytes is the size of a ball.
func numberBytes(prec float64) float64 {
	if prec <= fixed.Bits {
		return 32
	}
	return 100 + prec/8
}

func (s Sketch) work(method Method, prec float64) effort {
	nats := prec * math.Ln2
	switch {
	case method == Closed && s.Xi.Sign() == 0:
		return effort{Products: s.n/2 + 100, Numbers: 10, Part: "n!"}
	case method == Closed:
		factors := min(s.n, (nats-5*math.Log(-math.Expm1(-s.w)))/s.w+2)
		return effort{Products: 9 * factors, Numbers: 10, Part: "the factors of the closed product"}
	case method == Newton:
		return effort{Products: 3*s.n*s.n + 30*s.n*float64(len(s.Trap)), Numbers: 9 * s.n, Part: "the n² terms of the recursion"}
	case method == Projection && s.isSmallFermiGas():
		return effort{Products: s.smallProjection(prec) * max(s.neighbours, 1), Numbers: prec, Part: "the angles of projection"}
	case method == Projection:
		return s.projectionWork(truncationBits(prec))
	case s.n <= smallGas:
		return effort{Products: s.smallPositive(nats), Numbers: 12 * s.n, Part: positivePart}
	}
	return s.positiveWork(nats)
}

// projectionWork adds up the circles, and the counts that share them. It looks at a few counts.
func (s Sketch) projectionWork(prec float64) (total effort) {
	looks := min(len(s.Counts), 4)
	counts := max(float64(len(s.Counts)), s.neighbours)
	spacing := max(s.n-float64(s.Counts[0])+1, counts) / counts
	for i := range looks {
		n := float64(s.Counts[(i+1)*len(s.Counts)/looks-1])
		var o outline
		if s.XiIs(1) {
			// The lowest of the neighbours is the furthest from a condensate.
			_, o = bosonCircle(s.modes, max(n-s.neighbours, 1), prec)
		} else {
			mu, variance := s.modes.chemicalPotential(n)
			o, _, _ = fermionOutline(s.modes, n, prec, mu, variance)
		}
		_, circle := o.cheapest()
		circles := math.Ceil(counts / math.Floor(1+min(o.span/spacing, counts)))
		products := total.Products + (circles*circle.Products+counts*(14*o.samples+20*math.Log2(n)+100))/float64(looks)
		total = effort{products, max(total.Numbers, circle.Numbers+6*o.samples+5*counts), max(total.Bytes, circle.Bytes), circle.Part}
		if counts > 1 {
			total.Part = fmt.Sprintf("the projections on %.0f numbers of particles", counts)
		}
	}
	return total
}

const positivePart = "the terms of positive's recursion"

func (s Sketch) positiveWork(nats float64) effort {
	n := s.n
	if s.XiIs(1) && len(s.modes) == 1 {
		// The recursion stops where the condensate takes the rest.
		gap := -math.Expm1(-s.w / 2)
		growth := 1.5 * gap * math.Expm1(s.modes.logTrace(1))
		n = min(n, 2*(nats+s.w+growth-2*(s.d+2)*math.Log(gap))/s.w+4)
	}
	// Three layers of jets are held.
	work := effort{Numbers: 9 * n, Bytes: 3 * 32 * n, Part: positivePart}
	perTerm, cold := 8.0, s.Excludes() && s.modes[len(s.modes)-1].Phase*math.Log2E > ColdBits
	if cold {
		// Most terms are also excited from the ground state.
		perTerm, work.Bytes = 16, work.Bytes+3*8*n*float64(len(s.modes))
		nats += 4 * math.Log(n)
	}
	var layer Modes
	for _, mode := range s.modes {
		for layer = append(layer, Mode{0, mode.Phase}); layer[len(layer)-1].Axes < mode.Axes; {
			layer[len(layer)-1].Axes++
			work.Products += n * (24 + perTerm*min(s.window(layer, n, nats), n/2))
		}
	}
	return work
}

// window is the mean number of terms in the sums that add the last axis of a layer.
func (s Sketch) window(layer Modes, n, nats float64) float64 {
	if !s.LogConcave() {
		return n
	}
	d, w := layer.dimension(), layer[len(layer)-1].Phase
	if d == 1 && s.Excludes() {
		return float64(s.Capacity())
	}
	// The terms are the chances that k particles have no quantum on the axis.
	complement := -math.Expm1(-w)
	variance := n / 2 * complement * math.Exp(-w)
	if !s.Excludes() {
		// The tail is geometric, in the fugacity or in a condensate in b.
		filling := n / 2 / math.Exp(layer.logTrace(1))
		if filling > 1 && d > 1 {
			return (nats+s.w)/w + 2
		}
		return 2*math.Sqrt(2*nats*variance) + nats/(w-math.Log(-math.Expm1(-filling))) + 1
	}
	// Fermions move between those states and the others within a few temperatures of the
	// Fermi level. However cold it is, they move freely on the Fermi level itself.
	capacity := float64(s.Capacity())
	mu, _ := layer.chemicalPotential(n / 2 / capacity)
	if mu > 0 {
		before := append(Modes{}, layer...)
		before[len(before)-1].Axes--
		perLevel := capacity * (before.below(mu+s.w, true) - before.below(mu, true))
		if s.w > 1 {
			// All of the Fermi level is within the window, and so are some levels beside it.
			return min(perLevel*(1+2*math.Sqrt(2*nats/s.w/perLevel))+3, 2*math.Sqrt(2*(nats+s.w)*perLevel*(1/s.w+0.2))+3)
		}
		variance = min(n/2*complement, perLevel/s.w)
	}
	return 2*math.Sqrt(2*nats*variance) + nats/(8+w) + 1
}
