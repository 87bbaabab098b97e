package tables

import (
	"slices"
	"strconv"
	"strings"
)

var (
	tabularStart = pattern(`\\begin\{(?:tabular[x*]?|longtable|array|tblr)\}(?:\[\w*\])?(?:\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\})*`)
	tabularEnd   = pattern(`\\end\{(?:tabular[x*]?|longtable|array|tblr)\}`)
	latexRule    = pattern(`\\(?:hline|toprule|midrule|bottomrule|colrule|botrule|addlinespace|endhead|endfirsthead|endfoot|endlastfoot|centering)\b(?:\[[^\]]*\])?` +
		`|\\(?:cline|cmidrule|noalign|begin|end)(?:\(\w*\))?\{[^{}]*\}(?:\[[^\]]*\])?`)
	rowEnd      = pattern(`\\\\(?:\[[^\]]*\])?|\\tabularnewline`)
	latexRemark = pattern(`(^|[^\\])%.*`)
	multirow    = pattern(`\\multirow(?:\[\w\])?\{(\d{1,3})\}`)
	columnSpec  = pattern(`[@!<>]?\{(?:[^{}]|\{[^{}]*\})*\}|\[[^\]]*\]|[a-zA-Z]`)
	multicolumn = pattern(`^\s*\\multicolumn\{(\d{1,2})\}\{(?:[^{}]|\{[^{}]*\})*\}`)
)

func isLaTeX(line string) bool {
	line = strings.TrimSpace(line)
	return strings.HasPrefix(line, `\`) || strings.Contains(line, "&") && (strings.Contains(line, `\\`) || strings.Contains(line, " & ") && !strings.ContainsAny(line, ",;|"))
}

// A tabular is what is known of the LaTeX table that is being read.
type tabular struct {
	isOpen bool
	glue   map[int]string // what is printed before a column, as in r@{.}l and r@{$\pm$}l
	spans  map[int]span   // by column
}

// A span is a cell that holds for some more rows.
type span struct {
	text string
	rows int
}

// begin reads the start of a table, with the specification of its columns.
func (t *tabular) begin(start string) {
	*t = tabular{isOpen: true, glue: map[int]string{}, spans: map[int]span{}}
	groups := columnSpec().FindAllString(start, -1)
	spec := groups[len(groups)-1]
	column := 0
	for _, part := range columnSpec().FindAllString(spec[1:len(spec)-1], -1) {
		if len(part) == 1 {
			column++
		} else if glue := plainCell(part[1:]); part[0] == '@' && (glue == "." || glue == "±") {
			t.glue[column] = glue
		}
	}
}

// cells returns those of a row as they would be printed, and again with each one in
// every column that it spans.
func (t *tabular) cells(text string) (cells, spread []string) {
	for cell := range strings.SplitSeq(strings.ReplaceAll(text, `\&`, "and"), "&") {
		column, width := len(cells), 1
		if parts := multicolumn().FindStringSubmatch(cell); parts != nil {
			width, _ = strconv.Atoi(parts[1]) // two digits
			cell = cell[len(parts[0]):]
		}
		plain := plainCell(cell)
		if parts := multirow().FindStringSubmatch(cell); parts != nil && t.isOpen {
			rows, _ := strconv.Atoi(parts[1]) // three digits
			t.spans[column] = span{plain, rows - 1}
		} else if s := t.spans[column]; s.rows > 0 && plain == "" && strings.Contains(text, "&") {
			plain, t.spans[column] = s.text, span{s.text, s.rows - 1}
		}
		spread = append(spread, slices.Repeat([]string{plain}, max(width, 1))...)
		if cells = append(append(cells, plain), make([]string, max(width-1, 0))...); len(cells) > 2*maxColumns {
			break // the table is refused as too wide
		}
	}
	for column := len(cells) - 1; column > 0; column-- {
		if glue := t.glue[column]; glue != "" {
			if cells[column] != "" {
				cells[column-1] += glue + cells[column]
			}
			cells, spread = slices.Delete(cells, column, column+1), slices.Delete(spread, column, column+1)
		}
	}
	return cells, spread
}

// goesOn reports whether a row that has not been ended runs on into the next line.
func goesOn(row, next string) bool {
	row = strings.TrimSpace(row)
	if len(row) > maxStatement || rowEnd().MatchString(row) {
		return false
	}
	return strings.HasSuffix(row, "&") || strings.HasPrefix(strings.TrimSpace(next), "&") && !latexRule().MatchString(row) && !tabularStart().MatchString(row)
}

// pushLaTeX adds the rows that start on a line of LaTeX, with tabs between their cells.
func (q *queue) pushLaTeX(e entry) {
	e.body, e.markup = latexRemark().ReplaceAllString(e.body, "$1"), true
	if start := tabularStart().FindString(e.body); start != "" {
		q.tabular.begin(start)
	}
	for i := 0; i < maxQuotedLines && q.hasRaw(0) && goesOn(e.body, q.raw[0].Text); i++ {
		q.join(&e)
		e.body = latexRemark().ReplaceAllString(e.body, "$1")
	}
	isTable, rows := q.tabular.isOpen || strings.Contains(e.body, "&"), 0
	for _, text := range rowEnd().Split(latexRule().ReplaceAllString(tabularStart().ReplaceAllString(e.body, ""), ""), -1) {
		if cells, spread := q.tabular.cells(text); isTable && strings.Join(cells, "") != "" {
			row := e
			row.headings = spread
			row.body, row.ended = strings.Join(cells, "\t"), e.ended || rows > 0 || rowEnd().MatchString(e.body)
			if rows++; rows > 1 {
				row.Text = row.body
			}
			q.add(row)
		}
	}
	if tabularEnd().MatchString(e.body) {
		q.tabular = tabular{}
	}
	if rows == 0 {
		e.body = ""
		e.omit(Prose, ruleReason)
		q.add(e)
	}
}
