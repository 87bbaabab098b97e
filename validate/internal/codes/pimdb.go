package codes

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"sync"

	"gopkg.in/ini.v1"

	"github.com/beadref/beadref/model"
	"github.com/beadref/beadref/validate/internal/names"
	"github.com/beadref/beadref/validate/internal/tables"
)

var pimdBSection = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`(?im)^\s*\[(simulation|external_potential)\]`) })

func pimdB() *Code {
	return &Code{
		Name:         "pimd-b",
		writes:       pimdBWrites,
		withoutInput: func(string) *Setup { return newPimdBSetup(names.Unit{Energy: model.Kelvin, Assumed: true}, 1) },
		takes:        func(text string) bool { return pimdBSection().MatchString(text) },
		readInput:    readPimdB,
	}
}

// pimdBWrites wants more than the names step, kinetic and potential, which anyone
// might choose: a name of pimd-b's own, or its way of centring them in 16 places.
func pimdBWrites(head []tables.Line) bool {
	header := wordList(strings.ToLower(head[0].Text))
	return strings.HasPrefix(head[0].Text, "      step           kinetic     ") || header.has("step") &&
		(header.has("cl_kinetic") && header.has("cl_spring") || header.has("ext_pot") && header.has("int_pot") && header.has("virial"))
}

var pimdBMeanings = meanings{
	"kinetic": primitiveKinetic, "virial": virialKinetic, "potential": {},
	"ext_pot": {Why: "it is part of potential"}, "int_pot": {Why: "it is part of potential"},
	"temperature": classical, "cl_kinetic": classical, "cl_spring": classical,
}

// newPimdBSetup describes a run whose energies are written in factor times the unit.
func newPimdBSetup(unit names.Unit, factor float64) *Setup {
	s := &Setup{Defaults: model.Spec{D: "3", Statistics: "boltzmann"}, Centre: Centre{Setting: "fixcom"}, NoFermions: true}
	s.describe = func(header []string, _ []tables.Line) (layout Layout, err error) {
		for _, name := range header {
			column := pimdBMeanings.of(strings.ToLower(name), unit)
			column.Factor = factor
			layout.Columns = append(layout.Columns, column)
		}
		if slices.Contains(header, "prob_dist") {
			s.Defaults.Statistics = "bose"
		}
		layout.Recipes = energyRecipes("potential", "kinetic", "virial")
		return layout, nil
	}
	return s
}

// pimdBKnown lists, by section, the keys that are read below or change nothing.
// Every key of [output] and [observables] only chooses what is written.
var pimdBKnown = map[string]wordList{
	"simulation": "nbeads bosonic fixcom pbc thermostat enable_thermostat classical " +
		"dt steps sfreq threshold seed gamma nchains nmthermostat propagator initial_position initial_velocity " +
		"initial_position_unit initial_position_frame initial_position_frame_mode initial_velocity_unit initial_velocity_frame initial_velocity_frame_mode",
	"system":                "natoms temperature mass size",
	"external_potential":    "name omega strength location amplitude phase",
	"interaction_potential": "name omega strength cutoff",
}

// A pimdBInput is an ini file that is being read into a Setup.
type pimdBInput struct {
	file *ini.File
	err  error
}

// value takes the first of two equal keys, as pimd-b does.
func (in *pimdBInput) value(section, key, otherwise string) string {
	if values := in.file.Section(section).Key(key).ValueWithShadows(); len(values) > 0 {
		return cmp.Or(strings.ToLower(strings.TrimSpace(values[0])), otherwise)
	}
	return otherwise
}

func (in *pimdBInput) amount(section, key, otherwise string) (value, unit string) {
	value, unit, _ = strings.Cut(strings.Join(strings.Fields(in.value(section, key, otherwise)), " "), " ")
	return value, unit
}

func (in *pimdBInput) check(key string, err error) {
	if err != nil {
		in.err = cmp.Or(in.err, fmt.Errorf("%s: %w", key, err))
	}
}

func (in *pimdBInput) energy(section, key, otherwise string) string {
	text, err := atomicEnergy(in.amount(section, key, otherwise))
	in.check(key, err)
	return text
}

