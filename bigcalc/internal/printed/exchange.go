package printed

import (
	"context"
	"slices"

	"github.com/beadref/beadref/model"
)

// A sum is Z with the quantities that add over its factors: τE_T, τE_H, τV, C_T and C_H.
type sum struct{ z, et, eh, v, ct, ch number }

func emptySum(one number) sum {
	zero := one.FromInt(0)
	return sum{one, zero, zero, zero, zero, zero}
}

func (s sum) times(t sum) sum {
	return sum{s.z.Mul(t.z), s.et.Add(t.et), s.eh.Add(t.eh), s.v.Add(t.v), s.ct.Add(t.ct), s.ch.Add(t.ch)}
}

func (s sum) over(t sum) sum {
	return sum{s.z.Quo(t.z), s.et.Sub(t.et), s.eh.Sub(t.eh), s.v.Sub(t.v), s.ct.Sub(t.ct), s.ch.Sub(t.ch)}
}

type modes []mode

// trace is the paper's z_k: b^(k/2)/(1 − b^k) on each axis.
func (all modes) trace(k int) sum {
	s := emptySum(all[0].one)
	for c := range all {
		m, axes := &all[c], int64(all[c].axes)
		mean, variance, complement := m.geometric(k)
		s.z = s.z.Mul(power(m.halfPower(int64(k)).Quo(complement), axes))
		m.addQuanta(&s, m.one.FromInt(int64(k)).QuoInt(2).Add(mean).MulInt(axes), variance.MulInt(axes))
	}
	return s
}

// A jet is a sum whose moments are not yet divided by Z.
type jet struct{ z, t, h, v, tt, th number }

// moments says which parts of a jet the wanted quantities need. The rest stay zero.
type moments struct{ t, h, v, tt, th bool }

func momentsFor(wanted []model.Quantity) moments {
	need := func(qs ...model.Quantity) bool {
		return slices.ContainsFunc(qs, func(q model.Quantity) bool { return slices.Contains(wanted, q) })
	}
	return moments{need(model.ET, model.S, model.K, model.CT, model.CH), need(model.EH, model.CH), need(model.V, model.K), need(model.CT), need(model.CH)}
}

// addProduct adds c × s, by the product rule.
func (total *jet) addProduct(c, s *jet, need moments) {
	total.z = total.z.Add(c.z.Mul(s.z))
	if need.t {
		total.t = total.t.Add(c.z.Mul(s.t).Add(c.t.Mul(s.z)))
	}
	if need.h {
		total.h = total.h.Add(c.z.Mul(s.h).Add(c.h.Mul(s.z)))
	}
	if need.v {
		total.v = total.v.Add(c.z.Mul(s.v).Add(c.v.Mul(s.z)))
	}
	if need.tt {
		cross := c.t.Mul(s.t)
		total.tt = total.tt.Add(c.z.Mul(s.tt).Add(cross).Add(cross).Add(c.tt.Mul(s.z)))
	}
	if need.th {
		total.th = total.th.Add(c.z.Mul(s.th).Add(c.t.Mul(s.h)).Add(c.h.Mul(s.t)).Add(c.th.Mul(s.z)))
	}
}

// newton is the paper's recursion, Z_n = (1/n) Σ_k ξ^(k−1) z_k Z_(n−k). It returns
// the sum at each of the ascending counts.
func (all modes) newton(ctx context.Context, xi number, counts []int, need moments) (map[int]sum, error) {
	largest, one, zero := counts[len(counts)-1], xi.FromInt(1), xi.FromInt(0)
	cycles, jets := make([]jet, largest+1), make([]jet, largest+1)
	jets[0] = jet{one, zero, zero, zero, zero, zero}
	exchange := one
	for n := 1; n <= largest; n++ {
		r := all.trace(n)
		z := exchange.Mul(r.z)
		cycles[n] = jet{z, z.Mul(r.et), z.Mul(r.eh), z.Mul(r.v), z.Mul(r.ct.Add(r.et.Mul(r.et))), z.Mul(r.ch.Add(r.et.Mul(r.eh)))}
		exchange = exchange.Mul(xi)
		total := jet{zero, zero, zero, zero, zero, zero}
		for k := 1; k <= n; k++ {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			total.addProduct(&cycles[k], &jets[n-k], need)
		}
		count := one.FromInt(int64(n))
		jets[n] = jet{total.z.Quo(count), total.t.Quo(count), total.h.Quo(count), total.v.Quo(count), total.tt.Quo(count), total.th.Quo(count)}
	}
	sums := map[int]sum{}
	for _, n := range counts {
		s := jets[n]
		et, eh := s.t.Quo(s.z), s.h.Quo(s.z)
		sums[n] = sum{s.z, et, eh, s.v.Quo(s.z), s.tt.Quo(s.z).Sub(et.Mul(et)), s.th.Quo(s.z).Sub(et.Mul(eh))}
	}
	return sums, nil
}

// closed is the paper's Z_n = b^(n²/2) Π_k 1/(1 − b^k) for fermions, with n/2 in
// place of n²/2 for bosons; or zⁿ/n! for Boltzmann statistics.
func (all modes) closed(ctx context.Context, xi number, counts []int, _ moments) (map[int]sum, error) {
	single, m := all.trace(1), &all[0]
	sums, running, k := map[int]sum{}, emptySum(m.one), 1
	for _, n := range counts {
		for ; k <= n; k++ {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			if xi.Sign() == 0 {
				running = running.times(single)
				running.z = running.z.QuoInt(int64(k))
				continue
			}
			mean, variance, complement := m.geometric(k)
			running.z = running.z.Quo(complement)
			m.addQuanta(&running, mean, variance)
		}
		s, halfQuanta := running, int64(n)
		if xi.Sign() < 0 {
			halfQuanta *= int64(n)
		}
		if xi.Sign() != 0 {
			s.z = s.z.Mul(m.halfPower(halfQuanta))
			m.addQuanta(&s, m.one.FromInt(halfQuanta).QuoInt(2), m.one.FromInt(0))
		}
		sums[n] = s
	}
	return sums, nil
}
