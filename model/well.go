package model

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"
)

const maxWellDegree = 12

const wellAdvice = "give a polynomial in x of even degree from 2 to 12 with a positive leading coefficient, such as 'x^4 - 4*x^2' or '(x^2-1)^2'"

// Potential returns a well's potential on one axis, as the coefficients of
// 1, x, x², … in the system's units. It is nil for another kind of system.
func (s System) Potential() []*big.Rat {
	if s.setting.kind != Well {
		return nil
	}
	return cloneRationals(s.setting.potential)
}

func (s *setting) readWell(spec Spec) (err error) {
	if s.potential, err = parsePolynomial(spec.Potential); err == nil {
		err = checkConfining(s.potential)
	}
	if err != nil {
		return flagError("potential", fmt.Errorf("%w; %s", err, wellAdvice))
	}
	s.spec.Potential = s.potential.inX()
	return nil
}

func checkConfining(p polynomial) error {
	switch degree := len(p) - 1; {
	case degree < 1:
		return errors.New("it is a constant, which holds no particle")
	case degree > maxWellDegree:
		return limitError(fmt.Sprintf("its degree is %d", degree))
	case degree%2 == 1:
		return fmt.Errorf("its degree is %d, so it falls without limit on one side", degree)
	case p[degree].Sign() < 0:
		return errors.New("its leading coefficient is negative, so it falls without limit")
	}
	for _, c := range p {
		if c.Sign() != 0 && !scaleBounds.contains(new(big.Rat).Abs(c)) {
			return limitError(fmt.Sprintf("a coefficient is not 0 and its size is not from %v", scaleBounds))
		}
	}
	return nil
}

// inX gives the one spelling of p, from its highest power down.
func (p polynomial) inX() string {
	var text strings.Builder
	for k, c := range slices.Backward(p) {
		switch {
		case c.Sign() == 0:
			continue
		case c.Sign() < 0:
			text.WriteByte('-')
		case text.Len() > 0:
			text.WriteByte('+')
		}
		term := formatRational(new(big.Rat).Abs(c))
		if k > 0 {
			term = strings.TrimPrefix(term+"*x", "1*")
		}
		if k > 1 {
			term += "^" + strconv.Itoa(k)
		}
		text.WriteString(term)
	}
	return text.String()
}

func (s System) checkWell() error {
	if s.beads == 0 {
		return errors.New("a well has no proved value in the continuum; give --propagator 4a and many beads, such as --beads 256, whose error falls as the fourth power of their number")
	}
	if !tauBounds.contains(s.heat.tau) {
		return limitError(fmt.Sprintf("1/(k_B T) must be from %v in the system's energy unit; check the temperature and its unit", tauBounds))
	}
	return nil
}
