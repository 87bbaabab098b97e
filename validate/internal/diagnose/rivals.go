package diagnose

import (
	"context"
	"math"
	"slices"

	"github.com/beadref/beadref/model"
)

// rivalSeconds is the allowance of work for Rivals.
const rivalSeconds = 0.3

// Rivals says which neighbouring systems the data of a pass rule out, and which they
// leave open. A system is ruled out only by a check that could have detected its
// distance from the exact value, and that would fail against it.
func Rivals(ctx context.Context, e Evidence) (ruledOut, open []string, err error) {
	observations := filter(observe(e), (*observation).usable)
	if len(observations) == 0 {
		return nil, nil, ctx.Err()
	}
	s := newSolver(ctx, observations)
	s.allowance = rivalSeconds
	q := newInquiry(s, observations, func(o *observation) float64 { return o.scale / o.sigma })
	for _, rival := range q.rivals() {
		differs, excluded, before := false, false, q.refusals
		for _, o := range q.witnesses() {
			predicted, limit := rival.predict(o, Unknown), o.detectable(e.Tolerance)
			gap := math.Abs(predicted - o.exact)
			differs = differs || gap > floatFloor*o.scale
			if excluded = gap > limit && math.Abs(predicted-o.value) > limit; excluded {
				break
			}
		}
		switch {
		case excluded:
			ruledOut = append(ruledOut, rival.claim)
		case differs && q.refusals == before:
			open = append(open, rival.claim)
		}
	}
	return ruledOut, open, ctx.Err()
}

// detectable is the least deviation at which an observation's check fails.
func (o *observation) detectable(tolerance float64) float64 {
	if o.hasBar() {
		return max(o.Threshold, 3) * o.sigma
	}
	return max(2*o.sigma, tolerance*o.scale)
}

func (q *inquiry) rivals() (all []hypothesis) {
	if kind := q.lead.run.kind; kind != model.Box {
		continuum := q.continuum()
		continuum.claim = "the continuum"
		all = append(all, continuum)
		for _, name := range propagators {
			all = append(all, q.other("", 0, "the propagator "+name, withPropagator(name)))
		}
	}
	// A reweighted run is checked as bosons and as fermions already.
	reweighted := slices.ContainsFunc(q.observations, func(o *observation) bool { return o.Reweighted })
	for _, kind := range statistics {
		if !reweighted || kind.xi == "0" {
			all = append(all, q.other("", 0, kind.flag+" statistics", withStatistics(kind.xi)))
		}
	}
	return all
}
