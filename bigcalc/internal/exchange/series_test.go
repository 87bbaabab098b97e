package exchange

import (
	"fmt"
	"math/big"
	"testing"

	"github.com/beadref/beadref/bigcalc/internal/coarse"
	"github.com/beadref/beadref/bigcalc/internal/cplx"
	"github.com/beadref/beadref/bigcalc/internal/elementary"
	"github.com/beadref/beadref/bigcalc/internal/jet"
)

// Two states with opposite x, whose first moments cancel only in part. At u = U no term
// of the bosons' series cancels, so the rest is as large as it can be. The truth is the
// logarithm itself.
func TestSeriesHoldsTheLogarithm(t *testing.T) {
	check, s := coarse.NewTally(t), coarseSpectrum(t, "n=1 tau=1 xi=1", 10)
	number := func(p, q int64) coarse.Ball { return s.One.FromRat(big.NewRat(p, q)) }
	for _, percent := range []int64{5, 50, 90} {
		for _, reach := range []int64{1, 20} {
			for _, bits := range []uint{1, 6, 25} {
				u, zero := number(reach, 1), number(0, 1)
				sum := newSeries(s, u.Upper(), bits)
				truth, fermionVariance := jet.Constant(zero), zero
				for _, l := range []level[coarse.Ball]{
					{states: 1, weight: number(percent, 100*reach), x: number(3, 1)},
					{states: 4, weight: number(percent, 400*reach), x: number(-3, 1)},
				} {
					if err := sum.add(t.Context(), l, 0); err != nil {
						t.Fatal(err)
					}
					z := l.weight.Mul(u)
					vacancy := s.One.Sub(z)
					mean := l.x.Mul(z).Quo(vacancy)
					truth = truth.Add(jet.New(vacancy.Log().Neg(), mean, mean.Mul(l.x).Quo(vacancy).Shift(-1)).Scale(number(l.states, 1)))
					fermionVariance = fermionVariance.Add(l.weight.MulInt(l.states).Quo(elementary.Pow(l.weight.Add(s.One), 2)))
				}
				if err := sum.finish(t.Context(), unitSlopes(s), true); err != nil {
					t.Fatal(err)
				}
				what := fmt.Sprint(percent, "% at ", reach, " to ", bits)
				check.ContainsJet(what, sum.onAxis(u), truth)
				if reach == 1 {
					none := newSeries(s, u.Upper(), bits)
					for _, folded := range []foldedSeries[coarse.Ball]{fold(sum, none), fold(none, sum)} {
						re, _ := folded.at(cplx.Real(u))
						check.ContainsJet(what+", folded", re, truth)
					}
				}
				check.Contains(what+": the fermions' variance", sum.fermionVariance(), fermionVariance)
			}
		}
	}
}
