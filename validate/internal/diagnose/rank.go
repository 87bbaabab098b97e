package diagnose

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
)

// A suspect gathers the findings that share an id.
type suspect struct {
	findings    []finding // the likeliest first
	probability float64
	confidence  Confidence
	// general marks the statement that the sampling is right, and an estimator wrong.
	general bool
	text    string
}

func (s *suspect) best() finding { return s.findings[0] }

// A ranking holds the suspects that are worth naming, best first.
type ranking struct {
	suspects []*suspect
	// tuned holds findings that fit only because they have a parameter to tune.
	tuned    []finding
	unlisted float64 // the probability of a bias that is on no list, or of bad luck
	untried  bool
}

const (
	maxCauses = 5
	// leastProbability is that of a cause that is named at all.
	leastProbability = 0.02
	// confidentProbability is that of a cause that is stated with confidence.
	confidentProbability = 0.9
	// leastSupport is how many times likelier a cause must make the data than an
	// unlisted bias does.
	leastSupport = 3
)

// rank applies Bayes' rule to what a search found.
func (q *inquiry) rank(s search) ranking {
	unlisted := q.logIfUnlisted(s.untried)
	all := mixture{unlisted}
	for _, f := range s.findings {
		all.add(f.prior, f.logLikelihood)
	}
	total := all.log()
	r := ranking{unlisted: math.Exp(unlisted - total), untried: s.untried > 0.01}
	for i := range s.findings {
		s.findings[i].probability = math.Exp(all[i+1] - total)
	}
	slices.SortStableFunc(s.findings, func(a, b finding) int { return cmp.Compare(b.probability, a.probability) })
	var suspects []*suspect
	for _, id := range distinct(s.findings, func(f finding) string { return f.id }) {
		suspects = append(suspects, gather(filter(s.findings, func(f finding) bool { return f.id == id })))
	}
	slices.SortStableFunc(suspects, func(a, b *suspect) int { return cmp.Compare(b.probability, a.probability) })
	for _, candidate := range suspects {
		switch best := candidate.best(); {
		case best.tuned && (candidate.probability < r.unlisted || !q.isPinned(best)), q.isLoose(best) && q.lead.Value.Digits() > 8:
			r.tuned = append(r.tuned, best)
		case candidate.probability < leastProbability:
		case best.generic && candidate.probability < max(r.unlisted/3, 0.1):
		case best.generic || best.attested || best.probability/best.prior >= leastSupport*r.unlisted/(unlistedPrior+estimatorPrior):
			r.suspects = append(r.suspects, candidate)
		}
	}
	r.suspects = r.suspects[:min(len(r.suspects), maxCauses)]
	q.assess(r.suspects)
	for _, candidate := range r.suspects {
		candidate.text = q.word(candidate)
	}
	r.suspects = q.withEstimator(r.suspects, s.findings)
	return r
}

// isPinned reports whether a free parameter had more to match than one number.
func (q *inquiry) isPinned(f finding) bool {
	numbers := 0.0
	for _, p := range q.panels {
		numbers += float64(len(p.witnesses)) / q.copies(p.column)
	}
	return numbers > 1.5 || f.round || f.id == "beads"
}

// isLoose reports whether a tuned finding misses values without error bars by as much
// as a free parameter might miss any smooth deviation.
func (q *inquiry) isLoose(f finding) bool {
	return f.tuned && f.rough > 0.005*math.Abs(q.lead.deviation())
}

func gather(findings []finding) *suspect {
	s := &suspect{findings: findings, confidence: Possible}
	for _, f := range findings {
		s.probability += f.probability
	}
	s.probability = min(s.probability, 1)
	return s
}

// assess marks the first suspect as confident, or those that fit alike as tied.
func (q *inquiry) assess(suspects []*suspect) {
	if len(suspects) == 0 {
		return
	}
	first := suspects[0]
	equals := []*suspect{first}
	for _, s := range suspects[1:] {
		if s.best().closeness > first.best().closeness-2.5 && s.probability > first.probability/25 && !s.best().generic && !first.best().generic {
			equals = append(equals, s)
		}
	}
	switch best := first.best(); {
	case len(equals) > 1:
		for _, s := range equals {
			s.confidence = Tied
		}
		// Among equals, a mistake with nothing to tune comes first.
		untuned, tuned := filter(equals, func(s *suspect) bool { return !s.best().tuned }), filter(equals, func(s *suspect) bool { return s.best().tuned })
		copy(suspects, slices.Concat(untuned, tuned, filter(suspects, func(s *suspect) bool { return s.confidence != Tied })))
	case q.isLoose(best):
	case first.probability >= confidentProbability:
		first.confidence = Confident
	}
}

