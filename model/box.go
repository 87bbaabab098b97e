package model

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"
)

// A Radical is the positive number (Coefficient · π^PiPower)^(1/Root). It states
// exactly the lengths and temperatures that r_s and θ give.
type Radical struct {
	Coefficient   *big.Rat
	PiPower, Root int
}

// Float64 returns r to within a few units in the last place.
func (r Radical) Float64() float64 {
	if r.PiPower == 0 && r.Root == 1 {
		x, _ := r.Coefficient.Float64()
		return x
	}
	// The power of two comes out first, since the radicand may be out of range.
	radicand := new(big.Float).SetPrec(128).SetRat(r.Coefficient)
	pi, _, _ := big.ParseFloat("3.14159265358979323846264338327950288", 10, 128, big.ToNearestEven)
	if r.PiPower < 0 {
		pi.Quo(big.NewFloat(1), pi)
	}
	for range max(r.PiPower, -r.PiPower) {
		radicand.Mul(radicand, pi)
	}
	shift := radicand.MantExp(nil) / r.Root
	x, _ := radicand.SetMantExp(radicand, -shift*r.Root).Float64()
	return math.Ldexp(math.Pow(x, 1/float64(r.Root)), shift)
}

// A Cell is a periodic box and its temperature. On axis a the wave numbers are
// 2π(j + Twist[a])/Sides[a], for every integer j.
type Cell struct {
	Sides []Radical
	Twist []*big.Rat
	Tau   Radical // 1/(k_B T)
}

// Cell returns the box, with a side and a twist for each axis. It is the zero
// Cell for another kind of system.
func (s System) Cell() Cell {
	if s.setting.kind != Box {
		return Cell{}
	}
	cell := Cell{Twist: onEachAxis(s.setting.twists, s.dimension), Tau: Radical{s.Tau(), 0, 1}}
	if s.heat.key == "theta" {
		cell.Tau = s.tauFromTheta()
	}
	for a := range s.dimension {
		if s.radius == nil {
			cell.Sides = append(cell.Sides, Radical{new(big.Rat).Set(s.setting.sides[a%len(s.setting.sides)]), 0, 1})
			continue
		}
		// L^d = v_d n r_s^d, where v_d is the volume of the unit ball.
		volume := power(new(big.Rat).Mul(s.radius, Bohr.in(s.setting.lengthUnit)), s.dimension)
		volume.Mul(volume, unitBall(s.dimension)).Mul(volume, big.NewRat(int64(s.Particles()), 1))
		cell.Sides = append(cell.Sides, Radical{volume, s.dimension / 2, s.dimension})
	}
	return cell
}

// tauFromTheta returns 1/(θE_F). With n_s the largest species, E_F = k_F²/2 in
// hartree and k_F = (2π/L)(n_s/v_d)^(1/d), so τ^d = (r_s²/2π²θ)^d (v_d² n/n_s)².
func (s System) tauFromTheta() Radical {
	d := s.dimension
	base := power(s.radius, 2)
	base.Quo(base, s.heat.written).Quo(base, big.NewRat(2, 1)).Mul(base, s.setting.unit.in(Hartree))
	filling := power(unitBall(d), 2)
	filling.Mul(filling, big.NewRat(int64(s.Particles()), int64(slices.Max(s.species))))
	return Radical{base.Mul(power(base, d), power(filling, 2)), 4*(d/2) - 2*d, d}
}

// unitBall returns v_d/π^⌊d/2⌋, from v_0 = 1, v_1 = 2 and v_d = 2π v_(d−2)/d.
func unitBall(d int) *big.Rat {
	volume := big.NewRat(1, 1)
	for ; d > 0; d -= 2 {
		volume.Mul(volume, big.NewRat(2, int64(d)))
	}
	return volume
}

func power(x *big.Rat, k int) *big.Rat {
	exponent := big.NewInt(int64(k))
	return new(big.Rat).SetFrac(new(big.Int).Exp(x.Num(), exponent, nil), new(big.Int).Exp(x.Denom(), exponent, nil))
}

func (s *setting) readBox(spec Spec) (err error) {
	if s.twists, err = parsePerAxis(cmp.Or(spec.Twist, "0"), parseTwist); err != nil {
		return flagError("twist", err)
	}
	if s.isTwisted() {
		s.spec.Twist = formatRationals(s.twists)
	}
	if spec.Box == "" {
		return nil
	}
	if err := s.readSides(spec.Box); err != nil {
		return flagError("box", err)
	}
	if len(s.sides) > 1 && len(s.twists) > 1 && len(s.sides) != len(s.twists) {
		return fmt.Errorf("--box has %d axes and --twist has %d; give one value, or one for each axis", len(s.sides), len(s.twists))
	}
	return nil
}

func (s *setting) isTwisted() bool {
	return slices.ContainsFunc(s.twists, func(twist *big.Rat) bool { return twist.Sign() != 0 })
}

func parseTwist(text string) (*big.Rat, error) {
	twist, err := parseRational(text)
	if err == nil && new(big.Rat).Abs(twist).Cmp(big.NewRat(1, 1)) > 0 {
		return nil, fmt.Errorf("%s is more than a whole turn; give the twist in turns from -1 to 1, so that an angle of π is 1/2", quote(text))
	}
	return twist, err
}

// readSides takes the sides in the last one's unit, or else in the system's.
func (s *setting) readSides(list string) (err error) {
	unit := s.lengthUnit
	if name := lastUnit(list); name != "" {
		if unit, err = ParseLengthUnit(name); err != nil {
			return err
		}
	}
	s.sides, err = parsePerAxis(list, func(text string) (*big.Rat, error) {
		number, name := cutUnit(text)
		if name == "" {
			return scaleBounds.parse(text)
		}
		if own, err := ParseLengthUnit(name); err != nil || own != unit {
			return nil, cmp.Or(err, errors.New("give all the sides in one unit, and put it last, as in 10,10,20angstrom"))
		}
		return scaleBounds.parse(number)
	})
	if err != nil {
		return err
	}
	s.spec.Box = formatRationals(s.sides) + string(unit)
	for _, side := range s.sides {
		if unit != s.lengthUnit {
			side.Mul(side, unit.in(s.lengthUnit))
		}
	}
	return nil
}

func addRadii(l *list[*big.Rat], item string) error {
	p, err := ratioBounds.parseProgression(item)
	if err != nil {
		return err
	}
	return l.add(p.count, p.at)
}

func addThetas(l *list[heat], item string) error {
	p, err := ratioBounds.parseProgression(item)
	if err != nil {
		return err
	}
	return l.add(p.count, func(i int) heat { return heat{key: "theta", written: p.at(i)} })
}

// checkBox keeps the spacing of the levels, over k_B T, in the range that a trap has.
func (s System) checkBox() error {
	cell := s.Cell()
	mass, _ := s.setting.mass.Float64()
	for _, side := range cell.Sides {
		decade := math.Log10(2*math.Pi*math.Pi*cell.Tau.Float64()/mass) - 2*math.Log10(side.Float64())
		if !(decade >= float64(phaseBounds.low) && decade <= float64(phaseBounds.high)) {
			return limitError(fmt.Sprintf("the energy (2πħ/L)²/2m over k_B T must be from %v on every axis; check the temperature, the box, the mass and their units", phaseBounds))
		}
	}
	return nil
}
