package plan

import (
	"fmt"
	"math"

	"github.com/beadref/beadref/bigcalc/internal/fixed"
	"github.com/beadref/beadref/bigcalc/internal/gas"
)

// loss is the number of bits that a method is expected to cancel.
func (s Sketch) loss(method Method) float64 {
	switch {
	case method == Projection && s.Excludes() && len(s.modes) > 1:
		// Where the levels are unevenly spaced, a hole may outweigh the lowest pair.
		return s.ColdLoss()
	case method == Newton && s.Excludes():
		ground := gas.FillShells(s.Largest()/s.Capacity(), int(s.d)).GroundQuanta * int64(s.Capacity())
		// When it is hot, only the pairs that exchange count.
		return min(float64(ground)*s.w, s.n*s.n*math.Pow(s.w, s.d))*math.Log2E + s.ColdLoss()
	}
	return 0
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
	work := s.work(b.Method, b.Prec)
	logPrec := b.Prec - b.Cancelled
	finish := s.factors * (200 + 20*math.Cbrt(logPrec)) * ProductSeconds(logPrec)
	sums := (s.runs*work.Products + 100) * ProductSeconds(b.Prec)
	if finish > sums {
		work.Part = "the logarithms of so many rows and digits"
	} else if b.Cancelled > b.Prec/2 {
		work.Part += fmt.Sprintf(", in which %.3g bits cancel", b.Cancelled)
	}
	return Cost{sums + finish, work.Numbers*numberBytes(b.Prec) + work.Bytes, work.Part}
}

// Choose returns the budget of the given method, or for Auto of the cheapest.
func (s Sketch) Choose(method Method, digitBits float64) Budget {
	if method == Auto && s.ServesClosed() == nil {
		method = Closed
	}
	if method != Auto {
		return s.Budget(method, digitBits)
	}
	best := s.Budget(Positive, digitBits)
	least := s.Cost(best).Seconds
	try := func(rival Method) {
		b := s.Budget(rival, digitBits)
		if seconds := s.Cost(b).Seconds; seconds < least {
			best, least = b, seconds
		}
	}
	if s.Xi.Sign() >= 0 {
		try(Newton)
	}
	if s.ServesProjection() == nil && (s.n > smallGas || s.isSmallFermiGas()) {
		try(Projection)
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
