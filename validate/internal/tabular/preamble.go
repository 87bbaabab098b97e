package tabular

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/beadref/beadref/internal/textinput"
)

// maxPreamble is how many of the lines above the first row may be its header.
const maxPreamble = 30

// A preamble is the text above the first row.
type preamble struct {
	lines    []preambleLine
	numbered []string // from lines such as "column 5 --> potential"
	chosen   int      // the line of the header, once it is known
}

type preambleLine struct {
	text      string
	number    int
	isComment bool
}

var numberedPattern = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?i)^col(?:umn|s\.)\s+(\d{1,4})(?:\s*-\s*(\d{1,4}))?\s*-->\s*([^:]*[^:\s])`)
})

// numberedColumns reads a line of i-PI's header.
func numberedColumns(comment string) (first, last int, name string, ok bool) {
	parts := numberedPattern().FindStringSubmatch(comment)
	if parts == nil {
		return 0, 0, "", false
	}
	first, _ = strconv.Atoi(parts[1])
	last, _ = strconv.Atoi(parts[2])
	return first, max(first, last), parts[3], first > 0
}

func (p *preamble) add(text string, number int, isComment bool) {
	if first, last, name, ok := numberedColumns(text); ok && isComment {
		p.numbered = append(p.numbered, make([]string, max(last-len(p.numbered), 0))...)
		for i := first; i <= last; i++ {
			if p.numbered[i-1] = name; i > first {
				p.numbered[i-1] = fmt.Sprintf("%s.%d", name, i-first+1)
			}
		}
		return
	}
	if p.lines = append(p.lines, preambleLine{text, number, isComment}); len(p.lines) > maxPreamble {
		p.lines = p.lines[1:]
	}
}

func isNumber(field string) bool {
	_, _, err := new(textinput.Numbers).Measurement(field)
	return err == nil
}

// isValue also takes the words that can describe a system.
func isValue(field string) bool {
	field = strings.ToLower(field)
	return isNumber(field) || strings.HasPrefix(field, "v(") || strings.HasPrefix(field, "t(") ||
		slices.Contains([]string{"pa", "4a", "ti", "fermi", "bose", "boltzmann", "fermions", "bosons"}, field)
}

// count returns how many fields are not empty, and how many of those pass a test.
func count(fields []string, test func(string) bool) (filled, passing int) {
	for _, field := range fields {
		if field != "" {
			if filled++; test(field) {
				passing++
			}
		}
	}
	return filled, passing
}

// match returns the fields of a line if it is a row of data. Of the separators
// that make it one, it prefers one that gives a column for each name.
func (p *preamble) match(line string, named int) (fields []string, separator byte, header []string) {
	best := 0.0
	for _, s := range []byte(textinput.Separators) {
		split := textinput.Split(nil, line, s)
		if len(split) == 1 && s != textinput.Spaces {
			continue
		}
		filled, numbers := count(split, isNumber)
		_, values := count(split, isValue)
		if numbers == 0 {
			continue
		}
		names, number := p.header(split, s)
		width := max(len(names), named)
		split = textinput.TrimEmpty(split, width)
		score := float64(numbers) / float64(filled)
		switch {
		case len(split) == width && 2*values >= filled && (numbers == filled || !couldBeNames(split)):
			score = 1 + float64(values)/float64(filled)
		case numbers < filled:
			continue
		}
		if score > best {
			best, fields, separator, header, p.chosen = score, split, s, names, number
		}
	}
	return fields, separator, header
}

// couldBeNames spots the header of a wide table, such as "tau,2,4,8".
func couldBeNames(fields []string) bool {
	return slices.Contains([]string{"tau", "beta", "t", "temperature", "n"}, strings.ToLower(fields[0]))
}

// header returns the nearest line that has a name for each field, and its number.
func (p *preamble) header(fields []string, separator byte) ([]string, int) {
	if p.numbered != nil {
		if len(p.numbered) == len(textinput.TrimEmpty(fields, len(p.numbered))) {
			return p.numbered, 0
		}
		return nil, 0
	}
	// A line that is no comment is the header before any that is.
	for _, comments := range []bool{false, true} {
		for _, line := range slices.Backward(p.lines) {
			separators := string(separator)
			if line.isComment {
				separators += textinput.Separators
			}
			for _, s := range []byte(separators) {
				names := textinput.TrimEmpty(textinput.Split(nil, line.text, s), 0)
				filled, numbers := count(names, isNumber)
				if line.isComment == comments && len(names) == len(textinput.TrimEmpty(fields, len(names))) &&
					numbers < filled && (numbers == 0 || couldBeNames(names)) && (len(names) == 1 || filled > 1) {
					return names, line.number
				}
			}
		}
	}
	return nil, 0
}

// checkNothingSkipped refuses to take a damaged row for a title.
func (p *preamble) checkNothingSkipped(width int, separator byte) error {
	for _, line := range p.lines {
		fields := textinput.Split(nil, line.text, separator)
		_, numbers := count(fields, isNumber)
		afterHeader := p.chosen > 0 || p.numbered != nil
		if !line.isComment && line.number > p.chosen && numbers > 0 && (afterHeader || len(fields) == width) {
			return fmt.Errorf("line %d above is neither a title nor a row of %d numbers: %.60q", line.number, width, line.text)
		}
	}
	return nil
}
