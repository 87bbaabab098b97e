package tables

import (
	"io"
	"strings"

	"github.com/beadref/beadref/internal/textinput"
)

const (
	headLines = 200
	// maxLookahead and maxHeld bound the lines that are kept while their part is undecided.
	maxLookahead = 1000
	maxHeld      = 16 << 20
	// maxQuotedLines is the most lines over which one row may run.
	maxQuotedLines = 50
)

// A Line is a line of a text file.
type Line struct {
	Number int
	Text   string
}

// Comment returns the text of a comment line.
func (l Line) Comment() (text string, ok bool) { return textinput.Comment(l.Text) }

// An entry is a line, or the lines of one row, on its way to being read.
type entry struct {
	Line
	last      int    // line
	body      string // less comment marks, markup and a closing remark
	kind      Kind   // 0 while it may still be a row
	reason    string
	ended     bool // by a line end
	endsTable bool
	markup    bool     // it is LaTeX or Markdown
	headings  []string // the cells of LaTeX, each in every column that it spans
	parsed    *statement
}

func (e *entry) omit(kind Kind, reason string) { e.kind, e.reason = kind, reason }

// A queue holds the entries that have been looked at and not yet dealt with.
type queue struct {
	reader  *Reader
	lines   *textinput.Lines
	raw     []rawLine // read ahead of the entries
	entries []entry
	start   int // among the entries
	held    int // bytes
	tabular tabular
	outline outline
}

type rawLine struct {
	Line
	ended bool
}

func newQueue(r *Reader, content io.Reader) *queue {
	q := &queue{reader: r, lines: textinput.NewLines(content)}
	q.lines.KeepQuotes = true
	for i, size := 0, 0; i < headLines && size < maxHeld && q.hasRaw(i); i++ {
		r.head, size = append(r.head, q.raw[i].Line), size+len(q.raw[i].Text)
	}
	return q
}

// hasRaw reads ahead to the line at an index.
func (q *queue) hasRaw(i int) bool {
	for len(q.raw) <= i && q.lines.Next() {
		q.raw = append(q.raw, rawLine{Line{q.lines.Number, q.lines.Text}, q.lines.Ended})
	}
	return i < len(q.raw)
}

// peek returns an entry ahead, or nil past the end of the file or the lookahead.
// The entry is valid until the next call of peek.
func (q *queue) peek(i int) *entry {
	for q.start+i >= len(q.entries) {
		if i >= maxLookahead || q.held > maxHeld || !q.push() {
			return nil
		}
	}
	return &q.entries[q.start+i]
}

// pop removes the first entry.
func (q *queue) pop() {
	q.held -= len(q.entries[q.start].Text)
	if q.start++; q.start == len(q.entries) || q.start > maxLookahead {
		q.entries, q.start = append(q.entries[:0], q.entries[q.start:]...), 0
	}
}

func (q *queue) add(e entry) { q.entries, q.held = append(q.entries, e), q.held+len(e.Text) }

// takePlain is the quick way through a long series. If nothing is waiting and the
// next line is bare numbers, it takes that line without queueing it. The caller
// must make a row of it, or add it to the queue.
func (q *queue) takePlain(e *entry) bool {
	if len(q.entries) > 0 || len(q.raw) > 0 || q.reader.Filter != nil || q.tabular.isOpen || !q.lines.Next() {
		return false
	}
	line := Line{q.lines.Number, q.lines.Text}
	if !isPlain(line.Text) {
		q.raw = append(q.raw, rawLine{line, q.lines.Ended})
		return false
	}
	e.Line, e.last, e.body, e.ended = line, line.Number, line.Text, q.lines.Ended
	return true
}

// takeRaw turns the next line into an entry, and lets the filter see it.
func (q *queue) takeRaw() entry {
	line := q.raw[0]
	if len(q.raw) == 1 {
		q.raw = q.raw[:0]
	} else {
		q.raw = q.raw[1:]
	}
	e := entry{Line: line.Line, last: line.Number, body: line.Text, ended: line.ended}
	if q.reader.Filter != nil {
		if e.reason, e.endsTable = q.reader.Filter(e.Line); e.reason != "" {
			e.kind, e.body = Filtered, ""
		}
	}
	return e
}

