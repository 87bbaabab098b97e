package plain

import (
	"math"
	"math/big"
	"sync"

	"github.com/ALTree/bigfloat"
)

// This file is the only caller of bigfloat, and steers round its traps.

// bigfloatLock guards bigfloat's cache of π, which is filled without a lock.
var bigfloatLock sync.Mutex

const guardBits = 64

func guarded(function func(*big.Float) *big.Float, x *big.Float, prec uint) *big.Float {
	bigfloatLock.Lock()
	defer bigfloatLock.Unlock()
	return function(new(big.Float).SetPrec(prec).Set(x))
}

// exp keeps bigfloat.Exp to |x| < 1: it is silently wrong near −745 and at
// multiples of that by powers of two.
func exp(x *big.Float, prec uint) *big.Float {
	size := x.MantExp(nil)
	switch {
	case x.IsInf() || size > 32:
		return big.NewFloat(math.Exp(math.Inf(x.Sign())))
	case size < -int(prec):
		return big.NewFloat(1)
	}
	halvings := max(size, 0)
	y := guarded(bigfloat.Exp, new(big.Float).SetMantExp(x, -halvings), prec+uint(halvings))
	for range halvings {
		y.Mul(y, y)
	}
	return y
}

// Exp returns e^x.
func (x Float) Exp() Float {
	return x.apply(x, func(z, x, _ *big.Float) *big.Float { return z.Set(exp(x, z.Prec()+guardBits)) })
}

// Expm1 returns e^x − 1.
func (x Float) Expm1() Float {
	return x.nearZero(func(wide Float) Float { return wide.Exp().Sub(wide.FromInt(1)) })
}

// Log1p returns ln(1 + x).
func (x Float) Log1p() Float {
	return x.nearZero(func(wide Float) Float { return wide.Add(wide.FromInt(1)).Log() })
}

// nearZero evaluates a function that is x + O(x²) and loses k bits at |x| ≈ 2^−k.
func (x Float) nearZero(function func(Float) Float) Float {
	lost := -min(x.Upper().Exp(), 0)
	if lost > int64(x.prec) {
		return x
	}
	y := function(Float{x.value, x.prec + uint(lost) + guardBits})
	return x.apply(y, func(z, _, y *big.Float) *big.Float { return z.Set(y) })
}

// Log returns ln x, or NaN for a negative x, at which bigfloat.Log panics. That
// also loses k bits at |x − 1| ≈ 2^−k, and is given only the significand so that
// its work does not depend on the exponent.
func (x Float) Log() Float {
	return x.apply(x, func(z, x, _ *big.Float) *big.Float {
		switch {
		case x.Sign() < 0:
			return nil
		case x.Sign() == 0 || x.IsInf():
			return z.SetInf(x.Sign() == 0)
		}
		prec := 2*z.Prec() + guardBits
		significand := new(big.Float)
		power := x.MantExp(significand)
		if power == 1 {
			return z.Set(guarded(bigfloat.Log, x, prec))
		}
		y := guarded(bigfloat.Log, big.NewFloat(2), prec)
		y.Mul(y, new(big.Float).SetInt64(int64(power)))
		return z.Add(y, guarded(bigfloat.Log, significand, prec))
	})
}
