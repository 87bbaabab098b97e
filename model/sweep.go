package model

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"
	"slices"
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
// vary the propagator, d, the beads, the temperature and n.
type Sweep struct {
	setting     *setting
	propagators *list[*Propagator]
	dimensions  *list[int64]
	beads       *list[int64]
	heats       *list[heat]
	species     *list[[]int]
}

// A heat is a temperature, as written and as τ.
type heat struct {
	written *big.Rat
	unit    EnergyUnit
	isTau   bool
	tau     *big.Rat // 1/(k_B T), in the inverse energy unit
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
	w := &Sweep{}
	if w.setting, err = parseSetting(s); err != nil {
		return nil, err
	}
	if w.species, err = parseList("n", s.N, addSpecies); err != nil {
		return nil, err
	}
	if w.dimensions, err = parseList("d", cmp.Or(string(s.D), strconv.Itoa(len(w.setting.omegaSquared))), w.addDimensions); err != nil {
		return nil, err
	}
	if w.beads, err = parseList("beads", s.Beads, addBeads); err != nil {
		return nil, err
	}
	if w.propagators, err = parseList("propagator", cmp.Or(s.Propagator, "pa"), addPropagator); err != nil {
		return nil, err
	}
	if s.Tau != "" {
		w.heats, err = parseList("tau", s.Tau, w.addTaus)
	} else {
		w.heats, err = w.parseTemperatures(s.Temperature)
	}
	if err != nil {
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
func (w *Sweep) sizes() [5]int {
	return [5]int{w.species.len(), w.heats.len(), w.beads.len(), w.dimensions.len(), w.propagators.len()}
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

// Varying lists the keys that have more than one value, in the order of [SpecKeys].
func (w *Sweep) Varying() (keys []string) {
	if w.Len() == 0 {
		return nil
	}
	temperature := "temperature"
	if w.heats.at(0).isTau {
		temperature = "tau"
	}
	sizes := w.sizes()
	for _, key := range SpecKeys() {
		if k := slices.Index([]string{"n", temperature, "beads", "d", "propagator"}, key); k >= 0 && sizes[k] > 1 {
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
	var index [5]int
	for k, size := range w.sizes() {
		index[k], i = i%size, i/size
	}
	s := System{
		setting:    w.setting,
		species:    w.species.at(index[0]),
		heat:       w.heats.at(index[1]),
		beads:      w.beads.at(index[2]),
		dimension:  int(w.dimensions.at(index[3])),
		propagator: w.propagators.at(index[4]),
	}
	if err := s.check(); err != nil {
		return System{}, fmt.Errorf("%v: %w", s, err)
	}
	return s, nil
}

func addSpecies(l *list[[]int], item string) error {
	// The plus of an exponent, as in 1e+6, separates nothing.
	item = strings.NewReplacer("e+", "e", "E+", "e").Replace(item)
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
	if axes := len(w.setting.omegaSquared); axes > 1 && (count > 1 || at(0) != int64(axes)) {
		flag := "--omega"
		if strings.Contains(w.setting.spec.Spring, ",") {
			flag = "--spring"
		}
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

func parsePositiveProgression(text string) (progression, error) {
	p, err := parseProgression(text)
	if err == nil && (p.first.Sign() <= 0 || p.last().Sign() <= 0) {
		err = fmt.Errorf("%s is not positive; give a number above 0", quote(text))
	}
	return p, err
}

func (w *Sweep) addTaus(l *list[heat], item string) error {
	p, err := parsePositiveProgression(item)
	if err != nil {
		return err
	}
	if !tauBounds.contains(p.first) || !tauBounds.contains(p.last()) {
		return limitError(fmt.Sprintf("%s is out of range; give τ from %v", quote(item), tauBounds))
	}
	return l.add(p.count, func(i int) heat {
		tau := p.at(i)
		if w.setting.unit == "" {
			return heat{written: tau, isTau: true, tau: tau}
		}
		return heat{written: tau, isTau: true, tau: new(big.Rat).Quo(tau, w.setting.quantum)}
	})
}

// parseTemperatures lets the last unit serve every number without one, as in
// "10,20:40:5K".
func (w *Sweep) parseTemperatures(text string) (*list[heat], error) {
	_, lastUnit, _ := cutUnit(text) // a bad unit is reported with its item
	return parseList("temperature", text, func(l *list[heat], item string) error {
		fields := strings.SplitN(item, ":", 4)
		var unit EnergyUnit
		for i, field := range fields {
			number, own, err := cutUnit(field)
			if err != nil {
				return err
			}
			if own != "" && unit != "" && own != unit {
				return fmt.Errorf("the range %s mixes units; use one", quote(item))
			}
			fields[i], unit = number, cmp.Or(own, unit)
		}
		unit = cmp.Or(unit, lastUnit)
		p, err := parsePositiveProgression(strings.Join(fields, ":"))
		if err != nil {
			return err
		}
		inverseSize := big.NewRat(1, 1)
		switch {
		case unit == "" && w.setting.unit != "":
			return errors.New("give its unit too, such as 17.4K")
		case unit != "" && w.setting.unit == "":
			return errors.New("a physical temperature needs the size of the trap; give --hbar-omega, or --spring with --mass")
		case unit != "":
			inverseSize = w.setting.unit.in(unit)
		}
		return l.add(p.count, func(i int) heat {
			temperature := p.at(i)
			return heat{written: temperature, unit: unit, tau: new(big.Rat).Quo(inverseSize, temperature)}
		})
	})
}
