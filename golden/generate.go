package golden

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"slices"
	"time"

	"github.com/beadref/beadref/bigcalc"
	"github.com/beadref/beadref/internal/parallel"
	"github.com/beadref/beadref/internal/rows"
	"github.com/beadref/beadref/model"
)

// Options steer [Generate].
type Options struct {
	bigcalc.Options
	Format Format // JSON by default
	// Unconfirmed skips the second method. The values are certified all the same.
	Unconfirmed bool
	// Progress, if set, is called after each row is written.
	Progress func(Row)
}

// Generate computes a table and streams it to w. A second method confirms each
// row wherever that is affordable. The bytes depend only on the systems and the
// options. After an error, what was written is not a table that [Read] accepts.
func Generate(ctx context.Context, w io.Writer, systems model.Systems, options Options) error {
	if systems.Len() == 0 {
		return errNoRows
	}
	if _, err := bigcalc.Estimate(systems, options.Options); err != nil {
		return err
	}
	l, err := layoutOf(systems, options)
	if err != nil {
		return err
	}
	options.Quantities = l.quantities
	tw, err := newWriter(w, options.Format, l)
	if err != nil {
		return err
	}
	add := func(row Row) error {
		err := tw.add(row)
		if options.Progress != nil {
			options.Progress(row)
		}
		return err
	}
	if options.Unconfirmed {
		err = bigcalc.EvaluateAll(ctx, systems, options.Options, func(r bigcalc.Result) error { return add(Row{Result: r}) })
	} else {
		err = parallel.Each(ctx, rows.Groups(systems, groupRows(len(l.quantities))), func(ctx context.Context, group rows.Group) ([]Row, error) {
			return confirmedRows(ctx, group, options.Options, systems.Len())
		}, add)
	}
	if err != nil {
		return err
	}
	return tw.close()
}

// groupRows limits the rows that share one recursion, whose values are all held at once.
func groupRows(quantities int) int { return min(256, 100_000/max(quantities, 1)) }

func layoutOf(systems model.Systems, options Options) (layout, error) {
	// The rows of a sweep all have the same keys, but each temperature may have its own unit.
	sample, isList := systems.(model.List)
	for i := 0; !isList && i < systems.Len(); i++ {
		system, err := systems.At(i)
		if err != nil && i == 0 {
			return layout{}, err
		}
		if err == nil && (i == 0 || versionFor(system) > versionFor(sample[len(sample)-1])) {
			sample = append(sample, system)
		}
		if _, isSweep := systems.(*model.Sweep); isSweep && sample[0].EnergyUnit() == "" {
			break
		}
	}
	var quantities []model.Quantity
	seen := quantitySet{}
	for _, q := range options.Quantities {
		if !seen[q] {
			quantities, seen[q] = append(quantities, q), true
		}
	}
	if len(quantities) == 0 {
		quantities = model.DefaultQuantities()
	}
	return newLayout(cmp.Or(options.Digits, bigcalc.DefaultDigits), quantities, sample, !options.Unconfirmed), nil
}

func evaluate(ctx context.Context, systems model.List, options bigcalc.Options) (results []bigcalc.Result, err error) {
	err = bigcalc.EvaluateAll(ctx, systems, options, func(r bigcalc.Result) error {
		results = append(results, r)
		return nil
	})
	return results, err
}

func confirmedRows(ctx context.Context, group rows.Group, options bigcalc.Options, tableRows int) ([]Row, error) {
	if group.Err != nil {
		return nil, group.Err
	}
	results, err := evaluate(ctx, group.Systems, options)
	if err != nil {
		return nil, err
	}
	confirmed := make([]Row, len(results))
	for i, result := range results {
		confirmed[i].Result = result
	}
	second := secondMethod(confirmed, options, tableRows)
	if second == "" {
		return confirmed, nil
	}
	options.Method = second
	faults, err := recompute(ctx, confirmed, options)
	if err != nil {
		return nil, err
	}
	if len(faults) > 0 {
		return nil, fmt.Errorf("two methods disagree, which is a bug in beadref; please report it: %v", faults[0])
	}
	for i := range confirmed {
		confirmed[i].ConfirmedBy = second
	}
	return confirmed, nil
}

// A second method is affordable if it costs little beside the first, or little
// outright.
const (
	affordableFactor   = 20
	affordablePerRow   = 10 * time.Second
	affordablePerTable = 10 * time.Minute
)

// secondMethod returns the cheapest method that none of the rows used, or "" if
// none is affordable. It goes by estimates, never by the clock.
func secondMethod(group []Row, options bigcalc.Options, tableRows int) (best bigcalc.Method) {
	systems := systemsOf(group)
	options.Method, options.NoWorkLimit = bigcalc.Auto, true
	first, _ := bigcalc.Estimate(systems, options)
	limit := max(affordableFactor*min(first, time.Hour), time.Duration(len(group))*min(affordablePerRow, affordablePerTable/time.Duration(tableRows)))
	options.NoWorkLimit = false
	for _, options.Method = range methods {
		if slices.ContainsFunc(group, func(r Row) bool { return r.Method == options.Method }) {
			continue
		}
		if estimate, err := bigcalc.Estimate(systems, options); err == nil && estimate < limit {
			best, limit = options.Method, estimate
		}
	}
	return best
}

func systemsOf(group []Row) model.List {
	systems := make(model.List, len(group))
	for i, row := range group {
		systems[i] = row.System
	}
	return systems
}