func (in *pimdBInput) isOn(key, otherwise string) bool {
	word := in.value("simulation", key, otherwise)
	on, ok := truth(word)
	if !ok {
		in.check(key, fmt.Errorf("%.40q is neither true nor false", word))
	}
	return on
}

const maxIniBytes = 1 << 20

func readPimdB(text string) (*Setup, error) {
	if len(text) > maxIniBytes {
		return nil, fmt.Errorf("%w: pimd-b's ini may be 1 MiB long", model.ErrLimit)
	}
	file, err := ini.LoadSources(ini.LoadOptions{Insensitive: true, AllowShadows: true}, []byte(text))
	if err != nil {
		return nil, fmt.Errorf("this is not pimd-b's ini: %.100s", err)
	}
	in := &pimdBInput{file: file}
	unitName := in.value("observables", "energy", "kelvin")
	unit, factor := atomicUnit(strings.TrimPrefix(unitName, "none"))
	if unit == "" {
		return nil, fmt.Errorf("energy = %.40q in [observables] is not a known unit", unitName)
	}
	s := newPimdBSetup(names.Unit{Energy: unit}, factor)
	s.holdCentre(in.isOn("fixcom", "true"), "false")
	in.readSystem(s)
	in.readPotentials(s)
	if in.value("simulation", "thermostat", "") == "none" || !in.isOn("enable_thermostat", "true") {
		s.refuse("A run with no thermostat (thermostat = none)", "does not sample the canonical ensemble")
	}
	if in.isOn("classical", "false") {
		s.refuse("classical = true", "turns off the ring polymer")
	}
	for _, section := range file.Sections() {
		for _, key := range section.Keys() {
			if !wordList("output observables").has(section.Name()) && !pimdBKnown[section.Name()].has(key.Name()) {
				s.warnOfUnknown(key.Name())
			} else if len(key.ValueWithShadows()) > 1 {
				s.warn("The input sets %.40s twice. pimd-b takes the first value, and so does beadref.", key.Name())
			}
		}
	}
	return s, in.err
}

// readSystem keeps what the file says apart from pimd-b's defaults.
func (in *pimdBInput) readSystem(s *Setup) {
	place := func(section, key string) *model.Spec {
		if in.value(section, key, "") == "" {
			return &s.Defaults
		}
		return &s.Spec
	}
	place("system", "natoms").N = in.value("system", "natoms", "1")
	place("simulation", "nbeads").Beads = in.value("simulation", "nbeads", "4")
	place("system", "temperature").Temperature = in.energy("system", "temperature", "1 kelvin")
	place("simulation", "bosonic").Statistics = map[bool]string{false: "boltzmann", true: "bose"}[in.isOn("bosonic", "false")]
	mass, err := atomicMass(in.amount("system", "mass", "1 dalton"))
	in.check("mass", err)
	place("system", "mass").Mass = spell(mass)
}

func (in *pimdBInput) readPotentials(s *Setup) {
	switch trap, periodic := in.value("external_potential", "name", "free"), in.isOn("pbc", "false"); {
	case trap == "free" && periodic:
		size, unitName := in.amount("system", "size", "1 picometer")
		unit, factor := atomicLength(unitName)
		if unit == "" {
			in.check("size", fmt.Errorf("unknown unit %.40q", unitName))
		}
		s.Spec.Box = spell(number(size)*factor) + string(unit)
	case periodic:
		s.refuse("pbc = true", "wraps the external potential and the springs round a box")
	case trap == "harmonic":
		s.Spec.HbarOmega = in.energy("external_potential", "omega", "1 millielectronvolt")
	default:
		s.lack("spring", "the external potential is %.40q, not a harmonic trap; if it is a polynomial on each axis, give --potential", trap)
	}
	switch pair, cutoff := in.value("interaction_potential", "name", "free"), in.value("interaction_potential", "cutoff", "-1"); {
	case pair == "free" || number(strings.Fields(cutoff)[0]) == 0:
	case pair != "harmonic":
		s.refuse(fmt.Sprintf("The pair potential %.40q", pair), "is not harmonic")
	case number(strings.Fields(cutoff)[0]) > 0:
		s.refuse("A cutoff", "truncates the pair potential")
	default:
		s.lack("coupling", "the pair potential is harmonic; give its strength with --coupling")
	}
}
