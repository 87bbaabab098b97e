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
		case t.statementAt(i).form == notStatement || (t.followsRow(i) || t.followsRule(i)) && len(b.split(nil, t.peek(i).body)) == len(b.numeric):
			if b.markMisfit(t.peek(i), t.followsRow(i)); t.peek(i).kind == Damaged && t.isFooter(i) {
				t.peek(i).omit(Summary, footerReason)
			}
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

// followsRule reports whether only a rule parts an entry from the last row.
func (t *textParser) followsRule(i int) bool {
	return i == 1 && t.peek(0).reason == ruleReason && t.peek(1).Number <= t.block.lastLine+2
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

const footerReason = "it stands alone under the rule that closes the table"

func (t *textParser) isFooter(i int) bool {
	return t.followsRule(i) && !t.block.ruled && (t.peek(i+1) == nil || !t.block.fits(t.peek(i+1)))
}

// markSummary marks a last row under a rule in a long printed table, and one or two
// under a heading such as "Averages:".
func (t *textParser) markSummary(i int) bool {
	const long = 10
	if b := t.block; b.rows >= long && b.separator == textinput.Spaces && t.isFooter(i) && !b.keepsCounting(b.split(nil, t.peek(i).body)[0]) {
		t.peek(i).omit(Summary, footerReason)
		return true
	}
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
	for j := range gap {
		if !slices.Contains(h.lines, gap[j].Number) && t.setsParameter(&gap[j], counting && b.rows > 2) {
			if !repeated {
				t.resumeAt = t.peek(i).Number
			}
			return false
		}
	}
	// A title that speaks of some quantity, over rows that start again, may have
	// changed what they are. They get no names.
	if h.names == nil && b.startsAgain(cells[0]) && t.peek(i).Number-b.lastLine > i+1 && slices.ContainsFunc(gap, func(e entry) bool { return quantityWords.hasPart(e.body) }) {
		return false
	}
	b.ruled = b.ruled || t.followsRule(i)
	for range i {
		e := t.peek(0)
		if e.kind == 0 && !t.statementAt(0).isExplicit() && !slices.Contains(h.lines, e.Number) {
			b.markMisfit(e, e.Number == b.lastLine+1)
		}
		if !repeated || !slices.Contains(h.lines, e.Number) {
			t.leaveOut(e)
		}
		t.pop()
	}
	b.resumed = repeated
	return true
}

var (
	quantityWords = words("energy energies free heat capacity entropy sign kinetic potential virial density e f z k v c")
	looseSetting  = pattern(`(\pL[\pL_]*)\s*=\s*[-+.]?\d|^\s*(\pL+)\s+[\d.]+\s*$`)
)

// setsParameter reports whether a line between two rows changes the system. If it
// seems to but cannot be read, it is marked as damaged. Where the steps go on
// counting, most lines report progress, so it must set parameters and nothing else.
func (t *textParser) setsParameter(e *entry, counting bool) bool {
	if e.kind != 0 && e.kind != Comment || len(e.body) > maxStatement {
		return false
	}
	assignments := ParseAssignments(e.body)
	all := len(assignments)
	others := len(slices.DeleteFunc(assignments, func(a Assignment) bool { return t.reader.isParameter(strings.Split(a.Name, " [")[0]) }))
	if others < all || counting {
		return others < all && (others == 0 || !counting)
	}
	for _, parts := range looseSetting().FindAllStringSubmatch(e.body, -1) {
		if name := parts[1] + parts[2]; parameterNames.has(name) {
			e.omit(Damaged, "it seems to change "+name+" for the rows below, but is not in the form name = value")
			return true
		}
	}
	return false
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

// startsAgain reports whether the first column, which was rising, falls.
func (b *block) startsAgain(next string) bool {
	var numbers textinput.Numbers
	before, _ := numbers.Float(b.counter[1])
	last, _ := numbers.Float(b.counter[2])
	x, err := numbers.Float(next)
	return err == nil && before < last && x <= last
}
