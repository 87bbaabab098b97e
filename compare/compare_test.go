package compare_test

import (
	"context"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/beadref/beadref/compare"
	"github.com/beadref/beadref/internal/testsystems"
	"github.com/beadref/beadref/model"
)

func sweep(t *testing.T, pairs string, options compare.Options) (rows []compare.Row) {
	t.Helper()
	if err := compare.Sweep(t.Context(), testsystems.Sweep(t, pairs), options, func(row compare.Row) error {
		rows = append(rows, row)
		return nil
	}); err != nil {
		t.Fatal(err)
	}
	return rows
}

func TestStatusesNameTheCause(t *testing.T) {
	for _, c := range []struct {
		system, method string
		want           compare.Status
	}{
		{"n=2 beads=16 tau=1", "newton", compare.OK},
		{"n=7 beads=16 tau=1", "newton", compare.Cancellation},
		{"n=100 beads=16 tau=10", "closed", compare.Underflow},
		{"n=100 beads=inf tau=1e-6", "closed", compare.Overflow},
		{"n=2 beads=1e12 tau=1", "newton", compare.NaN}, // ζ rounds to 1
		{"n=1 beads=16 tau=0.001", "newton", compare.SmallStep},
		{"n=100 beads=16 tau=0.001", "closed", compare.SmallStep},
		{"n=1 beads=1e12 tau=1", "closed", compare.SmallStep},
		{"n=1 beads=inf tau=1e-9", "closed", compare.SmallStep},  // in 1 − b
		{"n=7 beads=1e6 tau=0.3", "newton", compare.SmallStep},   // both lose, and the propagator more
		{"n=8 beads=1000 tau=1", "newton", compare.Cancellation}, // and here the recursion
		{"n=100 beads=16 tau=10", "stable", compare.OK},
		{"n=1 beads=1 tau=1", "stable", compare.OK}, // lnZ is exactly 0
		{"n=2 beads=1 tau=1.5 xi=-2", "newton", compare.OK},
		{"n=1000000 beads=16 tau=1", "newton", compare.Skipped},
	} {
		if run := sweep(t, c.system, compare.Options{Methods: []string{c.method}})[0].Runs[0]; run.Status != c.want {
			t.Errorf("%s: %+v, want %s", c.system, run, c.want)
		}
	}
	// Once every digit is gone, the sign of the noise decides between two statuses.
	seen := map[compare.Status]bool{}
	for _, row := range sweep(t, "n=11:30 beads=16 tau=1", compare.Options{Methods: []string{"newton"}}) {
		run := row.Runs[0]
		if seen[run.Status] = true; (run.Values[model.Z][0] == '-') != (run.Status == compare.WrongSign) {
			t.Errorf("%+v", run)
		}
	}
	if len(seen) != 2 || !seen[compare.Wrong] {
		t.Errorf("saw %v", seen)
	}
}

func TestPredictionMatchesMeasurement(t *testing.T) {
	// In the continuum and d = 1, the prediction is n(n − 1)/2 · τ/ln 2.
	row := sweep(t, "n=20 beads=inf tau=5", compare.Options{Bits: []int{1500}})[0]
	if want := 190 * 5 / math.Ln2; math.Abs(row.BitsLostBound-want) > 0.1 || math.Abs(row.BitsLostMeasured-want) > 12 || row.AllBitsLost {
		t.Errorf("%v predicted and %v measured, want %v", row.BitsLostBound, row.BitsLostMeasured, want)
	}
	enough := sweep(t, "n=20 beads=inf tau=5", compare.Options{Bits: []int{int(row.BitsNeeded)}, Methods: []string{"newton"}})[0]
	if run := enough.Runs[1]; run.LeastDigits() < compare.DefaultTarget {
		t.Errorf("the bits said to be needed gave %+v", run)
	}
}

func TestStableAtOneHundredFermions(t *testing.T) {
	summary := compare.Summary{Target: 12}
	options := compare.Options{Methods: []string{"stable"}, Quantities: []model.Quantity{model.LnZ, model.ET, model.EH, model.CT, model.CH}}
	for _, row := range sweep(t, "n=100 d=1:3 beads=1,16,1e9,inf propagator=pa,4a tau=1e-6,0.01,0.3,1,10,50.3,200", options) {
		summary.Add(row)
	}
	if !summary.Met() {
		t.Errorf("%+v", summary.Runs[0])
	}
}

func TestBadOptions(t *testing.T) {
	for _, options := range []compare.Options{{Bits: []int{1}}, {Bits: []int{1e9}}, {Methods: []string{"positive"}}, {Methods: []string{"closed"}}, {Target: -1}} {
		if err := compare.Sweep(t.Context(), testsystems.Sweep(t, "n=2 d=2 beads=2 tau=1"), options, func(compare.Row) error { return nil }); err == nil {
			t.Errorf("%+v was accepted", options)
		}
	}
}

func Example() {
	systems, err := model.Spec{N: "1:100", Beads: "16", Tau: "1"}.Sweep()
	if err != nil {
		panic(err)
	}
	summary := compare.Summary{Target: 4}
	if err := compare.Sweep(context.Background(), systems, compare.Options{}, func(row compare.Row) error {
		summary.Add(row)
		return nil
	}); err != nil {
		panic(err)
	}
	recursion := summary.Runs[slices.IndexFunc(summary.Runs, func(r compare.RunSummary) bool { return r.Method == "newton" })]
	fmt.Println("the recursion has fewer than 4 digits from n =", recursion.FirstBelow.N)
	// Output: the recursion has fewer than 4 digits from n = 8
}

func TestCycleSumsCancelAsZDoes(t *testing.T) {
	quantities := []model.Quantity{model.Z, model.X2, "density(1)", "cycle(2)", "occupation(3)", model.X, "cycle(99)", model.Gyration}
	for _, row := range sweep(t, "n=7,40 beads=16 tau=1", compare.Options{Quantities: quantities, Methods: []string{"newton", "stable"}}) {
		newton, stable := row.Runs[0].CorrectDigits, row.Runs[1].CorrectDigits
		for _, q := range quantities[1:5] {
			if newton[q] > newton[model.Z]+2 || newton[q] < newton[model.Z]-2 || stable[q] < 12 {
				t.Errorf("n = %s: %s has %d digits beside Z's %d, and %d by stable", row.System.N, q, newton[q], newton[model.Z], stable[q])
			}
		}
		// Exact zeros are right to every digit, and what does not exist is not judged.
		if _, judged := newton[model.Gyration]; newton[model.X] != 15 || newton["cycle(99)"] != 15 || judged || row.Refused[model.Gyration] == "" {
			t.Errorf("%+v", row)
		}
	}
}
