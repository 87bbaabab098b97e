package tables

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/beadref/beadref/internal/textinput"
)

// maxHeaderDistance is how many lines above its first row a header may stand.
const maxHeaderDistance = 30

// A header names the columns.
type header struct {
	names     []string
	lines     []int    // the numbers of its lines
	qualified []string // the names with their headings, if there are any
}

// findHeader looks among the lines above a row for one that has a name for each
// of its cells. It takes the nearest, unless that reads like a remark and one of
// the others, past no more than distance lines of text, has a name that headers often have.
func findHeader(above []entry, cells []string, separator byte, distance int) (best header) {
	if numbered := numberedHeader(above); numbered.names != nil {
		if fitsWidth(cells, len(numbered.names)) {
			return numbered
		}
		return header{}
	}
	var units, index header
	for i := len(above) - 1; i >= max(len(above)-2*maxHeaderDistance, 0) && distance > 0; i-- {
		e := &above[i]
		if e.body == "" || e.kind != 0 && e.kind != Comment {
			continue
		}
		if e.kind != Comment {
			distance--
		}
		if row := unitsIn(e.body, cells, separator); row != nil && best.names == nil {
			units = header{names: row, lines: []int{e.Number}}
			continue
		}
		names := namesIn(e, cells, separator)
		if names == nil {
			if best.names == nil {
				index = indexNamesIn(e, separator)
			}
			continue
		}
		common, prose := hasCommonName(names), readsAsProse(names)
		if best.names == nil || common && !prose && (!hasCommonName(best.names) || readsAsProse(best.names) || strings.IndexByte(e.body, separator) >= 0) {
			best = header{names: names, lines: append([]int{e.Number}, units.lines...)}
			for column, unit := range units.names[:min(len(units.names), len(names))] {
				names[column] = strings.TrimSpace(names[column] + " " + unit)
			}
			if n := len(index.names); n > 0 && n < len(names) && strings.Join(names[:n], "") == "" {
				copy(names, index.names)
				best.lines = append(best.lines, index.lines...)
			}
			sameSeparator := separator == labelFirst || strings.IndexByte(e.body, separator) >= 0 || len(names) == 1
			if !prose && (common && sameSeparator || e.kind != Comment && isValue(cells[0])) {
				break
			}
		}
	}
	return best
}

// indexNamesIn reads a line such as "P,,", which pandas writes under a header to name its index.
func indexNamesIn(e *entry, separator byte) header {
	if separator == textinput.Spaces || separator == labelFirst || !strings.HasSuffix(e.body, string(separator)) {
		return header{}
	}
	names := textinput.TrimEmpty(textinput.Split(nil, e.body, separator), 0)
	if slices.ContainsFunc(names, isValue) {
		return header{}
	}
	return header{names: names, lines: []int{e.Number}}
}

func fitsWidth(cells []string, width int) bool {
	return len(textinput.TrimEmpty(cells, width)) == width
}

func hasCommonName(names []string) bool { return slices.ContainsFunc(names, commonNames.hasPart) }

func readsAsProse(names []string) bool {
	last := names[len(names)-1]
	return slices.ContainsFunc(names, proseWords.has) || strings.HasSuffix(last, "...") || strings.HasSuffix(last, "!") || strings.HasSuffix(last, ":")
}

var (
	headerLabel  = pattern(`(?i)^\s*(?:(?:columns?|cols|fields|format|header)\s*[:=]|FIELDS\s)\s*`)
	columnNumber = pattern(`(^|\s)(?:\d{1,2}[:)]|\(\d{1,2}\):?|\[\d{1,2}\]:?)\s*([^\d\s])`)
	wideSpace    = pattern(`\s{2,}|\t`)
	plusMinus    = pattern(`\s*(?:±|\+/-|\+-).*`)
	bracketed    = pattern(`^[(\[](?:[^\d()\[\]]|1e)[^()\[\]]*[)\]]$`)
)

