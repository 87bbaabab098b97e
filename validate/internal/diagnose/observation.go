package diagnose

import (
	"math"
	"math/big"
	"slices"
	"strings"

	"github.com/beadref/beadref/bigcalc"
	"github.com/beadref/beadref/internal/decimal"
	"github.com/beadref/beadref/model"
)

// A run is one system, with the measurements made on it.
type run struct {
	setup
	system       model.System
	observations []*observation
	quantities   []model.Quantity // that its witnesses need
	needsBits    bool             // the float64 twin is too coarse here
	seconds      float64          // see work
}

// An observation is a measurement in float64. Z, which may be out of range, is
// observed as ln Z.
type observation struct {
	*Measurement
	run          *run
	column       *column
	quantity     model.Quantity
	value, exact float64 // the value is NaN if it is of no use
	sigma        float64 // from the error bar, or else the printing and the tolerance
	scale        float64 // what a relative error is relative to
}

// floatFloor is the relative accuracy of a prediction.
const floatFloor = 1e-12

func decimalToFloat(x *decimal.Number) float64 {
	if x == nil {
		return 0
	}
	return bigcalc.Value{Decimal: x.String()}.Float64()
}

func newObservation(m *Measurement, r *run, tolerance float64) *observation {
	o := &observation{Measurement: m, run: r, quantity: m.Quantity, value: math.NaN(), exact: decimalToFloat(m.Exact)}
	bar, printed := decimalToFloat(m.Error), decimalToFloat(m.Printed)
	if m.Value != nil {
		o.value = decimalToFloat(m.Value)
	}
	if o.scale = math.Abs(o.exact); o.scale == 0 && m.Value != nil {
		o.scale = math.Abs(o.value)
	}
	if m.Quantity == model.Z {
		o.quantity, o.value, o.exact = model.LnZ, math.NaN(), m.Exact.Log10()*math.Ln10
		if o.scale = 1; m.Value != nil && m.Value.Sign() > 0 && m.Exact.Sign() > 0 {
			o.value, bar, printed = m.Value.Log10()*math.Ln10, over(m.Error, m.Value), over(m.Printed, m.Value)
		}
	}
	if m.Freedom > 0 {
		bar *= 1 + 2/m.Freedom // Student's t is wider than a normal distribution
	}
	// A printed number may have been cut off rather than rounded.
	o.sigma = math.Hypot(math.Hypot(bar, 0.4*printed), floatFloor*math.Abs(o.exact))
	if !o.hasBar() {
		o.sigma = math.Hypot(o.sigma, tolerance*o.scale/3)
	}
	o.sigma = max(o.sigma, floatFloor*o.scale, 1e-290)
	o.scale = max(o.scale, o.sigma)
	if math.IsInf(o.value, 0) || math.IsInf(o.scale, 0) || math.IsInf(o.exact, 0) {
		o.value = math.NaN()
	}
	return o
}

func over(x, y *decimal.Number) float64 {
	if x == nil {
		return 0
	}
	return decimal.Ratio(x, y)
}

func (o *observation) hasBar() bool { return o.Error != nil && o.Error.Sign() != 0 }

// origin names the file that it is in, and the run if that has several.
func (o *observation) origin() string { return strings.TrimSuffix(o.File+", "+o.Run, ", ") }

// isTimeSeries reports whether beadref found the error bar itself, from a sampler's rows.
func (o *observation) isTimeSeries() bool { return o.Freedom > 0 }

func (o *observation) usable() bool { return !math.IsNaN(o.value) }

// deviation is the relative distance from the exact value.
func (o *observation) deviation() float64 { return (o.value - o.exact) / o.scale }

func (o *observation) sigmas() float64 { return (o.value - o.exact) / o.sigma }

func (o *observation) argument() float64 {
	if x := o.quantity.Argument(); x != nil {
		return toFloat(x)
	}
	return math.NaN()
}

// maxObservations bounds the failed measurements that are looked at, and the others.
const maxObservations = 2000

// observe converts the evidence, and groups it by system and by column.
func observe(e Evidence) []*observation {
	var failed, passed []int
	for i, m := range e.Measurements {
		switch {
		case m.Exact == nil || m.System.IsZero():
		case m.Failed:
			failed = append(failed, i)
		default:
			passed = append(passed, i)
		}
	}
	var all []*observation
	runs := map[setup]*run{}
	for _, i := range slices.Sorted(slices.Values(slices.Concat(spread(failed, maxObservations), spread(passed, maxObservations)))) {
		m := &e.Measurements[i]
		s := newSetup(m.System)
		if runs[s] == nil {
			runs[s] = &run{setup: s, system: m.System}
		}
		o := newObservation(m, runs[s], e.Tolerance)
		all, o.run.observations = append(all, o), append(o.run.observations, o)
	}
	assignColumns(all)
	return all
}

// spread returns at most count items, evenly spaced from the first to the last.
func spread[T any](items []T, count int) []T {
	if len(items) <= count {
		return items
	}
	chosen := make([]T, count)
	for i := range chosen {
		chosen[i] = items[int(int64(i)*int64(len(items)-1)/int64(max(count-1, 1)))]
	}
	return chosen
}

func filter[T any](items []T, keep func(T) bool) []T {
	return slices.DeleteFunc(slices.Clone(items), func(item T) bool { return !keep(item) })
}

// distinct returns the keys of the items, each once, in order.
func distinct[T any, K comparable](items []T, key func(T) K) (keys []K) {
	seen := map[K]bool{}
	for _, item := range items {
		if k := key(item); !seen[k] {
			keys, seen[k] = append(keys, k), true
		}
	}
	return keys
}

// A node is a point of a quadrature rule.
type node struct {
	quantity model.Quantity
	weight   float64
}

// nodes returns the quantities whose weighted sum is observed: the quantity itself,
// or Gauss's three points across a histogram's bin.
func (o *observation) nodes() []node {
	family := o.quantity.Family()
	if o.BinWidth == 0 || family != model.Density && family != model.Radial {
		return []node{{o.quantity, 1}}
	}
	low, high := o.BinStart, o.BinStart+o.BinWidth
	nodes, total := make([]node, 3), 0.0
	for i, weight := range []float64{5, 8, 5} {
		x := (low+high)/2 + float64(i-1)*math.Sqrt(0.6)*(high-low)/2
		if family == model.Radial {
			weight *= math.Pow(x, float64(o.run.dimension-1))
		}
		point, finite := new(big.Rat).SetString(spell(x))
		if !finite {
			return []node{{o.quantity, 1}}
		}
		nodes[i], total = node{family.At(point), weight}, total+weight
	}
	for i := range nodes {
		nodes[i].weight /= total
	}
	return nodes
}

// of returns what is observed, given each quantity at a point.
func (o *observation) of(value func(model.Quantity) float64) (sum float64) {
	for _, n := range o.nodes() {
		sum += n.weight * value(n.quantity)
	}
	return sum
}
