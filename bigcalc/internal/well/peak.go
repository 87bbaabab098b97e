package well

import (
	"math"
	"math/big"
	"slices"

	"github.com/beadref/beadref/bigcalc/ball"
	"github.com/beadref/beadref/bigcalc/internal/mag"
	"github.com/beadref/beadref/bigcalc/internal/plan"
)

// peak bounds e^(−Q(x)) for all |x| ≥ from. The scale is a typical length.
func peak(q polynomial, from, scale *big.Rat) mag.Mag {
	bound := peakOnRight(q, from, scale)
	if !q.isEven() {
		bound = bound.Max(peakOnRight(q.reflected(), from, scale))
	}
	return bound
}

// A cell is the interval from start to start + width, or the half line from start on.
type cell struct {
	start, width ball.Ball // both exact
	endless      bool
	floor        ball.Ball // contains a lower bound of Q on the cell
	// Approximations to floor and to Q(start), which choose the cell to split.
	low, high float64
}

// peakOnRight covers the half line with cells, and splits the one with the lowest
// floor until that is near a value of Q. The bound holds whenever it stops.
func peakOnRight(q polynomial, from, scale *big.Rat) (bound mag.Mag) {
	const maxCells, slack = 2000, 1
	prec := 96 + uint(max(q.size(scale).Exp(), 0))
	coefficients := q.shifted(from).balls(prec)
	// Every start and width is a short multiple of one power of two. A split that is
	// not exact is never made.
	width := ball.New(whole(1), prec).Shift(upper(scale).Exp() - 1)
	cells := []cell{newCell(coefficients, width.FromInt(0), width, true)}
	for least := cells[0].high; len(cells) < maxCells; {
		worst := 0
		for i, c := range cells {
			if c.low < cells[worst].low {
				worst = i
			}
		}
		c := cells[worst]
		left, right := c.width.Shift(-1), c.width.Shift(-1)
		if c.endless {
			// The half line starts at a power of two, which stays exact however far it moves.
			left, right = c.width, c.start.Add(c.width)
		}
		middle := c.start.Add(left)
		if c.low >= least-slack || !middle.Radius().IsZero() {
			break
		}
		cells[worst] = newCell(coefficients, c.start, left, false)
		cells = append(cells, newCell(coefficients, middle, right, c.endless))
		least = min(least, cells[len(cells)-1].high)
	}
	for _, c := range cells {
		bound = bound.Max(c.floor.WithPrec(64).Neg().Exp().Upper())
	}
	return bound
}

// newCell writes Q(start + t) = Σ c_i t^i. For 0 ≤ t ≤ width, a term with c_i ≥ 0
// may be left out, and any other is at least −|c_i|·width^i.
func newCell(coefficients []ball.Ball, start, width ball.Ball, endless bool) cell {
	c := slices.Clone(coefficients)
	for i := range c {
		for j := len(c) - 2; j >= i; j-- {
			c[j] = c[j].Add(c[j+1].Mul(start))
		}
	}
	var fall mag.Mag
	for i := 1; i < len(c); i++ {
		if c[i].Sign() <= 0 {
			fall = fall.Add(c[i].Upper().Mul(width.Upper().Pow(int64(i))))
		}
	}
	high := plan.Approximate(c[0])
	if endless && !fall.IsZero() || fall.IsInf() {
		return cell{start, width, endless, c[0].Widen(mag.Inf()), math.Inf(-1), high}
	}
	floor := c[0].Sub(exactly(fall, start.Prec()))
	return cell{start, width, endless, floor, plan.Approximate(floor), high}
}

// exactly returns a finite magnitude as a ball.
func exactly(m mag.Mag, prec uint) ball.Ball {
	man, exp := m.Parts()
	return ball.New(whole(int64(man*(1<<53))), prec).Shift(exp - 53)
}
