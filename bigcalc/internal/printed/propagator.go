package printed

import (
	"math/big"
	"slices"

	"github.com/beadref/beadref/model"
)

// A mode is one frequency of the trap: a quantum has the weight b = e^−w.
type mode struct {
	axes               int
	one                number
	phase, w, b, gamma number // b keeps the bits that it was computed with

	// What one quantum adds to each estimator, in units of k_B T.
	thermodynamic, hamiltonian, potential, curvature, hamiltonianDot number
}

// newModes returns those of the system's trap, stiffened by some amount in ω². The
// first axis has the first. They are computed with the bits of wide, and rounded to
// those of one.
func newModes(one, wide number, system model.System, stiffening *big.Rat) (all modes) {
	var seen []*big.Rat
	for _, square := range system.OmegaSquared() {
		c := slices.IndexFunc(seen, func(other *big.Rat) bool { return other.Cmp(square) == 0 })
		if c < 0 {
			phase := wide.FromRat(new(big.Rat).Add(square, stiffening)).Sqrt().Mul(wide.FromRat(system.Tau()))
			c, seen, all = len(seen), append(seen, square), append(all, newMode(wide, system, phase).rounded(one))
		}
		all[c].axes++
	}
	return all
}

// newMode follows the paper: u = ln(ζ + √(ζ² − 1)) and γ = √(ζ² − 1)/κ. A dot is
// τ d/dτ at fixed N.
func newMode(one number, system model.System, phase number) mode {
	zero := one.FromInt(0)
	m := mode{phase: phase, w: phase, gamma: one, thermodynamic: phase, curvature: zero, hamiltonianDot: zero}
	if system.Beads() > 0 {
		beads := one.FromInt(system.Beads())
		epsilon := phase.Quo(beads)
		y := epsilon.Mul(epsilon)
		zetaMinusOne, kappaOverEpsilon := system.Propagator().Polynomials()
		excess, zetaDot, zetaBend := evenPolynomial(zetaMinusOne, y)
		kappa, kappaDot, _ := evenPolynomial(kappaOverEpsilon, y)

		zeta := one.Add(excess)
		s := zeta.Mul(zeta).Sub(one).Sqrt()
		uDot := zetaDot.Quo(s)
		gammaRate := zeta.Mul(uDot).Quo(s).Sub(one).Sub(kappaDot.Quo(kappa))
		m.w, m.gamma, m.thermodynamic = beads.Mul(zeta.Add(s).Log()), s.Quo(epsilon.Mul(kappa)), beads.Mul(uDot)
		m.curvature = beads.Mul(zetaBend.Sub(zeta.Mul(uDot).Mul(uDot))).Quo(s)
		m.hamiltonianDot = phase.Mul(m.gamma.Sub(one.Quo(m.gamma))).QuoInt(2).Mul(gammaRate)
	}
	m.b = m.w.Neg().Exp()
	m.hamiltonian, m.potential = phase.Mul(m.gamma.Add(one.Quo(m.gamma))).QuoInt(2), phase.Quo(m.gamma.MulInt(2))
	return m
}

func (m mode) rounded(one number) mode {
	m.one = one
	for _, x := range []*number{&m.phase, &m.w, &m.gamma, &m.thermodynamic, &m.hamiltonian, &m.potential, &m.curvature, &m.hamiltonianDot} {
		*x = one.Mul(*x)
	}
	return m
}

// evenPolynomial returns p = Σ c_j y^j with y ∝ ε², εp′ and ε²p″, by Horner's rule.
func evenPolynomial(coefficients []*big.Rat, y number) (value, dot, bend number) {
	weighted := func(weight func(power int64) int64) number {
		sum := y.FromInt(0)
		for j, c := range slices.Backward(coefficients) {
			sum = sum.Mul(y).Add(y.FromRat(new(big.Rat).Mul(c, big.NewRat(weight(2*int64(j)), 1))))
		}
		return sum
	}
	return weighted(func(int64) int64 { return 1 }), weighted(func(p int64) int64 { return p }), weighted(func(p int64) int64 { return p * (p - 1) })
}

// addQuanta adds independent quanta to a sum, given the mean and the variance of
// their number.
func (m *mode) addQuanta(s *sum, mean, variance number) {
	s.et = s.et.Add(m.thermodynamic.Mul(mean))
	s.eh = s.eh.Add(m.hamiltonian.Mul(mean))
	s.v = s.v.Add(m.potential.Mul(mean))
	spread := m.thermodynamic.Mul(variance)
	s.ct = s.ct.Add(spread.Mul(m.thermodynamic).Sub(m.curvature.Mul(mean)))
	s.ch = s.ch.Add(spread.Mul(m.hamiltonian).Sub(m.hamiltonianDot.Mul(mean)))
}

// rung returns b^k and 1 − b^k.
func (m *mode) rung(k int) (weight, complement number) {
	weight = power(m.b, int64(k))
	return m.one.Mul(weight), m.one.Mul(weight.FromInt(1).Sub(weight))
}

// geometric returns the mean and the variance of the quanta in a factor
// 1/(1 − b^k), and 1 − b^k itself.
func (m *mode) geometric(k int) (mean, variance, complement number) {
	weight, complement := m.rung(k)
	mean = weight.MulInt(int64(k)).Quo(complement)
	return mean, mean.MulInt(int64(k)).Quo(complement), complement
}

// halfPower returns b^(k/2).
func (m *mode) halfPower(k int64) number {
	whole := power(m.b, k/2)
	if k%2 == 1 {
		whole = whole.Mul(m.b.Sqrt())
	}
	return m.one.Mul(whole)
}

func power(x number, k int64) number {
	product := x.FromInt(1)
	for ; k > 0; k /= 2 {
		if k%2 == 1 {
			product = product.Mul(x)
		}
		if k > 1 {
			x = x.Mul(x)
		}
	}
	return product
}
