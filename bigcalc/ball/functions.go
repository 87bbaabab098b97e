package ball

import (
	"math/big"

	"github.com/beadref/beadref/bigcalc/internal/elementary"
)

// Exp returns e^x.
func (x Ball) Exp() Ball { return elementary.Exp(x) }

// Expm1 returns e^x − 1, without cancellation near 0.
func (x Ball) Expm1() Ball { return elementary.Expm1(x) }

// Log returns ln x.
func (x Ball) Log() Ball { return elementary.Log(x) }

// Log1p returns ln(1 + x), without cancellation near 0.
func (x Ball) Log1p() Ball { return elementary.Log1p(x) }

// Decimal returns the number of that many significant digits that is nearest to
// every point of x, in scientific notation. It reports false if x is too wide
// for there to be one, or digits is below 1.
func (x Ball) Decimal(digits int) (string, bool) {
	if x.Upper().IsZero() {
		return "0", digits >= 1
	}
	if digits < 1 {
		return "", false
	}
	// Scaling by 10^k loses up to 60 bits, as k is below 2⁶⁰.
	d, ok := elementary.Round(x.WithPrec(max(x.Prec(), 4*uint(digits))+96), digits)
	if !ok {
		return "", false
	}
	return d.String(), true
}

// Nearest returns bounds on the integers nearest to the points of x, where a tie
// counts for both neighbours. It fails for a radius of 1 or more, and if x is
// above 2^(Prec + 64).
func (x Ball) Nearest() (low, high *big.Int, ok bool) {
	if x.radius.Exp() > 0 || x.man != nil && x.top() > int64(x.Prec())+64 {
		return nil, nil, false
	}
	// Count in units of 2^-places. A midpoint below the unit joins the radius.
	places := int64(x.Prec()) + 64
	if x.man == nil || x.exp < -places {
		x = Ball{man: new(big.Int), radius: x.Upper()}
	}
	mid := new(big.Int).Lsh(x.man, uint(x.exp+places))
	reach := new(big.Int).Lsh(big.NewInt(1), uint(places-1)) // the radius, and one half
	if man, exp := x.radius.Parts(); man != 0 {
		radius := big.NewInt(int64(man * (1 << 53)))
		reach.Add(reach, radius.Lsh(radius, uint(max(exp-53+places, 0))))
	}
	high = new(big.Int).Add(mid, reach)
	low = reach.Sub(reach, mid)
	return low.Neg(low.Rsh(low, uint(places))), high.Rsh(high, uint(places)), true
}
