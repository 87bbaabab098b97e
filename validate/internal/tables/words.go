package tables

import (
	"slices"
	"strings"
	"unicode"

	"github.com/beadref/beadref/internal/textinput"
)

// A vocabulary helps to tell the parts of a file apart. It gives no column a meaning.
type vocabulary map[string]bool

func words(list string) vocabulary {
	v := vocabulary{}
	for word := range strings.FieldsSeq(list) {
		v[word] = true
	}
	return v
}

// has ignores the letter case, and punctuation round the word.
func (v vocabulary) has(word string) bool {
	return v[strings.ToLower(strings.Trim(word, " .:!<>()[]"))]
}

// hasPart looks at each run of letters in a text.
func (v vocabulary) hasPart(text string) bool {
	return slices.ContainsFunc(strings.FieldsFunc(text, func(c rune) bool { return !unicode.IsLetter(c) }), v.has)
}

var (
	// errorNames are listed with those first that can only be the error of a mean.
	errorNames = strings.Fields("stderr std_err std_error standard_error sem se error err errors error_bar errorbar uncertainty unc ± +/- +- sigma σ delta std stdev stddev std_dev sd")
	errorWords = words(strings.Join(errorNames, " "))

	valueWords   = words("mean value values avg ave average estimate result val expectation")
	labelWords   = words("name observable observables obs quantity property estimator variable parameter param key metric measurement")
	tagWords     = words("label name run id tag file comment note notes case job method code")
	averageWords = words("average averages avg mean means")
	summaryWords = words("average averages averaged avg ave mean means total totals sum overall final summary std stdev stddev stderr sem error errors variance rms min max median")
	limitWords   = words("exact theory analytic analytical reference extrapolated extrapolation")
	missingWords = words("- -- --- – — na n/a #n/a none null")
	systemWords  = words("pa 4a ti fermi bose boltzmann fermion boson fermions bosons")
	// parameterNames are the usual ones, for where the caller's test would take too many.
	parameterNames = words("beta β tau τ t temperature n p m d beads nbeads slices particles omega ω mass dtau dt")
	// commonNames are found in most headers.
	commonNames = words("step steps block sweep iter iteration time beta β tau τ t temp temperature n p m beads nbeads slices d dim " +
		"e energy k v f z x c cv kinetic potential virial sign mean value err error")
	// proseWords are found in messages, and hardly ever in a header.
	proseWords = words("the is are was were has have been not now my this with from will done finished complete completed reached " +
		"saved saving written writing wrote starting started restart restarted restarting resuming running warning checkpoint try converged")
)

func isNumber(field string) bool {
	if !startsLikeNumber(field) {
		return false
	}
	if whole, fraction, _ := strings.Cut(strings.TrimPrefix(field, "-"), "."); isDigits(whole) && isDigits(fraction) {
		return true
	}
	_, _, err := new(textinput.Numbers).Measurement(field)
	return err == nil
}

func isDigits(text string) bool {
	return !strings.ContainsFunc(text, func(c rune) bool { return c < '0' || c > '9' })
}

// startsLikeNumber is a quick test, which also takes 1/2, 30K and a spoiled number.
func startsLikeNumber(field string) bool {
	for i := range min(len(field), 4) {
		switch c := field[i]; {
		case '0' <= c && c <= '9':
			return true
		case c != '-' && c != '+' && c != '.' && c != ',' && c != '(':
			return strings.IndexByte("nNiI*\xe2", c) >= 0 && textinput.IsNonFinite(field)
		}
	}
	return false
}

// isValue also takes the words that can describe a system.
func isValue(field string) bool {
	return startsLikeNumber(field) || systemWords.has(field) || len(field) > 2 && field[1] == '(' && strings.ContainsAny(field[:1], "vVtT") && startsLikeNumber(field[2:])
}

// count returns how many fields are not empty, and how many of those pass a test.
func count(fields []string, test func(string) bool) (filled, passing int) {
	for _, field := range fields {
		if field != "" {
			if filled++; test(field) {
				passing++
			}
		}
	}
	return filled, passing
}

// key is a name in the form in which the vocabularies hold it, less any unit.
func key(name string) string {
	if i := strings.IndexAny(name, "[("); i > 0 {
		name = name[:i]
	}
	return strings.ToLower(strings.Join(strings.Fields(strings.ReplaceAll(name, ".", " ")), "_"))
}

// hasErrorBar reports whether a cell holds a value with its error bar.
func hasErrorBar(cell string) bool {
	if !strings.ContainsAny(cell, "(±+") {
		return false
	}
	_, errorBar, err := new(textinput.Numbers).Measurement(cell)
	return err == nil && errorBar != ""
}
