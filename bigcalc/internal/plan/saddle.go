package plan

import (
	"math"

	"github.com/beadref/beadref/bigcalc/internal/elementary"
	"github.com/beadref/beadref/bigcalc/internal/gas"
)

// A Circle holds the free choices of the projection method. The shell
// is exact. The other fields come from float64 and only steer: a poor
// choice widens the ball.
type Circle struct {
	gas.Shell
	LogFugacity float64 // ln ρ, at which the mean particle number is about n
	LogTilt     float64 // ln λ, for Chernoff's bound
	Levels      int64   // K ≥ F: the levels below it are multiplied out
	Angles      int64   // M, odd
}

// SeriesGap is how far, in ln of the weight, the series starts below 1/λ.
const SeriesGap = 1.5

// maxLogTilt keeps λ from adding many levels when σ is small.
const maxLogTilt = 3

// NewCircle plans for n fermions in d dimensions, whose quantum has the weight e^−w.
func NewCircle(n, d int, w float64, prec uint) Circle {
	p := Circle{Shell: gas.FillShells(n, d)}
	// Fermi's occupation is below Boltzmann's, which gives the lower end.
	low := math.Log(float64(n)) + float64(d)*math.Log(-math.Expm1(-w)) - w*float64(p.FermiLevel) - 1
	// Warmth lowers the chemical potential, so the upper end is just above level F.
	high := min(w, 1200)
	if w > 1 {
		low = max(low, -60)
	}
	// A nearly classical gas has its root near Boltzmann's.
	if classical := low + w*float64(p.FermiLevel); classical < -4 {
		high = min(high, low+2)
	}
	var excess, variance float64
	for range 50 {
		p.LogFugacity = (low + high) / 2
		if excess, variance = p.occupy(d, w); math.Abs(excess) < min(0.01, variance/2) {
			break
		}
		if excess > 0 {
			high = p.LogFugacity
		} else {
			low = p.LogFugacity
		}
	}
	p.LogTilt, p.Angles = chooseAngles(variance, prec)
	// Where a level is cheaper than the terms that it saves, take more levels.
	p.Levels = p.LevelsAbove(p.LogTilt+max(SeriesGap, math.Sqrt(min(w, 10)*float64(prec)/4)), w)
	return p
}

// chooseAngles aims Bennett's estimate of the aliases, exp(σ²(e^t − 1 − t) − tM),
// at 2^−prec.
func chooseAngles(variance float64, prec uint) (logTilt float64, angles int64) {
	target := float64(prec)*math.Ln2 + 4
	t := min(math.Log1p(math.Sqrt(2*target/variance)), maxLogTilt)
	return t, int64((variance*(math.Expm1(t)-t)+target)/t+2) | 1
}

// LevelsAbove returns the first level from F up whose weight is below e^−gap.
func (p *Circle) LevelsAbove(gap, w float64) int64 {
	return p.FermiLevel + int64(math.Ceil(max(p.LogFugacity+gap, 0)/w))
}

// occupy returns the mean particle number less n, and its variance.
func (p *Circle) occupy(d int, w float64) (excess, variance float64) {
	excess = -float64(p.Valence)
	first, g := p.LevelsAbove(SeriesGap, w), 1.0
	for k := range first {
		x, side := p.LogFugacity-w*float64(k-p.FermiLevel), 1.0
		if k < p.FermiLevel {
			side = -1
		}
		excited := 1 / (1 + math.Exp(-side*x))
		excess += side * g * excited
		variance += g * excited / (1 + math.Exp(side*x))
		g *= float64(k+int64(d)) / float64(k+1)
	}
	logWeight := p.LogFugacity - w*float64(first-p.FermiLevel)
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

// PhaseFromWeight approximates w, given b = e^−w and 1 − b.
func PhaseFromWeight[T elementary.Ball[T]](b, complement T) float64 {
	if complement.Upper().Exp() < 0 {
		frac, exp := complement.Frexp()
		return -math.Log1p(-math.Ldexp(frac, int(exp)))
	}
	return -b.Upper().Log2() * math.Ln2
}

// NearExp returns an exact number near e^x.
func NearExp[T elementary.Ball[T]](like T, x float64) T {
	whole, fraction := math.Modf(x * math.Log2E)
	return elementary.FromFloat(like, math.Exp2(fraction)/2, int64(whole)+1)
}
