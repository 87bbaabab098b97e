package compare_test

import (
	"flag"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/beadref/beadref/compare"
	"github.com/beadref/beadref/internal/decimal"
	"github.com/beadref/beadref/internal/testsystems"
	"github.com/beadref/beadref/model"
)

var systems = flag.Int("systems", 100, "how many seeded systems the twins are compared on")

// seeded calls check with systems of every sort, hot and cold, and on few and many beads.
func seeded(t *testing.T, seed uint64, count int, check func(system model.System, row func(compare.Options) compare.Row)) {
	r := rand.New(rand.NewPCG(seed, 12))
	for range count {
		spec := testsystems.Any(r, 14)
		spec.Tau, spec.Beads = testsystems.LogUniform(r, 1e-4, 12), testsystems.Pick(r, "1", "4", "16", "16", "100", "1000", "inf")
		system := testsystems.Must(t, spec)
		check(system, func(options compare.Options) (row compare.Row) {
			if err := compare.Sweep(t.Context(), model.List{system}, options, func(only compare.Row) error {
				row = only
				return nil
			}); err != nil {
				t.Fatal(system, err)
			}
			return row
		})
	}
}

func everyQuantity(t *testing.T) []model.Quantity {
	quantities, err := model.ParseQuantities("all,K,mu,gap,x,x2,x4,gyration,corr(1/4),density(0.7),radial(1.5),cycle(2),occupation(1)")
	if err != nil {
		t.Fatal(err)
	}
	return quantities
}

func TestTwinsDifferOnlyInTheirArithmetic(t *testing.T) {
	compared, damaged := 0, 0
	seeded(t, 1, *systems, func(system model.System, row func(compare.Options) compare.Row) {
		runs := row(compare.Options{Bits: []int{53}, Quantities: everyQuantity(t)}).Runs
		for _, wide := range runs {
			i := slices.IndexFunc(runs, func(r compare.Run) bool { return r.Name() == wide.Method+" float64" })
			// The one difference that is left is the range of the exponent.
			if wide.Arithmetic != "big53" || leavesFloat64(wide) {
				continue
			}
			if compared++; wide.Status != compare.OK {
				damaged++
			}
			if z, other := decimal.MustParse(runs[i].Values[model.Z]), decimal.MustParse(wide.Values[model.Z]); decimal.AgreeingDigits(z, other) < 16 {
				t.Errorf("%v: Z by %s is %v in float64 and %v in 53 bits", system, wide.Method, z, other)
			}
			for q, digits := range runs[i].CorrectDigits {
				if other := wide.CorrectDigits[q]; max(digits-other, other-digits) > 2 {
					t.Errorf("%v: %s by %s has %d digits in float64 and %d in 53 bits", system, q, wide.Method, digits, other)
				}
			}
		}
	})
	if compared < *systems*3/4 || damaged < *systems/3 {
		t.Errorf("%d runs were compared, of which %d had lost digits", compared, damaged)
	}
}

// leavesFloat64 reports whether a run's Z has an exponent of three digits, from 200 on.
func leavesFloat64(run compare.Run) bool {
	_, exponent, _ := strings.Cut(run.Values[model.Z], "e")
	return len(exponent) > 4 || len(exponent) == 4 && exponent[1] >= '2'
}

func TestBitsNeededAreEnough(t *testing.T) {
	var spare []int
	seeded(t, 2, *systems/2, func(system model.System, row func(compare.Options) compare.Row) {
		all := everyQuantity(t)
		options := compare.Options{Methods: []string{"newton"}, Target: 12}
		for _, options.Quantities = range [][]model.Quantity{all, {all[len(spare)/2%len(all)]}} {
			options.Bits = nil
			options.Bits = []int{int(row(options).BitsNeeded)}
			run := row(options).Runs[1]
			if spare = append(spare, run.LeastDigits()-options.Target); len(run.CorrectDigits) > 0 && run.LeastDigits() < options.Target {
				t.Errorf("%v: %d bits were said to keep %d digits, and kept %v", system, options.Bits[0], options.Target, run.CorrectDigits)
			}
		}
	})
	if slices.Sort(spare); spare[len(spare)*9/10] > 7 {
		t.Errorf("one prediction in ten wastes %d digits or more", spare[len(spare)*9/10])
	}
}

func TestTheTwoLossesAreToldApart(t *testing.T) {
	for _, c := range []struct {
		system                string
		propagator, recursion float64 // log₂(1/ε²), and n(n − 1)/2 · τ/ln 2
		statuses              [2]compare.Status
	}{
		{"n=1 beads=16 tau=0.001", 27.9, 0, [2]compare.Status{compare.SmallStep, compare.OK}},
		{"n=6 beads=inf tau=1.3", 0, 28.1, [2]compare.Status{compare.OK, compare.Cancellation}},
		{"n=6 beads=100000 tau=1.3", 32.5, 28.1, [2]compare.Status{compare.SmallStep, compare.Cancellation}},
		{"n=6 beads=100000 tau=1.3 statistics=bose", 32.5, 0, [2]compare.Status{compare.SmallStep, compare.OK}},
	} {
		row := sweep(t, c.system, compare.Options{Bits: []int{200}})[0]
		for i, loss := range []compare.Loss{row.Propagator, row.Recursion} {
			want := []float64{c.propagator, c.recursion}[i]
			// The prediction takes every rounding at its worst, and a run can be luckier.
			if math.Abs(loss.Predicted-want) > 0.1 || loss.Measured > want+3 || loss.Measured < want-8 || loss.MeasuredWith != 200 ||
				loss.Status != c.statuses[i] || (loss.Remedy == "") != (loss.Status == compare.OK) {
				t.Errorf("%s: %+v, want %v bits and %s", c.system, loss, want, c.statuses[i])
			}
		}
		if row.BitsLostBound != row.Recursion.Predicted || row.BitsLostMeasured != row.Recursion.Measured {
			t.Errorf("%s: %+v", c.system, row)
		}
	}
	// Z underflows here, which is no fault of the signs.
	if loss := sweep(t, "n=100 beads=16 tau=20 statistics=bose", compare.Options{})[0].Recursion; loss.Status != compare.Underflow || loss.MeasuredWith != 0 {
		t.Errorf("%+v", loss)
	}
}
