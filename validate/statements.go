package validate

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/beadref/beadref/internal/textinput"
	"github.com/beadref/beadref/model"
	"github.com/beadref/beadref/validate/internal/names"
	"github.com/beadref/beadref/validate/internal/tables"
)

// statements are what the lines of a file have said so far about the system.
type statements struct {
	stated    parameters
	stating   map[string]bool // the places of the lines that gave those
	suggested []suggestion
	// Some call the inverse temperature tau, and others the time step. It is the
	// second in a file that has both a line for tau and one for beta or the temperature.
	tauLine  Parameter
	hasOther bool
}

// A suggestion is a name and a value in free text. It is too unsure to be taken
// for a parameter, but draws a warning if the system has another value.
type suggestion struct {
	name, value, place string
	keys               []string // what it may stand for
}

// state takes a line such as "beta = 4", which holds for the tables below it.
func (s *statements) state(name, value, place string) bool {
	key, unit := names.Setting(name)
	text, err := parameterText(key, value, unit.Suffix(key), new(textinput.Numbers))
	if key == "" || value == "" || err != nil || !isPlausible(key, text) {
		s.suggest(name, value, place)
		return false
	}
	given := parameters{{key, text, FromInput, place}}
	switch {
	case names.IsTau(name) && s.hasOther:
		given[0].Name = "time-step"
	case names.IsTau(name):
		s.tauLine = given[0]
	case (key == "tau" || key == "temperature") && !s.hasOther:
		if s.hasOther = true; s.tauLine.Value != "" {
			given = append(given, Parameter{"time-step", s.tauLine.Value, FromInput, s.tauLine.Source})
		}
	}
	s.stated, s.stating[place] = given.over(s.stated), true
	return true
}

// suggest keeps the last value of each name. They are few, since only known names count.
func (s *statements) suggest(name, value, place string) {
	keys := names.Suggests(name)
	if strings.EqualFold(name, "potential") || name == "V(x)" {
		keys = []string{"potential"}
	}
	if keys != nil && value != "" {
		s.suggested = append(slices.DeleteFunc(slices.Clone(s.suggested), func(old suggestion) bool { return slices.Equal(old.keys, keys) }), suggestion{name, value, place, keys})
	}
}

var looseAssignment = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`((?i:potential)|V\(x\))\s*[=:]\s*([^,;]*x[^,;]*)|(\pL[\pL_]*)\s*=\s*(\d*\.?\d+(?:[eE][-+]?\d+)?)(?:$|[\s,;)])`)
})

// readComments reads the lines above a table.
func (t *tableReader) readComments() {
	for _, line := range t.output.Table.Preamble {
		place := span{first: line.Number, last: line.Number}.String()
		if comment, ok := line.Comment(); ok {
			for _, a := range tables.ParseAssignments(comment) {
				t.state(a.Name, a.Value, place)
			}
		}
		for _, parts := range looseAssignment().FindAllStringSubmatch(line.Text, maxRemarks) {
			if !t.stating[place] {
				t.suggest(parts[1]+parts[3], strings.TrimSpace(parts[2]+parts[4]), place)
			}
		}
	}
}

// takeSettings remembers the parameters of a single record of names and values. It
// reports whether that is all that the record holds.
func (t *tableReader) takeSettings() bool {
	table := t.output.Table
	if table.Layout == tables.Columns || len(t.ahead) != 1 {
		return false
	}
	taken := 0
	for i, name := range table.Names {
		if t.state(name, t.ahead[0].cells[i], t.ahead[0].placeOf(i)) {
			taken++
		}
	}
	return taken == table.Width
}

// differs reports whether a parameter makes another system of this one. It is not
// known where the two make no system together.
func differs(system model.System, parameter Parameter) (different, known bool) {
	other, err := parameters{parameter}.over(parametersOf(system.Spec(), FromFlag, "")).spec().System()
	return err == nil && other.FullKey() != system.FullKey(), err == nil
}

// overridden warns of each parameter that has another value in the system than the
// input or the file says.
func (p *part) overridden(system model.System, options Options) (warnings []string) {
	said := p.stated
	if p.setup != nil {
		said = parametersOf(p.setup.Spec, FromInput, p.setup.File).over(said)
	}
	for _, parameter := range said {
		if parameter.Origin == FromColumn {
			parameter.Source = "the column " + parameter.Source
		}
		switch different, _ := differs(system, parameter); {
		case parameter.Name == "time-step":
			spec := system.Spec()
			if spec.TimeStep = parameter.Value; contradictsTimeStep(snapTimeStep(spec)) {
				warnings = append(warnings, fmt.Sprintf("The step of %s, which %s gives, is not τ over the beads, and was passed over.", parameter.Value, parameter.Source))
			}
		case parameter.Name == "n" && p.setup != nil && p.setup.Bosons > 1:
		case different && settles(options.System, parameter.Name):
			warnings = append(warnings, fmt.Sprintf("A flag overrides %s = %s, which %s gives.", parameter.Name, parameter.Value, parameter.Source))
		}
	}
	for _, s := range p.suggested {
		var keys []string
		fits := false
		for _, key := range s.keys {
			if different, known := differs(system, Parameter{Name: key, Value: s.value}); known {
				keys, fits = append(keys, key), fits || !different
			}
		}
		if keys != nil && !fits {
			warnings = append(warnings, fmt.Sprintf("The file has %s = %.60s on %s. That was not taken for the parameter %s, and the system that was judged differs from it.",
				s.name, s.value, s.place, strings.Join(keys, " or ")))
		}
	}
	return warnings
}
