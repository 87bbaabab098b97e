package box

import (
	"context"

	"github.com/beadref/beadref/bigcalc/internal/elementary"
	"github.com/beadref/beadref/bigcalc/internal/jet"
	"github.com/beadref/beadref/bigcalc/internal/mag"
)

// A series is a sum of jets times whole powers of x, with its small terms dropped.
//
// Call Σ |coefficient| the size of a series, for each of a jet's three parts. The true
// series is the one that is kept plus a rest, whose size is at most lost. So it is a ball,
// like any other: the size of a product is at most the product, as jets, of the sizes.
type series[T elementary.Real[T]] struct {
	low   int // the power of the first term
	terms []jet.Jet[T]
	lost  jet.Bound
}

func plus(a, b jet.Bound) jet.Bound { return jet.Bound{a[0].Add(b[0]), a[1].Add(b[1]), a[2].Add(b[2])} }

func times(a, b jet.Bound) jet.Bound {
	return jet.Bound{a[0].Mul(b[0]), a[0].Mul(b[1]).Add(a[1].Mul(b[0])), a[0].Mul(b[2]).Add(a[1].Mul(b[1])).Add(a[2].Mul(b[0]))}
}

// size bounds that of the terms that are kept.
func (s series[T]) size() (size jet.Bound) {
	for _, term := range s.terms {
		size = plus(size, term.Upper())
	}
	return size
}

// inherited bounds the error that a product has from the rests r and s of its factors
// a and b: (a + r)(b + s) − ab = r(b + s) + as.
func inherited(sizeA, lostA, sizeB, lostB jet.Bound) jet.Bound {
	return plus(times(lostA, plus(sizeB, lostB)), times(sizeA, lostB))
}

// A multiplier multiplies series.
type multiplier[T elementary.Real[T]] struct {
	ctx         context.Context
	zero        jet.Jet[T]
	cut         mag.Mag // a term is dropped if it is less than this part of the whole size
	top         int     // higher powers are of no interest, and no factor may then have a negative one
	derivatives bool    // otherwise only C0 means anything

	// Scratch space. For the first factor: each term's bound, and their sums before it and from it on.
	bounds, before, from []jet.Bound
}

// rank is about the log₂ of a term's importance. That is mostly its weight, but where weights
// of both signs cancel, a term may have a second moment and no weight.
func rank(b jet.Bound) int64 { return max(b[0].Exp(), b[2].Exp()-24) }

// product returns a × b. It is quickest if b is the shorter.
//
// For each term of b it forms the products with one stretch of a. What lies on either
// side of that stretch is bounded by its size times that of the term.
func (m *multiplier[T]) product(a, b series[T]) series[T] {
	m.measure(a)
	sizeA, sizeB := m.from[0], b.size()
	out := series[T]{lost: inherited(sizeA, a.lost, sizeB, b.lost)}
	negligible := m.cut.Mul(sizeA[0]).Mul(sizeB[0]).Exp()
	type stretch struct{ start, end int }
	stretches, whole := make([]stretch, len(b.terms)), stretch{len(a.terms) + len(b.terms), 0}
	for j, term := range b.terms {
		bound := term.Upper()
		wanted := max(min(len(a.terms), m.top-a.low-b.low-j+1), 0)
		s, least := stretch{0, wanted}, negligible-rank(bound)
		for s.start < s.end && rank(m.bounds[s.end-1]) < least {
			s.end--
		}
		for s.start < s.end && rank(m.bounds[s.start]) < least {
			s.start++
		}
		dropped := m.before[s.start]
		if s.end < wanted {
			dropped = plus(dropped, m.tail(s.end, wanted))
		}
		if out.lost = plus(out.lost, times(dropped, bound)); s.start < s.end {
			stretches[j], whole = s, stretch{min(whole.start, s.start+j), max(whole.end, s.end+j)}
		}
	}
	out.low, out.terms = a.low+b.low+whole.start, make([]jet.Jet[T], max(whole.end-whole.start, 0))
	for i := range out.terms {
		out.terms[i] = m.zero
	}
	for j, s := range stretches {
		if s.start < s.end && m.ctx.Err() == nil {
			m.addMultiple(out.terms[s.start+j-whole.start:], a.terms[s.start:s.end], b.terms[j])
		}
	}
	return out
}

func (m *multiplier[T]) measure(a series[T]) {
	m.bounds, m.before, m.from = m.bounds[:0], append(m.before[:0], jet.Bound{}), append(m.from[:0], jet.Bound{})
	for i, term := range a.terms {
		m.bounds, m.from = append(m.bounds, term.Upper()), append(m.from, jet.Bound{})
		m.before = append(m.before, plus(m.before[i], m.bounds[i]))
	}
	for i := len(a.terms) - 1; i >= 0; i-- {
		m.from[i] = plus(m.from[i+1], m.bounds[i])
	}
}

// tail bounds the size of the first factor's terms from start up to end.
func (m *multiplier[T]) tail(start, end int) (size jet.Bound) {
	if end == len(m.bounds) {
		return m.from[start]
	}
	for _, bound := range m.bounds[start:end] {
		size = plus(size, bound)
	}
	return size
}

// addMultiple adds factor × terms to the start of sums. Most series are short and start with 1.
func (m *multiplier[T]) addMultiple(sums, terms []jet.Jet[T], factor jet.Jet[T]) {
	if isOne(factor) {
		for i := range terms {
			sums[i] = sums[i].Add(terms[i])
		}
		return
	}
	for i := range terms {
		switch {
		case !m.derivatives:
			sums[i].C0 = sums[i].C0.Add(terms[i].C0.Mul(factor.C0))
		case i == 0 && isOne(terms[i]):
			sums[i] = sums[i].Add(factor)
		default:
			sums[i] = sums[i].Add(terms[i].Mul(factor))
		}
	}
}

// isOne reports whether a jet is exactly 1, with no radius.
func isOne[T elementary.Real[T]](a jet.Jet[T]) bool {
	return a.C1.Upper().IsZero() && a.C2.Upper().IsZero() && a.C0.Sub(a.C0.FromInt(1)).Upper().IsZero()
}

// coefficient encloses that of x^power in the true a × b.
func (m *multiplier[T]) coefficient(a, b series[T], power int) jet.Jet[T] {
	total := m.zero
	for j, term := range b.terms {
		if i := power - a.low - b.low - j; 0 <= i && i < len(a.terms) {
			total = total.Add(a.terms[i].Mul(term))
		}
	}
	return total.Widen(inherited(a.size(), a.lost, b.size(), b.lost))
}

// lessOne subtracts 1 from a series whose constant term is exactly 1. If that term has
// been dropped, taking it from the rest makes the rest no larger.
func (m *multiplier[T]) lessOne(s series[T]) series[T] {
	if i := -s.low; 0 <= i && i < len(s.terms) {
		s.terms = append(s.terms[:0:0], s.terms...)
		s.terms[i] = m.zero
	}
	return s
}
