package render

import (
	"fmt"
	"io"
	"slices"

	"github.com/beadref/beadref/beads"
	"github.com/beadref/beadref/model"
)

// Advice writes what the beads command found.
func Advice(w io.Writer, format string, tolerance float64, all []beads.Advice) error {
	if format == "json" {
		return JSON(w, struct {
			Tolerance float64        `json:"rtol"`
			Rows      []beads.Advice `json:"rows"`
		}{tolerance, all})
	}
	specs := make([]model.Spec, len(all))
	for i, advice := range all {
		specs[i] = without(advice.System, []string{"beads"})
	}
	keys := varyingKeys(specs)
	header := []string{"quantity", "beads", "force evaluations", "error", "average sign", "checked to"}
	if format == "csv" {
		keys, header = givenKeys(specs...), []string{"quantity", "beads", "force_evaluations", "relative_error", "sign", "checked_to"}
	}
	records := [][]string{slices.Concat(keys, header)}
	for i, a := range all {
		cells := []string{string(a.Quantity), fmt.Sprint(a.Beads), fmt.Sprint(a.ForceEvaluations), fmt.Sprintf("%.2e", a.RelativeError), a.Sign, fmt.Sprint(a.CheckedTo)}
		if a.Beads == 0 {
			copy(cells[1:], []string{"none", "", "", ""})
		}
		records = append(records, append(fields(specs[i], keys), cells...))
	}
	if format == "csv" {
		return CSV(w, records...)
	}
	var p page
	p.wrap("", without(specs[0], keys).String())
	p.line(fmt.Sprintf("The fewest beads from which each quantity stays within %g of the continuum, relatively:\n", tolerance))
	p.table("r", records...)
	p.line("")
	for _, a := range all {
		if a.Lucky > 0 {
			p.wrap("", fmt.Sprintf("%s with %s is within the tolerance at N = %d too, but leaves it again.", a.Quantity, a.System.Propagator, a.Lucky))
		}
	}
	if asked(all, model.Corr) {
		p.wrap("", "For corr(t), only the N that put a bead at the time t are counted.")
	}
	if asked(all, model.Gyration) {
		p.wrap("", "The gyration is a mean over the beads, so its value at 1e18 beads stands for the continuum.")
	}
	p.wrap("", "The error need not fall steadily. Checked: every N to 64, eight in each doubling up to the last column, "+
		"and the 16 from the answer on. A potential stage counts as one force evaluation, or two if it has a gradient term.")
	return p.flush(w)
}

func asked(all []beads.Advice, family model.Quantity) bool {
	return slices.ContainsFunc(all, func(a beads.Advice) bool { return a.Quantity.Family() == family })
}
