package tables

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
)

// An Assignment gives a name a value. A unit stands after the name, as in "E [meV]".
type Assignment struct{ Name, Value string }

const (
	maxStatement = 1 << 16 // bytes
	maxName      = 60
	statistics   = "statistics"

	number = `[+-]?(?:(?:\d+(?:[.,]\d+|\.)?|\.\d+)(?:[eEdD][+-]?\d+|[+-]\d{3}\b)?|(?i:nan|inf(?:inity)?)\b|\*{3,})`
	sign   = `\s*(?:±|\+/-|\+-|\+/−)\s*`
	unit   = `(?:[mµu]?eV|m?Ha|m?[hH]artrees?|Ry|m?K|[kK]elvin|a\.u\.|au|amu|THz|1/cm|cm-1|cm\^-1|cm⁻¹|kJ/mole?|kcal/mole?|J|bohr|nm|Å|[aA]ngstrom|[fpnm]?s|sec|%)`
)

var (
	measurementPattern = pattern(`^(?:\(\s*` + number + sign + number + `\s*\)(?:[eE][+-]?\d+)?` +
		`|` + number + `(?:` + sign + number + `|\s?\(\d+\)(?:[eE][+-]?\d+)?|\(\d*\.\d+\)(?:[eE][+-]?\d+)?)?)`)
	// In these the error bar stands apart from its value: "0.47 meV ± 0.01 meV" and "0.47 (± 0.01)".
	twoUnits     = pattern(`(\d)\s*(` + unit + `)(` + sign + number + `)\s*(` + unit + `)`)
	errorInParts = pattern(`(\d)\s*\((?:` + sign + `|(?i:err(?:or)?)[ :=]+)(` + number + `)\s*\)`)
	unitPattern  = pattern(`^\s*(?:(` + unit + `)|[(\[](` + unit + `)[)\]])(?:$|[\s,;])`)
	wordPattern  = pattern(`^(?:"[^"]*"|'[^']*'|(?:[^\s,;]|,\d)+)`)
	sentence     = pattern(`(?i)^(?:the )?(.+) (?:is|was)$`)
	leadIn       = pattern(`(?i)^(?:.*\s)?(?:for|with|at|and|using|running|run|simulating|starting)\s+`)
	bullet       = pattern(`^\s*(?:[-*•>]+\s+|(?:\d{4}-\d\d-\d\d[ T])?\d\d:\d\d:\d\d[.,\d]*\s+|(?:INFO|DEBUG)(?::\w+:|[ :]+)|\[[^\]=]*\]\s*|(?i:(?:final )?results?|final|summary|param(?:eter)?s|settings|input|output|info)\s*:\s+)+`)
	remark       = pattern(`\s+\([^()]*[\s=][^()]*\)\s*$`)

	statisticsTitles = map[string]string{"bosons": "bosons", "fermions": "fermions", "boltzmannons": "boltzmann", "distinguishable": "boltzmann", "distinguishable particles": "boltzmann"}
	banner           = pattern(`^\s*[-=*]{2,}\s+(.*?)\s+[-=*]{2,}\s*$`)
	numpyScalar      = pattern(`\bnp\.(?:float|int)\d+\(([^()]*)\)`)
	countedThings    = words("beads slices particles steps sweeps blocks samples atoms")
	plainSigns       = strings.NewReplacer(":=", "=", "≈", "=", "**:", ":", ":**", ":", " -> ", "; ", " => ", "; ", " → ", "; ")
)

// respellings turn other ways to write assignments into the plain one.
var respellings = []struct {
	pattern func() *regexp.Regexp
	with    string
}{
	{pattern(`^\s*(\pL+)\s+(\d+)[:,]?\s+([\pL<])`), "$1=$2 $3"},               // block 3: E = 0.47
	{pattern(`^\s*(\pL+)\s+(\d+):\s+([-+.\d]\S*\s*)$`), "$1=$2 value=$3"},     // block 3: 0.47
	{pattern(`^\s*([^\s(=]+)\s*\(([^()]*=[^()]*)\)\s*[=:]`), "$2; $1 ="},      // E(P=8) = 0.47
	{pattern(`(=\s*[\d.]+):\s+([\pL<])`), "$1; $2"},                           // P = 8: E = 0.47
	{pattern(`(=\s*\d+)\s+(bosons|fermions)\b`), "$1; " + statistics + "=$2"}, // n = 3 bosons
}

