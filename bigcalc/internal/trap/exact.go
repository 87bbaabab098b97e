package trap

import (
	"context"
	"math/big"
	"slices"

	"github.com/beadref/beadref/bigcalc/internal/elementary"
	"github.com/beadref/beadref/bigcalc/internal/exchange"
	"github.com/beadref/beadref/bigcalc/internal/gas"
	"github.com/beadref/beadref/bigcalc/internal/kind"
	"github.com/beadref/beadref/bigcalc/internal/plan"
	"github.com/beadref/beadref/bigcalc/internal/surd"
	"github.com/beadref/beadref/model"
)

// Exact numbers grow fast with n, and past these counts they would only use up
// their budget.
const (
	maxExactRecursion = 48
	maxExactClosed    = 2000
)

// Prove looks for the quantities of a row that are rational. It may miss them in a
// large system. In the continuum b is transcendental, and it can only give their sides.
func (p *problem) Prove(ctx context.Context, row int) (kind.Facts, error) {
	wanted := p.Quantities
	q := newQuestion(p.Systems[row:row+1], slices.Contains(wanted, model.Mu))
	if q.beads == 0 {
		sides, err := groundSides(ctx, q)
		return kind.Facts{Beside: sides}, err
	}
	facts := kind.Facts{Rational: map[model.Quantity]*big.Rat{}}
	method, limit := plan.Newton, maxExactRecursion
	if q.gases[0].ServesClosed() == nil {
		method, limit = plan.Closed, maxExactClosed
	}
	if q.gases[0].Largest() > limit {
		return facts, nil
	}
	one := surd.One()
	solveExactly := func(q *question, wanted []model.Quantity) (*solution[surd.Number], error) {
		newMode := func(f gas.Frequency) mode[surd.Number] { return beadMode(one, q, f.Squared) }
		return solve(ctx, q, one, newMode, exchange.Recursion[surd.Number](method), wanted)
	}
	sol, err := solveExactly(q, p.needs.ofStates)
	if err != nil {
		return facts, err
	}
	for _, f := range q.rows[0] {
		if weight := sol.state(f).sum.C0.Rational(); weight != nil && weight.Sign() == 0 {
			return kind.Facts{ZIsZero: true}, nil
		}
	}
	square := partitionSquared(sol)
	for _, quantity := range wanted {
		switch quantity {
		case model.Z:
			facts.Rational[quantity] = rationalRoot(square)
		case model.LnZ, model.F:
			// The logarithm of any other algebraic number is transcendental.
			if isOne(square) {
				facts.Rational[quantity] = new(big.Rat)
			}
		case model.Sign:
			if q.gases[0].Xi.Sign() < 0 {
				mirror, err := solveExactly(q.mirrored(), nil)
				if err != nil {
					return facts, err
				}
				facts.Rational[quantity] = rationalRoot(square.Quo(partitionSquared(mirror)))
			}
		case model.Mu:
			fewer := sol.fewer(0)
			if weight := fewer.sum.C0.Rational(); weight != nil && weight.Sign() == 0 {
				facts.Refused = map[model.Quantity]string{quantity: "Z is exactly zero for n − 1 particles, so F does not exist there"}
			} else if isOne(square.Quo(fewer.squared())) {
				facts.Rational[quantity] = new(big.Rat)
			}
		case model.ET, model.EH, model.V, model.K, model.CT, model.CH:
			facts.Rational[quantity] = sol.additive(0, quantity).Rational()
		}
	}
	// S and gap hold logarithms, and the densities hold π.
	s := &structure[surd.Number]{solution: sol, quantaByCycles: p.needs.quantaByCycles}
	if p.needs.series || len(p.needs.cycles) > 0 {
		window := plan.Window{Below: q.gases[0].Largest(), Whole: true}
		if s.bodies, err = newBodies(ctx, sol.spectra[0], q, p.needs, window, exchange.Recursion[surd.Number](method)); err != nil {
			return facts, err
		}
	}
	for _, quantity := range wanted {
		if value, ok := s.algebraic(quantity, s.beadDecay); ok {
			facts.Rational[quantity] = s.multiplyOut(value(0)).Rational()
		}
	}
	return facts, ctx.Err()
}

func isOne(x surd.Number) bool {
	r := x.Rational()
	return r != nil && r.Cmp(big.NewRat(1, 1)) == 0
}

// squared returns Z², which needs no root of b.
func (s *state[T]) squared() T {
	square := s.sum.C0.Mul(s.sum.C0)
	for c, half := range s.halfQuanta {
		square = square.Mul(elementary.Pow(s.modes[c].B, half))
	}
	return square
}

// partitionSquared returns Z² of the only row.
func partitionSquared(sol *solution[surd.Number]) surd.Number {
	square := sol.one
	for _, f := range sol.rows[0] {
		if factor := sol.state(f).squared(); f.power > 0 {
			square = square.Mul(factor)
		} else {
			square = square.Quo(factor)
		}
	}
	return square
}

func rationalRoot(square surd.Number) *big.Rat {
	if r := square.Rational(); r != nil {
		return surd.RationalSqrt(r)
	}
	return nil
}
