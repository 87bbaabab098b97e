package golden

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"strings"

	"github.com/beadref/beadref/bigcalc"
	"github.com/beadref/beadref/internal/decimal"
	"github.com/beadref/beadref/internal/parallel"
	"github.com/beadref/beadref/internal/rows"
	"github.com/beadref/beadref/model"
)

// A Fault is a value that a table has wrong.
type Fault struct {
	Row      int            `json:"row"` // from 1
	System   model.Spec     `json:"system"`
	Quantity model.Quantity `json:"quantity"`
	Stated   bigcalc.Value  `json:"stated"` // empty if the table refuses it
	True     bigcalc.Value  `json:"true"`   // empty if it does not exist
	// FirstBadDigit counts significant digits from 1. It is 0 if the fault is
	// not in the digits.
	FirstBadDigit int    `json:"first_bad_digit"`
	Problem       string `json:"problem"`
}

func (f Fault) String() string {
	return fmt.Sprintf("row %d (%v): %s %s", f.Row, f.System, f.Quantity, f.Problem)
}

// A Verification is what [Verify] found.
type Verification struct {
	Rows int `json:"rows"`
	// ByOtherMethod counts the rows recomputed by a method other than their own.
	ByOtherMethod int     `json:"by_other_method"`
	ChecksumOK    bool    `json:"checksum_ok"`
	ConventionsOK bool    `json:"conventions_ok"` // they are the format's, or absent
	Faults        []Fault `json:"faults"`
}

// OK reports whether nothing is wrong.
func (v Verification) OK() bool { return v.ChecksumOK && v.ConventionsOK && len(v.Faults) == 0 }

// VerifyOptions steer [Verify].
type VerifyOptions struct {
	NoWorkLimit bool
	// Progress, if set, is called once for each row that is done.
	Progress func()
}

// Verify recomputes every value of a table from [Read], by another method where
// that is affordable. It trusts neither the checksum nor the radii.
func Verify(ctx context.Context, t *Table, options VerifyOptions) (Verification, error) {
	for i, row := range t.Rows {
		if err := row.checkForm(); err != nil {
			return Verification{}, fmt.Errorf("row %d: %w", i+1, err)
		}
	}
	return verifySource(ctx, inMemory{t}, options)
}

// Verify is [Verify] for a File.
func (f *File) Verify(ctx context.Context, options VerifyOptions) (Verification, error) {
	return verifySource(ctx, f, options)
}

func verifySource(ctx context.Context, s source, options VerifyOptions) (Verification, error) {
	h, sumErr := s.head(), checkSum(ctx, s)
	v := Verification{
		Rows: s.Len(), ChecksumOK: sumErr == nil, Faults: []Fault{},
		ConventionsOK: len(h.conventions) == 0 || maps.Equal(h.conventions, conventions[h.version]),
	}
	if sumErr != nil && sumErr != ErrChecksum {
		return v, sumErr
	}
	engine := bigcalc.Options{Digits: h.digits, Quantities: s.quantities(), NoWorkLimit: options.NoWorkLimit}
	engine.Quantities = engine.Quantities[:min(len(engine.Quantities), model.MaxQuantities)]
	if err := checkRequests(ctx, s, engine); err != nil {
		return v, err
	}
	if _, err := bigcalc.Estimate(s, engine); err != nil {
		return v, err
	}
	type outcome struct {
		rows   int
		other  bool
		faults []Fault
	}
	err := parallel.Ordered(ctx, rows.Groups(s, groupRows(len(engine.Quantities))), func(ctx context.Context, group rows.Group) (outcome, error) {
		stated, err := rowsOf(s, group)
		if err != nil {
			return outcome{}, err
		}
		engine := engine
		engine.Quantities = quantities(stated...)
		engine.Method = secondMethod(stated, engine, s.Len())
		faults, err := recompute(ctx, stated, engine)
		for i := range faults {
			faults[i].Row += group.First
		}
		return outcome{len(stated), engine.Method != "", faults}, err
	}, func(o outcome) error {
		if v.Faults = append(v.Faults, o.faults...); o.other {
			v.ByOtherMethod += o.rows
		}
		for i := 0; i < o.rows && options.Progress != nil; i++ {
			options.Progress()
		}
		return nil
	})
	return v, err
}

