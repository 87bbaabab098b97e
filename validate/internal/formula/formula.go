// Package formula reads an estimator that is written in the columns of a time
// series, such as "kinetic + potential", "(a - 2*$3)/8" or "x^2".
package formula

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// A Form is a sum of terms and a constant.
type Form struct {
	Terms    []Term
	Constant float64
}

// A Term is a factor times a whole power of a column.
type Term struct {
	Column, Power int
	Factor        float64
}

func (f Form) plus(other Form, factor float64) Form {
	sum := Form{slices.Clone(f.Terms), f.Constant + factor*other.Constant}
	for _, t := range other.Terms {
		sum.Terms = append(sum.Terms, Term{t.Column, t.Power, factor * t.Factor})
	}
	return sum
}

// Names lists, for each column, the ways to write it. Any is also $1, $2 and so on.
type Names [][]string

func (n Names) String() string {
	var list []string
	for i, spellings := range n {
		if len(spellings) == 0 || spellings[0] == "" {
			spellings = []string{"$" + strconv.Itoa(i+1)}
		}
		list = append(list, spellings[0])
	}
	return fmt.Sprintf("%.300s", strings.Join(list, ", "))
}

const maxLength = 1000

// A parser takes the longest name that fits at each place, since a name may hold
// any character, as E/N and f_1[5] do.
type parser struct {
	rest  string
	names Names
}

// Parse reads an expression.
func Parse(text string, names Names) (Form, error) {
	if len(text) > maxLength {
		return Form{}, fmt.Errorf("it is longer than %d characters", maxLength)
	}
	p := &parser{text, names}
	form, err := p.sum()
	switch {
	case err != nil:
	case strings.TrimSpace(p.rest) != "":
		err = fmt.Errorf("cannot read %.40q", p.rest)
	case len(form.Terms) == 0:
		err = errors.New("it uses no column")
	}
	return form, err
}

// take consumes one of the characters, if one is next.
func (p *parser) take(characters string) byte {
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

func (p *parser) sum() (total Form, err error) {
	for operator := byte('+'); operator != 0; operator = p.take("+-") {
		term, err := p.product()
		if err != nil {
			return total, err
		}
		total = total.plus(term, signOf(operator))
	}
	return total, nil
}

func (p *parser) product() (Form, error) {
	left, err := p.factor()
	for err == nil {
		operator := p.take("*/")
		if operator == 0 {
			break
		}
		var right Form
		switch right, err = p.factor(); {
		case err != nil:
		case operator == '*' && len(left.Terms) == 0:
			left = Form{}.plus(right, left.Constant)
		case len(right.Terms) > 0:
			err = errors.New("columns can be added, and scaled by numbers, but not multiplied or divided by each other")
		case operator == '*':
			left = Form{}.plus(left, right.Constant)
		case right.Constant == 0:
			err = errors.New("it divides by zero")
		default:
			left = Form{}.plus(left, 1/right.Constant)
		}
	}
	return left, err
}

func (p *parser) factor() (Form, error) {
	if operator := p.take("+-"); operator != 0 {
		inner, err := p.factor()
		return Form{}.plus(inner, signOf(operator)), err
	}
	if column, length := p.names.prefix(p.rest); length > 0 {
		if column < 0 {
			return Form{}, fmt.Errorf("several columns are named %.40q; write $1, $2, … for one by its place", p.rest[:length])
		}
		p.rest = p.rest[length:]
		power, err := p.power()
		return Form{Terms: []Term{{column, power, 1}}}, err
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
			return Form{Constant: x}, nil
		}
	}
	return Form{}, fmt.Errorf("no column fits %.40q; the columns are %v", p.rest, p.names)
}

// power reads what follows a column: ^2 or **2, or nothing.
func (p *parser) power() (int, error) {
	if p.rest = strings.TrimSpace(p.rest); strings.HasPrefix(p.rest, "**") {
		p.rest = "^" + p.rest[2:]
	}
	if p.take("^") == 0 {
		return 1, nil
	}
	if digit := p.take("1234"); digit != 0 {
		return int(digit - '0'), nil
	}
	return 0, errors.New("a column's power must be 2, 3 or 4")
}

// Find returns the one column of that name, or −1.
func (n Names) Find(name string) int {
	if column, length := n.prefix(name); length > 0 && length == len(name) {
		return column
	}
	return -1
}

// prefix returns the column whose name starts the text, and the length of that
// name. The letter case decides only between equals. The column is −1 if several fit.
func (n Names) prefix(text string) (column, length int) {
	best := 0
	for i, spellings := range n {
		for _, spelling := range append(slices.Clip(spellings), "$"+strconv.Itoa(i+1)) {
			size := len(spelling)
			if size == 0 || spelling == "_" || size > len(text) || !strings.EqualFold(text[:size], spelling) ||
				size < len(text) && !strings.Contains(" \t+-*/^)", text[size:size+1]) {
				continue
			}
			score := 2 * size
			if text[:size] == spelling {
				score++
			}
			if score > best {
				column, length, best = i, size, score
			} else if score == best && column != i {
				column = -1
			}
		}
	}
	return column, length
}
