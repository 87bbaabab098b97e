package tables

import (
	"math"
	"slices"
	"strings"

	"github.com/beadref/beadref/internal/textinput"
)

// crossGap looks past lines that are not rows of the current table. If the table
// goes on after them, it leaves them out and returns true. Otherwise they stay in
// the queue for the next table, with the damaged rows among them marked.
func (t *textParser) crossGap() bool {
	b := t.block
	for i := 0; t.peek(i) != nil && !t.peek(i).endsTable; i++ {
		switch {
		case t.peek(i).kind != 0:
		case b.fits(t.peek(i)) && !t.markSummary(i):
			return t.resume(i)
		case t.peek(i).kind != 0 || t.statementAt(i).isExplicit() || areNames(textinput.TrimEmpty(b.split(nil, t.peek(i).body), 1)):
		case t.startsAnother(i):
			return false
		case t.statementAt(i).form == notStatement || t.followsRow(i) && len(b.split(nil, t.peek(i).body)) == len(b.numeric):
			b.markMisfit(t.peek(i))
		}
	}
	return false
}

// gap returns the entries before one ahead.
func (t *textParser) gap(i int) []entry { return t.entries[t.start : t.start+i] }

// followsRow reports whether an entry stands directly under a row, whole or damaged.
func (t *textParser) followsRow(i int) bool {
	if i == 0 {
		return t.peek(0).Number <= t.block.lastLine+1
	}
	above := t.gap(i)[i-1]
	return above.kind == Damaged && t.peek(i).Number <= above.last+1
}

// startsAnother reports whether a line that does not fit this table is the first
// row of one with other columns.
func (t *textParser) startsAnother(i int) bool {
	if t.followsRow(i) {
		return false
	}
	other := t.blockAt(i, slices.Clone(t.gap(i)[max(i-maxPreamble, 0):]))
	if other == nil || slices.Equal(other.names, t.block.names) && other.names != nil && other.separator == t.block.separator {
		return false
	}
	next := t.peek(i + 1)
	if next != nil && other.fits(next) && !t.block.fits(next) {
		return true
	}
	return other.names != nil && !readsAsProse(other.names) && (next == nil || !t.block.fits(next))
}

// markSummary marks one or two closing rows under a heading such as "Averages:".
func (t *textParser) markSummary(i int) bool {
	heading := ""
	for _, e := range slices.Backward(t.gap(i)) {
		if e.body != "" && e.kind != Summary {
			heading = e.body
			break
		}
	}
	b := t.block
	if !averageWords.hasPart(heading) || strings.ContainsAny(heading, "0123456789") || b.rows < 3 {
		return false
	}
	if h := findHeader(t.gap(i), b.split(nil, t.peek(i).body), b.separator, 1); h.names != nil && hasCommonName(h.names) {
		return false
	}
	if t.peek(i+2) != nil && b.fits(t.peek(i+1)) && b.fits(t.peek(i+2)) {
		return false
	}
	t.peek(i).omit(Summary, summaryReason)
	return true
}

// resume decides whether a row that fits the table, after a gap, belongs to it.
func (t *textParser) resume(i int) bool {
	b, gap := t.block, t.gap(i)
	cells, _ := b.cellsOf(nil, t.peek(i))
	counting := b.keepsCounting(cells[0])
	h := findHeader(gap, cells, b.separator, maxHeaderDistance)
	repeated := h.names != nil && slices.EqualFunc(h.names, b.names, strings.EqualFold)
	if h.names != nil && !repeated && b.isNewHeader(h.names, counting) {
		return false
	}
	if !(counting && b.rows > 2) && slices.ContainsFunc(gap, t.setsParameter) {
		t.resumeAt = t.peek(i).Number
		return false
	}
	for range i {
		e := t.peek(0)
		if e.kind == 0 && !t.statementAt(0).isExplicit() && !slices.Contains(h.lines, e.Number) {
			b.markMisfit(e)
		}
		if !repeated || !slices.Contains(h.lines, e.Number) {
			t.leaveOut(e)
		}
		t.pop()
	}
	b.resumed = repeated
	return true
}

func (t *textParser) setsParameter(e entry) bool {
	return (e.kind == 0 || e.kind == Comment) && slices.ContainsFunc(ParseAssignments(e.body), func(a Assignment) bool { return t.reader.isParameter(a.Name) })
}

// isNewHeader tells a header from a message with as many words as there are
// columns. In doubt it is a header: rows under a false header are reported as left
// out, but rows under a missed one would be judged as something that they are not.
func (b *block) isNewHeader(names []string, counting bool) bool {
	shared := 0
	for column, name := range names {
		if b.names != nil && name != "" && strings.EqualFold(name, b.names[column]) {
			return true
		}
		if slices.ContainsFunc(b.names, func(old string) bool { return strings.EqualFold(old, name) }) {
			shared++
		}
	}
	return shared == len(names) || !readsAsProse(names) && !(counting && b.rows > 2 && !hasCommonName(names[:1]))
}

// keepsCounting reports whether the first column, with one more cell, rises in
// equal steps, as a count of steps or a time does.
func (b *block) keepsCounting(next string) bool {
	var x [4]float64
	for i, cell := range append(b.counter[:], next) {
		var err error
		if x[i], err = new(textinput.Numbers).Float(cell); err != nil {
			return false
		}
	}
	step := x[3] - x[2]
	return step > 0 && math.Abs(x[2]-x[1]-step) < 1e-3*step && math.Abs(x[1]-x[0]-step) < 1e-3*step
}
