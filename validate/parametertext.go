package validate

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/beadref/beadref/internal/textinput"
	"github.com/beadref/beadref/model"
	"github.com/beadref/beadref/validate/internal/names"
)

// columnParameter reads a cell of a parameter's column. An empty one gives nothing.
func columnParameter(c names.Column, cell string, given model.Spec, numbers *textinput.Numbers) (parameters, error) {
	if cell == "" && slices.Contains([]string{"n", "d", "beads"}, c.Key) && !settles(given, c.Key) {
		return nil, unusable{fmt.Errorf("its %s is empty", c.Name)}
	} else if cell == "" {
		return nil, nil
	}
	suffix := c.Unit.Suffix(c.Key)
	if c.Key == "temperature" && suffix == "" && (given.HbarOmega != "" || given.Spring != "" && given.Mass != "" || isPhysical(given) && given.Rs == "") {
		suffix = "K"
	}
	text, err := parameterText(c.Key, cell, suffix, cmp.Or(numbers, new(textinput.Numbers)))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", c.Name, err)
	}
	return parameters{{c.Key, text, FromColumn, c.Name}}, nil
}

// parameterText spells a cell as a flag would, with the suffix of its unit.
func parameterText(key, cell, suffix string, numbers *textinput.Numbers) (string, error) {
	// A golden CSV file writes a list with semicolons, and guards a leading minus.
	text := strings.ReplaceAll(strings.TrimPrefix(cell, "'"), ";", ",")
	// A cell may repeat the name of its column, as in "P=4".
	if name, value, found := strings.Cut(text, "="); found && slices.Contains(names.Suggests(strings.TrimSpace(name)), key) {
		text = strings.TrimSpace(value)
	}
	isList := slices.Contains([]string{"omega", "spring", "box", "twist"}, key)
	probe := *numbers
	if _, err := probe.Standard("0.5"); err != nil && !strings.Contains(cell, ";") {
		isList = false // the file has decimal commas
	}
	if !isList || !strings.Contains(text, ",") {
		if number, err := numbers.Standard(text); err == nil && textinput.IsFinite(number) {
			text = number
		} else if key != "propagator" && key != "potential" && strings.ContainsAny(text, ",:") {
			return "", cmp.Or(err, errors.New("it is not one number"))
		}
	}
	switch lower := strings.ToLower(text); {
	case key == "beads" && slices.Contains([]string{"∞", "infty", "infinity", "continuum"}, lower):
		return "inf", nil
	case key == "statistics" && names.Statistics(lower) != "":
		return names.Statistics(lower), nil
	case key == "propagator" && lower == "primitive":
		return "pa", nil
	case strings.TrimRight(text, "0123456789.") != text:
		return text + suffix, nil
	}
	return text, nil
}

// isPlausible tells a setting from a line of free text that happens to start with its name.
func isPlausible(key, text string) bool {
	if key == "propagator" || key == "statistics" {
		spec := model.Spec{N: "1", Beads: "1", Tau: "1"}
		*spec.Field(key) = text
		_, err := spec.System()
		return err == nil
	}
	return text == "inf" || text != "" && strings.ContainsAny(text[:1], "0123456789.-") && !strings.ContainsAny(text, "±(")
}
