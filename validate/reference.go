package validate

import (
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/beadref/beadref/bigcalc"
	"github.com/beadref/beadref/internal/decimal"
	"github.com/beadref/beadref/model"
)

// An exact is what a measurement is compared with.
type exact struct {
	reference, radius *decimal.Number // nil if there is none
	lack              string          // why there is none
	text              string
}

func exactOf(result bigcalc.Result, q model.Quantity) (e exact) {
	value := result.Values[q]
	e.reference, _ = decimal.Parse(value.Decimal) // nil if it is absent
	e.radius, _ = decimal.Parse(value.Radius)
	if e.text = value.Decimal; result.Refused[q] != "" {
		e.lack = "it does not exist: " + result.Refused[q]
	} else if e.reference == nil {
		e.lack = "the golden table has no " + string(q) + " for this system"
	}
	return e
}

// findExact returns the exact value of each measurement, or why it has none.
func findExact(ctx context.Context, measurements []*measurement, options Options) ([]exact, error) {
	found := make([]exact, len(measurements))
	questions := make([]question, 0, len(measurements))
	var points, bins []int
	for i, m := range measurements {
		switch {
		case options.Golden == nil && m.bin != nil:
			bins = append(bins, i)
		case options.Golden == nil:
			points, questions = append(points, i), append(questions, question{m.system, m.quantity, m.testableDigits(options)})
		case m.bin != nil:
			found[i].lack = "a golden table has the density at points, and this is a mean over a bin; leave out --golden"
		default:
			row, ok := options.Golden.Lookup(m.system)
			if found[i] = exactOf(row.Result, m.quantity); !ok {
				found[i].lack = "the golden table has no row for this system"
			}
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
	}
	answers, err := ask(ctx, questions, options)
	if err != nil {
		return nil, err
	}
	for k, i := range points {
		found[i] = answers[k]
	}
	return found, findBinMeans(ctx, measurements, bins, found, options)
}

const (
	// spareDigits keep the reference's rounding a thousand times below what the data resolve.
	spareDigits  = 3
	fewestDigits = 7
	// ampleDigits are given anyway if they take less than ampleTime.
	ampleDigits = 20
	ampleTime   = 100 * time.Millisecond
)

// testableDigits is how many digits of the reference can change the verdict.
func (m *measurement) testableDigits(options Options) int {
	digits := 0.0
	if finest := m.errorBar; m.value != nil && m.value.Sign() != 0 {
		if finest == nil {
			finest = m.resolution
		}
		if digits = float64(m.value.Digits()); finest != nil {
			digits = m.value.Log10() - finest.Log10() + 1
		}
	}
	if m.errorBar == nil && options.Tolerance > 0 {
		digits = max(digits, 1-math.Log10(options.Tolerance))
	}
	return int(max(min(math.Ceil(digits)+spareDigits, model.MaxDigits), fewestDigits))
}

// A question is one value that the engine is asked for.
type question struct {
	system   model.System
	quantity model.Quantity
	digits   int
}

// A request is the questions about one system.
type request struct {
	system     model.System
	quantities []model.Quantity
	askers     map[model.Quantity][]int
	digits     int
}

// ask computes each system once, and only for its own quantities and digits.
// Systems that want the same go to the engine together, so that they share work.
func ask(ctx context.Context, questions []question, options Options) ([]exact, error) {
	var requests []*request
	open := map[model.Spec]*request{}
	for i, q := range questions {
		spec := q.system.Spec()
		r := open[spec]
		if r == nil || len(r.quantities) == model.MaxQuantities {
			r = &request{system: q.system, askers: map[model.Quantity][]int{}}
			open[spec], requests = r, append(requests, r)
		}
		if r.askers[q.quantity] == nil {
			r.quantities = append(r.quantities, q.quantity)
		}
		r.askers[q.quantity], r.digits = append(r.askers[q.quantity], i), max(r.digits, q.digits)
	}
	var keys []string
	batches := map[string][]*request{}
	for _, r := range requests {
		key := fmt.Sprint(r.quantities, r.digits/ampleDigits)
		if batches[key] == nil {
			keys = append(keys, key)
		}
		batches[key] = append(batches[key], r)
	}
	answers := make([]exact, len(questions))
	for _, key := range keys {
		if err := answer(ctx, batches[key], answers, options); err != nil {
			return nil, err
		}
	}
	return answers, nil
}

func answer(ctx context.Context, batch []*request, answers []exact, options Options) error {
	var systems model.List
	engine := bigcalc.Options{Quantities: slices.Clone(batch[0].quantities), NoWorkLimit: options.NoWorkLimit}
	for _, r := range batch {
		systems, engine.Digits = append(systems, r.system), max(engine.Digits, r.digits)
	}
	ample := engine
	ample.Digits = max(engine.Digits, ampleDigits)
	if estimate, err := bigcalc.Estimate(systems, ample); err == nil && estimate < ampleTime {
		engine = ample
	}
	return bigcalc.EvaluateAll(ctx, systems, engine, func(result bigcalc.Result) error {
		for q, askers := range batch[0].askers {
			for _, i := range askers {
				answers[i] = exactOf(result, q)
			}
		}
		batch = batch[1:]
		return nil
	})
}
