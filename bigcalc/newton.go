package bigcalc

import "context"

// newton is the paper's recursion, Z_n = (1/n) Σ_i ξ^(i−1) z_i Z_(n−i). Nothing
// is left out, so the balls carry the whole error. Their radii grow as if every
// term were positive, which is why ξ < 0 costs log₂(Z(|ξ|)/|Z(ξ)|) bits.
func newton[T field[T]](ctx context.Context, s *spectrum[T], slopes []T) ([]levelSum[T], error) {
	n := s.largest()
	cycles := make([]jet[T], n+1)
	sums := make([]jet[T], n+1)
	sums[0] = constantJet(s.one)
	nextCycle := s.cycleJets(slopes)
	xi, exchange := s.one.FromRat(s.xi), s.one
	for m := 1; m <= n; m++ {
		cycles[m] = nextCycle().scale(exchange)
		exchange = exchange.Mul(xi)
		total := cycles[m]
		for i := 1; i < m; i++ {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			total = total.add(cycles[i].mul(sums[m-i]))
		}
		sums[m] = total.quoInt(int64(m))
	}
	results := make([]levelSum[T], len(s.counts))
	for i, count := range s.counts {
		results[i].jet = sums[count]
	}
	return results, nil
}
