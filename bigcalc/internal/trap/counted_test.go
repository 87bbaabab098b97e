package trap

import (
	"math/big"
	"runtime"

	"github.com/beadref/beadref/bigcalc/internal/fixed"
	"github.com/beadref/beadref/bigcalc/internal/mag"
)

// A counted ball is one of the fixed kernel, and of the same size, whose products go
// to the meter. So no two tests may use it at once.
type counted struct{ fixed.Ball }

var meter struct {
	products, interval, next int64
	liveBytes                uint64 // the most, of a look after each interval
}

func liveBytes() uint64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return stats.HeapAlloc
}

func count(products int64, x fixed.Ball) counted {
	if meter.products += products; meter.products >= meter.next {
		meter.next, meter.liveBytes = meter.next+meter.interval, max(meter.liveBytes, liveBytes())
	}
	return counted{x}
}

func (x counted) Mul(y counted) counted  { return count(1, x.Ball.Mul(y.Ball)) }
func (x counted) MulInt(k int64) counted { return count(1, x.Ball.MulInt(k)) }
func (x counted) QuoInt(k int64) counted { return count(1, x.Ball.QuoInt(k)) }
func (x counted) Quo(y counted) counted  { return count(6, x.Ball.Quo(y.Ball)) }
func (x counted) Sqrt() counted          { return count(8, x.Ball.Sqrt()) }
func (x counted) Exp() counted           { return count(50, x.Ball.Exp()) }
func (x counted) Expm1() counted         { return count(50, x.Ball.Expm1()) }
func (x counted) Log() counted           { return count(60, x.Ball.Log()) }
func (x counted) Log1p() counted         { return count(60, x.Ball.Log1p()) }

func (x counted) FromInt(k int64) counted    { return counted{x.Ball.FromInt(k)} }
func (x counted) FromRat(r *big.Rat) counted { return counted{x.Ball.FromRat(r)} }
func (x counted) WithPrec(uint) counted      { return x }
func (x counted) Neg() counted               { return counted{x.Ball.Neg()} }
func (x counted) Add(y counted) counted      { return counted{x.Ball.Add(y.Ball)} }
func (x counted) Sub(y counted) counted      { return counted{x.Ball.Sub(y.Ball)} }
func (x counted) Shift(k int64) counted      { return counted{x.Ball.Shift(k)} }
func (x counted) Mid() counted               { return counted{x.Ball.Mid()} }
func (x counted) Widen(by mag.Mag) counted   { return counted{x.Ball.Widen(by)} }
