package bigcalc

import (
	"math/big"
	"math/bits"
)

// A mode is one frequency of the trap, as the propagator presents it to the
// level sum: a continuum oscillator whose quantum has the weight b = e^−w.
type mode[T field[T]] struct {
	axes       int // how many axes have this frequency
	b          T
	complement T // 1 − b, formed without subtraction

	// w = beads × ln(1 + step), or step itself in the continuum (beads = 0).
	beads int64
	step  T

	// What one quantum adds to each estimator. A dot is τ d/dτ at fixed N.
	thermodynamic  T // dw/dτ = u′
	hamiltonian    T // ωh
	potential      T // ω/2γ
	curvature      T // τ² d²w/dτ²
	hamiltonianDot T
}

// continuumMode has w = ωτ and γ = 1.
func continuumMode[T realField[T]](one T, tau, omegaSquared *big.Rat) mode[T] {
	omega, zero := one.FromRat(omegaSquared).Sqrt(), one.FromInt(0)
	w := omega.Mul(one.FromRat(tau))
	m := mode[T]{
		b: w.Neg().Exp(), step: w,
		thermodynamic: omega, hamiltonian: omega, potential: omega.QuoInt(2),
		curvature: zero, hamiltonianDot: zero,
	}
	if m.complement = one.Sub(m.b); w.Upper().Exp() < 0 {
		m.complement = w.Neg().Expm1().Neg()
	}
	return m
}

// beadMode is algebraic throughout. With s = √(ζ² − 1) = sinh u,
//
//	u̇ = ζ̇/s,  τ²u″ = (τ²ζ″ − ζu̇²)/s,  Γ = ωγ = s/κ,  Γ̇/Γ = ζu̇/s − κ̇/κ.
func beadMode[T field[T]](one T, q *question, omegaSquared *big.Rat) mode[T] {
	tau, omega2 := one.FromRat(q.tau), one.FromRat(omegaSquared)
	epsilon := tau.QuoInt(q.beads)
	y := epsilon.Mul(epsilon).Mul(omega2)
	excess, zetaDot, zetaCurvature := evenPolynomial(q.zetaMinusOne, y)
	kappa, kappaDot, _ := evenPolynomial(q.kappaOverEpsilon, y)

	zeta := excess.Add(one)
	s := excess.Mul(zeta.Add(one)).Sqrt()
	overS := one.Quo(s)
	uDot := zetaDot.Mul(overS)

	kappaOverS := epsilon.Mul(kappa).Mul(overS)
	gamma, dual := one.Quo(kappaOverS), omega2.Mul(kappaOverS) // Γ and ω²/Γ
	gammaRate := zeta.Mul(uDot).Mul(overS).Sub(one).Sub(kappaDot.Quo(kappa))

	m := mode[T]{
		beads: q.beads, step: excess.Add(s),
		thermodynamic:  uDot.Quo(epsilon),
		hamiltonian:    gamma.Add(dual).QuoInt(2),
		potential:      dual.QuoInt(2),
		curvature:      zetaCurvature.Sub(zeta.Mul(uDot).Mul(uDot)).Mul(overS).MulInt(q.beads),
		hamiltonianDot: gamma.Sub(dual).Mul(gammaRate).QuoInt(2),
	}
	growth := compound(m.step, q.beads)
	m.b = one.Quo(growth.Add(one))
	m.complement = growth.Mul(m.b)
	return m
}

// evenPolynomial returns p = Σ c_j y^j with y ∝ τ², τ dp/dτ and τ² d²p/dτ².
func evenPolynomial[T field[T]](coefficients []*big.Rat, y T) (value, dot, curvature T) {
	value, dot, curvature = y.FromRat(coefficients[0]), y.FromInt(0), y.FromInt(0)
	power := y
	for j := int64(1); j < int64(len(coefficients)); j++ {
		if j > 1 {
			power = power.Mul(y)
		}
		term := power.Mul(y.FromRat(coefficients[j]))
		value, dot, curvature = value.Add(term), dot.Add(term.MulInt(2*j)), curvature.Add(term.MulInt(2*j*(2*j-1)))
	}
	return value, dot, curvature
}

// compound returns (1 + x)^n − 1 by squaring, with no subtraction.
func compound[T field[T]](x T, n int64) T {
	growth, two := x, x.FromInt(2)
	for bit := bits.Len64(uint64(n)) - 2; bit >= 0; bit-- {
		growth = growth.Mul(growth.Add(two))
		if n>>bit&1 == 1 {
			growth = growth.Add(x).Add(growth.Mul(x))
		}
	}
	return growth
}

// phase returns w, to prec bits.
func phase[T realField[T]](m *mode[T], prec uint) T {
	if m.beads == 0 {
		return m.step.WithPrec(prec)
	}
	return m.step.WithPrec(prec).Log1p().MulInt(m.beads)
}

// A ladder steps through b^k and 1 − b^k, for k = 1, 2, ….
type ladder[T field[T]] struct {
	mode              *mode[T]
	k                 int64
	power, complement T
}

func (m *mode[T]) ladder() ladder[T] { return ladder[T]{m, 1, m.b, m.complement} }

func (l *ladder[T]) climb() {
	previous := l.power
	l.k, l.power = l.k+1, previous.Mul(l.mode.b)
	if l.power.Upper().Exp() < 0 {
		l.complement = l.power.FromInt(1).Sub(l.power)
	} else {
		l.complement = l.complement.Add(previous.Mul(l.mode.complement))
	}
}

// geometric is the jet of 1/(1 − b^k).
func (l *ladder[T]) geometric(slope T) jet[T] {
	return geometricJet(l.power, l.complement, slope.MulInt(l.k))
}
