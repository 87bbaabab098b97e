package compare

import (
	"context"
	"slices"

	"github.com/beadref/beadref/bigcalc"
	"github.com/beadref/beadref/float64calc"
	"github.com/beadref/beadref/model"
)

// A trial is the comparison of rows that share one recursion.
type trial struct {
	*comparer
	systems model.List
	truths  []truth
	rows    []Row
	// propagatorBits is the predicted loss, and single the one particle that measures
	// it. That has no values if no run has the printed propagator.
	propagatorBits float64
	single         truth
}

func (c *comparer) newTrial(ctx context.Context, systems model.List) (*trial, error) {
	t := &trial{comparer: c, systems: systems}
	if forecast, err := float64calc.Predict(systems, float64calc.Options{Method: float64calc.Newton}); err == nil {
		t.propagatorBits = forecast.PropagatorBits
	}
	if err := bigcalc.EvaluateAll(ctx, systems, c.reference, func(result bigcalc.Result) error {
		t.addRow(result)
		return nil
	}); err != nil {
		return nil, err
	}
	spec := systems[0].Spec()
	spec.N = "1"
	single, err := spec.System()
	if err != nil || !slices.ContainsFunc(c.contenders, contender.isPrinted) {
		return t, nil // the propagator's loss goes unmeasured
	}
	if t.single = t.truths[0]; systems[0].Particles() > 1 {
		options := c.reference
		options.Quantities = []model.Quantity{model.Z, model.ET}
		result, err := bigcalc.Evaluate(ctx, single, options)
		if err != nil {
			return nil, err
		}
		t.single = newTruth(result)
	}
	return t, nil
}

func (t *trial) addRow(result bigcalc.Result) {
	truth := newTruth(result)
	row := Row{
		System:     result.System.Spec(),
		BitsNeeded: truth.bitsNeeded(t.propagatorBits, t.Quantities, t.Target),
		Propagator: Loss{Predicted: tenths(t.propagatorBits), Status: Skipped},
		Recursion:  Loss{Predicted: tenths(truth.cancelledBits()), Status: Skipped},
		Certified:  map[model.Quantity]bigcalc.Value{},
	}
	for _, q := range t.Quantities {
		if value, exists := result.Values[q]; exists {
			row.Certified[q] = value
			continue
		}
		if row.Refused == nil {
			row.Refused = map[model.Quantity]string{}
		}
		row.Refused[q] = result.Refused[q]
	}
	t.truths, t.rows = append(t.truths, truth), append(t.rows, row)
}

func (t *trial) skip(c contender) {
	for i := range t.rows {
		t.rows[i].Runs = append(t.rows[i].Runs, c.newRun())
	}
}

// run adds a contender's run to every row.
func (t *trial) run(ctx context.Context, c contender) error {
	values, err := c.evaluate(ctx, t.systems, including(t.Quantities, model.Z))
	if err != nil {
		return err
	}
	for i := range t.rows {
		t.rows[i].Runs = append(t.rows[i].Runs, t.truths[i].judge(c, values[i], t.Quantities))
	}
	if !c.isPrinted() {
		return nil
	}
	if err := t.measurePropagator(ctx, c); err != nil {
		return err
	}
	if c.method == "newton" {
		if err := t.measureRecursion(ctx, c, values); err != nil {
			return err
		}
	}
	return t.blamePropagator(ctx, c)
}

func (t *trial) lastRun(i int) *Run { return &t.rows[i].Runs[len(t.rows[i].Runs)-1] }

// measurePropagator runs one particle, which has no exchange to sum over.
func (t *trial) measurePropagator(ctx context.Context, c contender) error {
	if t.single.values == nil {
		return nil
	}
	values, err := c.evaluate(ctx, model.List{t.single.system}, []model.Quantity{model.Z})
	if err != nil {
		return err
	}
	z := values[0][model.Z]
	status := t.single.status(model.Z, z, c)
	if status != OK && !t.single.outOfRange(model.Z, c) {
		status = SmallStep
	}
	for i := range t.rows {
		t.lastRun(i).Propagator = t.rows[i].Propagator.record(c, status, t.single.digits(model.Z, z), t.single.exponentBits())
	}
	return nil
}

// propagatorMatters reports whether a stable propagator would make any difference.
func (t *trial) propagatorMatters() bool { return t.propagatorBits >= 1 }

// measureRecursion runs the recursion with a stable propagator.
func (t *trial) measureRecursion(ctx context.Context, c contender, values []texts) (err error) {
	if c.stablePropagator = true; t.propagatorMatters() {
		if values, err = c.evaluate(ctx, t.systems, []model.Quantity{model.Z}); err != nil {
			return err
		}
	}
	for i, truth := range t.truths {
		z := values[i][model.Z]
		status, digits := truth.status(model.Z, z, c), truth.digits(model.Z, z)
		if slices.Max(truth.system.Species()) == 1 { // nothing recurs
			status, digits = OK, digitsOf(c.bits)
		}
		t.lastRun(i).Recursion = t.rows[i].Recursion.record(c, status, digits, 0)
	}
	return nil
}

// blamePropagator gives the status SmallStep to the runs that a stable propagator
// would mend, or would give more than one digit back.
func (t *trial) blamePropagator(ctx context.Context, c contender) error {
	var suspects []int
	var systems model.List
	for i := range t.rows {
		run := t.lastRun(i)
		mendable := t.propagatorMatters() && run.Propagator != nil && (run.Recursion == nil || run.Recursion.CorrectDigits > 0)
		if mendable && run.Status != OK && run.Status != NaN {
			suspects, systems = append(suspects, i), append(systems, t.systems[i])
		}
	}
	if len(suspects) == 0 {
		return nil
	}
	c.stablePropagator = true
	values, err := c.evaluate(ctx, systems, including(t.Quantities, model.Z))
	if err != nil {
		return err
	}
	for k, i := range suspects {
		run, mended := t.lastRun(i), t.truths[i].judge(c, values[k], t.Quantities)
		// Where the recursion cancels too, its noise alone may differ by a digit or two.
		quiet := run.Recursion == nil || t.rows[i].Recursion.Predicted <= t.propagatorBits
		harmful := run.Propagator.Status == SmallStep
		if mended.Status == OK && quiet || (quiet || harmful) && mended.LeastDigits() > run.LeastDigits()+1 {
			if run.Status, run.Propagator.Status = SmallStep, SmallStep; c.isFloat64 {
				t.rows[i].Propagator.Status = SmallStep
			}
		}
	}
	return nil
}
