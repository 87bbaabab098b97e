package selfcheck

import (
	"fmt"
	"math/big"
	"math/bits"
	"slices"
	"strconv"

	"github.com/beadref/beadref/bigcalc"
	"github.com/beadref/beadref/model"
)

func checkPathIntegral(t *trial) string {
	cases := 0
	for _, name := range []string{"pa", "ti", "4a"} {
		for _, size := range [][2]int{{2, 3}, {3, 2}, {4, 1}} {
			for _, coupling := range []string{"0", "1/2", "-1/7"} {
				for _, xi := range []string{"-1", "1", "1/3"} {
					spec := model.Spec{N: strconv.Itoa(size[0]), D: "2", Beads: strconv.Itoa(size[1]), Tau: "3/2", Propagator: name, Coupling: coupling, Xi: xi}
					direct := integrateAllBeads(propagator(name).Stages(), size[0], size[1], rat(spec.Tau), rat(coupling), rat(xi))
					t.near("Z at λ = "+coupling, t.certified(spec, bigcalc.Newton, model.Z), direct, lastDigit)
					cases++
				}
			}
		}
	}
	return fmt.Sprintf("the recursion equals the sum of Gaussian integrals over permutations, in %d systems", cases)
}

// integrateAllBeads is Z in d = 2, where the two axes' square roots make a rational.
func integrateAllBeads(stages []model.Stage, n, beads int, tau, coupling, xi *big.Rat) *big.Rat {
	axis := pathAxis{stages, beads, tau, one, one, coupling}
	total, permutations := new(big.Rat), 0
	for image := range tuples(n, n) {
		if cycles(image) > 0 {
			action, prefactor := axis.action(image)
			total = add(total, quo(mul(pow(xi, n-cycles(image)), prefactor), action.determinant()))
			permutations++
		}
	}
	return quo(total, whole(permutations))
}

// A pathAxis is one axis of the path integral in a trap.
type pathAxis struct {
	stages                            []model.Stage // of one bead
	beads                             int
	tau, mass, omegaSquared, coupling *big.Rat
}

// slicesPerBead counts the kinetic stages, each of which starts a new slice of coordinates.
func (a pathAxis) slicesPerBead() int {
	return len(slices.DeleteFunc(slices.Clone(a.stages), func(s model.Stage) bool { return !s.Kinetic }))
}

// action returns the action of the paths whose last slice links to the given
// permutation of the first, and the square of their prefactor without its 2π's.
// Particle i has the coordinate slice·n + i.
func (a pathAxis) action(image []int) (action quadraticForm, prefactor *big.Rat) {
	n, count, epsilon := len(image), a.beads*a.slicesPerBead(), quo(a.tau, whole(a.beads))
	// The potential is m xᵀWx/2, and the square of its gradient, over m, is m xᵀW²x.
	w := func(i, j int) *big.Rat {
		if i == j {
			return add(a.omegaSquared, mul(a.coupling, whole(n-1)))
		}
		return mul(a.coupling, whole(-1))
	}
	action, prefactor = newQuadraticForm(n*count), one
	slice := 0
	for _, stage := range slices.Repeat(a.stages, a.beads) {
		step, here := mul(stage.Weight, epsilon), slice%count*n
		for i := range n {
			if stage.Kinetic {
				next := here + n + i
				if slice == count-1 {
					next = image[i]
				}
				action.spring(here+i, next, quo(a.mass, step))
				prefactor = mul(prefactor, quo(a.mass, step))
				continue
			}
			for j := range n {
				action.add(here+i, here+j, mul(a.mass, step, w(i, j)))
				for k := range n {
					action.add(here+i, here+j, mul(whole(2), a.mass, stage.Gradient, pow(epsilon, 3), w(i, k), w(k, j)))
				}
			}
		}
		if stage.Kinetic {
			slice++
		}
	}
	return action, prefactor
}

// newtonIdentity returns e_0 … e_n from the power sums.
func newtonIdentity(n int, powerSum func(i int) *big.Rat) []*big.Rat {
	e := []*big.Rat{one}
	for k := 1; k <= n; k++ {
		sum := new(big.Rat)
		for i := 1; i <= k; i++ {
			sum = add(sum, mul(whole(i%2*2-1), e[k-i], powerSum(i)))
		}
		e = append(e, quo(sum, whole(k)))
	}
	return e
}

func checkNewtonIdentity(t *trial) string {
	roots := []*big.Rat{rat("1/2"), rat("-3"), rat("5/7"), rat("2"), rat("-1/9"), rat("11/4"), rat("13")}
	e := newtonIdentity(len(roots), func(i int) *big.Rat {
		sum := new(big.Rat)
		for _, root := range roots {
			sum = add(sum, pow(root, i))
		}
		return sum
	})
	bySubsets := slices.Repeat([]*big.Rat{new(big.Rat)}, len(e))
	for subset := range uint(1) << len(roots) {
		product := one
		for i, root := range roots {
			product = mul(product, pow(root, int(subset>>i&1)))
		}
		bySubsets[bits.OnesCount(subset)] = add(bySubsets[bits.OnesCount(subset)], product)
	}
	for k := range e {
		t.equal("e_k", e[k], bySubsets[k])
	}
	return "Newton's identity gives the sums over subsets of 7 roots, exactly"
}

func checkMacdonald(t *trial) string {
	for _, p := range [][3]string{{"2/3", "1/5", "3/7"}, {"-4", "7/2", "5/2"}, {"1/2", "0", "1/4"}} {
		a, c, q := rat(p[0]), rat(p[1]), rat(p[2])
		product := one
		for r, e := range newtonIdentity(10, func(i int) *big.Rat { return quo(sub(pow(a, i), pow(c, i)), sub(one, pow(q, i))) }) {
			t.equal("Macdonald's product", product, e)
			product = mul(product, quo(sub(mul(a, pow(q, r)), c), sub(one, pow(q, r+1))))
		}
	}
	return "Macdonald's product solves the identity for general a, c and q, exactly"
}

// checkClosedForm uses pa at ε = 3/2, where √b = 2^−N.
func checkClosedForm(t *trial) string {
	for beads := 1; beads <= 3; beads++ {
		root := pow(rat("1/2"), beads)
		denominator := one
		for n, z := range newtonIdentity(8, func(i int) *big.Rat { return quo(pow(root, i), sub(one, pow(root, 2*i))) })[1:] {
			n++
			denominator = mul(denominator, sub(one, pow(root, 2*n)))
			t.equal("the closed form", quo(pow(root, n*n), denominator), z)
			spec := model.Spec{N: strconv.Itoa(n), Beads: strconv.Itoa(beads), Tau: big.NewRat(3*int64(beads), 2).RatString()}
			for _, method := range []bigcalc.Method{bigcalc.Closed, bigcalc.Newton, bigcalc.Positive, bigcalc.Projection} {
				t.near("Z by "+string(method), t.certified(spec, method, model.Z), z, lastDigit)
			}
		}
	}
	return "the closed form equals the recursion exactly, and all four methods give it"
}
