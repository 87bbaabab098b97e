package trap

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/beadref/beadref/bigcalc/internal/gas"
	"github.com/beadref/beadref/model"
)

// A question is one or more rows that share their levels, in the form that the
// formulas take: each row's Z is a product of ideal gases.
//
// This is the only place that knows of species and of the pair interaction. A
// species is a gas of its own. The interaction stiffens every mode to
// Ω² = ω² + nλ except the centre of mass, so Z = Z_n(Ω) · z₁(ω) / z₁(Ω).
type question struct {
	tau                            *big.Rat
	beads                          int64
	zetaMinusOne, kappaOverEpsilon []*big.Rat
	gases                          []*gas.Trapped
	rows                           [][]factor
}

// A factor is the partition function of gases[gas] with count particles, raised
// to a power of ±1.
type factor struct {
	gas, count int
	power      int64
}

func newQuestion(systems []model.System) *question {
	first := systems[0]
	q := &question{tau: first.Tau(), beads: first.Beads()}
	if q.beads > 0 {
		q.zetaMinusOne, q.kappaOverEpsilon = first.Propagator().Polynomials()
	}
	main := &gas.Trapped{Gas: gas.Gas{Xi: first.Xi()}, Trap: gas.GroupAxes(first.OmegaSquared())}
	q.gases = []*gas.Trapped{main}
	var centreOfMass []factor
	if stiffening := first.Coupling(); stiffening.Sign() != 0 {
		stiffening.Mul(stiffening, big.NewRat(int64(first.Particles()), 1))
		q.gases = append(q.gases, &gas.Trapped{Gas: gas.Gas{Xi: main.Xi}, Trap: slices.Clone(main.Trap)})
		for i, f := range main.Trap {
			main.Trap[i].Squared = new(big.Rat).Add(f.Squared, stiffening)
		}
		centreOfMass = []factor{{gas: 0, count: 1, power: -1}, {gas: 1, count: 1, power: 1}}
	}
	for _, system := range systems {
		var row []factor
		for _, count := range system.Species() {
			row = append(row, factor{count: count, power: 1})
		}
		q.rows = append(q.rows, append(row, centreOfMass...))
	}
	q.collectCounts()
	return q
}

func (q *question) collectCounts() {
	for _, row := range q.rows {
		for _, f := range row {
			q.gases[f.gas].Counts = append(q.gases[f.gas].Counts, f.count)
		}
	}
	for _, g := range q.gases {
		slices.Sort(g.Counts)
		g.Counts = slices.Compact(g.Counts)
	}
}

// mirrored returns the same rows with ξ of the other sign: the denominator of
// the average sign.
func (q *question) mirrored() *question {
	mirror := *q
	mirror.gases = nil
	for _, g := range q.gases {
		mirror.gases = append(mirror.gases, &gas.Trapped{Gas: gas.Gas{Xi: new(big.Rat).Neg(g.Xi), Counts: g.Counts}, Trap: g.Trap})
	}
	return &mirror
}

// inputBits measures how finely the inputs can be tuned, and so how near a
// value can be put to a tie on purpose.
func (q *question) inputBits() uint {
	numbers := slices.Concat([]*big.Rat{q.tau, q.gases[0].Xi}, q.zetaMinusOne)
	for _, f := range q.gases[0].Trap {
		numbers = append(numbers, f.Squared)
	}
	height := func(r *big.Rat) int { return r.Num().BitLen() + r.Denom().BitLen() }
	return uint(height(slices.MaxFunc(numbers, func(x, y *big.Rat) int { return cmp.Compare(height(x), height(y)) })))
}

// needsMirror reports whether an average sign other than 1 is wanted.
func (q *question) needsMirror(wanted []model.Quantity) bool {
	return q.gases[0].Xi.Sign() < 0 && slices.Contains(wanted, model.Sign)
}
