// Package box is the kind of system in which free particles share a periodic box.
//
// The lattice holds one particle's energies as exact integers. Independent routes lead
// from it to the gas:
//
//   - newton runs Newton's recursion on theta series (theta.go, newton.go);
//   - positive multiplies the shells of equal energy (shells.go, filling.go, series.go,
//     ground.go, sparse.go, sea.go, positive.go);
//   - closed serves particles that never exchange (closed.go).
//
// species.go and row.go turn what a route finds into quantities.
package box

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/beadref/beadref/bigcalc/ball"
	"github.com/beadref/beadref/bigcalc/internal/fixed"
	"github.com/beadref/beadref/bigcalc/internal/gas"
	"github.com/beadref/beadref/bigcalc/internal/kind"
	"github.com/beadref/beadref/bigcalc/internal/observable"
	"github.com/beadref/beadref/bigcalc/internal/plan"
	"github.com/beadref/beadref/model"
)

type problem struct {
	kind.Request
	cell   model.Cell
	mass   *big.Rat
	levels *lattice
	gas    gas.Gas
	needs  needs
	sketch *plan.Box
}

// needs says what the quantities need of each species.
type needs struct {
	sums, logarithm, mu, windings, mirror bool
	derivatives                           int
	cycles                                []wantedCycle // by ascending length
}

type wantedCycle struct{ length, index int }

// New plans a request.
func New(r kind.Request) (kind.Problem, error) {
	p := &problem{Request: r, cell: r.Systems[0].Cell(), mass: r.Systems[0].Mass(), gas: gas.Of(r.Systems)}
	switch r.Method {
	case plan.Auto, plan.Newton, plan.Positive:
	case plan.Closed:
		if longestCycle(p.gas.Xi, p.gas.Largest()) > 1 {
			return nil, errors.New("in a box, --method closed needs Boltzmann statistics or one particle; use --method auto, newton or positive")
		}
	default:
		return nil, fmt.Errorf("--method %s does not serve a box; use --method auto, newton or positive", r.Method)
	}
	p.levels, p.needs = newLattice(p.cell), needsOf(r.Quantities, p.gas)
	work := plan.BoxWork{Sums: p.needs.sums, Derivatives: p.needs.derivatives, Mirror: p.needs.mirror, Mu: p.needs.mu, Quantities: len(r.Quantities) * len(r.Systems)}
	if p.needs.windings {
		work.WindingAxes = len(p.levels.axes)
	}
	if count := len(p.needs.cycles); count > 0 {
		work.Cycles, work.LongestCycle = count, p.needs.cycles[count-1].length
	}
	levels := plan.BoxLattice{Cell: p.cell, Mass: p.mass, Quantum: p.levels.quantum, GroundStates: p.levels.groundStates(), Symmetries: p.levels.symmetries()}
	p.sketch = plan.NewBox(levels, p.gas, work, r.Method, r.DigitBits)
	return p, nil
}

func needsOf(quantities []model.Quantity, g gas.Gas) needs {
	// Where Z may be zero, even a constant exists only once Z is known not to be.
	n := needs{sums: g.Cancels()}
	for i, q := range quantities {
		switch q.Family() {
		case model.V, model.Gap, model.Density:
			continue
		case model.Z, model.LnZ, model.F:
			n.logarithm = true
		case model.Sign:
			if g.Xi.Sign() >= 0 {
				continue
			}
			n.logarithm, n.mirror = true, true
		case model.S:
			n.logarithm, n.derivatives = true, max(n.derivatives, 1)
		case model.ET, model.EH, model.K, model.Pressure:
			n.derivatives = max(n.derivatives, 1)
		case model.CT, model.CH:
			n.derivatives = 2
		case model.Mu:
			n.mu = true
		case model.W2, model.Superfluid:
			n.windings = true
		case model.Cycle:
			n.cycles = append(n.cycles, wantedCycle{int(q.Argument().Num().Int64()), i})
		}
		n.sums = true
	}
	slices.SortFunc(n.cycles, func(a, b wantedCycle) int { return cmp.Compare(a.length, b.length) })
	return n
}

func (p *problem) Start() plan.Budget { return p.sketch.Start() }

func (p *problem) Cost(b plan.Budget) plan.Cost { return p.sketch.Cost(b) }

func (p *problem) Scales(b plan.Budget) plan.Scales { return p.sketch.Scales(b) }

func (p *problem) Fixed(ctx context.Context, one fixed.Ball, b plan.Budget) ([]observable.Row[fixed.Ball], error) {
	return enclose(ctx, p, one, b)
}

func (p *problem) Ball(ctx context.Context, one ball.Ball, b plan.Budget) ([]observable.Row[ball.Ball], error) {
	return enclose(ctx, p, one, b)
}
