package observable

import (
	"math/big"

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
	one       T
	traces    []T // z_1, z_2, …
	species   []*Window[T]
	longest   int
	particles int64
}

// NewCycles takes the traces z_1, z_2, … and the sums Z_0, Z_1, … of one species, up
// to the largest of the given counts; at ξ = 0 it needs only z_1. Scaling z_k by s^k
// scales Z_m by s^m, and changes no result if each ρ that follows is scaled too.
func NewCycles[T elementary.Field[T]](xi *big.Rat, traces, sums []T, species []int) *Cycles[T] {
	c := &Cycles[T]{one: sums[0].FromInt(1), traces: traces}
	for _, n := range species {
		w := WholeWindow(xi, n, sums)
		c.species, c.longest, c.particles = append(c.species, w), max(c.longest, w.longest), c.particles+int64(n)
	}
	return c
}

// Longest returns the length of the longest cycle that has any weight.
func (c *Cycles[T]) Longest() int { return c.longest }

// Cycle returns the probability that a given particle lies on a cycle of length
// k, a whole number from 1 up.
func (c *Cycles[T]) Cycle(k *big.Rat) Estimate[T] {
	if exact := ExactCycle(k, c.Longest()); exact != nil {
		return Exactly[T](exact)
	}
	length, total := int(k.Num().Int64()), c.one.FromInt(0)
	for _, w := range c.species {
		if length <= w.n {
			total = total.Add(w.z(w.n - length).Quo(w.z(w.n)))
		}
	}
	return Of(total.Mul(elementary.Pow(c.species[0].xi, int64(length-1))).Mul(c.traces[length-1]).QuoInt(c.particles))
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
	total, traces := c.one.FromInt(0), make([]T, c.longest)
	for i := range traces {
		traces[i] = trace(i + 1)
	}
	for _, w := range c.species {
		sum, _ := w.Series(c.one, func(k int) T { return traces[k-1] })
		total = total.Add(sum)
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
