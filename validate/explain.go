package validate

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/beadref/beadref/model"
	"github.com/beadref/beadref/validate/internal/diagnose"
)

const maxHints = 5

// explain writes the report: why the verdict is a failure, why there is none, or
// what a pass could not have detected.
func explain(ctx context.Context, s survey, j judgement, options Options) (*Report, error) {
	report := &Report{Verdict: j.verdict, Causes: []Cause{}, Hints: []string{}, Notes: append([]string{}, s.notes...), Combined: j.combined, Files: s.readings, LeftOut: s.leftOut}
	report.Checks = make([]Check, len(j.checks))
	for i, m := range j.checks {
		report.Checks[i] = m.Check
	}
	switch j.verdict {
	case Fail:
		report.Hints = append(report.Hints, s.warnings...)
		if err := report.addDiagnosis(ctx, j.checks, options); err != nil {
			return nil, err
		}
		return report, nil
	case Inconclusive:
		for _, m := range j.checks {
			if hint := sentence(m.Reason); m.Verdict == Inconclusive && len(report.Hints) < maxHints && !slices.Contains(report.Hints, hint) {
				report.Hints = append(report.Hints, hint)
			}
		}
	case Pass:
		for _, m := range j.checks {
			if m.Verdict == Inconclusive {
				report.Notes = addRemarks(report.Notes, fmt.Sprintf("The verdict does not cover %s from %s, because %s.", m.quantity, m.source, m.Reason))
			}
		}
		ruledOut, open, err := diagnose.Rivals(ctx, evidence(j.checks, options))
		if err != nil {
			return nil, err
		}
		report.Notes = addRemarks(report.Notes, blindSpots(j.checks, ruledOut, open, options))
	}
	report.Notes = append(report.Notes, s.warnings...)
	return report, ctx.Err()
}

func sentence(clause string) string {
	if clause == "" {
		return ""
	}
	return strings.ToUpper(clause[:1]) + clause[1:] + "."
}

// blindSpots gives the smallest error that a check would have caught, and the
// neighbouring systems that lie on either side of that limit.
func blindSpots(checks []*trial, ruledOut, open []string, options Options) string {
	least, quantity := math.Inf(1), model.Quantity("")
	for _, m := range checks {
		if m.Verdict != Pass || m.reference.Sign() == 0 {
			continue
		}
		g := m.gapTo(m.reference)
		if limit := max(m.Threshold*g.sigma, g.printed, options.tolerance()); limit < least {
			least, quantity = limit, m.quantity
		}
	}
	var sentences []string
	if least >= 1e-4 && quantity != "" {
		sentences = append(sentences, fmt.Sprintf("The smallest error that a check could detect is %s%%, in %s.", twoDigits(100*least), quantity))
	} else if quantity != "" {
		sentences = append(sentences, fmt.Sprintf("The smallest relative error that a check could detect is %.1g, in %s.", least, quantity))
	}
	if len(open) > 0 {
		sentences = append(sentences, "These data could not tell this system from: "+strings.Join(open, ", ")+".")
	}
	if len(ruledOut) > 0 {
		sentences = append(sentences, "These data rule out: "+strings.Join(ruledOut, ", ")+".")
	}
	return strings.Join(sentences, " ")
}

// twoDigits writes two digits, without an exponent.
func twoDigits(x float64) string {
	return fmt.Sprintf("%.*f", max(1-int(math.Floor(math.Log10(x))), 0), x)
}
