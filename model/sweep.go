package model

import (
	"cmp"
	"fmt"
	"math/big"
	"strconv"
	"strings"
)

// Systems is a sequence of systems, such as a [Sweep] or a [List].
type Systems interface {
	Len() int
	// At returns system i, or the reason why it cannot exist.
	At(i int) (System, error)
}

// A List is systems held in a slice.
type List []System

// Len returns the number of systems.
func (l List) Len() int { return len(l) }

// At returns system i.
func (l List) At(i int) (System, error) { return l[i], nil }

// A Sweep is the product of a Spec's lists. From slowest to fastest, its rows
// vary the propagator, d, r_s, the beads, the time step, the temperature and n.
type Sweep struct {
	setting     *setting
	propagators *list[*Propagator]
	dimensions  *list[int64]
	radii       *list[*big.Rat]
	beads       *list[int64]
	steps       *list[heat]
	heats       *list[heat]
	species     *list[[]int]
	// beadsFromStep is set where the time step and the temperature give the beads.
	beadsFromStep bool
}

// Sweep returns the systems that s describes.
func (s Spec) Sweep() (*Sweep, error) {
	for _, key := range SpecKeys() {
		*s.Field(key) = strings.TrimSpace(*s.Field(key))
	}
	err := s.checkPresence()
	if err != nil {
		return nil, err
	}
	w := &Sweep{beadsFromStep: s.Beads == "" && s.TimeStep != ""}
	if w.setting, err = parseSetting(s); err != nil {
		return nil, err
	}
	if w.species, err = parseList("n", s.N, addSpecies); err != nil {
		return nil, err
	}
	axes, _ := w.setting.axes()
	if w.dimensions, err = parseList("d", cmp.Or(string(s.D), strconv.Itoa(axes)), w.addDimensions); err != nil {
		return nil, err
	}
	if w.beads, err = parseList("beads", cmp.Or(s.Beads, "inf"), addBeads); err != nil {
		return nil, err
	}
	if w.propagators, err = parseList("propagator", cmp.Or(s.Propagator, "pa"), addPropagator); err != nil {
		return nil, err
	}
	if w.radii, err = parseOptionalList("rs", s.Rs, addRadii); err != nil {
		return nil, err
	}
	if w.steps, err = w.setting.parseHeats("time-step", s.TimeStep); err != nil {
		return nil, err
	}
	if w.heats, err = w.setting.parseHeats(s.heatKey(), *s.Field(s.heatKey())); err != nil {
		return nil, err
	}
	rows := 1.0
	for _, size := range w.sizes() {
		rows *= float64(size)
	}
	if rows > MaxRows {
		return nil, tooManyRows(fmt.Sprintf("%.7g", rows))
	}
	return w, nil
}

// sizes lists the lengths of the lists, the fastest first.
func (w *Sweep) sizes() [7]int {
	return [7]int{w.species.len(), w.heats.len(), w.steps.len(), w.beads.len(), w.radii.len(), w.dimensions.len(), w.propagators.len()}
}

// Len returns the number of rows.
func (w *Sweep) Len() int {
	if w.setting == nil {
		return 0
	}
	rows := 1
	for _, size := range w.sizes() {
		rows *= size
	}
	return rows
}

// Varying lists the keys that have more than one value, in the order of
// [SpecKeys]. The time step is never one of them: the beads or τ vary in its place.
func (w *Sweep) Varying() []string {
	if w.Len() == 0 {
		return nil
	}
	sizes := map[string]int{
		"n": w.species.len(), "d": w.dimensions.len(), "beads": w.beads.len(), "propagator": w.propagators.len(), "rs": w.radii.len(),
		w.heats.at(0).key: w.heats.len(),
	}
	if w.beadsFromStep {
		sizes["beads"] = w.steps.len() * w.heats.len()
	} else if w.heats.at(0).isAbsent() {
		sizes["tau"] = w.steps.len() * w.beads.len()
	}
	var keys []string
	for _, key := range SpecKeys() {
		if sizes[key] > 1 {
			keys = append(keys, key)
		}
	}
	return keys
}

// At returns row i. It fails where the row's values do not go together, as
// when the coupling unbinds that many particles.
func (w *Sweep) At(i int) (System, error) {
	if i < 0 || i >= w.Len() {
		return System{}, fmt.Errorf("the sweep has %d rows, so no row %d", w.Len(), i)
	}
	var index [7]int
	for k, size := range w.sizes() {
		index[k], i = i%size, i/size
	}
	s := System{
		setting:    w.setting,
		species:    w.species.at(index[0]),
		heat:       w.heats.at(index[1]),
		beads:      w.beads.at(index[3]),
		radius:     w.radii.at(index[4]),
		dimension:  int(w.dimensions.at(index[5])),
		propagator: w.propagators.at(index[6]),
	}
	if step := w.steps.at(index[2]); !step.isAbsent() {
		if err := s.applyStep(step, w.beadsFromStep); err != nil {
			return System{}, flagError("time-step", err)
		}
	}
	if s.heat.key == "theta" {
		s.heat.tau = new(big.Rat).SetFloat64(s.tauFromTheta().Float64())
	}
	if err := s.check(); err != nil {
		return System{}, fmt.Errorf("%v: %w", s, err)
	}
	return s, nil
}

// The plus of an exponent, as in 1e+6, separates no species.
var withoutExponentPlus = strings.NewReplacer("e+", "e", "E+", "e")

func addSpecies(l *list[[]int], item string) error {
	item = withoutExponentPlus.Replace(item)
	if !strings.Contains(item, "+") {
		count, at, err := parseCounts(item, MaxParticles)
		if err != nil {
			return err
		}
		return l.add(count, func(i int) []int { return []int{int(at(i))} })
	}
	if strings.Count(item, "+") >= maxSpecies {
		return limitError(fmt.Sprintf("give at most %d species; for distinguishable particles use --statistics boltzmann", maxSpecies))
	}
	if strings.Contains(item, ":") {
		return fmt.Errorf("%s mixes species with a range; list them, as in 2+1,3+1", quote(item))
	}
	var species []int
	total := 0
	for text := range strings.SplitSeq(item, "+") {
		_, at, err := parseCounts(text, MaxParticles)
		if err != nil {
			return err
		}
		species = append(species, int(at(0)))
		if total += int(at(0)); total > MaxParticles {
			return limitError(fmt.Sprintf("give at most %d particles in all", MaxParticles))
		}
	}
	return l.addOne(species)
}

func (w *Sweep) addDimensions(l *list[int64], item string) error {
	count, at, err := parseCounts(item, MaxDimension)
	if err != nil {
		return err
	}
	if axes, flag := w.setting.axes(); axes > 1 && (count > 1 || at(0) != int64(axes)) {
		return fmt.Errorf("%s conflicts with %s, which has %d axes; give one value for each axis", quote(item), flag, axes)
	}
	return l.add(count, at)
}

func addBeads(l *list[int64], item string) error {
	switch strings.ToLower(item) {
	case "inf", "infinity", "∞", "continuum":
		return l.addOne(0)
	}
	count, at, err := parseCounts(item, maxBeads)
	if err != nil {
		return fmt.Errorf("%w, or inf for the continuum", err)
	}
	return l.add(count, at)
}

func addPropagator(l *list[*Propagator], item string) error {
	p, err := primitive()
	if item != "pa" {
		p, err = parsePropagator(item)
	}
	if err != nil {
		return err
	}
	return l.addOne(p)
}
