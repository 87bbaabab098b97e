package trap

import (
	"math/big"
	"slices"
	"sync/atomic"

	"github.com/beadref/beadref/bigcalc/internal/gas"
	"github.com/beadref/beadref/model"
)

// A question is one or more rows that share their levels, in the form that the
// formulas take: each row's Z is a product of ideal gases.
//
// A species is a gas of its own. The pair interaction stiffens every mode to
// Ω² = ω² + nλ except the centre of mass, so Z = Z_n(Ω) · z₁(ω) / z₁(Ω).
type question struct {
	tau                            *big.Rat
	beads                          int64
	zetaMinusOne, kappaOverEpsilon []*big.Rat
	mass                           func() *big.Rat // only lengths need it
	firstAxis                      int             // the place of its frequency in each gas's trap
	gases                          []*gas.Trapped
	rows                           [][]factor
}

// A factor is the partition function of gases[gas] with count particles, raised
// to a power of ±1.
type factor struct {
	gas, count int
	power      int64
}

// newQuestion takes rows that share their levels. The chemical potential needs each
// gas with one particle fewer too.
func newQuestion(systems []model.System, withFewer bool) *question {
	first := systems[0]
	q := &question{tau: first.Tau(), beads: first.Beads(), mass: first.Mass}
	if q.beads > 0 {
		q.zetaMinusOne, q.kappaOverEpsilon = polynomialsOf(first.Propagator())
	}
	main := &gas.Trapped{Gas: gas.Gas{Xi: first.Xi()}, Trap: gas.GroupAxes(first.OmegaSquared())}
	q.gases = []*gas.Trapped{main}
	if len(main.Trap) > 1 {
		squared := first.OmegaSquared()[0]
		q.firstAxis = slices.IndexFunc(main.Trap, func(f gas.Frequency) bool { return f.Squared.Cmp(squared) == 0 })
	}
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
	q.collectCounts(withFewer)
	return q
}

// lastPolynomials spares the rows of a sweep a copy each. Nothing changes them.
var lastPolynomials atomic.Pointer[polynomials]

type polynomials struct {
	of                             *model.Propagator
	zetaMinusOne, kappaOverEpsilon []*big.Rat
}

func polynomialsOf(propagator *model.Propagator) (zetaMinusOne, kappaOverEpsilon []*big.Rat) {
	p := lastPolynomials.Load()
	if p == nil || p.of != propagator {
		p = &polynomials{of: propagator}
		p.zetaMinusOne, p.kappaOverEpsilon = propagator.Polynomials()
		lastPolynomials.Store(p)
	}
	return p.zetaMinusOne, p.kappaOverEpsilon
}

func (q *question) collectCounts(withFewer bool) {
	for _, row := range q.rows {
		for _, f := range row {
			q.gases[f.gas].Counts = append(q.gases[f.gas].Counts, f.count)
			if withFewer && f.count > 1 {
				q.gases[f.gas].Counts = append(q.gases[f.gas].Counts, f.count-1)
			}
		}
	}
	for _, g := range q.gases {
		slices.Sort(g.Counts)
		g.Counts = slices.Compact(g.Counts)
	}
}

func (q *question) isCoupled() bool { return len(q.gases) > 1 }

// species returns the number of particles of each species of a row, and their total.
func (q *question) species(row int) (counts []int, particles int64) {
	factors := q.rows[row]
	if q.isCoupled() {
		factors = factors[:len(factors)-2] // the centre of mass
	}
	for _, f := range factors {
		counts, particles = append(counts, f.count), particles+int64(f.count)
	}
	return counts, particles
}

// speciesCounts returns the numbers of particles of all the rows' species, ascending.
func (q *question) speciesCounts() (all []int) {
	for row := range q.rows {
		counts, _ := q.species(row)
		all = append(all, counts...)
	}
	slices.Sort(all)
	return slices.Compact(all)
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
	most := max(height(q.tau), height(q.gases[0].Xi))
	for _, c := range q.zetaMinusOne {
		most = max(most, height(c))
	}
	for _, f := range q.gases[0].Trap {
		most = max(most, height(f.Squared))
	}
	return uint(most)
}

func height(r *big.Rat) int { return r.Num().BitLen() + r.Denom().BitLen() }

// needsMirror reports whether an average sign other than 1 is wanted.
func (q *question) needsMirror(wanted []model.Quantity) bool {
	return q.gases[0].Xi.Sign() < 0 && slices.Contains(wanted, model.Sign)
}