// withEstimator says that the sampling is right, where other columns show it. That
// follows from every mistake in an estimator, so their probabilities add. It comes
// first unless one of them does clearly better than a bias of no known kind and, where
// one column alone is wrong, than the other mistakes.
func (q *inquiry) withEstimator(suspects []*suspect, findings []finding) []*suspect {
	supporters := q.supporters()
	findings = filter(findings, func(f finding) bool { return f.onlyEstimator })
	if len(suspects) == 0 || len(supporters) == 0 || len(findings) == 0 || !suspects[0].best().onlyEstimator {
		return suspects
	}
	general := gather(findings)
	general.general = true
	if general.probability >= confidentProbability {
		general.confidence = Confident
	}
	failed := q.failedColumns()
	general.text = fmt.Sprintf("%s %s, so the %s right, and the estimator behind %s is wrong.",
		namesOf(supporters), agree(len(supporters), "fits", "fit"), q.whatIsRight(), namesOf(failed))
	first := suspects[0]
	others := filter(suspects[1:], func(s *suspect) bool { return s.best().id != estimatorID })
	unspecific := gather(filter(findings, func(f finding) bool { return f.generic }))
	undecided := first.confidence == Tied && general.confidence == Confident && len(failed) == 1
	if !first.best().generic && !undecided && first.probability >= 2*unspecific.probability {
		if first.best().id == estimatorID {
			first.text += " " + general.text
			return suspects
		}
		tied := filter(others, func(s *suspect) bool { return s.confidence == Tied })
		return slices.Concat([]*suspect{first}, tied, []*suspect{general}, others[len(tied):])
	}
	if first.best().id != estimatorID {
		others = slices.Insert(others, 0, first)
	}
	stillTied := len(filter(others, func(s *suspect) bool { return s.confidence == Tied })) > 1
	for _, s := range others {
		if !undecided || !stillTied {
			s.confidence = Possible
		}
	}
	return slices.Insert(others, 0, general)
}

func (q *inquiry) whatIsRight() string {
	if q.lead.hasBar() {
		return "sampling is"
	}
	return "system and the method are"
}

func agree(count int, one, several string) string {
	if count == 1 {
		return one
	}
	return several
}

// word states a suspect. It names a variant only if the data single it out.
func (q *inquiry) word(s *suspect) string {
	best := s.best()
	share := func(same func(finding) bool) float64 {
		return gather(filter(s.findings, same)).probability / s.probability
	}
	claim := best.claim
	if share(func(f finding) bool { return f.claim == best.claim && f.detail == best.detail }) >= 0.9*share(func(f finding) bool { return f.claim == best.claim }) {
		claim += best.detail
	}
	if best.id == "beads" && best.tuned {
		claim += s.spanOfBeads()
	} else if i := slices.IndexFunc(s.findings, func(f finding) bool { return f.claim != best.claim && !f.generic && !f.tuned }); i >= 0 &&
		share(func(f finding) bool { return f.claim == s.findings[i].claim }) > 0.25 {
		claim += ", or else " + s.findings[i].claim
	}
	if share(func(f finding) bool { return f.assumed && f.kinds[q.lead.column] == best.kinds[q.lead.column] }) >= 0.9 && len(q.lead.column.kinds) > 2 {
		claim += fmt.Sprintf(", if %s is a %v estimator", q.lead.column.name, best.kinds[q.lead.column])
	}
	if best.rough > 0 {
		claim += ", to within " + percent(best.rough)
	}
	return strings.TrimSpace("The data fit " + claim + ". " + best.advice)
}

// spanOfBeads gives a fitted number of beads its uncertainty.
func (s *suspect) spanOfBeads() string {
	best := s.best().fitted
	least, most := best.Value, best.Value
	for _, f := range s.findings {
		if f.tuned && f.logLikelihood > s.best().logLikelihood-2 {
			least, most = min(least, f.fitted.Value), max(most, f.fitted.Value)
		}
	}
	if best.Error = max(most-best.Value, best.Value-least) / 2; least == most {
		return ""
	}
	return fmt.Sprintf(" (others from %v to %v fit too)", least, most)
}

func (s *suspect) id() string {
	if s.general {
		return estimatorID
	}
	return s.best().id
}
