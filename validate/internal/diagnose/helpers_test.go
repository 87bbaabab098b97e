package diagnose

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/beadref/beadref/bigcalc"
	"github.com/beadref/beadref/internal/decimal"
	"github.com/beadref/beadref/internal/testsystems"
	"github.com/beadref/beadref/model"
)

// certified stands for a code that is right for a system. The diagnosis predicts with
// the other twin.
func certified(t testing.TB, pairs string, q model.Quantity) bigcalc.Value {
	t.Helper()
	result, err := bigcalc.Evaluate(t.Context(), testsystems.System(t, pairs), bigcalc.Options{Digits: 20, Quantities: []model.Quantity{q}})
	if err != nil || result.Refused[q] != "" {
		t.Fatal(pairs, err, result.Refused)
	}
	return result.Values[q]
}

func exact(t testing.TB, pairs string, q model.Quantity) float64 {
	t.Helper()
	return certified(t, pairs, q).Float64()
}

// typed is a measurement as it is printed. An empty error is none.
func typed(t testing.TB, pairs string, q model.Quantity, column, value, bar string) Measurement {
	t.Helper()
	m := Measurement{System: testsystems.System(t, pairs), Quantity: q, Column: column, File: "run.dat", Source: "a line", Threshold: 3.5,
		Exact: decimal.MustParse(certified(t, pairs, q).Decimal), Failed: true}
	if m.Value, _ = decimal.Parse(value); m.Value == nil {
		return m
	}
	miss := math.Abs(decimalToFloat(decimal.Difference(m.Value, m.Exact)))
	if bar != "" {
		m.Error = decimal.MustParse(bar)
		m.Failed = miss > m.Threshold*decimalToFloat(m.Error)
	} else {
		m.Printed = m.Value.LastPlace()
		m.Failed = miss > max(decimalToFloat(m.Printed)/2, 1e-9*math.Abs(decimalToFloat(m.Exact)))
	}
	return m
}

// measured has a relative error bar, or for 0 none and twelve digits.
func measured(t testing.TB, pairs string, q model.Quantity, column string, value, bar float64) Measurement {
	t.Helper()
	if bar == 0 {
		return typed(t, pairs, q, column, fmt.Sprintf("%.11e", value), "")
	}
	return typed(t, pairs, q, column, spell(value), spell(bar*math.Abs(value)))
}

func explain(t testing.TB, measurements ...Measurement) Diagnosis {
	t.Helper()
	d, err := Explain(t.Context(), Evidence{measurements, 1e-9})
	if err != nil {
		t.Fatal(err)
	}
	t.Log(d.text())
	return d
}

func (d Diagnosis) text() string { return strings.Join(slices.Concat(d.Hints, d.Notes), "\n") }

func (d Diagnosis) ids() []string { return distinct(d.Causes, func(c Cause) string { return c.ID }) }

// expect wants a first cause, its confidence, and words in the hints.
func (d Diagnosis) expect(t *testing.T, id string, confidence Confidence, words ...string) {
	t.Helper()
	if len(d.Causes) == 0 || d.Causes[0].ID != id || d.Causes[0].Confidence != confidence {
		t.Errorf("want %s (%s) first, got %v", id, confidence, d.ids())
	}
	d.says(t, words...)
}

func (d Diagnosis) says(t *testing.T, words ...string) {
	t.Helper()
	for _, word := range words {
		if !strings.Contains(d.text(), word) {
			t.Errorf("the hints lack %q", word)
		}
	}
}

func (d Diagnosis) expectNone(t *testing.T, words ...string) {
	t.Helper()
	if len(d.Causes) > 0 {
		t.Errorf("want no cause, got %v", d.ids())
	}
	d.says(t, words...)
}