func rowsOf(s source, group rows.Group) ([]Row, error) {
	stated := make([]Row, len(group.Systems))
	for i, system := range group.Systems {
		var err error
		if stated[i], err = s.content(group.First + i); err != nil {
			return nil, err
		}
		stated[i].System = system
	}
	return stated, group.Err
}

// checkRequests refuses a row that its own method could not have computed.
func checkRequests(ctx context.Context, s source, options bigcalc.Options) error {
	const batch = 256
	starts := func(yield func(int) bool) {
		for first := 0; first < s.Len() && yield(first); first += batch {
		}
	}
	return parallel.Ordered(ctx, starts, func(ctx context.Context, first int) (done struct{}, err error) {
		options := options
		for i := first; i < min(first+batch, s.Len()) && ctx.Err() == nil; i++ {
			row, err := rowAt(s, i)
			if err != nil {
				return done, err
			}
			options.Method, options.Quantities = row.Method, quantities(row)
			if _, err := bigcalc.Estimate(model.List{row.System}, options); err != nil {
				return done, fmt.Errorf("row %d: %w", i+1, err)
			}
		}
		return done, nil
	}, func(struct{}) error { return nil })
}

// recompute returns the faults of the rows, numbered from 1.
func recompute(ctx context.Context, stated []Row, options bigcalc.Options) ([]Fault, error) {
	results, err := evaluate(ctx, systemsOf(stated), options)
	if err != nil {
		return nil, err
	}
	digits := cmp.Or(options.Digits, bigcalc.DefaultDigits)
	var faults []Fault
	for i, row := range stated {
		for _, q := range quantities(row) {
			fault := Fault{Row: i + 1, Quantity: q, Stated: row.Values[q], True: results[i].Values[q]}
			if fault.Stated == fault.True {
				continue
			}
			// A value near a tie has one digit more, and is right if that rounds right.
			if fault.Stated.Decimal != "" && decimal.MustParse(fault.Stated.Decimal).Digits() == digits+1 && digits < model.MaxDigits {
				longer := options
				longer.Digits, longer.Quantities = digits+1, []model.Quantity{q}
				result, err := bigcalc.Evaluate(ctx, row.System, longer)
				if err != nil {
					return nil, err
				}
				fault.True = result.Values[q]
			}
			if fault.describe(digits); fault.Problem != "" {
				fault.System = row.System.Spec()
				faults = append(faults, fault)
			}
		}
	}
	return faults, nil
}

// describe fills in the problem, if there is one.
func (f *Fault) describe(digits int) {
	switch {
	case f.Stated.Decimal == "":
		f.Problem = "is refused, but it is " + f.True.Decimal
		return
	case f.True.Decimal == "":
		f.Problem = "has a value, but it does not exist"
		return
	}
	stated, truth := decimal.MustParse(f.Stated.Decimal), decimal.MustParse(f.True.Decimal)
	radius, trueRadius := decimal.MustParse(f.Stated.Radius), decimal.MustParse(f.True.Radius)
	switch {
	case stated.String() == truth.String():
		if !decimal.Within(radius, trueRadius) {
			f.Problem = fmt.Sprintf("has the radius %s, which should be %s", f.Stated.Radius, f.True.Radius)
		}
	case stated.Digits() == digits && truth.Digits() == digits+1 && decimal.Within(stated, truth, radius) &&
		decimal.SignOfSum(stated.LastPlace(), radius.Neg(), radius.Neg()) == 0:
		// This method could not settle a tie, and the table has one of its neighbours.
	default:
		f.FirstBadDigit = firstBadDigit(stated, truth)
		f.Problem = fmt.Sprintf("is wrong from digit %d", f.FirstBadDigit)
	}
}

func firstBadDigit(stated, truth *decimal.Number) int {
	if stated.Sign() != truth.Sign() || stated.Magnitude().Cmp(truth.Magnitude()) != 0 {
		return 1
	}
	significand := func(x *decimal.Number) string {
		mantissa, _, _ := strings.Cut(x.String(), "e")
		return strings.NewReplacer("-", "", ".", "").Replace(mantissa)
	}
	a, b, same := significand(stated), significand(truth), 0
	for same < min(len(a), len(b)) && a[same] == b[same] {
		same++
	}
	return same + 1
}
