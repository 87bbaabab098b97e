package golden

import (
	"context"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/beadref/beadref/bigcalc"
	"github.com/beadref/beadref/internal/decimal"
	"github.com/beadref/beadref/internal/textinput"
	"github.com/beadref/beadref/model"
)

const maxTableBytes = 4 << 30

// ErrChecksum marks a table that is well formed but is not what was written.
var ErrChecksum = errors.New("the checksum does not match, so the table was changed after it was written")

// Read reads a table in JSON or CSV, gzipped or not. If only its checksum is
// wrong, Read returns the table together with [ErrChecksum], and [Verify] can
// tell which values are wrong.
func Read(ctx context.Context, r io.Reader) (*Table, error) {
	text, err := textinput.Decode(ctx, r, maxTableBytes)
	if err != nil {
		return nil, err
	}
	d := &draft{table: &Table{conventions: map[string]string{}}}
	if textinput.LooksLikeJSON(text) {
		err = d.readJSON(text)
	} else {
		err = d.readCSV(text)
	}
	if err == nil {
		err = d.finish()
	}
	if err != nil {
		return nil, err
	}
	if d.table.statedSum != d.table.checksum() {
		return d.table, ErrChecksum
	}
	return d.table, nil
}

// A draft is a table that is being read.
type draft struct {
	table           *Table
	format, version string
}

// setMetadata takes one of the fields that both formats have.
func (d *draft) setMetadata(name, text string) (known bool, err error) {
	switch name {
	case "format":
		if d.format = text; text != formatName {
			err = fmt.Errorf("the format is %.40q, not %q", text, formatName)
		}
	case "version":
		d.version = text
		if version, _ := strconv.Atoi(text); version > formatVersion {
			err = fmt.Errorf("the table has format version %d, and this beadref reads up to version %d; upgrade beadref", version, formatVersion)
		} else if version < 1 {
			err = fmt.Errorf("%.40q is not a format version", text)
		}
	case "digits":
		if d.table.Digits, _ = strconv.Atoi(text); d.table.Digits < 1 || d.table.Digits > model.MaxDigits {
			err = fmt.Errorf("%w: the table asks for %.40s digits; write it again with 1 to %d", model.ErrLimit, text, model.MaxDigits)
		}
	case "sha256":
		d.table.statedSum = strings.ToLower(text)
		if sum, _ := hex.DecodeString(text); len(sum) != 32 || len(text) != 64 {
			err = errors.New("the sha256 is not 64 hexadecimal digits, so the table is cut short or damaged")
		}
	default:
		return false, nil
	}
	return true, err
}

func (d *draft) addRow(spec model.Spec, row Row) (err error) {
	if len(d.table.Rows) == model.MaxRows {
		return fmt.Errorf("%w: a table has at most %d rows; split it", model.ErrLimit, model.MaxRows)
	}
	if row.System, err = spec.System(); err != nil {
		return err
	}
	if err := row.checkForm(); err != nil {
		return err
	}
	d.table.Rows = append(d.table.Rows, row)
	return nil
}

func (d *draft) finish() error {
	switch {
	case d.format == "":
		return fmt.Errorf("this is not a golden table: it does not name the format %q", formatName)
	case d.version == "" || d.table.Digits == 0:
		return errors.New("the table does not state its version and its digits")
	case d.table.statedSum == "":
		return errors.New("the table has no sha256 at its end, so it is cut short")
	case len(d.table.Rows) == 0:
		return errNoRows
	}
	return nil
}

var methods = []bigcalc.Method{bigcalc.Closed, bigcalc.Positive, bigcalc.Projection, bigcalc.Newton}

// checkForm checks everything but the truth of the values.
func (r Row) checkForm() error {
	if !slices.Contains(methods, r.Method) {
		return fmt.Errorf("unknown method %.40q", r.Method)
	}
	if r.ConfirmedBy != "" && !slices.Contains(methods, r.ConfirmedBy) {
		return fmt.Errorf("unknown second method %.40q", r.ConfirmedBy)
	}
	if count := len(r.Values) + len(r.Refused); count == 0 || count != len(quantities(r)) {
		return fmt.Errorf("it must have one value or one refusal for each of its quantities, which are among %v", allQuantities)
	}
	for _, q := range allQuantities {
		value, ok := r.Values[q]
		if !ok {
			continue
		}
		if _, err := decimal.Parse(value.Decimal); err != nil {
			return fmt.Errorf("%s: %w", q, err)
		}
		if radius, err := decimal.Parse(value.Radius); err != nil || radius.Sign() < 0 {
			return fmt.Errorf("%s: %.40q is not a radius", q, value.Radius)
		}
	}
	return nil
}
