// Package compare runs the twins side by side, and measures what each method and
// arithmetic loses against the certified value. It knows no kind of system: the
// twins say which methods serve one, and what its propagator should lose.
package compare

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/beadref/beadref/bigcalc"
	"github.com/beadref/beadref/internal/parallel"
	"github.com/beadref/beadref/internal/rows"
	"github.com/beadref/beadref/model"
)

// DefaultTarget is used where [Options.Target] is 0.
const DefaultTarget = 10

// Options steer a comparison. The zero value runs every float64 method on the
// default quantities.
type Options struct {
	Bits       []int    // precisions at which newton and closed also run in big.Float
	Methods    []string // any of "newton", "closed" and "stable"
	Quantities []model.Quantity
	Target     int // the digits that the user needs
	// NoWorkLimit lifts the limit on the whole, and runs what would be skipped.
	NoWorkLimit bool
}

// A Row is the comparison for one system.
type Row struct {
	System model.Spec `json:"system"`
	// BitsLostBound, BitsLostMeasured and AllBitsLost repeat the Predicted, Measured
	// and AllLost of Recursion.
	BitsLostBound    float64 `json:"bits_lost_bound"`
	BitsLostMeasured float64 `json:"bits_lost_measured"`
	AllBitsLost      bool    `json:"all_bits_lost"`
	// BitsNeeded is the precision at which the paper's formulas, the propagator and
	// the recursion both as printed, keep the target digits of every quantity.
	BitsNeeded float64 `json:"bits_needed"`
	// Propagator is what one particle's Z loses to a small time step.
	Propagator Loss `json:"propagator_loss"`
	// Recursion is what Z loses to alternating signs, given a stable propagator. Its
	// prediction is log₂(Z(|ξ|)/|Z(ξ)|): close when cold, and pessimistic when hot.
	Recursion Loss                             `json:"recursion_loss"`
	Certified map[model.Quantity]bigcalc.Value `json:"certified"`
	// Refused says why a quantity does not exist. It is absent from the runs too.
	Refused map[model.Quantity]string `json:"refused,omitempty"`
	Runs    []Run                     `json:"runs"`
}

// A Run is one method in one arithmetic.
type Run struct {
	Method        string                    `json:"method"`
	Arithmetic    string                    `json:"arithmetic"` // "float64", or "big256" and so on
	Status        Status                    `json:"status"`
	CorrectDigits map[model.Quantity]int    `json:"correct_digits"`
	Values        map[model.Quantity]string `json:"values"`
	// Propagator and Recursion are the two losses apart. Each is nil in a run that
	// was skipped, and in a method that does not use that part of the paper.
	Propagator *Part `json:"propagator,omitempty"`
	Recursion  *Part `json:"recursion,omitempty"`
}

// Name returns the method and the arithmetic.
func (r Run) Name() string { return r.Method + " " + r.Arithmetic }

// LeastDigits returns the correct digits of the worst quantity, or 0 if there is none.
func (r Run) LeastDigits() int {
	least := math.MaxInt
	for _, digits := range r.CorrectDigits {
		least = min(least, digits)
	}
	return least % math.MaxInt
}

// Sweep compares the systems on all cores, and passes each row to yield, in order
// and from the calling goroutine.
func Sweep(ctx context.Context, systems model.Systems, options Options, yield func(Row) error) error {
	c, err := newComparer(options)
	if err != nil {
		return err
	}
	if _, err := bigcalc.Estimate(systems, c.reference); err != nil {
		return err
	}
	seconds, err := rows.EstimateTotal(systems, groupRows, c.estimate)
	if err != nil {
		return err
	}
	if seconds > 3600 && !options.NoWorkLimit {
		return fmt.Errorf("%w: the comparison would take about %.3g hours, and the work limit is 1 hour; try fewer rows or --bits, or pass --no-work-limit",
			model.ErrLimit, seconds/3600)
	}
	return parallel.Each(ctx, rows.Groups(systems, groupRows), c.compare, yield)
}

// groupRows limits the rows that share one recursion.
const groupRows = 1024

type comparer struct {
	Options
	reference  bigcalc.Options
	contenders []contender
}

func newComparer(options Options) (*comparer, error) {
	if len(options.Quantities) == 0 {
		options.Quantities = model.DefaultQuantities()
	}
	if options.Target = cmp.Or(options.Target, DefaultTarget); options.Target < 0 {
		return nil, errors.New("the digits needed cannot be negative")
	}
	contenders, err := listContenders(options)
	if err != nil {
		return nil, err
	}
	bits := slices.Max(append([]int{53}, options.Bits...))
	return &comparer{options, bigcalc.Options{
		Digits: int(digitsOf(bits)) + 6, NoWorkLimit: options.NoWorkLimit,
		Quantities: including(options.Quantities, model.Z, model.Sign, model.ET),
	}, contenders}, nil
}

// including returns the quantities, and those of more that are not among them.
func including(quantities []model.Quantity, more ...model.Quantity) []model.Quantity {
	return slices.Concat(quantities, slices.DeleteFunc(more, func(q model.Quantity) bool { return slices.Contains(quantities, q) }))
}

// estimate returns the time of the runs, or why none of them serves the group.
func (c *comparer) estimate(group []model.System) (total float64, err error) {
	served := false
	for _, one := range c.contenders {
		seconds, refusal := one.seconds(group, c.Quantities)
		if err = cmp.Or(err, refusal); refusal == nil {
			if served = true; !c.skips(seconds) {
				total += seconds
			}
		}
	}
	if !served {
		return 0, fmt.Errorf("--method: %w", err)
	}
	return total, nil
}

// skips reports whether a run is too slow to wait for.
func (c *comparer) skips(seconds float64) bool { return !c.NoWorkLimit && seconds > 60 }

func (c *comparer) compare(ctx context.Context, group rows.Group) ([]Row, error) {
	if group.Err != nil {
		return nil, group.Err
	}
	t, err := c.newTrial(ctx, group.Systems)
	if err != nil {
		return nil, err
	}
	for _, one := range c.contenders {
		seconds, refusal := one.seconds(group.Systems, c.Quantities)
		switch {
		case refusal != nil:
		case c.skips(seconds):
			t.skip(one)
		default:
			// Every float64 method that is predicted runs. A kind of system need not have a big.Float twin.
			if err := t.run(ctx, one); err != nil && (one.isFloat64 || !errors.Is(err, errNotServed)) {
				return nil, err
			}
		}
	}
	for i := range t.rows {
		t.rows[i].finish()
	}
	return t.rows, nil
}

func digitsOf(bits int) float64 { return float64(bits) * math.Ln2 / math.Ln10 }

func bitsOf(digits float64) float64 { return digits / digitsOf(1) }

func tenths(x float64) float64 { return math.Round(10*x) / 10 }
