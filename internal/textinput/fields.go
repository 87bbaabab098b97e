package textinput

import "strings"

// Spaces is the separator of columns that are set apart by any white space.
const Spaces = ' '

// Separators lists those that are recognised, the least ambiguous first.
const Separators = ";\t,| "

// Split cuts a line into trimmed fields, reusing the slice. Quotes protect a
// separator, and so do parentheses, as in V(1/2,1/48).
func Split(fields []string, line string, separator byte) []string {
	fields = fields[:0]
	if separator == Spaces {
		return splitAtSpaces(fields, line)
	}
	start, quoted, depth := 0, false, 0
	for i := 0; i < len(line); i++ {
		switch c := line[i]; {
		case c == separator && !quoted && depth <= 0:
			fields, start = append(fields, unquote(line[start:i])), i+1
		case c > ')':
		case c == '"':
			quoted = !quoted
		case c == '(' && !quoted:
			depth++
		case c == ')' && !quoted:
			depth--
		}
	}
	return append(fields, unquote(line[start:]))
}

func unquote(field string) string {
	field = strings.TrimSpace(field)
	if last := len(field) - 1; last > 0 && field[0] == field[last] && (field[0] == '"' || field[0] == '\'') {
		return strings.TrimSpace(strings.ReplaceAll(field[1:last], `""`, `"`))
	}
	return field
}

// splitAtSpaces keeps "0.47 ± 0.01", "0.47 (1)" and "energy [eV]" in one field each.
func splitAtSpaces(fields []string, line string) []string {
	previous, joinNext := 0, false
	for i := 0; i < len(line); {
		if line[i] <= ' ' {
			i++
			continue
		}
		start, first := i, line[i]
		if first == '"' || first == '\'' {
			i += strings.IndexByte(line[i+1:], first) + 1
		}
		for i < len(line) && line[i] > ' ' {
			i++
		}
		token, last := line[start:i], line[i-1]
		if !joinNext && (first == '-' || '0' <= first && first <= '9') && '0' <= last && last <= '9' {
			fields, previous = append(fields, token), start
			continue
		}
		if len(fields) > 0 && (joinNext || first == '(' || first == '[' || hasPlusMinus(token, strings.HasPrefix)) {
			fields[len(fields)-1] = line[previous:i]
		} else {
			fields, previous = append(fields, unquote(token)), start
		}
		joinNext = hasPlusMinus(token, strings.HasSuffix)
	}
	return fields
}

var plusMinusSigns = []string{"±", "+/-", "+-"}

func hasPlusMinus(token string, has func(s, sign string) bool) bool {
	for _, sign := range plusMinusSigns {
		if has(token, sign) {
			return true
		}
	}
	return false
}

// TrimEmpty drops empty fields from the end, down to keep fields.
func TrimEmpty(fields []string, keep int) []string {
	for len(fields) > keep && fields[len(fields)-1] == "" {
		fields = fields[:len(fields)-1]
	}
	return fields
}

// Comment returns the text of a comment line, less what a spreadsheet puts
// round it.
func Comment(line string) (text string, ok bool) {
	line = strings.TrimLeft(line, " \t\"")
	if line == "" || !strings.ContainsRune("#%!@", rune(line[0])) && !strings.HasPrefix(line, "//") {
		return "", false
	}
	return strings.TrimRight(strings.TrimLeft(line, "#%!@/ \t"), " \t,;\""), true
}
