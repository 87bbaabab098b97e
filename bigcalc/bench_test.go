package bigcalc

import (
	"fmt"
	"testing"

	"github.com/beadref/beadref/internal/testsystems"
	"github.com/beadref/beadref/model"
)

// BenchmarkMethods times each method beside its estimate, which is how the
// constants of package plan, and so the crossovers of Auto, are checked.
func BenchmarkMethods(b *testing.B) {
	for _, c := range []struct {
		system string
		digits int
	}{
		{"n=100 d=1 tau=10", 30}, {"n=100 d=1 tau=10", 100}, {"n=100 d=1 tau=10", 10000},
		{"n=30 d=3 tau=1", 30}, {"n=100 d=3 tau=1", 30}, {"n=100 d=2 tau=10", 30}, {"n=100 d=2 tau=10", 100}, {"n=100 d=2 tau=10", 1000},
		{"n=100 d=2 tau=0.01", 30}, {"n=1000 d=2 tau=0.03", 30}, {"n=1000 d=3 tau=0.001", 30}, {"n=1000 d=2 tau=100", 30},
		{"n=1000 d=3 tau=1", 30}, {"n=10000 d=3 tau=1", 30}, {"n=1000000 d=2 tau=1", 30}, {"n=1000000 d=3 tau=1", 30},
		{"n=1000000 d=2 tau=0.001", 30}, {"n=10000 d=3 tau=1 statistics=bose", 30}, {"n=300 d=3 tau=0.1 statistics=bose", 30},
	} {
		system := testsystems.System(b, c.system+" beads=16")
		for _, method := range forcedMethods {
			options := Options{Digits: c.digits, Method: method, Quantities: []model.Quantity{model.LnZ, model.ET, model.CT}}
			estimate, err := Estimate(model.List{system}, options)
			if err != nil || estimate.Seconds() > 1 {
				continue
			}
			b.Run(fmt.Sprintf("%s/%d/%s", c.system, c.digits, method), func(b *testing.B) {
				for b.Loop() {
					evaluate(b, system, options)
				}
				b.ReportMetric(float64(estimate), "estimate-ns")
			})
		}
	}
}
