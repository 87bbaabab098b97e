package validate

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/beadref/beadref/model"
	"github.com/beadref/beadref/validate/internal/codes"
	"github.com/beadref/beadref/validate/internal/diagnose"
	"github.com/beadref/beadref/validate/internal/formula"
	"github.com/beadref/beadref/validate/internal/names"
	"github.com/beadref/beadref/validate/internal/series"
)

// A runMeasurer turns one run into measurements.
type runMeasurer struct {
	*part
	options Options
	kept    series.Run // the recording less its transient
	found   finding
	// sampled is the system of the plain means, and fermions that of the reweighted.
	sampled, fermions model.System
	reweighs          bool
	curves            map[model.Quantity]*curve
	converted         map[string]float64 // the scale of an estimator that converts its own unit, by its text
	readAs, why       []string           // for each column
	label             string             // of the run, if its file has several
}

// measureRun pools the first check with other files' only if the run is alone in
// its own, since a rerun may repeat the same random numbers.
func measureRun(p *part, alone bool, options Options) (finding, error) {
	r := &runMeasurer{part: p, options: options, curves: map[model.Quantity]*curve{}, converted: map[string]float64{},
		readAs: make([]string, len(p.run.header)), why: make([]string, len(p.run.header))}
	if p.rows < fewestRows && len(p.run.header) >= 10*fewestRows && p.run.header[0] == "" {
		return finding{}, unusable{fmt.Errorf("it has few rows, of %d numbers each; save its transpose, with one sample in each row", len(p.run.header))}
	}
	if err := r.findSystems(); errors.As(err, new(conflict)) {
		return finding{}, err
	} else if err != nil {
		return finding{}, unusable{err}
	}
	valid, err := r.validEstimators()
	if err != nil {
		return finding{}, unusable{err}
	}
	if r.kept = p.run.Finish(); !alone {
		r.label = p.span.String() + ", "
	}
	r.found.reading.Kind, r.found.reading.Dropped = p.run.kind, r.kept.Dropped
	// The energies come first, with the sign, and then the other quantities.
	lead := cmp.Or(options.Quantity, model.ET)
	for _, leading := range []bool{true, false} {
		chosen := slices.DeleteFunc(slices.Clone(valid), func(i int) bool { return (p.run.estimators[i].quantity == lead) != leading })
		for _, i := range chosen {
			if !options.ReweightedOnly {
				r.addMean(i)
			}
		}
		if r.reweighs {
			r.addReweighted(chosen, leading)
		}
	}
	if len(r.found.measurements) == 0 {
		return finding{}, unusable{errors.New("--reweighted-only leaves nothing to check; give the energy with --energy")}
	}
	if first := r.found.measurements[0]; alone && first.short == nil && first.quantity.Argument() == nil {
		first.pool = 1
	}
	r.describeColumns()
	r.found.note(lacksEnergy(r.found))
	return r.found, nil
}

// withXi returns the system with the sign of ξ chosen.
func withXi(system model.System, sign int64) (model.System, error) {
	spec, xi := system.Spec(), system.Xi()
	spec.Statistics, spec.Xi = "", xi.Abs(xi).Mul(xi, big.NewRat(sign, 1)).RatString()
	return spec.System()
}

func (r *runMeasurer) findSystems() error {
	given := r.given(r.options)
	if plain, _, err := r.systemOf(r.run.constants, given, names.Unit{}, r.options); err == nil {
		r.findConversions(plain)
	}
	var unit names.Unit
	for _, e := range slices.Backward(r.run.estimators) {
		if r.converted[e.text] == 0 {
			unit = names.Unit{Energy: cmp.Or(e.unit.Energy, unit.Energy), Length: cmp.Or(e.unit.Length, unit.Length),
				Assumed: e.unit.Assumed || unit.Assumed, Quanta: e.unit.Quanta || unit.Quanta}
		}
	}
	system, all, err := r.systemOf(r.run.constants, given, unitToAsk(unit, given.spec()), r.options)
	if err == nil {
		err = checkQuanta(unit, system)
	}
	if err != nil {
		return err
	}
	r.sampled, r.found.reading.Parameters = system, all.describe(system)
	r.found.warn(r.overridden(system, r.options)...)
	if unit.Assumed && system.EnergyUnit() != "" && r.options.System.EnergyUnit == "" {
		r.found.warn(fmt.Sprintf("The energies are taken to be in %s, as %s writes them by default; give --input or --energy-unit otherwise.", unit.Energy, r.setup.Code))
	}
	exchanges := codes.Exchanges(system)
	switch r.reweighs = r.run.sign >= 0 && exchanges; {
	case r.reweighs:
		if r.sampled, err = withXi(system, 1); err == nil {
			r.fermions, err = withXi(system, -1)
		}
	case r.options.Sign != "" || r.options.ReweightedOnly:
		err = errors.New("--sign needs particles that exchange; give --statistics fermi and more than one particle")
	case r.setup != nil && r.setup.NoFermions && exchanges && system.Xi().Sign() < 0:
		r.found.warn(r.setup.Code + " samples bosons or distinguishable particles, and this file has no sign to reweight by, yet it was judged as fermions; see --statistics.")
	}
	return err
}

