// Package balltest checks a kernel of ball arithmetic against the contract:
// every result contains the exact one, and is not much wider than it must be.
package balltest

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/beadref/beadref/bigcalc/internal/elementary"
	"github.com/beadref/beadref/bigcalc/internal/mag"
)

// A Kernel gives the tests a way into a ball type.
type Kernel[T elementary.Ball[T]] struct {
	// One returns 1, at a random precision if the kernel has more than one.
	One func(*rand.Rand) T
	// Midpoint reads the midpoint from the representation.
	Midpoint func(T) *big.Rat
}

// An operation is checked at points of its arguments against its exact value,
// which is nil outside its domain.
type operation[T any] struct {
	name  string
	apply func(x, y T, k int64) T
	exact func(x, y *big.Rat, k int64) *big.Rat
	// slack is the number of bits that a result may lose on exact arguments.
	slack int64
	// An inexact oracle is slow, and is off by up to 2^−1000 of its value.
	inexact bool
}

func operations[T elementary.Ball[T]]() []operation[T] {
	type rat = *big.Rat
	one := big.NewRat(1, 1)
	quo := func(x, y rat) rat {
		if y.Sign() == 0 {
			return nil
		}
		return new(big.Rat).Quo(x, y)
	}
	positive := func(x rat, f func(rat) rat) rat {
		if x.Sign() <= 0 {
			return nil
		}
		return f(x)
	}
	return []operation[T]{
		{"Neg", func(x, _ T, _ int64) T { return x.Neg() }, func(x, _ rat, _ int64) rat { return new(big.Rat).Neg(x) }, 0, false},
		{"Add", func(x, y T, _ int64) T { return x.Add(y) }, func(x, y rat, _ int64) rat { return new(big.Rat).Add(x, y) }, 3, false},
		{"Sub", func(x, y T, _ int64) T { return x.Sub(y) }, func(x, y rat, _ int64) rat { return new(big.Rat).Sub(x, y) }, 3, false},
		{"Mul", func(x, y T, _ int64) T { return x.Mul(y) }, func(x, y rat, _ int64) rat { return new(big.Rat).Mul(x, y) }, 2, false},
		{"Quo", func(x, y T, _ int64) T { return x.Quo(y) }, func(x, y rat, _ int64) rat { return quo(x, y) }, 5, false},
		{"MulInt", func(x, _ T, k int64) T { return x.MulInt(k) }, func(x, _ rat, k int64) rat { return new(big.Rat).Mul(x, big.NewRat(k, 1)) }, 2, false},
		{"QuoInt", func(x, _ T, k int64) T { return x.QuoInt(k) }, func(x, _ rat, k int64) rat { return quo(x, big.NewRat(k, 1)) }, 3, false},
		{"Shift", func(x, _ T, k int64) T { return x.Shift(k % 99) }, func(x, _ rat, k int64) rat { return new(big.Rat).Mul(x, magToRat(mag.Pow2(k%99))) }, 0, false},
		{"Sqrt", func(x, _ T, _ int64) T { return x.Sqrt() }, func(x, _ rat, _ int64) rat { return positive(x, oracleSqrt) }, 5, true},
		{"Exp", func(x, _ T, _ int64) T { return x.Exp() }, func(x, _ rat, _ int64) rat { return new(big.Rat).Add(oracleExpm1(x), one) }, 16, true},
		{"Expm1", func(x, _ T, _ int64) T { return x.Expm1() }, func(x, _ rat, _ int64) rat { return oracleExpm1(x) }, 16, true},
		{"Log", func(x, _ T, _ int64) T { return x.Log() }, func(x, _ rat, _ int64) rat { return positive(x, oracleLog) }, 10, true},
		{"Log1p", func(x, _ T, _ int64) T { return x.Log1p() }, func(x, _ rat, _ int64) rat { return positive(new(big.Rat).Add(x, one), oracleLog) }, 10, true},
	}
}

