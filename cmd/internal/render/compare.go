package render

import (
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/beadref/beadref/compare"
	"github.com/beadref/beadref/internal/decimal"
	"github.com/beadref/beadref/model"
)

// A Comparison streams the rows of compare in one format.
type Comparison struct {
	out        io.Writer
	format     string
	quantities []model.Quantity
	swept      []string
	single     bool
	summary    *compare.Summary

	page    page
	columns columns
	part    [][]string
	shown   []string // the runs that have a column
	keys    []string
	refused map[model.Quantity]string // the first reason for each quantity
}

// NewComparison prepares for the rows of a sweep, and adds them to the summary.
func NewComparison(w io.Writer, format string, sweep *model.Sweep, quantities []model.Quantity, summary *compare.Summary) *Comparison {
	return &Comparison{
		out: w, format: format, quantities: quantities, swept: sweep.Varying(), single: sweep.Len() == 1, summary: summary, columns: columns{align: "r"},
		refused: map[model.Quantity]string{},
	}
}

// Add writes one row.
func (c *Comparison) Add(row compare.Row) error {
	c.summary.Add(row)
	for q, reason := range row.Refused {
		c.refused[q] = cmp.Or(c.refused[q], reason)
	}
	first := c.summary.Rows == 1
	switch {
	case c.format == "csv":
		return c.addCSV(row, first)
	case c.format == "json":
		lead := ",\n"
		if first {
			lead = "{\"rows\": [\n"
		}
		return jsonPiece(c.out, lead, row, "")
	case c.single:
		c.detail(row)
		return nil
	}
	return c.addLine(row, first)
}

// jsonPiece writes a value on one line, between two texts.
func jsonPiece[T any](w io.Writer, before string, value T, after string) error {
	text, err := json.Marshal(value)
	if err == nil {
		_, err = io.WriteString(w, before+string(text)+after)
	}
	return err
}

func (c *Comparison) addCSV(row compare.Row, first bool) error {
	var records [][]string
	if first {
		c.keys = givenKeys(row.System)
		header := append(slices.Clone(c.keys), "bits_lost_bound", "bits_lost_measured", "all_bits_lost", "bits_needed", "method", "arithmetic", "status")
		for _, q := range c.quantities {
			header = append(header, string(q)+"_digits")
		}
		for _, part := range []string{"propagator", "recursion"} {
			header = append(header, part+"_bits_predicted", part+"_bits_measured", part+"_all_bits_lost", part+"_status", part+"_remedy")
		}
		records = append(records, header)
	}
	for _, run := range row.Runs {
		record := append(fields(row.System, c.keys), fmt.Sprint(row.BitsLostBound), fmt.Sprint(row.BitsLostMeasured),
			fmt.Sprint(row.AllBitsLost), fmt.Sprint(row.BitsNeeded), run.Method, run.Arithmetic, string(run.Status))
		records = append(records, slices.Concat(record, c.digitCells(run, ""), lossCells(row.Propagator, run.Propagator), lossCells(row.Recursion, run.Recursion)))
	}
	return CSV(c.out, records...)
}

// lossCells gives the bits of the row, and the status and remedy of one run.
func lossCells(loss compare.Loss, part *compare.Part) []string {
	cells := []string{fmt.Sprint(loss.Predicted), "", "", "", ""}
	if loss.MeasuredWith > 0 {
		cells[1], cells[2] = fmt.Sprint(loss.Measured), fmt.Sprint(loss.AllLost)
	}
	if part != nil {
		if cells[3] = string(part.Status); part.Status != compare.OK {
			cells[4] = loss.Remedy
		}
	}
	return cells
}

func (c *Comparison) digitCells(run compare.Run, absent string) (cells []string) {
	for _, q := range c.quantities {
		if digits, ok := run.CorrectDigits[q]; ok {
			cells = append(cells, strconv.Itoa(digits))
		} else {
			cells = append(cells, absent)
		}
	}
	return cells
}

func bitCount(bits float64) string {
	if bits >= 1e9 {
		return fmt.Sprintf("%.3g", bits)
	}
	return fmt.Sprintf("%.0f", bits)
}

// shorten cuts a decimal to some digits, and marks the cut.
func shorten(text string, digits int) string {
	x, err := decimal.Parse(text)
	if err != nil {
		return text
	}
	mantissa, exponent, hasExponent := strings.Cut(x.String(), "e")
	if keep := digits + 1 + strings.Count(mantissa, "-"); len(mantissa) > keep {
		mantissa = mantissa[:keep] + "…"
	}
	if hasExponent {
		return mantissa + "e" + exponent
	}
	return mantissa
}

// Close writes the summary.
func (c *Comparison) Close() error {
	switch c.format {
	case "csv":
		return nil
	case "json":
		return jsonPiece(c.out, "\n],\n\"summary\": ", c.summary, "}\n")
	}
	if !c.single {
		c.columns.write(&c.page, c.part...)
		c.summarise()
	}
	c.refusals()
	c.page.wrap("", c.advice())
	return c.page.flush(c.out)
}

// refusals says why quantities are missing, each reason once.
func (c *Comparison) refusals() {
	var reasons []string
	missing := map[string][]model.Quantity{}
	for _, q := range c.quantities {
		if reason := c.refused[q]; reason != "" {
			if missing[reason] = append(missing[reason], q); len(missing[reason]) == 1 {
				reasons = append(reasons, reason)
			}
		}
	}
	where := " in some rows"
	if c.single {
		where = ""
	}
	for _, reason := range reasons {
		c.page.wrap("", fmt.Sprintf("Left out%s: %s, because %s.", where, briefList(missing[reason]), reason))
	}
}

// briefList names quantities, or the ends of a long run of one family.
func briefList(quantities []model.Quantity) string {
	var parts []string
	for len(quantities) > 0 {
		run := slices.IndexFunc(quantities, func(q model.Quantity) bool { return q.Family() != quantities[0].Family() })
		if run < 0 {
			run = len(quantities)
		}
		if run > 3 {
			parts = append(parts, fmt.Sprintf("%d values from %s to %s", run, quantities[0], quantities[run-1]))
		} else {
			parts = append(parts, names(quantities[:run])...)
		}
		quantities = quantities[run:]
	}
	return strings.Join(parts, ", ")
}

func (c *Comparison) advice() string {
	s := c.summary
	advice := fmt.Sprintf("For %d digits the paper's formulas need %s bits.", s.Target, bitCount(s.BitsNeeded))
	if i := slices.IndexFunc(s.Runs, func(r compare.RunSummary) bool { return r.Method == "stable" && r.Rows > 0 }); i >= 0 {
		kept := slices.DeleteFunc(slices.Clone(c.quantities), func(q model.Quantity) bool { return s.Runs[i].LeastDigits[q] < s.Target })
		if len(kept) > 0 {
			advice += fmt.Sprintf(" In float64 use stable, which keeps them for %s.", briefList(kept))
		}
	}
	return advice + " beadref eval certifies any number of digits."
}
