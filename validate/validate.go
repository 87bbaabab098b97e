// Package validate judges another code's output against the exact value at its
// bead number, and on a failure names the usual mistakes that fit.
//
// A file holds tables of results or raw time series. docs/validate.md describes
// the formats and the statistics.
//
// The work has four steps, each of which hands the next a value. Reading cuts the
// files into parts, and accounts for every line. Measuring gives each part its
// system, with the origin of every parameter, and turns it into measurements.
// Judging compares those with the exact values. Diagnosing explains the verdict.
package validate

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/beadref/beadref/golden"
	"github.com/beadref/beadref/model"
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
	// Input is the run's i-PI XML, pimd-b ini or DelMaestro log. It may also be
	// given among the files.
	Input *File
	// Open, if set, opens the log that a code writes beside its output. It gets a
	// name that is made from the output's.
	Open func(name string) (io.ReadCloser, error)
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
	// Energies are further expressions like Energy. Each is checked.
	Energies []string
	// Observe gives other quantities of a time series, as in "x2=xsq".
	Observe []string
	// Values are results that need no file, as in "E_T=0.4851(5)".
	Values []string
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

// Run judges the files together.
func Run(ctx context.Context, files []File, options Options) (*Report, error) {
	warning := options.dropBlankEnergies()
	if err := options.check(files); err != nil {
		return nil, err
	}
	readouts, err := read(ctx, files, options)
	if err != nil {
		return nil, err
	}
	survey, err := measure(ctx, readouts, options)
	if err != nil {
		return nil, err
	}
	survey.warn(warning)
	judgement, err := judge(ctx, survey.measurements, options)
	if err != nil {
		return nil, err
	}
	survey.measurements = nil // the checks have their own copies
	return explain(ctx, survey, judgement, options)
}

// dropBlankEnergies moves Energy into Energies, less those that are blank, of which it warns.
func (o *Options) dropBlankEnergies() (warning string) {
	all := slices.Clone(o.Energies)
	if o.Energy != "" {
		all = slices.Insert(all, 0, o.Energy)
	}
	o.Energy, o.Energies = "", slices.DeleteFunc(all, func(text string) bool { return strings.TrimSpace(text) == "" })
	if len(o.Energies) < len(all) {
		return "An --energy is empty, and was passed over. A shell keeps '$2' only in single quotes."
	}
	return ""
}

func (o Options) check(files []File) error {
	switch {
	case len(files)+len(o.Values) == 0:
		return errors.New("a file to validate is missing; give one, or type a result as in --value 'E_T=0.4851(5)'")
	case slices.ContainsFunc(files, func(f File) bool { return f.Content == nil }) || o.Input != nil && o.Input.Content == nil:
		return errors.New("a file to validate is missing")
	case len(files) == 0 && o.asksForSeries():
		return errors.New("--energy, --observe and --sign name the columns of a file, and none is given")
	case !(o.Tolerance >= 0 && o.Tolerance < 1):
		return fmt.Errorf("--rtol: give a relative tolerance between 0 and 1, not %v", o.Tolerance)
	case !(o.Sigma >= 0 && o.Sigma <= 1e6):
		return fmt.Errorf("--sigma: give a positive number of standard deviations, not %v", o.Sigma)
	case o.Quantity != "" && o.Quantity.Check() != nil:
		return fmt.Errorf("--quantity: %w", o.Quantity.Check())
	}
	return nil
}

func (o Options) tolerance() float64 { return cmp.Or(o.Tolerance, DefaultTolerance) }

func (o Options) asksForSeries() bool {
	return o.Sign != "" || len(o.Energies)+len(o.Observe) > 0
}

// remarks are what a step has to tell the user, apart from its results.
type remarks struct {
	notes    []string
	warnings []string // hints if the verdict is a failure, and otherwise notes
}

// maxRemarks of each kind are kept, since a file may give cause for one in every row.
const maxRemarks = 40

func addRemarks(list []string, texts ...string) []string {
	for _, text := range texts {
		if text != "" && len(list) < maxRemarks && !slices.Contains(list, text) {
			list = append(list, text)
		}
	}
	return list
}

func (r *remarks) note(texts ...string) { r.notes = addRemarks(r.notes, texts...) }
func (r *remarks) warn(texts ...string) { r.warnings = addRemarks(r.warnings, texts...) }

func (r *remarks) take(other remarks) {
	r.note(other.notes...)
	r.warn(other.warnings...)
}
