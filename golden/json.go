package golden

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/beadref/beadref/bigcalc"
	"github.com/beadref/beadref/internal/textinput"
	"github.com/beadref/beadref/model"
)

// jsonEncoder puts each row on a line. It appends by hand, because encoding/json
// would take as long as computing a row does.
type jsonEncoder struct {
	layout
	started bool
}

func appendAll(out []byte, texts ...string) []byte {
	for _, text := range texts {
		out = append(out, text...)
	}
	return out
}

func (e *jsonEncoder) opening(out []byte) []byte {
	out = fmt.Appendf(out, "{\n\"format\": %q,\n\"version\": %d,\n\"digits\": %d,\n\"conventions\": {", formatName, e.version, e.digits)
	separator := ""
	for _, name := range slices.Sorted(maps.Keys(e.conventions)) {
		out, separator = fmt.Appendf(out, "%s\n  %q: %q", separator, name, e.conventions[name]), ","
	}
	return append(out, "\n},\n\"rows\": ["...)
}

func (e *jsonEncoder) row(out []byte, spec *model.Spec, row *Row) ([]byte, error) {
	if e.started {
		out = append(out, ',')
	}
	e.started = true
	separator := "\n{\"system\": {"
	for _, key := range specKeys {
		if text := *spec.Field(key); key == "d" {
			out = appendAll(out, separator, `"d": `, text)
		} else if text != "" {
			out, separator = appendAll(out, separator, `"`, key, `": "`, text, `"`), ", "
		}
	}
	out = appendAll(out, `}, "method": "`, string(row.Method), `"`)
	if row.ConfirmedBy != "" {
		out = appendAll(out, `, "confirmed_by": "`, string(row.ConfirmedBy), `"`)
	}
	out, separator = append(out, `, "values": {`...), ""
	for _, q := range e.quantities {
		if value, ok := row.Values[q]; ok {
			out, separator = appendAll(out, separator, `"`, string(q), `": {"value": "`, value.Decimal, `", "radius": "`, value.Radius, `"}`), ", "
		}
	}
	if out = append(out, '}'); len(row.Refused) > 0 {
		refused, err := json.Marshal(row.Refused)
		return appendAll(out, `, "refused": `, string(refused), "}"), err
	}
	return append(out, '}'), nil
}

func (e *jsonEncoder) footer(out []byte, sum string) []byte {
	return appendAll(out, "\n],\n\"sha256\": \"", sum, "\"\n}\n")
}

// A rationed reader keeps the decoder from buffering one endless value.
type rationed struct {
	io.Reader
	left int
}

func (r *rationed) Read(p []byte) (int, error) {
	if r.left <= 0 {
		return 0, fmt.Errorf("%w: one row or field is longer than %d MiB; write the table again", model.ErrLimit, textinput.MaxLine>>20)
	}
	n, err := r.Reader.Read(p)
	r.left -= n
	return n, err
}

// A jsonReader takes the fields of a table in any order, a row at a time.
type jsonReader struct {
	*json.Decoder
	ration *rationed
	// fault is the first fault of content. It waits for the version, which may
	// come last and explain it.
	fault error
}

func (d *draft) readJSON(text io.Reader) error {
	ration := &rationed{text, textinput.MaxLine}
	r := &jsonReader{Decoder: json.NewDecoder(ration), ration: ration}
	err := r.readTable(d)
	var syntax *json.SyntaxError
	switch {
	case errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF):
		return fmt.Errorf("the table is cut short after %d rows", d.rows)
	case errors.As(err, &syntax):
		return fmt.Errorf("the JSON is malformed after %d rows: %w", d.rows, err)
	case err == nil && d.format != "":
		return r.fault
	}
	return err
}

func (r *jsonReader) expect(delimiter json.Delim) error {
	token, err := r.Token()
	if err == nil && token != delimiter {
		err = fmt.Errorf("this is not a golden table: found %.40v where %v belongs", token, delimiter)
	}
	return err
}

