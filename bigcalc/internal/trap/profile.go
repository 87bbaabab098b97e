package trap

import (
	"math/big"

	"github.com/beadref/beadref/bigcalc/internal/elementary"
	"github.com/beadref/beadref/bigcalc/internal/observable"
	"github.com/beadref/beadref/model"
)

// A profile is density(x) or radial(r): the particles per volume of D axes, where D
// is 1 or d.
//
// A ring of k particles is a Gaussian of the variance G_k = G_k(0) + Δ(0) on each axis, so
//
//	profile(x) = Σ_species Σ_k a_k z_k (2πG_k)^(−D/2) exp(−x²/2G_k).
//
// Any one exponential may stand outside the sum. The widest, exp(−x²/2G_1), keeps the sum
// in range however far x is in the tail. Nearer in, the narrowest leaves small
// exponents, which are quicker in a whole sum at many bits.
type profile[T elementary.Real[T]] struct {
	*realStructure[T]
	dimension int // D
	mode      *mode[T]
	variance  T // σ²
	twoPi     T
	rings     *table[gaussian[T]] // times z_k
	ground    gaussian[T]         // of the lowest state
}

// A gaussian is height × exp(−rate·x²).
type gaussian[T any] struct{ height, rate T }

func (s *realStructure[T]) profileOf(family model.Quantity) *profile[T] {
	if p := s.profiles[family]; p != nil {
		return p
	}
	p := &profile[T]{
		realStructure: s, dimension: 1, mode: &s.spectra[0].modes[s.firstAxis],
		variance: s.groundVariance(0, s.firstAxis), twoPi: s.pi(s.one).MulInt(2),
	}
	if family == model.Radial {
		p.dimension = p.mode.Axes
	}
	shift, traces := s.centreShiftAtZero(), s.bodies.tracesOver(s.bodies.allAxes())
	p.ground = p.gaussian(p.variance)
	p.rings = &table[gaussian[T]]{first: 1, next: func(k int) gaussian[T] {
		power, complement := p.mode.ring(k)
		g := p.gaussian(power.Add(s.one).Quo(complement).Mul(p.variance).Add(shift))
		return gaussian[T]{g.height.Mul(traces(k)), g.rate}
	}}
	if s.profiles == nil {
		s.profiles = map[model.Quantity]*profile[T]{}
	}
	s.profiles[family] = p
	return p
}

func (p *profile[T]) gaussian(variance T) gaussian[T] {
	return gaussian[T]{p.one.Quo(elementary.Pow(variance.Mul(p.twoPi).Sqrt(), int64(p.dimension))), p.one.Quo(variance.MulInt(2))}
}

// at returns the function that gives a row's profile at x.
func (p *profile[T]) at(x *big.Rat) func(row int) observable.Estimate[T] {
	square := p.one.FromRat(new(big.Rat).Mul(x, x))
	outside := p.rings.at(1).rate
	if p.bodies.longest > 0 && outside.Mul(square).Upper().Exp() < 16 {
		outside = p.rings.at(p.bodies.longest).rate
	}
	// relative returns a Gaussian at x, divided by the exponential that stands outside.
	relative := func(g gaussian[T]) T { return g.height.Mul(outside.Sub(g.rate).Mul(square).Exp()) }
	rings := &table[T]{first: 1, next: func(k int) T { return relative(p.rings.at(k)) }}
	var levels *levelProfile[T]
	total := p.overSpecies(map[int]T{}, func(n int) T {
		s := p.bodies.species[n]
		if p.gases[0].Xi.Sign() > 0 && s.groundState().condensed {
			// Without the lowest state, a ring is still a sum over states with weights ≥ 0.
			ground := relative(p.ground)
			excited, _ := s.Series(p.one, func(k int) T { return rings.at(k).Sub(ground) })
			return excited.Add(ground.Mul(s.groundState().particles))
		}
		sum, narrow := s.Series(p.one, rings.at)
		if narrow || !s.IsFilled(p.one) {
			return sum
		}
		if levels == nil {
			levels = newLevelProfile(p, square.Quo(p.variance))
		}
		return levels.sum(s).Mul(relative(p.ground))
	})
	return func(row int) observable.Estimate[T] { return p.timesExp(total(row), outside.Mul(square).Neg()) }
}
