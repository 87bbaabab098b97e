package validate

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/beadref/beadref/internal/textinput"
	"github.com/beadref/beadref/model"
	"github.com/beadref/beadref/validate/internal/names"
)

// results is a table in which each row has finished values.
type results struct {
	kind    string
	columns []names.Column
	rows    []heldRow
}

func newResults(header []string, first heldRow, p *part, options Options) (*results, error) {
	context := p.context(options)
	context.First = first.cells
	columns, err := names.Interpret(header, context)
	if err != nil {
		return nil, err
	}
	for i, c := range columns {
		cell := first.cells[i]
		switch _, _, _, err := splitCell(cell, new(textinput.Numbers)); {
		case c.Role == names.Value && c.Quantity == model.V && err != nil && strings.Contains(cell, "x"):
			columns[i].Role, columns[i].Key = names.Parameter, "potential"
		case c.Role == names.Value && c.Quantity == model.V && err != nil && !isBlank(cell) && !strings.ContainsAny(cell, "0123456789"):
			columns[i].Role, columns[i].Why = names.Unused, "its value is not a number"
			columns[i].Remark = fmt.Sprintf("The file calls the potential %.40q. If that is not the one that was judged, give --potential.", cell)
		case first.places == nil || cell == "":
		// Among lines of free text, a known name may have some other meaning.
		case c.Role == names.Value && err != nil && !strings.ContainsAny(cell, "0123456789"), c.Role == names.Parameter && !isPlausible(c.Key, cell):
			columns[i].Role, columns[i].Why = names.Unused, "its value is not a number"
		}
	}
	if !slices.ContainsFunc(columns, hasRole(names.Value)) {
		return nil, fmt.Errorf("no column among %.200q is a known quantity; name them with --columns, such as --columns beads,E_T,E_T_err, or for a time series give --energy", header)
	}
	return &results{kind: "table of results", columns: columns}, nil
}

// fillDittos repeats the parameters of the row above where a printed table leaves its first cells empty.
func (r *results) fillDittos(row heldRow) {
	for i := 0; len(r.rows) > 0 && i < len(row.cells) && row.cells[i] == "" && r.columns[i].Role != names.Value; i++ {
		row.cells[i] = r.rows[len(r.rows)-1].cells[i]
	}
}

// maxCells allows the ten usual quantities of the most rows, with their parameters.
const maxCells = 20 * model.MaxRows

func (r *results) add(row heldRow) error {
	if row.maybeCut && r.columns[len(r.columns)-1].Role != names.Unused {
		return errors.New("it has no line end and stops shorter than the line above, so it may be cut; if it is complete, end it with a new line")
	}
	if len(r.rows)*len(r.columns) >= maxCells {
		return fmt.Errorf("%w: a table of results may hold %d cells; for a time series give --energy", model.ErrLimit, maxCells)
	}
	r.rows = append(r.rows, row)
	return nil
}
