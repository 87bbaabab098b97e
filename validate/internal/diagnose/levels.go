package diagnose

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/beadref/beadref/model"
)

// The twins solve a well on a grid that resolves a single link, to all their digits,
// which takes from 10 ms to a second. A diagnosis needs a hundred wells to a few digits.
// So it takes the step in plane waves, whose number depends on the temperature alone.

// well returns V(x) and V′(x) on one axis.
func (s *setup) well(x float64) (value, slope float64) {
	for _, c := range slices.Backward(s.potential[:]) {
		value, slope = value*x+c, slope*x+value
	}
	return value, slope
}

// An extent is the part of an axis that paths visit, and the least potential in it.
type extent struct{ low, high, floor float64 }

// extent leaves out where a bead's weight is below exp(−nats). A path gets there either
// whole, at the cost τV, or by a detour from the outermost minimum, at 2∫√(2mV)·dx.
func (s *setup) extent(nats float64) extent {
	const samples = 400
	degree := len(s.potential) - 1
	for s.potential[degree] == 0 {
		degree--
	}
	// Every minimum is within Fujiwara's bound on the roots of V′.
	bound := 0.0
	for power := 1; power < degree; power++ {
		bound = max(bound, 2*math.Pow(math.Abs(s.potential[power]/s.potential[degree]), 1/float64(degree-power)))
	}
	points, heights := floats.Span(make([]float64, samples+1), -bound, bound), make([]float64, samples+1)
	for i, x := range points {
		heights[i], _ = s.well(x)
	}
	e := extent{math.Inf(1), math.Inf(-1), floats.Min(heights)}
	for i, x := range points {
		if s.tau*(heights[i]-e.floor) < nats && heights[i] <= min(heights[max(i-1, 0)], heights[min(i+1, samples)]) {
			e.low, e.high = min(e.low, x), max(e.high, x)
		}
	}
	outward := func(x, direction float64) float64 {
		step, detour := 1e-3*math.Sqrt(s.step()/s.mass), 0.0
		for range samples {
			x, step = x+direction*step, 1.05*step
			v, _ := s.well(x)
			if detour += 2 * math.Sqrt(2*s.mass*max(v-e.floor, 0)) * step; min(detour, s.tau*(v-e.floor)) > nats {
				break
			}
		}
		return x
	}
	return extent{outward(e.low, -1), outward(e.high, 1), e.floor}
}

// levels are the eigenvectors of one time step on one axis, on a periodic grid with an
// odd number of points.
type levels struct {
	extent
	x       []float64
	vectors *mat.Dense // in columns, the ground state first
	logs    []float64  // of the eigenvalues, with the floor taken off the potential
	energy  []float64  // −∂ln λ/∂ε
}

// waves returns the matrix that multiplies the plane wave of each wave number k by f(k).
func (l *levels) waves(f func(k float64) float64) *mat.Dense {
	size := len(l.x)
	row := make([]float64, size)
	for j := range size/2 + 1 {
		weight := f(2*math.Pi*float64(j)/(l.high-l.low)) * float64(min(j+1, 2)) / float64(size)
		for r := range row {
			row[r] += weight * math.Cos(2*math.Pi*float64(j*r%size)/float64(size))
		}
	}
	m := mat.NewDense(size, size, nil)
	m.Apply(func(i, j int, _ float64) float64 { return row[max(i-j, j-i)] }, m)
	return m
}

func product(a, b mat.Matrix) *mat.Dense {
	var m mat.Dense
	m.Mul(a, b)
	return &m
}

// transfer returns the product of the stages, and minus its derivative in ε.
func (l *levels) transfer(s *setup, stages []model.Stage) (step, slope *mat.Dense) {
	eps := s.step()
	step, slope = l.waves(func(float64) float64 { return 1 }), mat.NewDense(len(l.x), len(l.x), nil)
	for _, stage := range stages {
		weight, gradient := toFloat(stage.Weight), toFloat(stage.Gradient)/s.mass
		if stage.Kinetic {
			rate := func(k float64) float64 { return weight * k * k / (2 * s.mass) }
			slope.Add(slope, product(l.waves(rate), step))
			link := l.waves(func(k float64) float64 { return math.Exp(-eps * rate(k)) })
			step, slope = product(link, step), product(link, slope)
			continue
		}
		for i, x := range l.x {
			v, force := s.well(x)
			first, third := weight*(v-l.floor), gradient*force*force*eps*eps
			factor := math.Exp(-min(eps*(first+third), 100)) // subnormal numbers would be slow
			floats.AddScaled(slope.RawRowView(i), first+3*third, step.RawRowView(i))
			floats.Scale(factor, slope.RawRowView(i))
			floats.Scale(factor, step.RawRowView(i))
		}
	}
	return step, slope
}