// findConversions marks each formula that already takes its columns to the unit of
// the system, as 2*PotEng/627.5 does, so that they are not converted twice. Where
// --tau is given, and so the user thinks in ħω, a formula may also take them to that.
func (r *runMeasurer) findConversions(system model.System) {
	isPlain := func(factor float64) bool {
		return slices.ContainsFunc([]float64{1, 2}, func(plain float64) bool { return math.Abs(math.Abs(factor)/plain-1) < 2e-3 })
	}
	for _, e := range r.run.estimators {
		converts := func(scale float64) bool {
			return e.asked && !slices.ContainsFunc(e.form.Terms, func(t formula.Term) bool { return isPlain(t.Factor) || !isPlain(t.Factor/scale) })
		}
		scale := e.unit.Scale(e.quantity, system)
		if converts(scale) {
			r.converted[e.text] = 1
			r.found.warn(fmt.Sprintf("The factors of %s already convert it from %v to the unit of the system, so beadref did not.", e.text, e.unit))
		} else if quantum, ok := names.Quantum(system); ok && e.unit.Energy != "" && isBare(r.options.System.Tau) && converts(scale/quantum) {
			r.converted[e.text] = quantum
			r.found.warn(fmt.Sprintf("The factors of %s convert it from %v to ħω, so it was read in that unit.", e.text, e.unit))
		}
	}
}

// validEstimators leaves out those of a code that do not hold for this system. One
// that the user asked for is checked, with a warning.
func (r *runMeasurer) validEstimators() (valid []int, err error) {
	for i, e := range r.run.estimators {
		reason := e.needs.Unmet(r.sampled)
		if lack := r.sampled.Undefined(e.quantity); lack != "" && e.asked {
			return nil, fmt.Errorf("there is no %s to compare with: %s", e.quantity, lack)
		} else if lack != "" {
			reason = "has nothing to compare with: " + lack
		}
		if reason != "" && e.asked {
			r.found.warn(fmt.Sprintf("The estimator %s %s.", e.text, reason))
		}
		if reason == "" || e.asked {
			valid = append(valid, i)
			continue
		}
		err = cmp.Or(err, fmt.Errorf("%s %s; see --statistics and --energy", e.text, reason))
		for _, t := range e.form.Terms {
			r.why[t.Column] = "it " + reason
		}
	}
	if valid == nil {
		return nil, err
	}
	return valid, nil
}

// scaleOf returns what brings an estimator to the system's units.
func (r *runMeasurer) scaleOf(e estimator) float64 {
	switch scale, own := e.unit.Scale(e.quantity, r.sampled), r.converted[strings.TrimSuffix(e.text, reweightedMark)]; {
	case own != 0:
		return own
	case e.unit.Assumed && r.options.System.EnergyUnit != "":
		return 1
	case e.perParticle:
		return scale * float64(r.sampled.Particles())
	default:
		return scale
	}
}

func (r *runMeasurer) addMean(i int) {
	e := r.run.estimators[i]
	estimate := r.kept.Mean(i)
	m := r.add(e, r.sampled, estimate, i, i)
	// Rounding averages out only where the values spread over several printed places.
	place := 0.0
	for _, t := range e.form.Terms {
		place += math.Abs(t.Factor*r.run.columns[t.Column].Factor) * r.run.lastPlace[t.Column]
	}
	if first := estimate.Levels[0]; first.Error*math.Sqrt(float64(first.Blocks*first.Rows)) < place/2 && m.value != nil {
		m.resolution = fromFloat(place*r.scaleOf(e), 3)
	}
}

