package gas

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"
)

// The truth is a sorted list of all the low states.
func TestGroundEnergy(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 3))
	for range 100 {
		n, p := 1+r.IntN(20), 1+r.IntN(3)
		g := &Trapped{Gas: Gas{Xi: big.NewRat(-1, int64(p)), Counts: []int{n}}}
		var omegas []*big.Rat
		twelfths := []int64{0} // the energies
		for range 1 + r.IntN(3) {
			sixths, axes := 1+r.Int64N(9), 1+r.IntN(2)
			omegas, g.Trap = append(omegas, big.NewRat(sixths, 6)), append(g.Trap, Frequency{Axes: axes})
			for range axes {
				var more []int64
				for _, e := range twelfths {
					for k := range int64(n) {
						more = append(more, e+(2*k+1)*sixths)
					}
				}
				slices.Sort(more)
				twelfths = more[:n]
			}
		}
		want := int64(0)
		for i := range n {
			want += twelfths[i/p]
		}
		if got, err := g.GroundEnergy(t.Context(), omegas, n); err != nil || got.Cmp(big.NewRat(want, 12)) != 0 {
			t.Errorf("%d particles, %d to a state, in %v at %v: %v, want %d/12", n, p, g.Trap, omegas, got, want)
		}
	}
}
