package bigcalc

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/beadref/beadref/model"
)

// roundingMargin is the number of bits beyond the digits at which a value is
// unlikely to be too near a tie.
const roundingMargin = 10

// normalised checks the options and fills in their defaults.
func (o Options) normalised() (Options, error) {
	o.Digits, o.Method = cmp.Or(o.Digits, DefaultDigits), cmp.Or(o.Method, Auto)
	if o.Digits < 1 || o.Digits > model.MaxDigits {
		return o, fmt.Errorf("%w: %d digits are asked for; give --digits from 1 to %d", model.ErrLimit, o.Digits, model.MaxDigits)
	}
	if !slices.Contains([]Method{Auto, Closed, Newton, Positive, Projection}, o.Method) {
		return o, fmt.Errorf("unknown method %.40q; choose from auto, closed, newton, positive and projection", o.Method)
	}
	var quantities []model.Quantity
	for _, q := range o.Quantities {
		if !slices.Contains(model.AllQuantities(), q) {
			return o, fmt.Errorf("unknown quantity %.40q; choose from %v", q, model.AllQuantities())
		}
		if !slices.Contains(quantities, q) {
			quantities = append(quantities, q)
		}
	}
	if o.Quantities = quantities; len(quantities) == 0 {
		o.Quantities = model.DefaultQuantities()
	}
	return o, nil
}

// A job is rows that share their levels, with the method chosen for them.
type job struct {
	Options
	systems      []model.System
	question     *question
	sketch       sketch
	digitBits    float64
	start        budget
	mirrorMethod Method // for the denominator of the average sign, if it has one
	cost         cost
}

var errZeroSystem = errors.New("the system is empty; make one with model.Spec")

func newJob(systems []model.System, options Options) (*job, error) {
	if systems[0].IsZero() {
		return nil, errZeroSystem
	}
	j := &job{Options: options, systems: systems, question: newQuestion(systems)}
	j.digitBits = math.Ceil(float64(options.Digits)*(math.Ln10/math.Ln2)) + roundingMargin
	j.sketch = newSketch(j.question, options.Quantities)
	if err := cmp.Or(j.question.checkPhases(), j.sketch.serves(options.Method)); err != nil {
		return nil, err
	}
	j.start = j.sketch.choose(options.Method, j.digitBits)
	j.cost = j.sketch.cost(j.start)
	if j.question.needsMirror(options.Quantities) {
		mirror, method := newSketch(j.question.mirrored(), nil), options.Method
		if mirror.serves(method) != nil {
			method = Auto
		}
		b := mirror.choose(method, j.digitBits)
		more := mirror.cost(b)
		j.mirrorMethod, j.cost = b.method, cost{j.cost.seconds + more.seconds, max(j.cost.bytes, more.bytes)}
	}
	return j, j.checkWork(j.start, j.cost)
}

func (j *job) checkWork(b budget, c cost) error {
	if b.prec <= maxPrecision && (j.NoWorkLimit || c.affordable()) {
		return nil
	}
	advice := "try fewer particles, digits or quantities"
	if j.Method != Auto {
		advice = "try --method auto"
	}
	what := fmt.Sprintf("%v by %s, at %.3g bits,", j.systems[len(j.systems)-1], b.method, b.prec)
	if b.prec > maxPrecision {
		return fmt.Errorf("%w: %s would take about %.2g hours, and the limit is 2³⁰ bits; %s", model.ErrLimit, what, c.seconds/3600, advice)
	}
	return c.refusal(what, advice)
}

// quickSeconds is the estimate up to which a job is not worth a goroutine.
const quickSeconds = 0.01

// run certifies the job. One product of huge numbers can outlast a caller's
// patience, so a slow job is left behind on cancellation, and stops by itself at
// its next step.
func (j *job) run(ctx context.Context) ([]Result, error) {
	if j.cost.seconds < quickSeconds && j.sketch.coldLoss() < 1<<14 {
		return j.certify(ctx)
	}
	var results []Result
	done := make(chan error, 1)
	go func() {
		var err error
		results, err = j.certify(ctx)
		done <- err
	}()
	select {
	case err := <-done:
		return results, err
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}
