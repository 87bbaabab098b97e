package bigcalc

import (
	"cmp"
	"math/big"
	"slices"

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
	gases                          []*gas
	rows                           [][]factor
}

// A gas is identical particles in a trap, wanted at several particle numbers.
type gas struct {
	trap   []frequency
	xi     *big.Rat
	counts []int // ascending
}

type frequency struct {
	squared *big.Rat
	axes    int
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
	main := &gas{trap: groupAxes(first.OmegaSquared()), xi: first.Xi()}
	q.gases = []*gas{main}
	var centreOfMass []factor
	if stiffening := first.Coupling(); stiffening.Sign() != 0 {
		stiffening.Mul(stiffening, big.NewRat(int64(first.Particles()), 1))
		q.gases = append(q.gases, &gas{trap: slices.Clone(main.trap), xi: main.xi})
		for i, f := range main.trap {
			main.trap[i].squared = new(big.Rat).Add(f.squared, stiffening)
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
			q.gases[f.gas].counts = append(q.gases[f.gas].counts, f.count)
		}
	}
	for _, g := range q.gases {
		slices.Sort(g.counts)
		g.counts = slices.Compact(g.counts)
	}
}

// groupAxes merges equal frequencies, and puts the lowest first.
func groupAxes(omegaSquared []*big.Rat) []frequency {
	slices.SortFunc(omegaSquared, (*big.Rat).Cmp)
	var trap []frequency
	for _, squared := range omegaSquared {
		if last := len(trap) - 1; last >= 0 && trap[last].squared.Cmp(squared) == 0 {
			trap[last].axes++
		} else {
			trap = append(trap, frequency{squared, 1})
		}
	}
	return trap
}

// mirrored returns the same rows with ξ of the other sign: the denominator of
// the average sign.
func (q *question) mirrored() *question {
	mirror := *q
	mirror.gases = nil
	for _, g := range q.gases {
		mirror.gases = append(mirror.gases, &gas{g.trap, new(big.Rat).Neg(g.xi), g.counts})
	}
	return &mirror
}

func (g *gas) largest() int { return g.counts[len(g.counts)-1] }

func (g *gas) dimension() int {
	d := 0
	for _, f := range g.trap {
		d += f.axes
	}
	return d
}

func (g *gas) xiIs(k int64) bool {
	return g.xi.IsInt() && g.xi.Num().IsInt64() && g.xi.Num().Int64() == k
}

// capacity is the number of particles that fit into one state: p for ξ = −1/p,
// and otherwise no limit, which is given as the largest count.
func (g *gas) capacity() int {
	if g.excludes() && g.xi.Denom().IsInt64() {
		return int(min(g.xi.Denom().Int64(), int64(g.largest())))
	}
	return g.largest()
}

// excludes reports whether ξ = −1/p for an integer p.
func (g *gas) excludes() bool { return g.xi.Num().IsInt64() && g.xi.Num().Int64() == -1 }

// cancels reports whether states have negative weights, so that Z may be
// negative or zero.
func (g *gas) cancels() bool { return g.xi.Sign() < 0 && !g.excludes() }

// logConcave reports whether the weights of 0, 1, 2, … particles in one state
// are log-concave. Their generating function is (1 − ξx)^(−1/ξ), and the ratio
// of neighbours, (1 + kξ)/(k + 1), falls with k if ξ ≤ 1.
func (g *gas) logConcave() bool { return !g.cancels() && g.xi.Num().Cmp(g.xi.Denom()) <= 0 }

// inputBits measures how finely the inputs can be tuned, and so how near a
// value can be put to a tie on purpose.
func (q *question) inputBits() uint {
	numbers := slices.Concat([]*big.Rat{q.tau, q.gases[0].xi}, q.zetaMinusOne)
	for _, f := range q.gases[0].trap {
		numbers = append(numbers, f.squared)
	}
	height := func(r *big.Rat) int { return r.Num().BitLen() + r.Denom().BitLen() }
	return uint(height(slices.MaxFunc(numbers, func(x, y *big.Rat) int { return cmp.Compare(height(x), height(y)) })))
}

// needsMirror reports whether an average sign other than 1 is wanted.
func (q *question) needsMirror(wanted []model.Quantity) bool {
	return q.gases[0].xi.Sign() < 0 && slices.Contains(wanted, model.Sign)
}
