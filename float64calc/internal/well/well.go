// Package well is one particle in a polynomial well, in float64. It has the formulas
// of the certified well: the step as a matrix on a grid, and traces from its
// eigenvalues. Nothing here is bounded.
package well

import (
	"context"
	"errors"
	"fmt"
	"math"
	"sync"

	"github.com/beadref/beadref/float64calc/internal/exchange"
	"github.com/beadref/beadref/float64calc/internal/particle"
	"github.com/beadref/beadref/float64calc/internal/scaled"
	"github.com/beadref/beadref/model"
	"gonum.org/v1/gonum/mat"
)

// Kind is the well.
var Kind = particle.Kind{Plan: plan, New: build}

// maxSize keeps a dozen dense matrices under 2 GB.
const maxSize = 4000

func plan(r particle.Request) (particle.Plan, error) {
	if r.Method == particle.Closed || r.Method == particle.Stable && r.System.Xi().Sign() < 0 {
		return particle.Plan{}, errors.New("a well has only Newton's recursion, which is stable only without alternating signs; use newton")
	}
	s, err := newStep(r.System)
	if err != nil {
		return particle.Plan{}, err
	}
	n := newGrid(s).size
	if !(n <= maxSize) {
		return particle.Plan{}, fmt.Errorf("%w: in float64 this well needs a grid of %.3g points, and may have %d; try fewer beads or a lower temperature", model.ErrLimit, n, maxSize)
	}
	// An eigenvalue is off by a few units in its last place, and Z holds its N-th power.
	seconds := n*n*n*(4+float64(len(s.beads)))*1e-9 + n*n*1e-8*float64(len(r.Quantities)+10)
	return particle.Plan{Seconds: seconds, LostBits: math.Log2(float64(r.System.Beads()*int64(r.System.Dimension()))) + 2}, nil
}

// An axis holds the step and the Hamiltonian step between the eigenvectors, each over
// the largest eigenvalue.
type axis struct {
	*transfer
	*spectrum
	steps, tau, dimension float64
	plain, energy         series
}

func build(ctx context.Context, r particle.Request) (particle.Particle, error) {
	s, err := newStep(r.System)
	if err != nil {
		return particle.Particle{}, err
	}
	g := newGrid(s)
	t := &transfer{s, g, int(g.size), make([]*mat.Dense, len(s.beads))}
	plain := t.chain(2, func(float64) [3]float64 { return [3]float64{1} })
	a := &axis{transfer: t, steps: float64(r.System.Beads()), tau: toFloat(r.System.Tau()), dimension: float64(r.System.Dimension())}
	a.spectrum, a.plain, a.energy = newSpectrum(plain[0]), plain, t.hamiltonian(plain)
	for _, list := range []series{a.plain[1:], a.energy} {
		for i, m := range list {
			if err := ctx.Err(); err != nil {
				return particle.Particle{}, err
			}
			list[i] = a.project(m)
			list[i].Scale(1/a.top, list[i])
		}
	}
	potential := a.moment(s.potential.real)
	position := sync.OnceValue(func() *mat.Dense {
		return product(a.vectors.T(), tabulate(a.n, a.n, func(j, i int) float64 { return (a.centre + a.point(j)) * a.vectors.At(j, i) }))
	})
	return particle.Particle{
		Trace: func(k int) exchange.Sum { return a.trace(k, potential(k)) },
		Rule:  func(q model.Quantity) particle.Rule { return a.rule(q, position) },
	}, nil
}

// weight returns the trace of a ring of k, over that power of the largest eigenvalue.
func (a *axis) weight(k int) float64 {
	return a.sum(float64(k)*a.steps, func(int) float64 { return 1 })
}

func (a *axis) trace(k int, potential float64) exchange.Sum {
	m, z, d := float64(k)*a.steps, a.weight(k), a.dimension
	first := m * a.single(a.plain[1], m-1) / z
	second := m * (2*a.single(a.plain[2], m-1) + a.convolution(a.plain[1], a.plain[1], m-2)) / z
	energy := a.single(a.energy[0], m-1) / z
	change := (a.single(a.energy[1], m-1)+a.convolution(a.energy[0], a.plain[1], m-2))/z - energy*first
	// What was taken out of the exponents, and out of V, is proportional to τ.
	base := float64(k) * a.tau * a.base
	ground := base
	for _, floor := range a.floors {
		ground += m * floor
	}
	return exchange.Sum{
		Z:  scaled.Exp(d * (m*math.Log(a.top) + math.Log(z) - ground)),
		ET: d * (ground - first), CT: d * (second - first*first),
		EH: d * (base + float64(k)*a.tau*energy), CH: -d * float64(k) * a.tau * change,
		V: d * (base + float64(k)*a.tau*potential),
	}
}

// moment returns the average of f on a main bead, for a ring of k.
func (a *axis) moment(f func(x float64) float64) func(k int) float64 {
	means := make([]float64, a.n)
	for j := range a.n {
		value := f(a.point(j))
		for i, u := range a.vectors.RawRowView(j) {
			means[i] += value * u * u
		}
	}
	return func(k int) float64 {
		return a.sum(float64(k)*a.steps, func(i int) float64 { return means[i] }) / a.weight(k)
	}
}

func (a *axis) rule(q model.Quantity, position func() *mat.Dense) particle.Rule {
	power := func(k float64) particle.Rule {
		return particle.Rule{Ring: a.moment(func(x float64) float64 { return math.Pow(a.centre+x, k) })}
	}
	switch q.Family() {
	case model.X:
		if a.even {
			return particle.Rule{Direct: func(exchange.Sum) float64 { return a.centre }}
		}
		return power(1)
	case model.X2:
		return power(2)
	case model.X4:
		return power(4)
	case model.Gap:
		return particle.Rule{Direct: func(exchange.Sum) float64 { return -math.Log(a.values[1]) / a.time }}
	case model.Corr:
		return particle.Rule{Ring: a.correlation(position(), math.Round(toFloat(q.Argument())*a.steps))}
	case model.Density:
		return particle.Rule{Ring: a.density(toFloat(q.Argument()) - a.centre), Total: true}
	}
	return particle.Rule{}
}

func (a *axis) correlation(x *mat.Dense, lag float64) func(k int) float64 {
	weights := make([]float64, a.n)
	for j, value := range a.values {
		power := math.Pow(value, lag)
		for i, element := range x.RawRowView(j) {
			weights[i] += power * element * element
		}
	}
	return func(k int) float64 {
		return a.sum(float64(k)*a.steps-lag, func(i int) float64 { return weights[i] }) / a.weight(k)
	}
}

// density pins the main bead at x, which need not be on the grid.
func (a *axis) density(x float64) func(k int) float64 {
	first := series{tabulate(1, a.n, func(_, j int) float64 { return a.gaussian(0, x-a.point(j)) })}
	alone := a.gaussian(0, 0)
	if len(a.beads) > 1 {
		alone = mat.Dot(a.inner(first)[0].RowView(0), first[0].RowView(0))
	}
	parts := product(a.finish(first)[0], a.vectors).RawRowView(0)
	factor := math.Exp(a.floors[0]-a.beads[0].exponent[0].real(x)) / a.spacing / a.top
	return func(k int) float64 {
		kernel := alone
		if m := float64(k)*a.steps - 2; m >= 0 {
			kernel = a.sum(m, func(i int) float64 { return parts[i] * parts[i] }) / a.top
		}
		return factor * kernel / a.weight(k)
	}
}
