package diagnose

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/beadref/beadref/internal/decimal"
	"github.com/beadref/beadref/model"
)

// A loss is a place where a calculation cancels bits.
type loss struct {
	where, advice string
	bits          func(*solver, *run) float64 // NaN where it does not apply
}

var losses = []loss{
	{"a recursion that has run out of bits", "beadref compare gives the bits needed, and a method that does not cancel.",
		// The alternating sum is smaller than its terms by the average sign.
		func(s *solver, r *run) float64 {
			if r.xi[0] != '-' {
				return math.NaN()
			}
			return -s.value(r, r.setup, lnSign) / math.Ln2
		}},
	{"a propagator that has run out of bits at a small time step", "Form ζ − 1 from its polynomial, never by subtraction: beadref compare shows the loss.",
		// ζ − 1 is about (ωε)²/2.
		func(_ *solver, r *run) float64 {
			if r.kind != model.Trap {
				return math.NaN()
			}
			return max(-math.Log2(slices.Min(r.omegaSquared[:r.dimension])*r.step()*r.step()/2), 0)
		}},
}

// A sample sets the bits that a row should lose beside those that it has kept.
type sample struct {
	lost, kept float64
	failed     bool
}

const bitsPerDigit = math.Ln10 / math.Ln2

// digits counts those that agree, up to those that are printed.
func (m *Measurement) digits() float64 {
	if m.Value == nil {
		return 0
	}
	return max(min(decimal.AgreeingDigits(m.Value, m.Exact), float64(m.Value.Digits())), 0)
}

func (l loss) samples(s *solver, observations []*observation) (samples []sample) {
	bare := filter(observations, func(o *observation) bool { return !o.hasBar() && !o.isTimeSeries() })
	failed, passed := filter(bare, func(o *observation) bool { return o.Failed }), filter(bare, func(o *observation) bool { return !o.Failed })
	chosen := slices.Concat(spread(failed, 150), spread(passed, 150))
	slices.SortStableFunc(chosen, func(a, b *observation) int { return cmp.Compare(a.run.largest, b.run.largest) })
	for _, o := range chosen {
		if lost := l.bits(s, o.run); !math.IsNaN(lost) {
			samples = append(samples, sample{lost, o.digits() * bitsPerDigit, o.Failed})
		}
	}
	return samples
}

// signature looks for the mark of cancellation: rows that are right where little is
// lost, and errors that grow as the loss does. It returns the working precision, which
// is the bits lost and kept together, or NaN if every failed row has lost them all.
func signature(samples []sample) (precision, spread float64, found bool) {
	const rightBits, noiseBits, leastLoss = 16, 2, 10
	failed := filter(samples, func(s sample) bool { return s.failed })
	if len(failed) == 0 {
		return 0, 0, false
	}
	byKept := func(a, b sample) int { return cmp.Compare(a.kept, b.kept) }
	best, worst := slices.MaxFunc(samples, byKept), slices.MinFunc(failed, byKept)
	right := !best.failed || best.kept >= rightBits
	if !right || best.kept-worst.kept < leastLoss || worst.lost < leastLoss {
		return 0, 0, false
	}
	// Of two rows that differ clearly, the one that loses more must be the worse.
	var agreeing, pairs float64
	for _, a := range failed {
		for _, b := range samples {
			if b.kept > a.kept+2*bitsPerDigit || !b.failed {
				if pairs++; b.lost < a.lost {
					agreeing++
				}
			}
		}
	}
	var lost, kept, totals []float64
	ceiling := slices.MinFunc(failed, func(a, b sample) int { return cmp.Compare(a.lost, b.lost) }).lost
	for _, s := range failed {
		if s.kept > noiseBits {
			lost, kept, totals = append(lost, s.lost), append(kept, s.kept), append(totals, s.lost+s.kept)
			ceiling = max(ceiling, s.lost+s.kept)
		}
	}
	// No row may have kept more than the precision leaves it. The loss is overestimated
	// by up to a third at high temperature.
	tooGood := slices.ContainsFunc(samples, func(s sample) bool { return !s.failed && s.lost+min(s.kept, 30) > 1.3*ceiling+10 })
	if agreeing < 0.85*pairs || tooGood || ceiling < 20 {
		return 0, 0, false
	}
	if len(totals) == 0 {
		return math.NaN(), 0, true
	}
	// Each bit that cancels costs about one bit of the result.
	if len(lost) >= 3 && slices.Max(lost)-slices.Min(lost) > 2*leastLoss {
		if _, slope := stat.LinearRegression(lost, kept, nil, false); slope > -0.3 || slope < -2 {
			return 0, 0, false
		}
	}
	if spread = 2 * bitsPerDigit; len(totals) > 2 {
		spread = max(stat.StdDev(totals, nil), bitsPerDigit)
	}
	return median(totals), spread, true
}

// outOfBits returns the cause "precision", if the rows have its signature.
func outOfBits(s *solver, observations []*observation) (Cause, bool) {
	for _, l := range losses {
		samples := l.samples(s, observations)
		precision, spread, found := signature(samples)
		if !found {
			continue
		}
		failed := distinct(filter(samples, func(s sample) bool { return s.failed }), func(s sample) float64 { return s.lost })
		c := Cause{ID: "precision", Confidence: Confident, Probability: confidentProbability}
		if len(failed) < 2 || len(samples) < 4 {
			c.Confidence, c.Probability = Possible, 0.5
		}
		c.Text = fmt.Sprintf("The data fit %s. They are right where little cancels, and wrong where %s bits do.", l.where, span(slices.Min(failed), slices.Max(failed), "%.0f"))
		if !math.IsNaN(precision) {
			c.Fitted = &Fitted{Name: "bits", Value: math.Round(precision), Error: math.Ceil(spread)}
			c.Text += fmt.Sprintf(" What is left suggests a precision of %v ± %v bits.", c.Fitted.Value, c.Fitted.Error)
		}
		c.Text += " " + l.advice
		return c, true
	}
	return Cause{}, false
}

// cancellationRemark speaks of a recursion that would be noise in every row, which
// leaves no signature to see.
func cancellationRemark(s *solver, observations []*observation) string {
	const doubleBits = 53
	samples := losses[0].samples(s, spread(observations, 20))
	if len(samples) == 0 || slices.ContainsFunc(samples, func(s sample) bool { return s.lost < doubleBits-5 || s.kept > 10 }) {
		return ""
	}
	least := slices.MinFunc(samples, func(a, b sample) int { return cmp.Compare(a.lost, b.lost) }).lost
	return fmt.Sprintf("The alternating recursion for fermions cancels at least %.0f bits here, and float64 has %d. "+
		"If the values come from it, add rows with fewer particles or a higher temperature: those should be right.", least, doubleBits)
}
