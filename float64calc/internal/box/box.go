// Package box is one free particle in a periodic box, in float64: its theta series, and the
// product over shells that keeps the digits of fermions.
package box

import (
	"context"
	"errors"
	"math"
	"math/big"
	"slices"

	"github.com/beadref/beadref/float64calc/internal/exchange"
	"github.com/beadref/beadref/float64calc/internal/particle"
	"github.com/beadref/beadref/float64calc/internal/scaled"
	"github.com/beadref/beadref/model"
)

// Kind is the periodic box.
var Kind = particle.Kind{Plan: plan, New: build}

type box struct {
	particle.Request
	ctx     context.Context
	cell    model.Cell
	axes    []axis
	xi, tau float64
}

func newBox(ctx context.Context, r particle.Request) *box {
	b := &box{Request: r, ctx: ctx, cell: r.System.Cell()}
	b.xi, _ = r.System.Xi().Float64()
	b.tau = b.cell.Tau.Float64()
	mass, _ := r.System.Mass().Float64()
	for a, side := range b.cell.Sides {
		// Whole turns and a change of sign only renumber the states.
		twist := new(big.Rat).Abs(b.cell.Twist[a])
		near, _ := twist.Float64()
		far, _ := twist.Sub(big.NewRat(1, 1), twist).Float64()
		wave := math.Pi / side.Float64()
		b.axes = append(b.axes, axis{2 * wave * wave * b.tau / mass, min(near, far)})
	}
	return b
}

// lowest is the energy of the lowest state, over k_B T.
func (b *box) lowest() (energy float64) {
	for _, a := range b.axes {
		energy += float64(a.spacing * a.twist * a.twist)
	}
	return energy
}

// softest is the least spacing of any axis.
func (b *box) softest() float64 {
	least := math.Inf(1)
	for _, a := range b.axes {
		least = min(least, a.spacing)
	}
	return least
}

func plan(r particle.Request) (particle.Plan, error) {
	if r.Method == particle.Closed {
		return particle.Plan{}, errors.New("a box has no closed form; use the stable method")
	}
	b := newBox(context.Background(), r)
	plan := particle.Plan{Seconds: 200e-9 * float64(r.Largest*len(b.axes)), OwnSum: b.xi == 0 && r.Method == particle.Stable}
	if r.Method == particle.Stable && !b.isDilute(b.xi) {
		plan.Seconds += b.stableSeconds(b.xi)
	}
	return plan, nil
}

func build(ctx context.Context, r particle.Request) (particle.Particle, error) {
	b := newBox(ctx, r)
	p := particle.Particle{Trace: b.trace, Rule: b.rule}
	if r.Method == particle.Stable {
		p.Sum = b.stable
	}
	return p, nil
}

func (b *box) rule(q model.Quantity) particle.Rule {
	switch q.Family() {
	case model.Gap:
		twist := new(big.Rat).Abs(b.cell.Twist[0])
		step, _ := twist.Sub(big.NewRat(1, 1), twist.Add(twist, twist)).Float64()
		return particle.Rule{Direct: func(exchange.Sum) float64 { return b.axes[0].spacing * math.Abs(step) / b.tau }}
	case model.Pressure:
		return particle.Rule{Direct: func(gas exchange.Sum) float64 {
			pressure := 2 * gas.ET / b.tau / float64(len(b.axes))
			for _, side := range b.cell.Sides {
				pressure /= side.Float64()
			}
			return pressure
		}}
	case model.Density:
		return particle.Rule{Total: true, Species: func(n int) float64 { return float64(n) / b.cell.Sides[0].Float64() }}
	case model.Occupation:
		energy := 0.0
		for a, twist := range b.cell.Twist {
			if a == 0 {
				twist = new(big.Rat).Add(twist, q.Argument())
			}
			wave, _ := twist.Float64()
			energy += float64(b.axes[a].spacing * wave * wave)
		}
		return particle.Rule{State: new(scaled.Exp(-energy))}
	case model.W2:
		return b.windings(true, func(a axis) float64 { return a.spacing / (math.Pi * math.Pi) })
	case model.Superfluid:
		return b.windings(false, func(axis) float64 { return 2 / float64(len(b.axes)) })
	}
	return particle.Rule{}
}

// windings is the rule for the sum over the axes of factor × deficit.
func (b *box) windings(total bool, factor func(axis) float64) particle.Rule {
	rule := particle.Rule{Total: total, Ring: func(k int) (sum float64) {
		for _, a := range b.axes {
			_, deficit := a.ring(k)
			sum += float64(factor(a) * deficit)
		}
		return sum
	}}
	if b.Method != particle.Stable || b.isDilute(b.xi) {
		return rule
	}
	for _, a := range b.axes {
		rule.SpeciesSize += factor(a) * (0.5 + a.spacing)
	}
	deficits := make([][]float64, len(b.axes))
	rule.Species = func(n int) (sum float64) {
		for _, a := range b.axes {
			first := slices.Index(b.axes, a)
			if deficits[first] == nil {
				var err error
				if deficits[first], err = b.deficits(b.ctx, b.xi, first); err != nil {
					return math.NaN()
				}
			}
			sum += factor(a) * deficits[first][n]
		}
		return sum
	}
	return rule
}