// namesIn returns the names in a line, if it has one for each cell of a row.
func namesIn(e *entry, cells []string, separator byte) []string {
	text := e.body
	if strings.ContainsAny(text, ":=F") {
		text = headerLabel().ReplaceAllString(text, "")
	}
	if text != "" && strings.ContainsAny(text[:1], "1([") {
		text = columnNumber().ReplaceAllString(text, "$1$2")
	}
	var readings [][]string
	if separator == labelFirst {
		separator = textinput.Spaces
	}
	separators := string(separator)
	if e.kind == Comment || separator == textinput.Spaces || separator == '\t' {
		separators += textinput.Separators
	}
	for _, s := range []byte(separators) {
		if len(readings) == 0 || s != separator && strings.IndexByte(text, s) >= 0 {
			readings = append(readings, textinput.TrimEmpty(textinput.Split(nil, text, s), 0))
		}
	}
	if separator == textinput.Spaces {
		if strings.Contains(text, "  ") {
			readings = append(readings, wideSpace().Split(strings.TrimSpace(text), -1))
		}
		readings = append(readings, withoutErrorNames(readings[0], cells))
	}
	// pandas and R print a table with no name over its index.
	if e.kind != Comment && separator == textinput.Spaces && len(readings[0]) > 1 && isIndexed(e.body, readings[0][0], cells[0]) && hasCommonName(readings[0]) && !readsAsProse(readings[0]) {
		readings = append(readings, append([]string{""}, readings[0]...))
	}
	for i, names := range readings {
		if !fitsWidth(cells, len(names)) {
			continue
		}
		// One name for a whole line of words is a title.
		if _, numbers := count(names, isNumber); numbers > 0 && (!isValue(cells[0]) || len(names) == 2 && e.kind == Comment) {
			continue // "beta 4" sets a parameter
		}
		if areNames(names) && !strings.HasSuffix(names[0], ",") && !strings.HasSuffix(names[0], ";") && (len(names) > 1 || i == 0 && !strings.ContainsAny(names[0], ",;")) {
			for column, name := range names {
				if short := plusMinus().ReplaceAllString(name, ""); short != "" {
					names[column] = short
				}
			}
			return names
		}
	}
	return nil
}

// withoutErrorNames drops the name of an error bar that shares its value's cell,
// as in "P E err" over "4 0.47 ± 0.01".
func withoutErrorNames(names, cells []string) []string {
	names = slices.Clone(names)
	for i, cell := range cells {
		if i+1 < len(names) && hasErrorBar(cell) && errorWords.hasPart(names[i+1]) {
			names = slices.Delete(names, i+1, i+2)
		}
	}
	return names
}

func isIndexed(header, firstName, firstCell string) bool {
	if strings.HasPrefix(header, "  ") {
		return firstCell == "0" || valueWords.has(firstName) && !isValue(firstCell)
	}
	return firstCell == "1" && strings.HasPrefix(header, `"`)
}

func areNames(fields []string) bool {
	filled, numbers := count(fields, isNumber)
	return numbers < filled && (numbers == 0 || isWideHeader(fields)) && (len(fields) == 1 || filled > 1 || fields[0] == "") &&
		!strings.Contains(fields[0], "=") && !slices.Contains(fields, "=")
}

// isWideHeader spots the header of a table such as "tau,2,4,8".
func isWideHeader(fields []string) bool {
	return slices.Contains([]string{"tau", "beta", "t", "temperature", "n"}, strings.ToLower(fields[0])) &&
		!slices.ContainsFunc(fields[1:], func(field string) bool { return strings.ContainsAny(field, "=:") || field == "" })
}

// unitsIn reads a second line of a header, such as "(K),(meV),(meV)".
func unitsIn(text string, cells []string, separator byte) []string {
	if !strings.ContainsAny(text, "([") {
		return nil
	}
	units := strings.Fields(text)
	if separator != textinput.Spaces && separator != labelFirst {
		units = textinput.Split(nil, text, separator)
	}
	if filled, inBrackets := count(units, bracketed().MatchString); filled != inBrackets || len(units) != len(cells) {
		return nil
	}
	return units
}

var numberedPattern = pattern(`(?i)^col(?:umn|s\.)\s+(\d{1,4})(?:\s*-\s*(\d{1,4}))?\s*-->\s*([^:]*[^:\s])`)

// numberedHeader reads comments such as "column 5 --> potential", as i-PI writes them.
func numberedHeader(above []entry) (h header) {
	start := len(above)
	for start > 0 && above[start-1].kind != 0 {
		start--
	}
	for _, e := range above[start:] {
		if e.kind != Comment || !strings.Contains(e.body, "-->") {
			continue
		}
		parts := numberedPattern().FindStringSubmatch(e.body)
		if parts == nil {
			continue
		}
		first, _ := strconv.Atoi(parts[1]) // four digits
		last, _ := strconv.Atoi(parts[2])
		if first == 0 {
			continue
		}
		if first == 1 {
			h = header{} // an earlier header had no rows
		}
		h.names = append(h.names, make([]string, max(first-len(h.names), last-len(h.names), 0))...)
		h.names[first-1], h.lines = parts[3], append(h.lines, e.Number)
		for i := first + 1; i <= last; i++ {
			h.names[i-1] = fmt.Sprintf("%s.%d", parts[3], i-first+1)
		}
	}
	return h
}
