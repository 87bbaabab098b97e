package diagnose

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/beadref/beadref/model"
)

// An inquiry tries hypotheses on a sample of the observations, its witnesses.
type inquiry struct {
	*solver
	observations []*observation // the usable ones
	// lead is the witness that is furthest off. Most hypotheses fail on it alone.
	lead   *observation
	panels []*panel // the lead's first
	// leeway is the relative error allowed to a value that has no error bar.
	leeway float64

	// What has been worked out already.
	chains    map[chainKey]wellChain
	heldWells map[setup][5]float64
	grids     map[gridKey][]float64
}

// A panel holds the witnesses of one column.
type panel struct {
	*column
	witnesses []*observation
	// truth and vague are its log likelihoods if it is right, and if nothing is known of it.
	truth, vague float64
	// share is below 1 where a run has more columns than independent numbers.
	share float64
}

const (
	// panelSeconds is the work of trying one hypothesis on every witness.
	panelSeconds = 0.008
	// leastRuns is how many systems are witnesses, whatever they cost.
	leastRuns = 3
	// curvePoints is how many points of one curve are witnesses.
	curvePoints = 9
	// independentColumns is how many of one run's columns count in full. Most are sums of
	// the potential energy and two kinetic ones.
	independentColumns = 3
)

func newSolver(ctx context.Context, observations []*observation) *solver {
	finest := 1.0
	for _, o := range filter(observations, (*observation).usable) {
		finest = min(finest, o.sigma/o.scale)
	}
	return &solver{ctx: ctx, digits: min(max(5-int(math.Log10(finest)), 8), 17), known: map[setup]map[model.Quantity]float64{}}
}

// newInquiry chooses the witnesses. It needs at least one usable observation.
func newInquiry(s *solver, observations []*observation, interest func(*observation) float64) *inquiry {
	q := &inquiry{solver: s, observations: observations, chains: map[chainKey]wellChain{}, heldWells: map[setup][5]float64{}}
	q.lead = q.chooseLead(interest)
	q.leeway = min(0.05, 0.2*math.Abs(q.lead.deviation()))
	witnesses := []*observation{q.lead}
	for _, r := range q.chooseRuns() {
		here := filter(observations, func(o *observation) bool { return o.run == r && o != q.lead })
		for _, c := range distinct(here, columnOf) {
			limit := 100
			if c.isCurve() {
				limit = curvePoints
			}
			witnesses = append(witnesses, spread(filter(here, func(o *observation) bool { return o.column == c }), limit)...)
		}
	}
	together := distinct(filter(witnesses, func(o *observation) bool { return o.run == q.lead.run }), columnOf)
	share := min(independentColumns/float64(len(together)), 1)
	for _, c := range spread(distinct(witnesses, columnOf), 32) {
		p := &panel{column: c, share: share / q.copies(c), witnesses: filter(witnesses, func(o *observation) bool { return o.column == c })}
		p.truth, p.vague = p.logIfRight(), p.logIfVague()
		q.panels = append(q.panels, p)
	}
	q.prepareRuns()
	return q
}

// copies counts the columns that are multiples of one, such as a virial energy and the
// potential in a trap. On the lead's system they have the same relative error bar, and
// are as many error bars off.
func (q *inquiry) copies(c *column) float64 {
	here := filter(q.lead.run.observations, func(o *observation) bool { return o.hasBar() && o.usable() && o.column.measuresSize() })
	i := slices.IndexFunc(here, func(o *observation) bool { return o.column == c })
	if i < 0 {
		return 1
	}
	same := filter(here, func(o *observation) bool {
		sameBar := math.Abs(o.sigma/o.value*here[i].value/here[i].sigma-1) < 1e-3
		return o == here[i] || o.origin() == here[i].origin() && sameBar && math.Abs(o.sigmas()-here[i].sigmas()) < 0.1
	})
	return float64(len(distinct(same, columnOf)))
}

// chooseLead takes the most interesting observation, among those that are not far
// dearer than the cheapest failure.
func (q *inquiry) chooseLead(interest func(*observation) float64) *observation {
	candidates := filter(q.observations, func(o *observation) bool { return o.Failed })
	if len(candidates) == 0 {
		candidates = q.observations
	}
	work := func(o *observation) float64 { return max(o.run.work(), 1e-3) }
	cheapest := work(slices.MinFunc(candidates, func(a, b *observation) int { return cmp.Compare(work(a), work(b)) }))
	candidates = filter(candidates, func(o *observation) bool { return work(o) <= 4*cheapest })
	return slices.MaxFunc(candidates, func(a, b *observation) int { return cmp.Compare(interest(a), interest(b)) })
}

// chooseRuns takes the lead's system, and an even sample of those that are affordable.
func (q *inquiry) chooseRuns() []*run {
	lead := q.lead.run
	dearest := max(4*lead.work(), panelSeconds)
	others := filter(spread(distinct(q.observations, runOf), 400), func(r *run) bool { return r != lead && r.work() <= dearest })
	mean := 0.0
	for _, r := range others {
		mean += r.work() / float64(len(others))
	}
	return append([]*run{lead}, spread(others, max(int(panelSeconds/max(mean, 1e-6)), leastRuns-1))...)
}

// prepareRuns lists what each run's witnesses need, and turns to the certified twin
// where the float64 one misses the exact value.
func (q *inquiry) prepareRuns() {
	witnesses := q.witnesses()
	for _, o := range witnesses {
		needs := o.nodes()
		if o.quantity == model.ET || o.quantity == model.K || o.quantity == model.V {
			needs = []node{{quantity: model.ET}, {quantity: model.V}, {quantity: o.quantity}}
		}
		for _, n := range needs {
			if !slices.Contains(o.run.quantities, n.quantity) {
				o.run.quantities = append(o.run.quantities, n.quantity)
			}
		}
	}
	for _, o := range witnesses {
		if r := o.run; o.BinWidth == 0 && !r.needsBits && r.work() < 0.05 {
			if !(math.Abs(q.observed(o, r.setup)-o.exact) <= o.sigma/3) {
				r.needsBits = true
				delete(q.known, r.setup)
			}
		}
	}
}

func (q *inquiry) witnesses() (all []*observation) {
	for _, p := range q.panels {
		all = append(all, p.witnesses...)
	}
	return all
}

// observed returns what a correct code would measure on a changed system.
func (q *inquiry) observed(o *observation, at setup) float64 {
	return o.of(func(quantity model.Quantity) float64 { return q.value(o.run, at, quantity) })
}

// all reports whether every witness's system passes a test.
func (q *inquiry) all(test func(*run) bool) bool {
	return !slices.ContainsFunc(q.witnesses(), func(o *observation) bool { return !test(o.run) })
}

// supporters returns the columns that pass, and not narrowly, on a system, and in a file, where one fails.
func (q *inquiry) supporters() []*column {
	type place struct {
		run    *run
		origin string
	}
	failing := map[place]bool{}
	for _, o := range q.observations {
		if o.Failed {
			failing[place{o.run, o.origin()}] = true
		}
	}
	return distinct(filter(q.witnesses(), func(o *observation) bool {
		return !o.column.failed && o.exact != 0 && math.Abs(o.sigmas()) < 2.5 && failing[place{o.run, o.origin()}]
	}), columnOf)
}

func (q *inquiry) failedColumns() []*column {
	return filter(distinct(q.witnesses(), columnOf), func(c *column) bool { return c.failed })
}
