package validate

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
)

// A linear form is a sum of columns, each with a factor, and a constant.
type linear struct {
	factors  map[int]float64
	constant float64
}

func (l linear) plus(other linear, factor float64) linear {
	sum := linear{map[int]float64{}, l.constant + factor*other.constant}
	maps.Copy(sum.factors, l.factors)
	for column, f := range other.factors {
		sum.factors[column] += factor * f
	}
	return sum
}

const maxExpression = 1000

// An expressionParser reads sums of columns. A name may hold any character, as
// E/N and f_1[5] do, so at each place the longest name that fits is taken.
type expressionParser struct {
	rest  string
	names []string
}

// parseLinear reads an expression such as "kinetic + potential" or "(a - 2*$3)/8".
func parseLinear(text string, names []string) (linear, error) {
	if len(text) > maxExpression {
		return linear{}, fmt.Errorf("it is longer than %d characters", maxExpression)
	}
	p := &expressionParser{text, names}
	form, err := p.sum()
	switch {
	case err != nil:
	case strings.TrimSpace(p.rest) != "":
		err = fmt.Errorf("cannot read %.40q", p.rest)
	case len(form.factors) == 0:
		err = errors.New("it uses no column")
	}
	return form, err
}

// take consumes one of the characters, if one is next.
func (p *expressionParser) take(characters string) byte {
	if p.rest = strings.TrimSpace(p.rest); p.rest == "" || !strings.Contains(characters, p.rest[:1]) {
		return 0
	}
	c := p.rest[0]
	p.rest = p.rest[1:]
	return c
}

func signOf(operator byte) float64 {
	if operator == '-' {
		return -1
	}
	return 1
}

func (p *expressionParser) sum() (total linear, err error) {
	for operator := byte('+'); operator != 0; operator = p.take("+-") {
		term, err := p.product()
		if err != nil {
			return total, err
		}
		total = total.plus(term, signOf(operator))
	}
	return total, nil
}

func (p *expressionParser) product() (linear, error) {
	left, err := p.factor()
	for err == nil {
		operator := p.take("*/")
		if operator == 0 {
			break
		}
		var right linear
		switch right, err = p.factor(); {
		case err != nil:
		case operator == '*' && len(left.factors) == 0:
			left = linear{}.plus(right, left.constant)
		case len(right.factors) > 0:
			err = errors.New("columns can be added, and scaled by numbers, but not multiplied or divided by each other")
		case operator == '*':
			left = linear{}.plus(left, right.constant)
		case right.constant == 0:
			err = errors.New("it divides by zero")
		default:
			left = linear{}.plus(left, 1/right.constant)
		}
	}
	return left, err
}

func (p *expressionParser) factor() (linear, error) {
	if operator := p.take("+-"); operator != 0 {
		inner, err := p.factor()
		return linear{}.plus(inner, signOf(operator)), err
	}
	if column, length := findColumn(p.rest, p.names); length > 0 {
		if column < 0 {
			return linear{}, fmt.Errorf("several columns are named %.40q; write $1, $2, … for one by its place", p.rest[:length])
		}
		p.rest = p.rest[length:]
		return linear{factors: map[int]float64{column: 1}}, nil
	}
	if p.take("(") != 0 {
		inner, err := p.sum()
		if err == nil && p.take(")") == 0 {
			err = errors.New("a parenthesis is not closed")
		}
		return inner, err
	}
	for length := min(len(p.rest), 40); length > 0 && p.rest[0] <= '9'; length-- {
		if x, err := strconv.ParseFloat(p.rest[:length], 64); err == nil {
			p.rest = p.rest[length:]
			return linear{constant: x}, nil
		}
	}
	return linear{}, fmt.Errorf("no column fits %.40q; the columns are %.300s", p.rest, strings.Join(p.names, ", "))
}

// findColumn returns the column whose name, with or without its unit, starts the
// text, and the length of that name. The letter case decides only between equals.
// The column is −1 if several fit.
func findColumn(text string, names []string) (column, length int) {
	best := 0
	for i, name := range names {
		base, _ := splitUnit(name)
		for _, spelling := range slices.Compact([]string{name, base, "$" + strconv.Itoa(i+1)}) {
			n := len(spelling)
			if n == 0 || spelling == "_" || n > len(text) || !strings.EqualFold(text[:n], spelling) || n < len(text) && !strings.Contains(" \t+-*/)", text[n:n+1]) {
				continue
			}
			score := 2 * n
			if text[:n] == spelling {
				score++
			}
			if score > best {
				column, length, best = i, n, score
			} else if score == best {
				column = -1
			}
		}
	}
	return column, length
}
