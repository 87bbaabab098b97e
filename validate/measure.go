package validate

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/beadref/beadref/internal/decimal"
	"github.com/beadref/beadref/model"
	"github.com/beadref/beadref/validate/internal/diagnose"
	"github.com/beadref/beadref/validate/internal/names"
)

// A measurement is one of the user's numbers, in the units of its system.
type measurement struct {
	file, source    string
	column          string // what the user calls it; the rows of a table's column share it
	system          model.System
	quantity        model.Quantity
	measured, error string // as they are shown

	value      *decimal.Number // nil if it is not finite
	errorBar   *decimal.Number // nil if there is none
	resolution *decimal.Number // the last place printed, or nil
	freedom    float64         // of the error bar; 0 if it is taken as exact
	doubt      string          // why the data allow no verdict
	short      *shortRun       // set if the doubt is only that the run is short

	// Measurements of a quantity with the same pool above 0 are independent, and are also tested together.
	pool       int
	curve      *curve // nil unless it is a point of one
	bin        *bin   // nil unless it is a mean over one
	reweighted bool
	run        string // tells the runs of one file apart
	// extra marks a quantity of a run that nobody asked for, beside its energy. It can
	// fail the run, but if it allows no verdict the energy's stands.
	extra     bool
	estimator diagnose.Estimator
	code      diagnose.Code
	defaults  []string // the keys that nobody gave
	inputs    []string // and those from the run's input
}

// A shortRun has an error bar that has not levelled off, and may get a verdict all the same.
type shortRun struct {
	// independent rows show no correlation, so that Student's t may pass them.
	independent bool
	// reach is the deviation that no correlation could explain, but for a chance.
	reach func(chance float64) float64
}

// A survey is every measurement, with the account of how each was got and what was left out.
type survey struct {
	measurements []*measurement
	readings     []Reading
	leftOut      []Omission
	remarks
}

// A finding is what one part adds to the survey. Its traces count checks from its own first.
type finding struct {
	measurements []*measurement
	reading      Reading
	leftOut      ledger
	remarks
}

// An unusable part is left out if its file has another that can be judged.
type unusable struct{ error }

func (u unusable) Unwrap() error { return u.error }

func measure(ctx context.Context, readouts []readout, options Options) (survey, error) {
	s := survey{leftOut: []Omission{}}
	for _, r := range readouts {
		if err := s.addFile(ctx, r, options); err != nil {
			return s, fmt.Errorf("%s: %w", r.name, err)
		}
	}
	s.warn(nearestImageWarning(s.measurements))
	return s, nil
}

// fewestRows make a run worth judging, unless it is the last of its file.
const fewestRows = 10

func (s *survey) addFile(ctx context.Context, r readout, options Options) error {
	var largest *part // of those that are unusable
	var cause error
	leftOut, firstReading := slices.Clone(r.leftOut), len(s.readings)
	hasRun := slices.ContainsFunc(r.parts, func(p *part) bool { return p.run != nil })
	for i, p := range r.parts {
		var f finding
		err := error(unusable{p.fault})
		switch {
		case hasRun && p.results != nil && p.results.rows[0].places != nil && !p.results.hasErrorBars():
			err = unusable{errors.New("beside a time series, a value with no error bar may be one sample or a rounded mean")}
		case p.results != nil:
			f, err = measureResults(ctx, p, options)
		case p.run != nil && p.rows < fewestRows && slices.ContainsFunc(r.parts[i+1:], func(later *part) bool { return later.run != nil }):
			err = unusable{errors.New("this run is too short to judge, and another follows it")}
		case p.run != nil:
			f, err = measureRun(p, len(r.parts) == 1, options)
		}
		switch {
		case err == nil:
			s.addFinding(r.name, p, f)
			leftOut = slices.Concat(leftOut, p.leftOut, f.leftOut)
		case p.essential || !errors.As(err, new(unusable)):
			return err
		default:
			if leftOut = append(leftOut, p.omission(err.Error())); largest == nil || p.rows >= largest.rows {
				largest, cause = p, err
			}
		}
	}
	switch judged := s.readings[firstReading:]; {
	case len(judged) == 0:
		return cmp.Or(cause, errors.New("it gives parameters, but no result"))
	case len(r.parts) == 1:
		judged[0].Place = ""
	}
	s.account(r.name, leftOut)
	return nil
}

func (s *survey) addFinding(file string, p *part, f finding) {
	f.reading.File, f.reading.Place, f.reading.Rows = file, p.span.String(), p.rows
	for i := range f.reading.Traces {
		f.reading.Traces[i].Check += len(s.measurements)
	}
	var defaults, inputs []string
	for _, parameter := range f.reading.Parameters {
		if parameter.Origin == FromDefault {
			defaults = append(defaults, parameter.Name)
		} else if parameter.Origin == FromInput {
			inputs = append(inputs, parameter.Name)
		}
	}
	for _, m := range f.measurements {
		if m.file, m.defaults, m.inputs = file, defaults, inputs; p.setup != nil {
			centre := p.setup.Centre
			m.code = diagnose.Code{Name: p.setup.Code, FixedCentre: centre.Setting, CentreFixed: centre.Fixed, CentreFree: centre.Free}
		}
	}
	s.measurements, s.readings = append(s.measurements, f.measurements...), append(s.readings, f.reading)
	if p.setup != nil {
		s.take(remarks{p.setup.Notes, p.setup.Warnings})
	}
	s.take(p.remarks)
	s.take(f.remarks)
}

// account files the omissions, and says in a note where data are among them.
func (s *survey) account(file string, leftOut []Omission) {
	var data []Omission
	for i, o := range leftOut {
		if leftOut[i].File = cmp.Or(o.File, file); o.Data {
			data = append(data, leftOut[i])
		}
	}
	slices.SortStableFunc(leftOut, func(a, b Omission) int { return cmp.Compare(a.First, b.First) })
	s.leftOut = append(s.leftOut, leftOut...)
	if len(data) > 0 {
		text := fmt.Sprintf("The verdict does not cover what was left out of %s: %s", file, data[0].Place)
		if len(data) > 1 {
			text += fmt.Sprintf(" and %d more", len(data)-1)
		}
		s.note(text + ".")
	}
}

// lacksEnergy says so where a verdict rests on lesser columns, and another may be the energy.
func lacksEnergy(f finding) string {
	var unknown []string
	for _, c := range f.reading.Columns {
		if c.ReadAs == ignored && names.MayBeEnergy(c.Name) {
			unknown = append(unknown, c.Name)
		}
	}
	if unknown == nil || slices.ContainsFunc(f.measurements, func(m *measurement) bool { return m.quantity == model.ET || m.quantity == model.EH }) {
		return ""
	}
	return fmt.Sprintf("The verdict does not cover the energy. If the column %.40q holds it, say so with --columns, or with --energy for a time series.", unknown[0])
}
