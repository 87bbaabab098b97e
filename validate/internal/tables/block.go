package tables

import (
	"fmt"
	"slices"
	"strings"

	"github.com/beadref/beadref/internal/textinput"
)

// labelFirst stands for a separator in rows of a name, which may have spaces in
// it, and then numbers.
const labelFirst = 0

// A block is a table of columns in a text file.
type block struct {
	header
	separator byte
	numeric   []bool // by column: its first cell was a number
	labelled  bool   // it has one observable a row
	scratch   []string

	rows      int
	lastLine  int
	lastWidth int       // of the last cell above
	counter   [3]string // the first cells of the last three rows
	resumed   bool
	ruled     bool // there are rules between its rows
}

// touching finds a minus sign that has filled its field, as in 0.1234-0.5678. To
// leave such rows out would bias a series.
var touching = pattern(`(\d{3}|[eEdD][+-]\d\d)(-\d*\.\d{3})`)

// split cuts a line into cells, reusing the slice.
func (b *block) split(cells []string, line string) []string {
	if b.separator != labelFirst {
		cells = textinput.Split(cells, line, b.separator)
		if b.separator == textinput.Spaces && (len(cells) < len(b.numeric) || b.numeric == nil) && strings.Contains(line, "-") {
			cells = textinput.Split(cells, touching().ReplaceAllString(line, "$1 $2"), b.separator)
		}
		return cells
	}
	cells = textinput.Split(cells, line, textinput.Spaces)
	if words := slices.IndexFunc(cells, startsLikeNumber); words > 1 {
		cells = slices.Replace(cells, 0, words, strings.Join(cells[:words], " "))
	}
	if len(cells) > 1 && len(cells) == len(b.numeric)-1 && errorWords[key(b.names[len(cells)])] {
		cells = append(cells, "") // a parameter has no error bar
	}
	return cells
}

// cellsOf returns the cells of an entry, and whether they are a row of this table.
// One spoiled cell among several is left for the caller to find, who knows whether
// its column matters.
func (b *block) cellsOf(cells []string, e *entry) ([]string, bool) {
	if e.kind != 0 {
		return cells, false
	}
	if cells = textinput.TrimEmpty(b.split(cells, e.body), len(b.numeric)); len(cells) != len(b.numeric) {
		return cells, false
	}
	good, bad := 0, 0
	for column, cell := range cells {
		switch {
		case startsLikeNumber(cell), b.labelled && column > 0 && systemWords.has(cell):
			good++
		case cell == "":
		case !b.numeric[column]:
			if b.rows > 0 && (cell == "=" || column == 0 && averageWords.has(cell)) {
				return cells, false
			}
		case missingWords.has(cell):
			cells[column] = ""
		case isValue(cell):
		case column == 0:
			return cells, false
		default:
			bad++
		}
	}
	return cells, good > 0 && 2*bad < len(cells) && (bad == 0 || !b.isAssignment(e))
}

func (b *block) isAssignment(e *entry) bool {
	return b.separator == textinput.Spaces && strings.ContainsAny(e.body, "=:")
}

func (b *block) fits(e *entry) (ok bool) {
	b.scratch, ok = b.cellsOf(b.scratch, e)
	return ok
}

func (t *textParser) nextInBlock(r *row) bool {
	b := t.block
	var plain entry
	var ok bool
	if t.takePlain(&plain) {
		if r.cells, ok = b.cellsOf(r.cells, &plain); ok {
			b.finish(r, &plain)
			return true
		}
		t.add(plain)
	}
	for e := t.peek(0); e != nil && (!e.endsTable || b.rows == 0); e = t.peek(0) {
		// The first row has been found to be one already.
		if r.cells, ok = b.cellsOf(r.cells, e); ok || b.rows == 0 {
			r.cells = append(r.cells, make([]string, max(len(b.numeric)-len(r.cells), 0))...)
			b.finish(r, e)
			t.pop()
			return true
		}
		if !t.crossGap() {
			break
		}
	}
	return false
}

// finish completes a row that has its cells.
func (b *block) finish(r *row, e *entry) {
	last := r.cells[len(r.cells)-1]
	width := len(last)
	if width > 0 && (last[0] == '-' || last[0] == '+') {
		width--
	}
	r.first, r.last, r.lines, r.resumed, r.maybeCut = e.Number, e.last, nil, b.resumed, !e.ended && width < b.lastWidth
	b.rows, b.lastLine, b.lastWidth, b.resumed = b.rows+1, e.last, width, false
	b.counter[0], b.counter[1], b.counter[2] = b.counter[1], b.counter[2], r.cells[0]
}

// markMisfit says why a line that has numbers is not a row of this table. It
// leaves a line of words unmarked, more readily if it is not adjacent to a row.
func (b *block) markMisfit(e *entry, adjacent bool) {
	cells := textinput.TrimEmpty(b.split(nil, e.body), len(b.numeric))
	_, values := count(cells, isValue)
	delimited := b.separator != textinput.Spaces && b.separator != labelFirst
	words := wordsOf(e.body)
	switch {
	case !looksLikeData(e.body) && !(delimited && values > 0 && len(cells) >= len(b.numeric)):
	case len(words) > 0 && summaryWords.has(words[0]):
		e.omit(Summary, summaryReason)
	case len(words) > 0 && limitWords.has(words[0]):
		e.omit(Summary, "it gives a value to compare with, and not that of a run")
	case !adjacent && len(cells) != len(b.numeric) && !(delimited && len(cells) > 1) && !isPlain(e.body) && !isNumber(words[len(words)-1]):
		// Text such as "3 fermions".
	case len(cells) < len(b.numeric) && !e.ended:
		e.omit(Cut, cutReason)
	case len(cells) != len(b.numeric) && !delimited && !isValue(words[0]) && values == 1:
		// A message such as "step 100".
	case len(cells) != len(b.numeric):
		e.omit(Damaged, fmt.Sprintf("it has %d fields, but there are %d columns", len(cells), len(b.numeric)))
	default:
		e.omit(Damaged, "it has text where the other rows have numbers")
		for column, cell := range cells {
			if b.numeric[column] && cell != "" && !isValue(cell) {
				if e.reason = fmt.Sprintf("%.40q is not a number", cell); b.names != nil && b.names[column] != "" {
					e.reason = fmt.Sprintf("%.40s: %s", b.names[column], e.reason)
				}
				break
			}
		}
	}
}
