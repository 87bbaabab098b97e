package diagnose

import (
	"math"
	"slices"

	"github.com/beadref/beadref/internal/decimal"
	"github.com/beadref/beadref/model"
)

// A habit is another way to report some quantities. It is so common that it often comes
// on top of a real mistake, and then neither fits alone.
type habit struct {
	id, text string
	applies  func(model.Quantity) bool
	factor   func(n, d float64) float64 // from beadref's value to the user's
}

var habits = []habit{
	{"normalisation", "⟨x²⟩ is summed over the axes, as in ⟨r²⟩. " + momentAdvice,
		oneOf(model.X2), func(_, d float64) float64 { return d }},
	{"per-particle", "the energies are per particle. beadref gives totals.",
		isEnergyEstimator, func(n, _ float64) float64 { return 1 / n }},
	{"normalisation", "⟨x²⟩ is summed over the particles and the axes. " + momentAdvice,
		oneOf(model.X2), func(n, d float64) float64 { return n * d }},
}

// undo returns the evidence in beadref's convention. It reports false unless that changes
// some values and leaves others, which are the check on it. All need error bars.
func (h habit) undo(e Evidence) (Evidence, bool) {
	e.Measurements = slices.Clone(e.Measurements)
	changed := 0
	for i := range e.Measurements {
		m := &e.Measurements[i]
		if m.System.IsZero() || m.Exact == nil || !h.applies(m.Quantity) {
			continue
		}
		factor := h.factor(float64(m.System.Particles()), float64(m.System.Dimension()))
		value, bar := decimalToFloat(m.Value)/factor, decimalToFloat(m.Error)/factor
		if m.Value == nil || bar == 0 || math.IsInf(value+bar, 0) {
			return e, false
		}
		if factor != 1 {
			m.Value, m.Error, m.Printed = decimal.MustParse(spell(value)), decimal.MustParse(spell(bar)), nil
			m.Failed = math.Abs(value-decimalToFloat(m.Exact)) > m.Threshold*bar
			changed++
		}
	}
	return e, changed > 0 && slices.ContainsFunc(e.Measurements, func(m Measurement) bool { return !h.applies(m.Quantity) })
}

// explainWithHabit looks for a mistake in the sampling that fits once a habit is allowed
// for, and reports whether it found one.
func (d *Diagnosis) explainWithHabit(s *solver, e Evidence) bool {
	for _, h := range habits {
		converted, possible := h.undo(e)
		if !possible {
			continue
		}
		usable := filter(observe(converted), (*observation).usable)
		if !slices.ContainsFunc(usable, isClearlyOff) {
			continue
		}
		q := newInquiry(s, usable, significance)
		r := q.rank(q.search())
		// A wrong estimator or a free parameter could absorb the habit's factor, and so prove nothing.
		if !r.isConvincing() || r.suspects[0].best().onlyEstimator || r.suspects[0].best().tuned {
			continue
		}
		s.allowance = probeSeconds
		d.stateRanking(q, r)
		d.state(Cause{ID: h.id, Text: "All of that holds if " + h.text, Confidence: Possible, Probability: d.Causes[0].Probability}, 0)
		return true
	}
	return false
}
