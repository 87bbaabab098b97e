package model

import (
	"errors"
	"fmt"
	"math/big"
	"strconv"
	"strings"
)

// Limits on a polynomial while it is multiplied out. They keep the work small, and
// every coefficient short enough to be read back from its canonical spelling.
const (
	maxExpressionLength = 14_000
	maxNesting          = 50
	maxWorkingDegree    = 4 * maxWellDegree
	maxCoefficientBits  = 900
)

var (
	typedForms = strings.NewReplacer("**", "^", "−", "-", "–", "-", "·", "*", "×", "*", "{", "(", "}", ")", "[", "(", "]", ")", "X", "x")
	// A run of raised digits is a power.
	raisedDigits  = lazyPattern(`[⁰¹²³⁴⁵⁶⁷⁸⁹]+`)
	loweredDigits = strings.NewReplacer("⁰", "0", "¹", "1", "²", "2", "³", "3", "⁴", "4", "⁵", "5", "⁶", "6", "⁷", "7", "⁸", "8", "⁹", "9")
)

// An expression is a polynomial in x that is being read, by this grammar:
//
//	sum     = product {("+" | "-") product}
//	product = factor {("*" | "/") factor | factor that starts with "x" or "("}
//	factor  = ("+" | "-") factor | (number | "x" | "(" sum ")") ["^" whole number]
type expression struct {
	rest  string
	depth int
}

// parsePolynomial reads a polynomial as people type it, and multiplies it out exactly.
func parsePolynomial(text string) (polynomial, error) {
	if len(text) > maxExpressionLength {
		return nil, limitError(fmt.Sprintf("it has more than %d characters", maxExpressionLength))
	}
	if name, formula, ok := strings.Cut(text, "="); ok && strings.TrimSuffix(strings.TrimSpace(name), "(x)") == "V" {
		text = formula
	}
	text = raisedDigits().ReplaceAllStringFunc(text, func(run string) string { return "^" + loweredDigits.Replace(run) + " " })
	e := &expression{rest: typedForms.Replace(text)}
	p, err := e.sum()
	if err == nil && e.peek() != 0 {
		err = e.unreadable()
	}
	return p.trimmed(), err
}

// peek returns the next byte that is not a space, or 0 at the end.
func (e *expression) peek() byte {
	if e.rest = strings.TrimSpace(e.rest); e.rest == "" {
		return 0
	}
	return max(e.rest[0], 1)
}

func (e *expression) take(symbol byte) bool {
	found := e.peek() == symbol
	if found {
		e.rest = e.rest[1:]
	}
	return found
}

func (e *expression) unreadable() error {
	if e.peek() == 0 {
		return errors.New("it ends too soon")
	}
	return fmt.Errorf("cannot read %s", quote(e.rest))
}

func (e *expression) sum() (polynomial, error) {
	total, err := e.product()
	for err == nil && (e.peek() == '+' || e.peek() == '-') {
		var term polynomial
		if term, err = e.product(); err == nil { // its first factor takes the sign
			total, err = withinLimits(total.plus(term, big.NewRat(1, 1), 0))
		}
	}
	return total, err
}

func (e *expression) product() (polynomial, error) {
	total, err := e.factor()
	for err == nil {
		divides := e.take('/')
		if !divides && !e.take('*') && e.peek() != 'x' && e.peek() != '(' {
			break
		}
		var factor polynomial
		if factor, err = e.factor(); err != nil {
			break
		}
		if factor = factor.trimmed(); divides {
			if len(factor) != 1 {
				return nil, errors.New("it divides by x or by zero")
			}
			factor = polynomial{new(big.Rat).Inv(factor[0])}
		}
		total, err = withinLimits(total.times(factor))
	}
	return total, err
}

func (e *expression) factor() (base polynomial, err error) {
	defer func() { e.depth-- }()
	if e.depth++; e.depth > maxNesting {
		return nil, limitError("it is nested too deeply")
	}
	switch {
	case e.take('+'):
		return e.factor()
	case e.take('-'):
		base, err = e.factor()
		return polynomial{}.plus(base, big.NewRat(-1, 1), 0), err
	case e.take('x'):
		base = polynomial{new(big.Rat), big.NewRat(1, 1)}
	case e.take('('):
		if base, err = e.sum(); err == nil && !e.take(')') {
			err = e.unreadable()
		}
	default:
		base = polynomial{nil}
		base[0], err = e.number()
	}
	if err != nil {
		return nil, err
	}
	if e.take('^') {
		return e.raise(base)
	}
	return withinLimits(base)
}

func (e *expression) number() (*big.Rat, error) {
	e.peek()
	text := leadingDecimal().FindString(e.rest)
	if text == "" {
		return nil, e.unreadable()
	}
	e.rest = e.rest[len(text):]
	return parseRational(text)
}

func (e *expression) raise(base polynomial) (polynomial, error) {
	bracketed := e.take('(')
	exponent, err := e.number()
	if err != nil || !exponent.IsInt() || bracketed && !e.take(')') {
		return nil, errors.New("a power must be a whole number from 0 up")
	}
	count, err := strconv.Atoi(exponent.RatString())
	if err != nil || count > maxWorkingDegree {
		return nil, limitError(fmt.Sprintf("a power is above %d", maxWorkingDegree))
	}
	result := polynomial{big.NewRat(1, 1)}
	for ; count > 0 && err == nil; count-- {
		result, err = withinLimits(result.times(base))
	}
	return result, err
}

func withinLimits(p polynomial) (polynomial, error) {
	if p = p.trimmed(); len(p) > maxWorkingDegree+1 {
		return nil, limitError(fmt.Sprintf("its degree is above %d", maxWorkingDegree))
	}
	for _, c := range p {
		if c.Num().BitLen()+c.Denom().BitLen() > maxCoefficientBits {
			return nil, limitError("a coefficient has too many digits")
		}
	}
	return p, nil
}
