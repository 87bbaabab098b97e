package validate

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"
	"time"

	"github.com/beadref/beadref/bigcalc"
	"github.com/beadref/beadref/internal/decimal"
	"github.com/beadref/beadref/model"
)

const (
	// maxWitnesses bounds the measurements that a suspect is tried on.
	maxWitnesses = 400
	// The budget goes by estimates, so that the hints do not depend on the machine.
	diagnosisBudget = 20 * time.Second
	// floatTolerance allows for the float64 in which a suspect's change is made.
	floatTolerance = 1e-13
	roughTolerance = 1e-5
)

// A diagnosis tries suspects on some of the measurements.
type diagnosis struct {
	Options
	measurements []*trial
	report       *Report
	ctx          context.Context
	witnesses    []*trial // the worst first
	spent        time.Duration
	incomplete   bool
}

func newDiagnosis(ctx context.Context, checks []*trial, report *Report, options Options) *diagnosis {
	d := &diagnosis{Options: options, measurements: checks, report: report, ctx: ctx}
	d.witnesses = d.chooseWitnesses()
	return d
}

func (d *diagnosis) note(text string) { d.report.Notes = addRemarks(d.report.Notes, text) }

// chooseWitnesses takes the worst measurement and an even sample of the rest.
func (s *diagnosis) chooseWitnesses() (witnesses []*trial) {
	usable := slices.DeleteFunc(slices.Clone(s.measurements), func(m *trial) bool { return !m.usable() })
	if len(usable) == 0 {
		return nil
	}
	badness := func(m *trial) float64 {
		if m.Verdict == Fail {
			return math.Abs(m.Sigmas) + 1e6 - m.Digits
		}
		return math.Abs(m.Sigmas)
	}
	worst := slices.MaxFunc(usable, func(a, b *trial) int { return cmp.Compare(badness(a), badness(b)) })
	witnesses = append(witnesses, worst)
	for i := 0; i < len(usable); i += len(usable)/maxWitnesses + 1 {
		if usable[i] != worst {
			witnesses = append(witnesses, usable[i])
		}
	}
	return witnesses
}

// exact returns one value, or nil if it does not exist or would take too long.
func (d *diagnosis) exact(spec model.Spec, q model.Quantity) *decimal.Number {
	system, err := spec.System()
	if err != nil {
		return nil
	}
	options := bigcalc.Options{Digits: 25, Quantities: []model.Quantity{q}}
	estimate, err := bigcalc.Estimate(model.List{system}, options)
	if err != nil || estimate > diagnosisBudget/10 || d.spent > diagnosisBudget {
		d.incomplete = true
		return nil
	}
	d.spent += estimate
	result, _ := bigcalc.Evaluate(d.ctx, system, options) // explain reports a cancellation
	value, _ := decimal.Parse(result.Values[q].Decimal)
	return value
}

// predict returns what a code with the mistake would report, or nil.
func (d *diagnosis) predict(suspect suspect, m *trial) *decimal.Number {
	spec, q, value := m.System, m.Quantity, m.reference
	if suspect.alter != nil {
		suspect.alter(&spec, m.system)
	}
	if suspect.quantity != nil {
		q = suspect.quantity(q)
	}
	if spec != m.System || q != m.Quantity {
		value = d.exact(spec, q)
	}
	if value == nil || suspect.report == nil {
		return value
	}
	exact := toFloat(value)
	if reported := suspect.report(m, exact); reported != exact {
		value, _ = decimal.Parse(strconv.FormatFloat(reported, 'e', -1, 64))
	}
	return value
}

// fit returns the χ² of the witnesses against a suspect, if it differs from the
// truth and they all agree with it, singly and together.
func (d *diagnosis) fit(suspect suspect) (chiSquared float64, fits bool) {
	tolerance := max(d.tolerance(), floatTolerance)
	if suspect.rough {
		tolerance = max(tolerance, roughTolerance)
	}
	differs, sums, counts := false, map[model.Quantity]float64{}, map[model.Quantity]float64{}
	for _, m := range d.witnesses {
		predicted := d.predict(suspect, m)
		if predicted == nil {
			return 0, false
		}
		g := m.gapTo(predicted)
		if !m.within(g, tolerance) {
			return 0, false
		}
		differs = differs || decimal.AgreeingDigits(predicted, m.reference) < -math.Log10(min(tolerance, DefaultTolerance))
		z := g.sigmas(tolerance)
		if chiSquared += z * z; m.errorBar != nil && m.pool > 0 {
			sums[m.Quantity], counts[m.Quantity] = sums[m.Quantity]+z, counts[m.Quantity]+1
		}
	}
	for _, c := range d.report.Combined {
		differs = differs && math.Abs(sums[c.Quantity]) <= c.Threshold*math.Sqrt(counts[c.Quantity])
	}
	return chiSquared, differs
}

