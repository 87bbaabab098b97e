package candidate

import (
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/beadref/beadref/bigcalc/internal/plan"
	"github.com/beadref/beadref/bigcalc/internal/well/band"
)

// A Search finds the largest eigenvalues of one matrix, and keeps its work for the
// next, deeper, request.
type Search struct {
	matrix *band.Matrix
	blocks []*block
}

// A Spectrum is a guess at everything above a level σ.
type Spectrum struct {
	Values  *band.Matrix // one row, strictly falling
	Vectors *band.Matrix // one row for each value, nearly orthonormal
	Level   *band.Matrix // σ, as its only entry
	// A − σ is nearly Factor·S·Factorᵀ, where S is diagonal, with 1 where Positive
	// holds and −1 elsewhere.
	Factor   *band.Matrix
	Positive []bool
	Deepest  bool // nothing more is to be found below σ
}

// NewSearch takes a symmetric matrix with no negative eigenvalue. If mirrored is
// set, its size is even, and reversing its rows and columns does not change it.
func NewSearch(a *band.Matrix, mirrored bool) *Search {
	if mirrored {
		return &Search{a, []*block{newBlock(a, 1), newBlock(a, -1)}}
	}
	return &Search{a, []*block{newBlock(a, 0)}}
}

// Above finds the eigenvalues above 2^−depth times the largest, with residuals of
// about 2^−bits.
func (s *Search) Above(ctx context.Context, depth float64, bits int) (*Spectrum, error) {
	a, first := s.matrix, s.blocks[0]
	if err := first.extend(ctx, 32-len(first.diagonal)); err != nil {
		return nil, err
	}
	floor := float64(plan.WellNoiseBits - 64*a.Words)
	logLevel := first.logOfTop(floor, depth/16) - depth
	found := &Spectrum{Deepest: logLevel <= floor}
	var level *big.Float
	for attempt := 0; found.Factor == nil; attempt++ {
		level = power(max(logLevel, floor) - float64(attempt)*min(depth, 1)/64)
		found.Level = s.row([]*big.Float{level})
		if found.Factor, found.Positive = factorise(ctx, a, found.Level.Rows[0].Get(0, new(big.Int)), attempt); ctx.Err() != nil {
			return nil, ctx.Err()
		}
	}
	count := len(found.Positive) - len(slices.DeleteFunc(slices.Clone(found.Positive), func(positive bool) bool { return positive }))
	found.Deepest = found.Deepest || count == len(a.Rows)
	for {
		pairs, err := s.pairsAbove(ctx, level, count, bits)
		if err != nil {
			return nil, err
		}
		if pairs != nil {
			found.Values, found.Vectors = s.merge(pairs)
			return found, nil
		}
	}
}

// power returns 2^x.
func power(x float64) *big.Float {
	whole := math.Floor(x)
	return new(big.Float).SetMantExp(big.NewFloat(math.Exp2(x-whole)), int(whole))
}

// logOfTop returns log₂ of the largest eigenvalue so far, from below.
func (b *block) logOfTop(floor, tolerance float64) float64 {
	low, high := floor, 0.0
	for i := 0; i < 64 && high-low > tolerance; i++ {
		if middle := (low + high) / 2; b.countAbove(power(middle)) > 0 {
			low = middle
		} else {
			high = middle
		}
	}
	return low
}

// pairsAbove returns each block's pairs if all count of them have converged.
// Otherwise it takes more steps, and returns nil.
func (s *Search) pairsAbove(ctx context.Context, level *big.Float, count, bits int) ([][]pair, error) {
	growing, all := s.blocks, make([]bracket, len(s.blocks))
	for i, b := range s.blocks {
		all[i] = b.above(level)
		count -= all[i].last
	}
	pairs := make([][]pair, len(s.blocks))
	if count <= 0 || !slices.ContainsFunc(s.blocks, func(b *block) bool { return !b.complete() }) {
		// The lowest pair of a block is usually the last to converge, so it goes first.
		growing = nil
		for i, b := range s.blocks {
			if _, ok := b.pairsAbove(all[i], all[i].last-1, bits); !ok {
				growing = append(growing, b)
			}
		}
		for i := 0; i < len(s.blocks) && growing == nil; i++ {
			var ok bool
			if pairs[i], ok = s.blocks[i].pairsAbove(all[i], 0, bits); !ok {
				growing = s.blocks[i : i+1]
			}
		}
	}
	if growing == nil {
		return pairs, ctx.Err()
	}
	for _, b := range growing {
		if err := b.grow(ctx); err != nil {
			return nil, err
		}
	}
	return nil, nil
}

// merge sorts the pairs of all the blocks.
func (s *Search) merge(pairs [][]pair) (values, vectors *band.Matrix) {
	var all []*big.Float
	vectorOf := map[*big.Float]band.Vector{}
	for i, b := range s.blocks {
		for k, vector := range b.vectors(pairs[i]) {
			value := new(big.Float).Set(pairs[i][k].value)
			all, vectorOf[value] = append(all, value), vector
		}
	}
	slices.SortStableFunc(all, func(x, y *big.Float) int { return y.Cmp(x) })
	rows := make([]band.Vector, len(all))
	for i, value := range all {
		rows[i] = vectorOf[value]
	}
	return s.row(all), band.Exact(rows, s.matrix.Columns, s.matrix.Words, vectorExp)
}

// row rounds falling values to the unit of the matrix, and keeps them apart.
func (s *Search) row(values []*big.Float) *band.Matrix {
	words := s.matrix.Words
	row := band.NewVector(0, len(values), words)
	limit := new(big.Int).Lsh(big.NewInt(1), 64*uint(words))
	for i, value := range values {
		x, _ := new(big.Float).SetMantExp(value, 64*words).Int(nil)
		if x.Cmp(limit) >= 0 {
			x.Sub(limit, big.NewInt(1))
		}
		row.Set(i, x, 0)
		limit = x
	}
	return band.Exact([]band.Vector{row}, len(values), words, s.matrix.Exp)
}
