package render

import (
	"encoding/json"
	"fmt"
	"io"
	"maps"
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
}

// NewComparison prepares for the rows of a sweep, and adds them to the summary.
func NewComparison(w io.Writer, format string, sweep *model.Sweep, quantities []model.Quantity, summary *compare.Summary) *Comparison {
	return &Comparison{out: w, format: format, quantities: quantities, swept: sweep.Varying(), single: sweep.Len() == 1, summary: summary, columns: columns{align: "r"}}
}

// Add writes one row.
func (c *Comparison) Add(row compare.Row) error {
	c.summary.Add(row)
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
		records = append(records, header)
	}
	for _, run := range row.Runs {
		record := append(fields(row.System, c.keys), fmt.Sprint(row.BitsLostBound), fmt.Sprint(row.BitsLostMeasured),
			fmt.Sprint(row.AllBitsLost), fmt.Sprint(row.BitsNeeded), run.Method, run.Arithmetic, string(run.Status))
		records = append(records, append(record, c.digitCells(run, "")...))
	}
	return CSV(c.out, records...)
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

func measuredLoss(row compare.Row) string {
	switch {
	case !slices.ContainsFunc(row.Runs, func(r compare.Run) bool { return r.Method == "newton" && r.Status != compare.Skipped }):
		return "-"
	case row.AllBitsLost:
		return "≥" + bitCount(row.BitsLostMeasured)
	}
	return bitCount(row.BitsLostMeasured)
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

// detail shows one system in full.
func (c *Comparison) detail(row compare.Row) {
	p := &c.page
	p.wrap("", row.System.String())
	p.line("\nCertified values")
	var values [][]string
	for _, q := range c.quantities {
		if value, ok := row.Certified[q]; ok {
			values = append(values, []string{"  " + string(q), strings.Repeat(" ", 1-strings.Count(value.Decimal[:1], "-")) + shorten(value.Decimal, 30)})
		}
	}
	p.table("l", values...)
	p.line("\nCorrect digits")
	shown := c.quantities[0]
	table := [][]string{slices.Concat([]string{"  method", "arithmetic"}, names(c.quantities), []string{"status", "its " + string(shown)})}
	for _, run := range row.Runs {
		table = append(table, slices.Concat([]string{"  " + run.Method, run.Arithmetic}, c.digitCells(run, "-"), []string{string(run.Status), shorten(run.Values[shown], 4)}))
	}
	p.table("ll"+strings.Repeat("r", len(c.quantities))+"l", table...)
	p.line("")
	p.wrap("", fmt.Sprintf("Bits lost by the recursion: %s predicted, %s measured.", bitCount(row.BitsLostBound), measuredLoss(row)))
}

var statusMarks = map[compare.Status]string{
	compare.OK: " ", compare.Cancellation: "c", compare.Wrong: "w", compare.WrongSign: "s",
	compare.NaN: "n", compare.Underflow: "u", compare.Overflow: "o",
}

// addLine gives a row of a sweep one line, with the worst quantity of each run.
func (c *Comparison) addLine(row compare.Row, first bool) error {
	if first {
		c.page.wrap("", without(row.System, c.swept).String())
		c.page.wrap("", "Correct digits of the worst of "+strings.Join(names(c.quantities), ", ")+", and the bits that the recursion loses and needs.")
		c.page.line("")
		top, bottom := append(make([]string, len(c.swept)), "lost:", "lost:", "bits"), append(slices.Clone(c.swept), "predicted", "measured", "needed")
		for _, run := range row.Runs {
			// The closed form in big.Float has no column, unless it is all there is.
			if run.Arithmetic == "float64" || run.Method == row.Runs[0].Method {
				c.shown, top, bottom = append(c.shown, run.Name()), append(top, run.Method), append(bottom, run.Arithmetic)
			}
		}
		c.part = append(c.part, top, bottom)
	}
	line := append(fields(row.System, c.swept), bitCount(row.BitsLostBound), measuredLoss(row), bitCount(row.BitsNeeded))
	for _, name := range c.shown {
		cell := "-  "
		if i := slices.IndexFunc(row.Runs, func(r compare.Run) bool { return r.Name() == name }); i >= 0 && len(row.Runs[i].CorrectDigits) > 0 {
			cell = strconv.Itoa(row.Runs[i].LeastDigits()) + " " + statusMarks[row.Runs[i].Status]
		}
		line = append(line, cell)
	}
	if c.part = append(c.part, line); len(c.part) < tablePart {
		return nil
	}
	return c.flushPart()
}

func (c *Comparison) flushPart() error {
	c.columns.write(&c.page, c.part...)
	c.part = c.part[:0]
	return c.page.flush(c.out)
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
		if err := c.flushPart(); err != nil {
			return err
		}
		c.page.line("\nc cancellation, w no digit left, s wrong sign, u underflow, o overflow, n NaN, - not run\n")
		for _, run := range c.summary.Runs {
			if run.Arithmetic == "float64" {
				c.page.wrap("", c.runSentence(run))
			}
		}
	}
	c.page.wrap("", c.advice())
	return c.page.flush(c.out)
}

func (c *Comparison) runSentence(run compare.RunSummary) string {
	switch {
	case run.Rows == 0:
		return run.Method + " in float64 was skipped as too slow; --no-work-limit runs it."
	case run.FirstBelow == nil:
		return fmt.Sprintf("%s in float64 keeps at least %d digits in every row.", run.Method, slices.Min(slices.Collect(maps.Values(run.LeastDigits))))
	}
	var place []string
	for i, value := range fields(*run.FirstBelow, c.swept) {
		place = append(place, c.swept[i]+" = "+value)
	}
	return fmt.Sprintf("%s in float64 first falls below %d digits at %s (%s), and does so in %d of %d rows.",
		run.Method, c.summary.Target, strings.Join(place, ", "), run.FirstStatus, run.RowsBelow, run.Rows)
}

func (c *Comparison) advice() string {
	s := c.summary
	advice := fmt.Sprintf("For %d digits the recursion needs %s bits.", s.Target, bitCount(s.BitsNeeded))
	if i := slices.IndexFunc(s.Runs, func(r compare.RunSummary) bool { return r.Method == "stable" && r.Rows > 0 }); i >= 0 {
		kept := slices.DeleteFunc(slices.Clone(c.quantities), func(q model.Quantity) bool { return s.Runs[i].LeastDigits[q] < s.Target })
		if len(kept) > 0 {
			advice += fmt.Sprintf(" In float64 use stable, which keeps them for %s.", strings.Join(names(kept), ", "))
		}
	}
	return advice + " beadref eval certifies any number of digits."
}
