package trap

import (
	"math"

	"github.com/beadref/beadref/float64calc/internal/exchange"
	"github.com/beadref/beadref/float64calc/internal/scaled"
)

// A mode is one frequency of the trap: a quantum has the weight b = e^−w.
type mode struct {
	axes               int
	careful            bool // 1 − b^k comes from expm1
	phase, w, b, gamma float64

	// What one quantum adds to each estimator, in units of k_B T.
	thermodynamic  float64 // τ dw/dτ
	hamiltonian    float64 // τωh
	potential      float64 // τω/2γ
	curvature      float64 // τ² d²w/dτ²
	hamiltonianDot float64 // τ² d(ωh)/dτ
}

// addQuanta adds independent quanta to a sum, given the mean and the variance of
// their number.
func (m *mode) addQuanta(s *exchange.Sum, mean, variance float64) {
	s.ET += float64(m.thermodynamic * mean)
	s.EH += float64(m.hamiltonian * mean)
	s.V += float64(m.potential * mean)
	s.CT += float64(m.thermodynamic*variance*m.thermodynamic) - float64(m.curvature*mean)
	s.CH += float64(m.thermodynamic*variance*m.hamiltonian) - float64(m.hamiltonianDot*mean)
}

// rung returns b^k and 1 − b^k.
func (m *mode) rung(k int) (weight, complement float64) {
	if m.careful {
		return math.Exp(-float64(k) * m.w), -math.Expm1(-float64(k) * m.w)
	}
	weight = power(m.b, int64(k))
	return weight, 1 - weight
}

// geometric returns the mean and the variance of the quanta in a factor
// 1/(1 − b^k), and 1 − b^k itself.
func (m *mode) geometric(k int) (mean, variance, complement float64) {
	weight, complement := m.rung(k)
	mean = float64(k) * weight / complement
	return mean, mean * float64(k) / complement, complement
}

// halfPower returns b^(k/2), in nothing but float64.
func (m *mode) halfPower(k int64) float64 {
	switch {
	case m.careful:
		return math.Exp(-float64(k) * m.w / 2)
	case k%2 == 1:
		return power(m.b, k/2) * math.Sqrt(m.b)
	}
	return power(m.b, k/2)
}

// power squares and multiplies, so that the big.Float twin can take the same steps.
func power(x float64, k int64) float64 {
	product := 1.0
	for ; k > 0; k /= 2 {
		if k%2 == 1 {
			product *= x
		}
		x *= x
	}
	return float64(product)
}

type modes []mode

// trace is the paper's z_k: b^(k/2)/(1 − b^k) on each axis.
func (all modes) trace(k int) exchange.Sum {
	sum := exchange.One()
	for c := range all {
		m := &all[c]
		mean, variance, complement := m.geometric(k)
		sum.Z.Mantissa *= power(m.halfPower(int64(k))/complement, int64(m.axes))
		m.addQuanta(&sum, float64(m.axes)*(float64(k)/2+mean), float64(m.axes)*variance)
	}
	return sum
}

// scaledTrace is the same with a separate exponent.
func (all modes) scaledTrace(k int) exchange.Sum {
	sum, logZ := all.trace(k), 0.0
	for c := range all {
		_, complement := all[c].rung(k)
		logZ -= float64(all[c].axes) * (float64(k)*all[c].w/2 + math.Log(complement))
	}
	sum.Z = scaled.Exp(logZ)
	return sum
}
