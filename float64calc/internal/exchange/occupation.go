package exchange

import (
	"math"

	"github.com/beadref/beadref/float64calc/internal/scaled"
)

// Ratios holds r_m = Z_m/Z_(m−1) of fermions, at index m − 1.
type Ratios []scaled.Number

// Headroom returns how many ratios Occupation needs for n fermions.
//
// Newton's inequalities give r_m ≤ r_n·n/m for m > n. So an error at the count M
// reaches n multiplied by at most Π_(n<m≤M) n/m, and M makes that e^−45.
func Headroom(n int) int {
	m := n
	for damping := 0.0; damping < 45; {
		m++
		damping += math.Log(float64(m) / float64(n))
	}
	return m
}

// Occupation returns the mean number ν_n of n fermions in a state of weight λ,
// without the alternating sum. A state is either empty or holds the last particle:
//
//	ν_m = (λ/r_m)(1 − ν_(m−1)).
//
// The ratios fall as m grows. Above the Fermi level, where λ ≤ r_n, every step up
// from ν_0 = 0 shrinks an error. Below it, every step down from a full state does.
// Either walk starts only as far away as it takes to forget where it began.
func (r Ratios) Occupation(weight scaled.Number, n int) scaled.Number {
	const forgotten = 1e-19
	if last := weight.Over(r[n-1]); last.Float64() <= 1 {
		m, occupied := n-1, 0.0
		for damping := 1.0; m > 0 && damping > forgotten; m-- {
			damping *= weight.Over(r[m-1]).Float64()
		}
		for ; m < n-1; m++ {
			occupied = weight.Over(r[m]).Float64() * (1 - occupied)
		}
		return last.Times(scaled.Of(1 - occupied))
	}
	m, occupied := n, 1.0
	for damping := 1.0; m < len(r) && damping > forgotten; m++ {
		damping *= r[m].Over(weight).Float64()
	}
	for ; m > n; m-- {
		occupied = 1 - occupied*r[m-1].Over(weight).Float64()
	}
	return scaled.Of(occupied)
}
