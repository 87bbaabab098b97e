package plan

import (
	"math"
	"slices"
)

// excited is the grand-canonical gas of bosons outside the lowest state. At the
// fugacity e^a, ln G = Σ_j e^(ja) (z_j − 1)/j over the lengths j of the exchange
// cycles. Long cycles are taken in groups.
type excited []cycleGroup

type cycleGroup struct{ length, count, logTrace float64 }

func newExcited(modes Modes, n float64) (g excited) {
	for first := 1.0; first == 1 || first < min(700/modes[0].Phase, 2000*n); {
		count := math.Ceil(first / 8)
		length := first + (count-1)/2
		logTrace := modes.logTrace(length)
		g, first = append(g, cycleGroup{length, count, logTrace + math.Log(-math.Expm1(-logTrace))}), first+count
	}
	return g
}

// at returns ln G, and the mean and the variance of the number of excited particles.
func (g excited) at(a float64) (logG, mean, variance float64) {
	for _, c := range g {
		particles := c.count * math.Exp(c.logTrace+c.length*a)
		logG, mean, variance = logG+particles/c.length, mean+particles, variance+particles*c.length
		if particles*c.length < 1e-12*variance {
			break
		}
	}
	return logG, mean, variance
}

// decay is by how much ln |G(z)/(1 − z)| falls from z = e^a to z = e^(a + iθ).
func (g excited) decay(a, theta float64) float64 {
	pole := math.Sin(theta/2) / math.Sinh(a/2)
	total := math.Log1p(pole*pole) / 2
	for _, c := range g {
		fall := 1.0 // on average, over a group of many turns
		if c.count == 1 || c.length*theta < math.Pi {
			fall = 1 - math.Cos(c.length*theta)
		}
		total += fall * c.count * math.Exp(c.logTrace+c.length*a) / c.length
	}
	return total
}

// bisect returns the x in [low, high] from which above holds, for 0 < low.
func bisect(low, high float64, steps int, above func(x float64) bool) float64 {
	for range steps {
		if middle := math.Sqrt(low * high); above(middle) {
			high = middle
		} else {
			low = middle
		}
	}
	return high
}

// A radius is a fugacity e^a. Its size is the logarithm of |G(z)/(1 − z) zⁿ| at z = e^a,
// over the level sum.
type radius struct{ a, size float64 }

// deviations are the distances from a saddle point at which radii are tried.
var deviations = [...]float64{0.5, 1, 1.5, 2, 3, 4, 6, 8, 11, 15, 20, 30, 45, 100, 300, 1000}

// tolerableLoss is what the mean over the angles may cancel, in nats.
const tolerableLoss = 4

// bosonCircle tries radii on both sides of the pole at z = 1, and takes the three that
// need the fewest angles.
func bosonCircle(modes Modes, n, prec float64) (Circle, outline) {
	g, nats := newExcited(modes, n), prec*math.Ln2+4
	saddle := -bisect(0.5/n, 5000, 26, func(minusA float64) bool {
		_, mean, _ := g.at(-minusA)
		return mean+1/math.Expm1(minusA) < n
	})
	logSize := func(a float64) float64 {
		logG, _, _ := g.at(a)
		// In the cold, the moments that matter are as small as b, and they grow as e^a. So
		// outside the pole, e^a − 1 counts as 1 − e^−a.
		return logG - n*a - math.Log(-math.Expm1(-math.Abs(a)))
	}
	_, _, variance := g.at(saddle)
	width := math.Sqrt(variance + 1/math.Pow(2*math.Sinh(saddle/2), 2))
	logSum := logSize(saddle) - math.Log1p(2.5*width)
	radii := func(as []float64) (all []radius) {
		slices.Sort(as)
		for _, a := range slices.Compact(as) {
			all = append(all, radius{a, logSize(a) - logSum})
		}
		return all
	}
	var outside []radius
	if logG, mean, variance := g.at(0); mean < n {
		logSum = logG
		outside = radii(outsidePole(min(modes[0].Phase, 2*nats), math.Sqrt(variance)))
	}
	c := Circle{modes: modes, Pivot: make([]int64, len(modes)), SeriesBits: uint(prec)}
	o := outline{modes: modes, bosons: true, n: n, prec: prec, samples: 2, span: math.Inf(1)}
	if i := slices.IndexFunc(outside, func(r radius) bool { return r.size < -nats }); i >= 0 {
		// Chernoff's bound is enough, and the ring only has to hold the circle.
		c.LogFugacity, c.LogInner, c.LogOuter = outside[i].a, -outside[i].a/32, outside[i].a/32
	} else {
		peak := logSize(saddle) - logSum
		best := bestRing(radii(insidePole(saddle, width)), nats, func(r radius) float64 { return r.size - peak })
		if other := bestRing(outside, nats, func(r radius) float64 { return r.size + math.Log(min(r.a, 1)) }); other.angles < best.angles {
			best = other
		}
		c.LogFugacity, c.LogInner, c.LogOuter = best.a, best.inner-best.a, best.outer-best.a
		c.Angles, c.AngleBits = int64(min(best.angles, 1e15)+2)|1, uint(max(prec+min(best.size, 0)*math.Log2E, 1))
		fall := float64(c.AngleBits)*math.Ln2 - 2*math.Log(-math.Expm1(best.a-modes[0].Phase))
		o.widest = bisect(1e-9, math.Pi, 9, func(theta float64) bool { return g.decay(best.a, theta) > fall })
		// Outside the pole, more particles only make the error smaller.
		if best.a < 0 {
			o.span = min(sharedSpan(width*width), tolerableLoss/max(saddle-best.a, 0))
		}
		o.samples = 4 + float64(c.Angles)*o.widest/(2*math.Pi)
	}
	o.outer = c.LogFugacity + c.LogOuter
	return c, o
}

// insidePole returns some a < 0 around the saddle point.
func insidePole(saddle, width float64) []float64 {
	as := []float64{saddle}
	for _, deviation := range deviations {
		step := min(deviation/width, maxLogTilt)
		as = append(as, saddle-step, min(saddle+step, saddle/32))
	}
	for a := saddle / 2; a < saddle/32 && a < saddle+maxLogTilt; a /= 2 {
		as = append(as, a)
	}
	return as
}

// outsidePole returns some a between 0 and the next pole.
func outsidePole(next, width float64) (as []float64) {
	for _, part := range [...]float64{1, 2, 4, 8, 16, 24, 32, 40, 48, 56, 60} {
		as = append(as, next*part/64)
	}
	for _, deviation := range deviations {
		if a := deviation / width; a < next*0.9 {
			as = append(as, a)
		}
	}
	return as
}

// A ring is a circle, the two radii that bound its aliases, and the angles that they call for.
type ring struct {
	radius
	inner, outer, angles float64
}

// bestRing is given ascending radii, and what a circle on each would cancel.
func bestRing(radii []radius, nats float64, loss func(radius) float64) ring {
	best := ring{angles: math.Inf(1)}
	for i, middle := range radii {
		if loss(middle) > tolerableLoss {
			continue
		}
		fewest := func(side []radius) (a, angles float64) {
			angles = math.Inf(1)
			for _, r := range side {
				if needed := max(r.size+nats, 1) / math.Abs(r.a-middle.a); needed < angles {
					a, angles = r.a, needed
				}
			}
			return a, angles
		}
		inner, below := fewest(radii[:i])
		outer, above := fewest(radii[i+1:])
		if angles := max(below, above); angles < best.angles {
			best = ring{middle, inner, outer, angles}
		}
	}
	return best
}
