package trap

import (
	"math"
	"math/big"

	"github.com/beadref/beadref/float64calc/internal/rounded"
	"github.com/beadref/beadref/model"
)

// A propagator holds polynomials in y = (ωε)². A dot is τ d/dτ at fixed N.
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

// mode returns that of the frequency ω, given as the phase ωτ.
func (p *propagator) mode(phase float64, careful bool) (m mode) {
	switch {
	case p.beads == 0:
		m = mode{w: phase, gamma: 1, thermodynamic: phase}
	case careful:
		m = p.carefulMode(phase)
	default:
		m = p.printedMode(phase)
	}
	m.careful, m.phase, m.b = careful, phase, rounded.Exp(-m.w)
	m.hamiltonian, m.potential = phase*(m.gamma+1/m.gamma)/2, phase/(2*m.gamma)
	return m
}

// printedMode follows the paper: u = ln(ζ + √(ζ² − 1)) and γ = √(ζ² − 1)/κ.
func (p *propagator) printedMode(phase float64) mode {
	epsilon := phase / p.beads
	y := epsilon * epsilon
	zeta := 1 + p.excess.at(y)
	s := math.Sqrt(float64(zeta*zeta) - 1)
	uDot, gamma := p.zetaDot.at(y)/s, s/(epsilon*p.kappa.at(y))
	gammaRate := zeta*uDot/s - 1 - p.kappaDot.at(y)/p.kappa.at(y)
	return mode{
		w: p.beads * rounded.Log(zeta+s), gamma: gamma,
		thermodynamic:  p.beads * uDot,
		curvature:      p.beads * (p.zetaBend.at(y) - float64(zeta*uDot*uDot)) / s,
		hamiltonianDot: phase * (gamma - 1/gamma) / 2 * gammaRate,
	}
}

// carefulMode subtracts nothing: it takes ζ − 1 and each small difference from
// its own polynomial.
func (p *propagator) carefulMode(phase float64) mode {
	epsilon := phase / p.beads
	y := epsilon * epsilon
	excess, kappa := p.excess.at(y), epsilon*p.kappa.at(y)
	s := math.Sqrt(excess) * math.Sqrt(excess+2)
	gammaRate := p.gammaDot.at(y) / kappa / kappa / s / s / 2
	return mode{
		w: p.beads * math.Log1p(excess+s), gamma: s / kappa,
		thermodynamic:  p.beads * (p.zetaDot.at(y) / s),
		curvature:      p.beads * (p.uBend.at(y) / s / s / s),
		hamiltonianDot: phase * (p.gammaExcess.at(y) / kappa / s) / 2 * gammaRate,
	}
}

// lostBits predicts what the printed formulas lose of one particle's Z, beyond what
// the rounding of τ itself would cost.
//
// With δ the unit of rounding, ζ is off by δζ, and so w by Nδζ/√(ζ² − 1): about Nδ/ε.
// Rounding b moves w by another δ. Each axis turns an error in w into coth(w/2)/2
// times as much in ln Z. When it is hot, the whole is δ/ε², or δ/τ in the continuum.
func (p *propagator) lostBits(modes []mode) float64 {
	lost, ordinary := 0.0, 0.0
	for _, m := range modes {
		shift := 1.0
		if p.beads > 0 {
			shift += p.beads / math.Tanh(m.w/p.beads)
		}
		quanta := float64(m.axes) / (2 * math.Tanh(m.w/2))
		lost, ordinary = lost+quanta*shift, ordinary+quanta*m.thermodynamic
	}
	return max(math.Log2(lost/ordinary), 0)
}
