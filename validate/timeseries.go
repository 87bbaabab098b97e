package validate

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"math/big"
	"slices"
	"strconv"

	"github.com/beadref/beadref/internal/decimal"
	"github.com/beadref/beadref/internal/textinput"
	"github.com/beadref/beadref/model"
	"github.com/beadref/beadref/validate/internal/series"
	"github.com/beadref/beadref/validate/internal/tabular"
)

// A recording has a channel for each estimator and then, if there is a sign, one
// for it and one for the reweighted estimator times it.
type recording struct {
	*plan
	*series.Recorder
	reweighted int    // an estimator, or −1
	notFinite  string // the place of the first value that is not
	cut        string // the place of a last line that was left out
}

// readSeries judges the last table of a file: in a log, the earlier ones prepare it.
func (s *session) readSeries(file string, reader *tabular.Reader) error {
	var last *recording
	var err error
	tables := 0
	for more := true; more; more = reader.NextTable() {
		tables++
		var p *plan
		if p, err = s.planSeries(file, reader); err == nil {
			last, err = record(reader, p)
		}
		if err != nil && reader.Code != tabular.LAMMPS {
			break
		}
	}
	if err = cmp.Or(reader.Err(), err); err != nil {
		return err
	}
	if tables > 1 {
		s.note(fmt.Sprintf("%s has %d runs, and only the last is judged.", file, tables))
	}
	if last.cut != "" {
		s.note(fmt.Sprintf("%s: %s is cut short, and was left out.", file, last.cut))
	}
	return s.measure(file, last)
}

// A term is a column times a factor.
type term struct {
	column int
	factor float64
}

func record(reader *tabular.Reader, p *plan) (*recording, error) {
	r := &recording{plan: p, reweighted: -1}
	terms := make([][]term, len(p.estimators))
	var used []int
	for i, e := range p.estimators {
		for _, column := range slices.Sorted(maps.Keys(e.form.factors)) {
			terms[i], used = append(terms[i], term{column, e.form.factors[column]}), append(used, column)
		}
	}
	channels := make([]float64, len(p.estimators))
	if p.sign >= 0 {
		r.reweighted = slices.IndexFunc(p.estimators, func(e estimator) bool { return e.reweighs })
		channels, used = append(channels, 0, 0), append(used, p.sign)
	}
	used = slices.Compact(slices.Sorted(slices.Values(used)))
	r.Recorder = series.NewRecorder(len(channels))
	var numbers textinput.Numbers
	row := make([]float64, len(reader.Names))
	for reader.Next() {
		if reader.MaybeCut && (len(reader.Fields) < len(row) || used[len(used)-1] == len(row)-1) {
			r.cut = reader.Place()
			break
		}
		for _, column := range used {
			var err error
			if row[column], err = numbers.Float(reader.Fields[column]); err != nil {
				return nil, fmt.Errorf("%s: %s: %w", reader.Place(), reader.Names[column], err)
			}
		}
		for i, e := range p.estimators {
			channels[i] = e.form.constant
			for _, t := range terms[i] {
				channels[i] += t.factor * row[t.column]
			}
		}
		if p.sign >= 0 {
			channels[len(terms)], channels[len(terms)+1] = row[p.sign], row[p.sign]*channels[max(r.reweighted, 0)]
		}
		// The square of a value must be finite too.
		if r.notFinite == "" && slices.ContainsFunc(channels, func(x float64) bool { return !(math.Abs(x) < 1e140) }) {
			r.notFinite = reader.Place()
		}
		r.Add(channels)
	}
	return r, nil
}

// withXi returns the system with the sign of ξ chosen.
func withXi(system model.System, sign int64) (model.System, error) {
	spec, xi := system.Spec(), system.Xi()
	spec.Statistics, spec.Xi = "", xi.Abs(xi).Mul(xi, big.NewRat(sign, 1)).RatString()
	return spec.System()
}

// signSigmas is how far from zero an average sign must be to divide by it.
const signSigmas = 4

// measure turns a recording into measurements.
func (s *session) measure(file string, r *recording) (err error) {
	reading := Reading{File: file, Kind: r.kind, Rows: r.Rows, Columns: r.columns}
	defer func() { s.report.Files = append(s.report.Files, reading) }()
	quantity := cmp.Or(s.Quantity, model.ET)
	if r.notFinite != "" {
		s.measurements = append(s.measurements, &measurement{system: r.system, Check: Check{File: file, Source: r.notFinite, Quantity: quantity, Measured: "NaN"}})
		return nil
	}
	run, first := r.Finish(), len(s.measurements)
	reading.Dropped = run.Dropped
	add := func(source string, system model.System, q model.Quantity, e series.Estimate, channel int) *measurement {
		m := newSeriesMeasurement(Check{File: file, Source: source, Quantity: q}, e, r.Rows-run.Dropped)
		// The checks of one run are correlated, and so are the logs of its beads.
		m.system, m.independent = system, len(s.measurements) == first && r.kind != string(tabular.LAMMPS)
		trace := Trace{Check: len(s.measurements)}
		if channel >= 0 {
			trace.Means, trace.RowsPerMean = run.Trace(channel)
		}
		for _, level := range e.Levels {
			trace.BlockRows, trace.Errors = append(trace.BlockRows, level.Rows), append(trace.Errors, level.Error)
		}
		s.measurements, reading.Traces = append(s.measurements, m), append(reading.Traces, trace)
		return m
	}
	sampled, fermions := r.system, r.system
	if r.sign >= 0 {
		if sampled, err = withXi(r.system, 1); err == nil {
			fermions, err = withXi(r.system, -1)
		}
		if err != nil {
			return err
		}
	}
	for i := 0; i < len(r.estimators) && !s.ReweightedOnly; i++ {
		add(r.estimators[i].text, sampled, quantity, run.Mean(i), i)
	}
	if r.sign < 0 {
		return nil
	}
	signChannel := len(r.estimators)
	sign := run.Mean(signChannel)
	if !s.ReweightedOnly {
		add(r.columns[r.sign].Name, fermions, model.Sign, sign, signChannel)
	}
	if r.reweighted < 0 {
		s.measurements = append(s.measurements, &measurement{system: fermions, Check: Check{File: file, Source: "reweighted", Quantity: quantity},
			doubt: "only a virial estimator may be reweighted by the sign, and none is given"})
		return nil
	}
	m := add(r.estimators[r.reweighted].text+", reweighted", fermions, quantity, run.Ratio(signChannel+1, signChannel), -1)
	if m.reweighted = true; math.Abs(sign.Mean) <= signSigmas*sign.Error {
		m.doubt = fmt.Sprintf("the average sign, %.2g ± %.1g, is consistent with zero, so reweighting tells nothing; run longer or warmer", sign.Mean, sign.Error)
	}
	return nil
}

func newSeriesMeasurement(check Check, e series.Estimate, rows int) *measurement {
	m := &measurement{Check: check, freedom: e.Freedom}
	m.Measured, m.Error = strconv.FormatFloat(e.Mean, 'g', 12, 64), strconv.FormatFloat(e.Error, 'g', 4, 64)
	m.value, _ = decimal.Parse(m.Measured) // nil, as for any NaN, if the signs sum to zero
	if e.Error > 0 {
		m.errorBar, _ = decimal.Parse(m.Error)
	}
	if !e.Levelled {
		m.doubt = fmt.Sprintf("the run is too short, or still drifting: over its %d rows the error bar has not levelled off; run longer", rows)
	}
	return m
}
