package selfcheck

import (
	"math/big"
	"strconv"

	"github.com/beadref/beadref/bigcalc"
	"github.com/beadref/beadref/model"
)

// A kernel is exp(−left·x²/2 − (x − x′)²/2κ − right·x′²/2), less its prefactor.
// Integrating kernels is the route that does not use transfer matrices.
type kernel struct{ left, kappa, right *big.Rat }

// then integrates over the point between two kernels.
func (k kernel) then(next kernel) kernel {
	middle := add(k.right, next.left)
	kappa := add(k.kappa, next.kappa, mul(middle, k.kappa, next.kappa))
	return kernel{add(k.left, quo(mul(middle, next.kappa), kappa)), kappa, add(next.right, quo(mul(middle, k.kappa), kappa))}
}

// integrateStages contracts some beads of a propagator at the time step ε.
func integrateStages(name string, epsilon *big.Rat, beads int) kernel {
	zero := new(big.Rat)
	k := kernel{zero, zero, zero}
	for range beads {
		for _, stage := range propagator(name).Stages() {
			if stage.Kinetic {
				k = k.then(kernel{zero, mul(stage.Weight, epsilon), zero})
			} else {
				k.right = add(k.right, mul(stage.Weight, epsilon), mul(whole(2), stage.Gradient, pow(epsilon, 3)))
			}
		}
	}
	return k
}

// transfer returns ζ and κ of one bead, as the engine gets them.
func transfer(name string, epsilon *big.Rat) (zeta, kappa *big.Rat) {
	excess, ratio := propagator(name).Polynomials()
	return add(one, series(pow(epsilon, 2), excess...)), mul(epsilon, series(pow(epsilon, 2), ratio...))
}

func checkCoefficients(t *trial) string {
	// Cleared of fractions, the identities have degree 20 at most, so 21 points prove them.
	for step := 1; step <= 21; step++ {
		e := big.NewRat(int64(step), 5)
		y := pow(e, 2)
		bracket := pow(series(y, one, rat("1/12")), 2)
		for name, printed := range map[string][4]*big.Rat{
			"pa": {series(y, one, rat("1/2")), e, quo(e, whole(2)), series(y, one, rat("1/4"))},
			"4a": {
				series(y, one, rat("1/2"), rat("1/24"), rat("1/864")), mul(e, bracket),
				quo(mul(e, series(y, rat("1/2"), rat("1/24"), rat("1/864"))), bracket),
				add(one, quo(pow(y, 2), series(y, whole(432), whole(36)))),
			},
		} {
			k := integrateStages(name, e, 1)
			zeta := add(one, mul(k.kappa, k.left))
			t.equal("ζ of "+name, printed[0], zeta)
			t.equal("κ of "+name, printed[1], k.kappa)
			t.equal("μ of "+name, printed[2], k.right)
			t.equal("γ² of "+name, printed[3], quo(sub(pow(zeta, 2), one), pow(k.kappa, 2)))
			engineZeta, engineKappa := transfer(name, e)
			t.equal("the engine's ζ", engineZeta, zeta)
			t.equal("the engine's κ", engineKappa, k.kappa)
		}
	}
	return "ζ, κ, μ and γ of pa and 4a, as printed, equal those from the stages"
}

func checkContraction(t *trial) string {
	epsilon := rat("2/3")
	for _, name := range []string{"pa", "ti", "4a"} {
		zeta, kappa := transfer(name, epsilon)
		// cosh Nu and κ sinh Nu / sinh u obey one recurrence.
		zetaN, kappaN := [2]*big.Rat{one, zeta}, [2]*big.Rat{new(big.Rat), kappa}
		for beads := 1; beads <= 8; beads++ {
			k := integrateStages(name, epsilon, beads)
			t.equal("κ_N", kappaN[1], k.kappa)
			t.equal("μ_N", quo(sub(zetaN[1], one), kappaN[1]), k.left)
			for _, pair := range []*[2]*big.Rat{&zetaN, &kappaN} {
				*pair = [2]*big.Rat{pair[1], sub(mul(whole(2), zeta, pair[1]), pair[0])}
			}
		}
	}
	return "N integrated propagators give κ_N and μ_N, for N to 8"
}

func checkCycleTrace(t *trial) string {
	for _, b := range []*big.Rat{rat("1/4"), rat("9/10")} {
		kappa, zeta := rat("7/3"), quo(add(b, inv(b)), whole(2))
		for length := 1; length <= 9; length++ {
			action := newQuadraticForm(length)
			for i := range length {
				action.add(i, i, quo(mul(whole(2), sub(zeta, one)), kappa))
				action.spring(i, (i+1)%length, inv(kappa))
			}
			t.equal("z_i²", quo(pow(b, length), pow(sub(one, pow(b, length)), 2)), inv(mul(pow(kappa, length), action.determinant())))
		}
	}
	return "Appendix A: the cycle trace equals the cyclic determinant, exactly"
}

// checkHamiltonian averages Ĥ over one particle's kernel: ⟨x²⟩ = 1/2μ and
// ⟨p²⟩ = 1/κ + μ/2.
func checkHamiltonian(t *trial) string {
	for _, name := range []string{"pa", "ti", "4a"} {
		for _, beads := range []int{1, 2, 5} {
			k := integrateStages(name, big.NewRat(3, int64(beads)), beads)
			position, momentum := inv(mul(whole(2), k.left)), add(inv(k.kappa), quo(k.left, whole(2)))
			spec := model.Spec{N: "1", Beads: strconv.Itoa(beads), Tau: "3", Propagator: name}
			t.near("E_H", t.certified(spec, bigcalc.Auto, model.EH), quo(add(position, momentum), whole(2)), lastDigit)
			t.near("V", t.certified(spec, bigcalc.Auto, model.V), quo(position, whole(2)), lastDigit)
		}
	}
	return "E_H and V equal the averages over the integrated kernel"
}
