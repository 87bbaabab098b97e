package plan

import (
	"fmt"
	"math"
	"math/big"

	"github.com/beadref/beadref/bigcalc/internal/fixed"
	"github.com/beadref/beadref/bigcalc/internal/gas"
	"github.com/beadref/beadref/bigcalc/internal/mag"
)

// Work is what the one-body averages of a trapped gas ask for.
type Work struct {
	Whole     bool // no sum over the cycles may be cut short
	FirstAxis int  // the place of its frequency in the trap
	// How many quantities of each kind.
	Cycles, Moments, Occupations, Densities, Radials int
}

// A Window is the numbers of particles, round a species' own, whose level sums are taken.
type Window struct {
	Below, Above int
	Whole        bool // they go down to 0, and every cycle is summed
}

// A Structure plans the one-body averages of a trapped gas.
type Structure struct {
	Work
	gas       *gas.Trapped
	path      Path
	digitBits float64

	n, xi, d float64
	phases   []float64 // w of each mode
	fugacity float64   // |ξ| Z_(n−1)/Z_n of a classical gas
	fermi    float64   // τ times the Fermi energy
}

// NewStructure describes the work for a gas.
func NewStructure(g *gas.Trapped, path Path, work Work, digitBits float64) Structure {
	s := Structure{Work: work, gas: g, path: path, digitBits: digitBits, n: float64(g.Largest()), xi: ToFloat(g.Xi), fermi: math.Inf(1)}
	s.fugacity = s.n * math.Abs(s.xi)
	logVolume := math.Log(s.fugacity)
	for _, f := range g.Trap {
		w, _ := path.roughPhase(f.Squared)
		s.phases = append(s.phases, w)
		for range f.Axes {
			// The Fermi energy of a gas that keeps to the softest d axes.
			s.d++
			logVolume += math.Log(s.d * w)
			s.fermi, s.fugacity = min(s.fermi, math.Exp(logVolume/s.d)), s.fugacity*-math.Expm1(-w)
		}
	}
	return s
}

// FewQuanta reports whether the first axis may hold so few quanta that a derivative
// of the level sum would not give their number to full precision.
func FewQuanta(g *gas.Trapped, path Path, firstAxis int) bool {
	w, _ := path.roughPhase(g.Trap[firstAxis].Squared)
	return w*math.Log2E > 24 && (len(g.Trap) > 1 || g.Counts[0] <= g.Capacity())
}

func (s Structure) series() bool { return s.Moments+s.Occupations+s.Densities+s.Radials > 0 }

// loss is the number of bits that a whole sum over the cycles cancels.
func (s Structure) loss() float64 {
	if !s.gas.Excludes() || !s.series() {
		return 0
	}
	nats := s.n * min(s.fermi*s.d/(s.d+1), (s.n-1)/2*s.phases[0])
	if s.fugacity < 1 {
		nats = min(nats, s.n*s.fugacity)
	}
	return nats * math.Log2E
}

// whole reports whether to sum every cycle: where that must be, where it is cheap,
// and by newton, which has paid for the cancellation and so gives a second route.
func (s Structure) whole(method Method) bool {
	return s.xi != 0 && (s.Whole || method == Newton || s.n <= 16 && s.loss() <= max(16, s.digitBits-fixed.Bits))
}

// Window returns the level sums that an attempt needs.
func (s Structure) Window(b Budget) Window {
	nats, longest := b.Prec*math.Ln2, s.n
	switch {
	case s.whole(b.Method):
		return Window{Below: int(s.n), Whole: true}
	case s.xi == 0:
		return Window{Below: 1}
	case s.xi > 0:
		// A cycle is damped by the fugacity, or outside the condensate by a quantum.
		nats += math.Log1p(s.xi*s.n) + math.Log(s.n)*max(1-1/s.xi, 0)
		return Window{Below: int(min(longest, nats/max(s.phases[0], -math.Log(s.fugacity))+2))}
	case s.fugacity < 0.25:
		longest = min(longest, nats/-math.Log(1.5*s.fugacity)+2)
	}
	// The terms fall as a Gaussian whose variance is that of the grand-canonical n.
	variance := min(s.n, s.d*s.n/s.fermi*(1+s.phases[len(s.phases)-1]/4))
	width := math.Sqrt(2*variance*nats) + nats/(3+math.Log1p(nats/variance)) + 2
	window := Window{Below: int(min(longest, 1.5*width))}
	if s.fugacity >= 0.25 {
		window.Above = int(width)
	}
	return window
}

