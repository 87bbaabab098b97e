package float64calc

import (
	"math"
	"math/big"

	"github.com/beadref/beadref/model"
)

// A mode is one frequency of the trap: a quantum has the weight b = e^−w.
type mode struct {
	axes int
	w, b float64

	// What one quantum adds to each estimator. A dot is τ d/dτ at fixed N.
	thermodynamic  float64 // u′
	hamiltonian    float64 // ωh
	potential      float64 // ω/2γ
	curvature      float64 // τ² d²w/dτ²
	hamiltonianDot float64
}

type propagator struct {
	beads float64 // 0 in the continuum
	// ζ − 1, εζ′, ε²ζ″, κ/ε and its dot.
	excess, zetaDot, zetaBend, kappa, kappaDot polynomial
	// The numerators of ε²u″, γ² − 1 and the dot of γ², whose leading terms cancel.
	uBend, gammaExcess, gammaDot polynomial
}

func newPropagator(system model.System) *propagator {
	if system.Beads() == 0 {
		return &propagator{}
	}
	var excess, kappa exactPolynomial
	excess, kappa = system.Propagator().Polynomials()
	zeta := excess.minus(constant(-1))
	bend := excess.dot().dot().minus(excess.dot())
	sinh2 := zeta.times(zeta).minus(constant(1))
	kappa2 := kappa.times(kappa).times(exactPolynomial{new(big.Rat), big.NewRat(1, 1)})
	return &propagator{
		beads:  float64(system.Beads()),
		excess: excess.rounded(), zetaDot: excess.dot().rounded(), zetaBend: bend.rounded(),
		kappa: kappa.rounded(), kappaDot: kappa.dot().rounded(),
		uBend:       bend.times(sinh2).minus(zeta.times(excess.dot()).times(excess.dot())).rounded(),
		gammaExcess: sinh2.minus(kappa2).rounded(),
		gammaDot:    sinh2.dot().times(kappa2).minus(sinh2.times(kappa2.dot())).rounded(),
	}
}

func continuumMode(tau, omega float64) mode {
	return mode{w: omega * tau, b: math.Exp(-omega * tau), thermodynamic: omega, hamiltonian: omega, potential: omega / 2}
}

// printedMode follows the paper: u = ln(ζ + √(ζ² − 1)) and γ = √(ζ² − 1)/κ.
func printedMode(p *propagator, tau, omega float64) mode {
	if p.beads == 0 {
		return continuumMode(tau, omega)
	}
	epsilon := omega * tau / p.beads
	y := epsilon * epsilon
	zeta := 1 + p.excess.at(y)
	s := math.Sqrt(float64(zeta*zeta) - 1)
	w := p.beads * math.Log(zeta+s)
	uDot, gamma := p.zetaDot.at(y)/s, s/(epsilon*p.kappa.at(y))
	gammaRate := zeta*uDot/s - 1 - p.kappaDot.at(y)/p.kappa.at(y)
	return mode{
		w: w, b: math.Exp(-w),
		thermodynamic:  omega * uDot / epsilon,
		hamiltonian:    omega * (gamma + 1/gamma) / 2,
		potential:      omega / (2 * gamma),
		curvature:      p.beads * (p.zetaBend.at(y) - float64(zeta*uDot*uDot)) / s,
		hamiltonianDot: omega * (gamma - 1/gamma) / 2 * gammaRate,
	}
}

// stableMode subtracts nothing: it takes ζ − 1 and each small difference from
// its own polynomial.
func stableMode(p *propagator, tau, omega float64) mode {
	if p.beads == 0 {
		return continuumMode(tau, omega)
	}
	epsilon := omega * tau / p.beads
	y := epsilon * epsilon
	excess, kappa := p.excess.at(y), epsilon*p.kappa.at(y)
	s := math.Sqrt(excess) * math.Sqrt(excess+2)
	w, gamma := p.beads*math.Log1p(excess+s), s/kappa
	gammaRate := p.gammaDot.at(y) / kappa / kappa / s / s / 2
	return mode{
		w: w, b: math.Exp(-w),
		thermodynamic:  omega * p.zetaDot.at(y) / s / epsilon,
		hamiltonian:    omega * (gamma + 1/gamma) / 2,
		potential:      omega / (2 * gamma),
		curvature:      p.beads * (p.uBend.at(y) / s / s / s),
		hamiltonianDot: omega * (p.gammaExcess.at(y) / kappa / s) / 2 * gammaRate,
	}
}

// occupation returns the mean and the variance of the quanta in a factor
// 1/(1 − b^k), and 1 − b^k itself.
func (m mode) occupation(k float64) (mean, variance, complement float64) {
	complement = -math.Expm1(-k * m.w)
	mean = k * math.Exp(-k*m.w) / complement
	return mean, mean * k / complement, complement
}