// fitting returns the hints of the suspects that fit, best first.
func (d *diagnosis) fitting() (hints []string) {
	// If the truth fits the witnesses as well, they cannot single out a mistake.
	truth := 0.0
	for _, m := range d.witnesses {
		truth += math.Pow(m.gapTo(m.reference).sigmas(max(d.tolerance(), floatTolerance)), 2)
	}
	var fits []suspect
	for _, suspect := range d.suspects() {
		if chiSquared, ok := d.fit(suspect); ok && chiSquared < truth-2 {
			suspect.rarity += chiSquared
			fits = append(fits, suspect)
		}
	}
	slices.SortStableFunc(fits, func(a, b suspect) int { return cmp.Compare(a.rarity, b.rarity) })
	named := map[string]bool{fixedCentreHint: d.measurements[0].code.CentreFixed}
	for _, suspect := range fits {
		if family := cmp.Or(suspect.family, suspect.hint); !named[family] && len(hints) < maxHints {
			named[family], hints = true, append(hints, suspect.hint+otherBeads(suspect, fits))
		}
	}
	return hints
}

// otherBeads says how loosely the data fix a number of beads.
func otherBeads(best suspect, fits []suspect) string {
	least, most := best.beads, best.beads
	for _, other := range fits {
		if best.beads > 0 && other.beads > 0 {
			least, most = min(least, other.beads), max(most, other.beads)
		}
	}
	if least == most {
		return ""
	}
	return fmt.Sprintf(" Others from %d to %d fit too.", least, most)
}

func (d *diagnosis) nameMistakes() {
	hints := &d.report.Hints
	*hints = append(*hints, d.fitting()...)
	if len(*hints) == 0 {
		*hints = append(*hints, d.outOfBits()...)
	}
	// One quantity may be wrong for a reason of its own.
	if all := d.witnesses; len(*hints) == 0 && len(all) > 0 {
		d.witnesses = slices.DeleteFunc(slices.Clone(all), func(m *trial) bool {
			return m.Quantity != all[0].Quantity || m.reweighted != all[0].reweighted
		})
		for i, hint := range d.fitting() {
			if i < 2 && len(d.witnesses) < len(all) {
				*hints = append(*hints, fmt.Sprintf("For %s alone: %s", all[0].Quantity, hint))
			}
		}
	}
	if slices.ContainsFunc(d.measurements, func(m *trial) bool { return m.reweighted && m.Verdict == Pass }) {
		*hints = append(*hints, "The reweighted energy agrees. If the run samples |det| rather than bosons, its plain energy and sign are others: give --reweighted-only.")
	}
	if len(*hints) == 0 {
		*hints = append(*hints, "None of the usual mistakes fits.")
	}
	if d.incomplete {
		d.note("Some mistakes were not tried, because their values take too long to compute.")
	}
}

// rivals sorts the neighbouring systems by whether one check would have failed them.
func (d *diagnosis) rivals() (ruledOut, open []string) {
	for _, suspect := range d.suspects() {
		if suspect.blindSpot == "" || suspect.isExchange && slices.ContainsFunc(d.witnesses, func(m *trial) bool { return m.reweighted }) {
			continue
		}
		differs, seen := false, false
		for _, m := range d.witnesses {
			if predicted := d.predict(suspect, m); predicted != nil && m.bin == nil {
				g := m.gapTo(m.reference)
				g.deviation = relative(decimal.Difference(predicted, m.reference), m.reference)
				differs, seen = differs || math.Abs(g.deviation) > 1e-18+2*relative(m.radius, m.reference), seen || !m.within(g, d.tolerance())
			}
		}
		if differs && seen {
			ruledOut = append(ruledOut, suspect.blindSpot)
		} else if differs {
			open = append(open, suspect.blindSpot)
		}
	}
	return ruledOut, open
}
