package validate

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/beadref/beadref/internal/decimal"
	"github.com/beadref/beadref/model"
)

// A trial is a measurement with its exact value and its verdict.
type trial struct {
	measurement
	exact
	Check
	// scale is the size, over the reference, against which an error bar is too wide.
	scale float64
	// failedTogether marks a member of a combined test that failed.
	failedTogether bool
}

// usable reports whether there are two numbers to compare.
func (m *trial) usable() bool {
	return m.value != nil && m.reference != nil && (m.doubt == "" || m.short != nil)
}

// A judgement is every check, and the verdict on them all.
type judgement struct {
	checks   []*trial
	combined []Combined
	verdict  Verdict
}

// A pool names measurements that are independent of each other.
type pool struct {
	quantity model.Quantity
	number   int
}

// judge shares the chance of a false failure among all the tests (Bonferroni's
// rule, which holds however they are correlated).
func judge(ctx context.Context, measurements []*measurement, options Options) (judgement, error) {
	exacts, err := findExact(ctx, measurements, options)
	if err != nil {
		return judgement{}, err
	}
	j := judgement{checks: pair(measurements, exacts), combined: []Combined{}}
	sigma, statistical := cmp.Or(options.Sigma, DefaultSigma), 0
	var pools []pool
	members := map[pool][]*trial{}
	for _, m := range j.checks {
		if !m.usable() || m.errorBar == nil {
			continue
		}
		if statistical++; m.pool > 0 {
			key := pool{m.quantity, m.pool}
			if members[key] = append(members[key], m); len(members[key]) == 2 {
				pools = append(pools, key)
			}
		}
	}
	share := 1 / float64(1+min(len(pools), 1))
	verdicts := map[Verdict]bool{}
	for _, m := range j.checks {
		if m.usable() && m.errorBar != nil {
			m.Threshold = threshold(sigma, share/float64(statistical), m.freedom)
		}
		if m.Verdict, m.Reason = m.decide(options); m.short != nil && m.usable() {
			m.decideShort(math.Erfc(min(sigma, 30)/math.Sqrt2) * share / float64(max(statistical, 1)))
		}
		verdicts[m.Verdict] = verdicts[m.Verdict] || !m.extra || m.Verdict == Fail
	}
	for _, key := range pools {
		c := combine(members[key], sigma, share/float64(len(pools)))
		if len(members[pool{key.quantity, 2}]) > 0 {
			c.Column = members[key][0].column
		}
		verdicts[c.Verdict], j.combined = true, append(j.combined, c)
	}
	for _, verdict := range []Verdict{Pass, Inconclusive, Fail} {
		if verdicts[verdict] {
			j.verdict = verdict
		}
	}
	return j, nil
}

// pair joins each measurement to its exact value.
func pair(measurements []*measurement, exacts []exact) []*trial {
	checks, heights := make([]*trial, len(measurements)), map[*curve]*decimal.Number{}
	for i, m := range measurements {
		checks[i] = &trial{measurement: *m, exact: exacts[i], scale: 1,
			Check: Check{File: m.file, Source: m.source, System: m.system.Spec(), Quantity: m.quantity, Measured: m.measured, Error: m.error, Reference: exacts[i].text}}
		if m.bin != nil {
			checks[i].BinWidth = toFloat(fromFloat(m.bin.high-m.bin.low, 12))
		}
		if e := exacts[i].reference; m.curve != nil && e != nil && (heights[m.curve] == nil || e.Log10() > heights[m.curve].Log10()) {
			heights[m.curve] = e
		}
	}
	for _, m := range checks {
		if m.reference == nil {
			continue
		}
		m.scale = max(math.Abs(relative(cmp.Or(heights[m.curve], m.naturalSize()), m.reference)), 1)
		// A bin that is low by chance has too small an error bar of its own, so it
		// takes the variance that it would have at the exact height.
		if m.curve != nil && m.curve.counted && m.value != nil && m.errorBar != nil {
			errorBar := toFloat(m.errorBar)
			if ratio := toFloat(m.reference) / max(math.Abs(toFloat(m.value)), errorBar); ratio > 1 {
				m.errorBar = cmp.Or(fromFloat(errorBar*math.Sqrt(ratio), 6), m.errorBar)
			}
		}
	}
	return checks
}

