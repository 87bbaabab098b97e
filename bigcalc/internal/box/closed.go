package box

import (
	"context"
	"math"
	"math/big"

	"github.com/beadref/beadref/bigcalc/internal/elementary"
	"github.com/beadref/beadref/bigcalc/internal/jet"
)

// closed is the route for particles that never exchange, where Z_n = zⁿ/n!.
type closed[T elementary.Real[T]] struct {
	*particle[T]
	ctx       context.Context
	z         trace[T]
	count     int64
	factorial T // of the count
}

func (r *closed[T]) failure() error { return r.ctx.Err() }

// factorialOf moves on from the last one.
func (r *closed[T]) factorialOf(n int64) T {
	for ; r.count > n; r.count-- {
		r.factorial = r.factorial.QuoInt(r.count)
	}
	for r.count < n && r.ctx.Err() == nil {
		factors := int64(1)
		for r.count < n && factors <= math.MaxInt64/n {
			r.count++
			factors *= r.count
		}
		r.factorial = r.factorial.MulInt(factors)
	}
	return r.factorial
}

// power returns zⁿ/n!.
func (r *closed[T]) power(z jet.Jet[T], n int) partition[T] {
	if n == 0 {
		return partition[T]{jet: jet.Constant(r.one), quanta: new(big.Int)}
	}
	return partition[T]{jet: z.Pow(n).Scale(r.one.Quo(r.factorialOf(int64(n)))), quanta: new(big.Int)}
}

func (r *closed[T]) partition(n, _ int) partition[T] {
	z := r.power(r.z.total, n)
	z.unique = n == 1 && r.groundStates() == 1
	return z
}

func (r *closed[T]) excess(int) T { return r.z.excited }

func (r *closed[T]) allExcited(n int) partition[T] { return r.power(jet.Constant(r.z.excited), n) }

func (r *closed[T]) occupation(n int, quanta *big.Int) T {
	return r.weight(quanta).MulInt(int64(n)).Quo(r.z.total.C0)
}

func (r *closed[T]) deficit(n, axis int) T { return r.z.shares[axis].MulInt(int64(n)) }