// ParseAssignments reads a line such as "beta = 4, E: 0.47 ± 0.01 meV". It returns
// nil unless it understands the whole line.
func ParseAssignments(text string) (assignments []Assignment) {
	if title := strings.ToLower(strings.Trim(text, " \t:*=-")); statisticsTitles[title] != "" {
		return []Assignment{{statistics, statisticsTitles[title]}}
	}
	if len(text) > maxStatement || !strings.ContainsAny(text, "=:≈") {
		return nil
	}
	text = plainSigns.Replace(numpyScalar().ReplaceAllString(banner().ReplaceAllString(text, "$1"), "$1"))
	if short := bullet().ReplaceAllString(text, ""); strings.ContainsAny(short, "=:") {
		text = strings.TrimPrefix(short, "**")
	}
	text = errorInParts().ReplaceAllString(text, "$1 ± $2")
	if parts := twoUnits().FindStringSubmatch(text); parts != nil && parts[2] == parts[4] {
		text = strings.Replace(text, parts[0], parts[1]+parts[3]+" "+parts[4], 1)
	}
	text = remark().ReplaceAllStringFunc(text, keepIfUnit)
	for _, r := range respellings {
		text = r.pattern().ReplaceAllString(text, r.with)
	}
	for rest := text; rest != ""; rest = strings.TrimLeft(rest, " \t,;|") {
		var a Assignment
		var ok bool
		if a, rest, ok = cutAssignment(rest); !ok {
			return nil
		}
		if lead := leadIn().FindString(a.Name); lead != "" && parameterNames.has(strings.Split(a.Name[len(lead):], " [")[0]) {
			a.Name = a.Name[len(lead):]
		}
		assignments = append(assignments, a)
	}
	return assignments
}

// keepIfUnit drops a closing remark that quotes other numbers, such as "(exact 0.5)".
// One that is all words, such as "(per particle)", says what the value is.
func keepIfUnit(remark string) string {
	if strings.ContainsAny(remark, "0123456789") && strings.ContainsFunc(remark, unicode.IsLetter) && !plusMinus().MatchString(remark) {
		return ""
	}
	return remark
}

// cutAssignment reads the first assignment of a text.
func cutAssignment(text string) (a Assignment, rest string, ok bool) {
	at := indexOutsideBrackets(text, "=:")
	if at < 0 {
		return a, "", false
	}
	a.Name, rest = strings.Trim(text[:at], " \t.\"'"), strings.TrimSpace(text[at+1:])
	if next := indexOutsideBrackets(rest, "="); text[at] == ':' && next > 0 && isName(strings.TrimSpace(rest[:next])) && !strings.Contains(strings.TrimSpace(rest[:next]), " ") {
		// In "virial: E = 0.47" the heading is part of the name.
		a.Name, rest = a.Name+" "+strings.TrimSpace(rest[:next]), strings.TrimSpace(rest[next+1:])
	}
	a.Value = measurementPattern().FindString(rest)
	after := rest[len(a.Value):]
	if a.Value == "" || after != "" && after != "." && !strings.ContainsAny(after[:1], " \t,;") && !unitPattern().MatchString(after) || len(after) > 1 && after[0] == ',' && startsLikeNumber(after[1:]) {
		a.Value = wordPattern().FindString(rest)
		after, a.Value = rest[len(a.Value):], strings.Trim(a.Value, `"'`)
		return a, after, a.Value != "" && isName(a.Name) && !strings.Contains(a.Value, "=")
	}
	unit, rest := cutUnit(strings.TrimPrefix(after, "."))
	if unit != "" && !countedThings.has(unit) {
		a.Name += " [" + unit + "]"
	}
	return a, rest, isName(a.Name) && !plusMinus().MatchString(unit)
}

// cutUnit takes what follows a value and comes before the next name. Words that
// are no known unit are kept as one, so that "per particle" is never lost.
func cutUnit(text string) (unit, rest string) {
	end := strings.IndexAny(text+",", ",;")
	if tail := strings.TrimSpace(text[:end]); !strings.ContainsAny(tail, "=:") && (!strings.ContainsAny(tail, "0123456789") || !strings.Contains(tail, " ") && !startsLikeNumber(tail)) {
		return strings.Trim(tail, "()[]"), text[end:]
	}
	parts := unitPattern().FindStringSubmatch(text)
	if parts == nil {
		return "", text
	}
	if rest = strings.TrimSpace(text[len(parts[0]):]); rest != "" && strings.ContainsAny(rest[:1], "=:") {
		return "", text // it is the next name, as K may be
	}
	return parts[1] + parts[2], rest
}

func indexOutsideBrackets(text, signs string) int {
	depth := 0
	for i, c := range text {
		switch {
		case c == '(' || c == '[':
			depth++
		case c == ')' || c == ']':
			depth--
		case depth <= 0 && strings.ContainsRune(signs, c):
			return i
		}
	}
	return -1
}

func isName(name string) bool {
	outside, _, _ := strings.Cut(strings.ReplaceAll(name, "[", "("), "(")
	return len(name) <= maxName && strings.ContainsFunc(outside, unicode.IsLetter) && !strings.ContainsAny(outside, ",;=:±") && name[0] != '-' &&
		!slices.ContainsFunc(strings.Fields(outside), isNumber)
}