// diagonal returns each level's mean of an operator.
func (l *levels) diagonal(operator mat.Matrix) []float64 {
	applied, means := product(operator, l.vectors), make([]float64, len(l.x))
	for i := range means {
		means[i] = mat.Dot(applied.ColView(i), l.vectors.ColView(i))
	}
	return means
}

// means returns each level's mean of a function of x.
func (l *levels) means(f func(x float64) float64) []float64 {
	means := make([]float64, len(l.x))
	for j, x := range l.x {
		value := f(x)
		for i, u := range l.vectors.RawRowView(j) {
			means[i] += value * u * u
		}
	}
	return means
}

func newLevels(s *setup, stages []model.Stage, e extent, size int) (*levels, bool) {
	l := &levels{extent: e, x: floats.Span(make([]float64, size+1), e.low, e.high)[:size], vectors: mat.NewDense(size, size, nil)}
	step, slope := l.transfer(s, stages)
	var eigen mat.EigenSym
	if sum := mat.Sum(step); !(sum > 0 && sum < math.Inf(1)) || !eigen.Factorize(mat.NewSymDense(size, step.RawMatrix().Data), true) {
		return nil, false
	}
	eigen.VectorsTo(l.vectors)
	for j := range size {
		slices.Reverse(l.vectors.RawRowView(j))
	}
	l.logs, l.energy = eigen.Values(nil), l.diagonal(slope)
	slices.Reverse(l.logs)
	for i, value := range l.logs {
		if l.logs[i], l.energy[i] = math.Log(value), l.energy[i]/value; !(l.logs[i] > l.logs[0]-33) {
			l.logs[i], l.energy[i] = -1e300, 0 // it is rounding error
		}
	}
	return l, true
}

// spill returns the weight that the occupied levels have at the ends of the grid, and in
// its shortest waves.
func (l *levels) spill(s *setup) (ends, short float64) {
	width, highest := l.high-l.low, 0
	if s.xi[0] == '-' {
		highest = min(s.largest, len(l.x)) - 1
	}
	beyond := func(edge float64) func(float64) float64 {
		return func(x float64) float64 { return max(math.Copysign(1, math.Abs(x)-edge), 0) }
	}
	atEnds := l.means(func(x float64) float64 { return beyond(0.45 * width)(x - l.low - width/2) })
	inShort := l.diagonal(l.waves(beyond(0.85 * math.Pi * float64(len(l.x)) / width)))
	for i, log := range l.logs {
		weight := math.Exp(min(s.slices()*(log-l.logs[highest]), 0))
		ends, short = ends+weight*atEnds[i], short+weight*inShort[i]
	}
	return ends, short
}

// maxWaves bounds a grid. Past it, the twins are as quick.
const maxWaves = 170

// findLevels widens and refines a grid until the levels spill less than the digits allow.
func (s *solver) findLevels(at *setup, stages []model.Stage) (*levels, bool) {
	allowed := math.Pow10(-min(s.digits, 12))
	e := at.extent(4 - math.Log(allowed))
	left, _ := at.well(e.low)
	right, _ := at.well(e.high)
	// The shortest wave has about the energy of the ends, and at most what one link lets through.
	wave := math.Sqrt(2 * at.mass * min(max(left, right)-e.floor, -4*math.Log(allowed)/at.step()))
	// The grid is periodic, and no link may reach across its ends.
	margin := 0.35 * math.Sqrt(-2*math.Log(allowed)*at.step()/at.mass)
	e.low, e.high = e.low-margin, e.high+margin
	for {
		size := max(wave*(e.high-e.low)/math.Pi, 15)
		if !(size <= maxWaves) || !s.spend(size*size*(size*(4+float64(len(stages)))*1e-9+300e-9)) {
			return nil, false
		}
		l, ok := newLevels(at, stages, e, int(size)|1)
		if !ok {
			return nil, false
		}
		switch ends, short := l.spill(at); {
		case ends > allowed && ends > short:
			e.low, e.high = e.low-(e.high-e.low)/8, e.high+(e.high-e.low)/8
			wave = max(wave, size*math.Pi/(e.high-e.low)*1.1)
		case short > allowed:
			wave = 1.35 * size * math.Pi / (e.high - e.low)
		default:
			return l, true
		}
	}
}
