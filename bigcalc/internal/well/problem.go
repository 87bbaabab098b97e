package well

import (
	"context"
	"fmt"
	"math"
	"math/big"

	"github.com/beadref/beadref/bigcalc/ball"
	"github.com/beadref/beadref/bigcalc/internal/fixed"
	"github.com/beadref/beadref/bigcalc/internal/gas"
	"github.com/beadref/beadref/bigcalc/internal/kind"
	"github.com/beadref/beadref/bigcalc/internal/observable"
	"github.com/beadref/beadref/bigcalc/internal/plain"
	"github.com/beadref/beadref/bigcalc/internal/plan"
	"github.com/beadref/beadref/model"
)

// A problem is a request for a well, with its plan. This file only steers.
type problem struct {
	kind.Request
	*survey
	gas  gas.Gas
	wish plan.WellWish
	// The bits that the recursion cancels, and those by which a value may be smaller
	// than the traces that it comes from.
	cancelled, small float64
}

// maxRing limits the beads of one cycle. A bound has only 50 correct bits, so a much
// higher power of it says nothing at any precision. The count also fits an int64.
const maxRing = 1e15

// New plans the quantities of rows that share a well.
func New(request kind.Request) (kind.Problem, error) {
	if method := request.Method; method != plan.Auto && method != plan.Newton && method != plan.Regrid {
		return nil, fmt.Errorf("the method %s does not serve a well; use auto, newton or regrid", method)
	}
	s, err := newSurvey(request.Systems[0])
	if err != nil {
		return nil, err
	}
	p := &problem{Request: request, survey: s, gas: gas.Of(request.Systems)}
	p.wish = plan.WellWish{Steps: float64(s.steps), Longest: p.gas.Largest(), Even: s.potential.isEven(), Regrid: request.Method == plan.Regrid}
	if p.gas.Xi.Sign() == 0 {
		p.wish.Longest = 1
	}
	if beads := p.wish.Steps * float64(p.wish.Longest); beads > maxRing {
		return nil, fmt.Errorf("%w: %v: its longest exchange cycle has %.3g beads, and in a well the limit is %g; use fewer beads", model.ErrLimit, request.Systems[len(request.Systems)-1], beads, maxRing)
	}
	nats := 0.0
	for _, q := range request.Quantities {
		nats = max(nats, p.want(q))
	}
	p.small, p.cancelled = nats*math.Log2E, p.cancelledNats()*math.Log2E
	return p, nil
}

// want adds q to the wishes, and returns −ln of how small it may be.
func (p *problem) want(q model.Quantity) (nats float64) {
	w := &p.wish
	switch q.Family() {
	case model.ET, model.S:
		w.Order = max(w.Order, 1)
	case model.K:
		w.Order, w.Moments = max(w.Order, 1), w.Moments+1
	case model.CT:
		w.Order = 2
		return math.Log(w.Steps) // when it is cold, little is left but the error of the time step
	case model.EH:
		w.Hamiltonian = max(w.Hamiltonian, 1)
	case model.CH:
		w.Order, w.Hamiltonian = max(w.Order, 1), 2
		return math.Log(w.Steps)
	case model.V, model.X, model.X2, model.X4:
		w.Moments++
	case model.Gap:
		if w.Gap = true; w.Even {
			nats = p.levels.Tunnelling()
		}
		// The second eigenvalue must be told from the first, and from zero.
		return nats + math.Abs(math.Log(-math.Expm1(-p.levels.Excitation(1)))) + p.levels.Excitation(1)
	case model.Corr:
		if w.Lags++; w.Even && p.centre.Sign() == 0 && p.levels.Tunnelling() < 1 {
			t := plan.ToFloat(q.Argument())
			return min(t, 1-t) * w.Steps * p.levels.Excitation(1)
		}
	case model.Density:
		w.Points++
		return p.levels.Rarity(p.place(q.Argument()), w.Steps, w.Even)
	}
	return 0
}

