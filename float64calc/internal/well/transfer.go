package well

import (
	"math"

	"gonum.org/v1/gonum/mat"
)

// A series lists the coefficients of 1, δ, … in a matrix.
type series []*mat.Dense

// A transfer builds one step on a grid, as √f_0 G_0 f_1 G_1 … G_(q−1) √f_0.
type transfer struct {
	*step
	grid
	n     int
	links []*mat.Dense // once they are needed
}

func tabulate(rows, columns int, entry func(i, j int) float64) *mat.Dense {
	m := mat.NewDense(rows, columns, nil)
	for i := range rows {
		for j := range columns {
			m.Set(i, j, entry(i, j))
		}
	}
	return m
}

func product(a, b mat.Matrix) *mat.Dense {
	var m mat.Dense
	m.Mul(a, b)
	return &m
}

// negligible keeps entries, and products of a few, away from subnormal numbers, which are slow.
const negligible = 1e-60

func decay(x float64) float64 {
	if weight := math.Exp(-x); weight > negligible {
		return weight
	}
	return 0
}

// gaussian is link l at the distance r, times the spacing.
func (t *transfer) gaussian(l int, r float64) float64 {
	s := t.beads[l].variance
	return t.spacing * decay(r*r/(2*s)) / math.Sqrt(2*math.Pi*s)
}

func (t *transfer) link(l int) *mat.Dense {
	if t.links[l] == nil {
		t.links[l] = tabulate(t.n, t.n, func(i, j int) float64 { return t.gaussian(l, float64(i-j)*t.spacing) })
	}
	return t.links[l]
}

// factor returns the series of e^(−share·P) for bead l, with P lowered by its floor.
func (t *transfer) factor(l int, share, x float64) [3]float64 {
	p, floor := t.beads[l].exponent, t.floors[l]
	weight, first := decay(share*(p[0].real(x)-floor)), share*(p[1].real(x)-floor)
	return [3]float64{weight, -weight * first, weight * (first*first/2 - share*p[2].real(x))}
}

// times multiplies x by a diagonal matrix, whose series at each point is given.
func (t *transfer) times(x series, diagonal func(x float64) [3]float64) (y series) {
	entries := make([][3]float64, t.n)
	for j := range entries {
		entries[j] = diagonal(t.point(j))
	}
	for order := range x {
		rows, _ := x[0].Dims()
		y = append(y, tabulate(rows, t.n, func(i, j int) (sum float64) {
			for k := range order + 1 {
				sum += x[k].At(i, j) * entries[j][order-k]
			}
			return sum
		}))
	}
	return y
}

func (t *transfer) edge(x float64) [3]float64 { return t.factor(0, 0.5, x) }

// inner multiplies a product that ends in the first link by the stages up to f_(q−1).
func (t *transfer) inner(x series) series {
	for l := 1; l < len(t.beads); l++ {
		if l > 1 {
			x = t.across(x, l-1)
		}
		x = t.times(x, func(x float64) [3]float64 { return t.factor(l, 1, x) })
	}
	return x
}

func (t *transfer) across(x series, l int) (y series) {
	link := t.link(l)
	for _, m := range x {
		y = append(y, product(m, link))
	}
	return y
}

// finish multiplies a product that ends in the first link by the rest of the step.
func (t *transfer) finish(x series) series {
	if last := len(t.beads) - 1; last > 0 {
		x = t.across(t.inner(x), last)
	}
	return t.times(x, t.edge)
}

// chain returns the step to an order, with a factor of its first link's length inserted.
func (t *transfer) chain(order int, insertion func(r float64) [3]float64) series {
	x := make(series, order+1)
	for k := range x {
		x[k] = mat.NewDense(t.n, t.n, nil)
	}
	for i := range t.n {
		edge := t.edge(t.point(i))
		for j := range t.n {
			r := float64(i-j) * t.spacing
			link, inserted := t.gaussian(0, r), insertion(r)
			for k := range x {
				sum := 0.0
				for a := range k + 1 {
					sum += edge[a] * inserted[k-a]
				}
				x[k].Set(i, j, sum*link)
			}
		}
	}
	return t.finish(x)
}

// hamiltonian returns the step with H inserted, to first order. The kinetic energy
// stands on the first link, and V + P_0′²/8m on the main bead.
func (t *transfer) hamiltonian(plain series) series {
	s, main := t.beads[0].variance, t.beads[0].exponent
	step := t.chain(1, func(r float64) [3]float64 {
		kinetic := (1 - r*r/s) / (2 * t.mass * s)
		return [3]float64{kinetic, -kinetic}
	})
	local := t.times(plain[:2], func(x float64) [3]float64 {
		slope, change := main[0].slope().real(x), main[1].slope().real(x)
		return [3]float64{t.potential.real(x) + slope*slope/(8*t.mass), x*t.potential.slope().real(x)/2 + slope*(2*change-slope)/(8*t.mass)}
	})
	for order := range step {
		step[order].Add(step[order], local[order])
	}
	return step
}
