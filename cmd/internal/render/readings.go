package render

import (
	"fmt"
	"slices"
	"strings"

	"github.com/beadref/beadref/validate"
)

// These bound the text for people. JSON has everything.
const (
	maxReadingsShown = 40
	maxPlacesShown   = 6
	maxReasonsShown  = 12
)

// Readings says how each file and each column was read, where each parameter came
// from, and what was left out.
func Readings(report *validate.Report) (paragraphs []string) {
	system := ""
	for _, file := range report.Files[:min(len(report.Files), maxReadingsShown)] {
		if file.File != "--value" {
			paragraphs = append(paragraphs, reading(file))
		}
		if text := origins(file.Parameters); text != system {
			paragraphs, system = append(paragraphs, text), text
		}
	}
	if more := len(report.Files) - maxReadingsShown; more > 0 {
		paragraphs = append(paragraphs, fmt.Sprintf("%d more tables were read; --format json describes them all.", more))
	}
	return append(paragraphs, omissions(report.LeftOut)...)
}

// groups gathers items under headings, in the order in which the headings first come.
type groups struct {
	headings []string
	items    map[string][]string
}

func (g *groups) add(heading, item string) {
	if g.items == nil {
		g.items = map[string][]string{}
	}
	if g.items[heading] == nil {
		g.headings = append(g.headings, heading)
	}
	g.items[heading] = append(g.items[heading], item)
}

// join writes each group with its heading after it, in brackets.
func (g *groups) join(list func(items []string) string) string {
	var texts []string
	for _, heading := range g.headings {
		texts = append(texts, list(g.items[heading])+" ("+heading+")")
	}
	return strings.Join(texts, "; ")
}

func joinWith(separator string) func([]string) string {
	return func(items []string) string { return strings.Join(items, separator) }
}

func reading(file validate.Reading) string {
	name, rows := file.File, fmt.Sprintf("%d rows", file.Rows)
	if file.Place != "" {
		name += ", " + file.Place
	}
	if file.Rows == 1 {
		rows = "1 row"
	}
	text := fmt.Sprintf("%s: %s, %s.", name, file.Kind, rows)
	if len(file.Traces) > 0 {
		text += fmt.Sprintf(" Transient dropped: %d rows (%.1f%%).", file.Dropped, 100*float64(file.Dropped)/float64(file.Rows))
	}
	var used []string
	var unused groups
	for i, c := range file.Columns {
		if c.Name == "" || c.Name == "_" {
			c.Name = fmt.Sprintf("column %d", i+1)
		}
		if c.ReadAs != "ignored" {
			used = append(used, c.Name+" as "+c.ReadAs)
		} else {
			unused.add(c.Reason, c.Name)
		}
	}
	if text += " Read " + strings.Join(used, "; ") + "."; unused.headings != nil {
		text += " Left out " + unused.join(joinWith(", ")) + "."
	}
	return text
}

func origins(parameters []validate.Parameter) string {
	var byOrigin groups
	for _, p := range parameters {
		heading := map[validate.Origin]string{validate.FromFlag: "from flags", validate.FromColumn: "from columns", validate.FromDefault: "by default"}[p.Origin]
		if p.Origin == validate.FromDefault && p.Source != "" {
			heading += " in " + p.Source
		} else if p.Origin == validate.FromInput && strings.HasPrefix(p.Source, "line ") {
			heading = "from " + p.Source
		} else if p.Origin == validate.FromInput {
			heading = "from the input " + p.Source
		}
		if p.Value != "" {
			p.Name += "=" + p.Value
		}
		byOrigin.add(heading, p.Name)
	}
	return "System: " + byOrigin.join(joinWith(", ")) + "."
}

// omissions gives a paragraph to each file, or to several if they have the same. Data come first.
func omissions(leftOut []validate.Omission) (paragraphs []string) {
	var order []string
	byFile := map[string][]validate.Omission{}
	for _, o := range leftOut {
		if byFile[o.File] == nil {
			order = append(order, o.File)
		}
		byFile[o.File] = append(byFile[o.File], o)
	}
	var same groups
	for _, file := range order {
		var byReason groups
		for _, data := range []bool{true, false} {
			for _, o := range byFile[file] {
				if o.Data == data {
					byReason.add(o.Reason, o.Place)
				}
			}
		}
		more := ""
		if len(byReason.headings) > maxReasonsShown {
			byReason.headings, more = byReason.headings[:maxReasonsShown], "; and more, which --format json lists"
		}
		same.add(byReason.join(somePlaces)+more, file)
	}
	for _, text := range same.headings {
		paragraphs = append(paragraphs, fmt.Sprintf("Left out of %s: %s.", some(same.items[text], ", "), text))
	}
	return paragraphs
}

func somePlaces(places []string) string {
	if slices.ContainsFunc(places, func(place string) bool { return strings.Contains(place, ",") }) {
		return some(places, " and ")
	}
	return some(places, ", ")
}

func some(items []string, separator string) string {
	if len(items) > maxPlacesShown {
		return fmt.Sprintf("%s and %d more", strings.Join(items[:maxPlacesShown], separator), len(items)-maxPlacesShown)
	}
	return strings.Join(items, separator)
}
