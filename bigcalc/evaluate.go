package bigcalc

import (
	"context"
	"fmt"
	"math"
	"time"

	"github.com/beadref/beadref/bigcalc/internal/plan"
	"github.com/beadref/beadref/internal/parallel"
	"github.com/beadref/beadref/internal/rows"
	"github.com/beadref/beadref/model"
)

// Evaluate returns the certified quantities of one system.
func Evaluate(ctx context.Context, system model.System, options Options) (Result, error) {
	options, err := options.normalised()
	if err != nil {
		return Result{}, err
	}
	results, err := evaluateShared(ctx, []model.System{system}, options)
	if err != nil {
		return Result{}, err
	}
	return results[0], nil
}

func evaluateShared(ctx context.Context, systems []model.System, options Options) ([]Result, error) {
	j, err := newJob(systems, options)
	if err != nil {
		return nil, err
	}
	return j.run(ctx)
}

// EvaluateAll certifies the systems on all cores, and passes each result to
// yield, in order and from the calling goroutine. Neighbours that differ only in
// n share one recursion. The results do not depend on the number of cores.
//
// It stops at the first error, its own or yield's. Before it starts, it refuses
// what [Estimate] refuses.
func EvaluateAll(ctx context.Context, systems model.Systems, options Options, yield func(Result) error) error {
	options, err := options.normalised()
	if err != nil {
		return err
	}
	seconds, err := estimateSeconds(systems, options)
	if err != nil {
		return err
	}
	batchRows := int(min(batchSeconds*float64(systems.Len())/max(seconds, 1e-6), 256))
	batches := rows.Batches(rows.Groups(systems, sharedRows(options)), batchRows)
	return parallel.Each(ctx, batches, func(ctx context.Context, batch []rows.Group) ([]Result, error) {
		results := make([]Result, 0, len(batch))
		for _, group := range batch {
			if group.Err != nil {
				return nil, group.Err
			}
			more, err := evaluateShared(ctx, group.Systems, options)
			if err != nil {
				return nil, err
			}
			results = append(results, more...)
		}
		return results, nil
	}, yield)
}

// batchSeconds is enough work to hide the cost of handing it to a core.
const batchSeconds = 0.002

// sharedRows limits the rows of one job, whose results are all held at once.
func sharedRows(options Options) int {
	return max(min(4096, 2_000_000/options.Digits, 200_000/max(len(options.Quantities), 1)), 1)
}

// Estimate returns roughly how long [EvaluateAll] would take on one core. It
// looks at a sample of the rows, and returns the error of any that is invalid,
// that the method cannot serve, or that is past the work limit, as the whole may be.
func Estimate(systems model.Systems, options Options) (time.Duration, error) {
	options, err := options.normalised()
	if err != nil {
		return 0, err
	}
	seconds, err := estimateSeconds(systems, options)
	return time.Duration(min(seconds*float64(time.Second), math.MaxInt64/2)), err
}

func estimateSeconds(systems model.Systems, options Options) (float64, error) {
	seconds, err := rows.EstimateTotal(systems, sharedRows(options), func(group []model.System) (float64, error) {
		j, err := newJob(group, options)
		if err != nil {
			return 0, err
		}
		return j.seconds, nil
	})
	if total := (plan.Cost{Seconds: seconds}); err == nil && !options.NoWorkLimit && !total.Affordable() {
		return 0, total.Refusal(fmt.Sprintf("the %d rows", systems.Len()), "try fewer rows or digits")
	}
	return seconds, err
}
