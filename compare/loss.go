package compare

import (
	"math"
	"math/big"

	"github.com/beadref/beadref/model"
)

// A Loss is the bits that one part of the paper's formulas takes from Z.
type Loss struct {
	Predicted float64 `json:"bits_predicted"`
	// Measured comes from the most precise run that could measure it, which had
	// MeasuredWith bits. That is 0 if there was none. If AllLost, the run kept
	// nothing, and the loss is at least Measured.
	Measured     float64 `json:"bits_measured"`
	MeasuredWith int     `json:"measured_with_bits"`
	AllLost      bool    `json:"all_bits_lost"`
	// Status is what this part does in float64, or Skipped if no run had it.
	Status Status `json:"status"`
	// Remedy says what to do. It is empty if float64 has no need of one.
	Remedy string `json:"remedy,omitempty"`
}

// A Part is what one part of the paper's formulas, alone, leaves of Z in one run.
type Part struct {
	// Status is that of Z, but SmallStep wherever the whole run has that status.
	Status        Status `json:"status"`
	CorrectDigits int    `json:"correct_digits"`
}

const (
	propagatorRemedy = "Get arcosh ζ from ζ − 1 with log1p, and 1 − b^k from expm1. No more bits are needed."
	recursionRemedy  = "Use a sum with no subtraction, as stable does, or carry that many more bits."
	wellRemedy       = "Carry that many more bits, in the cycle traces as well as in the recursion."
	rangeRemedy      = "Keep Z as a logarithm or with a separate exponent, as stable does."
)

// record notes a run's part in the row's loss. The run kept some digits, and would
// have lost the ordinary bits to rounding in any case.
func (l *Loss) record(c contender, status Status, digits, ordinary float64) *Part {
	if c.isFloat64 && l.Status == Skipped {
		l.Status = status
	}
	// A value out of range says nothing of the bits, unless they were bound to go too.
	if c.bits > l.MeasuredWith && (status != Underflow && status != Overflow || l.Predicted >= float64(c.bits)) {
		kept := max(bitsOf(digits), 0)
		if l.MeasuredWith, l.AllLost = c.bits, kept < 1; l.AllLost {
			ordinary = 0
		}
		l.Measured = tenths(max(float64(c.bits)-kept-ordinary, 0))
	}
	return &Part{status, c.whole(digits)}
}

// finish fills in what follows from the two losses.
func (r *Row) finish() {
	r.BitsLostBound, r.BitsLostMeasured, r.AllBitsLost = r.Recursion.Predicted, r.Recursion.Measured, r.Recursion.AllLost
	if r.System.Potential != "" {
		r.Propagator.advise(wellRemedy)
		r.Recursion.advise(wellRemedy)
		return
	}
	r.Propagator.advise(propagatorRemedy)
	r.Recursion.advise(recursionRemedy)
}

func (l *Loss) advise(remedy string) {
	notable := l.Predicted > bitsOf(roundingDigits)
	switch l.Status {
	case OK:
	case Skipped:
		if notable {
			l.Remedy = remedy
		}
	case Underflow, Overflow:
		if l.Remedy = rangeRemedy; notable {
			l.Remedy = remedy + " " + rangeRemedy
		}
	default:
		l.Remedy = remedy
	}
}

// cancelledBits predicts the recursion's loss. Its terms add up to Z(|ξ|) in size.
func (t truth) cancelledBits() float64 {
	// A Z of exactly 0 has lost every bit, and JSON has no infinity.
	return min(max(-t.log2(model.Sign), 0), 1e300)
}

// log2 returns log₂|q|.
func (t truth) log2(q model.Quantity) float64 { return bitsOf(t.values[q].Log10()) }

// log2Tau is that of τ, which may be outside float64's range in physical units.
func (t truth) log2Tau() float64 {
	mantissa := new(big.Float)
	exponent := new(big.Float).SetRat(t.system.Tau()).MantExp(mantissa)
	fraction, _ := mantissa.Float64()
	return float64(exponent) + math.Log2(fraction)
}

// exponentBits returns log₂|τE|, if that is positive. Z is about e^−τE, so it loses
// that many bits to the rounding of τ, or to any relative error of the levels.
func (t truth) exponentBits() float64 {
	if t.values[model.ET] == nil {
		return 0
	}
	return max(t.log2Tau()+t.log2(model.ET), 0)
}

// roundingBits allows for ordinary rounding.
const roundingBits = 10

// bitsNeeded returns the precision at which the paper's formulas keep some digits of
// every quantity. The errors of the propagator and of the recursion add, so the
// larger decides. Each reaches a quantity magnified in its own way.
func (t truth) bitsNeeded(propagator float64, wanted []model.Quantity, digits int) float64 {
	recursion, exponent := t.cancelledBits(), t.exponentBits()
	inLnZ := max(propagator+exponent, recursion)
	worst := max(propagator, recursion)
	for _, q := range wanted {
		if t.values[q] == nil || t.values[q].Sign() == 0 {
			continue
		}
		switch size := t.log2(q); {
		case q == model.Z || q == model.Sign:
			worst = max(worst, inLnZ)
		case q == model.LnZ:
			worst = max(worst, inLnZ-size)
		case q == model.F || q == model.Mu:
			worst = max(worst, inLnZ-size-t.log2Tau())
		case q == model.S: // the difference of ln Z and τE
			worst = max(worst, max(propagator, recursion)+exponent-size)
		case q == model.CT || q == model.CH: // the difference of moments the size of (τE)²
			worst = max(worst, max(propagator, recursion+exponent)+exponent-size)
		case isExponential(q):
			worst = max(worst, propagator+math.Log2(1+math.Abs(size)))
		}
	}
	return math.Ceil(worst + bitsOf(float64(digits)) + roundingBits)
}
