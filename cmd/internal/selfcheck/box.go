package selfcheck

import (
	"math/big"
	"strconv"
	"strings"

	"github.com/beadref/beadref/bigcalc"
	"github.com/beadref/beadref/bigcalc/ball"
	"github.com/beadref/beadref/model"
)

// A boxState is one plane wave.
type boxState struct {
	energy   float64   // over k_B T; it only decides which states are negligible
	exact    ball.Ball // the same
	weight   ball.Ball
	momentum int64 // j on the first axis
	marked   bool  // j is 1 there, and 0 on the other axes
}

// A boxSum adds up many-particle states, each with its Boltzmann factor.
type boxSum struct{ z, energy, squaredEnergy, squaredMomentum, marked ball.Ball }

// boxCutoff is the energy over k_B T, above the ground state's, past which states are left out.
const boxCutoff = 110

func inBalls(x *big.Rat) ball.Ball { return ball.New(x, 200) }

// twoPiSquared is written out, so that the engine's π is under test too.
var twoPiSquared = mul(whole(2), pow(rat("3.14159265358979323846264338327950288419716939937510582097494459"), 2))

// planeWaves lists those of a box up to the cutoff, with room for a ground state of the energy 40.
func planeWaves(sides, twists []string, tau *big.Rat) []boxState {
	states := []boxState{{marked: true}}
	for a := range sides {
		var joined []boxState
		for j := -20; j <= 20; j++ {
			energy := mul(twoPiSquared, tau, pow(quo(add(whole(j), rat(twists[a])), rat(sides[a])), 2))
			for _, s := range states {
				if s.energy += toFloat(energy); s.energy < boxCutoff+40 {
					s.exact, s.marked = s.exact.Add(inBalls(energy)), s.marked && j == max(1-a, 0)
					if a == 0 {
						s.momentum = int64(j)
					}
					joined = append(joined, s)
				}
			}
		}
		states = joined
	}
	for i := range states {
		states[i].weight = states[i].exact.Neg().Exp()
	}
	return states
}

// enumerate visits every way to put n particles into the states. A state that holds m of them
// has the factor (1 + ξ)(1 + 2ξ)…(1 + (m − 1)ξ)/m!.
func enumerate(states []boxState, xi *big.Rat, n int) (sum boxSum) {
	var place func(from, held, left int, so boxState, marked int64)
	place = func(from, held, left int, so boxState, marked int64) {
		if left == 0 {
			energy := so.weight.Mul(so.exact)
			sum = boxSum{sum.z.Add(so.weight), sum.energy.Add(energy), sum.squaredEnergy.Add(energy.Mul(so.exact)),
				sum.squaredMomentum.Add(so.weight.MulInt(so.momentum * so.momentum)), sum.marked.Add(so.weight.MulInt(marked))}
			return
		}
		for i, s := range states[from:] {
			next := boxState{energy: so.energy + s.energy, momentum: so.momentum + s.momentum}
			if next.energy > boxCutoff+40 {
				continue
			}
			next.exact, next.weight = so.exact.Add(s.exact), so.weight.Mul(s.weight)
			already, count := 0, marked
			if i == 0 && held > 0 {
				already, next.weight = held, next.weight.Mul(inBalls(quo(add(one, mul(whole(held), xi)), whole(held+1))))
			}
			if s.marked {
				count++
			}
			place(from+i, already+1, left-1, next, count)
		}
	}
	place(0, 0, n, boxState{weight: inBalls(one)}, 0)
	return sum
}

func checkBox(t *trial) string {
	for _, c := range []struct {
		n                   int
		xi, box, twist, tau string
	}{
		{3, "-1", "4", "0", "1.2"}, {3, "1", "4", "0", "1.2"}, {2, "-1", "1,1.5", "0.3,-1/2", "1/2"}, {3, "-0.3", "1,1", "0.1,0.1", "1"},
	} {
		spec := model.Spec{N: strconv.Itoa(c.n), Xi: c.xi, Box: c.box, Twist: c.twist, Tau: c.tau}
		sum := enumerate(planeWaves(strings.Split(c.box, ","), strings.Split(c.twist, ","), rat(c.tau)), rat(c.xi), c.n)
		mean := func(total ball.Ball) ball.Ball { return total.Quo(sum.z) }
		energy := mean(sum.energy)
		want := map[model.Quantity]ball.Ball{
			model.Z: sum.z, model.ET: energy.Quo(inBalls(rat(c.tau))), model.CT: mean(sum.squaredEnergy).Sub(energy.Mul(energy)),
			"occupation(1)": mean(sum.marked),
		}
		if c.twist == "0" {
			// The normal fraction is ⟨P²⟩/(n m k_B T), for the total momentum P.
			normal := mean(sum.squaredMomentum).Mul(inBalls(quo(mul(whole(2), twoPiSquared, rat(c.tau)), mul(whole(c.n), pow(rat(c.box), 2)))))
			want[model.Superfluid] = inBalls(one).Sub(normal)
		}
		for q, value := range want {
			text, ok := value.Decimal(40)
			t.require(ok, "the sum over states has too few digits")
			for _, method := range []bigcalc.Method{bigcalc.Newton, bigcalc.Positive} {
				if ok {
					t.near(string(q), t.certified(spec, method, q), rat(text), "1e-35")
				}
			}
		}
	}
	return "in a periodic box, both methods equal the sum over the states of 2 or 3 particles, to 35 digits"
}
