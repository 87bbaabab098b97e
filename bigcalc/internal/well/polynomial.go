package well

import (
	"math/big"

	"github.com/beadref/beadref/bigcalc/ball"
	"github.com/beadref/beadref/bigcalc/internal/mag"
)

// A polynomial lists exact coefficients from the constant up, and ends in no zero.
// It is never changed once it is made.
type polynomial []*big.Rat

func mul(x, y *big.Rat) *big.Rat { return new(big.Rat).Mul(x, y) }

func quo(x, y *big.Rat) *big.Rat { return new(big.Rat).Quo(x, y) }

func whole(k int64) *big.Rat { return big.NewRat(k, 1) }

// monomial returns c·x^degree.
func monomial(c *big.Rat, degree int) polynomial {
	return tabulate(degree+1, func(i int, into *big.Rat) {
		if i == degree {
			into.Set(c)
		}
	})
}

func tabulate(length int, set func(i int, into *big.Rat)) polynomial {
	p := make(polynomial, max(length, 0))
	for i := range p {
		p[i] = new(big.Rat)
		set(i, p[i])
	}
	for len(p) > 0 && p[len(p)-1].Sign() == 0 {
		p = p[:len(p)-1]
	}
	return p
}

func (p polynomial) coefficient(i int) *big.Rat {
	if i >= len(p) {
		return new(big.Rat)
	}
	return p[i]
}

func (p polynomial) plus(q polynomial) polynomial {
	return tabulate(max(len(p), len(q)), func(i int, into *big.Rat) { into.Add(p.coefficient(i), q.coefficient(i)) })
}

// weighted multiplies each coefficient by the weight of its degree.
func (p polynomial) weighted(weight func(degree int64) *big.Rat) polynomial {
	return tabulate(len(p), func(i int, into *big.Rat) { into.Mul(p[i], weight(int64(i))) })
}

func (p polynomial) scaled(c *big.Rat) polynomial {
	return p.weighted(func(int64) *big.Rat { return c })
}

func (p polynomial) minus(q polynomial) polynomial { return p.plus(q.scaled(whole(-1))) }

// reflected returns p(−x).
func (p polynomial) reflected() polynomial {
	return p.weighted(func(i int64) *big.Rat { return whole(1 - 2*(i%2)) })
}

func (p polynomial) isEven() bool { return len(p.minus(p.reflected())) == 0 }

func (p polynomial) times(q polynomial) polynomial {
	return tabulate(len(p)+len(q)-1, func(k int, into *big.Rat) {
		for i := max(k-len(q)+1, 0); i <= min(k, len(p)-1); i++ {
			into.Add(into, mul(p[i], q[k-i]))
		}
	})
}

func (p polynomial) derivative() polynomial {
	return tabulate(len(p)-1, func(i int, into *big.Rat) { into.Mul(p[i+1], whole(int64(i+1))) })
}

// shifted returns p(x + c), by Horner's rule.
func (p polynomial) shifted(c *big.Rat) (sum polynomial) {
	for i := len(p) - 1; i >= 0; i-- {
		sum = sum.times(polynomial{c, whole(1)}).plus(p[i : i+1])
	}
	return sum
}

// realPart returns Re p(x + ia) = Σ_k (−1)^k a^(2k) p^(2k)(x)/(2k)!, by Taylor's formula.
func (p polynomial) realPart(a *big.Rat) (sum polynomial) {
	for k := int64(1); len(p) > 0; k++ {
		sum = sum.plus(p)
		p = p.derivative().derivative().scaled(quo(mul(a, a), whole(-2*k*(2*k-1))))
	}
	return sum
}

// upper bounds |r|.
func upper(r *big.Rat) mag.Mag { return ball.New(r, 64).Upper() }

// size bounds ‖p‖_R = Σ |p_i| R^i. The size of a product is at most the product of the sizes.
func (p polynomial) size(reach *big.Rat) (sum mag.Mag) {
	r := upper(reach)
	for i := len(p) - 1; i >= 0; i-- {
		sum = sum.Mul(r).Add(upper(p[i]))
	}
	return sum
}

// balls encloses the coefficients.
func (p polynomial) balls(prec uint) []ball.Ball {
	coefficients := make([]ball.Ball, len(p))
	for i, c := range p {
		coefficients[i] = ball.New(c, prec)
	}
	return coefficients
}

// at encloses p at each of the points.
func (p polynomial) at(points ...ball.Ball) []ball.Ball {
	coefficients, values := p.balls(points[0].Prec()), make([]ball.Ball, len(points))
	for j, x := range points {
		values[j] = x.FromInt(0)
		for i := len(p) - 1; i >= 0; i-- {
			values[j] = values[j].Mul(x).Add(coefficients[i])
		}
	}
	return values
}
