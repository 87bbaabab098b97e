package observable

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/beadref/beadref/bigcalc/internal/coarse"
)

// enumerate returns Z_0 … Z_most of particles in states of the given weights, and
// Z_m N_m of the first state. It multiplies out each state's weights for 0, 1, 2, …
// particles, Π_(j<k) (1 + jξ) λ^k/k!, and uses no recursion over cycles.
func enumerate(one coarse.Ball, xi *big.Rat, lambdas []coarse.Ball, most int) (sums, inFirst []coarse.Ball) {
	zero := one.FromInt(0)
	sums = append([]coarse.Ball{one}, slices.Repeat([]coarse.Ball{zero}, most)...)
	for _, lambda := range slices.Backward(lambdas) {
		next := slices.Repeat([]coarse.Ball{zero}, most+1)
		inFirst = slices.Clone(next)
		for k, weight := 0, one; k <= most; k++ {
			for m := k; m <= most; m++ {
				term := weight.Mul(sums[m-k])
				next[m], inFirst[m] = next[m].Add(term), inFirst[m].Add(term.MulInt(int64(k)))
			}
			weight = weight.Mul(lambda).Mul(one.FromRat(xi).MulInt(int64(k)).Add(one)).QuoInt(int64(k + 1))
		}
		sums = next
	}
	return sums, inFirst
}

func TestWindowsEncloseTheEnumeratedOccupations(t *testing.T) {
	const n, most = 8, 11
	check, one, r := coarse.NewTally(t), coarse.One(30), rand.New(rand.NewPCG(6, 6))
	unit := func(int) coarse.Ball { return one }
	for _, xi := range []*big.Rat{big.NewRat(-1, 1), big.NewRat(-1, 3), big.NewRat(1, 1), big.NewRat(5, 2), new(big.Rat)} {
		for trial := range 12 {
			lambdas := make([]coarse.Ball, 14)
			for i := range lambdas {
				lambdas[i] = one.FromInt(1 + r.Int64N(99)).QuoInt(100)
			}
			lambdas[0] = lambdas[0].Shift(int64(trial - 4)) // from nearly empty to full, or condensed
			sums, inFirst := enumerate(one, xi, lambdas, most)
			truth, what := inFirst[n].Quo(sums[n]), fmt.Sprint("ξ = ", xi, ", trial ", trial)
			for below := 1; below <= n; below += 1 + below/2 {
				w := NewWindow(xi, n, n-below, sums[n-below:min(n+below, most)+1])
				series, _ := w.Series(lambdas[0], unit)
				if check.Contains(what+": the series", series.Mul(lambdas[0]), truth); xi.Sign() < 0 {
					check.Contains(what+": the holes", w.Filled(lambdas[0]), truth)
				}
			}
			check.Contains(what+": every cycle", NewCycles(xi, nil, sums, []int{n, n}).Occupation(lambdas[0]), truth.MulInt(2))
		}
	}
}