// randomBits favours long runs of equal bits, where carries go wrong.
func randomBits(r *rand.Rand, length int) *big.Int {
	n := big.NewInt(1)
	for bit, flip := uint(1), []int{2, 2, 20, 200}[r.IntN(4)]; n.BitLen() < length; {
		if r.IntN(flip) == 0 {
			bit ^= 1
		}
		n.SetBit(n.Lsh(n, 1), 0, bit)
	}
	return n
}

// random returns a ball of magnitude up to 2^maxExp.
func (k Kernel[T]) random(r *rand.Rand, one T, maxExp int, exact bool) T {
	length := 1 + r.IntN(int(one.Prec())+20)
	exp := []int{r.IntN(7) - 3, r.IntN(7) - 3, r.IntN(140) - 70, r.IntN(600) - 300}[r.IntN(4)]
	exp = min(exp, maxExp)
	x := one.FromRat(new(big.Rat).SetInt(randomBits(r, length))).Shift(int64(exp - length)).Mid()
	switch r.IntN(16) {
	case 0:
		x = one.FromInt(0)
	case 1, 2, 3, 4, 5:
		x = x.Neg()
	}
	if exact {
		return x
	}
	below := []int{r.IntN(6) - 1, r.IntN(60), int(one.Prec()) + r.IntN(20) - 10}[r.IntN(3)]
	return x.Widen(mag.Up(r.Float64(), int64(exp-below)))
}

// points returns both ends of x and a point between them.
func (k Kernel[T]) points(r *rand.Rand, x T) (points []*big.Rat) {
	for _, place := range []int64{-16, 16, r.Int64N(33) - 16} {
		offset := new(big.Rat).Mul(magToRat(x.Radius()), big.NewRat(place, 16))
		if points = append(points, offset.Add(offset, k.Midpoint(x))); x.Radius().IsZero() {
			break
		}
	}
	return points
}

// Contains reports whether x holds the exact value.
func (k Kernel[T]) Contains(x T, exact *big.Rat) bool { return k.near(x, exact, new(big.Rat)) }

func (k Kernel[T]) near(x T, exact, allowance *big.Rat) bool {
	if x.Radius().IsInf() {
		return true
	}
	distance := new(big.Rat).Sub(k.Midpoint(x), exact)
	return distance.Abs(distance).Cmp(new(big.Rat).Add(magToRat(x.Radius()), allowance)) <= 0
}

// Run checks every operation on seeded random balls.
func (k Kernel[T]) Run(t *testing.T) {
	for _, op := range operations[T]() {
		t.Run(op.name, func(t *testing.T) {
			t.Parallel()
			r := rand.New(rand.NewPCG(1, uint64(len(op.name))))
			trials := 2000
			if op.inexact {
				trials = 300
			}
			for range trials {
				k.check(t, r, op)
			}
		})
	}
	t.Run("Bounds", k.checkBounds)
	t.Run("FromRat", k.checkFromRat)
	t.Run("Undefined", k.checkUndefined)
}

func (k Kernel[T]) check(t *testing.T, r *rand.Rand, op operation[T]) {
	one, exact, maxExp := k.One(r), r.IntN(2) == 0, 1000
	if op.name == "Exp" || op.name == "Expm1" {
		maxExp = 7
	}
	x, y := k.random(r, one, maxExp, exact), k.random(r, one, maxExp, exact)
	if r.IntN(4) == 0 {
		y = x.Neg().Add(y.Shift(-r.Int64N(200))).Mid() // so that sums cancel
	}
	integer := int64(r.Uint64()) >> r.IntN(64)
	result := op.apply(x, y, integer)
	ys := k.points(r, y)
	if op.inexact {
		ys = ys[:1]
	}
	for _, a := range k.points(r, x) {
		for _, b := range ys {
			want, allowance := op.exact(a, b, integer), new(big.Rat)
			if want == nil {
				if !result.Radius().IsInf() && (op.name != "Sqrt" || !x.Upper().IsZero()) {
					t.Fatalf("%s(%v, %v, %d) is outside the domain, but gave %v", op.name, x, y, integer, result)
				}
				continue
			}
			if op.inexact {
				allowance.Mul(allowance.Abs(want), magToRat(mag.Pow2(-1000)))
			}
			if !k.near(result, want, allowance) {
				t.Fatalf("%s(%v, %v, %d) = %v misses %s", op.name, x, y, integer, result, wide(want).Text('g', 70))
			}
			scale := one.FromRat(want).Upper()
			if op.name == "Add" || op.name == "Sub" {
				scale = x.Upper().Max(y.Upper())
			}
			if exact && scale.Shift(op.slack-int64(one.Prec())).Less(result.Radius()) {
				t.Fatalf("%s(%v, %v, %d) = %v loses more than %d bits", op.name, x, y, integer, result, op.slack)
			}
		}
	}
}

