package render

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/beadref/beadref/compare"
)

// The causes of the two losses.
const (
	propagatorCause = "a small time step"
	recursionCause  = "alternating signs"
)

// detail shows one system in full.
func (c *Comparison) detail(row compare.Row) {
	p := &c.page
	p.wrap("", row.System.String())
	if len(strings.Join(names(c.quantities), "   ")) <= 46 {
		c.runsDown(row)
	} else {
		c.quantitiesDown(row)
	}
	p.line("")
	c.loss("propagator", propagatorCause, row.Propagator)
	c.loss("recursion", recursionCause, row.Recursion)
	if slices.ContainsFunc(row.Runs, losesAfterZ) {
		p.wrap("", "Where a run keeps Z but not the rest, the digits go afterwards, in a difference of large numbers. "+
			"A specific heat is such a difference, and so is an average over the exchange cycles of fermions.")
	}
}

func losesAfterZ(run compare.Run) bool {
	harmless := func(part *compare.Part) bool { return part == nil || part.Status == compare.OK }
	return run.Propagator != nil && harmless(run.Propagator) && harmless(run.Recursion) &&
		slices.Contains([]compare.Status{compare.Cancellation, compare.Wrong, compare.WrongSign}, run.Status)
}

// signed leaves room for a minus sign.
func signed(text string) string {
	if strings.HasPrefix(text, "-") {
		return text
	}
	return " " + text
}

// runsDown gives each run a line.
func (c *Comparison) runsDown(row compare.Row) {
	p := &c.page
	p.line("\nCertified values")
	var values [][]string
	for _, q := range c.quantities {
		if value, ok := row.Certified[q]; ok {
			values = append(values, []string{"  " + string(q), signed(shorten(value.Decimal, 30))})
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
}

// quantitiesDown gives each quantity a line, for a list too long to run across the page.
func (c *Comparison) quantitiesDown(row compare.Row) {
	runs := columnRuns(row)
	table := [][]string{{"", " certified"}, {"  quantity", " value"}}
	for _, run := range runs {
		table[0], table[1] = append(table[0], run.Method), append(table[1], run.Arithmetic)
	}
	for _, q := range c.quantities {
		if value, ok := row.Certified[q]; ok {
			line := []string{"  " + string(q), signed(shorten(value.Decimal, 12))}
			for _, run := range runs {
				cell := "-"
				if digits, ran := run.CorrectDigits[q]; ran {
					cell = strconv.Itoa(digits)
				}
				line = append(line, cell)
			}
			table = append(table, line)
		}
	}
	c.page.line("\nCorrect digits")
	c.page.table("llr", table...)
	var statuses []string
	for _, run := range runs {
		statuses = append(statuses, run.Name()+": "+string(run.Status))
	}
	c.page.line("")
	c.page.wrap("Status of ", strings.Join(statuses, "; ")+".")
}

// columnRuns leaves out the closed form in big.Float, unless it is all there is.
func columnRuns(row compare.Row) []compare.Run {
	return slices.DeleteFunc(slices.Clone(row.Runs), func(run compare.Run) bool {
		return run.Arithmetic != "float64" && run.Method != row.Runs[0].Method
	})
}

func measuredBits(loss compare.Loss) string {
	switch {
	case loss.MeasuredWith == 0:
		return "-"
	case loss.AllLost:
		return "≥" + bitCount(loss.Measured)
	}
	return bitCount(loss.Measured)
}

func (c *Comparison) loss(part, cause string, loss compare.Loss) {
	measured := measuredBits(loss)
	if loss.MeasuredWith == 0 {
		measured = "not"
	}
	c.page.line(fmt.Sprintf("Bits lost by the %s: %s predicted, %s measured.", part, bitCount(loss.Predicted), measured))
	if loss.Status != compare.Skipped {
		c.page.line(fmt.Sprintf("  This is the loss to %s. Its status in float64: %s.", cause, loss.Status))
	}
	if loss.Remedy != "" {
		c.page.wrap("  Remedy: ", loss.Remedy)
	}
}
