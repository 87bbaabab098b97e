package render

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/beadref/beadref/compare"
)

var statusMarks = map[compare.Status]string{
	compare.OK: " ", compare.Skipped: " ", compare.SmallStep: "t", compare.Cancellation: "c", compare.Wrong: "w",
	compare.WrongSign: "s", compare.NaN: "n", compare.Underflow: "u", compare.Overflow: "o",
}

const markLegend = "t small time step, c cancellation, w no digit left, s wrong sign, u underflow, o overflow, n NaN.\n" +
	"A letter beside a loss is its status in float64, and - means not run."

// addLine gives a row of a sweep one line, with the worst quantity of each run.
func (c *Comparison) addLine(row compare.Row, first bool) error {
	if first {
		c.startTable(row)
	}
	line := append(fields(row.System, c.swept), lossCell(row.Propagator), lossCell(row.Recursion), bitCount(row.BitsNeeded))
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
	c.columns.write(&c.page, c.part...)
	c.part = c.part[:0]
	return c.page.flush(c.out)
}

func (c *Comparison) startTable(row compare.Row) {
	c.page.wrap("", without(row.System, c.swept).String())
	c.page.wrap("", fmt.Sprintf("Each row has the bits of Z that the propagator and the recursion lose (predicted/measured), "+
		"the bits that %d digits need, and each run's correct digits in the worst of %s.", c.summary.Target, briefList(c.quantities)))
	c.page.line("")
	top, bottom := append(make([]string, len(c.swept)), "propagator", "recursion", "bits"), append(slices.Clone(c.swept), "loses", "loses", "needed")
	for _, run := range columnRuns(row) {
		c.shown, top, bottom = append(c.shown, run.Name()), append(top, run.Method), append(bottom, run.Arithmetic)
	}
	c.part = append(c.part, top, bottom)
}

func lossCell(loss compare.Loss) string {
	return bitCount(loss.Predicted) + "/" + measuredBits(loss) + " " + statusMarks[loss.Status]
}

// summarise ends the table of a sweep.
func (c *Comparison) summarise() {
	c.page.line("")
	c.page.line(markLegend)
	c.page.line("")
	for _, run := range c.summary.Runs {
		if run.Arithmetic == "float64" && (run.Rows > 0 || len(c.refused) < len(c.quantities)) {
			c.page.wrap("", c.runSentence(run))
		}
	}
	c.lossSentence("propagator", propagatorCause, c.summary.Propagator)
	c.lossSentence("recursion", recursionCause, c.summary.Recursion)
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

func (c *Comparison) lossSentence(part, cause string, s compare.LossSummary) {
	sentence := fmt.Sprintf("The %s should lose at most %s bits to %s", part, bitCount(s.Worst.Predicted), cause)
	if s.Worst.Predicted == 0 {
		sentence = fmt.Sprintf("The %s should lose nothing to %s", part, cause)
	}
	if s.Rows == 0 {
		c.page.wrap("", sentence+", and needs no remedy.")
		return
	}
	c.page.wrap("", fmt.Sprintf("%s, and needs a remedy in %d of %d rows.", sentence, s.Rows, c.summary.Rows))
	c.page.wrap("  Remedy: ", s.Worst.Remedy)
}
