package golden

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/beadref/beadref/model"
)

const radiusSuffix = "_radius"

// csvEncoder puts the names on the first line, where NumPy looks for them, and
// the metadata after them.
type csvEncoder struct{ layout }

// mayRefuse reports whether a quantity can lack a value. In version 1 that takes
// a ξ, which can make Z zero or negative.
func (e *csvEncoder) mayRefuse() bool { return e.version > 1 || slices.Contains(e.keys, "xi") }

func (e *csvEncoder) opening(out []byte) []byte {
	names := slices.Clone(e.keys)
	for _, suffix := range []string{"", radiusSuffix} {
		for _, q := range e.quantities {
			names = append(names, string(q)+suffix)
		}
	}
	if names = append(names, "method"); e.confirmed {
		names = append(names, "confirmed_by")
	}
	if e.mayRefuse() {
		names = append(names, "refused")
	}
	out = fmt.Appendf(out, "%s\n# format: %s\n# version: %d\n# digits: %d\n", strings.Join(names, ","), formatName, e.version, e.digits)
	for _, name := range slices.Sorted(maps.Keys(e.conventions)) {
		out = appendAll(out, "# ", name, ": ", e.conventions[name], "\n")
	}
	return out
}

var plainCell = strings.NewReplacer(",", ";", `"`, "'", "\n", " ", "\r", " ")

// appendCell writes a comma as a semicolon, for readers that know no quotes, and
// quotes what Fortran's list input would cut. What a spreadsheet would take for a
// formula, as it would -1/3, gets an apostrophe.
func appendCell(out []byte, text string) []byte {
	if !strings.ContainsAny(text, ",;/ \"\n\r=@(*") {
		return appendAll(out, text, ",")
	}
	if strings.ContainsAny(text[:1], "=+-@") {
		text = "'" + text
	}
	return appendAll(out, `"`, plainCell.Replace(text), `",`)
}

func (e *csvEncoder) row(out []byte, spec *model.Spec, row *Row) ([]byte, error) {
	columns := e.keys // in the order of specKeys
	for _, key := range specKeys {
		if text := *spec.Field(key); len(columns) > 0 && columns[0] == key {
			out, columns = appendCell(out, text), columns[1:]
		} else if text != "" {
			return out, fmt.Errorf("%v has a %s, but the first row has none; write such a table as JSON", spec, key)
		}
	}
	for _, q := range e.quantities {
		if row.Refused[q] != "" {
			out = append(out, "nan"...)
		}
		out = appendAll(out, row.Values[q].Decimal, ",")
	}
	for _, q := range e.quantities {
		out = appendAll(out, cmp.Or(row.Values[q].Radius, "nan"), ",")
	}
	if out = appendCell(out, string(row.Method)); e.confirmed {
		out = appendCell(out, string(row.ConfirmedBy))
	}
	if e.mayRefuse() {
		out = appendCell(out, e.refusals(row))
	}
	out[len(out)-1] = '\n'
	return out, nil
}

const reasonSeparator = " | "

// refusals gives the row's one reason in version 1, and otherwise each reason
// after the names that it is for, as in "x2 x4: why | mu: why".
func (e *csvEncoder) refusals(row *Row) string {
	var reasons []string
	names := map[string][]string{}
	for _, q := range e.quantities {
		if reason := row.Refused[q]; reason != "" && e.version == 1 {
			return reason
		} else if reason != "" {
			if names[reason] == nil {
				reasons = append(reasons, reason)
			}
			names[reason] = append(names[reason], string(q))
		}
	}
	for i, reason := range reasons {
		reasons[i] = strings.Join(names[reason], " ") + ": " + reason
	}
	return strings.Join(reasons, reasonSeparator)
}

// readRefusals undoes refusals. It gives nothing for the one reason of version 1.
func readRefusals(cell string) map[model.Quantity]string {
	reasons := map[model.Quantity]string{}
	for part := range strings.SplitSeq(cell, reasonSeparator) {
		if names, reason, ok := strings.Cut(part, ": "); ok {
			for name := range strings.FieldsSeq(names) {
				reasons[model.Quantity(name)] = reason
			}
		}
	}
	return reasons
}

func (e *csvEncoder) footer(out []byte, sum string) []byte {
	return appendAll(out, "# sha256: ", sum, "\n")
}
