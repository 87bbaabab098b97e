package selfcheck

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"math/big"
	"slices"
	"strings"

	"github.com/beadref/beadref/bigcalc"
	"github.com/beadref/beadref/model"
)

// checkStructure takes each one-body average from the covariance of all the beads,
// permutation by permutation. It uses no cycle weights and no transfer matrix.
func checkStructure(t *trial) string {
	specs := []model.Spec{
		{N: "3", Beads: "3", Propagator: "pa", Xi: "-1"},
		{N: "3", Beads: "2", Propagator: "ti", Xi: "1", Coupling: "1/2", Mass: "2"},
		{N: "2", Beads: "3", Propagator: "4a", Xi: "-1", Coupling: "-1/7", Omega: "3/2"},
		{N: "2+1", Beads: "2", Propagator: "pa", Xi: "-2", Omega: "2,2,1,1", Coupling: "1/4"},
		{N: "2", Beads: "3", Propagator: "T(1/2) V(1,1/24) T(1/2)", Xi: "1/3", Mass: "1/3"},
		{N: "2", Beads: "3", Propagator: "4a", Xi: "0", Omega: "1,1,2,2", Coupling: "1/2"},
	}
	values := 0
	for _, spec := range specs {
		if spec.Tau = "3/2"; !strings.Contains(spec.Omega, ",") {
			spec.D = "2"
		}
		system, err := spec.System()
		if !t.succeeded(err) {
			break
		}
		direct := averageAllBeads(system)
		quantities := slices.DeleteFunc(slices.Sorted(maps.Keys(direct)), func(q model.Quantity) bool { return system.Undefined(q) != "" })
		result, err := bigcalc.Evaluate(t.ctx, system, bigcalc.Options{Digits: certifiedDigits, Quantities: quantities})
		if !t.succeeded(err) {
			break
		}
		for _, q := range quantities {
			tolerance := lastDigit
			if q.Family() == model.Density || q.Family() == model.Radial {
				tolerance = "1e-12" // their Gaussians are taken in float64
			}
			t.near(string(q.Family()), rat(result.Values[q].Decimal), direct[q], tolerance)
			values++
		}
	}
	return fmt.Sprintf("moments, correlators, densities, cycles and radii equal the Gaussian integrals over permutations, in %d values", values)
}

// averageAllBeads needs the axes in pairs of equal frequency, whose square roots make a rational.
func averageAllBeads(system model.System) map[model.Quantity]*big.Rat {
	var speciesOf []int
	for s, count := range system.Species() {
		speciesOf = append(speciesOf, slices.Repeat([]int{s}, count)...)
	}
	n, z, sums := len(speciesOf), new(big.Rat), map[model.Quantity]*big.Rat{}
	for image := range tuples(n, n) {
		withinSpecies := slices.EqualFunc(image, speciesOf, func(to, s int) bool { return speciesOf[to] == s })
		if cycles(image) == 0 || !withinSpecies {
			continue
		}
		p := gaussianPaths{image: image, beads: int(system.Beads())}
		weight := pow(system.Xi(), n-cycles(image))
		for pair := range slices.Chunk(system.OmegaSquared(), 2) {
			axis := pathAxis{system.Propagator().Stages(), p.beads, system.Tau(), system.Mass(), pair[0], system.Coupling()}
			action, prefactor := axis.action(image)
			p.covariances, p.stride = append(p.covariances, action.inverse()), n*axis.slicesPerBead()
			weight = mul(weight, quo(prefactor, action.determinant()))
		}
		z = add(z, weight)
		for i := range n {
			for q, value := range p.averages(i) {
				sums[q] = add(cmp.Or(sums[q], new(big.Rat)), quo(mul(weight, value), whole(n)))
			}
		}
	}
	for q := range sums {
		sums[q] = quo(sums[q], z)
	}
	return sums
}

// gaussianPaths are those of one permutation.
type gaussianPaths struct {
	image       []int
	beads       int
	stride      int             // from one main bead of a particle to its next
	covariances []quadraticForm // for each pair of axes
}

// averages returns the quantities as particle i sees them.
func (p gaussianPaths) averages(i int) map[model.Quantity]*big.Rat {
	first, n := p.covariances[0], float64(len(p.image))
	variance := first[i][i]
	gaussian := func(x float64, axes float64) *big.Rat {
		v := toFloat(variance)
		return new(big.Rat).SetFloat64(n * math.Exp(-x*x/(2*v)) / math.Pow(2*math.Pi*v, axes/2))
	}
	values := map[model.Quantity]*big.Rat{
		model.X2: variance, model.X4: mul(whole(3), variance, variance), model.Gyration: p.gyration(i),
		"density(0.75)": gaussian(0.75, 1), "radial(1.5)": gaussian(1.5, 2),
		"corr(1)": first[i][p.image[i]],
	}
	for j := range p.beads {
		values[model.Corr.At(big.NewRat(int64(j), int64(p.beads)))] = first[i][j*p.stride+i]
	}
	length := 1
	for j := p.image[i]; j != i; j = p.image[j] {
		length++
	}
	values[model.Cycle.At(whole(length))] = one
	return values
}

// gyration is the mean of r_j² less the square of the centroid.
func (p gaussianPaths) gyration(i int) *big.Rat {
	total := new(big.Rat)
	for _, covariance := range p.covariances {
		for pair := range tuples(2, p.beads) {
			j, l := pair[0]*p.stride+i, pair[1]*p.stride+i
			total = add(total, sub(covariance[j][j], covariance[j][l]))
		}
	}
	return quo(mul(whole(2), total), whole(p.beads*p.beads))
}