// naturalSize is what a quantity that may pass through zero is measured against:
// 1 k_B, 1, or k_B T. It is nil for any other.
func (m *measurement) naturalSize() *decimal.Number {
	switch q := m.quantity; {
	case slices.Contains([]model.Quantity{model.LnZ, model.CT, model.CH, model.S, model.X, model.W2, model.Superfluid}, q), q.Family() == model.Cycle:
		return one
	case q == model.Mu || q.IsEnergy() && m.system.Kind() == model.Well:
		return fromFloat(1/ratToFloat(m.system.Tau()), 3)
	}
	return nil
}

func combine(members []*trial, sigma, share float64) Combined {
	c, freedom := Combined{Quantity: members[0].quantity, Checks: len(members), Verdict: Pass}, 0.0
	for _, m := range members {
		c.Sigmas, freedom = c.Sigmas+m.Sigmas/math.Sqrt(float64(c.Checks)), freedom+cmp.Or(m.freedom, math.Inf(1))
	}
	if c.Threshold = threshold(sigma, share, freedom); math.Abs(c.Sigmas) > c.Threshold {
		c.Verdict = Fail
	}
	for _, m := range members {
		m.failedTogether = c.Verdict == Fail
	}
	return c
}

// coarsest is the relative precision below which a printed value tests nothing.
const coarsest = 0.01

func (m *trial) decide(options Options) (Verdict, string) {
	if m.value != nil && m.reference != nil {
		m.Digits = math.Round(10*min(max(decimal.AgreeingDigits(m.value, m.reference), 0), float64(m.value.Digits()))) / 10
	}
	switch {
	case m.doubt != "" && !m.usable():
		return Inconclusive, m.doubt
	case m.value == nil:
		return Fail, "the value or its error bar is not a finite number"
	case m.reference == nil:
		return Inconclusive, m.lack
	case m.quantity == model.Z && m.value.Sign() == 0 && m.errorBar == nil && m.reference.Sign() != 0 && m.reference.Log10() < -307:
		return Fail, "Z has underflowed; compare lnZ instead"
	}
	g, radius := m.gapTo(m.reference), relative(m.radius, m.reference)
	if m.errorBar != nil {
		tolerance := options.Tolerance + 3*radius
		switch m.Sigmas = max(min(g.sigmas(tolerance+1e-300), 1e150), -1e150); {
		case math.Abs(m.Sigmas) > m.Threshold:
			return Fail, fmt.Sprintf("it is %.3g error bars off", m.Sigmas)
		case m.Threshold*g.sigma > m.scale/2 && DefaultSigma*g.sigma > m.scale/2:
			return Inconclusive, "the error bar is too wide to test anything: it would hide a factor of 2"
		case g.printed > coarsest*m.scale && math.Abs(g.deviation) > m.Threshold*math.Hypot(g.sigma, tolerance/3):
			return Inconclusive, "it is further off than its error bar allows, but is printed to too few digits to tell"
		}
		return Pass, ""
	}
	switch deviation := math.Abs(g.deviation); {
	case !m.within(gap{max(deviation-radius, 0), 0, g.printed}, options.tolerance()):
		return Fail, fmt.Sprintf("only %.1f digits agree", m.Digits)
	case deviation+radius <= options.tolerance():
		return Pass, ""
	case radius > max(options.tolerance(), g.printed):
		return Inconclusive, "the exact value is known to too few digits for this tolerance, as it may be in a golden table"
	case g.printed > coarsest*m.scale || options.Tolerance != 0:
		return Inconclusive, "it agrees as far as it is printed, but that is too few digits for the tolerance"
	}
	return Pass, ""
}

// decideShort revises the verdict on a run whose error bar has not levelled off.
// Rows that show no correlation may pass. A run fails only if it is further off
// than any correlation could explain, since a short one can hide much.
func (m *trial) decideShort(chance float64) {
	distance := math.Abs(toFloat(decimal.Difference(m.value, m.reference)))
	switch {
	case m.Verdict == Fail && distance > m.short.reach(chance):
		m.Reason += ", which no correlation between its rows could explain"
	case m.Verdict != Fail && m.short.independent:
	case m.short.independent:
		m.Verdict, m.Reason = Inconclusive, m.Reason+", but so few rows could hide a correlation that explains that; run longer"
	default:
		m.Verdict, m.Reason, m.Sigmas, m.Threshold = Inconclusive, m.doubt, 0, 0
	}
}
