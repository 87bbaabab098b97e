package render

import (
	"cmp"
	"fmt"
	"io"
	"strings"

	"github.com/beadref/beadref/bigcalc"
	"github.com/beadref/beadref/model"
)

// tablePart is how many rows of a streamed table are aligned at a time.
const tablePart = 200

// Values streams certified results as text: a table where a row fits on a line,
// and otherwise a block for each row.
type Values struct {
	out      io.Writer
	page     page
	options  bigcalc.Options
	swept    []string // nil for blocks
	columns  columns
	part     [][]string
	last     model.System
	rows     int
	refusals string
}

// NewValues prepares for the rows of a sweep.
func NewValues(w io.Writer, sweep *model.Sweep, options bigcalc.Options) *Values {
	v := &Values{out: w, options: options, columns: columns{align: "r"}}
	if swept := sweep.Varying(); sweep.Len() > 1 && 7*len(swept)+len(options.Quantities)*(options.Digits+8)+10 <= width+20 {
		v.swept = append([]string{}, swept...)
	}
	return v
}

// Add writes one row.
func (v *Values) Add(result bigcalc.Result) error {
	spec := result.System.Spec()
	v.last = result.System
	if v.rows++; v.swept == nil {
		v.block(spec, result)
		return v.page.flush(v.out)
	}
	if v.rows == 1 {
		v.page.line(without(spec, v.swept).String() + "\n")
		v.part = append(v.part, append(append(v.swept[:len(v.swept):len(v.swept)], names(v.options.Quantities)...), "method"))
	}
	row := fields(spec, v.swept)
	for _, q := range v.options.Quantities {
		row = append(row, cmp.Or(result.Values[q].Decimal, "refused"))
		if reason := result.Refused[q]; !strings.Contains(v.refusals, reason) {
			v.refusals += " Refused: " + reason + "."
		}
	}
	if v.part = append(v.part, append(row, string(result.Method))); len(v.part) < tablePart {
		return nil
	}
	return v.flushPart()
}

func (v *Values) flushPart() error {
	v.columns.write(&v.page, v.part...)
	v.part = v.part[:0]
	return v.page.flush(v.out)
}

func (v *Values) block(spec model.Spec, result bigcalc.Result) {
	if v.rows > 1 {
		v.page.line("")
	}
	v.page.line(spec.String() + "  (" + string(result.Method) + ")")
	for _, q := range v.options.Quantities {
		value := result.Values[q]
		lead := "  " + string(q) + "     "[len(q):]
		switch {
		case value.Decimal == "":
			v.page.line(lead + " refused: " + result.Refused[q])
		case value.Decimal[0] == '-':
			v.page.line(lead + value.Decimal + " ± " + value.Radius)
		default:
			v.page.line(lead + " " + value.Decimal + " ± " + value.Radius)
		}
	}
}

// Close writes the rest, and the footnote.
func (v *Values) Close() error {
	if err := v.flushPart(); err != nil {
		return err
	}
	v.page.line("")
	v.page.wrap("", fmt.Sprintf("Certified to %d digits, rounded to nearest. %s%s", v.options.Digits, Units(v.last), v.refusals))
	return v.page.flush(v.out)
}
