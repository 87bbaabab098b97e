package names

import (
	"slices"
	"strings"

	"github.com/beadref/beadref/model"
)

// attachErrors gives each error bar to the value that it names or, if it is a bare
// "err", to the one before it or the only one. Of two, it prefers one that can be nothing else.
func attachErrors(columns []Column) {
	values := map[string][]int{}
	for i, c := range columns {
		if c.Role != Value {
			continue
		}
		if values[squeeze(c.Base)] = append(values[squeeze(c.Base)], i); !c.PerParticle {
			values["="+c.meaning], values["="+string(c.Quantity)] = append(values["="+c.meaning], i), append(values["="+string(c.Quantity)], i)
		}
	}
	values["="+anyEnergy] = append(values["="+anyEnergy], values["="+string(model.ET)]...)
	isValue := func(c Column) bool { return c.Role == Value }
	sole := slices.IndexFunc(columns, isValue)
	if slices.ContainsFunc(columns[sole+1:], isValue) {
		sole = -1
	}
	for i, c := range columns {
		if c.Role != Unused {
			continue
		}
		var candidates []int
		name := withoutMethod(c.Base)
		if repeat := patterns().repeat.FindStringSubmatch(name); meaningOf(name) == errorBar || repeat != nil && meaningOf(repeat[1]) == errorBar {
			columns[i].Why = "it follows no value that is judged"
			if candidates = []int{max(i-1, 0)}; columns[candidates[0]].Role == Error && isLoose(columns[candidates[0]].Base) {
				candidates[0] = columns[candidates[0]].Partner
			} else if before := columns[candidates[0]]; sole >= 0 && (i == 0 || before.Role == Parameter && before.Key != "temperature") {
				candidates[0] = sole // as where the keys of JSON are sorted
			} else if i > 1 && IsReference(before.Base) && !strings.HasPrefix(squeeze(c.Base), "err") {
				candidates[0] = i - 2 // an exact value has no error bar, but a plain "error" may be the distance from it
			}
		} else if parts := patterns().errorOf.FindStringSubmatch(name); parts != nil {
			target, _ := SplitUnit(strings.TrimSuffix(strings.TrimPrefix(parts[1], "("), "_"))
			if parts[1] == "" {
				target, _ = SplitUnit(parts[2])
			}
			if strings.HasPrefix(target, "(") {
				target = strings.Trim(target, "()")
			}
			if at := slices.IndexFunc(columns, func(o Column) bool { return o.Role == Parameter && o.Base == target }); at >= 0 && parts[1] != "" {
				columns[at].Role, columns[at].Why = Unused, "it has an error bar, so it is not taken for a parameter of the system"
			}
			if candidates = values[squeeze(target)]; candidates == nil && meaningOf(target) != "" {
				candidates = slices.Compact(slices.Sorted(slices.Values(values["="+meaningOf(target)])))
			}
			if parts := patterns().errorOf.FindStringSubmatch(c.Base); parts != nil && values[squeeze(parts[1])] != nil {
				candidates = values[squeeze(parts[1])] // the word is part of the value's name, as in E_mean
			}
		}
		// Of several values that fit the name, only the one just before is certain.
		if len(candidates) > 1 {
			candidates = slices.DeleteFunc(slices.Clone(candidates), func(k int) bool { return k != i-1 })
		}
		if len(candidates) != 1 || columns[candidates[0]].Role != Value {
			continue
		}
		value, second := &columns[candidates[0]], "another column is the error bar of its value"
		if value.Partner >= 0 {
			rival := &columns[value.Partner]
			if isLoose(c.Base) || !isLoose(rival.Base) {
				columns[i].Why = second
				continue
			}
			rival.Role, rival.Partner, rival.Why = Unused, -1, second
		}
		columns[i].Role, columns[i].Partner, value.Partner = Error, candidates[0], i
	}
}

// methodWords say how an error of the mean was found.
var methodWords = strings.Fields("std standard stat statistical jk jack jackknife boot bootstrap blocked blocking binned binning mc of the mean 1σ")

// withoutMethod shortens a name such as "E_jk_err" or "std. error of the mean" to "E_err" or "error".
func withoutMethod(name string) string {
	words := strings.FieldsFunc(name, func(r rune) bool { return strings.ContainsRune(" _.()", r) })
	kept := slices.DeleteFunc(slices.Clone(words), func(word string) bool { return slices.Contains(methodWords, strings.ToLower(word)) })
	isError := func(word string) bool { return meaningOf(word) == errorBar }
	if len(kept) == len(words) || !slices.ContainsFunc(kept, isError) {
		return name
	}
	return strings.Join(kept, "_")
}

// MayBeError reports whether a name is one that some people give to an error bar.
func MayBeError(name string) bool {
	return slices.ContainsFunc(wordsOf(name), func(word string) bool {
		return strings.Contains(word, "err") || meaningOf(word) == errorBar || slices.Contains([]string{"ci", "stat", "sig", "u", "var", "variance"}, word)
	})
}

// isLoose spots names such as sigma and dE, which may also be the spread of the
// samples or the distance from the exact value.
func isLoose(name string) bool {
	return !slices.ContainsFunc([]string{"err", "sem", "_se", "unc"}, func(word string) bool { return strings.Contains("_"+strings.ToLower(name), word) })
}
