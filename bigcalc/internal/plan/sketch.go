package plan

import (
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/beadref/beadref/bigcalc/ball"
	"github.com/beadref/beadref/bigcalc/internal/gas"
	"github.com/beadref/beadref/model"
)

// A Sketch is the rough shape of a trapped gas, in float64. It chooses a
// method and a precision, or refuses the work; no digit depends on it.
type Sketch struct {
	*gas.Trapped
	d, n       float64
	modes      Modes
	w          float64 // of the lowest frequency
	epsilon    float64 // its ωε, or 0 in the continuum
	runs       float64 // level sums
	factors    float64 // in all the rows
	neighbours float64 // if not 0, so many counts up to the largest are wanted
	wantsHeat  bool    // a quantity that is tiny when it is cold
}

// NewSketch describes a gas whose rows have so many factors in all.
func NewSketch(g *gas.Trapped, path Path, factors int, wanted []model.Quantity) Sketch {
	s := Sketch{Trapped: g, d: float64(g.Dimension()), n: float64(g.Largest()), runs: 1, factors: float64(factors)}
	s.w, s.epsilon = path.roughPhase(g.Trap[0].Squared)
	s.modes = append(make(Modes, 0, len(g.Trap)), Mode{g.Trap[0].Axes, s.w})
	for _, f := range g.Trap[1:] {
		w, _ := path.roughPhase(f.Squared)
		s.modes = append(s.modes, Mode{f.Axes, w})
	}
	if len(g.Trap) > 1 {
		s.runs = directions(wanted, path.Beads > 0)
	}
	s.wantsHeat = slices.ContainsFunc(wanted, func(q model.Quantity) bool { return q == model.CT || q == model.CH || q == model.S })
	return s
}

// directions counts the level sums of an anisotropic trap: one for each way to weigh
// the quanta of its modes.
func directions(wanted []model.Quantity, finite bool) float64 {
	has := func(q model.Quantity) bool { return slices.Contains(wanted, q) }
	count := 1.0
	for _, needed := range [...]bool{has(model.EH) || has(model.CH), has(model.V), has(model.CH), finite && has(model.CT), finite && has(model.CH)} {
		if needed {
			count++
		}
	}
	return count
}

// A Path is the imaginary time and its steps.
type Path struct {
	Tau          *big.Rat
	Beads        int64 // 0 in the continuum
	ZetaMinusOne []*big.Rat
}

// roughPhase returns w and ωε.
func (p Path) roughPhase(omegaSquared *big.Rat) (w, epsilon float64) {
	exactSquare := func() *big.Rat {
		square := new(big.Rat).Mul(p.Tau, p.Tau)
		return square.Mul(square, omegaSquared)
	}
	if w = ToFloat(p.Tau) * math.Sqrt(ToFloat(omegaSquared)); !(w > 0 && w < 1e16) {
		w = math.Sqrt(ToFloat(exactSquare())) // a factor is outside float64, though the product is not
	}
	if p.Beads == 0 {
		return w, 0
	}
	epsilon = w / float64(p.Beads)
	excess, size := 0.0, 0.0
	for _, c := range slices.Backward(p.ZetaMinusOne) {
		excess, size = excess*epsilon*epsilon+ToFloat(c), size*epsilon*epsilon+math.Abs(ToFloat(c))
	}
	if size < 1e150 && excess > 1e-10*size {
		return float64(p.Beads) * math.Log1p(excess+math.Sqrt(excess*(excess+2))), epsilon
	}
	// ζ − 1 has cancelled or overflowed. It is positive, so enough bits will show it.
	for prec := uint(128); ; prec *= 2 {
		y, excess := ball.New(exactSquare(), prec).QuoInt(p.Beads).QuoInt(p.Beads), ball.Ball{}
		for _, c := range slices.Backward(p.ZetaMinusOne) {
			excess = excess.Mul(y).Add(y.FromRat(c))
		}
		if excess.Radius().Shift(20).Less(excess.Lower()) {
			excess = excess.WithPrec(64)
			frac, exp := excess.Add(excess.Mul(excess.Add(excess.FromInt(2))).Sqrt()).Log1p().Frexp()
			return float64(p.Beads) * math.Ldexp(frac, int(exp)), epsilon
		}
	}
}

// The range of w. The model's limit on ωτ keeps the named propagators inside it.
const minPhase, maxPhase = 1e-120, 1e16

// CheckPhases refuses stages that put b beyond the exponents of a ball.
func (p Path) CheckPhases(trap []gas.Frequency) error {
	for _, f := range trap {
		if w, _ := p.roughPhase(f.Squared); !(minPhase <= w && w <= maxPhase) {
			return fmt.Errorf("%w: this propagator gives w = N arcosh ζ = %.3g, outside %g to %g; use other stages or another τ", model.ErrLimit, w, minPhase, maxPhase)
		}
	}
	return nil
}

// ColdLoss is the number of bits that a specific heat loses if it is taken as a
// difference of moments: it is about b, or at least ε⁴ at a finite bead number.
func (s Sketch) ColdLoss() float64 {
	if !s.wantsHeat {
		return 0
	}
	return min(s.w*math.Log2E, 4*max(-math.Log2(s.epsilon), 0))
}

// Scales returns how small a value can be by the given method.
func (s Sketch) Scales(method Method, inputBits float64) Scales {
	continuum := s.epsilon == 0
	scales := Scales{InputBits: inputBits, ColdBits: s.w * math.Log2E, TinyWhenCold: continuum && s.wantsHeat, Algebraic: !continuum}
	if s.Cancels() || method == Newton && s.Xi.Sign() < 0 {
		scales.CancelBits = s.n * (s.n*scales.ColdBits + 64 + inputBits)
	}
	return scales
}
