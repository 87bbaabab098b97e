package bigcalc

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/beadref/beadref/bigcalc/internal/kind"
	"github.com/beadref/beadref/bigcalc/internal/plan"
	"github.com/beadref/beadref/model"
)

// normalised checks the options, drops repeated quantities, and fills in the
// default digits and method.
func (o Options) normalised() (Options, error) {
	o.Digits, o.Method = cmp.Or(o.Digits, DefaultDigits), cmp.Or(o.Method, Auto)
	if o.Digits < 1 || o.Digits > model.MaxDigits {
		return o, fmt.Errorf("%w: %d digits are asked for; give --digits from 1 to %d", model.ErrLimit, o.Digits, model.MaxDigits)
	}
	if !slices.Contains([]Method{Auto, Closed, Newton, Positive, Projection, Regrid}, o.Method) {
		return o, fmt.Errorf("unknown method %.40q; choose from auto, closed, newton, positive, projection and regrid", o.Method)
	}
	var quantities []model.Quantity
	seen := make(map[model.Quantity]bool, len(o.Quantities))
	for _, q := range o.Quantities {
		if err := q.Check(); err != nil {
			return o, err
		}
		if !seen[q] {
			seen[q], quantities = true, append(quantities, q)
		}
	}
	if o.Quantities = quantities; len(quantities) > model.MaxQuantities {
		return o, fmt.Errorf("%w: %d quantities are asked for; a row may have %d", model.ErrLimit, len(quantities), model.MaxQuantities)
	}
	if len(quantities) == 0 {
		o.Quantities = model.DefaultQuantities()
	}
	return o, nil
}

// A job is rows that share their levels, planned and found affordable.
type job struct {
	results    []Result
	certifiers []*certifier // one for each share of the rows
	seconds    float64      // the estimate
	mayBeSlow  bool         // whatever the estimate says
}

func newJob(systems []model.System, options Options) (*job, error) {
	j := &job{results: make([]Result, len(systems))}
	whole := kind.Request{
		Systems: systems, Quantities: options.Quantities,
		Method: plan.Method(options.Method), DigitBits: plan.DigitBits(options.Digits),
	}
	shares, err := splitByDefinition(whole, func(row int, q model.Quantity, reason string) { j.results[row].refuse(q, reason) })
	if err != nil {
		return nil, err
	}
	for _, s := range shares {
		problem, err := newProblem(s.Request)
		if err != nil {
			return nil, err
		}
		b := problem.Start()
		c := &certifier{Options: options, request: s.Request, problem: problem}
		c.progress = plan.Progress{Scales: problem.Scales(b), DigitBits: s.DigitBits, First: b}
		for i, row := range s.rows {
			result := &j.results[row]
			result.System, result.Method = s.Systems[i], Method(b.Method)
			c.open = append(c.open, openRow{result: result})
		}
		if len(s.Quantities) == 0 {
			continue
		}
		cost := problem.Cost(b)
		if err := c.checkWork(b, cost); err != nil {
			return nil, err
		}
		j.certifiers, j.seconds = append(j.certifiers, c), j.seconds+cost.Seconds
		j.mayBeSlow = j.mayBeSlow || c.progress.TinyWhenCold && c.progress.ColdBits >= 1<<14
	}
	return j, nil
}

// quickSeconds is the estimate up to which a job is not worth a goroutine.
const quickSeconds = 0.01

// run certifies the job. One product of huge numbers can outlast a caller's
// patience, so a slow job is left behind on cancellation, and stops by itself at
// its next step.
func (j *job) run(ctx context.Context) ([]Result, error) {
	if j.seconds < quickSeconds && !j.mayBeSlow {
		return j.results, j.certify(ctx)
	}
	done := make(chan error, 1)
	go func() { done <- j.certify(ctx) }()
	select {
	case err := <-done:
		return j.results, err
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}

func (j *job) certify(ctx context.Context) error {
	for i := range j.results {
		j.results[i].Values = map[model.Quantity]Value{}
	}
	for _, c := range j.certifiers {
		if err := c.certify(ctx); err != nil {
			return err
		}
	}
	return nil
}
