package bigcalc

import "math"

// A projectionPlan holds the free choices of the projection method. The shell
// is exact. The other fields come from float64 and only steer: a poor
// choice widens the ball.
type projectionPlan struct {
	shell
	logFugacity float64 // ln ρ, at which the mean particle number is about n
	logTilt     float64 // ln λ, for Chernoff's bound
	levels      int64   // K ≥ F: the levels below it are multiplied out
	angles      int64   // M, odd
}

// A shell describes the ground state of n fermions in an isotropic trap.
type shell struct {
	fermiLevel   int64 // F, the level of the last particle
	valence      int64 // the particles on it, at least 1
	groundQuanta int64
}

func fillShells(n, d int) shell {
	s := shell{valence: int64(n)}
	if d == 1 {
		return shell{s.valence - 1, 1, s.valence * (s.valence - 1) / 2}
	}
	for g := int64(1); s.valence > g; g = g * (s.fermiLevel + int64(d) - 1) / s.fermiLevel {
		s.valence -= g
		s.groundQuanta += g * s.fermiLevel
		s.fermiLevel++
	}
	s.groundQuanta += s.valence * s.fermiLevel
	return s
}

// seriesGap is how far, in ln of the weight, the series starts below 1/λ.
const seriesGap = 1.5

// maxLogTilt keeps λ from adding many levels when σ is small.
const maxLogTilt = 3

func planProjection(n, d int, w float64, prec uint) projectionPlan {
	p := projectionPlan{shell: fillShells(n, d)}
	// Fermi's occupation is below Boltzmann's, which gives the lower end.
	low := math.Log(float64(n)) + float64(d)*math.Log(-math.Expm1(-w)) - w*float64(p.fermiLevel) - 1
	// Warmth lowers the chemical potential, so the upper end is just above level F.
	high := min(w, 1200)
	if w > 1 {
		low = max(low, -60)
	}
	// A nearly classical gas has its root near Boltzmann's.
	if classical := low + w*float64(p.fermiLevel); classical < -4 {
		high = min(high, low+2)
	}
	var excess, variance float64
	for range 50 {
		p.logFugacity = (low + high) / 2
		if excess, variance = p.occupy(d, w); math.Abs(excess) < min(0.01, variance/2) {
			break
		}
		if excess > 0 {
			high = p.logFugacity
		} else {
			low = p.logFugacity
		}
	}
	p.logTilt, p.angles = chooseAngles(variance, prec)
	// Where a level is cheaper than the terms that it saves, take more levels.
	p.levels = p.levelsAbove(p.logTilt+max(seriesGap, math.Sqrt(min(w, 10)*float64(prec)/4)), w)
	return p
}

// chooseAngles aims Bennett's estimate of the aliases, exp(σ²(e^t − 1 − t) − tM),
// at 2^−prec.
func chooseAngles(variance float64, prec uint) (logTilt float64, angles int64) {
	target := float64(prec)*math.Ln2 + 4
	t := min(math.Log1p(math.Sqrt(2*target/variance)), maxLogTilt)
	return t, int64((variance*(math.Expm1(t)-t)+target)/t+2) | 1
}

// levelsAbove returns the first level from F up whose weight is below e^−gap.
func (p *projectionPlan) levelsAbove(gap, w float64) int64 {
	return p.fermiLevel + int64(math.Ceil(max(p.logFugacity+gap, 0)/w))
}

// occupy returns the mean particle number less n, and its variance.
func (p *projectionPlan) occupy(d int, w float64) (excess, variance float64) {
	excess = -float64(p.valence)
	first, g := p.levelsAbove(seriesGap, w), 1.0
	for k := range first {
		x, side := p.logFugacity-w*float64(k-p.fermiLevel), 1.0
		if k < p.fermiLevel {
			side = -1
		}
		excited := 1 / (1 + math.Exp(-side*x))
		excess += side * g * excited
		variance += g * excited / (1 + math.Exp(side*x))
		g *= float64(k+int64(d)) / float64(k+1)
	}
	logWeight := p.logFugacity - w*float64(first-p.fermiLevel)
	for j, sign := 1.0, 1.0; j <= 20; j, sign = j+1, -sign {
		// Σ_l g_(K+l) y^l as in newFermiSea, with (1 − y)^−d out in front.
		c := -math.Expm1(-j * w)
		sum, term := 0.0, 1.0
		for i := range int64(d) {
			sum += term
			term *= c * float64(first+i) / float64(i+1)
		}
		mass := sign * sum * math.Exp(j*logWeight-float64(d)*math.Log(c))
		excess, variance = excess+mass, variance+j*mass
	}
	return excess, variance
}
