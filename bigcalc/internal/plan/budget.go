// Package plan holds every float64 estimate of bigcalc. It chooses methods,
// precisions and truncations, or refuses work that is too large.
//
// It steers, and proves nothing: a poor estimate costs time or widens a ball, and
// no digit depends on one. An audit of the proof may skip this package.
package plan

import (
	"fmt"
	"math"
	"math/big"

	"github.com/beadref/beadref/bigcalc/internal/elementary"
	"github.com/beadref/beadref/bigcalc/internal/fixed"
	"github.com/beadref/beadref/model"
)

// A Method is a way to sum over exchanges.
type Method string

// The methods, as package bigcalc names them.
const (
	Auto       Method = "auto"
	Closed     Method = "closed"
	Newton     Method = "newton"
	Positive   Method = "positive"
	Projection Method = "projection"
	Regrid     Method = "regrid"
)

// A Budget is the method and the precision of one attempt.
type Budget struct {
	Method    Method
	Prec      float64
	Cancelled float64 // how much of Prec the sum uses up
}

// LogPrec is the precision of logarithms and of rounding, which need none of the
// bits that the sum cancels.
func (b Budget) LogPrec() uint { return uint(b.Prec - b.Cancelled) }

// roundingMargin is the number of bits beyond the digits at which a value is
// unlikely to be too near a tie.
const roundingMargin = 10

// DigitBits returns the correct bits that usually settle so many digits.
func DigitBits(digits int) float64 {
	return math.Ceil(float64(digits)*(math.Ln10/math.Ln2)) + roundingMargin
}

// WorkingPrecision returns the fixed kernel's if it has room for the digits and
// the loss, and otherwise leaves a margin for rounding in sums of so many terms.
func WorkingPrecision(digitBits, loss, terms float64) float64 {
	if digitBits+loss+8+1.5*math.Log2(terms) <= fixed.Bits {
		return fixed.Bits
	}
	return math.Ceil(digitBits + loss + 48 + 3*math.Log2(terms))
}

// ProductSeconds is the measured time of one product of balls, with its share
// of the additions.
func ProductSeconds(prec float64) float64 {
	if prec <= fixed.Bits {
		return 20e-9
	}
	return 250e-9 + 1.9e-9*math.Pow(prec/64, 1.6)
}

// The work limit.
const (
	maxSeconds = 3600
	maxBytes   = 8e9
)

// A Cost is for one core of a current machine.
type Cost struct {
	Seconds, Bytes float64
	Part           string // what takes most of the time, if that is worth naming
}

// Plus is the cost of one piece of work after another.
func (c Cost) Plus(d Cost) Cost {
	if c.Seconds < d.Seconds {
		c.Part = d.Part
	}
	return Cost{c.Seconds + d.Seconds, max(c.Bytes, d.Bytes), c.Part}
}

// Affordable reports whether the cost is within the work limit.
func (c Cost) Affordable() bool { return c.Seconds <= maxSeconds && c.Bytes <= maxBytes }

// Refusal is the error for work that is not affordable.
func (c Cost) Refusal(what, advice string) error {
	size := fmt.Sprintf("%.3g hours", c.Seconds/3600)
	if c.Bytes > 1e8 {
		size += fmt.Sprintf(" and %.3g GB", c.Bytes/1e9)
	}
	if c.Part != "" {
		size += ", mostly for " + c.Part
	}
	return fmt.Errorf("%w: %s would take about %s, and the work limit is 1 hour and 8 GB; %s, or pass --no-work-limit",
		model.ErrLimit, what, size, advice)
}

// ToFloat returns a float64 near r.
func ToFloat(r *big.Rat) float64 {
	if r.Num().IsInt64() && r.Denom().IsInt64() {
		return float64(r.Num().Int64()) / float64(r.Denom().Int64())
	}
	x, _ := r.Float64()
	return x
}

// Approximate returns a float64 near the midpoint of x, cut to about ±2¹⁰⁰.
func Approximate[T elementary.Ball[T]](x T) float64 {
	frac, exp := x.Frexp()
	return math.Ldexp(frac, int(max(min(exp, 100), -100)))
}
