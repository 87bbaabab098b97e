package validate

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/beadref/beadref/internal/decimal"
	"github.com/beadref/beadref/model"
	"github.com/beadref/beadref/validate/internal/names"
)

// parameters is a Spec in which each field knows where it came from.
type parameters []Parameter

func parametersOf(spec model.Spec, origin Origin, source string) (list parameters) {
	for _, key := range model.SpecKeys() {
		if value := *spec.Field(key); value != "" {
			list = append(list, Parameter{key, value, origin, source})
		}
	}
	return list
}

func (p parameters) spec() (spec model.Spec) {
	for _, parameter := range p {
		*spec.Field(parameter.Name) = parameter.Value
	}
	return spec
}

func (p parameters) find(key string) (Parameter, bool) {
	if at := slices.IndexFunc(p, func(parameter Parameter) bool { return parameter.Name == key }); at >= 0 {
		return p[at], true
	}
	return Parameter{}, false
}

// rivals are keys that say one thing in different ways.
var rivals = [][]string{{"tau", "temperature", "theta"}, {"statistics", "xi"}, {"hbar-omega", "spring", "box", "rs", "potential"}}

// settles reports whether a spec gives a key, itself or by a rival.
func settles(spec model.Spec, key string) bool {
	for _, group := range rivals {
		if slices.Contains(group, key) {
			return slices.ContainsFunc(group, func(rival string) bool { return *spec.Field(rival) != "" })
		}
	}
	return *spec.Field(key) != ""
}

// over adds, from each weaker list in turn, what is still open.
func (p parameters) over(weaker ...parameters) parameters {
	p = slices.Clip(p)
	for _, list := range weaker {
		spec := p.spec()
		for _, parameter := range list {
			isMoot := parameter.Name == "mass" && spec.Rs != "" || parameter.Name == "box" && spec.Omega+spec.Coupling != "" && parameter.Origin == FromInput
			if !settles(spec, parameter.Name) && (!isMoot || parameter.Origin == FromFlag) {
				p = append(p, parameter)
			}
		}
	}
	return p
}

// given returns what is known of a part apart from its columns. Flags override the
// input, that overrides the lines of the file, and those the code's defaults.
func (p *part) given(options Options) parameters {
	flags := parametersOf(options.System, FromFlag, "")
	if p.setup == nil {
		return flags.over(p.stated)
	}
	input := parametersOf(p.setup.Spec, FromInput, p.setup.File)
	if isBare(options.System.Tau) {
		input = quantumOf(flags.over(input)).over(input)
	}
	return flags.over(input, p.stated, parametersOf(p.setup.Defaults, FromDefault, p.setup.Code))
}

// isBare reports whether a parameter is given, and has no unit.
func isBare(text string) bool { return strings.TrimRight(text, "0123456789.") != text }

// quantumOf turns an input's spring, which is in atomic units, into the ħω that a bare --tau is measured against.
func quantumOf(all parameters) parameters {
	spring, _ := all.find("spring")
	system, err := model.Spec{N: "1", Beads: "1", Temperature: "1K", Spring: spring.Value, Mass: all.spec().Mass, EnergyUnit: string(model.Hartree)}.System()
	if err != nil || spring.Origin != FromInput {
		return nil
	}
	quantum, _ := names.Quantum(system)
	return parameters{{"hbar-omega", strconv.FormatFloat(quantum, 'g', 13, 64) + string(model.Hartree), FromInput, spring.Source}}
}

func (p *part) context(options Options) names.Context {
	return names.Context{Quantity: options.Quantity, Given: p.given(options).spec()}
}

// isPhysical reports whether a spec can have a unit of energy.
func isPhysical(spec model.Spec) bool {
	hasUnit := func(text string) bool { return text != "" && !isBare(text) }
	return spec.HbarOmega != "" || spec.Rs != "" ||
		spec.Mass != "" && (spec.EnergyUnit+spec.LengthUnit != "" || slices.ContainsFunc([]string{spec.Temperature, spec.Tau, spec.TimeStep, spec.Box, spec.Mass}, hasUnit))
}

// unitToAsk returns the part of a value's unit that its system can take. It cannot
// where the unit gives a parameter its meaning, as for a well's polynomial.
func unitToAsk(unit names.Unit, spec model.Spec) names.Unit {
	switch {
	case !isPhysical(spec):
	case spec.Potential != "":
		return names.Unit{}
	case spec.Box != "":
		unit.Length = ""
	}
	return unit
}

// A conflict between the columns and the flags stops the file, since no row could be trusted.
type conflict struct{ error }

func (c conflict) Unwrap() error { return c.error }

// A strayStep is a column's time step that does not fit the rest of its row.
type strayStep Parameter

func (s strayStep) Error() string {
	return fmt.Sprintf("the column %.40q is read as the time step τ/N, but %s does not fit the beads and the temperature; "+
		"if it is something else, such as the step of the dynamics, leave it out with --columns", s.Source, s.Value)
}

// checkQuanta refuses values in ħω for a system in physical units that has no one ω.
func checkQuanta(unit names.Unit, system model.System) error {
	if _, hasQuantum := names.Quantum(system); unit.Quanta && !hasQuantum && system.EnergyUnit() != "" {
		return fmt.Errorf("the values are in ħω, but the system's energies are in %s; give the system without units, by --tau", system.EnergyUnit())
	}
	return nil
}

