package diagnose

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// A residual is a measurement less its prediction. Both fields are in units of the
// measurement's σ, which is the same for every hypothesis.
type residual struct {
	miss float64
	size float64 // what a relative error multiplies
	// slack is the error of the prediction itself.
	slack float64
}

// A noise is a normal distribution of residuals: the error bars widened by a factor,
// a relative scatter of each row, and a relative bias that the rows share.
type noise struct{ widen, scatter, bias float64 }

// logDensity returns ln p(residuals), less a constant that depends on their number.
//
// The covariance is diag(v) + bias²·size·sizeᵀ, with v = widen² + slack² + (scatter·size)².
// Its quadratic form is the minimum over b of Σ(miss − b·size)²/v + b²/bias², and its
// determinant is Πv·(1 + bias²·Σsize²/v).
func (n noise) logDensity(rows []residual) float64 {
	variance := func(r residual) float64 {
		return n.widen*n.widen + r.slack*r.slack + n.scatter*r.size*n.scatter*r.size
	}
	var shared, sum float64
	if n.bias > 0 {
		var overlap, precision float64
		for _, r := range rows {
			v := variance(r)
			overlap, precision = overlap+r.miss*r.size/v, precision+r.size*r.size/v
		}
		shared = overlap / (precision + 1/(n.bias*n.bias))
		sum = shared*shared/(n.bias*n.bias) + math.Log1p(n.bias*n.bias*precision)
	}
	for _, r := range rows {
		v, miss := variance(r), r.miss-shared*r.size
		sum += miss*miss/v + math.Log(v)
	}
	return -sum / 2
}

// A mixture adds probabilities that are given as logarithms.
type mixture []float64

func (m *mixture) add(weight, logDensity float64) { *m = append(*m, math.Log(weight)+logDensity) }

func (m mixture) log() float64 {
	if len(m) == 0 {
		return math.Inf(-1)
	}
	return floats.LogSumExp(m)
}

func clamp(x float64) float64 { return max(min(x, 1e60), -1e60) }

func (o *observation) residual(predicted, slack float64) residual {
	size := o.scale
	if o.exact != 0 && o.Quantity == o.quantity {
		size = max(math.Abs(predicted), o.sigma)
	}
	return residual{clamp((o.value - predicted) / o.sigma), clamp(size / o.sigma), clamp(slack / o.sigma)}
}

func (p *panel) deviations() []residual {
	rows := make([]residual, len(p.witnesses))
	for i, o := range p.witnesses {
		rows[i] = o.residual(o.exact, 0)
	}
	return rows
}

func (p *panel) hasBars() bool { return slices.ContainsFunc(p.witnesses, (*observation).hasBar) }

// weight discounts what is correlated: the columns of one run, and the points of a curve.
func (p *panel) weight() float64 {
	switch {
	case !p.hasBars():
		return 1
	case p.isCurve() && len(p.witnesses) > 3:
		return p.share / 2
	}
	return p.share
}

// widening is the factor on the error bars that has the effect of the weight.
func (p *panel) widening() float64 { return 1 / math.Sqrt(p.weight()) }

// halfDecades returns 10^low, 10^(low + 1/2), … 10^high.
func halfDecades(low, high float64) []float64 {
	return floats.LogSpan(make([]float64, int(2*(high-low))+1), math.Pow(10, low), math.Pow(10, high))
}

var (
	roughLevels    = halfDecades(-8, -1.5)
	samplingLevels = halfDecades(-5.5, -1)
	biasLevels     = halfDecades(-12, 12)
)

// logIfPredicted is the log likelihood of a panel whose values are predicted. Error
// bars are sometimes too small. A value without one may be exact, or may hold the
// noise of a sampler or the error of a finite difference.
func (p *panel) logIfPredicted(rows []residual) float64 {
	if p.hasBars() {
		return p.logIfExact(rows)
	}
	var m mixture
	exact := 0.6
	if p.witnesses[0].Value.Digits() <= 5 {
		// A sampler's result is often quoted to the digit that is uncertain.
		exact = 0.3
		m.add(0.3, noise{widen: 3}.logDensity(rows))
	}
	m.add(exact, p.logIfExact(rows))
	for _, level := range roughLevels {
		m.add(0.25/float64(len(roughLevels)), noise{1, level, 0}.logDensity(rows))
		m.add(0.15/float64(len(roughLevels)), noise{1, level / 2, level}.logDensity(rows))
	}
	return m.log()
}

func (p *panel) logIfExact(rows []residual) float64 {
	var m mixture
	m.add(0.9, noise{widen: p.widening()}.logDensity(rows))
	m.add(0.01, noise{widen: 3 * p.widening()}.logDensity(rows))
	m.add(0.09, noise{widen: 1.7 * p.widening()}.logDensity(rows))
	return m.log()
}

func (p *panel) logIfRight() float64 { return p.logIfExact(p.deviations()) }

// biasChance is the prior of each of the biasLevels: most unlisted biases are from
// 0.3% to 100%, and the others fall off slowly on both sides.
var biasChance = func() []float64 {
	chances := make([]float64, len(biasLevels))
	for i, level := range biasLevels {
		decades := max(math.Log10(0.003/level), math.Log10(level), 0)
		chances[i] = 1 / (1 + 3*decades*decades)
	}
	floats.Scale(1/floats.Sum(chances), chances)
	return chances
}()

// logsIfBiased returns, for each of the biasLevels, the log likelihood of a bias of
// that size. It may be one factor for all rows, or differ from row to row.
func logsIfBiased(rows []residual, widening float64) []float64 {
	logs := make([]float64, len(biasLevels))
	for i, level := range biasLevels {
		var m mixture
		for _, shape := range []struct{ chance, scatter float64 }{{0.25, 0}, {0.1, 0.01}, {0.2, 0.1}, {0.3, 0.4}, {0.15, 1}} {
			m.add(shape.chance, noise{widening, shape.scatter * level, level}.logDensity(rows))
		}
		logs[i] = m.log()
	}
	return logs
}

func (p *panel) logIfBiased() float64 {
	var m mixture
	for i, log := range logsIfBiased(p.deviations(), p.widening()) {
		m.add(biasChance[i], log)
	}
	return m.log()
}

func (p *panel) logIfVague() float64 {
	var m mixture
	m.add(0.2, p.logIfRight())
	m.add(0.8, p.logIfBiased())
	return m.log()
}
