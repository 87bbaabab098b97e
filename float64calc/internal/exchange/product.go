package exchange

import (
	"context"

	"github.com/beadref/beadref/float64calc/internal/scaled"
)

// A Level is States one-particle states, each of which has the same Sum.
type Level struct {
	Sum
	States float64
	Most   int // if it is not 0, more particles than this are too rare in the level to count
}

// Product takes the levels one at a time. With λ the weight of a level and g its
// states, Z_n is the coefficient of xⁿ in Π (1 − ξλx)^(−g/ξ), which for fermions is
// Π (1 + λx)^g. Nothing is subtracted if ξ ≥ 0 or 1/ξ is whole. The caller chooses
// enough levels.
func Product(levels []Level) Summer {
	return func(ctx context.Context, xi float64, counts []int) ([]Sum, error) {
		sums := make([]Sum, counts[len(counts)-1]+1)
		sums[0] = One()
		var filled, terms []Sum
		for _, level := range levels {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			// j particles in the level have the weight λ^j Π_(i<j) (g + iξ)/j!.
			filled = append(filled[:0], One())
			for j := 1; j < len(sums); j++ {
				ways := level.States + float64(float64(j-1)*xi)
				if ways == 0 || 0 < level.Most && level.Most < j {
					break
				}
				filled = append(filled, filled[j-1].Times(level.Sum).Scaled(scaled.Of(ways/float64(j))))
			}
			for n := len(sums) - 1; n > 0; n-- {
				terms = terms[:0]
				for j := range min(n+1, len(filled)) {
					terms = append(terms, filled[j].Times(sums[n-j]))
				}
				sums[n] = Mixture(terms)
			}
		}
		return pick(sums, counts), nil
	}
}
