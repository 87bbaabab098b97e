package bigcalc

import (
	"context"
	"errors"
	"math"
	"strings"
	"testing"

	"github.com/beadref/beadref/internal/decimal"
	"github.com/beadref/beadref/internal/testsystems"
	"github.com/beadref/beadref/model"
)

func TestSweepsKeepTheirOrderAndValues(t *testing.T) {
	for _, pairs := range []string{"n=7,1:12,2+3 d=1,2 beads=4,inf tau=0.5,40", "n=1:4 beads=3 tau=1:3 coupling=0.5 omega=1,2"} {
		sweep, i := testsystems.Sweep(t, pairs), 0
		options := Options{Quantities: model.AllQuantities()}
		err := EvaluateAll(t.Context(), sweep, options, func(result Result) error {
			system, _ := sweep.At(i)
			if i++; result.System.Spec() != system.Spec() {
				t.Fatalf("row %d is %v, want %v", i, result.System, system)
			}
			sameValues(t, result, evaluate(t, system, options))
			return nil
		})
		if err != nil || i != sweep.Len() {
			t.Errorf("%d of %d rows, %v", i, sweep.Len(), err)
		}
	}
}

func TestSweepsStop(t *testing.T) {
	sweep := testsystems.Sweep(t, "n=100 beads=16 tau=1:100000")
	full := errors.New("full")
	if err := EvaluateAll(t.Context(), sweep, Options{}, func(Result) error { return full }); err != full {
		t.Errorf("yield's error became %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	count := 0
	err := EvaluateAll(ctx, sweep, Options{}, func(Result) error { count++; cancel(); return nil })
	if !errors.Is(err, context.Canceled) || count > 1000 {
		t.Errorf("%d rows after cancelling, and %v", count, err)
	}
	for _, method := range forcedMethods {
		_, err := Evaluate(ctx, testsystems.System(t, "n=100 beads=16 tau=10"), Options{Method: method, Digits: 2000})
		if !errors.Is(err, context.Canceled) {
			t.Errorf("%s gave %v", method, err)
		}
	}
}

func TestRefusals(t *testing.T) {
	for _, c := range []struct {
		system  string
		options Options
		want    string
		isLimit bool
	}{
		{"n=3 beads=4 tau=1", Options{Digits: 1e9}, "--digits from 1 to 100000", true},
		{"n=3 beads=4 tau=1", Options{Digits: -1}, "--digits from 1", true},
		{"n=3 beads=4 tau=1", Options{Method: "magic"}, "unknown method", false},
		{"n=3 beads=4 tau=1", Options{Quantities: []model.Quantity{"E"}}, "unknown quantity", false},
		{"n=3 d=2 beads=4 tau=1", Options{Method: Closed}, "needs d = 1", false},
		{"n=3 xi=0.5 beads=4 tau=1", Options{Method: Closed}, "no formula", false},
		{"n=3 xi=0.5 beads=4 tau=1", Options{Method: Projection}, "fermions or bosons", false},
		{"n=100000 beads=16 tau=100", Options{Method: Newton}, "--method auto", true},
		{"n=10000000 d=3 xi=2 beads=16 tau=1", Options{}, "--no-work-limit", true},
		{"n=2 omega=1,2 beads=inf tau=1e9", Options{Quantities: []model.Quantity{model.S}}, "hours", true},
		{"n=1 beads=1e18 tau=1e12 propagator=V(1/2,1e30)_T(1)_V(1/2,1e30)", Options{}, "arcosh", true},
		{"n=1e6 d=2 xi=1 beads=1000 tau=0.999999 propagator=V(1/2,-250000)_T(1)_V(1/2,-250000)", Options{Digits: 100, Method: Positive}, "hours", true},
		{"n=100 beads=16 tau=1:1000000", Options{Digits: 100000}, "1000000 rows", true},
	} {
		err := EvaluateAll(t.Context(), testsystems.Sweep(t, c.system), c.options, func(Result) error { return errors.New("it ran") })
		if err == nil || !strings.Contains(err.Error(), c.want) || errors.Is(err, model.ErrLimit) != c.isLimit {
			t.Errorf("%s %+v: %v", c.system, c.options, err)
		}
	}
	if _, err := Evaluate(t.Context(), model.System{}, Options{}); err == nil {
		t.Error("the zero System was evaluated")
	}
	if _, err := Estimate(testsystems.Sweep(t, "n=10000000 d=3 xi=2 beads=16 tau=1"), Options{NoWorkLimit: true}); err != nil {
		t.Errorf("the work limit was not lifted: %v", err)
	}
}

func TestAutoChoosesTheCheapMethod(t *testing.T) {
	for pairs, want := range map[string]Method{
		"n=100 tau=1": Closed, "n=20 d=3 tau=1": Positive, "n=5000 d=3 tau=1": Projection,
		"n=5000 d=3 tau=0.001": Projection, "n=5000 d=3 tau=0.06 statistics=bose": Projection, "n=50 d=3 tau=1 xi=2": Newton,
	} {
		if got := evaluate(t, testsystems.System(t, pairs+" beads=16"), Options{}).Method; got != want {
			t.Errorf("%s: %s, want %s", pairs, got, want)
		}
	}
}

func TestPlainTwin(t *testing.T) {
	for _, row := range testsystems.Reference(t, "systems") {
		results, err := EvaluatePlain(t.Context(), model.List{testsystems.Must(t, row.Spec)}, PlainOptions{Bits: 200, Method: Positive, Quantities: row.Quantities()})
		if err != nil {
			t.Fatal(err)
		}
		for q, want := range row.Values {
			if digits := decimal.AgreeingDigits(number(t, results[0][q]), number(t, want)); digits < 39 {
				t.Errorf("%v: %s has %.1f digits", row.Spec, q, digits)
			}
		}
	}
	// The recursion cancels 45·w/ln 2 = 65 bits here.
	system := testsystems.System(t, "n=10 beads=inf tau=1")
	want := number(t, evaluate(t, system, Options{Digits: 60}).Values[model.Z].Decimal)
	for bits, digits := range map[int]float64{113: 14, 160: 28} {
		results, err := EvaluatePlain(t.Context(), model.List{system}, PlainOptions{Bits: bits, Method: Newton})
		if err != nil {
			t.Fatal(err)
		}
		if got := decimal.AgreeingDigits(number(t, results[0][model.Z]), want); got < digits-1 || got > digits+6 {
			t.Errorf("%d bits keep %.1f digits, want about %v", bits, got, digits)
		}
	}
}

func TestFloat64(t *testing.T) {
	if a, b, c := (Value{Decimal: "1.5e+0"}).Float64(), (Value{Decimal: "1e-217148"}).Float64(), (Value{}).Float64(); a != 1.5 || b != 0 || !math.IsNaN(c) {
		t.Errorf("got %v, %v, %v", a, b, c)
	}
}
