package plan

import (
	"math"
	"slices"

	"github.com/beadref/beadref/bigcalc/internal/fixed"
)

// Cost estimates one attempt.
func (b *Box) Cost(budget Budget) Cost {
	logPrec := budget.Prec - budget.Cancelled
	cost := Cost{Seconds: (1000+60*math.Cbrt(budget.Prec)+budget.Prec/8)*ProductSeconds(budget.Prec) + 100*float64(b.Quantities)*ProductSeconds(logPrec)}
	switch {
	case !b.Sums:
	case budget.Method == Closed:
		cost.Seconds += (b.n/3 + 400*float64(len(b.gas.Counts))) * ProductSeconds(min(budget.Prec, math.Pow(budget.Prec, 0.7)+fixed.Bits))
	case budget.Method == Newton:
		cost = cost.Plus(b.newtonCost(budget.Prec))
	default:
		cost = cost.Plus(b.positiveCost(budget.Prec))
	}
	if b.Mirror {
		mirror := b.mirror()
		cost = cost.Plus(mirror.Cost(Budget{Method: mirror.Start().Method, Prec: logPrec}))
	}
	return cost
}

func (b *Box) newtonCost(prec float64) Cost {
	rings, runs := b.n, 1.0
	if b.xi == 0 {
		rings = 1
	}
	if b.Derivatives == 2 {
		runs++
	}
	if b.Mu && b.xi == 1 {
		runs++
	}
	perRing := float64(len(b.axes)) * (30 + 8*math.Sqrt(prec))
	terms := runs * b.n * (rings + 4) / 2
	if prec > fixed.Bits {
		terms *= 0.5 // they are summed by a dot product
	}
	products := terms + rings*(perRing+2*float64(b.Quantities))
	return Cost{Seconds: products * ProductSeconds(prec), Bytes: (3*b.n + 10*rings) * boxNumberBytes(prec), Part: "Newton's recursion"}
}

func boxNumberBytes(prec float64) float64 {
	if prec <= fixed.Bits {
		return 32
	}
	return 100 + prec/8
}

// positiveCost follows the shells from the highest down. Multiplying them by halves takes a
// measured part of that work.
func (b *Box) positiveCost(prec float64) Cost {
	b.survey()
	d, nats := float64(len(b.axes)), prec*math.Ln2
	potential := b.potential
	if b.gas.Cancels() {
		potential = min(potential, -math.Log(-b.xi))
	}
	limit := max(potential, 0) + boxDepth(prec, b.n, d)
	levels, step := b.axes.histogram(limit), limit/boxBins
	if b.levels == nil || slices.ContainsFunc(levels, func(l BoxLevel) bool { return l.States > 0x1p50 }) {
		return Cost{Seconds: 1e9, Part: "the shells, of which a box this hot has too many"}
	}
	// width is the number of terms that matter in a series whose count has this variance,
	// and whose heaviest state has the weight u.
	width := func(variance, u, most float64) float64 {
		terms := nats/math.Log(math.E+nats/(4*variance)) + 1
		if b.gas.Excludes() {
			terms = max(min(terms, 4+12*math.Sqrt(variance)+4*math.Log1p(variance*nats)), 2.8*math.Sqrt(nats*variance))
		} else {
			terms = max(terms, 2.8*math.Sqrt(nats*variance), nats/-math.Log(min(u*math.Abs(b.xi), 1-1e-12)))
		}
		return min(terms, most+1)
	}
	var shells, terms, variance float64
	for i := len(levels) - 1; i >= 0; i-- {
		l := levels[i]
		count := max(min(l.States/b.symmetry, step/b.quantum), 1)
		occupation := min(boxOccupation(potential-l.Energy, b.xi), b.n)
		spread := l.States * max(occupation*(1+b.xi*occupation), 1e-300) * min(1, 4/step)
		variance, shells = variance+spread, shells+count
		u, most := math.Exp(potential-l.Energy), b.n
		if b.gas.Excludes() {
			most = l.States / count / -b.xi
		}
		if l.Energy-potential > nats/2+math.Log(l.States) {
			continue // these are summed at once
		}
		terms += count * width(variance, u, 3*b.n+30) * (width(spread/count, u, most) + 1) * 0.42
	}
	// Each shell of the other axes meets each level of the last.
	pairs := 0.0
	for i, joined := 1, b.axes[0].count(limit); i < len(b.axes); i++ {
		pairs += joined * b.axes[i].count(limit) / 4
		joined = min(joined*b.axes[i].count(limit)/2, shells)
	}
	seas, valueSeas := float64(b.WindingAxes), min(float64(b.Cycles), float64(b.LongestCycle)/(1+3*math.Sqrt(variance)))
	if b.Derivatives > 0 {
		seas++
	} else {
		valueSeas++
	}
	if b.Mu {
		valueSeas++
	}
	product, setup := ProductSeconds(prec), shells*(0.4e-6+15*ProductSeconds(prec))+pairs*50e-9
	if len(b.axes) == 1 {
		setup += shells * 10 * math.Sqrt(prec) * product
	}
	each := seas*(setup+6*terms*product) + valueSeas*(setup+2*terms*product)
	// A smaller count has less variance, and so shorter series.
	share := 0.0
	for _, n := range b.gas.Counts {
		share += 0.2 + 0.8*float64(n)/b.n
	}
	return Cost{Seconds: each * share, Bytes: shells * (250 + boxNumberBytes(prec)), Part: "the product over the shells"}
}
