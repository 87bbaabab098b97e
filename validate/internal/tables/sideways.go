package tables

import (
	"slices"
	"strings"

	"github.com/beadref/beadref/internal/textinput"
)

// openSideways reads a table that starts at the first entry and has its names down
// the left, as papers print it: a parameter along the top, and a line for each quantity.
func (t *textParser) openSideways() (Table, bool) {
	for _, separator := range []byte(textinput.Separators) {
		top := withoutNames(textinput.TrimEmpty(textinput.Split(nil, t.peek(0).body, separator), 0))
		if !isSweep(top, separator) {
			continue
		}
		lines, numbers, end := [][]string{top}, []int{t.peek(0).Number}, 0
		for i := 1; t.peek(i) != nil && !t.peek(i).endsTable; i++ {
			e := t.peek(i)
			if e.reason == ruleReason {
				continue
			}
			cells := textinput.TrimEmpty(textinput.Split(nil, e.body, separator), len(top))
			if e.kind != 0 || len(cells) != len(top) || isValue(cells[0]) || cells[0] == "" || cells[0] == top[0] || !slices.ContainsFunc(cells, isNumber) {
				break
			}
			lines, numbers, end = append(lines, cells), append(numbers, e.Number), i
		}
		if len(lines) > 1 {
			return t.transpose(lines, numbers, end), true
		}
	}
	return Table{}, false
}

// withoutNames respells a line such as "Quantity, P = 2, P = 4" as "P, 2, 4".
func withoutNames(cells []string) []string {
	if len(cells) < 3 || cells[0] != "" && !labelWords.has(cells[0]) {
		return cells
	}
	plain := make([]string, len(cells))
	for i, cell := range cells[1:] {
		name, value, found := strings.Cut(cell, "=")
		if name = strings.TrimSpace(name); !found || i > 0 && name != plain[0] {
			return cells
		}
		plain[0], plain[i+1] = name, strings.TrimSpace(value)
	}
	return plain
}

// isSweep spots a line such as "P 2 4 8". Just two numbers after a name are more
// likely a value and its error, unless they are counts in the cells of a table.
func isSweep(cells []string, separator byte) bool {
	if len(cells) < 3 || !parameterNames.has(key(cells[0])) {
		return false
	}
	_, numbers := count(cells[1:], isNumber)
	return numbers == len(cells)-1 && !slices.ContainsFunc(cells[1:], hasErrorBar) && (numbers > 2 || separator != textinput.Spaces && isDigits(cells[2]) && !isZero(cells[2]))
}

// transpose makes a row of each column, and takes the entries up to end.
func (t *textParser) transpose(lines [][]string, numbers []int, end int) Table {
	table := Table{Width: len(lines), Place: place(numbers[0], numbers[0], false), Preamble: t.preamble()}
	t.held = make([]row, len(lines[0])-1)
	for _, cells := range lines {
		table.Names = append(table.Names, cells[0])
		for i, cell := range cells[1:] {
			if missingWords.has(cell) {
				cell = ""
			}
			t.held[i] = row{cells: append(t.held[i].cells, cell), lines: numbers, first: numbers[0], last: t.peek(end).last}
		}
	}
	t.settleAbove(header{})
	for range end + 1 {
		if t.peek(0).kind != 0 {
			t.leaveOut(t.peek(0))
		}
		t.pop()
	}
	return table
}
