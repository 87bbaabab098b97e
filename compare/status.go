package compare

import (
	"math"
	"slices"

	"github.com/beadref/beadref/bigcalc"
	"github.com/beadref/beadref/internal/decimal"
	"github.com/beadref/beadref/model"
)

// A Status names what went wrong in a run: the first cause, not its effects. A
// negative Z is WrongSign, though its logarithm is then NaN.
type Status string

// The statuses.
const (
	OK           Status = "ok"           // no more is lost than rounding explains
	SmallStep    Status = "small_step"   // digits are lost in the propagator, before any exchange
	Cancellation Status = "cancellation" // some digits are lost in a sum, and some are left
	Wrong        Status = "wrong"        // cancellation has left no digit
	WrongSign    Status = "wrong_sign"   // cancellation has left not even the sign
	NaN          Status = "nan"
	Underflow    Status = "underflow" // a value is below the arithmetic's range
	Overflow     Status = "overflow"
	Skipped      Status = "skipped" // the run would take too long
)

// bySeverity orders the statuses of single values.
var bySeverity = []Status{OK, Cancellation, Wrong, WrongSign, NaN, Underflow, Overflow}

// roundingDigits is how many digits ordinary rounding may take.
const roundingDigits = 3.5

// A truth holds the certified values of one system.
type truth struct {
	system model.System
	values map[model.Quantity]*decimal.Number
}

func newTruth(result bigcalc.Result) truth {
	t := truth{result.System, map[model.Quantity]*decimal.Number{}}
	for q, value := range result.Values {
		t.values[q] = decimal.MustParse(value.Decimal)
	}
	return t
}

// digits returns the correct digits of a value. Against an exact zero, they are
// the zeros after the point.
func (t truth) digits(q model.Quantity, text string) float64 {
	x, err := decimal.Parse(text)
	switch {
	case err != nil:
		return 0
	case t.values[q].Sign() == 0:
		return -x.Log10()
	}
	return decimal.AgreeingDigits(x, t.values[q])
}

// judge makes a run of some values. Z is looked at even if it is not wanted, because its
// failure is the cause of the others'.
func (t truth) judge(c contender, values texts, wanted []model.Quantity) Run {
	run := c.newRun()
	run.Status = OK
	for _, q := range wanted {
		if t.values[q] == nil {
			continue
		}
		run.Values[q] = values[q]
		run.CorrectDigits[q] = c.whole(t.digits(q, values[q]))
		if status := t.status(q, values[q], c); slices.Index(bySeverity, status) > slices.Index(bySeverity, run.Status) {
			run.Status = status
		}
	}
	if cause := t.status(model.Z, values[model.Z], c); run.Status != OK && cause != OK && cause != Cancellation {
		run.Status = cause
	}
	return run
}

// isExponential reports whether q is e^x for an x that may be large, so that it
// magnifies the rounding of x.
func isExponential(q model.Quantity) bool {
	return slices.Contains([]model.Quantity{model.Z, model.Sign, model.Cycle, model.Occupation, model.Corr, model.Density, model.Radial}, q.Family())
}

// reach returns the decades that the arithmetic can hold, at full precision.
func (c contender) reach() float64 {
	if c.isFloat64 {
		return 307.6
	}
	return 646_456_992
}

func (t truth) outOfRange(q model.Quantity, c contender) bool {
	return t.values[q].Sign() != 0 && math.Abs(t.values[q].Log10()) > c.reach()
}

func (t truth) status(q model.Quantity, text string, c contender) Status {
	reach, size, expected := c.reach(), t.values[q].Log10(), digitsOf(c.bits)-roundingDigits
	if isExponential(q) && t.values[q].Sign() != 0 {
		expected -= math.Log10(1 + math.Abs(size))
	}
	digits := t.digits(q, text)
	x, err := decimal.Parse(text)
	switch {
	case digits >= max(expected, 1):
		return OK
	case err != nil && size > reach:
		return Overflow
	case text == "NaN":
		return NaN
	case err != nil:
		return Overflow
	case size < -reach && t.values[q].Sign() != 0 && x.Log10() < -reach:
		return Underflow
	case x.Sign() == 0 && c.method == "closed" && q == model.Z:
		return Underflow // a product cannot cancel, but one of its factors can underflow
	case x.Sign()*t.values[q].Sign() < 0:
		return WrongSign
	case digits < 1:
		return Wrong
	}
	return Cancellation
}