func (r *jsonReader) note(fault error) {
	if r.fault == nil {
		r.fault = fault
	}
}

func (r *jsonReader) readTable(d *draft) error {
	if err := r.expect('{'); err != nil {
		return err
	}
	seen := map[string]bool{}
	for r.More() && (r.fault == nil || d.version == 0 || d.format == "") {
		token, err := r.Token()
		if err != nil {
			return err
		}
		name, _ := token.(string)
		if seen[name] || len(seen) > 100 {
			return fmt.Errorf("this is not a golden table: the field %.40q is one too many", name)
		}
		seen[name], r.ration.left = true, textinput.MaxLine
		if err := r.readField(d, name); err != nil {
			return err
		}
	}
	if r.fault != nil {
		return nil
	}
	if err := r.expect('}'); err != nil {
		return err
	}
	if _, err := r.Token(); err != io.EOF {
		return errors.Join(errors.New("there is text after the end of the table"), err)
	}
	return nil
}

func (r *jsonReader) readField(d *draft, name string) error {
	if name == "rows" {
		return r.readRows(d)
	}
	var raw json.RawMessage
	if err := r.Decode(&raw); err != nil {
		return err
	}
	if name == "conventions" {
		if json.Unmarshal(raw, &d.conventions) != nil {
			r.note(errors.New("the conventions are not an object of strings"))
		}
		return nil
	}
	known, err := d.setMetadata(name, strings.Trim(string(raw), `"`))
	if !known {
		r.note(fmt.Errorf("unknown field %.40q", name))
	}
	return err
}

func (r *jsonReader) readRows(d *draft) error {
	if err := r.expect('['); err != nil {
		return err
	}
	for r.More() {
		r.ration.left = textinput.MaxLine
		var raw json.RawMessage
		if err := r.Decode(&raw); err != nil {
			return err
		}
		if r.fault != nil {
			continue
		}
		row, err := decodeRow(raw)
		if err == nil {
			err = d.addRow(row.stated, row)
		}
		if err != nil {
			if r.note(fmt.Errorf("row %d: %w", d.rows+1, err)); d.version != 0 {
				return r.fault
			}
		}
	}
	return r.expect(']')
}

// decodeRow goes through maps. A struct would match keys in any letter case, and
// so could check one value while another program reads a different one.
func decodeRow(raw json.RawMessage) (row Row, err error) {
	var fields, system map[string]json.RawMessage
	var values map[model.Quantity]map[string]string
	if json.Unmarshal(raw, &fields) != nil {
		return row, errors.New("it is not an object")
	}
	for _, name := range slices.Sorted(maps.Keys(fields)) {
		switch raw := fields[name]; name {
		case "system":
			err = json.Unmarshal(raw, &system)
		case "method":
			err = json.Unmarshal(raw, &row.Method)
		case "confirmed_by":
			err = json.Unmarshal(raw, &row.ConfirmedBy)
		case "values":
			err = json.Unmarshal(raw, &values)
		case "refused":
			err = json.Unmarshal(raw, &row.Refused)
		default:
			return row, fmt.Errorf("unknown field %.40q", name)
		}
		if err != nil {
			return row, fmt.Errorf("the field %q has the wrong type; exact numbers are strings", name)
		}
	}
	for _, key := range slices.Sorted(maps.Keys(system)) {
		field := row.stated.Field(key)
		if field == nil {
			return row, fmt.Errorf("unknown key %.40q in the system", key)
		}
		if json.Unmarshal(system[key], field) != nil {
			*field = string(system[key]) // a bare number, as d is
		}
	}
	row.Values = make(map[model.Quantity]bigcalc.Value, len(values))
	for q, value := range values {
		if row.Values[q] = (bigcalc.Value{Decimal: value["value"], Radius: value["radius"]}); len(value) != 2 {
			return row, fmt.Errorf("%.40q must have a value and a radius, and nothing else", q)
		}
	}
	return row, nil
}
