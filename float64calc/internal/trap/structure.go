package trap

import (
	"math"

	"github.com/beadref/beadref/float64calc/internal/exchange"
	"github.com/beadref/beadref/float64calc/internal/particle"
	"github.com/beadref/beadref/float64calc/internal/rounded"
	"github.com/beadref/beadref/float64calc/internal/scaled"
	"github.com/beadref/beadref/model"
)

// rule measures the structure. In the trap every ring is Gaussian.
func (t *trap) rule(q model.Quantity) particle.Rule {
	at := 0.0
	if argument := q.Argument(); argument != nil {
		at = toFloat(argument)
	}
	switch q.Family() {
	case model.X:
		return fixed(0)
	case model.Gap:
		return fixed(t.centre[0].w / toFloat(t.System.Tau()))
	case model.Gyration:
		n := float64(t.System.Particles())
		return fixed(t.gyration(t.relative)*(1-1/n) + t.gyration(t.centre)/n)
	case model.Occupation:
		return particle.Rule{State: new(t.stateWeight(at))}
	case model.X2, model.Corr:
		return particle.Rule{Ring: t.correlator(at), Levels: t.correlatorLevels(at)}
	case model.X4:
		variance := t.correlator(0)
		return particle.Rule{Ring: func(k int) float64 { return 3 * power(variance(k), 2) }, Levels: t.fourthMomentLevels()}
	case model.Density:
		return t.density(at, 1)
	case model.Radial:
		return t.density(at, t.System.Dimension())
	}
	return particle.Rule{}
}

func fixed(value float64) particle.Rule {
	return particle.Rule{Direct: func(exchange.Sum) float64 { return value }}
}

// stateWeight returns that of the state with j quanta on the first axis.
func (t *trap) stateWeight(j float64) scaled.Number {
	exponent := float64(j * t.relative[0].w)
	for _, m := range t.relative {
		exponent += float64(float64(m.axes) * m.w / 2)
	}
	if t.Method == particle.Stable {
		return scaled.Exp(-exponent)
	}
	return scaled.Of(rounded.Exp(-exponent))
}

// width returns ⟨x²⟩ in a mode's ground state, 1/(2mωγ).
func (t *trap) width(m *mode) float64 {
	return toFloat(t.System.Tau()) / toFloat(t.System.Mass()) / (2 * m.phase * m.gamma)
}

// ring returns G_k = ⟨x(0) x(tτ)⟩ = (b^t + b^(k−t))/(1 − b^k) · 1/(2mωγ), for one mode.
func (t *trap) ring(m *mode, time float64) func(k int) float64 {
	width, forward, backward := t.width(m), rounded.Exp(-m.w*time), rounded.Exp(-m.w*(1-time))
	return func(k int) float64 {
		between, _ := m.rung(k - 1)
		_, complement := m.rung(k)
		return float64(width * (forward + float64(backward*between)) / complement)
	}
}

// centreShare is what the softer centre of mass adds to every G_k.
func (t *trap) centreShare(time float64) float64 {
	if !t.coupled {
		return 0
	}
	return (t.ring(&t.centre[0], time)(1) - t.ring(&t.relative[0], time)(1)) / float64(t.System.Particles())
}

func (t *trap) correlator(time float64) func(k int) float64 {
	ring, share := t.ring(&t.relative[0], time), t.centreShare(time)
	return func(k int) float64 { return ring(k) + share }
}

// density is that at the distance r from the centre, over some equal axes.
func (t *trap) density(r float64, axes int) particle.Rule {
	variance, exp := t.correlator(0), rounded.Exp
	if t.Method == particle.Stable {
		exp = math.Exp // it is quicker, and no cancellation magnifies its last place
	}
	return particle.Rule{Total: true, Levels: t.densityLevels(r, axes), Ring: func(k int) float64 {
		g := variance(k)
		return exp(-r*r/(2*g)) / power(math.Sqrt(2*math.Pi*g), int64(axes))
	}}
}

// gyration is Σ_axes (coth(w/2) − coth(w/2N)/N)/(2mωγ). The poles of the two terms
// cancel, so both are left out.
func (t *trap) gyration(all modes) (sum float64) {
	beads := float64(t.System.Beads())
	for _, m := range all {
		sum += float64(float64(m.axes) * t.width(&m) * (langevin(m.w/2) - langevin(m.w/2/beads)/beads))
	}
	return sum
}

// langevin returns coth x − 1/x, which is x/(3 + x²/(5 + x²/(7 + …))).
func langevin(x float64) float64 {
	if x > 2 {
		return 1/math.Tanh(x) - 1/x
	}
	tail := 0.0
	for odd := 31.0; odd > 3; odd -= 2 {
		tail = x * x / (odd + tail)
	}
	return x / (3 + tail)
}
