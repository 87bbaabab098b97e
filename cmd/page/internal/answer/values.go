package answer

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/beadref/beadref/bigcalc"
	"github.com/beadref/beadref/cmd/internal/charts"
	"github.com/beadref/beadref/cmd/internal/figure"
	"github.com/beadref/beadref/cmd/internal/render"
	"github.com/beadref/beadref/cmd/internal/words"
	"github.com/beadref/beadref/golden"
	"github.com/beadref/beadref/model"
)

// maxValues is how many values the page lays out. The command has no such limit.
const maxValues = 10_000

// The names of the golden tables, and of the jobs that make them.
const (
	goldenJSON = "golden.json"
	goldenCSV  = "golden.csv"
)

// A question is the form of values, read.
type question struct {
	sweep   *model.Sweep
	first   model.System
	options bigcalc.Options
	notes   []string // on how it was read
}

func (j job) question() (q question, err error) {
	spec := j.filled.Spec()
	if err = j.filled.CheckKind(spec); err != nil {
		return q, err
	}
	if q.sweep, err = spec.Sweep(); err != nil {
		return q, err
	}
	if q.first, err = q.sweep.At(0); err != nil {
		return q, err
	}
	q.options = bigcalc.Options{Digits: bigcalc.DefaultDigits, Quantities: model.DefaultQuantities(), NoWorkLimit: j.filled.Get("no-work-limit") != ""}
	if text := j.filled.Get("digits"); text != "" {
		if q.options.Digits, err = strconv.Atoi(text); err != nil || q.options.Digits < 1 || q.options.Digits > model.MaxDigits {
			return q, fmt.Errorf("--digits: give a whole number from 1 to %d", model.MaxDigits)
		}
	}
	if text := j.filled.Get("quantities"); text != "" {
		if q.options.Quantities, err = words.Quantities(text, func(note string) { q.notes = append(q.notes, note) }); err != nil {
			return q, fieldError{"quantities", err}
		}
	}
	if count := q.sweep.Len() * len(q.options.Quantities); count > maxValues {
		return q, fmt.Errorf("this asks for %d values, and the page shows at most %d; ask for fewer, or use the command beadref eval", count, maxValues)
	}
	return q, nil
}

func (j job) values() error {
	q, err := j.question()
	if err != nil {
		return err
	}
	for _, step := range []func(question) error{j.certified, j.curves, j.convergence, j.comparison} {
		if err := step(q); err != nil {
			return err
		}
	}
	return nil
}

// A valueRow is a quantity of one system, or a system of several.
type valueRow struct {
	Quantity model.Quantity
	Name     figure.Text
	Labels   []string
	Values   []bigcalc.Value // one that is refused has no digits
}

type valueTable struct {
	System        figure.Text
	Swept         []string
	Quantities    []model.Quantity
	Rows          []valueRow
	Digits        int
	Units         string
	Notes         []string
	Command       string
	JSON, CSV     string
	GoldenCommand string
}

func (j job) certified(q question) error {
	t := valueTable{
		Notes: q.notes, Swept: q.sweep.Varying(), Quantities: q.options.Quantities, Digits: q.options.Digits, Units: render.Units(q.first, q.options.Quantities...),
		Command: j.filled.Command("eval"), JSON: goldenJSON, CSV: goldenCSV, GoldenCommand: j.filled.Command("golden", "write", "-o", goldenJSON),
	}
	var specs []model.Spec
	estimate, err := bigcalc.Estimate(q.sweep, q.options)
	if err != nil {
		return err
	}
	count := j.begin("Certifying the values"+longWait(estimate), q.sweep.Len())
	err = bigcalc.EvaluateAll(j.ctx, q.sweep, q.options, func(result bigcalc.Result) error {
		specs = append(specs, result.System.Spec())
		t.add(result)
		count()
		return nil
	})
	if err != nil {
		return err
	}
	t.System = charts.Describe(specs...)
	return show(j, "certified", t)
}

// longWait warns of a job that is better given to the command.
func longWait(estimate time.Duration) string {
	const warning = " (the command would take about %.0f %s on one core, and the page takes longer)"
	switch {
	case estimate < 5*time.Second:
		return ""
	case estimate < 2*time.Minute:
		return fmt.Sprintf(warning, estimate.Seconds(), "seconds")
	}
	return fmt.Sprintf(warning, estimate.Minutes(), "minutes")
}

func (t *valueTable) add(result bigcalc.Result) {
	const mostNotes = 20
	var row valueRow
	for _, q := range t.Quantities {
		if reason := result.Refused[q]; reason != "" && len(t.Notes) < mostNotes {
			if sentence := fmt.Sprintf("%s is refused: %s.", q.Family(), reason); !slices.Contains(t.Notes, sentence) {
				t.Notes = append(t.Notes, sentence)
			}
		}
		if row.Values = append(row.Values, result.Values[q]); len(t.Swept) == 0 {
			t.Rows = append(t.Rows, valueRow{Quantity: q, Name: charts.Name(q), Values: []bigcalc.Value{result.Values[q]}})
		}
	}
	spec := result.System.Spec()
	for _, key := range t.Swept {
		row.Labels = append(row.Labels, cmp.Or(*spec.Field(key), "–"))
	}
	if len(t.Swept) > 0 {
		t.Rows = append(t.Rows, row)
	}
}

// golden makes the table that 'golden write' makes.
func (j job) golden(name string) error {
	q, err := j.question()
	if err != nil {
		return err
	}
	count := j.begin("Confirming each row by a second method", q.sweep.Len())
	options := golden.Options{Options: q.options, Format: golden.JSON, Progress: func(golden.Row) { count() }}
	if name == goldenCSV {
		options.Format = golden.CSV
	}
	var table strings.Builder
	if err := golden.Generate(j.ctx, &table, q.sweep, options); err != nil {
		return err
	}
	j.send(Message{Type: Download, Name: name, Text: table.String()})
	return nil
}
