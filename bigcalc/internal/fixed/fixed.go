// Package fixed is ball arithmetic at 160 bits that does not allocate. It keeps
// the contract of package ball, against which it is tested. A ball is four
// words, the most that the compiler keeps in registers.
//
// The radius is worked on as a float64 in units of 2^exp. It is 0 or lies between
// 2⁻⁴⁰⁰ and 2⁶⁵, so no operation on it underflows or overflows, and each is off by
// at most 2⁻⁵³ of its result. No radius takes more than 16 of them to form, and
// pack adds 32 units of the last place before it rounds up.
package fixed

import (
	"math"
	"math/big"
	"math/bits"

	"github.com/beadref/beadref/bigcalc/internal/elementary"
	"github.com/beadref/beadref/bigcalc/internal/mag"
)

// Bits is the width of the significand.
const Bits = 160

const (
	ulp       = 0x1p-160
	inflate   = 1 + 0x1p-48
	minRadius = 0x1p-400
	maxRadius = 0x1p64

	// A packed radius is a float64 cut to 9 bits of exponent and 23 of fraction.
	radiusMask = 1<<32 - 1
	radiusCut  = 52 - 23
	radiusBias = 600 << 23
)

// A Ball is (±0.hi mid lo ± radius) × 2^exp, in binary. The top bit of hi is set
// unless the midpoint is 0. The zero Ball is an exact 0.
type Ball struct {
	hi, mid uint64
	tail    uint64 // lo in the upper half, the packed radius in the lower
	scale   int64  // 2·exp, plus 1 if negative
}

func (x Ball) exp() int64 { return x.scale >> 1 }

func (x Ball) lo() uint64 { return x.tail &^ radiusMask }

func (x Ball) radius() float64 {
	if x.tail&radiusMask == 0 {
		return 0
	}
	return math.Float64frombits((x.tail&radiusMask + radiusBias) << radiusCut)
}

// pack rounds up a radius from minRadius to maxRadius.
func pack(radius float64) uint64 { return (math.Float64bits(radius)+32)>>radiusCut + 1 - radiusBias }

// fraction is the absolute midpoint in units of 2^exp, within a factor 1 ± 2⁻⁵².
func (x Ball) fraction() float64 { return float64(int64(x.hi>>1)) * 0x1p-63 }

// pow2 returns 2^k for |k| < 1023.
func pow2(k int64) float64 { return math.Float64frombits(uint64(1023+k) << 52) }

func inRange(scale int64) bool { return uint64(scale+2*mag.MaxExp) <= 4*mag.MaxExp }

// finish builds a ball from a significand that is normalised or zero. It cuts lo
// to its upper half; lost is non-zero if set bits lie beyond lo. All that is cut
// off is less than one unit of the last place, which joins the radius.
func finish(hi, mid, lo, lost uint64, scale int64, radius float64) Ball {
	if lost|lo&radiusMask != 0 {
		radius += ulp
	}
	if lo &^= radiusMask; hi != 0 && inRange(scale) && radius <= maxRadius {
		if radius == 0 {
			return Ball{hi, mid, lo, scale}
		}
		if radius < minRadius {
			radius = minRadius
		}
		return Ball{hi, mid, lo | pack(radius), scale}
	}
	if hi != 0 {
		radius++ // the midpoint is out of range or means nothing, so give it up
	}
	return aroundZero(mag.Up(radius*inflate, scale>>1))
}

// isOrdinary reports whether inexact can stand in for finish, given a significand that is
// not zero. Both are small enough to inline, which saves a call in nearly every operation.
func isOrdinary(scale int64, radius float64) bool {
	return radius != 0 && radius <= maxRadius/2 && inRange(scale)
}

// inexact is finish for a ball that has a radius anyway. It counts a unit of the last
// place without looking at what is cut off.
func inexact(hi, mid, lo uint64, scale int64, radius float64) Ball {
	return Ball{hi, mid, lo&^radiusMask | pack(radius+ulp), scale}
}

// A ball that contains everything has a zero midpoint and an exponent past the
// range. Operations test for it, since a packed radius is always finite.
const undefinedScale = 4 * mag.MaxExp

func (x Ball) isUndefined() bool { return x.scale >= undefinedScale }

var undefined = Ball{tail: pack(1), scale: undefinedScale}

func aroundZero(radius mag.Mag) Ball {
	switch {
	case radius.IsZero():
		return Ball{}
	case radius.IsInf():
		return undefined
	}
	man, exp := radius.Parts()
	return Ball{tail: pack(man), scale: 2 * exp}
}

// normalised shifts the significand up until its top bit is set.
func normalised(hi, mid, lo uint64, scale int64, radius float64) Ball {
	if hi|mid|lo == 0 {
		return finish(0, 0, 0, 0, scale, radius)
	}
	shift := int64(0)
	for ; hi == 0; shift += 64 {
		hi, mid, lo = mid, lo, 0
	}
	s := uint(bits.LeadingZeros64(hi))
	shift += int64(s)
	return finish(hi<<s|mid>>(64-s), mid<<s|lo>>(64-s), lo<<s, 0, scale-2*shift, radius*pow2(shift))
}

