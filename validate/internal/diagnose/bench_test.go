package diagnose

import (
	"fmt"
	"math"
	"testing"

	"github.com/beadref/beadref/model"
)

// BenchmarkSolve sets the estimated work of a changed system beside its time.
func BenchmarkSolve(b *testing.B) {
	for _, pairs := range []string{
		"n=1 beads=8 tau=4", "n=3 d=3 beads=8 tau=2 propagator=4a", "n=12 d=2 beads=4 tau=2", "n=100 d=3 beads=16 tau=1", "n=1000 beads=16 tau=1",
		"n=1000 d=3 beads=16 tau=0.1 statistics=bose", "n=10000 d=3 beads=16 tau=1", "n=1000000 d=3 beads=inf tau=0.1",
		"n=7 d=3 rs=1 theta=1", "n=33 d=3 rs=2 theta=4", "n=64 d=3 box=4 tau=1 statistics=bose", "n=1000 d=3 rs=2 theta=1",
		"n=1 beads=8 tau=8 potential=x^4", "n=1 beads=96 tau=8 potential=x^4", "n=1 beads=1024 tau=8 potential=x^4",
		"n=3 d=2 beads=12 tau=3 propagator=4a potential=x^4-4*x^2", "n=1 beads=64 tau=0.5 potential=x^2/2+x^4/10",
	} {
		b.Run(pairs, func(b *testing.B) {
			q, r := inquiryOn(b, pairs)
			for b.Loop() {
				q.allowance = 100
				if values, _ := q.solve(r.setup, []model.Quantity{model.ET, model.V}, false); len(values) == 0 {
					b.Skip("not served")
				}
			}
			b.ReportMetric((100-q.allowance)*1e9, "estimated-ns")
		})
	}
}

// BenchmarkExplain has a bias that is on no list, for which every hypothesis is tried.
// A small one leaves many of them standing, and that is the most work.
func BenchmarkExplain(b *testing.B) {
	for _, c := range []struct {
		system string
		rows   int
	}{
		{"n=3 d=3 beads=16", 300}, {"n=100 d=3 beads=16", 300}, {"n=10000 d=3 beads=16", 10}, {"n=1000000 d=3 beads=inf", 3},
		{"n=33 d=3 box=8", 300}, {"n=2 beads=32 potential=x^4-x^2", 200},
	} {
		b.Run(c.system, func(b *testing.B) {
			var rows []Measurement
			for i := range c.rows {
				pairs := fmt.Sprint(c.system, " tau=", 0.5+2*float64(i)/float64(c.rows))
				rows = append(rows, measured(b, pairs, model.ET, "E", exact(b, pairs, model.ET)*(1.002+0.001*math.Sin(float64(i))), 0.002))
				rows[i].Failed = true
			}
			for b.Loop() {
				if _, err := Explain(b.Context(), Evidence{rows, 1e-9}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
