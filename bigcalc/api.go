package bigcalc

import (
	"errors"
	"math"
	"strconv"

	"github.com/beadref/beadref/model"
)

// A Method is a way to sum over the exchanges of the particles.
type Method string

// The methods. They share the propagator and the last step from moments to
// quantities, and nothing of the level sum.
const (
	Auto       Method = "auto"       // the cheapest that serves the system
	Closed     Method = "closed"     // the paper's product: d = 1, or Boltzmann statistics
	Newton     Method = "newton"     // the paper's alternating recursion
	Positive   Method = "positive"   // a recursion over the axes, with no subtraction
	Projection Method = "projection" // particle-number projection: fermions or bosons in a trap
	Regrid     Method = "regrid"     // newton for a well, on a second and finer grid
)

// DefaultDigits is used where [Options.Digits] is 0.
const DefaultDigits = 30

// Options steer an evaluation. The zero value asks for the default quantities
// and digits, by the cheapest method.
type Options struct {
	Digits     int
	Quantities []model.Quantity
	Method     Method
	// NoWorkLimit allows a request whose estimate is past an hour or 8 GB.
	NoWorkLimit bool
}

// A Value is a certified number, in decimal. Its exponent may be far outside
// the range of float64, and of int64.
type Value struct {
	// Decimal is the true value rounded to nearest, ties to even, such as
	// "-3.776e+1". A value too near a tie to settle has one digit more than was
	// asked for.
	Decimal string `json:"value"`
	// Radius bounds the distance from Decimal to the true value. It is half a
	// unit in the last place. For a Decimal of "0" it is "0" if the zero is
	// proved, and otherwise an absolute bound far beyond the digits.
	Radius string `json:"radius"`
}

// String returns v.Decimal.
func (v Value) String() string { return v.Decimal }

// Float64 returns the float64 nearest to v.Decimal: 0 or an infinity outside its
// range, and NaN for the zero Value, which stands for a quantity that is absent.
func (v Value) Float64() float64 {
	x, err := strconv.ParseFloat(v.Decimal, 64)
	if errors.Is(err, strconv.ErrSyntax) {
		return math.NaN()
	}
	return x
}

// A Result holds the certified quantities of one system.
type Result struct {
	System model.System
	Method Method // never Auto
	Values map[model.Quantity]Value
	// Refused says why a quantity that was asked for does not exist, as lnZ
	// does not where Z ≤ 0. Such a quantity is absent from Values.
	Refused map[model.Quantity]string
}
