package validate

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mathext"

	"github.com/beadref/beadref/internal/decimal"
	"github.com/beadref/beadref/model"
)

// A measurement is a Check with its numbers.
type measurement struct {
	Check
	system     model.System
	value      *decimal.Number // nil if it is not finite
	errorBar   *decimal.Number // nil if there is none
	resolution *decimal.Number // the last place printed, or nil
	freedom    float64         // of the error bar; 0 if it is taken as exact
	// independent measurements of one quantity are also tested together.
	independent bool
	reweighted  bool
	doubt       string // why the data allow no verdict

	reference, radius *decimal.Number
	lack              string // why there is no reference
}

// usable reports whether there are two numbers to compare.
func (m *measurement) usable() bool { return m.value != nil && m.reference != nil && m.doubt == "" }

// A gap is how far a measurement is from some value, all relative to that value.
type gap struct {
	deviation, sigma float64
	printed          float64 // half the last place printed
}

var one = decimal.MustParse("1")

func relative(x, scale *decimal.Number) float64 {
	if x == nil {
		return 0
	}
	if scale.Sign() == 0 {
		scale = one
	}
	return max(min(decimal.Ratio(x, scale), 1e150), -1e150)
}

func (m *measurement) gapTo(value *decimal.Number) gap {
	g := gap{relative(decimal.Difference(m.value, value), value), relative(m.errorBar, value), relative(m.resolution, value) / 2}
	if g.sigma >= 1e150 || g.printed >= 1e150/2 {
		// The value is nothing beside the error bar, so measure in that instead.
		scale := cmp.Or(m.errorBar, m.resolution)
		return gap{1e140 * relative(m.value, scale), 1e140 * relative(m.errorBar, scale), 1e140 * relative(m.resolution, scale) / 2}
	}
	return g
}

// sigmas counts error bars. The rounding of the printed value, which is uniform,
// and a relative tolerance add to their variance.
func (g gap) sigmas(tolerance float64) float64 {
	return g.deviation / math.Hypot(g.sigma, math.Hypot(g.printed/math.Sqrt(3), tolerance/3))
}

// within reports whether the measurement agrees with the value.
func (m *measurement) within(g gap, tolerance float64) bool {
	if m.errorBar != nil {
		return math.Abs(g.sigmas(tolerance)) <= m.Threshold
	}
	return math.Abs(g.deviation) <= max(tolerance, g.printed*(1+1e-9)+min(tolerance, 1e-15))
}

// threshold returns the deviation, in error bars of some degrees of freedom, that
// chance exceeds share times as often as it exceeds sigma standard deviations.
func threshold(sigma, share, freedom float64) float64 {
	// Far out, the tails are too small for float64 and the ratio hardly changes.
	stretch := max(sigma/6, 1)
	chance := math.Erfc(sigma/stretch/math.Sqrt2) * share
	if freedom == 0 || freedom > 1e4 {
		return -stretch * mathext.NormalQuantile(chance/2)
	}
	return stretch * math.Sqrt(freedom*(1/mathext.InvRegIncBeta(freedom/2, 0.5, chance)-1))
}

// judge shares the chance of a false failure among all the tests (Bonferroni's
// rule, which holds however they are correlated).
func (s *session) judge() {
	sigma, statistical := cmp.Or(s.Sigma, DefaultSigma), 0
	pools := map[model.Quantity][]*measurement{}
	for _, m := range s.measurements {
		if m.usable() && m.errorBar != nil {
			if statistical++; m.independent {
				pools[m.Quantity] = append(pools[m.Quantity], m)
			}
		}
	}
	pooled := slices.DeleteFunc(model.AllQuantities(), func(q model.Quantity) bool { return len(pools[q]) < 2 })
	share := 1 / float64(1+min(len(pooled), 1))
	verdicts := map[Verdict]bool{}
	for _, m := range s.measurements {
		if m.usable() && m.errorBar != nil {
			m.Threshold = threshold(sigma, share/float64(statistical), m.freedom)
		}
		m.Verdict, m.Reason = s.verdict(m)
		verdicts[m.Verdict], s.report.Checks = true, append(s.report.Checks, m.Check)
	}
	for _, q := range pooled {
		c, freedom := Combined{Quantity: q, Checks: len(pools[q]), Verdict: Pass}, 0.0
		for _, m := range pools[q] {
			c.Sigmas, freedom = c.Sigmas+m.Sigmas/math.Sqrt(float64(c.Checks)), freedom+cmp.Or(m.freedom, math.Inf(1))
		}
		if c.Threshold = threshold(sigma, share/float64(len(pooled)), freedom); math.Abs(c.Sigmas) > c.Threshold {
			c.Verdict = Fail
		}
		verdicts[c.Verdict], s.report.Combined = true, append(s.report.Combined, c)
	}
	for _, verdict := range []Verdict{Pass, Inconclusive, Fail} {
		if verdicts[verdict] {
			s.report.Verdict = verdict
		}
	}
}

// coarsest is the relative precision below which a printed value tests nothing.
const coarsest = 0.01

func (s *session) verdict(m *measurement) (Verdict, string) {
	if m.value != nil && m.reference != nil {
		m.Digits = math.Round(10*min(max(decimal.AgreeingDigits(m.value, m.reference), 0), float64(m.value.Digits()))) / 10
	}
	switch {
	case m.doubt != "":
		return Inconclusive, m.doubt
	case m.value == nil:
		return Fail, "the value or its error bar is not a finite number"
	case m.reference == nil:
		return Inconclusive, m.lack
	case m.Quantity == model.Z && m.value.Sign() == 0 && m.errorBar == nil && m.reference.Sign() != 0 && m.reference.Log10() < -307:
		return Fail, "Z has underflowed; compare lnZ instead"
	}
	g, radius := m.gapTo(m.reference), relative(m.radius, m.reference)
	// A quantity that passes through zero is measured against 1 k_B, or 1.
	scale := 1.0
	if slices.Contains([]model.Quantity{model.LnZ, model.CT, model.CH, model.S}, m.Quantity) {
		scale = max(relative(one, m.reference), 1)
	}
	if m.errorBar != nil {
		tolerance := s.Tolerance + 3*radius
		switch m.Sigmas = max(min(g.sigmas(tolerance+1e-300), 1e150), -1e150); {
		case math.Abs(m.Sigmas) > m.Threshold:
			return Fail, fmt.Sprintf("it is %.3g error bars off", m.Sigmas)
		case m.Threshold*g.sigma > scale/2 && DefaultSigma*g.sigma > scale/2:
			return Inconclusive, "the error bar is too wide to test anything: it would hide a factor of 2"
		}
		return Pass, ""
	}
	switch deviation := math.Abs(g.deviation); {
	case !m.within(gap{max(deviation-radius, 0), 0, g.printed}, s.tolerance()):
		return Fail, fmt.Sprintf("only %.1f digits agree", m.Digits)
	case deviation+radius <= s.tolerance():
		return Pass, ""
	case radius > max(s.tolerance(), g.printed):
		return Inconclusive, "the golden table has too few digits for this tolerance"
	case g.printed > coarsest*scale || s.Tolerance != 0:
		return Inconclusive, "it agrees as far as it is printed, but that is too few digits for the tolerance"
	}
	return Pass, ""
}
