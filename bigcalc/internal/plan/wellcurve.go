package plan

import (
	"math"
	"slices"
)

// A Curve is a polynomial, from its constant term up.
type Curve []float64

func (p Curve) at(x float64) float64 {
	sum := p[len(p)-1]
	for i := len(p) - 2; i >= 0; i-- {
		sum = sum*x + p[i]
	}
	return sum
}

func (p Curve) derivative() Curve {
	slope := make(Curve, max(len(p)-1, 0))
	for i := range slope {
		slope[i] = float64(i+1) * p[i+1]
	}
	return slope
}

// plus returns p + weight × q.
func (p Curve) plus(weight float64, q Curve) Curve {
	sum := append(slices.Clone(p), make(Curve, max(len(q)-len(p), 0))...)
	for i, c := range q {
		sum[i] += weight * c
	}
	return sum
}

// realPart returns Re p(x + ia).
func (p Curve) realPart(a float64) (sum Curve) {
	for k, weight := 1.0, 1.0; len(p) > 0; k++ {
		sum, p = sum.plus(weight, p), p.derivative().derivative()
		weight *= -a * a / (2 * k * (2*k - 1))
	}
	return sum
}

// size returns Σ |p_i| reach^i.
func (p Curve) size(reach float64) (sum float64) {
	for _, c := range slices.Backward(p) {
		sum = sum*reach + math.Abs(c)
	}
	return sum
}

// turns returns the points at which p turns, in order.
func (p Curve) turns() []float64 {
	if len(p) < 3 {
		return nil
	}
	slope := p.derivative()
	return slope.crossings(0, slope.turns())
}

// crossings returns the points at which p passes a level, given its turns.
func (p Curve) crossings(level float64, turns []float64) (points []float64) {
	const far = 1e150
	low := -far
	for _, high := range append(slices.Clone(turns), far) {
		if below := p.at(low) < level; below != (p.at(high) < level) {
			// Halving the range of the bits finds a point of any size in 64 steps.
			a, b := ordinal(low), ordinal(high)
			for range 64 {
				if middle := a>>1 + b>>1; below == (p.at(fromOrdinal(middle)) < level) {
					a = middle
				} else {
					b = middle
				}
			}
			points = append(points, fromOrdinal(b))
		}
		low = high
	}
	return points
}

// ordinal numbers the float64s in their order.
func ordinal(x float64) int64 {
	return int64(math.Copysign(1, x)) * int64(math.Float64bits(math.Abs(x)))
}

func fromOrdinal(k int64) float64 {
	return math.Copysign(math.Float64frombits(uint64(max(k, -k))), float64(k))
}

// Least returns the lowest point of a curve that grows on both sides.
func (p Curve) Least() (x, value float64) {
	value = p.at(0)
	for _, turn := range p.turns() {
		if p.at(turn) < value {
			x, value = turn, p.at(turn)
		}
	}
	return x, value
}

// Span returns the ends of the range in which p is within height of its least value.
func (p Curve) Span(height float64) (low, high float64) {
	x, least := p.Least()
	points := append(p.crossings(least+height, p.turns()), x)
	return slices.Min(points), slices.Max(points)
}

func (p Curve) reach(height float64) float64 {
	low, high := p.Span(height)
	return max(-low, high)
}

// pastShoulders raises a reach R until p − growth·x²/R² stays above a height beyond it.
// That fails at first where p levels off, or has a second minimum, far from its bottom.
func (p Curve) pastShoulders(reach, growth, height float64) float64 {
	for range 100 {
		lowered := p.plus(-growth/(reach*reach), Curve{0, 0, 1})
		if !slices.ContainsFunc(lowered.turns(), func(x float64) bool { return math.Abs(x) > reach && lowered.at(x) < height }) {
			break
		}
		reach *= 1.1
	}
	return reach
}

// integrate returns ∫ f(p(x)) dx from a to b, roughly.
func (p Curve) integrate(a, b float64, f func(float64) float64) (sum float64) {
	const points = 24
	for i := range points {
		sum += f(p.at(a + (b-a)*(float64(i)+0.5)/points))
	}
	return sum * math.Abs(b-a) / points
}
