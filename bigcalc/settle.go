package bigcalc

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"strconv"

	"github.com/beadref/beadref/bigcalc/internal/elementary"
	"github.com/beadref/beadref/bigcalc/internal/kind"
	"github.com/beadref/beadref/bigcalc/internal/observable"
	"github.com/beadref/beadref/bigcalc/internal/plan"
	"github.com/beadref/beadref/model"
)

func (r *Result) has(q model.Quantity) bool {
	_, certified := r.Values[q]
	return certified || r.Refused[q] != ""
}

func (r *Result) refuse(q model.Quantity, reason string) {
	if r.Refused == nil {
		r.Refused = map[model.Quantity]string{}
	}
	r.Refused[q] = reason
}

func (r *Result) set(q model.Quantity, d elementary.Decimal) {
	r.Values[q] = Value{d.String(), d.HalfUnit()}
}

// round returns the decimal nearest to every point of e, if there is one.
func round[T elementary.Ball[T]](e observable.Estimate[T], digits int) (elementary.Decimal, bool) {
	if e.Exponential {
		d, ok := elementary.RoundExp(e.Value, digits)
		if e.Sign < 0 {
			d = d.Neg()
		}
		return d, ok && e.Sign != 0
	}
	d, ok := elementary.Round(e.Value, digits)
	if ok || e.Near == nil || e.Near.Sign() == 0 {
		return d, ok
	}
	// The quantity lies strictly beyond Near, and short of itself moved further that
	// way. Rounding is monotonic, so if those two ends round alike, it does too.
	step := e.Value.FromRat(new(big.Rat).Abs(e.Near)).MulInt(int64(e.Side)).Shift(-int64(plan.DigitBits(digits)))
	d, ok = elementary.Round(e.Value.Add(step), digits)
	return d, ok && d == elementary.RoundBeside(e.Near, e.Side, digits)
}

// zeroPlaces is how far beyond the digits the radius of an unproved zero lies.
const zeroPlaces = 1000

// settle records one value of open row i if it is proved, and otherwise what it lacks.
func settle[T elementary.Ball[T]](ctx context.Context, c *certifier, i int, quantity model.Quantity, e observable.Estimate[T], zSign int, b plan.Budget) error {
	row := &c.open[i]
	if d, ok := round(e, c.Digits); ok {
		row.result.set(quantity, d)
		return nil
	}
	spare := plan.Accuracy(e.Value) - c.progress.DigitBits
	if e.Exponential {
		spare = plan.AccuracyOfExp(e.Value) - c.progress.DigitBits
	}
	nearZero, nearTie := math.IsInf(spare, -1), spare >= 0
	if prover, ok := c.problem.(kind.Prover); ok && row.exact == nil && (nearTie || nearZero && c.progress.Attempts > 0) {
		facts, err := prover.Prove(ctx, i)
		if err != nil {
			return err
		}
		row.exact = &facts
	}
	if row.exact != nil {
		if row.settleFromFacts(quantity, c.Digits, zSign) {
			return nil
		}
		if beside, known := row.exact.Beside[quantity]; known {
			e.Near, e.Side = beside.Near, beside.Side
			if d, ok := round(e, c.Digits); ok {
				row.result.set(quantity, d)
				return nil
			}
		}
	}
	// What is this near to a tie is correctly rounded with one more digit.
	if c.progress.HopelessTie(spare, func() plan.Cost { return c.problem.Cost(b) }) {
		if d, ok := round(e, c.Digits+1); ok {
			row.result.set(quantity, d)
			return nil
		}
	}
	// An algebraic value so small is a zero that exact arithmetic could not afford to
	// prove. It is reported as an enclosure: the first test is the proof of that.
	places := c.Digits + zeroPlaces
	if size := e.Value.Upper().Exp(); size < -4*int64(places) && !e.Exponential && nearZero && c.progress.Algebraic && float64(-size) > c.progress.SmallestKnown()/2 {
		row.result.Values[quantity] = Value{"0", "1e-" + strconv.Itoa(places)}
		return nil
	}
	c.progress.Lacks(spare)
	if !nearTie && c.progress.Stuck(row.mark(quantity), e.Value.Radius(), b) {
		return fmt.Errorf("%w: %v: more bits do not narrow the enclosure of %s by %s (%.0f were tried), as happens when a weight on the way is below 2^(−2⁶⁰); try another --method, or a higher temperature",
			model.ErrLimit, row.result.System, quantity, b.Method, b.Prec)
	}
	return nil
}

func (row *openRow) mark(quantity model.Quantity) *plan.Mark {
	if row.marks == nil {
		row.marks = map[model.Quantity]*plan.Mark{}
	}
	if row.marks[quantity] == nil {
		row.marks[quantity] = &plan.Mark{}
	}
	return row.marks[quantity]
}

func (row *openRow) settleFromFacts(quantity model.Quantity, digits, zSign int) bool {
	hasSignOfZ := quantity == model.Z || quantity == model.Sign
	value := row.exact.Rational[quantity]
	switch {
	case row.exact.ZIsZero && hasSignOfZ:
		value = new(big.Rat)
	case row.exact.ZIsZero:
		row.result.refuse(quantity, "Z is exactly zero, so it has no logarithm and no averages")
		return true
	case row.exact.Refused[quantity] != "":
		row.result.refuse(quantity, row.exact.Refused[quantity])
		return true
	case value == nil || zSign == 0:
		return false
	case hasSignOfZ && zSign < 0:
		value = new(big.Rat).Neg(value)
	}
	row.result.set(quantity, elementary.RoundRational(value, digits))
	return true
}
