package observable

import (
	"math/big"

	"github.com/beadref/beadref/bigcalc/internal/elementary"
	"github.com/beadref/beadref/bigcalc/internal/mag"
)

// A Window gives the one-body averages of one species of n particles, from its
// partition functions Z_m at the numbers m round n.
//
// Let ρ be one particle's density matrix, λ one of its eigenvalues, and N_m(λ) the
// mean number of particles in that state when there are m in all. The state gives
// the generating function of the Z_m its factor (1 − ξλx)^(−1/ξ), and N_m Z_m is
// λ ∂Z_m/∂λ. Comparing the coefficients of x^m gives
//
//	N_m = λ (Z_(m−1)/Z_m) (1 + ξ N_(m−1)),    N_0 = 0.                    (1)
//
// Applying (1) K times, with a_k = ξ^(k−1) Z_(n−k)/Z_n,
//
//	N_n = Σ_(k≤K) a_k λ^k + a_K λ^K · ξ N_(n−K).                          (2)
//
// At K = n nothing is left over, and term k is that of the cycles of length k.
type Window[T elementary.Field[T]] struct {
	xi       T
	n        int
	longest  int // the longest cycle that has any weight
	first    int
	sums     []T     // Z_first, Z_(first+1), …
	whole    bool    // no series is cut short
	excludes bool    // ξ = −1/p
	reach    mag.Mag // bounds |ξ N_m| for m ≤ n
}

// WholeWindow takes Z_0 … Z_n, and sums every cycle. It serves any ξ.
func WholeWindow[T elementary.Field[T]](xi *big.Rat, n int, sums []T) *Window[T] {
	w := NewWindow(xi, n, 0, sums)
	w.whole, w.excludes = true, false
	return w
}

// NewWindow takes Z_first, Z_(first+1), …, which must include Z_(n−1) and Z_n.
//
// No state may have a negative weight, so ξ ≥ 0, or ξ = −1/p for a whole p. Then
// 0 ≤ N_m ≤ m, and for ξ = −1/p a state holds at most p particles.
func NewWindow[T elementary.Field[T]](xi *big.Rat, n, first int, sums []T) *Window[T] {
	w := &Window[T]{xi: sums[0].FromRat(xi), n: n, longest: n, first: first, sums: sums, excludes: xi.Sign() < 0}
	if w.reach = w.xi.Upper().Mul(mag.Int(int64(n))); w.excludes {
		w.reach = mag.Pow2(0)
	}
	if xi.Sign() == 0 {
		w.longest = 1
	}
	return w
}

func (w *Window[T]) z(m int) T { return w.sums[m-w.first] }

// Ratio returns Z_(n−1)/Z_n. For ξ = −1/p, (1) gives N_n(λ) ≤ λ × Ratio.
func (w *Window[T]) Ratio() T { return w.z(w.n - 1).Quo(w.z(w.n)) }

// Series encloses Σ_(k≤n) a_k s^(k−1) trace(k), and reports whether the enclosure
// is narrow enough to be of use. It asks for k = 1, 2, … in turn.
//
// Unless the window is whole, it needs s ≥ 0 and trace(k) = Σ_i A_i λ_i^k with every
// A_i ≥ 0, where each sλ_i is an eigenvalue of ρ.
//
// Claim: the terms after term K sum to at most reach × |term K|.
//  1. Multiply (2) at sλ_i by A_i/s, and sum over i. That gives the series.
//  2. What is left over after K terms is a_K s^(K−1) Σ_i A_i λ_i^K · ξ N_(n−K)(sλ_i).
//  3. Every A_i λ_i^K is ≥ 0, and every |ξ N| is ≤ reach.
func (w *Window[T]) Series(s T, trace func(k int) T) (sum T, narrow bool) {
	total, factor, step := s.FromInt(0), s.FromInt(1), s.Mul(w.xi)
	prec := int64(s.Prec())
	var first, largest mag.Mag // of the terms
	for k := 1; ; k, factor = k+1, factor.Mul(step) {
		term := factor.Mul(w.z(w.n - k)).Mul(trace(k))
		if total = total.Add(term); w.whole {
			if k == w.longest {
				return total.Quo(w.z(w.n)), true
			}
			continue
		}
		if largest = largest.Max(term.Upper()); k == 1 {
			first = largest
		}
		rest, size := term.Upper().Mul(w.reach), total.Upper()
		if k == w.longest {
			rest = mag.Mag{}
		}
		outgrown := w.excludes && first.Shift(prec/8).Less(largest) // the signs would cancel too much
		if k == w.longest || w.n-k == w.first || rest.Less(size.Shift(-prec)) || outgrown {
			uncertainty := rest.Max(largest.Shift(-prec))
			if !rest.IsZero() { // an exact number cannot be widened
				total = total.Widen(rest)
			}
			return total.Quo(w.z(w.n)), uncertainty.Less(size.Shift(-prec * 3 / 4))
		}
	}
}

// IsFilled reports whether the state with this eigenvalue lies certainly below the
// Fermi level, so that the terms of Series grow. That only steers: for ξ = −1/p both
// Series and Filled hold for any state.
func (w *Window[T]) IsFilled(lambda T) bool {
	return w.excludes && w.z(w.n).Upper().Less(lambda.Mul(w.xi).Mul(w.z(w.n-1)).Lower())
}

// Filled encloses N_n(λ) for ξ = −1/p, from the Z_m with m ≥ n.
//
// Let f_m = N_m/p, which is from 0 to 1, and t_k = Z_(n+k)/(Z_n (ξλ)^k).
//  1. Solving (1) for N_(m−1) gives f_(m−1) = 1 + f_m Z_m/(ξλ Z_(m−1)).
//  2. Applying that K times gives f_n = Σ_(k<K) t_k + t_K f_(n+K).
//  3. So the first K terms are within |t_K| of f_n.
func (w *Window[T]) Filled(lambda T) T {
	total, factor := lambda.FromInt(0), lambda.FromInt(1)
	step := factor.Quo(lambda.Mul(w.xi))
	negligible := w.z(w.n).Upper().Shift(-int64(lambda.Prec()))
	for m := w.n; ; m, factor = m+1, factor.Mul(step) {
		term := factor.Mul(w.z(m))
		if size := term.Upper(); size.Less(negligible) || m+1 == w.first+len(w.sums) {
			return total.Widen(size).Quo(w.z(w.n).Mul(w.xi)).Neg()
		}
		total = total.Add(term)
	}
}
