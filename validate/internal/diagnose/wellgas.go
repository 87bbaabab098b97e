package diagnose

import (
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/beadref/beadref/model"
)

// A wellGas puts a well's levels through Newton's identity.
type wellGas struct {
	*setup
	*levels
	// occupied[k−1] has each level's share of a ring of k particles, on one axis.
	occupied [][]float64
	cycles   []float64 // cycles[k−1] is the chance that a particle is on such a ring
	lnZ      float64
	lnSign   float64
}

const (
	// maxWellParticles keeps Z, once scaled, within float64.
	maxWellParticles = 300
	// leastSign leaves seven digits of an alternating sum.
	leastSign = 1e-8
)

func newWellGas(s *setup, l *levels, system model.System) (*wellGas, bool) {
	g := &wellGas{setup: s, levels: l, cycles: make([]float64, s.largest)}
	n, d, xi := float64(s.particles), float64(s.dimension), toFloat(system.Xi())
	traces, scale := make([]float64, s.largest), 0.0
	for k := range traces {
		shares, z := make([]float64, len(l.logs)), 0.0
		for i, log := range l.logs {
			shares[i] = math.Exp(float64(k+1) * s.slices() * (log - l.logs[0]))
			z += shares[i]
		}
		for i := range shares {
			shares[i] /= z
		}
		if k == 0 {
			scale = min(float64(s.largest)/math.Pow(z, d), 1)
		}
		g.occupied, traces[k] = append(g.occupied, shares), math.Pow(z, d)*math.Pow(scale, float64(k+1))
	}
	term := func(xi float64, z []float64, count, k int) float64 {
		return math.Pow(xi, float64(k-1)) * traces[k-1] * z[count-k] / float64(count)
	}
	sums := func(xi float64) []float64 {
		z := append(make([]float64, 0, s.largest+1), 1)
		for count := 1; count <= s.largest; count++ {
			z = append(z, 0)
			for k := 1; k <= count; k++ {
				z[count] += term(xi, z, count, k)
			}
		}
		return z
	}
	z, positive := sums(xi), sums(math.Abs(xi))
	g.lnZ = n * (d*(s.slices()*l.logs[0]-s.tau*l.floor) - math.Log(scale))
	for _, count := range system.Species() {
		if !(z[count] > leastSign*positive[count]) {
			return nil, false
		}
		g.lnZ, g.lnSign = g.lnZ+math.Log(z[count]), g.lnSign+math.Log(z[count]/positive[count])
		for k := 1; k <= count; k++ {
			g.cycles[k-1] += float64(count) / n * term(xi, z, count, k) / z[count]
		}
	}
	return g, true
}

// average returns a particle's mean of something whose value in each level is given.
func (g *wellGas) average(inLevel []float64) (sum float64) {
	for k, chance := range g.cycles {
		for i, share := range g.occupied[k] {
			sum += chance * share * inLevel[i]
		}
	}
	return sum
}

func (g *wellGas) moment(power float64) float64 {
	return g.average(g.means(func(x float64) float64 { return math.Pow(x, power) }))
}

// wellQuantities are those that a wellGas has.
var wellQuantities = oneOf(model.LnZ, model.ET, model.F, model.S, model.V, model.K, model.Sign, model.Gap,
	model.X, model.X2, model.X4, model.Corr, model.Density, model.Cycle)

func (g *wellGas) value(q model.Quantity) float64 {
	switch q.Family() {
	case model.LnZ:
		return g.lnZ
	case model.ET:
		return g.freedom() * (g.average(g.energy) + g.floor)
	case model.F:
		return -g.lnZ / g.tau
	case model.S:
		return g.lnZ + g.tau*g.value(model.ET)
	case model.V:
		return g.freedom() * g.average(g.means(func(x float64) float64 { v, _ := g.well(x); return v }))
	case model.K:
		return g.value(model.ET) - g.value(model.V)
	case model.Sign:
		return math.Exp(g.lnSign)
	case model.Gap:
		return (g.logs[0] - g.logs[1]) / g.step()
	case model.X:
		return g.moment(1)
	case model.X2:
		return g.moment(2)
	case model.X4:
		return g.moment(4)
	case model.Corr:
		return g.correlation(math.Round(toFloat(q.Argument()) * g.slices()))
	case model.Density:
		return float64(g.particles) * g.average(g.densities(toFloat(q.Argument())))
	}
	if k := toFloat(q.Argument()); k <= float64(len(g.cycles)) {
		return g.cycles[int(k)-1]
	}
	return 0
}

// correlation sums x_ij²·λ_i^(kN − lag)·λ_j^lag over the levels of each ring.
func (g *wellGas) correlation(lag float64) (sum float64) {
	x := product(g.vectors.T(), product(mat.NewDiagDense(len(g.x), g.x), g.vectors))
	power := func(i int, steps float64) float64 { return math.Exp(steps * (g.logs[i] - g.logs[0])) }
	for i := range g.logs {
		across := 0.0
		for j, element := range x.RawRowView(i) {
			across += element * element * power(j, lag)
		}
		for k, chance := range g.cycles {
			sum += chance * g.occupied[k][0] * power(i, float64(k+1)*g.slices()-lag) * across
		}
	}
	return sum
}

// densities returns each level's |ψ(x)|², from the plane waves through its grid values.
func (g *wellGas) densities(x float64) []float64 {
	size, width := float64(len(g.x)), g.high-g.low
	values := make([]float64, len(g.x))
	for j := 0; j < len(g.x) && g.low < x && x < g.high; j++ {
		weight := 1.0
		if angle := math.Pi * (x - g.x[j]) / width; math.Abs(angle) > 1e-12 {
			weight = math.Sin(size*angle) / (size * math.Sin(angle))
		}
		for i, u := range g.vectors.RawRowView(j) {
			values[i] += weight * u
		}
	}
	for i, value := range values {
		values[i] = value * value * size / width
	}
	return values
}

// solveWell returns the quantities of a well, or nil where a twin has to find them.
func (s *solver) solveWell(at setup, system model.System, quantities []model.Quantity) map[model.Quantity]float64 {
	if at.largest > maxWellParticles || len(filter(quantities, wellQuantities)) < len(quantities) {
		return nil
	}
	l, ok := s.findLevels(&at, system.Propagator().Stages())
	if !ok {
		return nil
	}
	n, size := float64(at.largest), float64(len(l.x))
	if !s.spend(n*n*60e-9 + float64(len(quantities))*size*size*(20e-9+size*1e-9)) {
		return nil
	}
	g, ok := newWellGas(&at, l, system)
	if !ok {
		return nil
	}
	values := map[model.Quantity]float64{lnSign: g.lnSign}
	for _, q := range quantities {
		values[q] = g.value(q)
	}
	return values
}
