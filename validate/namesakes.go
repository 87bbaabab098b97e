package validate

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/beadref/beadref/internal/decimal"
	"github.com/beadref/beadref/validate/internal/names"
)

// A column may have the name of a quantity, a parameter or an error bar, and hold
// something else. The checks in this file tell that from its cells.

// leaveOutConstants spots a setting of the run under a name such as K or mu. It has
// no error bar, and keeps one value while another result changes.
func (r *results) leaveOutConstants() {
	changes := func(column int) bool {
		return slices.ContainsFunc(r.rows, func(row heldRow) bool { return row.cells[column] != r.rows[0].cells[column] })
	}
	anyChanges := false
	for i, c := range r.columns {
		anyChanges = anyChanges || c.Role == names.Value && changes(i)
	}
	for i, c := range r.columns {
		if anyChanges && c.Role == names.Value && c.Partner < 0 && slices.Contains([]string{"K", "x", "mu", "μ", "total"}, c.Name) &&
			!changes(i) && !holdsErrorBar(r.rows[0].cells[i]) {
			r.leaveOutColumn(i, "it has no error bar and never changes, so it is taken for a setting of the run")
		}
	}
}

// findStatistics takes a column of words such as "boson" for the statistics, whatever its name.
func (r *results) findStatistics() {
	for i, c := range r.columns {
		if c.Role == names.Unused && c.Name != "_" && !slices.ContainsFunc(r.columns, func(o names.Column) bool { return o.Key == "statistics" || o.Key == "xi" }) &&
			!slices.ContainsFunc(r.rows, func(row heldRow) bool { return names.Statistics(row.cells[i]) == "" }) {
			r.columns[i].Role, r.columns[i].Key = names.Parameter, "statistics"
		}
	}
}

// isReference spots a row with a label such as "exact", and no error bar.
func (r *results) isReference(row heldRow) (labelled bool) {
	for i, c := range r.columns {
		switch cell := row.cells[i]; {
		case c.Role == names.Error && strings.ContainsAny(cell, "123456789"), c.Role == names.Value && holdsErrorBar(cell):
			return false
		case c.Role == names.Unused && c.Name != "_" && names.IsReference(cell):
			labelled = true
		}
	}
	return labelled
}

// hasErrorBars reports whether any value may have one.
func (r *results) hasErrorBars() bool {
	return slices.ContainsFunc(r.columns, hasRole(names.Error)) || slices.ContainsFunc(r.rows, func(row heldRow) bool {
		return slices.ContainsFunc(row.cells, holdsErrorBar)
	})
}

func holdsErrorBar(cell string) bool {
	return strings.ContainsAny(cell, "(±") || strings.Contains(cell, "+/-") || strings.Contains(cell, "+-")
}

// leaveOutStep reports whether the column has a name with other meanings, and was left out.
func (r *results) leaveOutStep(step strayStep) bool {
	i := slices.IndexFunc(r.columns, func(c names.Column) bool {
		return c.Name == step.Source && slices.Contains([]string{"a", "dt", "spacing"}, strings.ToLower(c.Base))
	})
	if i >= 0 {
		r.leaveOutColumn(i, fmt.Sprintf("%s is not τ over the beads, so it is taken for something other than the time step", step.Value))
	}
	return i >= 0
}

func (r *results) leaveOutColumn(i int, why string) {
	c := &r.columns[i]
	c.Role, c.Why, c.Remark = names.Unused, why, fmt.Sprintf("The column %.40q was left out: %s.", c.Name, why)
}

// checkErrorBars refuses a column "error" that is the distance from a column of
// exact values. As an error bar it would pass anything.
func (t *resultsMeasurer) checkErrorBars() error {
	for i, c := range t.columns {
		for k := 0; c.Role == names.Value && k < len(t.columns); k++ {
			if t.columns[k].Role == names.Unused && t.isDistance(t.byColumn[i], k) {
				return fmt.Errorf("the error of %.40q is just the distance between it and %.40q, and so is no error bar; "+
					"give the statistical error in its place, or leave it out", c.Name, t.columns[k].Name)
			}
		}
	}
	return nil
}

// isDistance reports whether every error bar is the distance of its value from a
// column: as it stands, as a fraction or as a percentage. A true error bar σ meets
// that distance within a rounding δ less often than δ/σ, and the product of those
// chances must be small.
func (t *resultsMeasurer) isDistance(points []*point, column int) bool {
	const coincidence = 0.005
	chances := []float64{1, 1, 1} // infinite once a row does not fit
	for _, p := range points {
		numbers := t.numbers
		text, _ := numbers.Standard(p.row.cells[column]) // what is no number is refused below
		other, err := decimal.Parse(text)
		if err != nil || p.value == nil {
			return false
		} else if p.errorBar == nil {
			continue
		}
		// An exact value such as 0.5 may have dropped its last zeros.
		place := toFloat(p.value.LastPlace())
		rounding, errorBar := (place+min(place, toFloat(other.LastPlace())))/2, toFloat(p.errorBar)
		for i, scale := range []float64{1, 1 / math.Abs(toFloat(other)), 100 / math.Abs(toFloat(other))} {
			slack := 1.001 * (scale*rounding + toFloat(p.errorBar.LastPlace())/2)
			if chances[i] *= min(slack/errorBar, 1); !(math.Abs(scale*math.Abs(toFloat(p.value)-toFloat(other))-errorBar) <= slack) {
				chances[i] = math.Inf(1)
			}
		}
		if !slices.ContainsFunc(chances, func(chance float64) bool { return chance <= 1 }) {
			return false
		}
	}
	return slices.ContainsFunc(chances, func(chance float64) bool { return chance < coincidence })
}
