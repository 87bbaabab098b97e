// Package validate judges another code's output against the exact value at its
// bead number, and on a failure names the usual mistakes that fit.
//
// A file is either a table of results or a raw time series. docs/validate.md
// describes the formats and the statistics.
package validate

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/beadref/beadref/golden"
	"github.com/beadref/beadref/model"
	"github.com/beadref/beadref/validate/internal/runinput"
	"github.com/beadref/beadref/validate/internal/tabular"
)

// A File is named content. It may be gzipped, and is read once.
type File struct {
	Name    string
	Content io.Reader
}

// The defaults of [Options].
const (
	DefaultTolerance = 1e-9
	DefaultSigma     = 3
)

// Options say what the files hold, where they do not say so themselves.
type Options struct {
	// System gives the parameters that are not in columns. It overrides Input.
	System model.Spec
	// Input is the run's i-PI XML or pimd-b ini.
	Input *File
	// Golden, if set, supplies the reference values instead of the engine.
	Golden *golden.Table
	// Columns replaces the names of the columns; "_" leaves one out.
	Columns []string
	// Quantity is what a wide table, a column named "value" or "energy", or the
	// Energy expression holds.
	Quantity model.Quantity
	// Energy is a linear expression of columns, such as "kinetic + potential". It
	// marks the file as a time series.
	Energy string
	// Sign is the column by which a boson run is reweighted to fermions.
	Sign string
	// ReweightedOnly is for a run that samples something other than bosons, such
	// as |det|: its plain energy and its average sign are then not checked.
	ReweightedOnly bool
	// Tolerance is relative, for values without an error bar. If it is set, a
	// value printed too coarsely to show it is inconclusive.
	Tolerance float64
	// Sigma sets the chance that correct data fail, all checks together, to that
	// of one normal deviate being so many standard deviations out.
	Sigma       float64
	NoWorkLimit bool
}

// A session is one call of Run.
type session struct {
	Options
	flags        model.Spec      // System as it was given, before the input filled it in
	input        *runinput.Input // never nil
	report       *Report
	measurements []*measurement
	warnings     []string // hints if the verdict is a failure, and otherwise notes
}

// Run judges the files together.
func Run(ctx context.Context, files []File, options Options) (*Report, error) {
	if err := options.check(files); err != nil {
		return nil, err
	}
	s := &session{Options: options, flags: options.System, input: &runinput.Input{}, report: &Report{Hints: []string{}, Notes: []string{}, Combined: []Combined{}}}
	if options.Input != nil {
		if err := s.readInput(ctx); err != nil {
			return nil, fmt.Errorf("%s: %w", options.Input.Name, err)
		}
	}
	for _, file := range files {
		if err := s.read(ctx, file); err != nil {
			return nil, fmt.Errorf("%s: %w", file.Name, err)
		}
	}
	if err := s.findReferences(ctx); err != nil {
		return nil, err
	}
	s.judge()
	if err := s.explain(ctx); err != nil {
		return nil, err
	}
	return s.report, nil
}

func (o Options) check(files []File) error {
	switch {
	case len(files) == 0 || slices.ContainsFunc(files, func(f File) bool { return f.Content == nil }) || o.Input != nil && o.Input.Content == nil:
		return errors.New("a file to validate is missing")
	case !(o.Tolerance >= 0 && o.Tolerance < 1):
		return fmt.Errorf("--rtol: give a relative tolerance between 0 and 1, not %v", o.Tolerance)
	case !(o.Sigma >= 0 && o.Sigma <= 1e6):
		return fmt.Errorf("--sigma: give a positive number of standard deviations, not %v", o.Sigma)
	case o.Quantity != "" && !slices.Contains(model.AllQuantities(), o.Quantity):
		return fmt.Errorf("--quantity: %.40q is not one of %v", o.Quantity, model.AllQuantities())
	}
	return nil
}

func (s *session) tolerance() float64 { return cmp.Or(s.Tolerance, DefaultTolerance) }

func (s *session) note(text string) {
	if !slices.Contains(s.report.Notes, text) {
		s.report.Notes = append(s.report.Notes, text)
	}
}

func (s *session) read(ctx context.Context, file File) error {
	reader, err := tabular.Open(ctx, file.Content, s.Columns)
	if err != nil {
		return err
	}
	if s.Energy != "" || s.Sign != "" || reader.Code != "" || s.isPimdB(reader) {
		return s.readSeries(file.Name, reader)
	}
	return s.readResults(ctx, file.Name, reader)
}
