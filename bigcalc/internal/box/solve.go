package box

import (
	"context"
	"fmt"
	"math/big"

	"github.com/beadref/beadref/bigcalc/internal/elementary"
	"github.com/beadref/beadref/bigcalc/internal/gas"
	"github.com/beadref/beadref/bigcalc/internal/observable"
	"github.com/beadref/beadref/bigcalc/internal/plan"
	"github.com/beadref/beadref/model"
)

// An attempt is the arithmetic and the methods of one run. The mirror is the gas at −ξ, the
// denominator of the average sign. It cancels nothing, and so may have fewer bits.
type attempt[T elementary.Real[T]] struct {
	particle, mirror     *particle[T]
	method, mirrorMethod plan.Method
	logPrec              uint
	printed              bool // newton takes no precautions
}

// enclose runs a problem in balls.
func enclose[T elementary.Ball[T]](ctx context.Context, p *problem, one T, b plan.Budget) ([]observable.Row[T], error) {
	a := attempt[T]{particle: newParticle(one, p.levels, p.cell, p.mass), method: b.Method, mirrorMethod: p.sketch.MirrorMethod(), logPrec: b.LogPrec()}
	a.mirror = a.particle
	if fewer := one.WithPrec(a.logPrec); p.needs.mirror && fewer.Prec() < one.Prec() {
		a.mirror = newParticle(fewer, p.levels, p.cell, p.mass)
	}
	rows, err := solve(ctx, p, a)
	for i, row := range rows {
		for k, e := range row.Estimates {
			// No precision brings such a ball away from zero.
			if size := e.Value.Upper(); !e.Exponential && !size.IsZero() && e.Value.Sign() == 0 && size.Exp() < -plan.BoxRangeBits {
				return nil, fmt.Errorf("%w: %v: %s is below 10^(−10^16), which is too small to write down; leave it out of --quantities",
					model.ErrLimit, p.Systems[i], p.Quantities[k])
			}
		}
	}
	return rows, err
}

func (a attempt[T]) route(ctx context.Context, p *particle[T], method plan.Method, g gas.Gas, windings bool) (route[T], error) {
	switch method {
	case plan.Positive:
		return &positive[T]{particle: p, ctx: ctx, xi: g.Xi}, nil
	case plan.Closed:
		return &closed[T]{particle: p, ctx: ctx, z: traceOf(newThetas(p), 1, windings), factorial: p.one}, nil
	}
	r, err := newNewton(ctx, p, g, windings)
	if a.printed {
		return &printed[T]{newton: r}, err
	}
	return r, err
}

func solve[T elementary.Real[T]](ctx context.Context, p *problem, a attempt[T]) (rows []observable.Row[T], err error) {
	s := &solver[T]{problem: p, particle: a.particle, logPrec: a.logPrec}
	measured, mirrored := map[int]*species[T]{}, map[int]T{}
	if p.needs.sums {
		if s.route, err = a.route(ctx, a.particle, a.method, p.gas, p.needs.windings); err != nil {
			return nil, err
		}
		for _, n := range p.gas.Counts {
			measured[n] = s.measure(n)
			if err := firstError(ctx, s.route); err != nil {
				return nil, err
			}
		}
	}
	if p.needs.mirror {
		mirror, err := a.route(ctx, a.mirror, a.mirrorMethod, gas.Gas{Xi: new(big.Rat).Neg(p.gas.Xi), Counts: p.gas.Counts}, false)
		for i := len(p.gas.Counts) - 1; i >= 0 && err == nil; i-- {
			z := mirror.partition(p.gas.Counts[i], 0)
			mirrored[p.gas.Counts[i]], err = z.jet.C0.Log().Sub(a.mirror.energy(z.quanta)), firstError(ctx, mirror)
		}
		if err != nil {
			return nil, err
		}
	}
	for _, system := range p.Systems {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		r := row[T]{solver: s, counts: system.Species(), particles: int64(system.Particles())}
		for _, n := range r.counts {
			if p.needs.sums {
				r.species = append(r.species, measured[n])
			}
			if p.needs.mirror {
				r.mirror = append(r.mirror, mirrored[n])
			}
		}
		estimates := make([]observable.Estimate[T], len(p.Quantities))
		for i := range estimates {
			estimates[i] = r.estimate(i)
		}
		rows = append(rows, observable.Row[T]{Estimates: estimates, ZSign: r.sign()})
	}
	return rows, nil
}

func firstError[T elementary.Real[T]](ctx context.Context, r route[T]) error {
	if err := r.failure(); err != nil {
		return err
	}
	return ctx.Err()
}
