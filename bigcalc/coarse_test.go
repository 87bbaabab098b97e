package bigcalc

import (
	"math/big"

	"github.com/beadref/beadref/bigcalc/ball"
	"github.com/beadref/beadref/bigcalc/internal/elementary"
	"github.com/beadref/beadref/bigcalc/internal/mag"
)

// A coarse ball computes with many bits but claims few. Every sum and series is
// then cut off early while rounding stays negligible, so the radius holds nothing
// but the bounds on what was left out, and none can hide behind rounding.
type coarse struct {
	x       ball.Ball
	claimed uint
}

func coarseOne(claimed uint) coarse { return coarse{ball.New(big.NewRat(1, 1), 600), claimed} }

func (c coarse) with(x ball.Ball) coarse { return coarse{x, c.claimed} }

func (c coarse) Prec() uint                             { return c.claimed }
func (c coarse) WithPrec(uint) coarse                   { return c }
func (c coarse) FromInt(k int64) coarse                 { return c.with(c.x.FromInt(k)) }
func (c coarse) FromRat(r *big.Rat) coarse              { return c.with(c.x.FromRat(r)) }
func (c coarse) Neg() coarse                            { return c.with(c.x.Neg()) }
func (c coarse) Add(d coarse) coarse                    { return c.with(c.x.Add(d.x)) }
func (c coarse) Sub(d coarse) coarse                    { return c.with(c.x.Sub(d.x)) }
func (c coarse) Mul(d coarse) coarse                    { return c.with(c.x.Mul(d.x)) }
func (c coarse) Quo(d coarse) coarse                    { return c.with(c.x.Quo(d.x)) }
func (c coarse) MulInt(k int64) coarse                  { return c.with(c.x.MulInt(k)) }
func (c coarse) QuoInt(k int64) coarse                  { return c.with(c.x.QuoInt(k)) }
func (c coarse) Shift(k int64) coarse                   { return c.with(c.x.Shift(k)) }
func (c coarse) Sqrt() coarse                           { return c.with(c.x.Sqrt()) }
func (c coarse) Exp() coarse                            { return c.with(c.x.Exp()) }
func (c coarse) Expm1() coarse                          { return c.with(c.x.Expm1()) }
func (c coarse) Log() coarse                            { return c.with(c.x.Log()) }
func (c coarse) Log1p() coarse                          { return c.with(c.x.Log1p()) }
func (c coarse) Mid() coarse                            { return c.with(c.x.Mid()) }
func (c coarse) Widen(by mag.Mag) coarse                { return c.with(c.x.Widen(by)) }
func (c coarse) Sign() int                              { return c.x.Sign() }
func (c coarse) Upper() mag.Mag                         { return c.x.Upper() }
func (c coarse) Lower() mag.Mag                         { return c.x.Lower() }
func (c coarse) Radius() mag.Mag                        { return c.x.Radius() }
func (c coarse) Frexp() (float64, int64)                { return c.x.Frexp() }
func (c coarse) Nearest() (low, high *big.Int, ok bool) { return c.x.Nearest() }

var _ elementary.Ball[coarse] = coarse{}
