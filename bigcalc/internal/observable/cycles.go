package observable

import (
	"math/big"
	"slices"

	"github.com/beadref/beadref/bigcalc/internal/elementary"
)

// Cycles gives the one-body averages of one row, from its exchange cycles.
//
// Let ρ be one particle's density matrix, z_k = Tr ρ^k, and A a one-body operator.
// Z_n is a sum over permutations, each a product of z_k over its cycles. Sorting
// them by the length k of the cycle that holds the particle which A acts on gives
//
//	⟨Σ_i A_i⟩ = Σ_k a_k Tr(ρ^k A),    a_k = ξ^(k−1) Z_(n−k)/Z_n.
//
// Species add their a_k.
type Cycles[T elementary.Field[T]] struct {
	traces    []T // z_1, z_2, …
	weights   []T // a_1, a_2, …
	particles int64
}

// NewCycles takes the traces z_1, z_2, … and the sums Z_0, Z_1, … of one species, up
// to the largest of the given counts; at ξ = 0 it needs only z_1. Scaling z_k by s^k
// scales Z_m by s^m, and changes no result if each ρ that follows is scaled too.
func NewCycles[T elementary.Field[T]](xi *big.Rat, traces, sums []T, species []int) *Cycles[T] {
	longest, one := slices.Max(species), sums[0].FromInt(1)
	if xi.Sign() == 0 {
		longest = 1
	}
	c := &Cycles[T]{traces: traces, weights: slices.Repeat([]T{one.FromInt(0)}, longest)}
	exchange := one.FromRat(xi)
	for _, n := range species {
		c.particles += int64(n)
		factor := one.Quo(sums[n])
		for k := 1; k <= min(n, longest); k++ {
			c.weights[k-1] = c.weights[k-1].Add(factor.Mul(sums[n-k]))
			factor = factor.Mul(exchange)
		}
	}
	return c
}

// Longest returns the length of the longest cycle that has any weight.
func (c *Cycles[T]) Longest() int { return len(c.weights) }

// Cycle returns the probability that a given particle lies on a cycle of length
// k, a whole number from 1 up.
func (c *Cycles[T]) Cycle(k *big.Rat) Estimate[T] {
	if exact := ExactCycle(k, c.Longest()); exact != nil {
		return Exactly[T](exact)
	}
	i := k.Num().Int64() - 1
	return Of(c.weights[i].Mul(c.traces[i]).QuoInt(c.particles))
}

// ExactCycle returns cycle(k) if the length of the longest cycle fixes it, and otherwise nil.
func ExactCycle(k *big.Rat, longest int) *big.Rat {
	switch {
	case k.Cmp(big.NewRat(int64(longest), 1)) > 0:
		return new(big.Rat)
	case longest == 1:
		return big.NewRat(1, 1)
	}
	return nil
}

// Total returns the average of Σ_i A_i over all the particles, given Tr(ρ^k A).
// It asks for k = 1, 2, … in turn.
func (c *Cycles[T]) Total(trace func(k int) T) T {
	total := c.weights[0].FromInt(0)
	for i, weight := range c.weights {
		total = total.Add(weight.Mul(trace(i + 1)))
	}
	return total
}

// Average returns the average of A for one particle, given its average on a single
// ring that is k particles long.
func (c *Cycles[T]) Average(ring func(k int) T) T {
	return c.Total(func(k int) T { return c.traces[k-1].Mul(ring(k)) }).QuoInt(c.particles)
}

// Occupation returns the number of particles in the eigenstate of ρ with the eigenvalue lambda.
func (c *Cycles[T]) Occupation(lambda T) T {
	power := lambda.FromInt(1)
	return c.Total(func(int) T {
		power = power.Mul(lambda)
		return power
	})
}
