package codes

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/beadref/beadref/internal/textinput"
	"github.com/beadref/beadref/model"
	"github.com/beadref/beadref/validate/internal/tables"
)

// A Setup is what is known of a run before its numbers are read.
type Setup struct {
	Code string
	File string // the input; empty if there is none
	// Spec is what the input says, and Defaults what the code does unless it is told otherwise.
	Spec, Defaults model.Spec
	// Bosons counts the particles that exchange, where that may be only some.
	Bosons int
	// Lacks lists what the flags must give, because the input does not settle it.
	Lacks []Lack
	// Refusal names a setting that makes the system one with no exact answer.
	Refusal error
	// Warnings may explain a failure. Notes say what was allowed for.
	Warnings, Notes []string
	Centre          Centre
	// NoFermions marks a code that samples only bosons or distinguishable particles.
	NoFermions bool

	// describe gives the meaning of the columns of an output that starts with head.
	describe func(names []string, head []tables.Line) (Layout, error)
}

// A Lack is a parameter that the input leaves open, with the advice to give.
type Lack struct{ Key, Advice string }

// Centre says whether the run holds the centre of mass still.
type Centre struct {
	Setting     string // empty if the code has none
	Fixed, Free bool   // both are false if the input is not known
}

func (s *Setup) lack(key, format string, arguments ...any) {
	s.Lacks = append(s.Lacks, Lack{key, fmt.Sprintf(format, arguments...)})
}

// refuse names a setting, and says what it does. The first refusal stands.
func (s *Setup) refuse(setting, effect string) {
	s.Refusal = cmp.Or(s.Refusal, fmt.Errorf("%.120s %s, and beadref has no exact answer for that; run without it", setting, effect))
}

// maxWarnings keeps a file of nonsense from filling the report.
const maxWarnings = 20

func (s *Setup) warn(format string, arguments ...any) {
	if text := fmt.Sprintf(format, arguments...); len(s.Warnings) < maxWarnings && !slices.Contains(s.Warnings, text) {
		s.Warnings = append(s.Warnings, text)
	}
}

func (s *Setup) warnOfUnknown(setting string) {
	s.warn("The input has the setting %.60q, which beadref does not know. The verdict assumes that it leaves the system unchanged.", setting)
}

// holdCentre records the state of fixcom, which is on by default wherever it exists.
func (s *Setup) holdCentre(fixed bool, off string) {
	if s.Centre = (Centre{"fixcom", fixed, !fixed}); fixed {
		s.warn("The input has fixcom on, as it is by default. A fixed centre of mass changes the ensemble: set fixcom to %s.", off)
	}
}

// A wordList holds words, with spaces between them.
type wordList string

func (l wordList) has(word string) bool { return slices.Contains(strings.Fields(string(l)), word) }

// number reads a finite number, or returns NaN.
func number(text string) float64 {
	x, err := new(textinput.Numbers).Float(strings.TrimSpace(text))
	if err != nil || math.IsInf(x, 0) {
		return math.NaN()
	}
	return x
}

// spell writes a number that was converted in float64, without the noise of that.
func spell(x float64) string { return strconv.FormatFloat(x, 'g', 13, 64) }

// truth reads a switch as ini files, Python and LAMMPS write it.
func truth(word string) (on, ok bool) {
	word = strings.ToLower(strings.TrimSpace(word))
	on = wordList("true yes on 1").has(word)
	return on, on || wordList("false no off 0").has(word)
}