// Choose returns the budget of the given method, or for Auto of the cheapest. The
// sketch is that of the other quantities.
func (s Structure) Choose(sketch Sketch, method Method) Budget {
	budget := func(method Method) Budget {
		b := sketch.Budget(method, s.digitBits)
		if loss := s.loss(); s.whole(method) && loss > b.Cancelled {
			b.Prec, b.Cancelled = max(b.Prec, WorkingPrecision(s.digitBits, loss, s.n)), loss
		}
		return b
	}
	switch {
	case method != Auto:
		return budget(method)
	case s.gas.ServesClosed() == nil:
		return budget(Closed)
	}
	best := budget(Positive)
	seconds := func(b Budget) float64 { return s.Cost(b).Seconds + sketch.Cost(b).Seconds }
	if other := budget(Projection); s.gas.ServesProjection() == nil && seconds(other) < seconds(best) {
		best = other
	}
	if other := budget(Newton); (s.xi > 0 || s.Whole && s.gas.Excludes()) && seconds(other) < seconds(best) {
		best = other
	}
	return best
}

// Cost is that of one attempt.
func (s Structure) Cost(b Budget) Cost {
	var window Window
	if s.series() {
		window = s.Window(b)
	}
	species, top := float64(len(s.gas.Counts)), s.gas.Largest()+window.Above
	counts := min(float64(top), species*float64(window.Below+window.Above+1+s.Cycles))
	largest := gas.Trapped{Gas: gas.Gas{Xi: s.gas.Xi, Counts: []int{top}}, Trap: s.gas.Trap}
	sketch := NewSketch(&largest, s.path, 0, nil)
	sketch.neighbours = counts
	sums := sketch.Cost(b)
	sums.Part = fmt.Sprintf("the level sums at %.0f numbers of particles", counts)

	terms, points := float64(window.Below), float64(s.Densities+s.Radials)
	exp := 20 + 4*math.Cbrt(b.Prec)
	products := counts*30 + terms*100 + species*(100*float64(s.Cycles)+5*terms*float64(s.Moments+s.Occupations))
	numbers := 5*counts + 8*terms
	if window.Whole || !s.gas.Excludes() || s.fugacity < 0.7 || s.loss() < b.Prec/8 {
		products += points * terms * (exp + 5*species)
	} else {
		levels := (s.fermi + b.Prec*math.Ln2) / s.phases[s.FirstAxis]
		perState := 5 * min(float64(window.Above), 2+b.Prec*math.Ln2/min(s.fermi, 1e3)*4)
		filled := min(s.n, math.Pow(s.fermi/s.phases[0]+1, float64(len(s.phases)+1)))
		products += species * filled * perState * float64(min(s.Moments+s.Densities, 3))
		if points > 0 {
			products += points*(levels*(15+2*species)+20*exp) + species*levels*100
			numbers += levels * (1 + 2*species)
		}
		if s.Radials > 0 && s.d > 1 {
			products += species * levels * levels / 2
		}
	}
	averages := Cost{products * ProductSeconds(b.Prec), 0, "the sums over cycles and levels"}
	total := sums.Plus(averages)
	total.Bytes += numbers * (40 + b.Prec/8)
	return total
}

// PointsCost is that of finishing and rounding so many one-body averages.
func PointsCost(b Budget, points int) Cost {
	return Cost{Seconds: float64(points) * 300 * ProductSeconds(b.Prec), Bytes: float64(points) * (200 + b.Prec/8)}
}

// MoreLevelRounds is how often a sum over levels may double its FirstLevels.
const MoreLevelRounds = 4

// FirstLevels guesses how many levels a density needs at z = x/σ, where level j holds at
// most bound × b^j particles. It is one of few values, so that points can share their work.
func FirstLevels(bound, b, complement, zSquared mag.Mag, prec uint) int {
	w := -b.Log2() * math.Ln2
	if complement.Exp() < -4 {
		w = math.Exp2(complement.Log2())
	}
	inTail := 3 * math.Exp2(zSquared.Log2()+b.Log2())
	levels := (max(bound.Log2(), 0)+float64(prec)+16)*math.Ln2/w + inTail + 2
	if !(levels < 1e9) {
		return 1 // some ball is too wide to plan from
	}
	return int(math.Exp2(math.Ceil(4*math.Log2(levels)) / 4))
}

// RestRadius returns a β in (0, 1) near the one that makes β^−levels exp(z²β/(1 + β)) least.
func RestRadius(levels int, zSquared mag.Mag) *big.Rat {
	if shift := zSquared.Log2() - math.Log2(float64(levels)); shift > 2 {
		return new(big.Rat).SetFrac(big.NewInt(1), new(big.Int).Lsh(big.NewInt(1), uint(min(shift, 1e4))))
	}
	return big.NewRat(int64(levels), int64(levels)+1)
}
