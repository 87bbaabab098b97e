package diagnose

import (
	"math"
	"math/big"

	"github.com/beadref/beadref/model"
)

const momentAdvice = "beadref's x is one axis of one particle."

// otherNormalisations are the other conventions for a distribution, a moment or Z.
func (q *inquiry) otherNormalisations() (all []hypothesis) {
	add := func(prior float64, claim, advice string, predict predictor) {
		all = append(all, hypothesis{id: "normalisation", prior: prior, claim: claim, advice: advice, predict: predict})
	}
	n := func(o *observation) float64 { return float64(o.run.particles) }
	d := func(o *observation) float64 { return float64(o.run.dimension) }

	const densityAdvice = "beadref's density is per length, or per volume, and its integral is n."
	densities, radial := oneOf(model.Density, model.Radial), oneOf(model.Radial)
	for _, total := range []struct {
		text   string
		factor func(*observation) float64
	}{{"n", constant(1)}, {"1", func(o *observation) float64 { return 1 / n(o) }}} {
		with := func(factor func(*observation) float64) func(*observation) float64 {
			return func(o *observation) float64 { return total.factor(o) * factor(o) }
		}
		add(0.1, "a density whose integral is "+total.text, densityAdvice, times(densities, total.factor))
		add(0.04, "the share of each bin, not divided by its size, with a sum of "+total.text, densityAdvice,
			times(densities, with(func(o *observation) float64 { return binWidth(o) * shell(o) })))
		add(0.05, "a distribution of the distance r, not divided by the area of its shell, whose integral is "+total.text, densityAdvice, times(radial, with(shell)))
	}

	const cycleAdvice = "beadref's cycle(k) is the chance that a given particle lies on a cycle of length k."
	cycles := oneOf(model.Cycle)
	add(0.05, "the number of particles on cycles of each length, n·cycle(k)", cycleAdvice, times(cycles, n))
	add(0.05, "the number of cycles of each length, n·cycle(k)/k", cycleAdvice, times(cycles, func(o *observation) float64 { return n(o) / o.argument() }))
	add(0.05, "the number of cycles per particle, cycle(k)/k", cycleAdvice, times(cycles, func(o *observation) float64 { return 1 / o.argument() }))
	add(0.05, "the share of all cycles that have each length: cycle(k)/k, scaled to a sum of 1", cycleAdvice,
		times(cycles, func(o *observation) float64 { return 1 / (o.argument() * q.cyclesPerParticle(o.run)) }))
	add(0.08, "the fraction of the particles in each state", "beadref's occupation is their number.", times(oneOf(model.Occupation), func(o *observation) float64 { return 1 / n(o) }))

	moments := oneOf(model.X2, model.Corr)
	add(0.04, "a sum over the axes, as in ⟨r²⟩", momentAdvice, times(moments, d))
	add(0.02, "a sum over the particles", momentAdvice, times(oneOf(model.X, model.X2, model.X4, model.Corr, model.Gyration), n))
	add(0.02, "a sum over the particles and the axes", momentAdvice, times(moments, func(o *observation) float64 { return n(o) * d(o) }))
	add(0.05, "a correlation that is scaled to 1 at no lag", "", times(oneOf(model.Corr), func(o *observation) float64 { return 1 / q.value(o.run, o.run.setup, model.X2) }))
	add(0.02, "a root mean square", "beadref gives the mean square.", times(oneOf(model.X2, model.Gyration), func(o *observation) float64 { return 1 / math.Sqrt(o.exact) }))
	add(0.02, "a mean over the axes", "beadref sums over them.", times(oneOf(model.Gyration, model.W2), func(o *observation) float64 { return 1 / d(o) }))

	add(0.04, "a Z without its factor 1/n!", "", withFactorial(1))
	add(0.01, "a Z that is divided by n! once too often", "", withFactorial(-1))
	add(0.005, "logarithms to base 10", "", times(oneOf(model.LnZ), constant(1/math.Ln10)))
	return all
}

// withFactorial multiplies Z by a power of n!, species by species if there are several.
func withFactorial(power float64) predictor {
	return func(o *observation, _ Estimator) float64 {
		counts, shift := o.run.system.Species(), 0.0
		if o.run.largest == 1 {
			counts = []int{o.run.particles}
		}
		for _, n := range counts {
			log, _ := math.Lgamma(float64(n + 1))
			shift += power * log
		}
		switch o.quantity {
		case model.LnZ, model.S:
			return o.exact + shift
		case model.F:
			return o.exact - shift/o.run.tau
		case model.Mu:
			return o.exact - power*math.Log(float64(o.run.particles))/o.run.tau
		}
		return o.exact
	}
}

// binWidth is that of a histogram, or else the distance to the curve's nearest point.
func binWidth(o *observation) float64 {
	if o.BinWidth > 0 {
		return o.BinWidth
	}
	width, x := math.Inf(1), o.argument()
	for _, other := range o.run.observations {
		if other.column == o.column && other.quantity != o.quantity {
			width = min(width, math.Abs(other.argument()-x))
		}
	}
	return width
}

// shell is the area of the sphere at a radial point, or its mean over a bin, and 1 for
// a density along one axis.
func shell(o *observation) float64 {
	if o.quantity.Family() != model.Radial {
		return 1
	}
	d, r := float64(o.run.dimension), o.argument()
	ball := math.Pow(math.Pi, d/2) / math.Gamma(d/2+1)
	if o.BinWidth > 0 {
		return ball * (math.Pow(o.BinStart+o.BinWidth, d) - math.Pow(o.BinStart, d)) / o.BinWidth
	}
	return ball * d * math.Pow(r, d-1)
}

// cyclesPerParticle returns Σ cycle(k)/k.
func (q *inquiry) cyclesPerParticle(r *run) (sum float64) {
	if r.largest > model.MaxQuantities {
		return math.NaN()
	}
	lengths := make([]model.Quantity, r.largest)
	for k := range lengths {
		lengths[k] = model.Cycle.At(big.NewRat(int64(k+1), 1))
	}
	for k, x := range q.values(r, r.setup, lengths) {
		sum += x / float64(k+1)
	}
	return sum
}

// rawCounts fits the one factor by which a histogram that was never normalised is off.
func (q *inquiry) rawCounts() []family {
	lead := q.lead
	if !lead.column.isCurve() || lead.column.family == model.Corr || len(q.panels[0].witnesses) < 3 || !(lead.value/lead.exact > 0) {
		return nil
	}
	return []family{{hypothesis: hypothesis{id: "normalisation", prior: 0.6, onlyEstimator: true, advice: "Is it divided by the number of samples, and of beads?"},
		name: "factor", spread: 6, start: math.Log(lead.value / lead.exact), parameter: math.Exp,
		at:       func(factor float64) predictor { return times(oneOf(lead.column.family), constant(factor)) },
		describe: func(value string) string { return "a curve of the right shape, multiplied by " + value },
	}}
}
