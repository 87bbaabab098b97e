package validate

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/beadref/beadref/internal/decimal"
	"github.com/beadref/beadref/model"
	"github.com/beadref/beadref/validate/internal/series"
)

// A run is a stretch of a time series in which the step counter does not start
// again. Its recorder has a channel for each estimator and then, if there is a
// sign, one for that and one for each estimator times it.
type run struct {
	*plan
	*series.Recorder
	constants  parameters // from columns that keep one value
	notFinite  []string   // for each channel, the place of the first value that is not
	lastPlace  []float64  // for each column, the finest decimal place printed in the first rows
	unreadable int        // rows
}

// tolerated is how many damaged rows a run may have, as a crash and a restart leave them.
func (r *run) tolerated() int { return 1 + r.Rows/100 }

// A rowSource is the current row of an output, or a row that is held.
type rowSource interface {
	Cell(column int) string
	Float(column int) (float64, error)
	Place() string // slow, so not for every row
	Extent() (first, last int)
	Cut() bool
	UnderNewHeader() bool
}

// A seriesReader records the rows of a table, and of any table that goes on from it.
type seriesReader struct {
	*tableReader
	*plan
	pattern  part // what each run starts from
	current  *part
	values   []float64
	channels []float64
	constant []string // the cells of the plan's settings
	fault    error    // of the first unreadable row
}

// A counter follows a column that may count the steps.
type counter struct {
	column      int
	trusted     bool // by its name, or because it has risen steadily
	value, step float64
	steady      int // rows for which it has risen by step
}

// steadyRows make a counter of a column whose name does not say so.
const steadyRows = 4

func (s *seriesReader) hasCounter() bool {
	return slices.ContainsFunc(s.counters, func(c counter) bool { return c.trusted })
}

// maxRuns bounds the memory that their recorders take.
const maxRuns = 1000

// continues reports whether a table is more of the same series. The counter then
// decides whether it is more of the same run.
func (s *seriesReader) continues(header []string, p *part) bool {
	if s == nil || !s.hasCounter() || !slices.Equal(header, s.header) || p.setup != s.pattern.setup {
		return false
	}
	before, now := s.pattern.stated.spec(), p.stated.spec()
	// A step that the system does not need is that of a move, which a run may tune.
	if given := p.given(s.options).spec(); given.Beads != "" && settles(given, "tau") {
		now.TimeStep = before.TimeStep
	}
	return before == now
}

func (s *seriesReader) read() error {
	if s.current == nil {
		s.startRun(s.pattern.span)
	}
	for i, row := range s.ahead {
		if err := s.add(row, i == 0); err != nil {
			return err
		}
	}
	for first := len(s.ahead) == 0; s.output.Next(); first = false {
		if err := s.add(s.output, first); err != nil {
			return err
		}
	}
	// A table without one readable row is not a series at all.
	if r := s.current.run; r.Rows == 0 {
		s.current.run, s.current.fault, s.series = nil, cmp.Or(s.fault, fmt.Errorf("%v has no whole row", s.current.span)), nil
	} else if r.unreadable > r.tolerated() {
		return s.fault
	}
	return nil
}

// startRun begins a part at a row.
func (s *seriesReader) startRun(at span) {
	p := s.pattern
	p.span, p.run = at, &run{plan: s.plan, Recorder: series.NewRecorder(len(s.channels)),
		notFinite: make([]string, len(s.channels)), lastPlace: slices.Repeat([]float64{math.Inf(1)}, len(s.header))}
	s.current, s.parts = &p, append(s.parts, &p)
}

