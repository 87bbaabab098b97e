package elementary

import (
	"math"

	"github.com/beadref/beadref/bigcalc/internal/mag"
)

// A candidate from float64 serves up to this precision. Above it, the candidate
// is the same function at a fraction of the precision.
const (
	floatCandidateBits = 400
	candidateFraction  = 8
)

// Log returns ln x. For any candidate y, ln x = y + ln(x e^−y), and a good one
// leaves a short series.
func Log[T Ball[T]](x T) T {
	if x.Sign() <= 0 {
		return undefined(x)
	}
	frac, exp := x.Frexp()
	mid := x.Mid().WithPrec(x.Prec() + guardBits)
	one := mid.FromInt(1)
	var result T
	switch {
	case exp == 0 || exp == 1:
		result = log1pExact(mid.Sub(one))
	case max(exp, -exp) > 1<<20:
		// A float64 this large keeps too few places after the point.
		result = Log(mid.Shift(-exp)).Add(Log(mid.FromInt(2)).MulInt(exp))
	default:
		var y T
		if x.Prec() > floatCandidateBits {
			y = Log(mid.WithPrec(x.Prec() / candidateFraction)).Mid().WithPrec(mid.Prec() + 20)
		} else {
			y = candidate(mid.WithPrec(mid.Prec()+64), math.Log(frac)+float64(exp)*math.Ln2)
		}
		result = y.Add(log1pSeries(mid.Mul(Exp(y.Neg())).Sub(one)))
	}
	// The slope of ln is at most 1/min x.
	return result.Widen(x.Radius().Quo(x.Lower())).WithPrec(x.Prec())
}

// Log1p returns ln(1 + x), without cancellation near 0.
func Log1p[T Ball[T]](x T) T {
	sum := x.Add(x.FromInt(1))
	if x.Upper().Exp() > -1 {
		return Log(sum)
	}
	result := log1pExact(x.Mid().WithPrec(x.Prec() + guardBits))
	return result.Widen(x.Radius().Quo(sum.Lower())).WithPrec(x.Prec())
}

// log1pExact returns ln(1 + x) for a narrow x in [−1/2, 1]. With m = e^−y − 1,
// (1 + x) e^−y − 1 = x + m + xm, whose error is relative to x.
func log1pExact[T Ball[T]](x T) T {
	if x.Upper().Exp() < -int64(max(x.Prec()/candidateFraction, 16)) {
		return log1pSeries(x)
	}
	var y T
	if x.Prec() > floatCandidateBits {
		y = log1pExact(x.WithPrec(x.Prec()/candidateFraction + guardBits).Mid()).Mid().WithPrec(x.Prec())
	} else {
		frac, exp := x.Frexp()
		y = candidate(x, math.Log1p(math.Ldexp(frac, int(exp))))
	}
	m := Expm1(y.Neg())
	return y.Add(log1pSeries(x.Add(m).Add(x.Mul(m))))
}

func candidate[T Ball[T]](like T, y float64) T {
	frac, exp := math.Frexp(y)
	return FromFloat(like, frac, int64(exp))
}

// log1pSeries sums x − x²/2 + …. For |x| ≤ 1/2 the rest after k terms is at most
// |x|^(k+1) / ((k + 1)(1 − |x|)) ≤ |x|^(k+1).
func log1pSeries[T Ball[T]](x T) T {
	size := x.Upper()
	if size.Exp() > -1 {
		return undefined(x)
	}
	terms := min(int64(x.Prec())/-size.Exp()+1, 40)
	sum, power, minusX := x, x, x.Neg()
	for k := int64(2); k <= terms; k++ {
		// Each power is smaller than the last, and so needs fewer bits.
		prec := uint(max(int64(x.Prec())+(k-1)*size.Exp(), guardBits))
		power = power.WithPrec(prec).Mul(minusX.WithPrec(prec))
		sum = sum.Add(power.QuoInt(k))
	}
	return sum.Widen(size.Pow(terms + 1))
}

// Pi returns π by Machin's formula, 16 atan(1/5) − 4 atan(1/239).
func Pi[T Ball[T]](like T) T {
	work := like.WithPrec(like.Prec() + guardBits)
	return atanOfInverse(work, 5).Shift(4).Sub(atanOfInverse(work, 239).Shift(2)).WithPrec(like.Prec())
}

// atanOfInverse sums the series of atan(1/q). It alternates and its terms fall,
// so the rest is below the last power of 1/q.
func atanOfInverse[T Ball[T]](like T, q int64) T {
	power := like.FromInt(1).QuoInt(q)
	sum, negligible := power, mag.Pow2(-int64(like.Prec()))
	for k := int64(3); negligible.Less(power.Upper()); k += 2 {
		power = power.QuoInt(-q * q)
		sum = sum.Add(power.QuoInt(k))
	}
	return sum.Widen(power.Upper())
}
