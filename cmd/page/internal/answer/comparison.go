package answer

import (
	"errors"
	"strconv"
	"strings"

	"github.com/beadref/beadref/cmd/internal/charts"
	"github.com/beadref/beadref/cmd/internal/render"
	"github.com/beadref/beadref/compare"
	"github.com/beadref/beadref/model"
)

// A comparisonSection shows the digits of float64 as a table for one system with few
// quantities, or as a figure for a sweep. Text is all that the command prints.
type comparisonSection struct {
	Quantities []model.Quantity
	Runs       []runRow
	Picture    *picture
	Text       string
	Note       string
	Command    string
}

type runRow struct {
	Method, Meaning string
	Status          compare.Status
	Digits          []digitsCell
}

type digitsCell struct {
	Text string
	Few  bool // fewer than a user is taken to need
}

var methodMeanings = map[string]string{
	"newton": "the recursion over particles",
	"closed": "the product formula",
	"stable": "a form that keeps its digits",
}

func (j job) comparison(q question) error {
	// Runs with more bits are slow in a browser, and are left to the command.
	section := comparisonSection{Command: j.filled.With("digits", "").Command("compare", "--bits", "none")}
	if err := j.compare(q, &section); err != nil {
		section = comparisonSection{Note: "There is no comparison: " + err.Error()}
	}
	return show(j, "comparison", section)
}

func (j job) compare(q question, section *comparisonSection) error {
	const mostColumns = 10
	quantities := q.options.Quantities
	var text strings.Builder
	printed := render.NewComparison(&text, "text", q.sweep, quantities, &compare.Summary{Target: compare.DefaultTarget})
	chart, noChart := charts.NewDigits(q.sweep)
	count := j.begin("Comparing with float64", q.sweep.Len())
	err := compare.Sweep(j.ctx, q.sweep, compare.Options{Quantities: quantities, NoWorkLimit: q.options.NoWorkLimit}, func(row compare.Row) error {
		if q.sweep.Len() == 1 && len(quantities) <= mostColumns {
			section.Quantities, section.Runs = quantities, runRows(row, quantities)
		} else if noChart == nil {
			noChart = chart.Add(row)
		}
		count()
		return printed.Add(row)
	})
	if err != nil {
		return err
	}
	if q.sweep.Len() > 1 && noChart == nil {
		section.Picture, err = pictureOf(chart.Figure(quantities))
	}
	err = errors.Join(err, printed.Close())
	section.Text = text.String()
	return err
}

func runRows(row compare.Row, quantities []model.Quantity) (rows []runRow) {
	for _, run := range row.Runs {
		r := runRow{Method: run.Method, Meaning: methodMeanings[run.Method], Status: run.Status}
		for _, q := range quantities {
			cell := digitsCell{Text: "–"}
			if digits, ok := run.CorrectDigits[q]; ok {
				cell = digitsCell{strconv.Itoa(digits), digits < compare.DefaultTarget}
			}
			r.Digits = append(r.Digits, cell)
		}
		rows = append(rows, r)
	}
	return rows
}
