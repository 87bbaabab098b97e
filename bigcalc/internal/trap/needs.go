package trap

import (
	"math/big"
	"slices"

	"github.com/beadref/beadref/bigcalc/internal/observable"
	"github.com/beadref/beadref/bigcalc/internal/plan"
	"github.com/beadref/beadref/model"
)

// needs says what a list of quantities asks of the level sums.
type needs struct {
	// The states, with their derivatives, at the rows' own numbers of particles.
	states   bool
	ofStates []model.Quantity // what they must hold; x2 stands for the quanta on the first axis

	// The level sums at other numbers of particles.
	series         bool  // a run of them, for sums over all the cycles
	cycles         []int // single ones, for cycle(k) at these k
	quantaByCycles bool  // the quanta on the first axis come from such a sum too

	corr                 bool
	points               int // the quantities that structure gives
	moments, occupations int
	densities, radials   int
	// The height of the mass and the arguments, which can tune a value as τ can.
	argumentBits uint
}

var thermodynamic = append(model.AllQuantities(), model.K, model.Mu)

func newNeeds(q *question, wanted []model.Quantity) (n needs) {
	g, x2 := q.gases[0], false
	n.ofStates = make([]model.Quantity, 0, min(len(wanted), len(thermodynamic))+1)
	for _, quantity := range wanted {
		if slices.Contains(thermodynamic, quantity) {
			n.ofStates = append(n.ofStates, quantity)
			continue
		}
		argument := quantity.Argument()
		if n.points++; argument != nil {
			n.argumentBits = max(n.argumentBits, uint(height(argument)))
		}
		switch quantity.Family() {
		case model.X2:
			x2 = true
		case model.Corr:
			n.corr = true
		case model.X4:
			n.moments++
		case model.Density:
			n.densities++
		case model.Radial:
			n.radials++
		case model.Occupation:
			n.occupations++
		case model.Cycle:
			if observable.ExactCycle(argument, longestCycle(g.Xi, g.Largest())) == nil {
				n.cycles = append(n.cycles, int(argument.Num().Int64()))
			}
		}
	}
	if n.points > 0 {
		n.argumentBits = max(n.argumentBits, uint(height(q.mass())))
	}
	if i := slices.Index(n.ofStates, model.K); i >= 0 {
		n.ofStates[i] = model.ET
		n.ofStates = append(n.ofStates, model.V)
	}
	if n.quantaByCycles = n.corr && plan.FewQuanta(g, q.path(), q.firstAxis); n.quantaByCycles {
		n.moments++
	} else if x2 || n.corr {
		n.ofStates = append(n.ofStates, model.X2)
	}
	n.series = n.moments+n.occupations+n.densities+n.radials > 0
	n.states = len(n.ofStates) > 0 || g.Cancels() // then Z may be zero, and nothing has an average
	return n
}

func longestCycle(xi *big.Rat, particles int) int {
	if xi.Sign() == 0 {
		return 1
	}
	return particles
}

// bodies reports whether level sums at other numbers of particles are needed.
func (n *needs) bodies() bool { return n.series || len(n.cycles) > 0 }

// mustBeWhole reports whether no sum over the cycles may be cut short. Cutting one
// needs states of positive weight, and an observable that is positive on one
// particle. With a pair interaction the density is not known to be one.
func (n *needs) mustBeWhole(q *question) bool {
	g := q.gases[0]
	return g.Xi.Sign() != 0 && (g.Cancels() || q.isCoupled() && n.densities+n.radials > 0)
}

func (n *needs) work(q *question) plan.Work {
	return plan.Work{
		Whole: n.mustBeWhole(q), FirstAxis: q.firstAxis, Cycles: len(n.cycles),
		Moments: n.moments, Occupations: n.occupations, Densities: n.densities, Radials: n.radials,
	}
}
