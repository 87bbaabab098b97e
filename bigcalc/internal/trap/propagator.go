package trap

import (
	"math/big"
	"math/bits"

	"github.com/beadref/beadref/bigcalc/internal/elementary"
	"github.com/beadref/beadref/bigcalc/internal/exchange"
)

// A mode is one frequency of the trap, as the propagator presents it to the
// level sum: a continuum oscillator whose quantum has the weight b = e^−w.
type mode[T elementary.Field[T]] struct {
	exchange.Mode[T]

	// w = beads × ln(1 + step), or step itself in the continuum (beads = 0).
	beads int64
	step  T

	onFirstAxis T // 1 if the first axis has this frequency, else 0

	// What one quantum adds to each estimator. A dot is τ d/dτ at fixed N.
	thermodynamic  T // dw/dτ = u′
	hamiltonian    T // ωh
	potential      T // ω/2γ
	curvature      T // τ² d²w/dτ²
	hamiltonianDot T
}

// continuumMode has w = ωτ and γ = 1.
func continuumMode[T elementary.Real[T]](one T, tau, omegaSquared *big.Rat) mode[T] {
	omega, zero := one.FromRat(omegaSquared).Sqrt(), one.FromInt(0)
	w := omega.Mul(one.FromRat(tau))
	m := mode[T]{
		Mode: exchange.Mode[T]{B: w.Neg().Exp()}, step: w,
		thermodynamic: omega, hamiltonian: omega, potential: omega.QuoInt(2),
		curvature: zero, hamiltonianDot: zero,
	}
	if m.Complement = one.Sub(m.B); w.Upper().Exp() < 0 {
		m.Complement = w.Neg().Expm1().Neg()
	}
	return m
}

// beadMode is algebraic throughout. With s = √(ζ² − 1) = sinh u,
//
//	u̇ = ζ̇/s,  τ²u″ = (τ²ζ″ − ζu̇²)/s,  Γ = ωγ = s/κ,  Γ̇/Γ = ζu̇/s − κ̇/κ.
func beadMode[T elementary.Field[T]](one T, q *question, omegaSquared *big.Rat) mode[T] {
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
	m.B = one.Quo(growth.Add(one))
	m.Complement = growth.Mul(m.B)
	return m
}

// evenPolynomial returns p = Σ c_j y^j with y ∝ τ², τ dp/dτ and τ² d²p/dτ².
func evenPolynomial[T elementary.Field[T]](coefficients []*big.Rat, y T) (value, dot, curvature T) {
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
func compound[T elementary.Field[T]](x T, n int64) T {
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
func phase[T elementary.Real[T]](m *mode[T], prec uint) T {
	if m.beads == 0 {
		return m.step.WithPrec(prec)
	}
	return m.step.WithPrec(prec).Log1p().MulInt(m.beads)
}
