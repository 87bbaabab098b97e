package well

import (
	"context"
	"slices"

	"github.com/beadref/beadref/bigcalc/ball"
	"github.com/beadref/beadref/bigcalc/internal/mag"
	"github.com/beadref/beadref/bigcalc/internal/plan"
	"github.com/beadref/beadref/bigcalc/internal/well/band"
	"github.com/beadref/beadref/bigcalc/internal/well/candidate"
)

// An axis encloses the true traces on one axis, without the ring's ground energy. Each
// is the grid's trace, from the spectrum, widened by the error of the grid.
type axis struct {
	*transfer
	error    discretisation
	spectrum *spectrum
	kinetic  series // of hamiltonian.go, if it is wanted

	// What has been worked out for this spectrum.
	projections map[*band.Matrix]*projection
	pairs       map[[2]*band.Matrix]*pair
	position    *band.Matrix
}

// newAxis forms the matrices, and finds as much of the spectrum as the wishes need.
func newAxis(ctx context.Context, q quadrature, wish plan.WellWish, design plan.WellDesign) (*axis, error) {
	t, err := newTransfer(ctx, q, design.Words, design.BandBits, wish.Order)
	if err != nil {
		return nil, err
	}
	a := &axis{transfer: t, error: t.discretisation()}
	var paired []*band.Matrix // those that will stand twice in a trace
	if wish.Order == 2 {
		paired = append(paired, t.matrix[1])
	}
	if wish.Lags > 0 {
		a.position = t.diagonal(q.position())
		paired = append(paired, a.position)
	}
	if wish.Hamiltonian > 0 {
		if a.kinetic, err = t.hamiltonian(ctx, wish.Hamiltonian-1); err != nil {
			return nil, err
		}
	}
	if wish.Hamiltonian > 1 {
		paired = append(paired, t.matrix[1], a.kinetic[0])
	}
	if wish.Lags == 0 && q.steps*int64(wish.Longest) <= 2 {
		paired = nil // two steps leave no power of A between them
	}
	a.use(noSpectrum(t.matrix[0]))
	if design.Depth == 0 || t.matrix[0].Err.IsInf() {
		return a, nil
	}
	search := candidate.NewSearch(t.matrix[0], q.potential.isEven())
	for depth, bits := design.Depth, design.ResidualBits; ; {
		guess, err := search.Above(ctx, depth, bits)
		if err != nil {
			return nil, err
		}
		a.use(verify(t.matrix[0], guess))
		leaks := func(x *band.Matrix) bool { return a.project(x).leaksAbove(max(q.steps-2, 1), design.LeakBits) }
		found := len(a.spectrum.values)
		if guess.Deepest || found == 0 || (found > 1 || !wish.Gap) && !slices.ContainsFunc(paired, leaks) {
			return a, ctx.Err()
		}
		depth *= 1.4
		bits = max(bits, min(int(depth), 64*design.Words-plan.WellNoiseBits)+plan.WellClearBits)
	}
}

// leaksAbove reports whether more eigenvalues would shrink the error of a pair that is
// still above 2^−bits. It only steers.
func (p *projection) leaksAbove(m int64, bits int) bool {
	var leaked mag.Mag
	for i, leak := range p.expand().leaks {
		leaked = leaked.Add(leak.Lower().Mul(p.values[i].Upper().Pow(m)))
	}
	return band.RowDot(p.images, p.images, 0).Upper().Mul(p.top.Pow(m)).Shift(-int64(bits)).Less(leaked)
}

func (a *axis) use(s *spectrum) {
	a.spectrum, a.projections, a.pairs = s, map[*band.Matrix]*projection{}, map[[2]*band.Matrix]*pair{}
}

func (a *axis) project(x *band.Matrix) *projection {
	if a.projections[x] == nil {
		a.projections[x] = a.spectrum.project(x)
	}
	return a.projections[x]
}

func (a *axis) pair(x, y *band.Matrix) *pair {
	key := [2]*band.Matrix{x, y}
	if a.pairs[key] == nil {
		a.pairs[key] = newPair(a.project(x), a.project(y))
	}
	return a.pairs[key]
}

// offGrid widens the grid's trace of a ring to hold the true one, given the total
// size of its insertions and the most steps that they mark at once.
func (a *axis) offGrid(trace ball.Ball, steps, marked int64, size mag.Mag) ball.Ball {
	return trace.Widen(a.error.ringError(a.spectrum.top, steps, marked).Mul(size))
}

// trace encloses the coefficient of δ^order in Tr S^M. With A + A′δ + A″δ² on the grid,
// and as the trace is cyclic, those are
//
//	Tr A^M,    M·Tr(A^(M−1) A′),    M·Tr(A^(M−1) A″) + (M/2)·Σ_(a+b=M−2) Tr(A^a A′ A^b A′).
func (a *axis) trace(order int, steps int64) ball.Ball {
	trace := a.project(a.matrix[order]).single(steps - 1)
	if order == 2 {
		trace = trace.Add(a.pair(a.matrix[1], a.matrix[1]).convolution(steps - 2).Shift(-1))
	}
	if order > 0 {
		trace = trace.MulInt(steps)
	}
	return a.offGrid(trace, steps, int64(order), a.error.derivativeSize(order, steps))
}

// moment returns the function that encloses Tr(S^M p), for a polynomial on the main bead.
func (a *axis) moment(p polynomial) func(steps int64) ball.Ball {
	x, size := a.spectrum.project(band.Product(a.matrix[0], a.diagonal(p))), p.size(a.reach())
	return func(steps int64) ball.Ball { return a.offGrid(x.single(steps-1), steps, 1, size) }
}

// correlation returns the function that encloses Tr(S^(M−lag) x S^lag x).
func (a *axis) correlation(lag int64) func(steps int64) ball.Ball {
	trace, size := a.pair(a.position, a.position).atLag(lag), a.ring.position().size(a.reach()).Pow(2)
	return func(steps int64) ball.Ball { return a.offGrid(trace(steps), steps, 2, size) }
}

// gap encloses ln(λ_0/λ_1)/ε for the two largest eigenvalues of S.
func (a *axis) gap() ball.Ball {
	eigenvalue := func(j int) ball.Ball { return a.spectrum.eigenvalue(j).Widen(a.error.eigenvalueError()) }
	return eigenvalue(0).Quo(eigenvalue(1)).Log().Quo(ball.New(a.step, a.prec))
}
