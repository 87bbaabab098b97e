package render

import (
	"io"
	"strconv"

	"github.com/beadref/beadref/cmd/internal/selfcheck"
)

// Outcomes writes a line for each self-check.
func Outcomes(w io.Writer, format string, outcomes []selfcheck.Outcome) error {
	if format == "json" {
		return JSON(w, map[string][]selfcheck.Outcome{"checks": outcomes})
	}
	records := [][]string{{"name", "passed", "detail"}}
	var p page
	for _, o := range outcomes {
		records = append(records, []string{o.Name, strconv.FormatBool(o.Passed), o.Detail})
		lead := "FAIL "
		if o.Passed {
			lead = "ok   "
		}
		p.line(lead + o.Name + "                "[len(o.Name):] + o.Detail)
	}
	if format == "csv" {
		return CSV(w, records...)
	}
	return p.flush(w)
}
