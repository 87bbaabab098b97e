package trap

import (
	"context"
	"math/big"
	"slices"

	"github.com/beadref/beadref/bigcalc/internal/gas"
	"github.com/beadref/beadref/bigcalc/internal/kind"
	"github.com/beadref/beadref/bigcalc/internal/surd"
	"github.com/beadref/beadref/model"
)

// groundSides says on which side of its value at T = 0 each quantity of the only row
// lies, in the continuum.
//
// With rational frequencies the ground energy E₀ is rational, and so may be a tie. The
// true value differs from it by as little as e^−τ, so only its side can settle the rounding.
//
// Claim: if Z = Σ_E g_E e^(−τE) with every g_E ≥ 0, then the mean energy is above E₀. If
// every g_E is a whole number too, then Z > e^(−τE₀).
//  1. No level lies below E₀, and in a trap some with g_E > 0 lie above it.
//  2. A whole g_E that is not 0 is at least 1.
//
// With a pair interaction, Z_n(Ω)/z₁(Ω) is a sum over the states of the relative motion. Its
// g_E are known to be ≥ 0 only for fermions, bosons and Boltzmann statistics.
func groundSides(ctx context.Context, q *question) (map[model.Quantity]kind.Beside, error) {
	main := q.gases[0]
	counts, n := q.species(0)
	wholeWeights := hasWholeWeights(&main.Gas, slices.Max(counts))
	if !wholeWeights && (main.Cancels() || q.isCoupled() && !main.XiIs(0)) {
		return nil, nil
	}
	energy := new(big.Rat)
	for _, f := range q.rows[0] {
		g := q.gases[f.gas]
		omegas := make([]*big.Rat, len(g.Trap))
		for c := range omegas {
			if omegas[c] = surd.RationalSqrt(g.Trap[c].Squared); omegas[c] == nil {
				return nil, nil
			}
		}
		part, err := g.GroundEnergy(ctx, omegas, f.count)
		if err != nil {
			return nil, err
		}
		energy.Add(energy, product(part, big.NewRat(f.power, 1)))
	}
	above := func(scale *big.Rat) kind.Beside { return kind.Beside{Near: product(energy, scale), Side: 1} }
	whole, half := above(big.NewRat(1, 1)), above(big.NewRat(1, 2))
	// By the virial theorem E = 2K = 2V, which in an isotropic trap is n d m ω² x2.
	sides := map[model.Quantity]kind.Beside{model.ET: whole, model.EH: whole, model.K: half, model.V: half}
	if f := main.Trap[0]; len(main.Trap) == 1 && !q.isCoupled() {
		sides[model.X2] = above(new(big.Rat).Inv(product(product(q.mass(), f.Squared), big.NewRat(n*int64(f.Axes), 1))))
	}
	if wholeWeights {
		sides[model.LnZ], sides[model.F] = above(new(big.Rat).Neg(q.tau)), kind.Beside{Near: energy, Side: -1}
	}
	if n == 1 {
		sides[model.Mu] = sides[model.F]
	}
	return sides, nil
}

func product(x, y *big.Rat) *big.Rat { return new(big.Rat).Mul(x, y) }

// hasWholeWeights reports whether each state of so many particles counts once: for
// fermions, for bosons, and for a single particle.
func hasWholeWeights(g *gas.Gas, count int) bool { return g.XiIs(1) || g.XiIs(-1) || count == 1 }

// hasGroundStateInFront reports whether the quanta in front of the jet are those of
// the ground state. It needs one mode and whole weights.
func (s *state[T]) hasGroundStateInFront() bool {
	ground := []int64{0}
	if s.XiIs(-1) {
		ground[0] = gas.FillShells(s.count, s.modes[0].Axes).GroundQuanta
	}
	return slices.Equal(s.halfQuanta, halfQuanta(s.spectrum, s.count, ground))
}
