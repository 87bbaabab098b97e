package printed

import (
	"math/big"
	"math/bits"
	"slices"

	"github.com/beadref/beadref/bigcalc/internal/plain"
	"github.com/beadref/beadref/model"
)

func usesCycles(q model.Quantity) bool {
	return slices.Contains([]model.Quantity{model.X2, model.X4, model.Corr, model.Density, model.Radial, model.Cycle, model.Occupation}, q.Family())
}

// Rings returns how many terms the averages over exchange cycles have in all, and
// how many sums they need at once.
func Rings(systems []model.System, wanted []model.Quantity) (terms, sums float64) {
	averages := float64(len(slices.DeleteFunc(slices.Clone(wanted), func(q model.Quantity) bool { return !usesCycles(q) })))
	if averages == 0 || systems[0].Xi().Sign() == 0 {
		return averages * float64(len(systems)), 0
	}
	for _, system := range systems {
		longest := float64(slices.Max(system.Species()))
		terms, sums = terms+averages*longest, max(sums, longest)
	}
	return terms, sums
}

// structure returns a quantity that is not thermodynamic. Every ring is Gaussian.
func (r *row) structure(q model.Quantity) number {
	zero := r.one.FromInt(0)
	at := zero
	if argument := q.Argument(); argument != nil {
		at = r.one.FromRat(argument)
	}
	switch q.Family() {
	case model.X:
		return zero
	case model.Gap:
		return r.centre[0].w.Quo(r.tau)
	case model.Gyration:
		return r.gyration(r.relative).Mul(r.one.Sub(r.one.QuoInt(r.n))).Add(r.gyration(r.centre).QuoInt(r.n))
	case model.Cycle:
		if k := q.Argument(); k.Cmp(big.NewRat(int64(r.longest()), 1)) <= 0 {
			return r.allCycles()[k.Num().Int64()-1]
		}
		return zero
	case model.Occupation:
		return r.occupation(at)
	case model.X2, model.Corr:
		return r.average(r.correlator(at))
	case model.X4:
		variance := r.correlator(zero)
		return r.average(func(k int) number { return power(variance(k), 2).MulInt(3) })
	case model.Density:
		return r.density(at, 1)
	case model.Radial:
		return r.density(at, r.system.Dimension())
	}
	return number{}
}

// longest returns the length of the longest exchange cycle.
func (r *row) longest() int {
	if r.xi.Sign() == 0 {
		return 1
	}
	return slices.Max(r.species)
}

// rest returns weight × Z_(n−k)/Z_n, summed over the species that have k particles.
func (r *row) rest(weight number, k int) number {
	total := r.one.FromInt(0)
	for _, n := range r.species {
		if k <= n {
			total = total.Add(weight.Mul(r.sums[n-k].z).Quo(r.sums[n].z))
		}
	}
	return total
}

// allCycles returns each cycle(k) = ξ^(k−1) z_k Z_(n−k)/(n Z_n).
func (r *row) allCycles() []number {
	if r.cycles == nil {
		r.cycles = make([]number, r.longest())
		for k, exchange := 1, r.one; k <= len(r.cycles) && r.ctx.Err() == nil; k, exchange = k+1, exchange.Mul(r.xi) {
			r.cycles[k-1] = r.rest(exchange.Mul(r.relative.trace(k).z), k).QuoInt(r.n)
		}
	}
	return r.cycles
}

// average is Σ_k cycle(k) ⟨·⟩_k.
func (r *row) average(ring func(k int) number) number {
	total := r.one.FromInt(0)
	for k, cycle := range r.allCycles() {
		if r.ctx.Err() == nil {
			total = total.Add(cycle.Mul(ring(k + 1)))
		}
	}
	return total
}

// occupation is Σ_k ξ^(k−1) λ^k Z_(n−k)/Z_n, for the state with j quanta on the first axis.
func (r *row) occupation(j number) number {
	exponent := j.Mul(r.relative[0].w)
	for _, m := range r.relative {
		exponent = exponent.Add(m.w.MulInt(int64(m.axes)).QuoInt(2))
	}
	weight, total := exponent.Neg().Exp(), r.one.FromInt(0)
	for k, term := 1, weight; k <= r.longest() && r.ctx.Err() == nil; k, term = k+1, term.Mul(weight).Mul(r.xi) {
		total = total.Add(r.rest(term, k))
	}
	return total
}

// width returns ⟨x²⟩ in a mode's ground state, 1/(2mωγ).
func (g *gas) width(m *mode) number {
	return g.tau.Quo(g.one.FromRat(g.system.Mass())).Quo(m.phase.MulInt(2).Mul(m.gamma))
}

// ring returns G_k = (b^t + b^(k−t))/(1 − b^k) · 1/(2mωγ), for one mode.
func (g *gas) ring(m *mode, time number) func(k int) number {
	width, forward, backward := g.width(m), m.w.Neg().Mul(time).Exp(), m.w.Neg().Mul(g.one.Sub(time)).Exp()
	return func(k int) number {
		between, _ := m.rung(k - 1)
		_, complement := m.rung(k)
		return width.Mul(forward.Add(backward.Mul(between))).Quo(complement)
	}
}

// correlator adds the share of the softer centre of mass to every G_k.
func (r *row) correlator(time number) func(k int) number {
	ring := r.ring(&r.relative[0], time)
	if !r.coupled {
		return ring
	}
	share := r.ring(&r.centre[0], time)(1).Sub(ring(1)).QuoInt(r.n)
	return func(k int) number { return ring(k).Add(share) }
}

func (r *row) density(at number, axes int) number {
	variance, turn := r.correlator(r.one.FromInt(0)), pi(r.one).MulInt(2)
	return r.average(func(k int) number {
		g := variance(k)
		return at.Neg().Mul(at).Quo(g.MulInt(2)).Exp().Quo(power(turn.Mul(g).Sqrt(), int64(axes)))
	}).MulInt(r.n)
}

// gyration is Σ_axes (coth(w/2) − coth(w/2N)/N)/(2mωγ), without the poles, which cancel.
func (g *gas) gyration(all modes) number {
	beads, total := g.one.FromInt(g.system.Beads()), g.one.FromInt(0)
	for _, m := range all {
		half := m.w.QuoInt(2)
		total = total.Add(g.width(&m).MulInt(int64(m.axes)).Mul(langevin(half).Sub(langevin(half.Quo(beads)).Quo(beads))))
	}
	return total
}

// langevin returns coth x − 1/x, which is about x/3, to its last place.
func langevin(x number) number {
	if x.Sign() == 0 {
		return x
	}
	wide := plain.One(x.Prec() + 16 + 2*uint(max(-x.Upper().Exp(), 0)))
	exact := wide.Mul(x)
	return x.FromInt(1).Mul(wide.Add(wide.FromInt(2).Quo(exact.MulInt(2).Expm1())).Sub(wide.Quo(exact)))
}

// pi is the iteration of Gauss and Legendre, which doubles its digits at each step.
func pi(one number) number {
	a := plain.One(one.Prec() + 32)
	b, t := a.QuoInt(2).Sqrt(), a.QuoInt(4)
	for step := range bits.Len(a.Prec()) {
		mean := a.Add(b).QuoInt(2)
		a, b, t = mean, a.Mul(b).Sqrt(), t.Sub(power(a.Sub(mean), 2).MulInt(1<<step))
	}
	return one.Mul(power(a.Add(b), 2).Quo(t.MulInt(4)))
}
