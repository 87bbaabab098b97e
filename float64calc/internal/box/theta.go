package box

import (
	"math"

	"github.com/beadref/beadref/float64calc/internal/exchange"
	"github.com/beadref/beadref/float64calc/internal/scaled"
)

// An axis has the energies spacing × (j + twist)² over k_B T, with a twist from 0 to 1/2.
type axis struct{ spacing, twist float64 }

// negligible is the −ln of a weight that float64 cannot see beside 1, with room for its moments.
const negligible = 45

// ring returns the sum for a ring of k particles, by whichever of Jacobi's two forms falls
// faster. The deficit is 1/2 − τE, which at zero twist is π²⟨W²⟩/σ for the winding number W.
func (a axis) ring(k int) (sum exchange.Sum, deficit float64) {
	sigma := float64(k) * a.spacing
	if sigma < 2 {
		return a.overWindings(sigma)
	}
	// The energies are counted from the lowest, so that a tiny variance keeps its digits.
	z, first, second := 1.0, 0.0, 0.0
	for j := 1.0; j < 3 || sigma*(j*(j-1)-2) < negligible; j++ {
		for _, x := range [...]float64{sigma * j * (j - 2*a.twist), sigma * j * (j + 2*a.twist)} {
			weight := math.Exp(-x)
			z, first, second = z+weight, first+float64(weight*x), second+float64(weight*x*x)
		}
	}
	lowest, mean := float64(sigma*a.twist*a.twist), first/z
	return sumOf(scaled.Exp(-lowest).Times(scaled.Of(z)), lowest+mean, second/z-float64(mean*mean)), 0.5 - mean
}

// overWindings sums √(π/σ) Σ_W cos(2πWt) e^(−u), with u = π²W²/σ.
func (a axis) overWindings(sigma float64) (sum exchange.Sum, deficit float64) {
	z, first, second := 1.0, 0.0, 0.0
	for w := 1.0; math.Pi*math.Pi*(w*w-1) < negligible*sigma; w++ {
		u := math.Pi * math.Pi * w * w / sigma
		weight := float64(2 * math.Cos(2*math.Pi*w*a.twist) * math.Exp(-u))
		z, first, second = z+weight, first+float64(weight*u), second+float64(weight*u*u)
	}
	mean := first / z
	return sumOf(scaled.Of(math.Sqrt(math.Pi/sigma)*z), 0.5-mean, 0.5+second/z-float64(mean*(2+mean))), mean
}

// sumOf uses that free particles have no potential energy, and one estimator of their energy.
func sumOf(z scaled.Number, energy, heat float64) exchange.Sum {
	return exchange.Sum{Z: z.Normalised(), ET: energy, EH: energy, CT: heat, CH: heat}
}

// trace is that of a ring of k particles, over all the axes.
func (b *box) trace(k int) exchange.Sum {
	total := exchange.One()
	for _, a := range b.axes {
		along, _ := a.ring(k)
		total = total.Times(along)
	}
	total.Z = total.Z.Normalised()
	return total
}
