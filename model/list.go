package model

import (
	"fmt"
	"iter"
	"math/big"
	"sort"
	"strings"
)

// A list is a sequence of values written as items and ranges. A range is never
// expanded, so its size costs nothing.
type list[T any] struct {
	parts []func(i int) T
	ends  []int // ends[p] counts the values in parts 0 to p
}

func (l *list[T]) len() int { return l.ends[len(l.ends)-1] }

func (l *list[T]) at(i int) T {
	part := sort.SearchInts(l.ends, i+1)
	if part > 0 {
		i -= l.ends[part-1]
	}
	return l.parts[part](i)
}

func (l *list[T]) add(count int, at func(i int) T) error {
	if len(l.ends) > 0 {
		count += l.len()
	}
	if count > MaxRows {
		return tooManyRows(fmt.Sprint(count))
	}
	l.parts, l.ends = append(l.parts, at), append(l.ends, count)
	return nil
}

func (l *list[T]) addOne(value T) error { return l.add(1, func(int) T { return value }) }

func tooManyRows(count string) error {
	return limitError(fmt.Sprintf("%s rows are asked for, and the limit is %d; use a larger step or split the sweep", count, MaxRows))
}

// items yields the texts between the commas outside parentheses.
func items(text string) iter.Seq[string] {
	return func(yield func(string) bool) {
		depth, start := 0, 0
		for i := 0; i <= len(text); i++ {
			switch {
			case i == len(text) || text[i] == ',' && depth == 0:
				if !yield(strings.TrimSpace(text[start:i])) {
					return
				}
				start = i + 1
			case text[i] == '(':
				depth++
			case text[i] == ')':
				depth--
			}
		}
	}
}

// parseList calls addItem for each item of a flag.
func parseList[T any](key, text string, addItem func(l *list[T], item string) error) (*list[T], error) {
	l := &list[T]{}
	for item := range items(text) {
		if err := addItem(l, item); err != nil {
			return nil, flagError(key, err)
		}
	}
	return l, nil
}

// parseOptionalList gives a flag that is left out one value, the zero one.
func parseOptionalList[T any](key, text string, addItem func(l *list[T], item string) error) (*list[T], error) {
	if text != "" {
		return parseList(key, text, addItem)
	}
	var absent T
	l := &list[T]{}
	return l, l.addOne(absent)
}

// A progression is first, first + step, … with count terms.
type progression struct {
	first, step *big.Rat
	count       int
}

func (p progression) at(i int) *big.Rat {
	if i == 0 {
		return p.first
	}
	a, b, c, d := p.first.Num(), p.first.Denom(), p.step.Num(), p.step.Denom()
	if max(a.BitLen(), c.BitLen())+max(b.BitLen(), d.BitLen()) <= 40 && b.BitLen()+d.BitLen() <= 62 {
		// i < 2²⁰, so nothing overflows, and the usual sweep avoids big products.
		return big.NewRat(a.Int64()*d.Int64()+int64(i)*c.Int64()*b.Int64(), b.Int64()*d.Int64())
	}
	value := big.NewRat(int64(i), 1)
	return value.Mul(value, p.step).Add(value, p.first)
}

func (p progression) last() *big.Rat { return p.at(p.count - 1) }

// parseProgression reads "x", "first:last" or "first:last:step".
func parseProgression(text string) (progression, error) {
	fields := strings.SplitN(text, ":", 4)
	if len(fields) > 3 {
		return progression{}, fmt.Errorf("cannot read the range %s; write first:last or first:last:step", quote(text))
	}
	numbers := []*big.Rat{nil, nil, big.NewRat(1, 1)}
	for i, field := range fields {
		var err error
		if numbers[i], err = parseRational(field); err != nil {
			return progression{}, err
		}
	}
	first, last, step := numbers[0], numbers[1], numbers[2]
	if last == nil {
		return progression{first, step, 1}, nil
	}
	if step.Sign() == 0 {
		return progression{}, fmt.Errorf("the range %s has step 0; give a step such as 1", quote(text))
	}
	steps := new(big.Rat).Sub(last, first)
	if steps.Quo(steps, step).Sign() < 0 {
		return progression{}, fmt.Errorf("the range %s is empty; swap its ends or change the sign of its step", quote(text))
	}
	count := new(big.Int).Quo(steps.Num(), steps.Denom())
	if count.Add(count, big.NewInt(1)).Cmp(big.NewInt(MaxRows)) > 0 {
		return progression{}, tooManyRows(fmt.Sprintf("%.7g", new(big.Float).SetInt(count)))
	}
	return progression{first, step, int(count.Int64())}, nil
}

// parseProgression reads a positive number within the bounds, or a range of them.
func (b bounds) parseProgression(text string) (progression, error) {
	p, err := parsePositiveProgression(text)
	if err == nil && (!b.contains(p.first) || !b.contains(p.last())) {
		err = limitError(fmt.Sprintf("%s is out of range; give a number from %v", quote(text), b))
	}
	return p, err
}

func parsePositiveProgression(text string) (progression, error) {
	p, err := parseProgression(text)
	if err == nil && (p.first.Sign() <= 0 || p.last().Sign() <= 0) {
		err = fmt.Errorf("%s is not positive; give a number above 0", quote(text))
	}
	return p, err
}

// parseCounts reads a whole number from 1 to most, or a range of them.
func parseCounts(text string, most int64) (count int, at func(i int) int64, err error) {
	p, err := parseProgression(text)
	if err != nil {
		return 0, nil, err
	}
	for _, end := range []*big.Rat{p.first, p.last()} {
		if !end.IsInt() || end.Sign() <= 0 || p.count > 1 && !p.step.IsInt() {
			return 0, nil, fmt.Errorf("%s is not a count; give whole numbers from 1 up", quote(text))
		}
		if end.Num().Cmp(big.NewInt(most)) > 0 {
			return 0, nil, limitError(fmt.Sprintf("%s is too large; give at most %d", quote(text), most))
		}
	}
	first, step := p.first.Num().Int64(), p.step.Num().Int64()
	return p.count, func(i int) int64 { return first + int64(i)*step }, nil
}
