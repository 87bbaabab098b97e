package diagnose

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"
)

// A Diagnosis explains a failure.
type Diagnosis struct {
	Causes []Cause // best first
	// Hints state the causes and how sure each is, the measurement that would tell
	// equals apart, and what the data show where no cause is convincing.
	Hints []string
	Notes []string
}

// A Cause is a mistake that fits the data.
type Cause struct {
	ID, Text   string
	Confidence Confidence
	// Probability is against all other explanations, of which one is a bias on no list.
	Probability float64
	Fitted      *Fitted // nil if it has no free parameter
}

// Confidence says how sure a cause is.
type Confidence string

// The degrees of confidence.
const (
	Confident Confidence = "confident" // nothing else comes close
	Tied      Confidence = "tied"      // several fit alike
	Possible  Confidence = "possible"  // it fits, but that may be an accident
)

// Fitted is the value of a cause's free parameter, with one standard error.
type Fitted struct {
	Name         string
	Value, Error float64
	Unit         string
}

// Allowances of work, in estimated seconds. With the steps that they do not count, they
// stay within two seconds.
const (
	searchSeconds    = 0.75
	precisionSeconds = 0.15
	probeSeconds     = 0.1
)

// Explain ranks the causes of a failure. Its only error is that of ctx.
func Explain(ctx context.Context, e Evidence) (Diagnosis, error) {
	all := observe(e)
	s, usable := newSolver(ctx, all), filter(all, (*observation).usable)
	d := Diagnosis{Notes: drifts(all)}
	var q *inquiry
	var r ranking
	if s.allowance = searchSeconds; slices.ContainsFunc(usable, isClearlyOff) {
		q = newInquiry(s, usable, significance)
		r = q.rank(q.search())
	}
	if !r.isExact() {
		spare := s.allowance
		s.allowance = precisionSeconds
		if cause, found := outOfBits(s, all); found {
			d.state(cause, 0)
			return d, ctx.Err()
		}
		s.allowance += spare
	}
	if r.untried {
		d.Notes = append(d.Notes, "Some mistakes were not tried, because their values take too long to compute. A smaller system would allow them all.")
	}
	if !r.isConvincing() && q != nil && d.explainParts(q) {
		return d, ctx.Err()
	}
	if len(r.suspects) == 0 && d.explainWithHabit(s, e) {
		return d, ctx.Err()
	}
	if len(r.suspects) == 0 {
		d.Hints = append(d.Hints, strings.Join(append([]string{"None of the usual mistakes fits."}, describe(all)...), " "))
	}
	s.allowance = probeSeconds
	d.stateRanking(q, r)
	if len(r.suspects) > 0 && !r.isConvincing() {
		d.remark("These data are too few, or too coarse, to rule out a mistake that is on no list. What they show: " + strings.Join(describe(all), " "))
	} else if len(r.suspects) > 0 && r.suspects[0].general {
		d.remark(strings.Join(describe(all), " "))
	}
	if !r.isConvincing() {
		d.remark(cancellationRemark(s, all))
	}
	if len(r.suspects) == 0 && q != nil && q.lead.isSampledInContinuum() {
		d.remark(continuumAdvice)
	} else if len(r.suspects) == 0 {
		d.remark(r.tunedRemark())
	}
	return d, ctx.Err()
}

// isClearlyOff is false for a failure that is too small for float64 to see.
func isClearlyOff(o *observation) bool { return o.Failed && (o.hasBar() || math.Abs(o.sigmas()) > 1) }

func significance(o *observation) float64 { return math.Abs(o.sigmas()) }

func (r ranking) isConvincing() bool {
	together := 0.0
	for _, s := range r.equals() {
		together += s.probability
	}
	return len(r.suspects) > 0 && r.suspects[0].confidence == Confident || together >= convincingTie
}

// convincingTie is the probability of equals, together, that leaves no other doubt.
const convincingTie = 0.95

func (r ranking) equals() []*suspect {
	return filter(r.suspects, func(s *suspect) bool { return s.confidence == Tied })
}

// isExact reports whether a convincing suspect predicts every digit.
func (r ranking) isExact() bool {
	return r.isConvincing() && !r.suspects[0].best().generic && r.suspects[0].best().rough == 0
}

func (d *Diagnosis) remark(text string) {
	if text != "" {
		d.Hints = append(d.Hints, text)
	}
}

// state adds a cause, and its hint. A tied cause is one of so many equals.
func (d *Diagnosis) state(c Cause, equals int) {
	label := string(c.Confidence)
	if c.Confidence == Tied {
		label = fmt.Sprintf("one of %d that fit alike", equals)
	}
	d.Causes, d.Hints = append(d.Causes, c), append(d.Hints, fmt.Sprintf("%s [%s: %s]", c.Text, c.ID, label))
}

func (s *suspect) cause() Cause {
	c := Cause{ID: s.id(), Text: s.text, Confidence: s.confidence, Probability: math.Round(1000*s.probability) / 1000}
	if !s.general {
		c.Fitted = s.best().fitted
	}
	return c
}

func (d *Diagnosis) stateRanking(q *inquiry, r ranking) {
	equals := r.equals()
	for _, s := range r.suspects {
		d.state(s.cause(), len(equals))
	}
	if len(equals) == 0 && !r.isConvincing() && len(r.suspects) > 0 && !r.suspects[0].general {
		equals = filter(r.suspects, func(s *suspect) bool { return !s.general && !s.best().generic })
	}
	if len(equals) > 0 {
		d.remark(q.separate(equals))
	}
}

// tunedRemark mentions a parameter that could be tuned to fit, without naming it as a cause.
func (r ranking) tunedRemark() string {
	tuned := filter(r.tuned, func(f finding) bool { return f.rough == 0 && f.id != "beads" && f.probability > r.unlisted/50 })
	if len(tuned) == 0 {
		return ""
	}
	return "Tuning a parameter can match so few numbers whatever is wrong, so it is only weak evidence that the data fit " + tuned[0].claim +
		". Another estimator, or a run with other parameters, would show more."
}

// explainParts looks at each failed file, or else each failed column, on its own, since
// two may be wrong for different reasons. It reports whether that explained anything.
func (d *Diagnosis) explainParts(whole *inquiry) bool {
	key := (*observation).origin
	if len(distinct(whole.observations, key)) == 1 {
		// The columns of one sampler's run share their cause, and together they have had their say.
		if key = func(o *observation) string { return o.column.name }; whole.lead.hasBar() {
			return false
		}
	}
	parts := distinct(filter(whole.observations, isClearlyOff), key)
	if len(distinct(whole.observations, key)) == 1 {
		return false
	}
	var explained Diagnosis
	for _, name := range parts[:min(len(parts), 3)] {
		part := filter(whole.observations, func(o *observation) bool { return key(o) == name })
		q := newInquiry(whole.solver, part, significance)
		r := q.rank(q.search())
		if !r.isConvincing() {
			explained.remark(fmt.Sprintf("For %s alone: None of the usual mistakes fits. %s", name, strings.Join(describe(part), " ")))
			continue
		}
		for _, s := range r.suspects {
			s.text = fmt.Sprintf("For %s alone: %s", name, s.text)
		}
		explained.stateRanking(q, r)
	}
	if len(explained.Causes) == 0 {
		return false
	}
	d.Causes, d.Hints = explained.Causes, explained.Hints
	return true
}
