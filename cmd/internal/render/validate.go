package render

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/beadref/beadref/bigcalc"
	"github.com/beadref/beadref/internal/decimal"
	"github.com/beadref/beadref/model"
	"github.com/beadref/beadref/validate"
)

// maxChecksShown bounds a table for people. JSON and CSV have every check.
const maxChecksShown = 500

// A CheckTable is the checks of a report, laid out for people.
type CheckTable struct {
	System   string // what all rows share
	Header   []string
	Rows     [][]string // the last cell is the verdict
	Footnote string
}

// NewCheckTable leaves out passes first if there are too many rows.
func NewCheckTable(report *validate.Report) CheckTable {
	checks := report.Checks
	var t CheckTable
	if len(checks) > maxChecksShown {
		checks = slices.DeleteFunc(slices.Clone(checks), func(c validate.Check) bool { return c.Verdict == validate.Pass && report.Verdict != validate.Pass })
		if len(checks) == 0 {
			checks = report.Checks
		}
		checks = checks[:min(len(checks), maxChecksShown)]
		t.Footnote = fmt.Sprintf("%d of %d checks are shown; --format csv or json lists them all.", len(checks), len(report.Checks))
	}
	specs := make([]model.Spec, len(checks))
	for i, c := range checks {
		specs[i] = c.System
	}
	keys := varyingKeys(specs)
	t.System = without(specs[0], keys).String()
	t.Header = slices.Concat([]string{"from"}, keys, []string{"quantity", "measured", "exact", "agreement", "verdict"})
	for _, c := range checks {
		source := c.Source
		if report.Files[0].File != report.Files[len(report.Files)-1].File && c.File != "--value" {
			source = c.File + ", " + source
		}
		measured, reference, agreement := checkCells(c)
		// A Spec leaves out a frequency or a mass of 1, but an empty cell would hide it.
		if c.System.EnergyUnit == "" {
			c.System.Omega, c.System.Mass = cmp.Or(c.System.Omega, "1"), cmp.Or(c.System.Mass, "1")
		}
		t.Rows = append(t.Rows, slices.Concat([]string{source}, fields(c.System, keys), []string{string(c.Quantity), measured, reference, agreement, string(c.Verdict)}))
	}
	return t
}

// checkCells shows a value with an error bar as 0.4744(5), with a digit to spare.
func checkCells(c validate.Check) (measured, reference, agreement string) {
	number := func(text string) float64 { return bigcalc.Value{Decimal: text}.Float64() }
	value, errorBar, exact := number(c.Measured), number(c.Error), number(c.Reference)
	_, err := decimal.Parse(c.Measured)
	measured, reference, agreement = shorten(c.Measured, 12), cmp.Or(shorten(c.Reference, 12), "none"), ""
	switch {
	case err != nil || c.Reference == "":
	case c.Threshold > 0:
		agreement = fmt.Sprintf("%+.3gσ", math.Round(10*c.Sigmas)/10+0) // adding 0 turns −0 into 0
	case !(errorBar > 0):
		agreement = fmt.Sprintf("%.1f digits", c.Digits)
	}
	if places := 1 - int(math.Floor(math.Log10(errorBar))); errorBar > 0 && 0 <= places && places <= 12 && math.Abs(value) < 1e9 {
		measured = fmt.Sprintf("%.*f(%.0f)", places, value, errorBar*math.Pow10(places))
		if math.Abs(exact) < 1e9 {
			reference = fmt.Sprintf("%.*f", places+1, exact)
		}
	} else if errorBar > 0 {
		measured += fmt.Sprintf(" ± %.2g", errorBar)
	}
	return measured, reference, agreement
}

// Tally counts the verdicts, and gives the tests of all rows together.
func Tally(report *validate.Report) []string {
	counts, threshold := map[validate.Verdict]int{}, 0.0
	for _, c := range report.Checks {
		counts[c.Verdict]++
		threshold = max(threshold, c.Threshold)
	}
	lines := []string{fmt.Sprintf("Checks passed: %d, failed: %d, inconclusive: %d.", counts[validate.Pass], counts[validate.Fail], counts[validate.Inconclusive])}
	if threshold > 0 {
		lines[0] += fmt.Sprintf(" Allowing for their number, up to %.1fσ passes.", threshold)
	}
	for _, c := range report.Combined {
		lines = append(lines, fmt.Sprintf("All %d values of %s together: %+.1fσ, where up to %.1fσ passes: %s.", c.Checks, cmp.Or(c.Column, string(c.Quantity)), c.Sigmas, c.Threshold, c.Verdict))
	}
	return lines
}

// Validation writes a report.
func Validation(w io.Writer, format string, report *validate.Report) error {
	switch format {
	case "json":
		return JSON(w, report)
	case "csv":
		return validationCSV(w, report)
	}
	var p page
	for _, paragraph := range Readings(report) {
		p.wrap("", paragraph)
	}
	t := NewCheckTable(report)
	p.line("")
	p.wrap("", t.System)
	p.table("l", append([][]string{t.Header}, t.Rows...)...)
	p.line(t.Footnote)
	for _, line := range Tally(report) {
		p.wrap("", line)
	}
	for _, note := range report.Notes {
		p.wrap("note: ", note)
	}
	p.line("\n" + strings.ToUpper(string(report.Verdict)))
	for _, hint := range report.Hints {
		p.wrap("hint: ", hint)
	}
	return p.flush(w)
}

func validationCSV(w io.Writer, report *validate.Report) error {
	specs := make([]model.Spec, len(report.Checks))
	for i, c := range report.Checks {
		specs[i] = c.System
	}
	keys := givenKeys(specs...)
	records := [][]string{slices.Concat([]string{"file", "source"}, keys, []string{"quantity", "measured", "error", "reference", "sigmas", "digits", "verdict", "reason"})}
	for _, c := range report.Checks {
		records = append(records, slices.Concat([]string{c.File, c.Source}, fields(c.System, keys),
			[]string{string(c.Quantity), c.Measured, c.Error, c.Reference, fmt.Sprintf("%.3g", c.Sigmas), fmt.Sprint(c.Digits), string(c.Verdict), c.Reason}))
	}
	for _, c := range report.Combined {
		records = append(records, slices.Concat([]string{"", "all rows together"}, make([]string, len(keys)),
			[]string{string(c.Quantity), "", "", "", fmt.Sprintf("%.3g", c.Sigmas), "", string(c.Verdict), ""}))
	}
	return CSV(w, records...)
}
