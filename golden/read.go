package golden

import (
	"cmp"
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
	t := &Table{}
	var err error
	if t.header, err = scan(ctx, r, func(row Row) error { t.Rows = append(t.Rows, row); return nil }); err != nil {
		return nil, err
	}
	t.Digits = t.header.digits
	if err = checkSum(ctx, inMemory{t}); err != nil && err != ErrChecksum {
		return nil, err
	}
	return t, err
}

// scan passes each row of a table to keep, and checks all but the checksum.
func scan(ctx context.Context, r io.Reader, keep func(Row) error) (header, error) {
	text, err := textinput.Decode(ctx, r, maxTableBytes)
	if err != nil {
		return header{}, err
	}
	d := &draft{header: header{conventions: map[string]string{}}, keep: keep}
	if textinput.LooksLikeJSON(text) {
		err = d.readJSON(text)
	} else {
		err = d.readCSV(text)
	}
	return d.header, cmp.Or(err, d.finish())
}

// A draft is a table that is being read.
type draft struct {
	header
	format        string
	keep          func(Row) error
	rows          int
	neededVersion int // the first that can state the rows so far
}

// setMetadata takes one of the fields that both formats have.
func (d *draft) setMetadata(name, text string) (known bool, err error) {
	switch name {
	case "format":
		if d.format = text; text != formatName {
			err = fmt.Errorf("the format is %.40q, not %q", text, formatName)
		}
	case "version":
		if d.version, _ = strconv.Atoi(text); d.version > latestVersion {
			err = fmt.Errorf("the table has format version %d, and this beadref reads up to version %d; upgrade beadref", d.version, latestVersion)
		} else if d.version < 1 {
			err = fmt.Errorf("%.40q is not a format version", text)
		}
	case "digits":
		if d.digits, _ = strconv.Atoi(text); d.digits < 1 || d.digits > model.MaxDigits {
			err = fmt.Errorf("%w: the table asks for %.40s digits; write it again with 1 to %d", model.ErrLimit, text, model.MaxDigits)
		}
	case "sha256":
		d.statedSum = strings.ToLower(text)
		if sum, _ := hex.DecodeString(text); len(sum) != 32 || len(text) != 64 {
			err = errors.New("the sha256 is not 64 hexadecimal digits, so the table is cut short or damaged")
		}
	default:
		return false, nil
	}
	return true, err
}

func (d *draft) addRow(spec model.Spec, row Row) (err error) {
	if d.rows == model.MaxRows {
		return fmt.Errorf("%w: a table has at most %d rows; split it", model.ErrLimit, model.MaxRows)
	}
	if row.System, err = spec.System(); err != nil {
		return err
	}
	if err := row.checkForm(); err != nil {
		return err
	}
	d.rows, d.neededVersion = d.rows+1, max(d.neededVersion, versionFor(row.System, quantities(row)...))
	return d.keep(row)
}

func (d *draft) finish() error {
	switch {
	case d.format == "":
		return fmt.Errorf("this is not a golden table: it does not name the format %q", formatName)
	case d.version == 0 || d.digits == 0:
		return errors.New("the table does not state its version and its digits")
	case d.statedSum == "":
		return errors.New("the table has no sha256 at its end, so it is cut short")
	case d.rows == 0:
		return errNoRows
	case d.version < d.neededVersion:
		return fmt.Errorf("the table states version %d, but it has parameters or quantities of version %d", d.version, d.neededVersion)
	}
	return nil
}

var methods = []bigcalc.Method{bigcalc.Closed, bigcalc.Positive, bigcalc.Projection, bigcalc.Newton, bigcalc.Regrid}

// checkForm checks everything but the truth of the values.
func (r Row) checkForm() error {
	if !slices.Contains(methods, r.Method) {
		return fmt.Errorf("unknown method %.40q", r.Method)
	}
	if r.ConfirmedBy != "" && !slices.Contains(methods, r.ConfirmedBy) {
		return fmt.Errorf("unknown second method %.40q", r.ConfirmedBy)
	}
	all := quantities(r)
	if len(all) == 0 || len(all) > model.MaxQuantities || len(all) != len(r.Values)+len(r.Refused) {
		return fmt.Errorf("it must have 1 to %d quantities, and one value or one refusal for each", model.MaxQuantities)
	}
	for _, q := range all {
		if err := q.Check(); err != nil {
			return err
		}
		value, ok := r.Values[q]
		if !ok && r.Refused[q] == "" {
			return fmt.Errorf("%s is refused without a reason", q)
		} else if !ok {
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