// plainBytes are those of a line of bare numbers, which needs no further look.
var plainBytes = func() (plain [256]bool) {
	for _, c := range "0123456789+-.,;eEdD \t" {
		plain[c] = true
	}
	return plain
}()

func isPlain(line string) bool {
	for i := range len(line) {
		if !plainBytes[line[i]] {
			return false
		}
	}
	// A digit comes before any letter, unlike in a rule of dashes or in "E 0.47".
	for i := range len(line) {
		if c := line[i]; c >= '0' && c != ';' {
			return c <= '9'
		}
	}
	return false
}

// push adds the entries of the next line.
func (q *queue) push() bool {
	if !q.hasRaw(0) {
		q.reader.fail(q.lines.Err())
		return false
	}
	e := q.takeRaw()
	if e.kind != 0 || !q.tabular.isOpen && isPlain(e.body) {
		q.add(e)
		return true
	}
	if comment, ok := e.Comment(); ok && !isQuotedLabel(e.body) {
		// Comment takes the quote off the last name of #"Time","Energy".
		e.body = comment + strings.Repeat(`"`, strings.Count(comment, `"`)%2)
		if inner, ok := strings.CutPrefix(e.Text, `"#""`); ok { // and a spreadsheet quotes the first again
			e.body = `"` + strings.Replace(inner, `"""`, `"`, 1)
		}
		e.omit(Comment, commentReason)
	} else if q.tabular.isOpen || isLaTeX(e.body) {
		q.pushLaTeX(e)
		return true
	} else {
		q.joinQuoted(&e)
		tidy(&e)
		q.outline.qualify(&e)
	}
	q.add(e)
	return true
}

// isQuotedLabel spots a row such as "#2",4,0.47, which is no comment.
func isQuotedLabel(line string) bool {
	_, rest, closed := strings.Cut(strings.TrimPrefix(line, `"`), `"`)
	return closed && line[0] == '"' && holdsNumbers(rest)
}

// holdsNumbers reports whether a number follows a separator of a CSV file.
func holdsNumbers(text string) bool {
	for {
		i := strings.IndexAny(text, ",;\t")
		if i < 0 {
			return false
		}
		text = text[i+1:]
		if end := strings.IndexAny(text+",", ",;\t"); isNumber(strings.Trim(text[:end], ` "`)) {
			return true
		}
	}
}

// joinQuoted adds the lines over which a quoted cell runs. It will not take what
// looks like a row into a cell, since a stray quote would then hide that row.
func (q *queue) joinQuoted(e *entry) {
	open := func(text string) bool { return strings.Count(text, `"`)%2 == 1 }
	if !open(e.body) || len(e.body) > 1<<16 {
		return
	}
	// A doubled quote inside the cell is neither its start nor its end.
	undoubled := func(text string) string { return strings.ReplaceAll(text, `""`, "") }
	inside := undoubled(e.body)
	at := strings.LastIndexByte(inside, '"')
	if at > 0 && !strings.ContainsAny(inside[at-1:at], ",;\t ") || holdsNumbers(inside[at+1:]) {
		return
	}
	for i := 0; i < maxQuotedLines && q.hasRaw(i) && len(q.raw[i].Text) < 1<<16; i++ {
		inside, after, closed := strings.Cut(undoubled(q.raw[i].Text), `"`)
		if holdsNumbers(inside) || !closed && isPlain(inside) || closed && after != "" && !strings.ContainsAny(after[:1], ",;\t ") {
			return
		}
		if !closed {
			continue
		}
		for range i + 1 {
			q.join(e)
		}
		q.joinQuoted(e)
		return
	}
}

// join adds the next line to an entry.
func (q *queue) join(e *entry) {
	next := q.takeRaw()
	e.body, e.last, e.ended = e.body+" "+next.Text, next.last, next.ended
}
