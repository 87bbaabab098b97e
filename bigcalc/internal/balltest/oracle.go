package balltest

import (
	"math/big"

	"github.com/beadref/beadref/bigcalc/internal/mag"
)

// The oracles here are slow and obvious: rationals, and series in big.Float at
// far more bits than any ball under test.
const oracleBits = 1500

func magToRat(m mag.Mag) *big.Rat {
	man, exp := m.Parts()
	r, _ := new(big.Float).SetMantExp(big.NewFloat(man), int(exp)).Rat(nil)
	return r
}

func wide(r *big.Rat) *big.Float { return new(big.Float).SetPrec(oracleBits).SetRat(r) }

func narrow(f *big.Float) *big.Rat {
	r, _ := f.Rat(nil)
	return r
}

func negligible(term, sum *big.Float) bool {
	return term.Sign() == 0 || term.MantExp(nil) < sum.MantExp(nil)-oracleBits
}

// oracleExpm1 sums the Taylor series at |x|, where no term cancels.
func oracleExpm1(x *big.Rat) *big.Rat {
	size := wide(new(big.Rat).Abs(x))
	sum, term := new(big.Float).Set(size), new(big.Float).Set(size)
	for k := int64(2); !negligible(term, sum); k++ {
		sum.Add(sum, term.Quo(term.Mul(term, size), new(big.Float).SetInt64(k)))
	}
	grown := narrow(sum)
	if x.Sign() >= 0 {
		return grown
	}
	return grown.Quo(grown, new(big.Rat).Sub(big.NewRat(-1, 1), grown))
}

// oracleLog takes square roots until x is near 1, then sums 2 atanh((x−1)/(x+1)).
func oracleLog(x *big.Rat) *big.Rat {
	const roots = 20
	y, one := wide(x), big.NewFloat(1)
	for range roots {
		y.Sqrt(y)
	}
	z := new(big.Float).Quo(new(big.Float).Sub(y, one), new(big.Float).Add(y, one))
	sum, power := new(big.Float).Set(z), new(big.Float).Set(z)
	for k := int64(3); !negligible(power, sum); k += 2 {
		power.Mul(power, z).Mul(power, z)
		sum.Add(sum, new(big.Float).Quo(power, new(big.Float).SetInt64(k)))
	}
	return narrow(sum.SetMantExp(sum, roots+1))
}

func oracleSqrt(x *big.Rat) *big.Rat { return narrow(new(big.Float).Sqrt(wide(x))) }
