package tables

import (
	"fmt"
	"slices"
	"strings"

	"github.com/beadref/beadref/model"
)

// maxLabelledCells bounds a table of one observable a row, which is held in memory
// since its last row may bring a new column.
const maxLabelledCells = 1_000_000

// labelColumns are the parts of a table that has one observable a row.
type labelColumns struct {
	label, value int
	errorBar     int // or −1
	unit         int // or −1
}

var (
	observableWords = words("observable observables obs quantity property")
	referenceWords  = words("exact ref reference theory analytic analytical expected unit units")
)

// findLabels recognises such a table from its names and its first row: the values
// have a name that says nothing, such as "mean", and a column of words says what they are.
func findLabels(names []string, cell func(int) string) (labelColumns, bool) {
	find := func(v vocabulary) int {
		return slices.IndexFunc(names, func(name string) bool { return v[key(name)] })
	}
	c := labelColumns{label: find(labelWords), value: find(valueWords), errorBar: -1, unit: find(words("unit units"))}
	// In "observable, PIMC, exact" the values are named after where they came from.
	if c.value < 0 && len(names) > 1 && observableWords.has(names[0]) && !commonNames.hasPart(names[1]) && !referenceWords.hasPart(names[1]) {
		c.value = 1
	}
	if c.value < 0 {
		return c, false
	}
	for _, name := range errorNames {
		if c.errorBar < 0 {
			c.errorBar = find(vocabulary{name: true})
		}
	}
	if next := c.value + 1; c.errorBar < 0 && next < len(names) && next != c.label && errorWords.hasPart(names[next]) {
		c.errorBar = next // such as "error of the mean"
	}
	if c.label < 0 && c.value == 1 {
		c.label = 0
	}
	return c, c.label >= 0 && cell(c.label) != "" && !isValue(cell(c.label))
}

// A labelledCell is a value in its column of the pivoted table.
type labelledCell struct {
	column, line int
	text         string
}

// A labelledRow has observables that share the rest of their rows.
type labelledRow struct {
	shared      []string
	cells       []labelledCell
	first, last int
}

// pivot reads the whole table, and gives each observable a column. Rows join for as
// long as their other columns agree and no observable comes again.
func (r *Reader) pivot(c labelColumns) {
	source := r.Table.Names
	isShared := func(column int) bool {
		return column != c.label && column != c.value && column != c.errorBar && column != c.unit
	}
	var names []string
	for column, name := range source {
		if isShared(column) {
			names = append(names, name)
		}
	}
	var rows []labelledRow
	columns, lastRow := map[string]int{}, map[string]int{}
	for cells := 0; r.Next(); cells += len(source) {
		if cells > maxLabelledCells || len(names) > maxColumns || len(rows)*len(names) > 100*maxLabelledCells {
			r.fail(fmt.Errorf("%s: %w: a table of one observable a row may hold %d cells and %d names; give each observable a column", r.Place(), model.ErrLimit, maxLabelledCells, maxColumns))
			return
		}
		name, text := r.labelledValue(c)
		if name == "" {
			r.ledger.add(Omission{First: r.row.first, Last: r.row.last, Kind: Damaged, Reason: "it does not name its observable"})
			continue
		}
		var shared []string
		for column := range source {
			if isShared(column) {
				shared = append(shared, r.Cell(column))
			}
		}
		if _, known := columns[name]; !known {
			columns[name], names = len(names), append(names, name)
		}
		if len(rows) == 0 || lastRow[name] == len(rows) || !slices.Equal(shared, rows[len(rows)-1].shared) {
			rows = append(rows, labelledRow{shared: shared, first: r.row.first})
		}
		last := &rows[len(rows)-1]
		last.cells, last.last, lastRow[name] = append(last.cells, labelledCell{columns[name], r.row.first, text}), r.row.last, len(rows)
	}
	if len(rows) == 0 {
		return
	}
	r.Table.Names, r.Table.Width, r.Table.Layout = names, len(names), Labelled
	if c.errorBar >= 0 {
		r.Table.ErrorName = source[c.errorBar]
	}
	r.rows = func(next *row) bool {
		if len(rows) == 0 {
			return false
		}
		*next = row{cells: make([]string, len(names)), lines: make([]int, len(names)), first: rows[0].first, last: rows[0].last}
		copy(next.cells, rows[0].shared)
		for _, cell := range rows[0].cells {
			next.cells[cell.column], next.lines[cell.column] = cell.text, cell.line
		}
		rows = rows[1:]
		return true
	}
}

// isZero spots the error bar that a parameter is given to fill its row.
func isZero(cell string) bool { return strings.Trim(cell, "0.,eE+-") == "" }

// labelledValue returns the name of the current row, with any unit, and its value
// with any error bar.
func (r *Reader) labelledValue(c labelColumns) (name, text string) {
	name, text = strings.TrimRight(r.Cell(c.label), " :="), r.Cell(c.value)
	if c.errorBar >= 0 && text != "" && !isZero(r.Cell(c.errorBar)) {
		text += " ± " + strings.TrimSpace(strings.TrimPrefix(r.Cell(c.errorBar), "±"))
	}
	unit := ""
	if heading := r.Table.Names[c.value]; strings.ContainsAny(heading, "[(") {
		unit = heading[strings.IndexAny(heading, "[("):]
	}
	if c.unit >= 0 && !missingWords.has(r.Cell(c.unit)) && r.Cell(c.unit) != "" {
		unit = r.Cell(c.unit)
	}
	if name != "" && unit != "" {
		name += " [" + strings.Trim(unit, "[]()") + "]"
	}
	return name, text
}
