package exchange

import (
	"context"
	"errors"
	"slices"

	"github.com/beadref/beadref/bigcalc/internal/elementary"
	"github.com/beadref/beadref/bigcalc/internal/jet"
	"github.com/beadref/beadref/bigcalc/internal/plan"
)

// projection picks n fermions or bosons out of the grand-canonical product, by a
// discrete Fourier transform over the phase of the fugacity. Neighbouring counts
// share one circle.
func projection[T elementary.Ball[T]](ctx context.Context, s *Spectrum[T], slopes []T) ([]LevelSum[T], error) {
	results := make([]LevelSum[T], 0, len(s.Counts))
	for len(results) < len(s.Counts) {
		counts := s.Counts[len(results):]
		circle, served, err := plan.NewCircle(ctx, roughModes(s), counts, s.XiIs(1), s.One.Prec())
		if err != nil {
			return nil, err
		}
		sums, err := project(ctx, s, slopes, counts[:served], circle)
		if errors.Is(err, errPoorCircle) {
			sums = slices.Repeat([]LevelSum[T]{undefinedSum(s.One)}, served)
		} else if err != nil {
			return nil, err
		}
		results = append(results, sums...)
	}
	return results, nil
}

func roughModes[T elementary.Ball[T]](s *Spectrum[T]) (modes plan.Modes) {
	for _, m := range s.Modes {
		modes = append(modes, plan.Mode{Axes: m.Axes, Phase: plan.PhaseFromWeight(m.B, m.Complement)})
	}
	return modes
}

// A projector gives the level sum of valence v as  offset + f_v/ρ^v,  where f_v is a
// coefficient that the samples yield. In both terms, X is counted from their centre.
type projector[T elementary.Ball[T]] struct {
	*samples[T]
	offset jet.Jet[T]
}

// project returns the level sums at some ascending counts. It holds for any circle.
func project[T elementary.Ball[T]](ctx context.Context, s *Spectrum[T], slopes []T, counts []int, circle plan.Circle) ([]LevelSum[T], error) {
	p, err := newGrandProduct(ctx, s, slopes, counts[0], circle)
	if err != nil {
		return nil, err
	}
	newProjector := fermionProjector[T]
	if p.bosons {
		newProjector = bosonProjector[T]
	}
	r, err := newProjector(ctx, p, circle)
	if err != nil {
		return nil, err
	}
	sums := make([]LevelSum[T], len(counts))
	for i, n := range counts {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		valence, quanta := int64(n)-p.seaStates, slices.Clone(p.seaQuanta)
		for c := range quanta {
			quanta[c] += valence * p.pivot[c]
		}
		sum := r.offset.Add(r.coefficient(valence).Scale(s.One.Quo(elementary.Pow(p.fugacity, valence))))
		mean, variance := sum.Moments()
		sums[i] = LevelSum[T]{Jet: sum.Mul(jet.State(s.One, r.centre)), Quanta: quanta, sharp: &moments[T]{mean.Add(r.centre), variance}}
	}
	return sums, nil
}
