package trap

import (
	"context"
	"math/big"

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

// settleExactly looks for the quantities of a one-row question that are
// rational. It finds none in the continuum, where b is transcendental, and may
// miss them in a large system.
func settleExactly(ctx context.Context, q *question, wanted []model.Quantity) (kind.Facts, error) {
	facts := kind.Facts{Rational: map[model.Quantity]*big.Rat{}}
	method, limit := plan.Newton, maxExactRecursion
	if q.gases[0].ServesClosed() == nil {
		method, limit = plan.Closed, maxExactClosed
	}
	if q.beads == 0 || q.gases[0].Largest() > limit {
		return facts, nil
	}
	one := surd.One()
	solveExactly := func(q *question, wanted []model.Quantity) (*solution[surd.Number], error) {
		newMode := func(f gas.Frequency) mode[surd.Number] { return beadMode(one, q, f.Squared) }
		return solve(ctx, q, one, newMode, exchange.Recursion[surd.Number](method), wanted)
	}
	sol, err := solveExactly(q, wanted)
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
			if z := rationalRoot(square); z != nil && z.Cmp(big.NewRat(1, 1)) == 0 {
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
		case model.S: // transcendental, unless Z = 1
		default:
			facts.Rational[quantity] = sol.additive(0, quantity).Rational()
		}
	}
	return facts, nil
}

// partitionSquared returns Z², which needs no root of b.
func partitionSquared(sol *solution[surd.Number]) surd.Number {
	square := sol.one
	for _, f := range sol.rows[0] {
		st := sol.state(f)
		factor := st.sum.C0.Mul(st.sum.C0)
		for c, half := range st.halfQuanta {
			factor = factor.Mul(elementary.Pow(st.modes[c].B, half))
		}
		if f.power > 0 {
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
