package render

import (
	"cmp"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/beadref/beadref/golden"
)

// A VerifiedFile is the outcome of verifying one file.
type VerifiedFile struct {
	File string `json:"file"`
	OK   bool   `json:"ok"`
	golden.Verification
}

// Verification writes what golden verify found.
func Verification(w io.Writer, format string, files []VerifiedFile) error {
	switch format {
	case "json":
		return JSON(w, map[string][]VerifiedFile{"files": files})
	case "csv":
		records := [][]string{{"file", "row", "system", "quantity", "stated", "true", "first_bad_digit", "problem"}}
		for _, file := range files {
			for _, problem := range tableProblems(file.Verification) {
				records = append(records, []string{file.File, "", "", "", "", "", "", problem})
			}
			for _, f := range file.Faults {
				records = append(records, []string{file.File, strconv.Itoa(f.Row), f.System.String(), string(f.Quantity),
					f.Stated.Decimal, f.True.Decimal, strconv.Itoa(f.FirstBadDigit), f.Problem})
			}
		}
		return CSV(w, records...)
	}
	var p page
	for _, file := range files {
		verdict := "ok"
		if !file.OK {
			verdict = "WRONG"
		}
		p.line(fmt.Sprintf("%s: %s. Rows recomputed: %d, by another method: %d. Wrong values: %d.",
			OneLine(file.File), verdict, file.Rows, file.ByOtherMethod, len(file.Faults)))
		for _, problem := range tableProblems(file.Verification) {
			p.line("  " + problem)
		}
		for _, f := range file.Faults {
			if p.line("  " + f.String()); f.FirstBadDigit > 0 {
				p.line("    stated " + f.Stated.Decimal + "\n    true   " + f.True.Decimal + "\n           " + pointAt(f))
			}
		}
	}
	return p.flush(w)
}

func tableProblems(v golden.Verification) (problems []string) {
	if !v.ChecksumOK {
		problems = append(problems, golden.ErrChecksum.Error())
	}
	if !v.ConventionsOK {
		problems = append(problems, "the stated conventions are not those of the format")
	}
	return problems
}

// pointAt puts a caret under the first bad digit of the true value.
func pointAt(f golden.Fault) string {
	offset := f.FirstBadDigit - 1 + strings.Count(f.True.Decimal[:1], "-")
	if f.FirstBadDigit > 1 {
		offset++
	}
	return strings.Repeat(" ", offset) + "^"
}

// Difference writes what golden diff found.
func Difference(w io.Writer, format string, d golden.Difference) error {
	if format == "json" {
		return JSON(w, d)
	}
	records := [][]string{{"change", "system", "quantity", "old", "new"}}
	for _, spec := range d.Removed {
		records = append(records, []string{"removed", spec.String(), "", "", ""})
	}
	for _, spec := range d.Added {
		records = append(records, []string{"added", spec.String(), "", "", ""})
	}
	for _, c := range d.Changed {
		records = append(records, []string{"changed", c.System.String(), string(c.Quantity), c.Old.Decimal, c.New.Decimal})
	}
	if format == "csv" {
		return CSV(w, records...)
	}
	var p page
	for _, r := range records[1 : len(records)-len(d.Changed)] {
		p.line(fmt.Sprintf("%-8s%s", r[0], r[1]))
	}
	for _, c := range d.Changed {
		p.line(fmt.Sprintf("changed %v: %s", c.System, c.Quantity))
		p.line("    old " + cmp.Or(c.Old.Decimal, "none") + " ± " + cmp.Or(c.Old.Radius, "none"))
		p.line("    new " + cmp.Or(c.New.Decimal, "none") + " ± " + cmp.Or(c.New.Radius, "none"))
	}
	p.line(fmt.Sprintf("Rows that agree: %d, added: %d, removed: %d. Values changed: %d.", d.Unchanged, len(d.Added), len(d.Removed), len(d.Changed)))
	return p.flush(w)
}

// Shipped lists the shipped tables.
func Shipped(w io.Writer, format string) error {
	records := [][]string{{"name", "description"}}
	for _, entry := range golden.Shipped() {
		records = append(records, []string{entry.Name, entry.Description})
	}
	switch format {
	case "json":
		return JSON(w, map[string][]golden.Entry{"tables": golden.Shipped()})
	case "csv":
		return CSV(w, records...)
	}
	var p page
	p.table("l", records[1:]...)
	return p.flush(w)
}
