package exchange

import (
	"github.com/beadref/beadref/bigcalc/internal/elementary"
	"github.com/beadref/beadref/bigcalc/internal/jet"
)

// A Ladder steps through b^k and 1 − b^k, for k = 1, 2, ….
type Ladder[T elementary.Field[T]] struct {
	Mode              *Mode[T]
	K                 int64
	Power, Complement T
}

// Ladder starts at k = 1.
func (m *Mode[T]) Ladder() Ladder[T] { return Ladder[T]{m, 1, m.B, m.Complement} }

// Climb raises k by 1.
func (l *Ladder[T]) Climb() {
	previous := l.Power
	l.K, l.Power = l.K+1, previous.Mul(l.Mode.B)
	if l.Power.Upper().Exp() < 0 {
		l.Complement = l.Power.FromInt(1).Sub(l.Power)
	} else {
		l.Complement = l.Complement.Add(previous.Mul(l.Mode.Complement))
	}
}

// Geometric is the jet of 1/(1 − b^k).
func (l *Ladder[T]) Geometric(slope T) jet.Jet[T] {
	return jet.Geometric(l.Power, l.Complement, slope.MulInt(l.K))
}

// A powerTable holds the powers of each mode's b that have been needed.
type powerTable[T elementary.Field[T]] struct{ up, down [][]T } // b^j and b^−j, from j = 1

func newPowerTable[T elementary.Field[T]](s *Spectrum[T]) *powerTable[T] {
	t := &powerTable[T]{}
	for _, m := range s.Modes {
		t.up, t.down = append(t.up, []T{m.B}), append(t.down, []T{s.One.Quo(m.B)})
	}
	return t
}

// of returns b_c^j, for j ≠ 0.
func (t *powerTable[T]) of(c int, j int64) T {
	powers := &t.up[c]
	if j < 0 {
		powers, j = &t.down[c], -j
	}
	for int64(len(*powers)) < j {
		*powers = append(*powers, (*powers)[len(*powers)-1].Mul((*powers)[0]))
	}
	return (*powers)[j-1]
}
