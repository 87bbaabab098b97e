// Package trap is one particle in a harmonic trap, on any number of beads or in
// the continuum, and the gases of such particles.
package trap

import (
	"context"
	"math/big"
	"slices"

	"github.com/beadref/beadref/bigcalc/ball"
	"github.com/beadref/beadref/bigcalc/internal/elementary"
	"github.com/beadref/beadref/bigcalc/internal/exchange"
	"github.com/beadref/beadref/bigcalc/internal/fixed"
	"github.com/beadref/beadref/bigcalc/internal/kind"
	"github.com/beadref/beadref/bigcalc/internal/observable"
	"github.com/beadref/beadref/bigcalc/internal/plain"
	"github.com/beadref/beadref/bigcalc/internal/plan"
	"github.com/beadref/beadref/model"
)

// A problem is a request, with the methods chosen for it.
type problem struct {
	kind.Request
	question  *question
	needs     needs
	sketch    plan.Sketch
	structure *plan.Structure // if any quantity needs the cycles
	start     plan.Budget

	// For the denominator of the average sign, if it has one.
	mirrorMethod plan.Method
	mirrorCost   plan.Cost
}

// New plans a request for rows in a trap.
func New(request kind.Request) (kind.Problem, error) {
	q := newQuestion(request.Systems, slices.Contains(request.Quantities, model.Mu))
	for _, g := range q.gases {
		if err := q.path().CheckPhases(g.Trap); err != nil {
			return nil, err
		}
	}
	if err := exchange.Serves(q.gases[0], request.Method); err != nil {
		return nil, err
	}
	p := &problem{Request: request, question: q, needs: newNeeds(q, request.Quantities)}
	if p.sketch = q.sketch(p.needs.ofStates); p.needs.bodies() {
		p.structure = new(plan.NewStructure(q.gases[0], q.path(), p.needs.work(q), request.DigitBits))
		p.start = p.structure.Choose(p.sketch, request.Method)
	} else {
		p.start = p.sketch.Choose(request.Method, request.DigitBits)
	}
	if q.needsMirror(request.Quantities) {
		mirror, method := q.mirrored().sketch(nil), request.Method
		if exchange.Serves(mirror.Trapped, method) != nil {
			method = plan.Auto
		}
		b := mirror.Choose(method, request.DigitBits)
		p.mirrorMethod, p.mirrorCost = b.Method, mirror.Cost(b)
	}
	return p, nil
}

func (q *question) path() plan.Path {
	return plan.Path{Tau: q.tau, Beads: q.beads, ZetaMinusOne: q.zetaMinusOne}
}

func (q *question) sketch(wanted []model.Quantity) plan.Sketch {
	factors := 0
	for _, row := range q.rows {
		factors += len(row)
	}
	return plan.NewSketch(q.gases[0], q.path(), factors, wanted)
}

func (p *problem) Start() plan.Budget { return p.start }

func (p *problem) Cost(b plan.Budget) plan.Cost {
	cost := plan.PointsCost(b, p.needs.points*len(p.Systems)).Plus(p.mirrorCost)
	if p.needs.states {
		cost = cost.Plus(p.sketch.Cost(b))
	}
	if p.needs.bodies() {
		cost = cost.Plus(p.structure.Cost(b))
	}
	return cost
}

func (p *problem) Scales(b plan.Budget) plan.Scales {
	scales := p.sketch.Scales(b.Method, float64(max(p.question.inputBits(), p.needs.argumentBits)))
	// With a pair interaction, corr subtracts the centre of mass's share of the quanta.
	scales.TinyWhenCold = scales.TinyWhenCold || p.needs.corr && p.question.isCoupled()
	return scales
}

// Refine measures what newton cancels, log₂(Z(|ξ|)/|Z(ξ)|), by the methods that do not cancel.
func (p *problem) Refine(ctx context.Context, b plan.Budget) (plan.Budget, error) {
	if b.Method != plan.Newton || p.sketch.Xi.Sign() >= 0 || !p.needs.states && !p.needs.bodies() {
		return b, nil
	}
	var both [2]*realSolution[fixed.Ball]
	for i, q := range []*question{p.question, p.question.mirrored()} {
		method := q.sketch(nil).Choose(plan.Auto, 0).Method
		var err error
		if both[i], err = solveReal(ctx, q, fixed.Ball{}.FromInt(1), fixed.Bits, exchange.BallMethod[fixed.Ball](method), nil); err != nil {
			return b, err
		}
	}
	var logRatios []fixed.Ball
	for _, count := range p.sketch.Counts {
		f := factor{count: count}
		logRatios = append(logRatios, both[1].logFactor(f).Sub(both[0].logFactor(f)))
	}
	return p.sketch.NewtonBudget(p.DigitBits, logRatios), nil
}

func (p *problem) Fixed(ctx context.Context, one fixed.Ball, b plan.Budget) ([]observable.Row[fixed.Ball], error) {
	return evaluate(ctx, p, one, b, exchange.BallMethod[fixed.Ball], elementary.Pi)
}

func (p *problem) Ball(ctx context.Context, one ball.Ball, b plan.Budget) ([]observable.Row[ball.Ball], error) {
	return evaluate(ctx, p, one, b, exchange.BallMethod[ball.Ball], elementary.Pi)
}

func (p *problem) Plain(ctx context.Context, one plain.Float, b plan.Budget) ([]observable.Row[plain.Float], error) {
	return evaluate(ctx, p, one, b, exchange.Recursion[plain.Float], plainPi)
}

// plainPi returns π to the precision of like.
func plainPi(like plain.Float) plain.Float {
	prec := like.Prec() + 32
	scaled, _, _ := elementary.Pi(ball.New(big.NewRat(1, 1), prec+32)).Shift(int64(prec)).Nearest()
	return like.FromRat(new(big.Rat).SetFrac(scaled, new(big.Int).Lsh(big.NewInt(1), prec)))
}

func evaluate[T elementary.Real[T]](ctx context.Context, p *problem, one T, b plan.Budget, summer func(plan.Method) exchange.Summer[T], pi func(T) T) ([]observable.Row[T], error) {
	q, logPrec := p.question, b.LogPrec()
	if err := exchange.Serves(q.gases[0], b.Method); err != nil {
		return nil, err
	}
	var sum exchange.Summer[T]
	if p.needs.states {
		sum = summer(b.Method)
	}
	sol, err := solveReal(ctx, q, one, logPrec, sum, p.needs.ofStates)
	if err != nil {
		return nil, err
	}
	var mirror *realSolution[T]
	if p.mirrorMethod != "" {
		if mirror, err = solveReal(ctx, q.mirrored(), one.WithPrec(logPrec), logPrec, summer(p.mirrorMethod), nil); err != nil {
			return nil, err
		}
	}
	rows := make([]observable.Row[T], len(q.rows))
	for i := range rows {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		rows[i] = observable.Row[T]{Estimates: make([]observable.Estimate[T], len(p.Quantities)), ZSign: sol.partitionSign(i)}
		sol.thermodynamics(i, p.Quantities, mirror, rows[i].Estimates)
	}
	if p.needs.points > 0 {
		s := &realStructure[T]{structure: structure[T]{solution: sol.solution, quantaByCycles: p.needs.quantaByCycles}, real: sol, pi: pi}
		if p.needs.bodies() {
			if s.bodies, err = newBodies(ctx, sol.spectra[0], q, p.needs, p.structure.Window(b), summer(b.Method)); err != nil {
				return nil, err
			}
		}
		if err := s.fill(ctx, p.Quantities, rows); err != nil {
			return nil, err
		}
	}
	return rows, nil
}
