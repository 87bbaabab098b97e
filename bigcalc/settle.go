package bigcalc

import (
	"context"
	"math"
	"math/big"
	"strconv"

	"github.com/beadref/beadref/bigcalc/internal/elementary"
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
func round[T ballField[T]](e estimate[T], digits int) (elementary.Decimal, bool) {
	if !e.exponential {
		return elementary.Round(e.value, digits)
	}
	d, ok := elementary.RoundExp(e.value, digits)
	if e.sign < 0 {
		d = d.Neg()
	}
	return d, ok && e.sign != 0
}

// accuracy estimates the correct bits of e; it is −Inf if e may be zero.
func accuracy[T ballField[T]](e estimate[T]) float64 {
	if e.exponential {
		return -e.value.Radius().Max(e.value.Upper().Shift(-int64(e.value.Prec()))).Log2()
	}
	if e.value.Sign() == 0 {
		return math.Inf(-1)
	}
	return min(float64(e.value.Lower().Exp()-e.value.Radius().Exp()), float64(e.value.Prec()))
}

// zeroPlaces is how far beyond the digits the radius of an unproved zero lies.
const zeroPlaces = 1000

// settle records one value if it is proved, and otherwise what it lacks.
func settle[T ballField[T]](ctx context.Context, c *certifier, row *openRow, quantity model.Quantity, e estimate[T], zSign int) error {
	if d, ok := round(e, c.Digits); ok {
		row.result.set(quantity, d)
		return nil
	}
	spare := accuracy(e) - c.digitBits
	nearZero, nearTie := math.IsInf(spare, -1), spare >= 0
	if row.exact == nil && (nearTie || nearZero && c.attempts > 0) {
		facts, err := settleExactly(ctx, newQuestion([]model.System{row.result.System}), c.Quantities)
		if err != nil {
			return err
		}
		row.exact = &facts
	}
	if row.exact != nil && row.settleFromFacts(quantity, c.Digits, zSign) {
		return nil
	}
	// What is this near to a tie is correctly rounded with one more digit.
	if nearTie && spare > 128+4*float64(c.question.inputBits())+min(c.sketch.w*math.Log2E, 1<<14) {
		if d, ok := round(e, c.Digits+1); ok {
			row.result.set(quantity, d)
			return nil
		}
	}
	// An algebraic value so small is a zero that exact arithmetic could not afford to
	// prove. It is reported as an enclosure: the first test is the proof of that.
	places := c.Digits + zeroPlaces
	if size := e.value.Upper().Exp(); size < -4*int64(places) && !e.exponential && nearZero && c.question.beads > 0 && float64(-size) > c.smallestKnown()/2 {
		row.result.Values[quantity] = Value{"0", "1e-" + strconv.Itoa(places)}
		return nil
	}
	c.nearZero = c.nearZero || nearZero
	if nearZero || nearTie {
		c.blind = true
	} else {
		c.missing = max(c.missing, -spare)
	}
	return nil
}

func (row *openRow) settleFromFacts(quantity model.Quantity, digits, zSign int) bool {
	hasSignOfZ := quantity == model.Z || quantity == model.Sign
	value := row.exact.rational[quantity]
	switch {
	case row.exact.zIsZero && hasSignOfZ:
		value = new(big.Rat)
	case row.exact.zIsZero:
		row.result.refuse(quantity, "Z is exactly zero, so it has no logarithm and no averages")
		return true
	case value == nil || zSign == 0:
		return false
	case hasSignOfZ && zSign < 0:
		value = new(big.Rat).Neg(value)
	}
	row.result.set(quantity, elementary.RoundRational(value, digits))
	return true
}
