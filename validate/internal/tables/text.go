package tables

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/beadref/beadref/internal/textinput"
	"github.com/beadref/beadref/model"
)

const (
	// maxIdleLines bounds the lines in a row that hold no data.
	maxIdleLines = 1_000_000
	// maxPreamble is how many lines above a table are kept.
	maxPreamble = 400

	proseReason   = "it is text, not a row of a table"
	commentReason = "it is a comment"
	cutReason     = "it is cut short"
	summaryReason = "it sums up other rows, and is not a sample"
)

// A textParser finds the tables in a text file.
type textParser struct {
	*queue
	// above has the lines since the last table of columns, any of which may be a header.
	above     []entry
	aboveSize int
	block     *block     // the last table of columns
	record    *recording // the table of assignments being read, if any
	held      []row      // of a table that has been read whole
	resumeAt  int        // a line at which the last block goes on as a new table
}

func newTextParser(r *Reader, content io.Reader) *textParser {
	return &textParser{queue: newQueue(r, content)}
}

// leaveOut puts an entry in the ledger.
func (t *textParser) leaveOut(e *entry) {
	if e.kind == 0 {
		e.omit(Prose, proseReason)
		if plusMinus().MatchString(e.body) && strings.ContainsAny(e.body, "=:") && strings.ContainsAny(e.body, "0123456789") {
			e.omit(Damaged, "it seems to hold a result, but not in the form name = value ± error")
		}
	}
	t.reader.ledger.add(Omission{First: e.Number, Last: e.last, Kind: e.kind, Reason: e.reason, Text: e.Text})
}

// setAside moves the first entry to the lines above the next table.
func (t *textParser) setAside() {
	e := t.peek(0)
	t.above, t.aboveSize = append(t.above, *e), t.aboveSize+len(e.Text)
	for t.pop(); len(t.above) > maxPreamble || t.aboveSize > maxHeld; {
		t.leaveOut(&t.above[0])
		t.above, t.aboveSize = t.above[1:], t.aboveSize-len(t.above[0].Text)
	}
}

// settleAbove leaves out the lines above, except those of a header.
func (t *textParser) settleAbove(h header) {
	for i := range t.above {
		if !slices.Contains(h.lines, t.above[i].Number) {
			t.leaveOut(&t.above[i])
		}
	}
	t.above, t.aboveSize = nil, 0
}

func (t *textParser) preamble() (lines []Line) {
	for _, e := range t.above {
		lines = append(lines, e.Line)
	}
	return lines
}

func (t *textParser) nextRow(r *row) bool {
	switch {
	case t.record != nil:
		return t.nextRecord(r)
	case t.held == nil:
		return t.nextInBlock(r)
	case len(t.held) == 0:
		return false
	}
	*r, t.held = t.held[0], t.held[1:]
	return true
}

func (t *textParser) nextTable() (Table, bool) {
	t.record, t.held = nil, nil
	for idle := 0; t.peek(0) != nil && t.reader.fail(t.reader.ctx.Err()); idle++ {
		e := *t.peek(0)
		if idle > maxIdleLines {
			return Table{}, t.reader.fail(fmt.Errorf("line %d: %w: %d lines in a row hold no data; remove them", e.Number, model.ErrLimit, maxIdleLines))
		}
		if e.kind != 0 {
			t.setAside()
			continue
		}
		if e.Number == t.resumeAt {
			t.resumeAt = 0
			return t.open(&block{header: header{names: t.block.names, qualified: t.block.qualified}, separator: t.block.separator, numeric: t.block.numeric, labelled: t.block.labelled}), true
		}
		b := t.blockAt(0, t.above)
		if b == nil || b.names == nil {
			if table, ok := t.openSideways(); ok {
				return table, true
			}
		}
		if t.isDamagedStart(b) {
			t.setAside()
			continue
		}
		if b != nil {
			return t.open(b), true
		}
		if table, ok := t.openRecords(); ok {
			return table, true
		}
		t.setAside()
	}
	t.settleAbove(header{})
	return Table{}, false
}

func (t *textParser) open(b *block) Table {
	line := t.peek(0).Number
	if len(b.lines) > 0 {
		line = b.lines[0]
	}
	table := Table{Names: slices.Clone(b.names), Width: len(b.numeric), Place: place(line, line, false), Markup: t.peek(0).markup}
	if t.addHeadings(b); b.qualified != nil {
		table.Names = slices.Clone(b.qualified)
	}
	// A heading such as "beta = 4" holds for its columns, and not for the table.
	table.Preamble = slices.DeleteFunc(t.preamble(), func(l Line) bool { return l.Number < line && slices.Contains(b.lines, l.Number) })
	t.settleAbove(b.header)
	t.block = b
	return table
}

