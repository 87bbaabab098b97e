package exchange

import (
	"context"
	"math/big"

	"github.com/beadref/beadref/bigcalc/internal/elementary"
	"github.com/beadref/beadref/bigcalc/internal/jet"
)

// Newton is the paper's recursion, Z_n = (1/n) Σ_k ξ^(k−1) z_k Z_(n−k). Given the
// cycle traces z_1 … z_n, it returns Z_0 … Z_n.
//
// Nothing is left out, so the balls carry the whole error. Their radii grow as if
// every term were positive, which is why ξ < 0 costs log₂(Z(|ξ|)/|Z(ξ)|) bits.
func Newton[T elementary.Field[T]](ctx context.Context, xi *big.Rat, traces []jet.Jet[T]) ([]jet.Jet[T], error) {
	one := traces[0].C0.FromInt(1)
	return recur(ctx, jet.Constant(one), signed(one, xi, traces, jet.Jet[T].Scale), len(traces))
}

// NewtonValues is [Newton] without the derivatives.
func NewtonValues[T elementary.Field[T]](ctx context.Context, xi *big.Rat, traces []T) ([]T, error) {
	one := traces[0].FromInt(1)
	return recur(ctx, one, signed(one, xi, traces, T.Mul), len(traces))
}

// signed returns ξ^(k−1) z_k, for each k at which that is not zero.
func signed[T elementary.Field[T], Z any](one T, xi *big.Rat, traces []Z, scale func(Z, T) Z) []Z {
	if xi.Sign() == 0 {
		return traces[:1]
	}
	cycles := make([]Z, len(traces))
	factor, weight := one.FromRat(xi), one
	for k, trace := range traces {
		cycles[k], weight = scale(trace, weight), weight.Mul(factor)
	}
	return cycles
}

// A ring is what the recursion needs of numbers and of jets.
type ring[Z any] interface {
	Add(Z) Z
	Mul(Z) Z
	QuoInt(int64) Z
}

func recur[Z ring[Z]](ctx context.Context, one Z, cycles []Z, n int) ([]Z, error) {
	sums := make([]Z, n+1)
	sums[0] = one
	for m := 1; m <= n; m++ {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		sums[m] = Coefficient(cycles, sums, m).QuoInt(int64(m))
	}
	return sums, ctx.Err()
}

// newton runs the recursion on the traces of a spectrum.
func newton[T elementary.Field[T]](ctx context.Context, s *Spectrum[T], slopes []T) ([]LevelSum[T], error) {
	traces, next := make([]jet.Jet[T], s.Largest()), s.cycleJets(slopes)
	for k := range traces {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		traces[k] = next()
	}
	sums, err := Newton(ctx, s.Xi, traces)
	if err != nil {
		return nil, err
	}
	results := make([]LevelSum[T], len(s.Counts))
	for i, count := range s.Counts {
		results[i].Jet = sums[count]
	}
	return results, nil
}
