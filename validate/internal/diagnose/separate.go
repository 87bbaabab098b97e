package diagnose

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/beadref/beadref/model"
)

// A probe is one more thing that the user could measure.
type probe struct {
	*observation
	text string
	kind Estimator // Unknown where it is the lead's column again
	ease float64   // a column is less trouble than a run
}

// probes lists further columns on the lead's system, and the lead's column on others.
func (q *inquiry) probes() (all []probe) {
	lead := q.lead
	add := func(p probe, r *run, c *column, quantity model.Quantity) {
		m := *lead.Measurement
		m.System, m.Quantity, m.BinWidth = r.system, quantity, 0
		if quantity == lead.quantity {
			m.Quantity = lead.Quantity
		}
		p.observation = &observation{Measurement: &m, run: r, column: c, quantity: quantity, exact: q.value(r, r.setup, quantity)}
		if p.scale = math.Abs(p.exact); p.scale > 0 {
			all = append(all, p)
		}
	}
	for _, c := range []struct {
		text     string
		quantity model.Quantity
		kind     Estimator
	}{{"⟨x²⟩", model.X2, Unknown}, {"the primitive estimator of the energy", model.ET, Primitive},
		{"the virial estimator of the energy", model.ET, Virial}, {"the potential energy", model.V, Unknown}} {
		has := filter(lead.run.observations, func(o *observation) bool {
			return o.quantity == c.quantity && (o.column.kinds[0].kind == c.kind || len(o.column.kinds) > 2)
		})
		if len(has) == 0 && (lead.run.kind != model.Box || c.kind == Primitive) {
			add(probe{text: "measure " + c.text + q.whereIs(lead), kind: c.kind, ease: 1}, lead.run, &column{family: c.quantity}, c.quantity)
		}
	}
	for _, other := range []struct {
		text   string
		change func(*setup)
	}{
		{"with twice the beads", withBeads(func(n int64) int64 { return 2 * n })},
		{"with half the beads", halveBeads},
		{"at half the temperature", func(s *setup) { s.tau *= 2 }},
		{"at twice the temperature", func(s *setup) { s.tau /= 2 }},
		{"with one particle more", func(s *setup) {
			if s.largest == s.particles && s.kind != model.Box {
				s.setSpecies(s.particles + 1)
			}
		}},
	} {
		r := &run{setup: lead.run.setup, system: lead.System, needsBits: lead.run.needsBits}
		if other.change(&r.setup); r.setup != lead.run.setup {
			add(probe{text: fmt.Sprintf("measure %s%s again, %s", lead.quantity, q.whereIs(lead), other.text), ease: 0.5}, r, lead.column, lead.quantity)
		}
	}
	return all
}

// whereIs says which system an observation is, if there are several.
func (q *inquiry) whereIs(o *observation) string {
	if place := placeOf(o, q.observations); place != "" {
		return " for " + place
	}
	return ""
}

// separate returns the probe on which the suspects differ most, as a sentence, or "".
// A lone suspect is set against a correct code.
func (q *inquiry) separate(suspects []*suspect) string {
	var best probe
	var bestValues []float64
	bestScore := 0.0
	// Differences below this are lost in the noise of a run like the lead's.
	noise := max(3*q.lead.sigma/q.lead.scale, 1e-4)
	for _, p := range q.probes() {
		values := make([]float64, len(suspects))
		for i, s := range suspects {
			values[i] = s.best().expect(p)
		}
		if len(suspects) == 1 {
			values = append(values, p.exact)
		}
		score := 0.0
		for i, x := range values {
			for _, y := range values[:i] {
				if gap := math.Abs(x-y) / p.scale; gap > noise {
					score += 1 + 0.1*p.ease + 0.1*min(gap, 1)
				}
			}
		}
		if score > bestScore && !floats.HasNaN(values) {
			best, bestValues, bestScore = p, values, score
		}
	}
	if bestScore == 0 {
		return ""
	}
	digits, unit := min(max(2-int(math.Log10(noise)), 4), 8), q.lead.System.UnitOf(best.quantity)
	if unit != "" {
		unit = " " + unit
	}
	if q.lead.System.Undefined(best.quantity) != "" { // a length, where no mass is given
		floats.Scale(1/best.exact, bestValues)
		best.exact, best.text, unit = 1, best.text+", in units of its exact value", ""
	}
	var outcomes []string
	for i, s := range suspects {
		outcomes = append(outcomes, fmt.Sprintf("%.*g%s for %s", digits, bestValues[i], unit, s.id()))
	}
	purpose := "To tell them apart"
	if len(suspects) == 1 {
		purpose = "To make sure"
	}
	return fmt.Sprintf("%s, %s. It would be %s; a correct code gives %.*g%s.", purpose, best.text, and(outcomes), digits, best.exact, unit)
}

func (f finding) expect(p probe) float64 {
	if f.predict == nil {
		return math.NaN()
	}
	if kind, ok := f.kinds[p.column]; ok {
		return f.predict(p.observation, kind)
	}
	return f.predict(p.observation, p.kind)
}
