// Package coarse tests the bounds on truncation, apart from those on rounding.
package coarse

import (
	"math/big"

	"github.com/beadref/beadref/bigcalc/ball"
	"github.com/beadref/beadref/bigcalc/internal/elementary"
	"github.com/beadref/beadref/bigcalc/internal/mag"
)

// A Ball computes with many bits but claims few. Every sum and series is
// then cut off early while rounding stays negligible, so the radius holds nothing
// but the bounds on what was left out, and none can hide behind rounding.
type Ball struct {
	x       ball.Ball
	claimed uint
}

// One returns 1, in balls that claim that many bits.
func One(claimed uint) Ball { return Ball{ball.New(big.NewRat(1, 1), 600), claimed} }

func (c Ball) with(x ball.Ball) Ball { return Ball{x, c.claimed} }

func (c Ball) Prec() uint                             { return c.claimed }
func (c Ball) WithPrec(uint) Ball                     { return c }
func (c Ball) FromInt(k int64) Ball                   { return c.with(c.x.FromInt(k)) }
func (c Ball) FromRat(r *big.Rat) Ball                { return c.with(c.x.FromRat(r)) }
func (c Ball) Neg() Ball                              { return c.with(c.x.Neg()) }
func (c Ball) Add(d Ball) Ball                        { return c.with(c.x.Add(d.x)) }
func (c Ball) Sub(d Ball) Ball                        { return c.with(c.x.Sub(d.x)) }
func (c Ball) Mul(d Ball) Ball                        { return c.with(c.x.Mul(d.x)) }
func (c Ball) Quo(d Ball) Ball                        { return c.with(c.x.Quo(d.x)) }
func (c Ball) MulInt(k int64) Ball                    { return c.with(c.x.MulInt(k)) }
func (c Ball) QuoInt(k int64) Ball                    { return c.with(c.x.QuoInt(k)) }
func (c Ball) Shift(k int64) Ball                     { return c.with(c.x.Shift(k)) }
func (c Ball) Sqrt() Ball                             { return c.with(c.x.Sqrt()) }
func (c Ball) Exp() Ball                              { return c.with(c.x.Exp()) }
func (c Ball) Expm1() Ball                            { return c.with(c.x.Expm1()) }
func (c Ball) Log() Ball                              { return c.with(c.x.Log()) }
func (c Ball) Log1p() Ball                            { return c.with(c.x.Log1p()) }
func (c Ball) Mid() Ball                              { return c.with(c.x.Mid()) }
func (c Ball) Widen(by mag.Mag) Ball                  { return c.with(c.x.Widen(by)) }
func (c Ball) Sign() int                              { return c.x.Sign() }
func (c Ball) Upper() mag.Mag                         { return c.x.Upper() }
func (c Ball) Lower() mag.Mag                         { return c.x.Lower() }
func (c Ball) Radius() mag.Mag                        { return c.x.Radius() }
func (c Ball) Frexp() (float64, int64)                { return c.x.Frexp() }
func (c Ball) Nearest() (low, high *big.Int, ok bool) { return c.x.Nearest() }

var _ elementary.Ball[Ball] = Ball{}