// isDamagedStart marks a spoiled first row, so that the table keeps its header.
// That is a line with numbers for which there is no header, above a row for
// which there is one.
func (t *textParser) isDamagedStart(b *block) bool {
	const mostDamaged = 3
	if b != nil && b.names != nil || !looksLikeData(t.peek(0).body) || t.statementAt(0).isExplicit() {
		return false
	}
	for i := 1; i <= mostDamaged && t.peek(i) != nil && t.peek(i).kind == 0; i++ {
		next := t.blockAt(i, t.above)
		if next == nil && !looksLikeData(t.peek(i).body) || next != nil && b != nil && len(next.numeric) == len(b.numeric) {
			break
		}
		// Without a header, two rows that agree outvote the first.
		if next != nil && (next.names != nil && !readsAsProse(next.names) && (b != nil || !areNames(next.split(nil, t.peek(0).body)) || startsLikeNumber(t.peek(0).body)) || b != nil && t.peek(i+1) != nil && next.fits(t.peek(i+1))) {
			next.markMisfit(t.peek(0), true)
			return t.peek(0).kind != 0
		}
	}
	return false
}

// looksLikeData reports whether at least half of a line's words are numbers.
func looksLikeData(line string) bool {
	words := wordsOf(line)
	filled, values := count(words, isValue)
	return 2*values >= filled && slices.ContainsFunc(words, startsLikeNumber) && !slices.ContainsFunc(words, proseWords.has)
}

func wordsOf(line string) []string {
	return strings.FieldsFunc(line, func(c rune) bool { return strings.ContainsRune(textinput.Separators+`"`, c) })
}

// blockAt returns the table of columns whose first row is an entry ahead, or nil.
// Of the separators that make the entry a row, it prefers one that gives a column
// for each name.
func (t *textParser) blockAt(i int, above []entry) (best *block) {
	e, bestScore := *t.peek(i), 0.0
	if strings.Trim(e.body, "* \t") == "" {
		return nil
	}
	for _, separator := range []byte(textinput.Separators + string(rune(labelFirst))) {
		if separator != labelFirst && separator != textinput.Spaces && strings.IndexByte(e.body, separator) < 0 {
			continue
		}
		b := &block{separator: separator}
		cells := b.split(nil, e.body)
		filled, numbers := count(cells, isNumber)
		if numbers == 0 && !(len(cells) > 1 && systemWords.has(cells[1])) || len(cells) == 1 && separator != textinput.Spaces {
			continue
		}
		_, values := count(cells, isValue)
		if (separator == labelFirst || separator == textinput.Spaces) && 3*values < filled {
			continue // a sentence
		}
		distance := maxHeaderDistance
		if values < filled {
			distance = 3 // words make a row only under their header
		}
		b.header = findHeader(above, cells, separator, distance)
		if separator == labelFirst && b.names == nil {
			cells = append(cells, "") // in place of an error bar
			b.header = findHeader(above, cells, separator, distance)
		}
		width, score := len(b.names), float64(numbers)/float64(filled)
		if width == 0 {
			width = t.reader.Width
		}
		cells = textinput.TrimEmpty(cells, width)
		_, b.labelled = findLabels(b.names, func(column int) string { return cells[column] })
		switch {
		case b.labelled:
			score += 2
		case separator == labelFirst || numbers == 0 || numbers < filled && isWideHeader(cells):
			continue
		case len(cells) == width && (numbers == filled || b.admitsWords(cells)):
			score = 1 + float64(values)/float64(filled)
		case numbers < filled && !t.isTagged(i, cells, b):
			continue
		default:
			b.header = header{}
		}
		if score > bestScore {
			for column, cell := range cells {
				isTag := b.names != nil && tagWords.has(b.names[column])
				b.numeric = append(b.numeric, isNumber(cell) && !(isTag && column == 0 && numbers > 1))
			}
			best, bestScore = b, score
		}
	}
	// A table of names and values is better read with every word of each name.
	if best != nil && best.separator == textinput.Spaces && len(best.names) > 1 && labelWords.has(best.names[0]) && valueWords.has(key(best.names[1])) && !best.numeric[0] {
		best.separator = labelFirst
	}
	return best
}

// admitsWords reports whether cells that are not all numbers are a row under the
// block's header, and not one more line of a log.
func (b *block) admitsWords(cells []string) bool {
	filled, values := count(cells, isValue)
	switch {
	case slices.ContainsFunc(cells, func(cell string) bool { return cell == "=" || strings.HasSuffix(cell, ":") }):
		return false
	case b.names == nil || values == filled:
		return 2*values >= filled
	case b.separator == textinput.Spaces:
		return hasCommonName(b.names) && !readsAsProse(b.names) && (2*values > filled || 2*values == filled && (filled > 2 || isValue(cells[0]) || tagWords.has(b.names[0])))
	}
	return hasCommonName(b.names) || 2*values >= filled
}

// isTagged spots rows with no header that all start with one word, as in "ENERGY 10 0.47".
func (t *textParser) isTagged(i int, cells []string, b *block) bool {
	if _, numbers := count(cells, isNumber); numbers < 2 || numbers != len(cells)-1 || isValue(cells[0]) || cells[0] == "" || t.peek(i+1) == nil {
		return false
	}
	next := b.split(nil, t.peek(i+1).body)
	return t.peek(i+1).kind == 0 && len(next) == len(cells) && next[0] == cells[0]
}
