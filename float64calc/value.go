package float64calc

import "github.com/beadref/beadref/float64calc/internal/scaled"

// A Value is Mantissa × 2^Exponent. The exponent is a whole number. It is 0 except
// in what the stable method lets leave float64's range: Z, the average sign, the
// cycles and the occupations.
type Value struct{ Mantissa, Exponent float64 }

// Float64 returns the value, which may underflow or overflow.
func (v Value) Float64() float64 { return scaled.Number(v).Float64() }
