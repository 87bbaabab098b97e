package box

import (
	"math/big"

	"github.com/beadref/beadref/bigcalc/internal/cplx"
	"github.com/beadref/beadref/bigcalc/internal/elementary"
	"github.com/beadref/beadref/model"
)

// A particle is a lattice at a temperature, in one arithmetic. From here on, an
// energy is a multiple of k_B T unless it is said to be in quanta.
type particle[T elementary.Real[T]] struct {
	*lattice
	one, pi, tau T
	unit         T   // τ(2π/L)²/2m, the lattice's unit
	step         T   // the energy of one quantum
	sides        []T // of every axis of the box
	cosines      []T // cos 2πt, for each of the lattice's axes
}

func newParticle[T elementary.Ball[T]](one T, l *lattice, cell model.Cell, mass *big.Rat) *particle[T] {
	p := &particle[T]{lattice: l, one: one, pi: elementary.Pi(one)}
	p.tau = radical(p.pi, cell.Tau)
	for a, side := range cell.Sides {
		if a > 0 && side.Coefficient.Cmp(cell.Sides[0].Coefficient) == 0 {
			p.sides = append(p.sides, p.sides[0])
		} else {
			p.sides = append(p.sides, radical(p.pi, side))
		}
	}
	wave := p.pi.Quo(p.sides[0])
	p.unit = wave.Mul(wave).Mul(p.tau).MulInt(2).Quo(one.FromRat(mass))
	p.step = p.inUnits(l.quantum)
	for _, a := range l.axes {
		cosine := one
		if a.twist.Sign() != 0 {
			cosine = cplx.Rect[T]{Re: one.FromInt(0), Im: p.pi.Mul(one.FromRat(a.twist)).MulInt(2)}.Exp().Rect().Re
		}
		p.cosines = append(p.cosines, cosine)
	}
	return p
}

func radical[T elementary.Ball[T]](pi T, r model.Radical) T {
	x := pi.FromRat(r.Coefficient)
	if power := elementary.Pow(pi, int64(max(r.PiPower, -r.PiPower))); r.PiPower > 0 {
		x = x.Mul(power)
	} else if r.PiPower < 0 {
		x = x.Quo(power)
	}
	if r.Root == 1 {
		return x
	}
	return x.Log().QuoInt(int64(r.Root)).Exp()
}

// inUnits returns the energy that is so many of the lattice's units.
func (p *particle[T]) inUnits(units *big.Rat) T { return p.unit.Mul(p.one.FromRat(units)) }

// energy returns that of so many quanta.
func (p *particle[T]) energy(quanta *big.Int) T {
	if quanta.IsInt64() {
		return p.step.MulInt(quanta.Int64())
	}
	return p.step.Mul(p.one.FromRat(new(big.Rat).SetInt(quanta)))
}

// weight returns the Boltzmann factor of so many quanta.
func (p *particle[T]) weight(quanta *big.Int) T { return p.energy(quanta).Neg().Exp() }
