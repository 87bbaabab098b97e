package well

import "math"

// nats is −ln of what the grid may leave out: float64's rounding, with room for the
// polynomials that derivatives bring down.
const nats = 50

// A grid has size points from start on. Its size is a float64, since it may be huge.
type grid struct {
	start, spacing, size float64
	floors               []float64 // the least exponent of each bead
}

const samples = 400

// span returns the range in which p is within nats of its least value, and that value.
// It starts from a bound on the roots, and closes in.
func span(p polynomial) (low, high, least float64) {
	degree := len(p) - 1
	for i, c := range p[:degree] {
		if i == 0 {
			c = nats
		}
		high = max(high, 2*math.Pow(math.Abs(c)/p[degree], 1/float64(degree-i)))
	}
	low = -high
	for range 40 {
		width, values := (high-low)/samples, [samples + 1]float64{}
		least = math.Inf(1)
		for i := range values {
			values[i] = p.real(low + float64(i)*width)
			least = min(least, values[i])
		}
		first, last := samples, 0
		for i, value := range values {
			// A narrow dip may lie between two samples.
			if value <= least+nats || i > 0 && i < samples && value <= min(values[i-1], values[i+1]) && 2*value-max(values[i-1], values[i+1]) <= least+nats {
				first, last = min(first, i), i
			}
		}
		if low, high = low+float64(first-1)*width, low+float64(last+1)*width; last-first > samples/2 {
			break
		}
	}
	return low, high, least
}

// newGrid covers every bead's range. The trapezoidal rule is off by e^(−2πa/h) times
// the size of the integrand at a distance a from the real axis.
func newGrid(s *step) grid {
	count := len(s.beads)
	g := grid{start: math.Inf(1), spacing: math.Inf(1), floors: make([]float64, count)}
	end := math.Inf(-1)
	for l, b := range s.beads {
		p, spread := b.exponent[0], 1/b.variance+1/s.beads[(l+count-1)%count].variance
		if len(p) == 0 {
			g.spacing = min(g.spacing, math.Pi/math.Sqrt(nats*spread))
			continue
		}
		low, high, least := span(p)
		best := 0.0
		for a := min(math.Sqrt(nats/spread), high-low); 2*math.Pi*a/nats > best; a *= 0.8 {
			lowest := least
			for i := range samples + 1 {
				lowest = min(lowest, real(p.at(complex((low+high)/2+(high-low+4*a)*(float64(i)/samples-0.5), a))))
			}
			best = max(best, 2*math.Pi*a/(nats+a*a*spread+least-lowest))
		}
		g.start, end, g.spacing, g.floors[l] = min(g.start, low), max(end, high), min(g.spacing, best), least
	}
	if main := s.beads[0]; len(main.exponent[0]) == 0 {
		reach := math.Sqrt(nats * main.variance) // a main bead with no factor is held by its two links
		g.start, end = g.start-reach, end+reach
	}
	g.size = math.Ceil((end-g.start)/g.spacing) + 1
	return g
}

func (g grid) point(j int) float64 { return g.start + float64(j)*g.spacing }