// add makes a measurement from the estimate of some channels, and traces the first if it is not −1.
func (r *runMeasurer) add(e estimator, system model.System, estimate series.Estimate, traced int, channels ...int) *measurement {
	m := &measurement{source: r.label + e.text, run: r.label, column: e.text, system: system, quantity: e.quantity, estimator: e.kind}
	m.extra = !e.asked && e.quantity != model.ET && e.quantity != model.Sign && len(r.found.measurements) > 0 && r.found.measurements[0].quantity == model.ET
	if family := e.quantity.Family(); family != e.quantity {
		r.curves[family] = cmp.Or(r.curves[family], &curve{})
		m.curve = r.curves[family]
	}
	r.found.measurements = append(r.found.measurements, m)
	for _, t := range e.form.Terms {
		r.noteUse(t.Column, e)
	}
	for _, channel := range channels {
		if place := r.run.notFinite[channel]; place != "" {
			m.source, m.measured = place, "NaN"
			return m
		}
	}
	scale := r.scaleOf(e)
	m.setEstimate(estimate, scale, r.rows-r.kept.Dropped)
	trace := Trace{Check: len(r.found.measurements) - 1}
	if traced >= 0 {
		var means []float64
		means, trace.RowsPerMean = r.kept.Trace(traced)
		for _, mean := range means {
			trace.Means = append(trace.Means, scale*mean)
		}
	}
	for _, level := range estimate.Levels {
		trace.BlockRows, trace.Errors = append(trace.BlockRows, level.Rows), append(trace.Errors, scale*level.Error)
	}
	r.found.reading.Traces = append(r.found.reading.Traces, trace)
	return m
}

// setEstimate takes the mean of some rows, times a scale.
func (m *measurement) setEstimate(estimate series.Estimate, scale float64, rows int) {
	m.freedom = estimate.Freedom
	m.measured, m.error = strconv.FormatFloat(scale*estimate.Mean, 'g', 12, 64), strconv.FormatFloat(scale*estimate.Error, 'g', 4, 64)
	_ = m.parse() // both texts are numbers, or NaN if the signs sum to zero
	if !estimate.Levelled {
		m.short = &shortRun{estimate.Independent, func(chance float64) float64 { return scale * estimate.Reach(chance) }}
		m.doubt = fmt.Sprintf("the run is too short, or still drifting: over its %d rows the error bar has not levelled off; run longer", rows)
	}
}

const reweightedMark = ", reweighted"

// signSigmas is how far from zero an average sign must be to divide by it.
const signSigmas = 4

// addReweighted checks the sign with the energies, and then each estimator that may
// be weighted by it. A primitive one may not: it misses the derivative of the sign.
func (r *runMeasurer) addReweighted(chosen []int, withSign bool) {
	signChannel := len(r.run.estimators)
	sign, count := r.kept.Mean(signChannel), 0
	if r.readAs[r.run.sign] = "sign"; withSign && !r.options.ReweightedOnly {
		r.add(estimator{text: r.run.nameOf(r.run.sign), quantity: model.Sign}, r.fermions, sign, signChannel, signChannel)
	}
	for _, i := range chosen {
		e := r.run.estimators[i]
		if e.kind == diagnose.Primitive || e.asked && !withSign && r.fermions.Undefined(e.quantity) != "" {
			continue
		}
		e.text, count = e.text+reweightedMark, count+1
		m := r.add(e, r.fermions, r.kept.Ratio(signChannel+1+i, signChannel), -1, i, signChannel)
		if m.column, m.reweighted = r.run.estimators[i].text, true; math.Abs(sign.Mean) <= signSigmas*sign.Error {
			m.short, m.doubt = nil, fmt.Sprintf("the average sign, %.2g ± %.1g, is consistent with zero, so reweighting tells nothing; run longer or warmer", sign.Mean, sign.Error)
		}
	}
	if withSign && count == 0 && len(chosen) > 0 {
		r.found.measurements = append(r.found.measurements, &measurement{source: r.label + "reweighted", system: r.fermions, quantity: r.run.estimators[chosen[0]].quantity,
			doubt: "only a virial estimator may be reweighted by the sign, and none is given"})
	}
}

func (r *runMeasurer) noteUse(column int, e estimator) {
	role := "energy"
	if !e.quantity.IsEnergy() {
		role = string(e.quantity)
	}
	if e.perParticle {
		role += " per particle"
	}
	if unit := r.run.columns[column].Unit.For(e.quantity); !unit.IsZero() && (!unit.Assumed || r.sampled.EnergyUnit() == unit.Energy) {
		role += " in " + unit.String()
	}
	r.readAs[column] = cmp.Or(r.readAs[column], role)
}

func (r *runMeasurer) describeColumns() {
	for _, s := range r.run.settings {
		r.readAs[s.column] = s.Key
	}
	for _, c := range r.run.counters {
		if c.trusted {
			r.readAs[c.column] = "a counter"
		}
	}
	for i, c := range r.run.columns {
		column := Column{Name: r.run.nameOf(i), ReadAs: r.readAs[i]}
		if column.ReadAs == "" {
			column.ReadAs, column.Reason = ignored, cmp.Or(c.Fault, r.why[i], c.Why, "no estimator that is checked uses it")
			if len(r.options.Energies) > 0 {
				column.Reason = "neither --energy nor --observe uses it"
			}
		}
		r.found.reading.Columns = append(r.found.reading.Columns, column)
	}
}
