package render

import (
	"cmp"
	"fmt"
	"io"
	"slices"

	"github.com/beadref/beadref/bigcalc"
	"github.com/beadref/beadref/model"
)

// tablePart is how many rows of a streamed table are aligned at a time.
const tablePart = 200

// A valueLayout is a way to lay certified results out as text.
type valueLayout int

const (
	blockPerSystem  valueLayout = iota
	linePerSystem               // a table with the quantities across
	columnPerSystem             // a table with the quantities, and so their argument, down the page
)

// Values streams certified results as text: a table where that fits the page,
// and otherwise a block for each system.
type Values struct {
	out      io.Writer
	page     page
	options  bigcalc.Options
	layout   valueLayout
	swept    []string
	columns  columns
	part     [][]string
	last     model.System
	rows     int
	refusals []string
}

// NewValues prepares for the rows of a sweep.
func NewValues(w io.Writer, sweep *model.Sweep, options bigcalc.Options) *Values {
	v := &Values{out: w, options: options, swept: sweep.Varying(), columns: columns{align: "r"}}
	fits := func(labels, values int) bool { return labels+values*(options.Digits+8) <= width+20 }
	switch {
	case sweep.Len() == 1:
	case hasCurve(options.Quantities) && fits(20, sweep.Len()):
		v.layout, v.columns.align = columnPerSystem, "lr"
		for _, label := range slices.Concat(v.swept, names(options.Quantities), []string{"method"}) {
			v.part = append(v.part, []string{label})
		}
	case fits(7*len(v.swept)+10, len(options.Quantities)):
		v.layout = linePerSystem
		v.part = append(v.part, slices.Concat(v.swept, names(options.Quantities), []string{"method"}))
	}
	return v
}

// hasCurve reports whether two neighbours are one quantity at two arguments.
func hasCurve(quantities []model.Quantity) bool {
	return len(slices.CompactFunc(slices.Clone(quantities), func(a, b model.Quantity) bool { return a.Family() == b.Family() })) < len(quantities)
}

// Add writes one row.
func (v *Values) Add(result bigcalc.Result) error {
	spec := result.System.Spec()
	v.last = result.System
	if v.rows++; v.layout == blockPerSystem {
		v.block(spec, result)
		return v.page.flush(v.out)
	}
	if v.rows == 1 {
		v.page.line(without(spec, v.swept).String() + "\n")
	}
	cells := fields(spec, v.swept)
	for _, q := range v.options.Quantities {
		cells = append(cells, cmp.Or(result.Values[q].Decimal, "refused"))
		if reason := result.Refused[q]; reason != "" {
			v.noteRefusal(fmt.Sprintf("%s is refused: %s.", q.Family(), reason))
		}
	}
	cells = append(cells, string(result.Method))
	if v.layout == columnPerSystem {
		for i, cell := range cells {
			v.part[i] = append(v.part[i], cell)
		}
		return nil
	}
	if v.part = append(v.part, cells); len(v.part) < tablePart {
		return nil
	}
	return v.flushPart()
}

func (v *Values) noteRefusal(sentence string) {
	const most = 20
	if len(v.refusals) < most && !slices.Contains(v.refusals, sentence) {
		v.refusals = append(v.refusals, sentence)
	}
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
	nameWidth := 5
	for _, q := range v.options.Quantities {
		nameWidth = max(nameWidth, len(q)+1)
	}
	for _, q := range v.options.Quantities {
		value := result.Values[q]
		lead := fmt.Sprintf("  %-*s", nameWidth, q)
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
	v.page.wrap("", fmt.Sprintf("Certified to %d digits, rounded to nearest. %s", v.options.Digits, Units(v.last, v.options.Quantities...)))
	for _, sentence := range v.refusals {
		v.page.wrap("", sentence)
	}
	return v.page.flush(v.out)
}
