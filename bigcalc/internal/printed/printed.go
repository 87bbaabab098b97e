// Package printed is the trap as the paper prints it, in big.Float at a fixed number
// of bits. It takes the same steps in the same order as the newton and closed
// methods of package float64calc, so that the two differ only in their arithmetic:
// change them together. Nothing here is proved, and no certified value depends on it.
package printed

import (
	"context"
	"math/big"
	"slices"

	"github.com/beadref/beadref/bigcalc/internal/plain"
	"github.com/beadref/beadref/model"
)

type number = plain.Float

// Options steer [Evaluate].
type Options struct {
	Bits       uint
	Closed     bool // the product, which must serve the system, in place of the recursion
	Quantities []model.Quantity
	// StablePropagator computes b, 1 − b^k and the rest of one particle with enough
	// extra bits that they are right to their last place.
	StablePropagator bool
}

// A gas is what rows that differ only in n share. The pair interaction stiffens
// every mode but the centre of mass, so that Z = Z_n(Ω) · z₁(ω)/z₁(Ω).
type gas struct {
	system           model.System // the first row
	one, xi, tau     number
	relative, centre modes // of Ω and of ω
	coupled          bool
	sums, mirror     map[int]sum // by particle number, at ξ and at −ξ
}

// Evaluate returns the quantities of rows that share their levels. One that has no
// meaning for its row is NaN.
func Evaluate(ctx context.Context, systems []model.System, options Options) ([]map[model.Quantity]plain.Float, error) {
	g := newGas(systems[0], options)
	method, counts := g.relative.newton, countsFor(systems, options.Quantities)
	if options.Closed {
		method = g.relative.closed
	}
	var err error
	g.sums, err = method(ctx, g.xi, counts, momentsFor(options.Quantities))
	if err == nil && g.xi.Sign() < 0 && slices.Contains(options.Quantities, model.Sign) {
		g.mirror, err = method(ctx, g.xi.Neg(), counts, moments{})
	}
	if err != nil {
		return nil, err
	}
	results := make([]map[model.Quantity]number, len(systems))
	for i, system := range systems {
		r := &row{gas: g, ctx: ctx, species: system.Species(), n: int64(system.Particles())}
		r.sum, results[i] = r.whole(g.sums), map[model.Quantity]number{}
		for _, q := range options.Quantities {
			if results[i][q] = (number{}); system.Undefined(q) == "" {
				results[i][q] = r.value(q)
			}
			if err := ctx.Err(); err != nil {
				return nil, err
			}
		}
	}
	return results, nil
}

func newGas(system model.System, options Options) *gas {
	one := plain.One(options.Bits)
	g := &gas{system: system, one: one, xi: one.FromRat(system.Xi()), tau: one.FromRat(system.Tau())}
	stiffening := system.Coupling()
	stiffening.Mul(stiffening, big.NewRat(int64(system.Particles()), 1))
	wide := one
	if options.StablePropagator {
		wide = plain.One(options.Bits + guardBits(system, stiffening))
	}
	g.relative, g.coupled = newModes(one, wide, system, stiffening), stiffening.Sign() != 0
	if g.centre = g.relative; g.coupled {
		g.centre = newModes(one, wide, system, new(big.Rat))
	}
	return g
}

// guardBits covers the printed formulas. With y = (ωε)², they lose a factor y in
// ζ² − 1, and up to y² more in the curvature of a fourth-order propagator.
func guardBits(system model.System, stiffening *big.Rat) uint {
	y := slices.MinFunc(system.OmegaSquared(), (*big.Rat).Cmp)
	if stiffening.Sign() < 0 {
		y.Add(y, stiffening)
	}
	epsilon := new(big.Rat).Quo(system.Tau(), big.NewRat(max(system.Beads(), 1), 1))
	y.Mul(y, epsilon).Mul(y, epsilon)
	return uint(64 + 3*max(y.Denom().BitLen()-y.Num().BitLen(), 0))
}

// countsFor lists the particle numbers whose sums the rows need, in ascending order.
func countsFor(systems []model.System, wanted []model.Quantity) (counts []int) {
	for _, system := range systems {
		for _, n := range system.Species() {
			counts = append(counts, n-1, n)
		}
	}
	if systems[0].Xi().Sign() != 0 && slices.ContainsFunc(wanted, usesCycles) {
		for n := range slices.Max(counts) {
			counts = append(counts, n)
		}
	}
	slices.Sort(counts)
	return slices.Compact(counts)
}

// A row is one system of a gas.
type row struct {
	*gas
	ctx     context.Context
	species []int
	n       int64
	sum     sum
	cycles  []number // cycle(k) at index k − 1, once it is needed
}

// whole multiplies the species.
func (r *row) whole(sums map[int]sum) sum {
	s := emptySum(r.one)
	if r.coupled {
		s = r.centre.trace(1).over(r.relative.trace(1))
	}
	for _, n := range r.species {
		s = s.times(sums[n])
	}
	return s
}

func (r *row) value(q model.Quantity) number {
	switch s := r.sum; q {
	case model.Z:
		return s.z
	case model.LnZ:
		return s.z.Log()
	case model.F:
		return s.z.Log().Neg().Quo(r.tau)
	case model.S:
		return s.z.Log().Add(s.et)
	case model.ET:
		return s.et.Quo(r.tau)
	case model.EH:
		return s.eh.Quo(r.tau)
	case model.V:
		return s.v.Quo(r.tau)
	case model.K:
		return s.et.Sub(s.v).Quo(r.tau)
	case model.CT:
		return s.ct
	case model.CH:
		return s.ch
	case model.Mu:
		return r.sums[r.species[0]-1].z.Quo(r.sums[r.species[0]].z).Log().Quo(r.tau)
	case model.Sign:
		if r.mirror == nil {
			return r.one
		}
		return s.z.Quo(r.whole(r.mirror).z)
	}
	return r.structure(q)
}