// magnitude returns |k|, and 1 if k is negative.
func magnitude(k int64) (uint64, int64) {
	if k < 0 {
		return -uint64(k), 1
	}
	return uint64(k), 0
}

// FromInt returns k, exactly.
func (Ball) FromInt(k int64) Ball {
	size, negative := magnitude(k)
	length := bits.Len64(size)
	return Ball{hi: size << (64 - length), scale: 2*int64(length) + negative}
}

// FromRat returns a ball around r.
func (x Ball) FromRat(r *big.Rat) Ball {
	switch {
	case r.IsInt():
		return fromBig(r.Num())
	case r.Denom().IsInt64():
		return fromBig(r.Num()).QuoInt(r.Denom().Int64())
	}
	return fromBig(r.Num()).Quo(fromBig(r.Denom()))
}

func fromBig(k *big.Int) Ball {
	if k.IsInt64() {
		return Ball{}.FromInt(k.Int64())
	}
	x := Ball{}
	for i, word := range k.Bits() {
		x = x.Add(normalised(uint64(word), 0, 0, 2*(64+int64(i)*bits.UintSize), 0))
	}
	return x.MulInt(int64(k.Sign()))
}

// Prec returns Bits.
func (Ball) Prec() uint { return Bits }

// WithPrec returns x: there is one precision.
func (x Ball) WithPrec(uint) Ball { return x }

// Mid returns the midpoint.
func (x Ball) Mid() Ball {
	if x.hi == 0 {
		return Ball{}
	}
	return Ball{x.hi, x.mid, x.lo(), x.scale}
}

// Radius returns the radius.
func (x Ball) Radius() mag.Mag { return mag.Up(x.radius(), x.exp()) }

// Widen adds to the radius.
func (x Ball) Widen(by mag.Mag) Ball { return x.Add(aroundZero(by)) }

// Upper returns an upper bound of |x|.
func (x Ball) Upper() mag.Mag { return mag.Up((x.fraction()+x.radius())*inflate, x.exp()) }

// least is a lower bound of |x| in units of 2^exp, if it is positive.
func (x Ball) least() float64 { return (x.fraction()*(2-inflate) - x.radius()) * (2 - inflate) }

// Lower returns a lower bound of |x|.
func (x Ball) Lower() mag.Mag { return mag.Down(x.least(), x.exp()) }

// Sign returns ±1 if x certainly has that sign, else 0.
func (x Ball) Sign() int {
	if x.least() > 0 {
		return 1 - 2*int(x.scale&1)
	}
	return 0
}

// Frexp approximates the midpoint as frac × 2^exp.
func (x Ball) Frexp() (frac float64, exp int64) {
	return x.fraction() * float64(1-2*(x.scale&1)), x.exp()
}

// Nearest returns bounds on the integers nearest to the points of x. It fails
// for a radius of 1 or more, and from 2¹⁵⁸ up.
func (x Ball) Nearest() (low, high *big.Int, ok bool) {
	if x.Radius().Exp() > 0 || x.hi != 0 && x.exp() > Bits-2 {
		return nil, nil, false
	}
	nearest, rest := new(big.Int), x
	if x.hi != 0 && x.exp() >= 0 {
		// Add one half to the magnitude and cut off the fraction. This is only
		// a candidate; the ball of the difference decides.
		up := Ball{x.hi, x.mid, x.lo(), x.scale &^ 1}.Add(Ball{hi: 1 << 63})
		hi, mid, lo, _ := shiftRight(up.hi, up.mid, up.lo(), uint64(192-up.exp()))
		rest = x.Sub(normalised(hi, mid, lo, 2*192+x.scale&1, 0))
		words := make([]big.Word, 0, 192/bits.UintSize)
		for _, word := range [...]uint64{lo, mid, hi} {
			for shift := 0; shift < 64; shift += bits.UintSize {
				words = append(words, big.Word(word>>shift))
			}
		}
		if nearest.SetBits(words); x.scale&1 == 1 {
			nearest.Neg(nearest)
		}
	}
	if rest.Upper().Exp() < 0 {
		return nearest, nearest, true
	}
	// reach returns the least k ≥ 0 for which side·rest < k + 1/2 is certain.
	reach := func(side int64) (k int64) {
		for x.FromInt(2*k+1).Shift(-1).Sub(rest.MulInt(side)).Sign() <= 0 {
			k++
		}
		return k
	}
	return new(big.Int).Sub(nearest, big.NewInt(reach(-1))), new(big.Int).Add(nearest, big.NewInt(reach(1))), true
}

// Exp returns e^x.
func (x Ball) Exp() Ball { return elementary.Exp(x) }

// Expm1 returns e^x − 1.
func (x Ball) Expm1() Ball { return elementary.Expm1(x) }

// Log returns ln x.
func (x Ball) Log() Ball { return elementary.Log(x) }

// Log1p returns ln(1 + x).
func (x Ball) Log1p() Ball { return elementary.Log1p(x) }
