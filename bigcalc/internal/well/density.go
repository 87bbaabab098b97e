package well

import (
	"context"
	"math/big"

	"github.com/beadref/beadref/bigcalc/ball"
	"github.com/beadref/beadref/bigcalc/internal/mag"
	"github.com/beadref/beadref/bigcalc/internal/well/band"
)

// density returns the function that encloses the kernel S^M(x, x), at any point x of
// the ring's coordinate. Only the other beads are on the grid.
//
// Let γ be the row h·G_s(x − x_j) of the first link, and v = γ f_1 Ĝ_1 … f_(q−1). The last
// link mirrors the first. So, per unit of f_0(x)/h, the grid gives
//
//	h·G_s(0) for M = q = 1,    v·γ for M = 1 < q,    w·A^(M−2) w for M ≥ 2,
//
// where w is γ times the rest of the step.
func (a *axis) density(ctx context.Context, x *big.Rat) (func(steps int64) ball.Ball, error) {
	variance, s := a.beads[0].variance, a.spectrum
	h := ball.New(a.spacing, a.prec)
	centre := gaussianHeight(variance, a.prec).Mul(h)
	gamma := series{a.probe(x, centre)}
	w, err := a.finish(ctx, gamma)
	if err != nil {
		return nil, err
	}
	alone := centre
	if len(a.beads) > 1 {
		v, err := a.inner(ctx, gamma)
		if err != nil {
			return nil, err
		}
		alone = band.RowDot(v[0], gamma[0], 0)
	}
	square, parts := band.RowDot(w[0], w[0], 0), band.Product(w[0], s.vectors)
	weights := make([]ball.Ball, len(s.values))
	for i := range weights {
		part := parts.Mid(0, i).Widen(parts.Err)
		weights[i] = part.Mul(part)
	}
	exponent := a.beads[0].exponent[0]
	factor := exponent.at(ball.New(x, a.prec+uint(max(exponent.size(x).Exp(), 0))))[0].Neg().Exp()
	return func(steps int64) ball.Ball {
		kernel := alone
		if m := steps - 2; m == 0 {
			kernel = square
		} else if m > 0 {
			// w·A^m w = Σ_i λ_i^m (u_i·w)² + w·A⊥^m w + w·(A^m − Ã^m) w.
			kernel = s.powerSum(weights, m).Widen(s.rest.Pow(m).Add(s.drift(m)).Mul(square.Upper()))
		}
		return a.offGrid(kernel.Quo(h), steps, 1, a.error.pinnedSize(variance)).Mul(factor)
	}, nil
}

// probe returns γ, given h·G_s(0). It leaves out the points that are so far from x
// that the link itself drops them.
func (a *axis) probe(x *big.Rat, centre ball.Ball) *band.Matrix {
	first := a.links[0]
	// x lies at or after the point number nearest, and before the next.
	place := new(big.Rat).Add(quo(x, a.spacing), big.NewRat(int64(a.size-1), 2))
	nearest := new(big.Int).Div(place.Num(), place.Denom())
	start, end, dropped := 0, a.size, mag.Mag{}
	if first.width < a.size {
		clamp := func(offset int) int {
			j := new(big.Int).Add(nearest, big.NewInt(int64(offset)))
			if j.Cmp(big.NewInt(int64(a.size))) > 0 {
				return a.size
			}
			return int(j.Int64()) * max(j.Sign(), 0)
		}
		start, end, dropped = clamp(1-first.width), clamp(1+first.width), first.dropped
	}
	var entries []ball.Ball
	for j := start; j < end; j++ {
		r := new(big.Rat).Sub(x, a.point(j))
		entries = append(entries, bell(quo(mul(r, r), a.beads[0].variance), a.prec).Mul(centre))
	}
	return band.Row(a.size, start, entries, dropped, a.words)
}
