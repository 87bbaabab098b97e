package bigcalc

import (
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/beadref/beadref/bigcalc/ball"
	"github.com/beadref/beadref/model"
)

// A sketch is the rough shape of a question's main gas, in float64. It chooses a
// method and a precision, or refuses the work; no digit depends on it.
type sketch struct {
	*gas
	d, n      float64
	w         float64 // of the lowest frequency
	epsilon   float64 // its ωε, or 0 in the continuum
	runs      float64 // level sums
	factors   float64 // in all the rows
	wantsHeat bool    // a quantity that is tiny when it is cold
}

func newSketch(q *question, wanted []model.Quantity) sketch {
	g := q.gases[0]
	s := sketch{gas: g, d: float64(g.dimension()), n: float64(g.largest()), runs: 1}
	s.w, s.epsilon = q.roughPhase(g.trap[0].squared)
	for _, row := range q.rows {
		s.factors += float64(len(row))
	}
	if len(g.trap) > 1 {
		s.runs = float64(min(max(len(wanted)-1, 1), 6))
	}
	s.wantsHeat = slices.ContainsFunc(wanted, func(q model.Quantity) bool { return q == model.CT || q == model.CH || q == model.S })
	return s
}

func toFloat(r *big.Rat) float64 {
	if r.Num().IsInt64() && r.Denom().IsInt64() {
		return float64(r.Num().Int64()) / float64(r.Denom().Int64())
	}
	x, _ := r.Float64()
	return x
}

// roughPhase returns w and ωε.
func (q *question) roughPhase(omegaSquared *big.Rat) (w, epsilon float64) {
	exactSquare := func() *big.Rat {
		square := new(big.Rat).Mul(q.tau, q.tau)
		return square.Mul(square, omegaSquared)
	}
	if w = toFloat(q.tau) * math.Sqrt(toFloat(omegaSquared)); !(w > 0 && w < 1e16) {
		w = math.Sqrt(toFloat(exactSquare())) // a factor is outside float64, though the product is not
	}
	if q.beads == 0 {
		return w, 0
	}
	epsilon = w / float64(q.beads)
	excess, size := 0.0, 0.0
	for _, c := range slices.Backward(q.zetaMinusOne) {
		excess, size = excess*epsilon*epsilon+toFloat(c), size*epsilon*epsilon+math.Abs(toFloat(c))
	}
	if size < 1e150 && excess > 1e-10*size {
		return float64(q.beads) * math.Log1p(excess+math.Sqrt(excess*(excess+2))), epsilon
	}
	// ζ − 1 has cancelled or overflowed. It is positive, so enough bits will show it.
	for prec := uint(128); ; prec *= 2 {
		excess, _, _ := evenPolynomial(q.zetaMinusOne, ball.New(exactSquare(), prec).QuoInt(q.beads).QuoInt(q.beads))
		if excess.Radius().Shift(20).Less(excess.Lower()) {
			excess = excess.WithPrec(64)
			frac, exp := excess.Add(excess.Mul(excess.Add(excess.FromInt(2))).Sqrt()).Log1p().Frexp()
			return float64(q.beads) * math.Ldexp(frac, int(exp)), epsilon
		}
	}
}

// The range of w. The model's limit on ωτ keeps the named propagators inside it.
const minPhase, maxPhase = 1e-120, 1e16

// checkPhases refuses stages that put b beyond the exponents of a ball.
func (q *question) checkPhases() error {
	for _, g := range q.gases {
		for _, f := range g.trap {
			if w, _ := q.roughPhase(f.squared); !(minPhase <= w && w <= maxPhase) {
				return fmt.Errorf("%w: this propagator gives w = N arcosh ζ = %.3g, outside %g to %g; use other stages or another τ", model.ErrLimit, w, minPhase, maxPhase)
			}
		}
	}
	return nil
}

// coldLoss is the number of bits that a specific heat loses if it is taken as a
// difference of moments: it is about b, or at least ε⁴ at a finite bead number.
func (s sketch) coldLoss() float64 {
	if !s.wantsHeat {
		return 0
	}
	return min(s.w*math.Log2E, 4*max(-math.Log2(s.epsilon), 0))
}
