package tables

import (
	"slices"
	"strings"
)

// A recording is a table whose rows are runs of assignments with the same names.
type recording struct {
	names []string
	rows  int
}

// statementAt parses an entry ahead, once.
func (t *textParser) statementAt(i int) *statement {
	e := t.peek(i)
	if e.parsed == nil {
		e.parsed = &statement{}
		if e.kind == 0 && !isPlain(e.body) {
			e.parsed = parseStatement(e.body, func(name string) bool { return t.reader.IsParameter != nil && t.reader.IsParameter(name) })
		}
	}
	return e.parsed
}

// assignmentsAt returns what an entry ahead assigns, in view of its neighbours.
func (t *textParser) assignmentsAt(i int) []Assignment {
	s := t.statementAt(i)
	if t.peek(i).kind != 0 {
		return nil
	}
	if s.form == explicit && (t.isHeaderAt(i) || t.isOverHeader(i)) {
		return nil
	}
	if s.form != weak {
		return s.assignments
	}
	for _, step := range []int{-1, 1} {
		for j := i + step; j >= 0 && max(j-i, i-j) <= maxHeaderDistance; j += step {
			if t.peek(j) == nil {
				if t.block == nil {
					return s.assignments // they end a file that has no table, so they are its results
				}
				break
			}
			if form := t.statementAt(j).form; form == bare {
				return s.assignments
			} else if form != weak {
				break
			}
		}
	}
	return nil
}

// isHeaderAt spots a header such as "tau N=2 N=4" by the row under it.
func (t *textParser) isHeaderAt(i int) bool {
	line := *t.peek(i)
	i = t.pastRules(i + 1)
	if next := t.peek(i); next == nil || next.kind != 0 || !startsLikeNumber(strings.TrimSpace(next.body)) {
		return false
	}
	b := t.blockAt(i, []entry{line})
	return b != nil && b.names != nil && strings.Contains(line.body, "=")
}

// isOverHeader spots a row of headings such as ",beta = 2,,beta = 4,". Its first cell
// is empty, over the column of a parameter, or it gives one parameter several values.
func (t *textParser) isOverHeader(i int) bool {
	all := t.statementAt(i).assignments
	if len(all) > 1 && parameterNames.has(all[0].Name) && !slices.ContainsFunc(all, func(a Assignment) bool { return a.Name != all[0].Name }) {
		return true
	}
	e := t.peek(i)
	return strings.IndexAny(e.body, ",;\t") == 0 && (e.markup || e.body[0] != '\t')
}

// pastRules returns the index of the first entry from i on that is no rule.
func (t *textParser) pastRules(i int) int {
	for t.peek(i) != nil && t.peek(i).reason == ruleReason {
		i++
	}
	return i
}

// nextStatement returns the index of the first statement at or after an entry,
// unless a row of numbers or the end of a table comes first.
func (t *textParser) nextStatement(i int) (int, bool) {
	for ; t.peek(i) != nil && !t.peek(i).endsTable; i++ {
		if t.assignmentsAt(i) != nil {
			// A label and two numbers are a row if they have a header.
			return i, t.statementAt(i).form == explicit || i == 0 || t.blockAt(i, slices.Clone(t.gap(i)[max(i-maxHeaderDistance, 0):])) == nil
		}
		if e := t.peek(i); e.kind == 0 && t.statementAt(i).form != weak && (looksLikeData(e.body) || holdsNumbers(e.body)) {
			break
		}
	}
	return 0, false
}

// openRecords starts a table of assignments at the first entry, if it is one. The
// first row runs until a name comes again. What stands above the first use of that
// name is set once for all the rows, and makes a table of its own.
func (t *textParser) openRecords() (Table, bool) {
	if t.assignmentsAt(0) == nil {
		return Table{}, false
	}
	var names []string
	before := map[string]int{} // how many names stand on the lines above that of a name
scan:
	for i, ok := 0, true; ok && len(names) <= maxColumns; i, ok = t.nextStatement(i + 1) {
		assignments, above := t.assignmentsAt(i), len(names)
		for _, a := range assignments {
			if kept, again := before[a.Name]; again && !errorWords.has(a.Name) {
				if kept > 0 {
					names = names[:kept]
				}
				break scan
			}
		}
		for _, a := range assignments {
			names, before[a.Name] = append(names, a.Name), above
		}
	}
	line := t.peek(0).Number
	t.record = &recording{names: names}
	table := Table{Names: slices.Clone(names), Width: len(names), Layout: Assignments, Place: place(line, line, false), Preamble: t.preamble()}
	// A header may stand above the assignments that come before its first row.
	if keep := 2; len(t.above) > keep {
		kept := slices.Clone(t.above[len(t.above)-keep:])
		t.above = t.above[:len(t.above)-keep]
		t.settleAbove(header{})
		t.above, t.aboveSize = kept, len(kept[0].Text)+len(kept[1].Text)
	}
	return table, true
}

// nextRecord reads a row, if the next assignments have the table's names in order.
func (t *textParser) nextRecord(r *row) bool {
	names := t.record.names
	next := row{cells: r.cells[:0]}
	var used []int
	for i := 0; len(next.cells) < len(names); i++ {
		if ok := t.record.rows == 0 && i == 0; !ok {
			if i, ok = t.nextStatement(i); !ok {
				return false
			}
		}
		for _, a := range t.assignmentsAt(i) {
			if len(next.cells) == len(names) || a.Name != names[len(next.cells)] {
				return false
			}
			next.cells, next.lines = append(next.cells, a.Value), append(next.lines, t.peek(i).Number)
		}
		used = append(used, i)
	}
	end := used[len(used)-1]
	// If only its later names come again, its first ones hold for several rows.
	if i, ok := t.nextStatement(end + 1); ok && t.record.rows > 0 && len(used) > 1 {
		if name := t.assignmentsAt(i)[0].Name; name != names[0] && slices.Contains(names, name) {
			return false
		}
	}
	next.first, next.last = next.lines[0], t.peek(end).last
	for i := range end + 1 {
		if i == used[0] {
			used = used[1:]
			t.pop()
		} else {
			t.setAside()
		}
	}
	*r = next
	t.record.rows++
	return true
}