func (s *seriesReader) add(row rowSource, startsTable bool) error {
	if reason := s.parse(row); reason != "" {
		s.current.leftOut.add(row.Place(), "", reason)
		return nil
	}
	rose, fell := s.count(row)
	switch changed := s.settingsChange(row); {
	case s.current.rows == 0:
	case fell && !rose || changed || row.UnderNewHeader() && !s.hasCounter():
		if len(s.parts) >= maxRuns {
			return fmt.Errorf("%s: %w: the step counter starts again more than %d times; if it is no counter, rename it with --columns", row.Place(), model.ErrLimit, maxRuns)
		}
		s.startRun(spanOf(row.Place()))
	case startsTable && !rose:
		s.current.leftOut.add(row.Place(), "", "it repeats the last step of the table before")
		return nil
	}
	if s.current.rows == 0 {
		if err := s.takeRunSettings(row); err != nil {
			return fmt.Errorf("%s: %w", row.Place(), err)
		}
	}
	s.record(row)
	s.current.rows++
	_, s.current.last = row.Extent()
	return nil
}

// parse reads the cells that are used, or says why the row is left out.
func (s *seriesReader) parse(row rowSource) (reason string) {
	if row.Cut() && s.used[len(s.used)-1] == len(s.header)-1 {
		return "it has no line end, and may be cut short"
	}
	for _, column := range s.used {
		var err error
		if s.values[column], err = row.Float(column); err != nil {
			s.current.run.unreadable++
			s.fault = cmp.Or(s.fault, fmt.Errorf("%s: %s: %w", row.Place(), s.nameOf(column), err))
			return fmt.Sprintf("its %s is not a number", s.nameOf(column))
		}
	}
	return ""
}

// count reports whether any counter rose from the row before, and whether any fell.
func (s *seriesReader) count(row rowSource) (rose, fell bool) {
	for i := range s.counters {
		c := &s.counters[i]
		value, err := row.Float(c.column)
		if err != nil {
			continue
		}
		step := value - c.value
		rose, fell = rose || step > 0 && c.trusted, fell || step < 0 && c.trusted
		if c.steady++; !(math.Abs(step-c.step) < 1e-3*step) {
			c.steady = 0
		}
		c.value, c.step, c.trusted = value, step, c.trusted || c.steady >= steadyRows
	}
	return rose, fell
}

func (s *seriesReader) settingsChange(row rowSource) (changed bool) {
	for i, setting := range s.settings {
		changed = changed || row.Cell(setting.column) != s.constant[i]
		s.constant[i] = row.Cell(setting.column)
	}
	return changed
}

func (s *seriesReader) takeRunSettings(row rowSource) error {
	for _, setting := range s.settings {
		p, err := columnParameter(setting.Column, row.Cell(setting.column), s.pattern.context(s.options).Given, nil)
		if err != nil {
			return err
		}
		if isSure(setting.Column) {
			s.current.run.constants = append(s.current.run.constants, p...)
		} else {
			s.current.stated = p.over(s.current.stated)
		}
	}
	return nil
}

// rowsForPlaces are enough to meet a value that does not end in a dropped zero.
const rowsForPlaces = 30

func (s *seriesReader) record(row rowSource) {
	r, count := s.current.run, len(s.estimators)
	for i, e := range s.estimators {
		sum := e.form.Constant
		for _, t := range e.form.Terms {
			x := s.values[t.Column]*s.columns[t.Column].Factor + s.columns[t.Column].Offset
			product := t.Factor
			for range t.Power {
				product *= x
			}
			sum += product
		}
		if s.channels[i] = sum; s.sign >= 0 {
			s.channels[count], s.channels[count+1+i] = s.values[s.sign], s.values[s.sign]*sum
		}
	}
	for i, x := range s.channels {
		// The square of a value must be finite too.
		if !(math.Abs(x) < 1e140) {
			s.channels[i], r.notFinite[i] = 0, cmp.Or(r.notFinite[i], row.Place())
		}
	}
	for i := 0; r.Rows < rowsForPlaces && i < len(s.used); i++ {
		if x, err := decimal.Parse(row.Cell(s.used[i])); err == nil {
			r.lastPlace[s.used[i]] = min(r.lastPlace[s.used[i]], toFloat(x.LastPlace()))
		}
	}
	r.Add(s.channels)
}
