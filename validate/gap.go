package validate

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/mathext"

	"github.com/beadref/beadref/internal/decimal"
)

// A gap is how far a measurement is from some value, all relative to that value.
type gap struct {
	deviation, sigma float64
	printed          float64 // half the last place printed
}

var one = decimal.MustParse("1")

func relative(x, scale *decimal.Number) float64 {
	if x == nil {
		return 0
	}
	if scale.Sign() == 0 {
		scale = one
	}
	return max(min(decimal.Ratio(x, scale), 1e150), -1e150)
}

func (m *measurement) gapTo(value *decimal.Number) gap {
	g := gap{relative(decimal.Difference(m.value, value), value), relative(m.errorBar, value), relative(m.resolution, value) / 2}
	if g.sigma >= 1e150 || g.printed >= 1e150/2 {
		// The value is nothing beside the error bar, so measure in that instead.
		scale := cmp.Or(m.errorBar, m.resolution)
		return gap{1e140 * relative(m.value, scale), 1e140 * relative(m.errorBar, scale), 1e140 * relative(m.resolution, scale) / 2}
	}
	return g
}

// sigmas counts error bars. The rounding of the printed value, which is uniform,
// and a relative tolerance add to their variance.
func (g gap) sigmas(tolerance float64) float64 {
	return g.deviation / math.Hypot(g.sigma, math.Hypot(g.printed/math.Sqrt(3), tolerance/3))
}

// within reports whether the measurement agrees with the value.
func (m *trial) within(g gap, tolerance float64) bool {
	if m.errorBar != nil {
		return math.Abs(g.sigmas(tolerance)) <= m.Threshold
	}
	return math.Abs(g.deviation) <= max(tolerance, g.printed*(1+1e-9)+min(tolerance, 1e-15))
}

// threshold returns the deviation, in error bars of some degrees of freedom, that
// chance exceeds share times as often as it exceeds sigma standard deviations.
func threshold(sigma, share, freedom float64) float64 {
	// Far out, the tails are too small for float64 and the ratio hardly changes.
	stretch := max(sigma/6, 1)
	chance := math.Erfc(sigma/stretch/math.Sqrt2) * share
	if freedom == 0 || freedom > 1e4 {
		return -stretch * mathext.NormalQuantile(chance/2)
	}
	return stretch * math.Sqrt(freedom*(1/mathext.InvRegIncBeta(freedom/2, 0.5, chance)-1))
}
