package diagnose

import (
	"context"
	"math"
	"slices"

	"github.com/beadref/beadref/bigcalc"
	"github.com/beadref/beadref/float64calc"
	"github.com/beadref/beadref/internal/decimal"
	"github.com/beadref/beadref/model"
)

// A solver gives the quantities of changed systems, within an allowance of work.
// The allowance is counted in estimated seconds, never by the clock, so that a
// diagnosis does not depend on the machine.
type solver struct {
	ctx       context.Context
	digits    int // that the data need
	allowance float64
	refusals  int // for want of allowance
	known     map[setup]map[model.Quantity]float64
}

// lnSign is the logarithm of the average sign, which may be out of float64's range.
const lnSign model.Quantity = "ln sign"

// quickSeconds is the work below which the float64 twin is used without asking
// whether the certified one would be quicker.
const quickSeconds = 3e-3

// spend takes seconds from the allowance, if it has them.
func (s *solver) spend(seconds float64) bool {
	if !(seconds <= s.allowance) || s.ctx.Err() != nil {
		s.refusals++
		return false
	}
	s.allowance -= seconds
	return true
}

// value returns a quantity of a setup, or NaN if it has none or would take too long.
func (s *solver) value(r *run, at setup, q model.Quantity) float64 {
	if x, ok := s.known[at][q]; ok {
		return x
	}
	return s.values(r, at, []model.Quantity{q})[0]
}

// values is value for several quantities at once. The setup is a changed copy of the
// run's, so what the run's other witnesses need is computed along with them.
func (s *solver) values(r *run, at setup, quantities []model.Quantity) []float64 {
	known, wanted := s.known[at], quantities
	if known == nil && quantities[0] != lnSign {
		wanted = slices.Concat(quantities, r.quantities)
	}
	wanted = filter(wanted, func(q model.Quantity) bool { _, ok := known[q]; return !ok })
	if len(wanted) > 0 && !math.IsNaN(at.tau) {
		if found, allowed := s.solve(at, wanted, r.needsBits); allowed {
			if known == nil {
				known = map[model.Quantity]float64{}
				s.known[at] = known
			}
			for _, q := range wanted {
				known[q] = finiteOrNaN(found, q)
			}
		}
	}
	values := make([]float64, len(quantities))
	for i, q := range quantities {
		values[i] = finiteOrNaN(known, q)
	}
	return values
}

func finiteOrNaN(values map[model.Quantity]float64, q model.Quantity) float64 {
	if x, ok := values[q]; ok && !math.IsInf(x, 0) {
		return x
	}
	return math.NaN()
}

// solve returns the wanted quantities that exist, or false for want of allowance.
func (s *solver) solve(at setup, wanted []model.Quantity, needsBits bool) (map[model.Quantity]float64, bool) {
	if !s.spend(at.parsingSeconds()) {
		return nil, false
	}
	system, err := at.system()
	if err != nil {
		return nil, true
	}
	defined := filter(distinct(wanted, func(q model.Quantity) model.Quantity {
		if q == lnSign {
			return model.Sign
		}
		return q
	}), func(q model.Quantity) bool { return q.Check() == nil && system.Undefined(q) == "" })
	if len(defined) == 0 {
		return nil, true
	}
	if at.kind == model.Well && !needsBits {
		before := s.refusals
		if values := s.solveWell(at, system, defined); values != nil || s.refusals > before {
			return values, values != nil
		}
	}
	seconds, certified := s.plan(system, defined, needsBits)
	if math.IsInf(seconds, 0) {
		return nil, true
	} else if !s.spend(seconds) {
		return nil, false
	} else if certified {
		return s.certify(system, defined), true
	}
	// An error here is a system that the twin turns out not to serve, or the end of ctx.
	result, _ := float64calc.Evaluate(s.ctx, system, float64calc.Options{Quantities: defined})
	values := map[model.Quantity]float64{}
	for q, x := range result {
		if values[q] = x.Float64(); q == model.Sign {
			values[lnSign] = math.Log(math.Abs(x.Mantissa)) + x.Exponent*math.Ln2
		}
	}
	return values, true
}

func (s *solver) certify(system model.System, quantities []model.Quantity) map[model.Quantity]float64 {
	result, _ := bigcalc.Evaluate(s.ctx, system, bigcalc.Options{Digits: s.digits, Quantities: quantities}) // as for the float64 twin
	values := map[model.Quantity]float64{}
	for q, x := range result.Values {
		if values[q] = x.Float64(); q == model.Sign {
			values[lnSign] = decimal.MustParse(x.Decimal).Log10() * math.Ln10
		}
	}
	return values
}

// Rough costs on one core, beside the twins' own estimates: see BenchmarkSolve.
const (
	quantitySeconds = 3e-6
	planningSeconds = 700e-6
	wellSeconds     = 1e-3
)

func (s *setup) parsingSeconds() float64 {
	if s.propagator == "pa" {
		return 80e-6
	}
	return 200e-6
}

// floatSeconds estimates the work of the float64 twin. It is infinite where that does not serve.
func floatSeconds(system model.System, quantities []model.Quantity) float64 {
	forecast, err := float64calc.Predict(model.List{system}, float64calc.Options{Quantities: quantities})
	if err != nil {
		return math.Inf(1)
	}
	return forecast.Seconds + quantitySeconds*float64(len(quantities))
}

// plan chooses the quicker twin, unless the certified one is needed.
func (s *solver) plan(system model.System, quantities []model.Quantity, needsBits bool) (seconds float64, certified bool) {
	seconds = math.Inf(1)
	if !needsBits {
		seconds = floatSeconds(system, quantities)
	}
	if seconds < quickSeconds {
		return seconds, false
	}
	s.allowance -= planningSeconds
	estimate, err := bigcalc.Estimate(model.List{system}, bigcalc.Options{Digits: s.digits, Quantities: quantities})
	if err != nil || estimate.Seconds() > seconds {
		return seconds, false
	}
	return estimate.Seconds(), true
}

// work estimates what one changed copy of a run takes in float64.
func (r *run) work() float64 {
	if r.seconds == 0 {
		quantities := distinct(spread(r.observations, 3*curvePoints), func(o *observation) model.Quantity { return o.quantity })
		if r.seconds = wellSeconds; r.kind != model.Well || len(filter(quantities, wellQuantities)) < len(quantities) {
			r.seconds = r.parsingSeconds() + min(floatSeconds(r.system, quantities), 1e6)
		}
	}
	return r.seconds
}
