package plan

import (
	"math"

	"github.com/beadref/beadref/bigcalc/internal/elementary"
	"github.com/beadref/beadref/bigcalc/internal/mag"
)

// Scales say how small a true value, or its distance from a tie, can be.
type Scales struct {
	InputBits    float64 // how finely the inputs can be tuned
	ColdBits     float64 // −log₂ of the weight of the first excitation
	CancelBits   float64 // what weights of both signs may take besides
	TinyWhenCold bool    // a wanted value is as small as that weight, and may be a difference
	Algebraic    bool    // the values are algebraic numbers
}

// Accuracy estimates the correct bits of x; it is −Inf if x may be zero.
func Accuracy[T elementary.Ball[T]](x T) float64 {
	if x.Sign() == 0 {
		return math.Inf(-1)
	}
	return min(float64(x.Lower().Exp()-x.Radius().Exp()), float64(x.Prec()))
}

// AccuracyOfExp estimates the correct bits of e^x.
func AccuracyOfExp[T elementary.Ball[T]](x T) float64 {
	return -x.Radius().Max(x.Upper().Shift(-int64(x.Prec()))).Log2()
}

// Progress follows the attempts on one problem, and chooses the next precision.
type Progress struct {
	Scales
	DigitBits float64
	First     Budget
	Attempts  int // those that have ended

	// The most bits that a value was seen to lack, in this attempt and the last.
	missing, missingBefore float64
	blind                  bool // some ball gave no hint of what it lacks
	nearZero               bool // some ball still holds zero
}

// Lacks notes a value that is still open, with so many bits to spare beyond the digits.
func (p *Progress) Lacks(spare float64) {
	nearZero := math.IsInf(spare, -1)
	p.nearZero = p.nearZero || nearZero
	if nearZero || spare >= 0 {
		p.blind = true
	} else {
		p.missing = max(p.missing, -spare)
	}
}

// Raise ends the attempt at b, and returns the budget of the next.
func (p *Progress) Raise(b Budget) Budget {
	p.Attempts++
	next := max(b.Prec+p.missing+32, b.Prec*1.25)
	if p.blind {
		next = max(next, 2*b.Prec)
	}
	// What more bits do not help is a correction as small as the first excitation.
	stalled := p.nearZero || p.missing > 0 && p.missing > p.missingBefore-16
	if stalled && p.Attempts >= 3 && p.TinyWhenCold {
		next = max(next, p.First.Prec+p.ColdBits)
	}
	p.missingBefore, p.missing, p.blind, p.nearZero = p.missing, 0, false, false
	b.Prec = math.Ceil(next)
	return b
}

// SmallestKnown is far more bits than any known cause can take from a value: tuned
// inputs, a small time step, the cold, or weights of both signs.
func (p *Progress) SmallestKnown() float64 {
	return 1<<14 + 16*(p.DigitBits+p.InputBits) + 8*p.ColdBits + p.CancelBits
}

// HopelessZero reports whether a ball still holds zero far past SmallestKnown.
func (p *Progress) HopelessZero(b Budget) bool { return p.nearZero && b.Prec > 2*p.SmallestKnown() }

// patience is the estimate, in seconds, up to which an attempt may be spent on the
// side of a tie alone.
const patience = 0.25

// HopelessTie reports whether a value with so many bits to spare is nearer to a tie
// than the inputs can explain. The cold can, but is followed only while that is cheap.
func (p *Progress) HopelessTie(spare float64, cost func() Cost) bool {
	unexplained := spare - 128 - 4*p.InputBits
	return unexplained > min(p.ColdBits, 1<<14) || unexplained > 0 && cost().Seconds > patience
}

// A Mark is the radius of one value when it was last seen to shrink.
type Mark struct {
	radius mag.Mag
	prec   float64 // 0 if it has not been seen
}

// Stuck updates the mark with the radius at b. It reports whether four times the bits
// have not halved that radius, and nothing known would take so many.
func (p *Progress) Stuck(mark *Mark, radius mag.Mag, b Budget) bool {
	if mark.prec == 0 || radius.Shift(1).Less(mark.radius) {
		*mark = Mark{radius, b.Prec}
	}
	explained := 512 + 2*p.DigitBits + 8*p.InputBits + p.CancelBits
	if p.TinyWhenCold && !radius.IsInf() {
		explained += 8 * p.ColdBits
	}
	return b.Prec >= 4*mark.prec && b.Prec > explained
}
