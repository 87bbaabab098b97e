package compare

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strconv"

	"github.com/beadref/beadref/bigcalc"
	"github.com/beadref/beadref/bigcalc/ball"
	"github.com/beadref/beadref/float64calc"
	"github.com/beadref/beadref/model"
)

// A contender is a method in an arithmetic.
type contender struct {
	method    string
	bits      int
	isFloat64 bool
	// stablePropagator is set only while the two losses are being told apart.
	stablePropagator bool
}

// The range of Options.Bits. The reference needs more digits than the most bits hold.
const (
	minBits = 8
	maxBits = 330_000
)

func listContenders(options Options) (contenders []contender, err error) {
	all := []string{"newton", "closed", "stable"}
	for _, method := range options.Methods {
		if !slices.Contains(all, method) {
			return nil, fmt.Errorf("unknown method %.40q; choose from newton, closed and stable", method)
		}
	}
	chosen := slices.DeleteFunc(all, func(m string) bool { return len(options.Methods) > 0 && !slices.Contains(options.Methods, m) })
	for _, method := range chosen {
		contenders = append(contenders, contender{method: method, bits: 53, isFloat64: true})
	}
	for _, method := range chosen {
		for _, bits := range slices.Compact(slices.Sorted(slices.Values(options.Bits))) {
			if bits < minBits || bits > maxBits {
				return nil, fmt.Errorf("%w: %d bits are asked for; give --bits from %d to %d", model.ErrLimit, bits, minBits, maxBits)
			}
			if method != "stable" {
				contenders = append(contenders, contender{method: method, bits: bits})
			}
		}
	}
	return contenders, nil
}

func (c contender) arithmetic() string {
	if c.isFloat64 {
		return "float64"
	}
	return "big" + strconv.Itoa(c.bits)
}

// isPrinted reports whether the method follows the paper.
func (c contender) isPrinted() bool { return c.method != "stable" }

// newRun returns a run that has no values yet.
func (c contender) newRun() Run {
	return Run{Method: c.method, Arithmetic: c.arithmetic(), Status: Skipped, CorrectDigits: map[model.Quantity]int{}, Values: map[model.Quantity]string{}}
}

// whole rounds correct digits down, to no more than the arithmetic holds.
func (c contender) whole(digits float64) int { return int(min(max(digits, 0), digitsOf(c.bits))) }

// seconds roughly estimates a run over rows that share their levels, or says why
// the method does not serve them. The big.Float twin takes the float64 twin's steps.
func (c contender) seconds(group model.List, wanted []model.Quantity) (float64, error) {
	forecast, err := float64calc.Predict(group, float64calc.Options{Method: float64calc.Method(c.method), Quantities: wanted})
	slowdown, perRow := 1.0, 50e-6
	if !c.isFloat64 {
		product := 150e-9 + 2e-9*math.Pow(float64(c.bits)/64, 1.6)
		slowdown, perRow = product/1e-9, 3000*product
	}
	return forecast.Seconds*slowdown + float64(len(group))*perRow, err
}

// texts holds one row's values as decimals, or "NaN", "+Inf" or "-Inf".
type texts = map[model.Quantity]string

var errNotServed = errors.New("the big.Float twin does not serve the system")

func (c contender) evaluate(ctx context.Context, group model.List, wanted []model.Quantity) (rows []texts, err error) {
	if !c.isFloat64 {
		results, err := bigcalc.EvaluatePlain(ctx, group, bigcalc.PlainOptions{
			Bits: c.bits, Quantities: wanted, Method: bigcalc.Method(c.method), StablePropagator: c.stablePropagator, NoWorkLimit: true,
		})
		if err != nil && ctx.Err() == nil {
			return nil, fmt.Errorf("%w: %w", errNotServed, err)
		}
		for _, result := range results {
			rows = append(rows, result)
		}
		return rows, err
	}
	results, err := float64calc.EvaluateAll(ctx, group, float64calc.Options{
		Method: float64calc.Method(c.method), Quantities: wanted, StablePropagator: c.stablePropagator, NoWorkLimit: true,
	})
	for _, result := range results {
		row := texts{}
		for q, value := range result {
			row[q] = floatText(value)
		}
		rows = append(rows, row)
	}
	return rows, err
}

func floatText(v float64calc.Value) string {
	mantissa := new(big.Rat).SetFloat64(v.Mantissa)
	if mantissa != nil && math.Abs(v.Exponent) > 900 && math.Abs(v.Exponent) < 1e18 {
		if text, ok := ball.New(mantissa, 53).Shift(int64(v.Exponent)).Decimal(18); ok {
			return text
		}
	}
	return strconv.FormatFloat(v.Float64(), 'e', 17, 64)
}
