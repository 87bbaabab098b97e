package validate

import (
	"context"
	"slices"
	"strings"

	"github.com/beadref/beadref/validate/internal/diagnose"
)

// A Cause is a mistake that would explain a failure. docs/diagnosis.md lists them.
type Cause struct {
	// ID is stable, such as "potential-doubled". Later releases may add others.
	ID         string     `json:"id"`
	Text       string     `json:"text"`
	Confidence Confidence `json:"confidence"`
	// Probability weighs it against the other causes, and against a bias that is on
	// no list. It rests on estimates of how common each mistake is.
	Probability float64 `json:"probability"`
	Fitted      *Fitted `json:"fitted,omitempty"` // nil if it has no free parameter
}

// Confidence says how sure a [Cause] is.
type Confidence string

// The degrees of confidence.
const (
	Confident Confidence = "confident" // nothing else comes close
	Tied      Confidence = "tied"      // several causes fit alike
	Possible  Confidence = "possible"  // it fits, but that may be an accident
)

// Fitted is the value of a cause's free parameter, with one standard error.
type Fitted struct {
	Name  string  `json:"name"`
	Value float64 `json:"value"`
	Error float64 `json:"error"`
	Unit  string  `json:"unit,omitempty"`
}

// evidence holds the checks whose numbers can be trusted to mean something.
func evidence(checks []*trial, options Options) diagnose.Evidence {
	e := diagnose.Evidence{Tolerance: options.tolerance(), Measurements: make([]diagnose.Measurement, 0, len(checks))}
	for _, m := range checks {
		if m.reference == nil || m.doubt != "" && m.Verdict == Inconclusive {
			continue
		}
		measurement := diagnose.Measurement{System: m.system, Quantity: m.quantity,
			Value: m.value, Error: m.errorBar, Printed: m.resolution, Exact: m.reference, Freedom: m.freedom, Threshold: m.Threshold,
			Failed: m.Verdict == Fail || m.failedTogether, File: m.file, Run: strings.TrimRight(m.run, ",: "), Source: m.source, Column: m.column,
			Estimator: m.estimator, Reweighted: m.reweighted, Code: m.code, Defaults: m.defaults, Inputs: m.inputs}
		if m.bin != nil {
			measurement.BinStart, measurement.BinWidth = m.bin.low, m.bin.high-m.bin.low
		}
		e.Measurements = append(e.Measurements, measurement)
	}
	return e
}

// addDiagnosis gives the report of a failure its causes, and the hints that state them.
func (r *Report) addDiagnosis(ctx context.Context, checks []*trial, options Options) error {
	d, err := diagnose.Explain(ctx, evidence(checks, options))
	for _, c := range d.Causes {
		r.Causes = append(r.Causes, Cause{c.ID, c.Text, Confidence(c.Confidence), c.Probability, (*Fitted)(c.Fitted)})
	}
	r.Hints, r.Notes = append(r.Hints, d.Hints...), append(r.Notes, d.Notes...)
	explained := len(r.Causes) > 0 && r.Causes[0].Confidence == Confident && r.Causes[0].ID != "estimator"
	if !explained && !options.ReweightedOnly && slices.ContainsFunc(checks, func(m *trial) bool { return m.reweighted && m.Verdict == Pass }) {
		r.Hints = append(r.Hints, "The reweighted energy agrees. If the run samples |det| rather than bosons, its plain energy and sign are others: give --reweighted-only.")
	}
	return err
}
