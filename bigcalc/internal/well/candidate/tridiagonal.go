package candidate

import "math/big"

// A tridiagonal is a symmetric matrix whose eigenvalues are below 1. Its precision
// is well past that of its entries, whose rounding keeps its eigenvalues apart.
type tridiagonal struct {
	prec              uint
	diagonal, beside  []*big.Float // beside[i] joins i and i + 1
	pivots, quotients []big.Float  // of the last factorisation
}

// A pair is an eigenvalue and its eigenvector, of length 1.
type pair struct {
	value  *big.Float
	vector []big.Float
}

// A bracket holds the eigenvalues from number first up to last, counted from the top.
type bracket struct {
	low, high   *big.Float
	first, last int
}

func (t *tridiagonal) number() *big.Float { return new(big.Float).SetPrec(t.prec) }

func (t *tridiagonal) numbers(list []big.Float) []big.Float {
	for len(list) < len(t.diagonal) {
		list = append(list, *t.number())
	}
	return list
}

// countAbove factorises T − shift, and counts its positive pivots.
func (t *tridiagonal) countAbove(shift *big.Float) (count int) {
	t.pivots, t.quotients = t.numbers(t.pivots), t.numbers(t.quotients)
	product, shifted := t.number(), t.number()
	for i, entry := range t.diagonal {
		pivot := &t.pivots[i]
		if i > 0 {
			product.Mul(t.quotients[i-1].Quo(t.beside[i-1], &t.pivots[i-1]), t.beside[i-1])
		}
		switch pivot.Sub(shifted.Sub(entry, shift), product).Sign() {
		case 0:
			pivot.SetMantExp(pivot.SetInt64(-1), -int(t.prec))
		case 1:
			count++
		}
	}
	return count
}

// solve sets y to (T − shift)⁻¹x, for the shift of the last count.
func (t *tridiagonal) solve(y, x []big.Float) {
	product, quotient := t.number(), t.number()
	y[0].Set(&x[0])
	for i := 1; i < len(y); i++ {
		y[i].Sub(&x[i], product.Mul(&t.quotients[i-1], &y[i-1]))
	}
	product.SetInt64(0)
	for i := len(y) - 1; i >= 0; i-- {
		if y[i].Sub(quotient.Quo(&y[i], &t.pivots[i]), product); i > 0 {
			product.Mul(&t.quotients[i-1], &y[i])
		}
	}
}

func (t *tridiagonal) dot(x, y []big.Float) *big.Float {
	sum, next, product := t.number(), t.number(), t.number()
	for i := range x {
		sum, next = next.Add(sum, product.Mul(&x[i], &y[i])), sum
	}
	return sum
}

// middle returns a point between two positive numbers, halving their exponents if
// they are far apart.
func (t *tridiagonal) middle(low, high *big.Float) *big.Float {
	if apart := high.MantExp(nil) - low.MantExp(nil); apart > 2 {
		return t.number().SetMantExp(low, apart/2)
	}
	sum := t.number().Add(low, high)
	return sum.SetMantExp(sum, -1)
}

// above returns the bracket of all the eigenvalues above a positive level.
func (t *tridiagonal) above(level *big.Float) bracket {
	return bracket{t.number().Set(level), t.number().SetInt64(1), 0, t.countAbove(level)}
}

// isolate splits b into brackets of one eigenvalue each, from the top down, and
// leaves out those before number from.
func (t *tridiagonal) isolate(b bracket, from int) []bracket {
	if b.last <= max(b.first, from) {
		return nil
	}
	if b.last == b.first+1 {
		return []bracket{b}
	}
	middle := t.middle(b.low, b.high)
	count := b.first + 1 // if they cannot be told apart
	if middle.Cmp(b.low) > 0 && middle.Cmp(b.high) < 0 {
		count = max(min(t.countAbove(middle), b.last), b.first)
	}
	return append(t.isolate(bracket{middle, b.high, b.first, count}, from), t.isolate(bracket{b.low, middle, count, b.last}, from)...)
}

// refine finds the one pair in a bracket, to a residual of about 2^−bits, by
// Rayleigh's iteration. Bisection steps in whenever that leaves the bracket.
func (t *tridiagonal) refine(b bracket, bits int) pair {
	x, y := t.numbers(nil), t.numbers(nil)
	for i := range x {
		x[i].SetInt64(int64(i*i%17) + 1)
	}
	shift, square := t.middle(b.low, b.high), t.dot(x, x)
	for range 2 * t.prec {
		if t.countAbove(shift) > b.first {
			b.low = shift
		} else {
			b.high = shift
		}
		t.solve(y, x)
		grown, step := t.dot(y, y), t.dot(x, y)
		next := t.number().Add(shift, step.Quo(step, grown))
		converged := grown.MantExp(nil)-square.MantExp(nil) > 2*bits
		x, y, square = y, x, grown
		if next.Cmp(b.low) >= 0 && next.Cmp(b.high) <= 0 {
			shift = next
		} else if !converged {
			shift = t.middle(b.low, b.high)
		}
		if converged {
			break
		}
	}
	scale := square.Quo(t.number().SetInt64(1), square.Sqrt(square))
	for i := range x {
		y[i].Mul(&x[i], scale)
	}
	return pair{shift, y}
}
