package main

import "math"

// A system is what the code is meant to simulate, with ħ = m = ω = 1.
type system struct {
	particles, dimensions, beads int
	tau                          float64
	exchange                     bool
	quartic                      float64
}

// A code is a system with every constant that a mistake can spoil.
type code struct {
	system
	step float64 // the time step, τ/beads

	// The action.
	springs, trap float64 // factors, both 1
	coupling      float64 // λ of a pair potential, 0
	strayQuartic  float64 // 0
	wall          float64 // the largest |x|, infinite
	open          bool    // the closing link is left out

	// The moves.
	fixedCentre, fixedBead bool
	drift                  float64 // the mean of a proposal, 0
	largestRandom          float64 // of the acceptance test, 1
	attempts               int     // at each move, 1

	// The estimators: factors on their terms, all 1, and on the results.
	springTerm, potentialTerm, virialTerm float64
	energyFactor, energyShift             float64
	centroidVirial                        bool // the virial is taken about each centroid, with no thermal term
}

type (
	point [4]float64 // the axes past the code's dimensions stay 0
	slice []point    // each particle, at one imaginary time
	path  []slice
)

func squaredDistance(x, y point) (sum float64) {
	for a := range x {
		sum += (x[a] - y[a]) * (x[a] - y[a])
	}
	return sum
}

// powers returns Σx² and Σx⁴ over the particles and axes.
func (s slice) powers() (squares, fourths float64) {
	for i := range s {
		for _, x := range &s[i] {
			squares, fourths = squares+x*x, fourths+x*x*x*x
		}
	}
	return squares, fourths
}

// pairEnergy returns (λ/2) Σ |x_i − x_j|².
func (c *code) pairEnergy(s slice) (sum float64) {
	for i := 0; c.coupling != 0 && i < len(s); i++ {
		for j := range i {
			sum += c.coupling * squaredDistance(s[i], s[j]) / 2
		}
	}
	return sum
}

// stretch returns the squared lengths of the links between two slices.
func stretch(from, to slice) (sum float64) {
	for i := range from {
		sum += squaredDistance(from[i], to[i])
	}
	return sum
}

// A closure sums the last link over the permutations that the statistics allow.
// Its sums are relative to the weight of the shortest, so that none underflows.
type closure struct {
	shortest               float64 // the least stretch
	permanent, determinant float64
	stretch                float64 // Σ weight × stretch
}

func (c *code) closingLink(p path) closure {
	last, first := p[len(p)-1], p[0]
	if !c.exchange || c.open {
		length := stretch(last, first)
		return closure{length, 1, 1, length}
	}
	k, stiffness := closure{shortest: math.Inf(1)}, c.springs/(2*c.step)
	var pair func(i int, taken uint, sign, length float64)
	pair = func(i int, taken uint, sign, length float64) {
		if i == len(last) {
			weight := math.Exp(-stiffness * math.Abs(length-k.shortest))
			if length < k.shortest {
				k, weight = closure{length, k.permanent * weight, k.determinant * weight, k.stretch * weight}, 1
			}
			k.permanent, k.determinant, k.stretch = k.permanent+weight, k.determinant+sign*weight, k.stretch+weight*length
			return
		}
		for j := range first {
			if taken&(1<<j) == 0 {
				pair(i+1, taken|1<<j, sign, length+squaredDistance(last[i], first[j]))
				sign = -sign
			}
		}
	}
	pair(0, 0, 1, 0)
	return k
}

// action returns the terms of the action that hold the slices from first to last.
func (c *code) action(p path, first, last int) (sum float64) {
	for _, s := range p[first : last+1] {
		squares, fourths := s.powers()
		sum += c.step * (c.trap*(squares/2+c.quartic*fourths) + c.strayQuartic*fourths + c.pairEnergy(s))
		for i := range s {
			if squaredDistance(s[i], point{}) > c.wall*c.wall {
				sum += 100 * squaredDistance(s[i], point{})
			}
		}
	}
	stiffness := c.springs / (2 * c.step)
	for l := max(first-1, 0); l <= min(last, len(p)-2); l++ {
		sum += stiffness * stretch(p[l], p[l+1])
	}
	if !c.open && (first == 0 || last == len(p)-1) {
		k := c.closingLink(p)
		sum += stiffness*k.shortest - math.Log(k.permanent)
	}
	return sum
}
