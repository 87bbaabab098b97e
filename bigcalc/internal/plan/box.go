package plan

import (
	"math"
	"math/big"
	"slices"

	"github.com/beadref/beadref/bigcalc/internal/gas"
	"github.com/beadref/beadref/model"
)

// BoxWork says what is wanted of a box.
type BoxWork struct {
	Sums, Mirror, Mu     bool // any sum over exchanges; the gas at −ξ; n − 1 particles
	Derivatives          int
	WindingAxes          int // the different axes whose windings are wanted
	Cycles, LongestCycle int
	Quantities           int // in all the rows
}

// A Box is the sketch of a gas in a periodic box.
type Box struct {
	BoxWork
	gas                  gas.Gas
	axes                 boxAxes
	n, xi                float64
	quantum              float64 // every energy is a multiple of it, over k_B T
	symmetry             float64 // the states that symmetry gives one energy
	digitBits, inputBits float64
	asked                Method
	fillsUp              bool // ξ < 0, and the lowest states have no weight past some number of particles

	// These are filled when they are first needed.
	levels    []BoxLevel // up to the last that holds particles; nil for a classical gas
	fermi     float64    // an energy below which n fermions find room
	potential float64    // the chemical potential, above the lowest state
	surveyed  bool
}

// A BoxLattice describes the levels of one particle.
type BoxLattice struct {
	model.Cell
	Mass         *big.Rat
	Quantum      *big.Rat // every energy is a whole multiple of it × (2π/L)²/2m, with L the first side
	GroundStates int64
	Symmetries   float64
}

// NewBox sketches a gas.
func NewBox(l BoxLattice, g gas.Gas, work BoxWork, method Method, digitBits float64) *Box {
	// With many axes, few states are general enough to have an image under every symmetry.
	b := &Box{BoxWork: work, gas: g, n: float64(g.Largest()), xi: ToFloat(g.Xi), symmetry: min(l.Symmetries, 48), digitBits: digitBits, asked: method}
	b.fillsUp = b.xi < 0 && new(big.Rat).Quo(big.NewRat(l.GroundStates, 1), g.Xi).IsInt()
	numbers := []*big.Rat{l.Mass, g.Xi, l.Tau.Coefficient}
	scale := 2 * math.Pi * math.Pi * l.Tau.Float64() / ToFloat(l.Mass)
	for i, side := range l.Sides {
		twist, length := math.Abs(ToFloat(l.Twist[i])), side.Float64()
		b.axes, numbers = append(b.axes, boxAxis{scale / length / length, min(twist, 1-twist)}), append(numbers, side.Coefficient, l.Twist[i])
	}
	b.quantum = b.axes[0].spacing * ToFloat(l.Quantum)
	for _, r := range numbers {
		b.inputBits = max(b.inputBits, float64(r.Num().BitLen()+r.Denom().BitLen()))
	}
	return b
}

// survey finds the chemical potential.
func (b *Box) survey() {
	if b.surveyed {
		return
	}
	b.surveyed = true
	if b.potential = math.Log(b.n) - b.axes.logCount(1); b.potential < -80 {
		return
	}
	if b.xi < 0 {
		b.fermi = b.axes.enough(b.n*-b.xi + 1)
	}
	b.levels = b.axes.histogram(1.1*b.fermi + 12 + float64(len(b.axes)))
	b.potential = boxPotential(b.levels, b.xi, b.n)
}

// gap is at least about the lowest excitation, over k_B T: a step along the longest axis.
func (b *Box) gap() float64 {
	softest := slices.MinFunc(b.axes, bySpacing)
	return softest.spacing * (softest.count(b.fermi/float64(len(b.axes))) + 2*softest.twist)
}

// alternates reports whether there are terms of both signs in Newton's recursion.
func (b *Box) alternates() bool { return b.xi < 0 && b.n > 1 }

// loss is the number of bits that a method is expected to cancel.
func (b *Box) loss(method Method) float64 {
	if !b.Sums || method != Positive && !b.alternates() {
		return 0
	}
	b.survey()
	nats := 0.0
	if b.alternates() && b.levels != nil {
		nats = b.exchangeLoss(method)
	}
	if b.WindingAxes > 0 {
		stiffest := slices.MaxFunc(b.axes, bySpacing).spacing
		decay := func(phase float64) float64 {
			if b.xi == 0 {
				return math.Pi * math.Pi / stiffest
			}
			return boxWindingDecay(stiffest, b.potential+math.Log(math.Abs(b.xi)), phase, b.n)
		}
		if b.xi < 0 {
			nats += decay(math.Pi)
		} else {
			nats += decay(0)
		}
		if method == Newton {
			nats -= min(decay(0), decay(math.Pi)) // the largest ring is that small already
		}
	}
	return math.Ceil(max(nats, 0) * math.Log2E)
}

// exchangeLoss is what the signs cost, for ξ < 0.
func (b *Box) exchangeLoss(method Method) float64 {
	at := func(xi, potential float64) float64 { return boxLogPartition(b.levels, xi, b.n, potential) }
	logZ, radius := at(b.xi, b.potential), -math.Log(-b.xi)
	if !b.fillsUp {
		// Past the radius of convergence, the pole of the lowest state takes over.
		pole := -b.n * radius
		for _, l := range b.levels[1:] {
			pole += l.States / -b.xi * math.Log(-math.Expm1(-l.Energy))
		}
		logZ = max(logZ, pole)
	}
	switch {
	case method == Positive && b.gas.Cancels():
		return at(b.xi, min(b.potential, radius)) - logZ
	case method == Positive:
		return 0
	}
	return 1.02 * (at(-b.xi, boxPotential(b.levels, -b.xi, b.n)) - logZ)
}

func (b *Box) budget(method Method) Budget {
	loss, cold := b.loss(method), 0.0
	if b.alternates() && b.fillsUp && b.Derivatives > 0 && (method == Newton || b.gas.Cancels()) {
		cold = b.gap() * math.Log2E // the heat and the entropy are differences, as small as the first excitation
	}
	return Budget{method, WorkingPrecision(b.digitBits, loss+cold, min(b.n, 1e5)), loss}
}

// Start returns the budget of the method that was asked for, or for Auto of the cheaper.
func (b *Box) Start() Budget {
	if b.asked != Auto {
		return b.budget(b.asked)
	}
	if b.xi == 0 || b.n == 1 {
		return b.budget(Closed)
	}
	first := b.budget(Newton)
	// Weighing a rival takes longer than a small recursion.
	if seconds := b.Cost(first).Seconds; seconds > 0.002 {
		if rival := b.budget(Positive); b.Cost(rival).Seconds < seconds {
			return rival
		}
	}
	return first
}

// MirrorMethod returns the method for the gas at −ξ.
func (b *Box) MirrorMethod() Method {
	if !b.Mirror {
		return b.asked
	}
	return b.mirror().Start().Method
}

func (b *Box) mirror() *Box {
	return &Box{BoxWork: BoxWork{Sums: true}, gas: gas.Gas{Xi: new(big.Rat).Neg(b.gas.Xi), Counts: b.gas.Counts},
		axes: b.axes, n: b.n, xi: -b.xi, quantum: b.quantum, symmetry: b.symmetry, digitBits: b.digitBits, asked: b.asked}
}

// Scales leaves out most of the cold, which both methods allow for from the start.
func (b *Box) Scales(budget Budget) Scales {
	return Scales{InputBits: b.inputBits, ColdBits: min(b.gap()*math.Log2E, 1024), CancelBits: b.budget(budget.Method).Prec}
}
