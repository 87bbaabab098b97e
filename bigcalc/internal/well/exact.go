package well

import (
	"context"
	"math/big"
	"slices"

	"github.com/beadref/beadref/bigcalc/internal/kind"
	"github.com/beadref/beadref/bigcalc/internal/plan"
	"github.com/beadref/beadref/bigcalc/internal/trap"
	"github.com/beadref/beadref/model"
)

// Prove settles exact zeros and ties, which no grid can. The well V = Kx²/2 is a trap,
// whose values are algebraic. Of any other well it knows nothing.
func (p *problem) Prove(ctx context.Context, row int) (kind.Facts, error) {
	system, isTrap := asTrap(p.Systems[row])
	if !isTrap {
		return kind.Facts{}, nil
	}
	same, err := trap.New(kind.Request{Systems: []model.System{system}, Quantities: p.Quantities, Method: plan.Auto, DigitBits: p.DigitBits})
	if prover, ok := same.(kind.Prover); ok && err == nil {
		return prover.Prove(ctx, 0)
	}
	return kind.Facts{}, nil
}

// asTrap returns the trap with the well's Hamiltonian and temperature, if there is one.
func asTrap(well model.System) (model.System, bool) {
	v := well.Potential()
	if len(v) != 3 || v[0].Sign() != 0 || v[1].Sign() != 0 {
		return model.System{}, false
	}
	spring, spec := mul(v[2], whole(2)), well.Spec()
	system, err := model.Spec{
		N: spec.N, D: spec.D, Beads: spec.Beads, Propagator: spec.Propagator, Xi: well.Xi().RatString(),
		Tau: well.Tau().RatString(), Mass: well.Mass().RatString(), Spring: spring.RatString(),
	}.System()
	differs := func(omegaSquared *big.Rat) bool { return mul(omegaSquared, system.Mass()).Cmp(spring) != 0 }
	return system, err == nil && system.Tau().Cmp(well.Tau()) == 0 && system.Mass().Cmp(well.Mass()) == 0 && !slices.ContainsFunc(system.OmegaSquared(), differs)
}