// systemOf joins the parameters of a row with those given, and asks for the unit
// of the row's values unless a flag has chosen one.
func (p *part) systemOf(row, given parameters, unit names.Unit, options Options) (model.System, parameters, error) {
	all := row.over(given)
	spec := all.spec()
	if p.setup != nil {
		for _, lack := range p.setup.Lacks {
			if !settles(spec, lack.Key) && (lack.Key != "mass" || spec.HbarOmega+spec.Rs == "") && (lack.Key != "beads" || spec.TimeStep == "") {
				return model.System{}, nil, fmt.Errorf("in the input, %s", lack.Advice)
			}
		}
		if n, err := strconv.Atoi(spec.N); err == nil && 1 < p.setup.Bosons && p.setup.Bosons < n && n-p.setup.Bosons < 1e4 {
			spec.N = strconv.Itoa(p.setup.Bosons) + strings.Repeat("+1", n-p.setup.Bosons)
		}
	}
	if step, found := all.find("time-step"); found && step.Origin != FromFlag {
		_, isOwn := row.find(step.Name)
		switch spec = snapTimeStep(spec); {
		case !contradictsTimeStep(spec):
		case isOwn:
			return model.System{}, nil, conflict{strayStep(step)}
		default: // a line may give the step of the dynamics, or of a move
			spec.TimeStep = ""
		}
	}
	if err := checkAgainstFlags(row, spec, options.System); err != nil {
		return model.System{}, nil, err
	}
	if !unit.IsZero() && isPhysical(spec) {
		all = all.over(parametersOf(model.Spec{EnergyUnit: string(unit.Energy), LengthUnit: string(unit.Length)}, FromColumn, ""))
		spec.EnergyUnit, spec.LengthUnit = all.spec().EnergyUnit, all.spec().LengthUnit
	}
	system, err := spec.System()
	if err == nil && !unit.IsZero() && !unit.Assumed && system.EnergyUnit() == "" {
		err = fmt.Errorf("the values are in %v, so the system needs physical units too: give --hbar-omega, or --spring with --mass, or for a box or a well --mass", unit)
	}
	return system, all, err
}

// checkAgainstFlags wants one system whether the columns or the flags come first.
func checkAgainstFlags(row parameters, byRow, flags model.Spec) error {
	if !slices.ContainsFunc(row, func(p Parameter) bool { return settles(flags, p.Name) }) {
		return nil
	}
	byFlags := snapTimeStep(parametersOf(flags, FromFlag, "").over(parametersOf(byRow, FromColumn, "")).spec())
	byFlags.EnergyUnit, byFlags.LengthUnit = byRow.EnergyUnit, byRow.LengthUnit
	fromRow, rowErr := byRow.System()
	if rowErr == nil && fromRow.EnergyUnit() != "" {
		byFlags.EnergyUnit, byFlags.LengthUnit = string(fromRow.EnergyUnit()), string(fromRow.LengthUnit())
	}
	if fromFlags, flagErr := byFlags.System(); rowErr == nil && (flagErr != nil || fromRow.FullKey() != fromFlags.FullKey()) {
		return conflict{fmt.Errorf("the columns give %v, but the flags give %v; leave one out. "+
			"If a column named tau is the time step, call it dtau with --columns", fromRow, byFlags)}
	}
	return nil
}

// contradictsTimeStep reports whether a spec is a system, but only without its time step.
func contradictsTimeStep(spec model.Spec) bool {
	if _, err := spec.System(); err == nil {
		return false
	}
	spec.TimeStep = ""
	_, err := spec.System()
	return err == nil && spec.Beads != ""
}

// snapTimeStep reads a time step that is rounded, such as 0.333 at τ = 8, as the one
// number of beads that it fits. Any other is left for the model to take or refuse.
func snapTimeStep(spec model.Spec) model.Spec {
	printed, err := decimal.Parse(spec.TimeStep)
	tau, tauErr := strconv.ParseFloat(spec.Tau, 64)
	if temperature, err := strconv.ParseFloat(spec.Temperature, 64); err == nil {
		tau, tauErr = 1/temperature, nil
	}
	if err != nil || tauErr != nil {
		return spec
	}
	step, slack := toFloat(printed), toFloat(printed.LastPlace())/2
	fits := func(beads float64) bool { return math.Abs(tau/beads-step) <= slack+1e-14*step }
	if beads, err := strconv.ParseFloat(spec.Beads, 64); err == nil && fits(beads) {
		spec.TimeStep = ""
	} else if step == 0 && spec.Beads == "" {
		spec.Beads, spec.TimeStep = "inf", ""
	} else if beads := math.Round(tau / step); spec.Beads == "" && fits(beads) && !fits(beads-1) && !fits(beads+1) {
		spec.Beads, spec.TimeStep = strconv.FormatFloat(beads, 'f', 0, 64), ""
	}
	return spec
}

// describe lists every parameter of a system with its origin. Those that the model
// filled in are defaults, or follow from the time step.
func (p parameters) describe(system model.System) (list []Parameter) {
	spec := system.Spec()
	if system.Kind() == model.Trap && system.EnergyUnit() == "" && spec.Spring == "" {
		spec.Omega, spec.Mass = cmp.Or(spec.Omega, "1"), cmp.Or(spec.Mass, "1")
	}
	for _, parameter := range parametersOf(spec, FromDefault, "") {
		keys := []string{parameter.Name}
		switch parameter.Name {
		case "statistics":
			keys = append(keys, "xi")
		case "beads", "tau":
			keys = append(keys, "time-step")
		}
		for _, key := range slices.Backward(keys) {
			if given, found := p.find(key); found {
				parameter.Origin, parameter.Source = given.Origin, given.Source
			}
		}
		list = append(list, parameter)
	}
	return list
}
