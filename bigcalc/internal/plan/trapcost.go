package plan

import (
	"math"

	"github.com/beadref/beadref/bigcalc/internal/fixed"
	"github.com/beadref/beadref/bigcalc/internal/gas"
)

// loss is the number of bits that a method is expected to cancel.
func (s Sketch) loss(method Method) float64 {
	switch {
	case method == Projection:
		return s.ColdLoss()
	case method == Newton && s.Excludes():
		ground := gas.FillShells(s.Largest()/s.Capacity(), int(s.d)).GroundQuanta * int64(s.Capacity())
		// When it is hot, only the pairs that exchange count.
		return min(float64(ground)*s.w, s.n*s.n*math.Pow(s.w, s.d))*math.Log2E + s.ColdLoss()
	}
	return 0
}

// operations counts the products, and the numbers held, in one level sum.
func (s Sketch) operations(method Method, prec float64) (products, numbers float64) {
	nats := prec * math.Ln2
	complement := -math.Expm1(-s.w)
	switch method {
	case Closed:
		if s.Xi.Sign() == 0 {
			return s.n/2 + 100, 10
		}
		return 9 * min(s.n, (nats-5*math.Log(complement))/s.w+2), 10
	case Newton:
		return 3*s.n*s.n + 30*s.n*float64(len(s.Trap)), 6 * s.n
	case Projection:
		for _, count := range s.Counts {
			more, held := s.projectionOperations(count, prec)
			products, numbers = products+more, max(numbers, held)
		}
		return products, numbers
	}
	n := s.n
	if s.XiIs(1) && len(s.Trap) == 1 {
		n = min(n, 4*(nats+math.Pow(2/complement, s.d+1))/s.w+8)
	}
	perTerm := 8.0
	if s.Excludes() && s.w*math.Log2E > ColdBits {
		perTerm = 25 // each is also excited from the ground state
	}
	for axis := 1.0; axis <= s.d; axis++ {
		products += n * (24 + perTerm*s.window(axis, n, nats, complement))
	}
	return products, 12 * n
}

// window is the mean number of terms in one of positive's sums.
func (s Sketch) window(axis, n, nats, complement float64) float64 {
	if !s.LogConcave() {
		return n / 2
	}
	if axis == 1 && s.Excludes() {
		return min(float64(s.Capacity()), n/2)
	}
	// The variance of the number of particles with no quantum on this axis.
	variance := n * complement / 2
	if s.Excludes() {
		fermiLevel := math.Pow(math.Gamma(axis+1)*n, 1/axis)
		variance = min(variance, float64(s.Capacity())*math.Pow(fermiLevel, axis-2)/math.Gamma(axis-1)*(1/s.w+0.1/(1+s.w*s.w/100)))
	} else if n*math.Pow(complement, axis) > 0.5 {
		return min(n/2, nats/s.w+2) // a condensate's tail is geometric
	}
	return min(n/2, 2*math.Sqrt(2*nats*variance)+nats/(8+s.w)+1)
}

func (s Sketch) projectionOperations(count int, prec float64) (products, numbers float64) {
	n, fermiLevel := float64(count), float64(gas.FillShells(count, int(s.d)).FermiLevel)
	nats := prec * math.Ln2
	degeneracy := math.Pow(fermiLevel+s.d/2, s.d-1) / math.Gamma(s.d)
	variance := min(n, degeneracy*(1/s.w+0.1))
	_, all := chooseAngles(variance, uint(prec))
	angles := 3 + float64(all)/2*math.Acos(max(1-nats/variance, -1))/math.Pi
	gap := max(SeriesGap, math.Sqrt(min(s.w, 10)*prec/4))
	classical := -math.Log(n) - s.d*math.Log(-math.Expm1(-s.w))
	levels := fermiLevel + max(gap+1-max(classical, 0), 0)/s.w
	terms := nats / max(gap, classical, s.w)
	return angles * (levels*(34+9*s.d) + 14*terms + 28*math.Sqrt(prec)), 2*levels + 3*terms
}

// Precision returns the bits for a level sum that cancels so many.
func (s Sketch) Precision(digitBits, loss float64) float64 {
	prec := WorkingPrecision(digitBits, loss, s.n)
	if prec <= fixed.Bits {
		return prec
	}
	return prec + math.Ceil(max(math.Log2(s.w), 0))
}

// Budget returns the precision that a method starts from.
func (s Sketch) Budget(method Method, digitBits float64) Budget {
	loss := s.loss(method)
	return Budget{method, s.Precision(digitBits, loss), loss}
}

// Cost is that of one attempt.
func (s Sketch) Cost(b Budget) Cost {
	products, numbers := s.operations(b.Method, b.Prec)
	logPrec := b.Prec - b.Cancelled
	finish := s.factors * (200 + 20*math.Cbrt(logPrec)) * ProductSeconds(logPrec)
	return Cost{Seconds: (s.runs*products+100)*ProductSeconds(b.Prec) + finish, Bytes: numbers * (40 + b.Prec/8)}
}

// Choose returns the budget of the given method, or for Auto of the cheapest.
func (s Sketch) Choose(method Method, digitBits float64) Budget {
	if method == Auto && s.ServesClosed() == nil {
		method = Closed
	}
	if method != Auto {
		return s.Budget(method, digitBits)
	}
	best, rival := s.Budget(Positive, digitBits), Newton
	if s.ServesProjection() == nil {
		rival = Projection
	} else if s.Xi.Sign() < 0 {
		return best
	}
	if other := s.Budget(rival, digitBits); s.Cost(other).Seconds < s.Cost(best).Seconds {
		return other
	}
	return best
}

// NewtonBudget is newton's, given ln(Z(|ξ|)/|Z(ξ)|) at each count.
func (s Sketch) NewtonBudget(digitBits float64, logRatios []fixed.Ball) Budget {
	loss := 0.0
	for _, ratio := range logRatios {
		loss = max(loss, Approximate(ratio)*math.Log2E)
	}
	loss += s.ColdLoss()
	return Budget{Newton, s.Precision(digitBits, loss), loss}
}
