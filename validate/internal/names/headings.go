package names

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode"
)

// A name may say which system or which source its values belong to, as in "E (β = 4)",
// "E_bose" and "E_exact". In a header of two rows, the heading above says it.

var (
	referenceWords  = strings.Fields("exact theory theoretical analytic analytical expected reference ref continuum")
	statisticsWords = map[string]string{
		"bose": "bose", "boson": "bose", "bosons": "bose", "bosonic": "bose",
		"fermi": "fermi", "fermion": "fermi", "fermions": "fermi", "fermionic": "fermi",
		"boltzmann": "boltzmann", "boltzmannons": "boltzmann", "distinguishable": "boltzmann",
	}
	conditionPatterns = sync.OnceValue(func() (p struct{ qualified, setting *regexp.Regexp }) {
		p.qualified = regexp.MustCompile(`^(.+?)(?:\s*\(([^()]+)\)|[ _,]+(\pL+))$`)
		p.setting = regexp.MustCompile(`^(\pL[\pL_ ]*?)\s*=\s*([-+.\d][^\s,;]*(?: ?\pL+)?)$`)
		return p
	})
)

// Statistics returns the statistics that a word names, or nothing.
func Statistics(word string) string { return statisticsWords[strings.ToLower(word)] }

// IsReference reports whether a name marks numbers that the user compares with, and did not measure.
func IsReference(name string) bool {
	return slices.ContainsFunc(wordsOf(name), func(word string) bool { return slices.Contains(referenceWords, word) })
}

func wordsOf(name string) []string {
	return strings.FieldsFunc(strings.ToLower(name), func(r rune) bool { return strings.ContainsRune(" _.()[]", r) })
}

// condition reads "β = 4", "bosons" or "4a". The key is empty for anything else. The letters
// that may mean the beads or the particles are left to widen.
func condition(text string) (key, value string) {
	if statistics := Statistics(text); statistics != "" {
		return "statistics", statistics
	}
	if propagator := strings.ToLower(text); slices.Contains([]string{"pa", "ti", "4a"}, propagator) {
		return "propagator", propagator
	}
	parts := conditionPatterns().setting.FindStringSubmatch(text)
	if parts == nil {
		return "", ""
	}
	if key, _ = Setting(parts[1]); key == "" {
		key = map[string]string{"T": "temperature", "d": "d"}[parts[1]]
	}
	return key, strings.ReplaceAll(parts[2], " ", "")
}

// cutCondition reads a name such as "E (β = 4)". A condition alone may hold any quantity.
func cutCondition(name string) (core, key, value string) {
	if key, value = condition(name); key != "" && strings.Contains(name, "=") {
		return anyValue, key, value
	}
	if parts := conditionPatterns().qualified.FindStringSubmatch(name); parts != nil && !isNamesake(name) {
		if key, value = condition(parts[2] + parts[3]); key != "" {
			return parts[1], key, value
		}
	}
	return name, "", ""
}

// isNamesake spots the Fermi energy, and a free energy from thermodynamic integration.
func isNamesake(name string) bool {
	return strings.HasSuffix(name, "_Fermi") || slices.Contains([]string{"fti", "f(ti)"}, squeeze(name))
}

// Qualify joins a column's name to the heading above it. A heading that says nothing
// about the values, such as "This work", leaves the name as it is.
func Qualify(heading, name string) string {
	base, _ := SplitUnit(name)
	headingBase, _ := SplitUnit(heading)
	unit, headingUnit := strings.TrimPrefix(name, base), strings.TrimPrefix(heading, headingBase)
	isCondition := func(text string) bool {
		key, _ := condition(text)
		return key != "" || strings.Contains(text, "=") || patterns().wide.MatchString(text)
	}
	switch meaning := meaningOf(base); {
	case name == "":
		return heading
	case isParameter(meaning) || meaning == errorBar || meaning == counter || slices.Contains([]string{"N", "M", "T", "L"}, base):
		return name
	case isCondition(heading) || IsReference(heading):
		return base + " (" + heading + ")" + unit
	case isValueName(headingBase) && meaning == anyValue:
		return heading + unit
	case isValueName(headingBase) && (isCondition(base) || IsReference(base)):
		return headingBase + " (" + base + ")" + headingUnit + unit
	case isValueName(headingBase+" "+base) || isValueName(base) && meaningOf(heading) == errorBar:
		return headingBase + " " + base + headingUnit + unit
	case base == "energy" && !strings.ContainsFunc(headingBase, func(r rune) bool { return !unicode.IsLetter(r) }): // the end of a longer name, such as "Spring energy"
		return headingBase + " " + base + headingUnit + unit
	case isValueName(base + " " + headingBase):
		return base + " " + headingBase + headingUnit + unit
	case isValueName(base) && patterns().perParticle.MatchString("x "+headingBase):
		return base + "/N" + cmp.Or(unit, headingUnit)
	case isValueName(base) && unit == "":
		return name + headingUnit
	}
	return name
}

// isValueName reports whether a name without a unit is that of a quantity, or of one per particle.
func isValueName(name string) bool {
	meaning, _ := quantityOf(name)
	return isQuantity(meaning)
}

// quantityOf is like meaningOf, and also reads a name such as E/N.
func quantityOf(name string) (meaning string, perParticle bool) {
	if parts := patterns().perParticle.FindStringSubmatch(name); meaningOf(name) == "" && parts != nil && isExtensive(meaningOf(parts[1])) {
		return meaningOf(parts[1]), true
	}
	return meaningOf(name), false
}
