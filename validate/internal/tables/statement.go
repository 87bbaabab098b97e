package tables

import (
	"slices"
	"strings"

	"github.com/beadref/beadref/internal/textinput"
)

// A form is a way for a line to give names values.
type form int

const (
	notStatement form = iota
	explicit          // E = 0.47 ± 0.01, or step 10 E 0.47
	bare              // E 0.47 0.01
	weak              // beta 4: not always a statement, since logs are full of these
)

type statement struct {
	form        form
	assignments []Assignment
}

func (s *statement) isExplicit() bool { return s.form == explicit }

func parseStatement(line string, isParameter func(string) bool) *statement {
	if assignments := ParseAssignments(line); assignments != nil {
		if slices.ContainsFunc(assignments, func(a Assignment) bool { return isValue(a.Value) || isParameter(a.Name) }) {
			return &statement{explicit, assignments}
		}
		return &statement{}
	}
	if len(line) > maxStatement {
		return &statement{}
	}
	separator := byte(textinput.Spaces)
	if i := strings.IndexAny(line, ",;"); i > 0 && !strings.ContainsAny(line[i-1:i], "0123456789") || i > 0 && !strings.Contains(line, " ") {
		separator = line[i]
	}
	cells := textinput.TrimEmpty(textinput.Split(nil, line, separator), 0)
	words := slices.IndexFunc(cells, isNumber)
	if words < 1 {
		return &statement{}
	}
	name, values := strings.TrimRight(strings.Join(cells[:words], " "), " .:="), cells[words:]
	name = sentence().ReplaceAllString(name, "$1")
	if len(values) == 2 && isZero(values[1]) && parameterNames.has(name) {
		values = values[:1]
	}
	switch _, numbers := count(values, isNumber); {
	case !isName(name) || summaryWords.has(name) && !hasErrorBar(values[0]):
	case len(values) == 1 && (hasErrorBar(values[0]) || separator != textinput.Spaces):
		return &statement{bare, []Assignment{{name, values[0]}}}
	case len(values) == 1:
		return &statement{weak, []Assignment{{name, values[0]}}}
	case len(values) == 2 && numbers == 2 && !hasErrorBar(values[0]) && strings.ContainsAny(values[0], ".,") && strings.ContainsAny(values[1], ".,eE") && values[1][0] != '-':
		return &statement{bare, []Assignment{{name, values[0] + " ± " + values[1]}}}
	case len(values) == 2 && hasErrorBar(values[0]) && unitPattern().MatchString(values[1]):
		return &statement{bare, []Assignment{{name + " [" + values[1] + "]", values[0]}}}
	case words == 1 && len(cells)%2 == 0:
		return alternating(cells)
	}
	return &statement{}
}

// alternating reads a line such as "step 10 E 0.47".
func alternating(cells []string) *statement {
	s := &statement{form: explicit}
	for pair := range slices.Chunk(cells, 2) {
		value := strings.TrimRight(pair[1], ",;")
		if !isName(pair[0]) || !isNumber(value) || proseWords.has(pair[0]) || pair[0] == "of" {
			return &statement{}
		}
		s.assignments = append(s.assignments, Assignment{pair[0], value})
	}
	return s
}

// An outline follows the headings of an indented file, such as YAML, so that a
// "mean:" or "error:" under the heading "E:" keeps that name.
type outline struct {
	heading string
	indent  int
}

func (o *outline) qualify(e *entry) {
	text := strings.TrimLeft(e.body, " \t")
	name, value, found := strings.Cut(text, ":")
	switch indent := len(e.body) - len(text); {
	case found && strings.TrimSpace(value) == "" && isName(name):
		o.heading, o.indent = name, indent
	case indent <= o.indent:
		o.heading = ""
	case found && o.heading != "" && (valueWords.has(name) || errorWords.has(name)):
		e.body = joinKeys(o.heading, name) + ":" + value
	}
}
