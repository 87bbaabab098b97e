package selfcheck

import (
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/beadref/beadref/bigcalc"
	"github.com/beadref/beadref/bigcalc/ball"
	"github.com/beadref/beadref/float64calc"
	"github.com/beadref/beadref/model"
)

// Appendix B is checked with three fermions and three beads on a grid of four
// points in a plane, in a quartic trap with a softened Coulomb repulsion.
const (
	gridParticles = 3
	gridBeads     = 3
	gridStep      = 0.75
)

var grid = [][]float64{{0, 0.1}, {1, -0.2}, {-0.4, 0.9}, {-0.7, -0.6}}

func gridPath(sites []int) model.Path {
	path := model.Path{Kappa: gridStep, Positions: make([][][]float64, gridBeads)}
	for i, site := range sites {
		path.Positions[i/gridParticles] = append(path.Positions[i/gridParticles], grid[site])
	}
	return path
}

func squaredDistance(x, y []float64) float64 {
	return (x[0]-y[0])*(x[0]-y[0]) + (x[1]-y[1])*(x[1]-y[1])
}

// potentialWeight is that of one bead. Sorting the sites makes it symmetric in
// the particles to the last bit.
func potentialWeight(sites []int) float64 {
	sites, energy := slices.Sorted(slices.Values(sites)), 0.0
	for i, site := range sites {
		r2 := squaredDistance(grid[site], []float64{0, 0})
		energy += r2/2 + r2*r2/4
		for _, other := range sites[:i] {
			energy += 1 / math.Sqrt(0.5+squaredDistance(grid[site], grid[other]))
		}
	}
	return math.Exp(-gridStep * energy)
}

// fermionTrace is Z by a route that has no n!: the trace of the transfer matrix
// between the antisymmetric states, each of which leaves one site empty.
func fermionTrace() (trace float64) {
	occupied := func(empty int) []int { return slices.Delete([]int{0, 1, 2, 3}, empty, empty+1) }
	transfer := func(from, to int) (amplitude float64) {
		for image := range tuples(gridParticles, gridParticles) {
			if cycles(image) == 0 {
				continue
			}
			action := 0.0
			for i, site := range occupied(from) {
				action += squaredDistance(grid[site], grid[occupied(to)[image[i]]]) / (2 * gridStep)
			}
			amplitude += math.Pow(-1, float64(gridParticles-cycles(image))) * math.Exp(-action)
		}
		return amplitude * potentialWeight(occupied(from))
	}
	for s := range tuples(gridBeads, len(grid)) {
		trace += transfer(s[0], s[1]) * transfer(s[1], s[2]) * transfer(s[2], s[0])
	}
	return trace
}

func checkIntegrand(t *trial) string {
	var sum, absolute [2]float64
	differing, paths := 0, 0
	for sites := range tuples(gridParticles*gridBeads, len(grid)) {
		recursive, determinant, err := float64calc.Integrand(gridPath(sites))
		if !t.succeeded(err) || !t.succeeded(t.ctx.Err()) {
			return ""
		}
		weight := 1.0
		for bead := range slices.Chunk(sites, gridParticles) {
			weight *= potentialWeight(bead)
		}
		for i, value := range []float64{recursive, determinant} {
			sum[i], absolute[i] = sum[i]+weight*value, absolute[i]+weight*math.Abs(value)
		}
		if paths++; math.Abs(recursive-determinant) > 1e-9 {
			differing++
		}
	}
	// Rounding is 1e-16 of each term before it cancels, and those are 1e5 times Z.
	exact := new(big.Rat).SetFloat64(fermionTrace())
	t.near("the sum of H_n", new(big.Rat).SetFloat64(sum[0]), exact, "1e-9")
	t.near("the sum of determinants", new(big.Rat).SetFloat64(sum[1]), exact, "1e-9")
	t.require(differing > 0, "H_n equals the determinant at every point")
	return fmt.Sprintf("Appendix B: H_n and det differ on %d%% of paths, with one sum; signs %.3f and %.3f",
		100*differing/paths, sum[0]/absolute[0], sum[1]/absolute[1])
}

// checkIntegrandBalls holds the other beads still: the sum over the first is
// enough to make the two forms equal.
func checkIntegrandBalls(t *trial) string {
	const bits, digits = 200, 40
	var sums [2]ball.Ball
	differs := false
	for first := range tuples(gridParticles, len(grid)) {
		path := gridPath(slices.Concat(first, []int{0, 1, 2, 3, 1, 0}))
		recursive, determinant, err := bigcalc.Integrand(t.ctx, path, bits)
		if !t.succeeded(err) {
			return ""
		}
		differs = differs || recursive.Sub(determinant).Sign() != 0
		weight := ball.New(new(big.Rat).SetFloat64(potentialWeight(first)), bits)
		sums = [2]ball.Ball{sums[0].Add(weight.Mul(recursive)), sums[1].Add(weight.Mul(determinant))}
	}
	recursive, ok1 := sums[0].Decimal(digits)
	determinant, ok2 := sums[1].Decimal(digits)
	if t.require(ok1 && ok2 && differs, "the sums are not resolved, or the forms never differ"); t.failure == "" {
		t.equal("the sum of H_n", rat(recursive), rat(determinant))
	}
	return "Appendix B in ball arithmetic: the two sums agree to 40 proved digits"
}
