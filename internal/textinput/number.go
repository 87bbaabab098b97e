package textinput

import (
	"errors"
	"fmt"
	"math/big"
	"regexp"
	"strconv"
	"strings"
	"sync"
)

// Numbers reads the numbers of one file. It accepts a decimal comma, but not
// beside a decimal point, since one of the two would then be grouping digits.
type Numbers struct{ sawPoint, sawComma bool }

// A Fortran exponent may have a D or a Q, or no letter if it has three digits.
var numberPattern = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^([+-]?(?:\d+[.,]?\d*|[.,]\d+))(?:[eEdDqQ]([+-]?\d+)|([+-]\d{3}))?$`)
})

// Standard respells a number with a decimal point and an e, keeping every digit.
// What is not finite becomes "NaN", "+Inf" or "-Inf".
func (n *Numbers) Standard(field string) (string, error) {
	parts := numberPattern().FindStringSubmatch(field)
	if parts == nil || parts[3] != "" && !strings.ContainsAny(parts[1], ".,") {
		return nonFinite(field)
	}
	n.sawPoint = n.sawPoint || strings.Contains(parts[1], ".")
	if n.sawComma = n.sawComma || strings.Contains(parts[1], ","); n.sawPoint && n.sawComma {
		return "", fmt.Errorf("%.40q: the file has both points and commas in its numbers; save it without thousands separators", field)
	}
	mantissa := strings.Replace(strings.TrimPrefix(parts[1], "+"), ",", ".", 1)
	if exponent := parts[2] + parts[3]; exponent != "" {
		return mantissa + "e" + exponent, nil
	}
	return mantissa, nil
}

func nonFinite(field string) (string, error) {
	if standard := nonFiniteWord(field); standard != "" {
		return standard, nil
	}
	return "", fmt.Errorf("%.40q is not a number", field)
}

// IsNonFinite reports whether a field is one of the spellings of NaN or an infinity.
func IsNonFinite(field string) bool { return nonFiniteWord(field) != "" }

func nonFiniteWord(field string) string {
	word := strings.ToLower(strings.TrimLeft(field, "+-"))
	switch {
	case word == "nan" || word == "nan(ind)" || word == "1.#qnan" || word == "1.#ind",
		len(word) > 2 && strings.Trim(word, "*") == "": // Fortran's mark for a number that does not fit
		return "NaN"
	case word != "inf" && word != "infinity" && word != "∞":
		return ""
	case field[0] == '-':
		return "-Inf"
	}
	return "+Inf"
}

// IsFinite reports whether a number from Standard is finite.
func IsFinite(standard string) bool { return standard != "NaN" && !strings.HasSuffix(standard, "Inf") }

// Float reads a number of a long series.
func (n *Numbers) Float(field string) (float64, error) {
	if x, hasPoint, ok := shortDecimal(field); ok && !n.sawComma {
		n.sawPoint = n.sawPoint || hasPoint
		return x, nil
	}
	// ParseFloat also knows hexadecimal and underscores, which no simulation writes.
	if x, err := strconv.ParseFloat(field, 64); err == nil && !n.sawComma && strings.IndexByte(field, '_') < 0 &&
		(len(field) < 3 || field[1]|' ' != 'x' && field[2]|' ' != 'x') {
		n.sawPoint = n.sawPoint || strings.IndexByte(field, '.') >= 0
		return x, nil
	}
	standard, err := n.Standard(field)
	if err != nil {
		return 0, err
	}
	x, err := strconv.ParseFloat(standard, 64)
	if errors.Is(err, strconv.ErrRange) {
		err = nil // an infinity, which the caller judges
	}
	return x, err
}

// Measurement reads a number with its error bar, if it has one: 0.4744(5),
// 4.744(5)e-1, 0.4744 ± 0.0005 or (4.744 +/- 0.005)e-1.
func (n *Numbers) Measurement(field string) (value, errorBar string, err error) {
	for _, sign := range plusMinusSigns {
		left, right, found := strings.Cut(field, sign)
		if !found {
			continue
		}
		left, right = strings.TrimSpace(left), strings.TrimSpace(right)
		if inner, exponent, closed := strings.Cut(right, ")"); closed && strings.HasPrefix(left, "(") {
			left, right = left[1:]+exponent, inner+exponent
		}
		if value, err = n.Standard(left); err == nil {
			errorBar, err = n.Standard(right)
		}
		return value, errorBar, err
	}
	left, rest, _ := strings.Cut(field, "(")
	digits, exponent, closed := strings.Cut(rest, ")")
	if !closed || digits == "" || strings.Trim(digits, "0123456789.,") != "" {
		value, err = n.Standard(field)
		return value, "", err
	}
	if value, err = n.Standard(strings.TrimSpace(left) + exponent); err != nil || !IsFinite(value) {
		return value, "", err
	}
	// The digits stand under the last ones of the value, unless they have a point.
	mantissa, power, _ := strings.Cut(value, "e")
	scale, _ := new(big.Int).SetString(power, 10)
	if scale == nil {
		scale = new(big.Int)
	}
	if _, places, _ := strings.Cut(mantissa, "."); !strings.ContainsAny(digits, ".,") {
		scale.Sub(scale, big.NewInt(int64(len(places))))
	}
	errorBar, err = n.Standard(digits + "e" + scale.String())
	return value, errorBar, err
}