func (k Kernel[T]) checkBounds(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	half := big.NewRat(1, 2)
	for range 4000 {
		x := k.random(r, k.One(r), 1000, r.IntN(2) == 0)
		low, high, ok := x.Nearest()
		if !ok && x.Upper().Exp() < 0 {
			t.Fatalf("no integer is near %v", x)
		}
		for _, point := range k.points(r, x) {
			size := new(big.Rat).Abs(point)
			if magToRat(x.Lower()).Cmp(size) > 0 || magToRat(x.Upper()).Cmp(size) < 0 || x.Sign() != 0 && x.Sign() != point.Sign() {
				t.Fatalf("the bounds or the sign of %v are wrong at %v", x, point)
			}
			if ok && (new(big.Rat).Add(point, half).Cmp(new(big.Rat).SetInt(new(big.Int).Add(high, big.NewInt(1)))) >= 0 ||
				new(big.Rat).Sub(point, half).Cmp(new(big.Rat).SetInt(new(big.Int).Sub(low, big.NewInt(1)))) <= 0) {
				t.Fatalf("%v in %v has a nearest integer outside [%v, %v]", point, x, low, high)
			}
			digits := 1 + r.IntN(12)
			if got, ok := elementary.Round(x, digits); ok && got.String() != elementary.RoundRational(point, digits).String() {
				t.Fatalf("%v rounds to %v, but its point %v does not", x, got, point)
			}
		}
	}
}

func (k Kernel[T]) checkFromRat(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 3))
	for range 2000 {
		want := new(big.Rat).SetFrac(randomBits(r, 1+r.IntN(300)), randomBits(r, 1+r.IntN(130)))
		if r.IntN(2) == 0 {
			want.Neg(want)
		}
		x := k.One(r).FromRat(want)
		if !k.Contains(x, want) || x.Upper().Shift(6-int64(x.Prec())).Less(x.Radius()) {
			t.Fatalf("FromRat(%v) = %v", want, x)
		}
	}
}

// checkUndefined goes to the ends of the exponent range, where a radius could be lost.
func (k Kernel[T]) checkUndefined(t *testing.T) {
	one := k.One(rand.New(rand.NewPCG(4, 4)))
	huge, tiny := one.Shift(mag.MaxExp-5), one.Shift(5-mag.MaxExp)
	if under := tiny.Mul(tiny); under.Upper().IsZero() || under.Sign() != 0 || !under.Upper().Less(tiny.Lower()) {
		t.Errorf("an underflow gave %v, not a small ball around 0", under)
	}
	if vanished := huge.Neg().Exp(); vanished.Upper().IsZero() || vanished.Upper().Exp() > -1<<50 {
		t.Errorf("exp(−huge) = %v", vanished)
	}
	for _, bad := range []T{huge.Mul(huge), huge.Exp(), one.Quo(one.FromInt(0)), one.Neg().Log(), one.Widen(mag.Inf())} {
		for _, op := range operations[T]() {
			for _, other := range []T{one, tiny, one.FromInt(0)} {
				if result := op.apply(bad, other, -7); !result.Upper().IsInf() || result.Sign() != 0 {
					t.Errorf("%s made %v out of an undefined ball", op.name, result)
				}
			}
		}
	}
	if log := tiny.Log().Quo(one.FromInt(2).Log()); !k.Contains(log, big.NewRat(5-mag.MaxExp, 1)) || log.Sign() >= 0 {
		t.Errorf("log₂ of the smallest power of two = %v", log)
	}
}
