package exchange

import (
	"slices"

	"github.com/beadref/beadref/bigcalc/ball"
)

// Coefficient returns that of xⁿ in (a_0 x + a_1 x² + …)(b_0 + b_1 x + …), for n ≥ 1.
// The first series may end early; the second must reach b_(n−1).
func Coefficient[Z ring[Z]](a, b []Z, n int) Z {
	longest := min(n, len(a))
	a, b = a[:longest], b[n-longest:n]
	if balls, ok := any(a).([]ball.Ball); ok {
		reversed := slices.Clone(any(b).([]ball.Ball))
		slices.Reverse(reversed)
		return any(ball.Dot(balls, reversed)).(Z)
	}
	total := a[longest-1].Mul(b[0])
	for k := 1; k < longest; k++ {
		total = total.Add(a[k-1].Mul(b[longest-k]))
	}
	return total
}
