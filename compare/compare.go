// Package compare runs the twins side by side, and measures what each method and
// arithmetic loses against the certified value.
package compare

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/beadref/beadref/bigcalc"
	"github.com/beadref/beadref/internal/decimal"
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
	// BitsLostBound is log₂(Z(|ξ|)/|Z(ξ)|), the bits that the recursion is
	// predicted to cancel: closely when cold, and pessimistically when hot.
	BitsLostBound float64 `json:"bits_lost_bound"`
	// BitsLostMeasured is what Z lost in the most precise newton run. If
	// AllBitsLost, that run kept nothing, and the loss is at least this.
	BitsLostMeasured float64 `json:"bits_lost_measured"`
	AllBitsLost      bool    `json:"all_bits_lost"`
	// BitsNeeded is the precision at which the recursion keeps the target digits.
	BitsNeeded float64                          `json:"bits_needed"`
	Certified  map[model.Quantity]bigcalc.Value `json:"certified"`
	Runs       []Run                            `json:"runs"`
}

// A Run is one method in one arithmetic.
type Run struct {
	Method        string                    `json:"method"`
	Arithmetic    string                    `json:"arithmetic"` // "float64", or "big256" and so on
	Status        Status                    `json:"status"`
	CorrectDigits map[model.Quantity]int    `json:"correct_digits"`
	Values        map[model.Quantity]string `json:"values"`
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
		Quantities: slices.Concat(options.Quantities, []model.Quantity{model.Z, model.Sign, model.ET, model.CT}),
	}, contenders}, nil
}

func (c *comparer) estimate(group []model.System) (seconds float64, err error) {
	if !slices.ContainsFunc(c.contenders, func(one contender) bool { return one.serves(group[0]) }) {
		return 0, errors.New("--method closed needs fermions or bosons in d = 1, or Boltzmann statistics; add newton or stable")
	}
	for _, one := range c.contenders {
		if one.serves(group[0]) && !c.skips(one, group) {
			seconds += one.seconds(group)
		}
	}
	return seconds, nil
}

// skipSeconds is the estimate past which one run is left out.
const skipSeconds = 60

func (c *comparer) skips(one contender, group model.List) bool {
	return !c.NoWorkLimit && one.seconds(group) > skipSeconds
}

func (c *comparer) compare(ctx context.Context, group rows.Group) ([]Row, error) {
	if group.Err != nil {
		return nil, group.Err
	}
	var compared []Row
	var truths []truth
	err := bigcalc.EvaluateAll(ctx, group.Systems, c.reference, func(result bigcalc.Result) error {
		compared, truths = append(compared, c.newRow(result)), append(truths, newTruth(result))
		return nil
	})
	if err != nil {
		return nil, err
	}
	measuredAt := 0
	for _, one := range c.contenders {
		if !one.serves(group.Systems[0]) {
			continue
		}
		var values []map[model.Quantity]string
		if !c.skips(one, group.Systems) {
			if values, err = one.evaluate(ctx, group.Systems, append([]model.Quantity{model.Z}, c.Quantities...)); err != nil {
				return nil, err
			}
		}
		measures := values != nil && one.method == "newton" && one.bits > measuredAt
		if measures {
			measuredAt = one.bits
		}
		for i := range compared {
			run := Run{one.method, one.arithmetic(), Skipped, map[model.Quantity]int{}, map[model.Quantity]string{}}
			if values != nil {
				truths[i].judge(&run, one, values[i], c.Quantities)
			}
			if compared[i].Runs = append(compared[i].Runs, run); measures {
				kept := max(truths[i].digits(model.Z, values[i][model.Z])/digitsOf(1), 0)
				compared[i].BitsLostMeasured, compared[i].AllBitsLost = tenths(max(float64(one.bits)-kept, 0)), kept < 1
			}
		}
	}
	return compared, nil
}

func (c *comparer) newRow(result bigcalc.Result) Row {
	// A Z of exactly 0 has lost every bit, and JSON has no infinity.
	lost := min(max(-decimal.MustParse(result.Values[model.Sign].Decimal).Log10()/digitsOf(1), 0), 1e300)
	row := Row{
		System: result.System.Spec(), BitsLostBound: tenths(lost),
		BitsNeeded: math.Ceil(lost + c.heatLoss(result) + float64(c.Target)/digitsOf(1) + roundingBits),
		Certified:  map[model.Quantity]bigcalc.Value{},
	}
	for _, q := range c.Quantities {
		if value, exists := result.Values[q]; exists {
			row.Certified[q] = value
		}
	}
	return row
}

// heatLoss returns the further bits that a specific heat loses, as a difference of
// moments the size of (τE)².
func (c *comparer) heatLoss(result bigcalc.Result) float64 {
	energy, energyErr := decimal.Parse(result.Values[model.ET].Decimal)
	heat, heatErr := decimal.Parse(result.Values[model.CT].Decimal)
	if energyErr != nil || heatErr != nil || heat.Sign() == 0 || !slices.Contains(c.Quantities, model.CT) && !slices.Contains(c.Quantities, model.CH) {
		return 0
	}
	tau := new(big.Float).SetRat(result.System.Tau()).MantExp(nil)
	return max(2*float64(tau)+(2*energy.Log10()-heat.Log10())/digitsOf(1), 0)
}

// roundingBits allows for ordinary rounding.
const roundingBits = 10

func digitsOf(bits int) float64 { return float64(bits) * math.Ln2 / math.Ln10 }

func tenths(x float64) float64 { return math.Round(10*x) / 10 }
