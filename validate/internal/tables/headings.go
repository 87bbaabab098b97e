package tables

import (
	"cmp"
	"slices"
	"strings"

	"github.com/beadref/beadref/internal/textinput"
)

// addHeadings joins the names of a header to the row of headings above it, as in
// "Bosons" over "E". That row is part of the header if it changes a name.
func (t *textParser) addHeadings(b *block) {
	if t.reader.Qualify == nil || b.labelled || len(b.lines) == 0 {
		return
	}
	at := slices.IndexFunc(t.above, func(e entry) bool { return e.Number == b.lines[0] })
	for i, next := at-1, b.lines[0]; i >= 0 && t.above[i].last == next-1; i, next = i-1, t.above[i].Number {
		e := &t.above[i]
		if e.reason == ruleReason && e.markup {
			continue
		} else if e.kind != t.above[at].kind {
			return
		}
		for column, heading := range headingsIn(e, &t.above[at], b) {
			if name := t.reader.Qualify(heading, b.names[column]); heading != "" && name != b.names[column] {
				b.qualified = append(b.qualified, b.names[len(b.qualified):]...)
				b.qualified[column], b.lines = name, append(b.lines, e.Number)
			}
		}
		return
	}
}

// headingsIn returns the heading over each column, or nil if the line is rather a title.
func headingsIn(e, names *entry, b *block) []string {
	// A line that sets several parameters holds for the whole table.
	if all := ParseAssignments(e.body); slices.ContainsFunc(all, func(a Assignment) bool { return a.Name != all[0].Name }) && !e.markup {
		return nil
	}
	if b.separator == textinput.Spaces {
		return alignedHeadings(e.Text, names.Text, b.names)
	}
	cells := textinput.Split(nil, e.body, b.separator)
	if filled, numbers := count(cells, isNumber); numbers > 0 || filled == 0 || cells[0] != "" && (filled == 1 || !e.markup) || len(textinput.TrimEmpty(cells, 0)) > len(b.names) {
		return nil
	}
	headings := make([]string, len(b.names))
	if e.headings != nil {
		copy(headings, e.headings)
		return headings
	}
	// A merged cell is saved as its text, and then empty cells.
	copy(headings, cells)
	merged := ""
	for column, name := range b.names {
		if merged = cmp.Or(headings[column], merged); name != "" {
			headings[column] = merged
		}
	}
	return headings
}

// alignedHeadings wants two or more words, set well apart, each over one name of its own.
func alignedHeadings(upper, lower string, names []string) []string {
	words := wideSpace().Split(strings.TrimSpace(strings.TrimLeft(upper, "# ")), -1)
	if len(words) < 2 || len(words) > len(names) || slices.ContainsFunc(words, isNumber) {
		return nil
	}
	headings, above, below := make([]string, len(names)), extents(upper, words), extents(lower, names)
	if above == nil || below == nil {
		return nil
	}
	column := 0
	for i, word := range above {
		for column < len(below) && below[column][1] <= word[0] {
			column++
		}
		if column == len(below) || below[column][0] >= word[1] || column+1 < len(below) && below[column+1][0] < word[1] {
			return nil
		}
		headings[column], column = words[i], column+1
	}
	return headings
}

// extents finds where each text starts and ends in a line, in characters. It is nil if one is missing.
func extents(line string, texts []string) (places [][2]int) {
	end := 0
	for _, text := range texts {
		before, after, found := strings.Cut(line, text)
		if !found {
			return nil
		}
		start := end + len([]rune(before))
		line, end = after, start+len([]rune(text))
		places = append(places, [2]int{start, end})
	}
	return places
}
