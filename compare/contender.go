package compare

import (
	"context"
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
		contenders = append(contenders, contender{method, 53, true})
	}
	for _, method := range chosen {
		for _, bits := range slices.Compact(slices.Sorted(slices.Values(options.Bits))) {
			if bits < minBits || bits > maxBits {
				return nil, fmt.Errorf("%w: %d bits are asked for; give --bits from %d to %d", model.ErrLimit, bits, minBits, maxBits)
			}
			if method != "stable" {
				contenders = append(contenders, contender{method, bits, false})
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

func hasProduct(system model.System) bool {
	_, err := bigcalc.Estimate(model.List{system}, bigcalc.Options{Method: bigcalc.Closed, NoWorkLimit: true})
	return err == nil
}

func (c contender) serves(system model.System) bool {
	return c.method != "closed" || hasProduct(system)
}

// seconds roughly estimates a run over rows that share their levels.
func (c contender) seconds(group model.List) float64 {
	n := 0.0
	for _, system := range group {
		n = max(n, float64(slices.Max(system.Species())))
	}
	terms, perTerm, perRow := n*n/2, 10e-9*float64(group[0].Dimension()), 50e-6
	if c.method == "closed" || c.method == "stable" && hasProduct(group[0]) {
		terms = n
	}
	if !c.isFloat64 {
		product := 150e-9 + 2e-9*math.Pow(float64(c.bits)/64, 1.6)
		perTerm, perRow = 8*product, 3000*product
	}
	return terms*perTerm + float64(len(group))*perRow
}

// evaluate returns each row's values as decimals, or "NaN", "+Inf" or "-Inf".
func (c contender) evaluate(ctx context.Context, group model.List, wanted []model.Quantity) (rows []map[model.Quantity]string, err error) {
	if !c.isFloat64 {
		results, err := bigcalc.EvaluatePlain(ctx, group, bigcalc.PlainOptions{Bits: c.bits, Quantities: wanted, Method: bigcalc.Method(c.method), NoWorkLimit: true})
		for _, result := range results {
			rows = append(rows, result)
		}
		return rows, err
	}
	results, err := float64calc.EvaluateAll(ctx, group, float64calc.Options{Method: float64calc.Method(c.method), Quantities: wanted, NoWorkLimit: true})
	for _, result := range results {
		row := map[model.Quantity]string{}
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
