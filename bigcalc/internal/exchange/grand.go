package exchange

import (
	"context"
	"errors"

	"github.com/beadref/beadref/bigcalc/internal/elementary"
	"github.com/beadref/beadref/bigcalc/internal/gas"
	"github.com/beadref/beadref/bigcalc/internal/jet"
	"github.com/beadref/beadref/bigcalc/internal/mag"
	"github.com/beadref/beadref/bigcalc/internal/plan"
)

// A grandProduct is the grand-canonical product of fermions (ξ = −1) or bosons
// (ξ = 1), with one factor for each one-particle state i:
//
//	Ξ(u) = Π_i (1 − ξ y_i u^(±1) e^(δ x_i))^(−ξ).
//
// It is counted from a reference level F, called the pivot, and from a sea of filled
// states. Let k be the quanta of state i, let b^k mean Π_c b_c^k[c], let s be the
// slopes, and let ρ > 0 be any number.
//
//	a particle outside the sea:  the power of u is +1,  y = ρ b^(k−F),  x = s·(k − F)
//	a hole in the sea:           the power of u is −1,  y = b^(F−k)/ρ,  x = s·(F − k)
//
// Let v, the valence, be n less the number of states in the sea. Let the quanta out
// in front be those of the sea, plus vF.
//
// Claim: the coefficient of u^v is ρ^v times the level sum of n particles.
//
//  1. A state of the gas has n particles just when its particles outside the sea
//     outnumber its holes by v. Then its power of ρu is v.
//  2. Its quanta are those of the sea, plus k for each particle, less k for each hole.
//  3. That is the quanta out in front, plus k − F for each particle and F − k for each hole.
//
// Bosons have no sea and F = 0. Their lowest state is left out of Ξ; see bosonProjector.
type grandProduct[T elementary.Ball[T]] struct {
	one              T
	bosons           bool
	fugacity         T // ρ
	inner, outer     T // Ξ can be evaluated for inner ≤ |u| ≤ outer, and inner < 1 < outer
	pivot, seaQuanta []int64
	seaStates        int64
	levels           []level[T]      // multiplied out at each u
	particles, holes *series[T]      // all the other states
	folded           foldedSeries[T] // both, on the unit circle
	signed           bool            // some x_i may be negative
	heaviest         mag.Mag         // no y_i is larger
	moments          jet.Bound       // of Σ y_i, Σ y_i |x_i| and Σ y_i x_i²/2
}

// A level is some states with the same y and x.
type level[T elementary.Ball[T]] struct {
	states    int64
	weight, x T
	hole      bool
}

// errPoorCircle means that a condition of the proof fails for the plan's choices.
// That happens where the balls are wide, so the sum is undefined at this precision.
var errPoorCircle = errors.New("the circle does not suit the gas")

// newGrandProduct tabulates all that does not depend on u. The sea has fewer than n states.
func newGrandProduct[T elementary.Ball[T]](ctx context.Context, s *Spectrum[T], slopes []T, n int, circle plan.Circle) (*grandProduct[T], error) {
	one := s.One
	p := &grandProduct[T]{
		one: one, bosons: s.XiIs(1), pivot: circle.Pivot, seaQuanta: make([]int64, len(s.Modes)),
		fugacity: plan.NearExp(one, circle.LogFugacity), inner: plan.NearExp(one, circle.LogInner), outer: plan.NearExp(one, circle.LogOuter),
	}
	if p.outer.Sub(one).Sign() <= 0 || one.Sub(p.inner).Sign() <= 0 {
		return nil, errPoorCircle
	}
	p.particles, p.holes = newSeries(s, p.outer.Upper(), circle.SeriesBits), newSeries(s, one.Quo(p.inner).Upper(), circle.SeriesBits)
	if err := p.divideStates(ctx, s, slopes, int64(n), circle); err != nil {
		return nil, err
	}
	total := jet.Constant(one.FromInt(0))
	for _, part := range [...]*series[T]{p.particles, p.holes} {
		if err := part.finish(ctx, slopes, p.signed); err != nil {
			return nil, err
		}
		total = total.Add(part.term(0))
	}
	for _, l := range p.levels {
		total = total.Add(jet.State(l.weight.MulInt(l.states), l.x))
	}
	p.moments, p.folded = absoluteMoments(total, p.signed), fold(p.particles, p.holes)
	return p, nil
}

// divideStates puts each state among the levels or into a series, and counts the sea.
func (p *grandProduct[T]) divideStates(ctx context.Context, s *Spectrum[T], slopes []T, n int64, circle plan.Circle) error {
	if p.bosons {
		p.pivot = make([]int64, len(s.Modes))
	}
	powers, overFugacity := newPowerTable(s), p.one.Quo(p.fugacity)
	describe := func(k []int64, states int64, hole bool) level[T] {
		l, side := level[T]{states, p.fugacity, p.one.FromInt(0), hole}, int64(1)
		if hole {
			l.weight, side = overFugacity, -1
		}
		for c := range k {
			if distance := side * (k[c] - p.pivot[c]); distance != 0 {
				l.weight, l.x = l.weight.Mul(powers.of(c, distance)), l.x.Add(slopes[c].MulInt(distance))
				p.signed = p.signed || distance < 0
			}
		}
		p.heaviest = p.heaviest.Max(l.weight.Upper())
		return l
	}
	err := gas.Walk{
		Axes:   s.axes(),
		Singly: func(k []int64) bool { return p.bosons && isLowest(k) || circle.Singly(k) },
		Level: func(k []int64, states int64) error {
			if p.bosons && isLowest(k) {
				return nil
			}
			l := describe(k, states, !p.bosons && circle.Filled(k))
			if l.hole {
				if states >= n-p.seaStates {
					return errPoorCircle
				}
				p.seaStates += states
				for c := range k {
					p.seaQuanta[c] += states * k[c]
				}
				if circle.Deep(k) {
					return p.holes.add(ctx, l, 0)
				}
			}
			p.levels = append(p.levels, l)
			return ctx.Err()
		},
		Cones: func(k []int64, cones int64, free int) error {
			return p.particles.add(ctx, describe(k, cones, false), free)
		},
	}.Run()
	if err == nil && p.signed && len(s.Modes) == 1 {
		return errPoorCircle // a level sum of one mode promises X ≥ 0
	}
	for _, slope := range slopes {
		p.signed = p.signed || slope.Sign() <= 0
	}
	return err
}

func isLowest(k []int64) bool {
	for _, quanta := range k {
		if quanta != 0 {
			return false
		}
	}
	return true
}

// absoluteMoments bounds Σ y, Σ y|x| and Σ y x²/2, given the jet of states whose
// weights y all have one sign. If x may be negative, Cauchy and Schwarz give
// (Σ y|x|)² ≤ Σ y · Σ y x².
func absoluteMoments[T elementary.Ball[T]](sum jet.Jet[T], signed bool) jet.Bound {
	bound := sum.Upper()
	if signed {
		bound[1] = bound[0].Mul(bound[2]).Shift(1).Sqrt()
	}
	return bound
}
