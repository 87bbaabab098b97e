package plan

import (
	"math"

	"github.com/beadref/beadref/bigcalc/internal/gas"
)

// smallGas is the most particles for which the counts in this file are used. They are
// coarser than those of trapwork.go, which costs such a gas a millisecond at worst. They
// must not change: a golden table records the two cheapest methods of each row, and
// writing a released table again has to give the same bytes.
const smallGas = 100

func (s Sketch) isSmallFermiGas() bool { return s.n <= smallGas && s.XiIs(-1) && len(s.modes) == 1 }

// smallPositive counts the products of positive.
func (s Sketch) smallPositive(nats float64) (products float64) {
	n, complement := s.n, -math.Expm1(-s.w)
	if s.XiIs(1) && len(s.Trap) == 1 {
		n = min(n, 4*(nats+math.Pow(2/complement, s.d+1))/s.w+8)
	}
	perTerm := 8.0
	if s.Excludes() && s.w*math.Log2E > ColdBits {
		perTerm = 25 // each is also excited from the ground state
	}
	for axis := 1.0; axis <= s.d; axis++ {
		products += n * (24 + perTerm*min(s.smallWindow(axis, n, nats, complement), n/2))
	}
	return products
}

func (s Sketch) smallWindow(axis, n, nats, complement float64) float64 {
	variance := n * complement / 2
	switch {
	case !s.LogConcave():
		return n
	case s.Excludes() && axis == 1:
		return float64(s.Capacity())
	case s.Excludes():
		fermiLevel := math.Pow(math.Gamma(axis+1)*n, 1/axis)
		variance = min(variance, float64(s.Capacity())*math.Pow(fermiLevel, axis-2)/math.Gamma(axis-1)*(1/s.w+0.1/(1+s.w*s.w/100)))
	case n*math.Pow(complement, axis) > 0.5:
		return nats/s.w + 2
	}
	return 2*math.Sqrt(2*nats*variance) + nats/(8+s.w) + 1
}

// smallProjection counts the products of projection, for fermions in an isotropic trap.
func (s Sketch) smallProjection(prec float64) (products float64) {
	for _, count := range s.Counts {
		n, fermiLevel := float64(count), float64(gas.FillShells(count, int(s.d)).FermiLevel)
		nats := prec * math.Ln2
		variance := min(n, math.Pow(fermiLevel+s.d/2, s.d-1)/math.Gamma(s.d)*(1/s.w+0.1))
		_, _, all := fermionOutline(s.modes, n, prec, 0, variance)
		angles := 3 + float64(all)/2*math.Acos(max(1-nats/variance, -1))/math.Pi
		gap := max(1.5, math.Sqrt(min(s.w, 10)*prec/4))
		classical := s.modes.logTrace(1) - math.Log(n)
		levels := fermiLevel + max(gap+1-max(classical, 0), 0)/s.w
		products += angles * (levels*(34+9*s.d) + 14*nats/max(gap, classical, s.w) + 28*math.Sqrt(prec))
	}
	return products
}
