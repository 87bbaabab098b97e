package well

import (
	"context"
	"math/big"

	"github.com/beadref/beadref/bigcalc/ball"
	"github.com/beadref/beadref/bigcalc/internal/mag"
	"github.com/beadref/beadref/bigcalc/internal/well/band"
)

// The Hamiltonian estimator needs Tr(H S^M), with H = T + V and T = −∂²/2m.
//
// Claim: it is the ring's integral with W = V + P_0′²/8m inserted on a main bead, plus
// that with L = (1 − r²/s)/2ms inserted on the link after it, of length r and variance s.
//
//  1. With φ = √f_0, the trace is Tr(φHφ K (f_0 K)^(M−1)).
//  2. Integrating by parts gives φTφ = (f_0 T + T f_0)/2 + φ′²/2m, and φ′² = f_0·P_0′²/4.
//  3. K begins and ends in G_s, and T G_s = G_s T has the kernel L·G_s.
//  4. The two halves of step 2 give equal integrals: read the ring backwards.
//
// L is a polynomial in the positions of two neighbouring beads. So every insertion is
// one that the error of the grid covers. Under the stretch that goes with δ, L and the
// square of a slope gain the factor 1/(1 + δ), and V becomes V(x√(1 + δ)).

// local returns the coefficients of 1 and of δ in W.
func (r *ring) local() [2]polynomial {
	slope, change := r.beads[0].exponent[0].derivative(), r.beads[0].exponent[1].derivative()
	slopeTerm := slope.scaled(quo(big.NewRat(1, 8), r.mass))
	stretched := r.potential.weighted(func(i int64) *big.Rat { return big.NewRat(i, 2) })
	return [2]polynomial{
		r.potential.plus(slopeTerm.times(slope)),
		stretched.plus(slopeTerm.times(change.scaled(whole(2)).minus(slope))),
	}
}

// linkShape returns L as a polynomial in r²/s.
func (r *ring) linkShape() polynomial {
	return polynomial{whole(1), whole(-1)}.scaled(quo(big.NewRat(1, 2), mul(r.mass, r.beads[0].variance)))
}

// hamiltonian returns one step with both insertions, B + B′δ, up to the order 0 or 1.
// It will only stand in a trace beside a power of A + A′δ, which is symmetric. So any
// part may be transposed, and B is made symmetric.
func (t *transfer) hamiltonian(ctx context.Context, order int) (series, error) {
	link := t.link(t.beads[0].variance, t.linkShape()).matrix
	shrinking := series{link, link.NegateColumns(func(int) bool { return true })}
	step, err := t.finish(ctx, t.edge[:order+1].times(shrinking))
	if err != nil {
		return nil, err
	}
	var local series
	for _, w := range t.local() {
		local = append(local, t.diagonal(w))
	}
	for i, part := range t.matrix[:order+1].times(local) {
		step[i] = band.Sum(step[i], part)
	}
	step[0] = step[0].Symmetrised()
	return step, nil
}

// energy encloses the coefficient of δ^order in Tr(H S^M). On the grid those are
//
//	Tr(A^(M−1) B)    and    Tr(A^(M−1) B′) + Σ_(a+b=M−2) Tr(A^a B A^b A′).
//
// L marks up to two steps. With r = x − y, its monomials have a total size of at most
// that of linkShape at (2R)²/s.
func (a *axis) energy(order int, steps int64) ball.Ball {
	trace, reach, local := a.project(a.kinetic[order]).single(steps-1), a.reach(), a.local()
	link := a.linkShape().size(quo(mul(whole(4), mul(reach, reach)), a.beads[0].variance))
	var size mag.Mag
	for i := range order + 1 {
		size = size.Add(local[i].size(reach).Add(link).Mul(a.error.derivativeSize(order-i, steps)))
	}
	if order == 1 {
		trace = trace.Add(a.pair(a.kinetic[0], a.matrix[1]).convolution(steps - 2))
	}
	return a.offGrid(trace, steps, int64(2+order), size)
}
