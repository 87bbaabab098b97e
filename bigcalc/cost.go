package bigcalc

import (
	"errors"
	"fmt"
	"math"

	"github.com/beadref/beadref/bigcalc/internal/fixed"
	"github.com/beadref/beadref/model"
)

// Everything in this file is an estimate in float64. It chooses a method and a
// precision, or refuses the work; no digit depends on it.

// The work limit.
const (
	maxSeconds = 3600
	maxBytes   = 8e9
)

// A cost is for one core of a current machine.
type cost struct{ seconds, bytes float64 }

func (c cost) affordable() bool { return c.seconds <= maxSeconds && c.bytes <= maxBytes }

func (c cost) refusal(what, advice string) error {
	size := fmt.Sprintf("%.3g hours", c.seconds/3600)
	if c.bytes > 1e8 {
		size += fmt.Sprintf(" and %.3g GB", c.bytes/1e9)
	}
	return fmt.Errorf("%w: %s would take about %s, and the work limit is 1 hour and 8 GB; %s, or pass --no-work-limit",
		model.ErrLimit, what, size, advice)
}

// serves says why a method cannot be used for the gas, if it cannot.
func (g *gas) serves(method Method) error {
	switch {
	case method == Closed && g.xi.Sign() != 0 && g.dimension() > 1:
		return errors.New("--method closed needs d = 1, or Boltzmann statistics; use --method auto or positive")
	case method == Closed && !g.xiIs(0) && !g.xiIs(1) && !g.xiIs(-1):
		return errors.New("--method closed has no formula for this --xi; use --method auto or positive")
	case method == Projection && (!g.xiIs(-1) || len(g.trap) > 1):
		return errors.New("--method projection needs fermions in an isotropic trap; use --method auto or positive")
	}
	return nil
}

// loss is the number of bits that a method is expected to cancel.
func (s sketch) loss(method Method) float64 {
	switch {
	case method == Projection:
		return s.coldLoss()
	case method == Newton && s.excludes():
		ground := fillShells(s.largest()/s.capacity(), int(s.d)).groundQuanta * int64(s.capacity())
		// When it is hot, only the pairs that exchange count.
		return min(float64(ground)*s.w, s.n*s.n*math.Pow(s.w, s.d))*math.Log2E + s.coldLoss()
	}
	return 0
}

// operations counts the products, and the numbers held, in one level sum.
func (s sketch) operations(method Method, prec float64) (products, numbers float64) {
	nats := prec * math.Ln2
	complement := -math.Expm1(-s.w)
	switch method {
	case Closed:
		if s.xi.Sign() == 0 {
			return s.n/2 + 100, 10
		}
		return 9 * min(s.n, (nats-5*math.Log(complement))/s.w+2), 10
	case Newton:
		return 3*s.n*s.n + 30*s.n*float64(len(s.trap)), 6 * s.n
	case Projection:
		for _, count := range s.counts {
			more, held := s.projectionOperations(count, prec)
			products, numbers = products+more, max(numbers, held)
		}
		return products, numbers
	}
	n := s.n
	if s.xiIs(1) && len(s.trap) == 1 {
		n = min(n, 4*(nats+math.Pow(2/complement, s.d+1))/s.w+8)
	}
	perTerm := 8.0
	if s.excludes() && s.w*math.Log2E > coldBits {
		perTerm = 25 // each is also excited from the ground state
	}
	for axis := 1.0; axis <= s.d; axis++ {
		products += n * (24 + perTerm*s.window(axis, n, nats, complement))
	}
	return products, 12 * n
}

// window is the mean number of terms in one of positive's sums.
func (s sketch) window(axis, n, nats, complement float64) float64 {
	if !s.logConcave() {
		return n / 2
	}
	if axis == 1 && s.excludes() {
		return min(float64(s.capacity()), n/2)
	}
	// The variance of the number of particles with no quantum on this axis.
	variance := n * complement / 2
	if s.excludes() {
		fermiLevel := math.Pow(math.Gamma(axis+1)*n, 1/axis)
		variance = min(variance, float64(s.capacity())*math.Pow(fermiLevel, axis-2)/math.Gamma(axis-1)*(1/s.w+0.1/(1+s.w*s.w/100)))
	} else if n*math.Pow(complement, axis) > 0.5 {
		return min(n/2, nats/s.w+2) // a condensate's tail is geometric
	}
	return min(n/2, 2*math.Sqrt(2*nats*variance)+nats/(8+s.w)+1)
}

func (s sketch) projectionOperations(count int, prec float64) (products, numbers float64) {
	n, fermiLevel := float64(count), float64(fillShells(count, int(s.d)).fermiLevel)
	nats := prec * math.Ln2
	degeneracy := math.Pow(fermiLevel+s.d/2, s.d-1) / math.Gamma(s.d)
	variance := min(n, degeneracy*(1/s.w+0.1))
	_, all := chooseAngles(variance, uint(prec))
	angles := 3 + float64(all)/2*math.Acos(max(1-nats/variance, -1))/math.Pi
	gap := max(seriesGap, math.Sqrt(min(s.w, 10)*prec/4))
	classical := -math.Log(n) - s.d*math.Log(-math.Expm1(-s.w))
	levels := fermiLevel + max(gap+1-max(classical, 0), 0)/s.w
	terms := nats / max(gap, classical, s.w)
	return angles * (levels*(34+9*s.d) + 14*terms + 28*math.Sqrt(prec)), 2*levels + 3*terms
}

// productSeconds is the measured time of one product of balls, with its share
// of the additions.
func productSeconds(prec float64) float64 {
	if prec <= fixed.Bits {
		return 20e-9
	}
	return 250e-9 + 1.9e-9*math.Pow(prec/64, 1.6)
}

// A budget is the precision that a method starts from.
type budget struct {
	method    Method
	prec      float64
	cancelled float64 // how much of prec the level sum uses up
}

// workingPrecision returns the fixed kernel's if it has room for the digits and
// the loss, and otherwise leaves a margin for rounding in long sums.
func (s sketch) workingPrecision(digitBits, loss float64) float64 {
	if digitBits+loss+8+1.5*math.Log2(s.n) <= fixed.Bits {
		return fixed.Bits
	}
	return math.Ceil(digitBits + loss + 48 + 3*math.Log2(s.n) + max(math.Log2(s.w), 0))
}

func (s sketch) budget(method Method, digitBits float64) budget {
	loss := s.loss(method)
	return budget{method, s.workingPrecision(digitBits, loss), loss}
}

func (s sketch) cost(b budget) cost {
	products, numbers := s.operations(b.method, b.prec)
	logPrec := b.prec - b.cancelled
	finish := s.factors * (200 + 20*math.Cbrt(logPrec)) * productSeconds(logPrec)
	return cost{(s.runs*products+100)*productSeconds(b.prec) + finish, numbers * (40 + b.prec/8)}
}

// choose returns the budget of the given method, or for Auto of the cheapest.
func (s sketch) choose(method Method, digitBits float64) budget {
	if method == Auto && s.serves(Closed) == nil {
		method = Closed
	}
	if method != Auto {
		return s.budget(method, digitBits)
	}
	best, rival := s.budget(Positive, digitBits), Newton
	if s.serves(Projection) == nil {
		rival = Projection
	} else if s.xi.Sign() < 0 {
		return best
	}
	if other := s.budget(rival, digitBits); s.cost(other).seconds < s.cost(best).seconds {
		return other
	}
	return best
}
