// Package ball is midpoint-radius arithmetic on math/big, with an exponent range
// of ±2⁶⁰.
//
// The contract, for every function: the result contains the exact result for
// every choice of points in the arguments. Where that is undefined or out of
// range, the result is the ball that contains everything, and nothing panics.
// A predicate is true only when it is certain.
//
// Balls are immutable values, safe for concurrent use. A result has the larger
// precision of its arguments.
package ball

import (
	"math/big"

	"github.com/beadref/beadref/bigcalc/internal/mag"
)

// A Mag is a bound on a magnitude, such as a radius.
type Mag = mag.Mag

// A Ball is the interval man × 2^exp ± radius. The zero Ball is an exact 0.
type Ball struct {
	man    *big.Int // at most prec bits; nil for a zero midpoint
	exp    int64
	radius Mag
	prec   uint
}

const minPrec = 2

// New returns a ball around x, with a midpoint of prec bits.
func New(x *big.Rat, prec uint) Ball { return Ball{prec: prec}.FromRat(x) }

// rounded takes over man and cuts it to prec bits, which moves it by less than
// one unit of the last place kept.
func rounded(man *big.Int, exp int64, radius Mag, prec uint) Ball {
	prec = max(prec, minPrec)
	if man.Sign() == 0 || radius.IsInf() {
		return Ball{radius: radius, prec: prec}
	}
	if excess := man.BitLen() - int(prec); excess > 0 {
		exp += int64(excess)
		if man.TrailingZeroBits() < uint(excess) {
			radius = radius.Add(mag.Pow2(exp))
		}
		negative := man.Sign() < 0
		if man.Abs(man).Rsh(man, uint(excess)); negative {
			man.Neg(man)
		}
	}
	if top := exp + int64(man.BitLen()); top > mag.MaxExp || top < -mag.MaxExp {
		return Ball{radius: radius.Add(mag.Pow2(top)), prec: prec}
	}
	return Ball{man, exp, radius, prec}
}

// FromInt returns a ball around k, at x's precision.
func (x Ball) FromInt(k int64) Ball { return rounded(big.NewInt(k), 0, Mag{}, x.prec) }

// FromRat returns a ball around r, at x's precision.
func (x Ball) FromRat(r *big.Rat) Ball {
	if r.IsInt() {
		return rounded(new(big.Int).Set(r.Num()), 0, Mag{}, x.prec)
	}
	return quotient(r.Num(), r.Denom(), 0, Mag{}, x.prec)
}

// Prec returns the precision of the midpoint, in bits.
func (x Ball) Prec() uint { return max(x.prec, minPrec) }

// WithPrec returns x at another precision.
func (x Ball) WithPrec(prec uint) Ball {
	if x.man == nil || x.man.BitLen() <= int(prec) {
		x.prec = prec
		return x
	}
	return rounded(new(big.Int).Set(x.man), x.exp, x.radius, prec)
}

// Mid returns the midpoint, as a ball of radius 0.
func (x Ball) Mid() Ball {
	x.radius = Mag{}
	return x
}

// Radius returns the radius.
func (x Ball) Radius() Mag { return x.radius }

// Widen adds to the radius.
func (x Ball) Widen(by Mag) Ball {
	x.radius = x.radius.Add(by)
	return x
}

// midBounds bounds the absolute value of the midpoint.
func (x Ball) midBounds() (lower, upper Mag) {
	if x.man == nil {
		return Mag{}, Mag{}
	}
	return mag.OfBig(x.man, x.exp)
}

// Upper returns an upper bound of |x|.
func (x Ball) Upper() Mag {
	_, upper := x.midBounds()
	return upper.Add(x.radius)
}

// Lower returns a lower bound of |x|.
func (x Ball) Lower() Mag {
	lower, _ := x.midBounds()
	return lower.SubDown(x.radius)
}

// Sign returns 1 if x is certainly positive, −1 if certainly negative, else 0.
func (x Ball) Sign() int {
	if x.Lower().IsZero() {
		return 0
	}
	return x.man.Sign()
}

// Frexp approximates the midpoint as frac × 2^exp, with |frac| in [1/2, 1) or 0.
func (x Ball) Frexp() (frac float64, exp int64) {
	if x.man == nil {
		return 0, 0
	}
	lower, _ := mag.OfBig(x.man, 0)
	frac, exp = lower.Parts()
	return float64(x.man.Sign()) * frac, exp + x.exp
}

// top returns the e for which 2^(e−1) ≤ |midpoint| < 2^e.
func (x Ball) top() int64 { return x.exp + int64(x.man.BitLen()) }
