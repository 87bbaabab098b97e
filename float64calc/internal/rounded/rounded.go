// Package rounded has e^x and ln x rounded to the nearest float64, as a good C
// library has them. Those of package math can be one place off, in a way that
// depends on the processor, and a sum that cancels magnifies that place. With these,
// the paper's formulas give the same bits on any machine, and in big.Float at 53 bits.
package rounded

import "math"

// A pair is the sum of two float64, of which the second is below the first's last place.
type pair struct{ high, low float64 }

func sum(a, b float64) pair {
	high := a + b
	fromB := high - a
	return pair{high, (a - (high - fromB)) + (b - fromB)}
}

func (p pair) plus(x float64) pair {
	s := sum(p.high, x)
	return sum(s.high, s.low+p.low)
}

func (p pair) times(q pair) pair {
	high := float64(p.high * q.high)
	return sum(high, math.FMA(p.high, q.high, -high)+float64(p.high*q.low)+float64(p.low*q.high))
}

func (p pair) over(x float64) pair {
	high := p.high / x
	return sum(high, (math.FMA(-high, x, p.high)+p.low)/x)
}

// exp returns e^x as a pair times a power of two, to about 90 bits.
func exp(x float64) (pair, int) {
	const ln2High = 0x1.62e42fefa39efp-1
	twos := math.Round(x / math.Ln2)
	rest, series := pair{ln2High, math.Ln2 - ln2High}.times(pair{-twos, 0}).plus(x), pair{1, 0}
	for k := 20.0; k > 0; k-- {
		series = series.times(rest).over(k).plus(1)
	}
	return series, int(twos)
}

// Exp returns e^x.
func Exp(x float64) float64 {
	if !(math.Abs(x) < 708) {
		return math.Exp(x)
	}
	power, twos := exp(x)
	return math.Ldexp(power.high, twos)
}

// Log returns ln x, by one step of Newton's method from math.Log.
func Log(x float64) float64 {
	guess := math.Log(x)
	if !(math.Abs(guess) < 708) {
		return guess
	}
	inverse, twos := exp(-guess)
	return guess + inverse.times(pair{math.Ldexp(x, twos), 0}).plus(-1).high
}
