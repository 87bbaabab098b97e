package model

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"
	"slices"
)

// readTrap sets the frequencies and the pair interaction.
func (s *setting) readTrap(spec Spec) error {
	switch {
	case spec.Spring != "":
		if err := s.readSprings(spec.Spring); err != nil {
			return flagError("spring", err)
		}
	case spec.HbarOmega != "":
		if err := s.readQuantum(spec.HbarOmega); err != nil {
			return flagError("hbar-omega", err)
		}
	default:
		s.omegaSquared = []*big.Rat{big.NewRat(1, 1)}
	}
	s.scaleSquared = s.omegaSquared[0]
	return cmp.Or(s.readOmega(spec), s.readCoupling(spec))
}

func (s *setting) readQuantum(text string) error {
	number, unit, err := cutEnergyUnit(text)
	if err != nil {
		return err
	}
	value, err := parsePositive(number)
	if err != nil {
		return err
	}
	if unit == "" {
		return errors.New("give its unit too, such as 3meV")
	}
	s.spec.HbarOmega = formatRational(value) + string(unit)
	s.quantum = value.Mul(value, unit.in(s.unit))
	s.omegaSquared = []*big.Rat{new(big.Rat).Mul(s.quantum, s.quantum)}
	return nil
}

// readSprings keeps ω² = k/m, which is rational even where ω is not.
func (s *setting) readSprings(text string) error {
	springs, err := parsePerAxis(text, parsePositive)
	if err != nil {
		return err
	}
	s.spec.Spring, s.spec.Mass = formatRationals(springs), cmp.Or(s.spec.Mass, "1")
	for _, k := range springs {
		if k.Quo(k, s.mass); s.unit != "" {
			// From hartree per bohr², in the system's units.
			length := s.lengthUnit.in(Bohr)
			k.Mul(k, Hartree.in(s.unit)).Mul(k, length).Mul(k, length)
		}
	}
	s.omegaSquared = springs
	return nil
}

func (s *setting) readOmega(spec Spec) error {
	if spec.Omega == "" {
		return nil
	}
	omegas, err := parsePerAxis(spec.Omega, parsePositive)
	if err != nil {
		return flagError("omega", err)
	}
	if slices.ContainsFunc(omegas, func(omega *big.Rat) bool { return omega.RatString() != "1" }) {
		s.spec.Omega = formatRationals(omegas)
	}
	for _, omega := range omegas {
		omega.Mul(omega, omega).Mul(omega, s.scaleSquared)
	}
	s.omegaSquared = omegas
	return nil
}

func (s *setting) readCoupling(spec Spec) (err error) {
	if s.coupling, err = parseRational(cmp.Or(spec.Coupling, "0")); err != nil {
		return flagError("coupling", err)
	}
	if s.coupling.Sign() != 0 {
		s.spec.Coupling = formatRational(s.coupling)
	}
	s.coupling.Mul(s.coupling, s.scaleSquared)
	return nil
}

func (s System) checkTrap() error {
	for _, trap := range s.setting.omegaSquared {
		if err := s.checkFrequency(trap); err != nil {
			return err
		}
		if !s.isCoupled() {
			continue
		}
		relative := big.NewRat(int64(s.Particles()), 1)
		if relative.Mul(relative, s.setting.coupling).Add(relative, trap).Sign() <= 0 {
			least := new(big.Rat).Quo(trap, s.setting.scaleSquared)
			least.Quo(least, big.NewRat(-int64(s.Particles()), 1))
			return fmt.Errorf("the system is unbound, because ω² + nλ ≤ 0; give --coupling above %s", formatRational(least))
		}
		if err := s.checkFrequency(relative); err != nil {
			return err
		}
	}
	return nil
}

func (s System) checkFrequency(omegaSquared *big.Rat) error {
	if !phaseBounds.squared().contains(omegaSquared, s.heat.tau, s.heat.tau) {
		return limitError(fmt.Sprintf("ħω/(k_B T) must be from %v on every axis; check the temperature, the trap and their units", phaseBounds))
	}
	if s.beads == 0 || s.propagator.alwaysStable() {
		return nil
	}
	y := new(big.Rat).Quo(s.heat.tau, big.NewRat(s.beads, 1))
	return s.propagator.checkStable(y.Mul(y, y).Mul(y, omegaSquared))
}