// cancelledNats estimates ln(Z(|ξ|)/|Z(ξ)|) for the largest species, from its ground state.
func (p *problem) cancelledNats() float64 {
	n, xi := p.gas.Largest(), plan.ToFloat(p.gas.Xi)
	if xi >= 0 || n == 1 {
		return 0
	}
	nats, perState := min(float64(n), -xi*float64(n)*float64(n)), n
	if capacity := new(big.Rat).Inv(p.gas.Xi); capacity.IsInt() {
		perState = int(min(math.Round(-1/xi), float64(n)))
	}
	if xi == -1 {
		nats = 0
	}
	return nats + p.wish.Steps*p.levels.Filling(n, perState, p.Systems[0].Dimension())
}

// guardBits is the part of a precision that is left for rounding in the recursion.
func (p *problem) guardBits() float64 { return 36 + 2*math.Log2(float64(p.gas.Largest())) }

func (p *problem) Start() plan.Budget {
	const margin = 10 // for values that are merely small
	method := plan.Newton
	if p.wish.Regrid {
		method = plan.Regrid
	}
	repeats := 2 * math.Log2(float64(p.wish.Longest*p.Systems[0].Dimension()))
	prec := math.Ceil(p.DigitBits + margin + repeats + p.cancelled + p.small + p.guardBits())
	if math.IsNaN(prec) {
		prec = math.Inf(1)
	}
	return plan.Budget{Method: method, Prec: prec, Cancelled: math.Floor(min(p.cancelled, 1<<40))}
}

func (p *problem) design(b plan.Budget) plan.WellDesign {
	return p.levels.Design(p.wish, max(b.Prec-p.guardBits(), 16))
}

func (p *problem) Cost(b plan.Budget) plan.Cost {
	n, longest := float64(p.gas.Largest()), float64(p.wish.Longest)
	terms := 7*n*longest + 4*longest*float64(len(p.Systems)*len(p.Quantities))
	recursion := plan.Cost{Seconds: terms * plan.ProductSeconds(b.Prec), Bytes: 6 * n * (100 + b.Prec/8), Part: "the recursion over the particles"}
	traces := p.levels.Cost(p.wish, p.design(b))
	switch {
	case p.cancelled > max(p.DigitBits, p.small):
		traces.Part += ", at the precision that the alternating sum over exchanges needs"
	case p.small > p.DigitBits:
		traces.Part += ", at the precision that a tiny gap, correlation or density needs"
	}
	return traces.Plus(recursion)
}

func (p *problem) Scales(plan.Budget) plan.Scales {
	return plan.Scales{CancelBits: p.cancelled + p.small}
}

// hopeless reports whether a ball that still holds zero at b is not worth more bits.
// The cost grows as about the fourth power of the bits, so this comes early.
func (p *problem) hopeless(b plan.Budget) bool {
	inputBits := 0
	for _, c := range append(p.Systems[0].Potential(), p.Systems[0].Tau(), p.gas.Xi) {
		inputBits = max(inputBits, c.Num().BitLen()+c.Denom().BitLen())
	}
	return b.Prec > 2*p.Start().Prec+128+2*float64(inputBits)
}

func (p *problem) Fixed(ctx context.Context, one fixed.Ball, b plan.Budget) ([]observable.Row[fixed.Ball], error) {
	return solve(ctx, p, one, b)
}

func (p *problem) Ball(ctx context.Context, one ball.Ball, b plan.Budget) ([]observable.Row[ball.Ball], error) {
	return solve(ctx, p, one, b)
}

// Plain rounds one particle's traces to the precision of one, so what it loses is
// lost in the recursion.
func (p *problem) Plain(ctx context.Context, one plain.Float, b plan.Budget) ([]observable.Row[plain.Float], error) {
	b.Prec += p.guardBits()
	return solve(ctx, p, one, b)
}
