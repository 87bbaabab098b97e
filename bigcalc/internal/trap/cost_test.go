package trap

import (
	"flag"
	"fmt"
	"math"
	"testing"

	"github.com/beadref/beadref/bigcalc/internal/elementary"
	"github.com/beadref/beadref/bigcalc/internal/exchange"
	"github.com/beadref/beadref/bigcalc/internal/fixed"
	"github.com/beadref/beadref/bigcalc/internal/kind"
	"github.com/beadref/beadref/bigcalc/internal/plan"
	"github.com/beadref/beadref/internal/testsystems"
	"github.com/beadref/beadref/model"
)

var wholeGrid = flag.Bool("grid", false, "count the operations on the whole grid, and by slower methods")

// grid lists gases from classical through degenerate to frozen. With t = τ n^(1/d),
// bosons condense at t = 1.28 in d = 2 and at t = 1.06 in d = 3.
func grid() (systems []string) {
	for _, statistics := range []string{"fermi", "bose"} {
		for d := 1.0; d <= 3; d++ {
			for _, n := range []float64{1e2, 1e3, 1e4, 1e5, 1e6} {
				for _, t := range []float64{0.01, 0.1, 0.5, 1, 1.06, 1.28, 1.4, 2, 4, 10, 100, 1e3, 1e4, 1e6} {
					for _, beads := range []string{"16", "inf"} {
						systems = append(systems, fmt.Sprintf("n=%v d=%v statistics=%s beads=%s tau=%.4g", n, d, statistics, beads, t/math.Pow(n, 1/d)))
					}
				}
			}
		}
	}
	return systems
}

// The floors stand for the fixed costs of a row, which the estimates need not resolve.
const (
	floorProducts = 2000
	floorBytes    = 200e3
)

// TestEstimatesMatchTheCounts counts the products and the bytes of one attempt. For the
// method that auto chooses, that attempt must also be the only one.
func TestEstimatesMatchTheCounts(t *testing.T) {
	systems, limit := []string{
		"n=10000 omega=1,1,2.8 statistics=bose beads=16 tau=0.04", "n=1000 omega=1,1.25,0.5 beads=inf tau=1",
	}, 0.01
	for i, pairs := range grid() {
		if *wholeGrid || i%31 == 0 {
			systems = append(systems, pairs)
		}
	}
	if *wholeGrid {
		systems, limit = append(systems, "n=10000 omega=1,1.25,0.5 beads=16 tau=1"), 0.3
	}
	measured := map[plan.Method]int{}
	for _, pairs := range systems {
		request := kind.Request{Systems: []model.System{testsystems.System(t, pairs)}, Quantities: model.DefaultQuantities(), DigitBits: plan.DigitBits(30)}
		var chosen plan.Method
		for _, request.Method = range []plan.Method{plan.Auto, plan.Positive, plan.Projection, plan.Newton} {
			p, err := New(request)
			if err != nil {
				t.Fatal(err)
			}
			b := p.Start()
			if request.Method == plan.Auto {
				if chosen = b.Method; b.Prec != fixed.Bits || p.Cost(b).Seconds > 0.5 {
					t.Errorf("%s: auto plans %+v, at %+v", pairs, b, p.Cost(b))
					continue
				}
			} else if b.Method == chosen || b.Prec != fixed.Bits || p.Cost(b).Seconds > limit {
				continue
			}
			checkEstimate(t, pairs, p.(*problem))
			measured[b.Method]++
		}
	}
	if t.Log(measured); len(measured) < 4 {
		t.Errorf("too few methods were measured: %v", measured)
	}
}

func checkEstimate(t *testing.T, pairs string, p *problem) {
	b := p.Start()
	cost := p.Cost(b)
	products := cost.Seconds / plan.ProductSeconds(b.Prec)
	before := liveBytes()
	interval := int64(max(products/4, 20*floorProducts))
	meter.products, meter.interval, meter.next, meter.liveBytes = 0, interval, interval/2, before
	rows, err := evaluate(t.Context(), p, counted{}.FromInt(1), b, exchange.BallMethod[counted], elementary.Pi)
	if err != nil {
		t.Fatal(err)
	}
	// For a hundred fermions, projection has a coarser estimate, which may be too high; see plan/small.go.
	if b.Method == plan.Projection && p.sketch.Largest() <= 100 && p.sketch.XiIs(-1) && cost.Seconds < 0.02 {
		products = min(products, float64(meter.products))
	}
	for _, c := range []struct {
		what                   string
		estimate, count, floor float64
	}{{"products", products, float64(meter.products), floorProducts}, {"bytes", cost.Bytes, float64(meter.liveBytes - before), floorBytes}} {
		if ratio := max(c.estimate, c.floor) / max(c.count, c.floor); ratio > 3 || ratio < 1.0/3 {
			t.Errorf("%s by %s: %.3g %s are estimated, and %.3g counted", pairs, b.Method, c.estimate, c.what, c.count)
		}
	}
	for i, e := range rows[0].Estimates {
		bits := e.Value.Lower().Log2() - e.Value.Radius().Log2()
		if e.Exponential {
			bits = -e.Value.Radius().Log2()
		}
		if p.Method == plan.Auto && !(bits > p.DigitBits-5) {
			t.Errorf("%s by %s: %s has only %.0f bits", pairs, b.Method, p.Quantities[i], bits)
		}
	}
}
