// Package observable turns one particle into the quantities of a gas: its species,
// its thermodynamics, and its averages over exchange cycles.
package observable

import (
	"context"
	"math"
	"slices"

	"github.com/beadref/beadref/float64calc/internal/exchange"
	"github.com/beadref/beadref/float64calc/internal/particle"
	"github.com/beadref/beadref/float64calc/internal/scaled"
	"github.com/beadref/beadref/model"
)

// A gas holds the sums over exchanges at the particle numbers that some rows need.
type gas struct {
	particle.Particle
	stable  bool
	xi, tau float64
	counts  []int // ascending
	sums    []exchange.Sum
	ratios  exchange.Ratios // only for stable fermions whose structure is wanted
}

// NeedsCycles reports whether a quantity may need Z at every smaller n.
func NeedsCycles(q model.Quantity) bool {
	return !slices.Contains(model.AllQuantities(), q) && !slices.Contains([]model.Quantity{model.K, model.Mu, model.Gap, model.Pressure}, q)
}

// Largest returns the most particles of one species that the rows need a sum for.
func Largest(systems model.List, method particle.Method, wanted []model.Quantity) (n int) {
	for _, system := range systems {
		n = max(n, slices.Max(system.Species()))
	}
	if needsRatios(systems[0], method, wanted) {
		return exchange.Headroom(n)
	}
	return n
}

func needsRatios(system model.System, method particle.Method, wanted []model.Quantity) bool {
	return method == particle.Stable && system.Xi().RatString() == "-1" && slices.ContainsFunc(wanted, NeedsCycles)
}

func newGas(ctx context.Context, p particle.Particle, r particle.Request, systems model.List) (*gas, error) {
	g := &gas{Particle: p, stable: r.Method == particle.Stable}
	g.xi, _ = r.System.Xi().Float64()
	g.tau, _ = r.System.Tau().Float64()
	if g.Sum == nil {
		if g.Sum = exchange.Newton(p.Trace); g.stable {
			g.Sum = exchange.ScaledNewton(p.Trace)
		}
	}
	for _, system := range systems {
		for _, n := range system.Species() {
			g.counts = append(g.counts, n-1, n)
		}
	}
	if g.xi != 0 && slices.ContainsFunc(r.Quantities, NeedsCycles) {
		for n := range r.Largest + 1 {
			g.counts = append(g.counts, n)
		}
	}
	slices.Sort(g.counts)
	g.counts = slices.Compact(g.counts)
	var err error
	if g.sums, err = g.Sum(ctx, g.xi, g.counts); err == nil && needsRatios(r.System, r.Method, r.Quantities) {
		for m := 1; m < len(g.sums); m++ {
			g.ratios = append(g.ratios, g.sums[m].Z.Over(g.sums[m-1].Z))
		}
	}
	return g, err
}

// tidy moves a number's size into its exponent, if the method keeps one.
func (g *gas) tidy(x scaled.Number) scaled.Number {
	if g.stable {
		return x.Normalised()
	}
	return scaled.Of(x.Float64())
}

// of returns the sum for n particles of one species.
func (g *gas) of(n int) exchange.Sum {
	if n < len(g.counts) && g.counts[n] == n {
		return g.sums[n]
	}
	i, _ := slices.BinarySearch(g.counts, n)
	return g.sums[i]
}

// whole multiplies the species of a system.
func (g *gas) whole(system model.System) exchange.Sum {
	sum := exchange.One()
	if g.Centre != nil {
		sum = *g.Centre
	}
	for _, n := range system.Species() {
		sum = sum.Times(g.of(n))
		sum.Z = g.tidy(sum.Z)
	}
	return sum
}

// Evaluate returns the quantities of each row, in the order of the request. One
// that has no meaning for its row is NaN.
func Evaluate(ctx context.Context, p particle.Particle, r particle.Request, systems model.List) ([][]scaled.Number, error) {
	g, err := newGas(ctx, p, r, systems)
	if err != nil {
		return nil, err
	}
	var mirror *gas
	if g.xi < 0 && slices.Contains(r.Quantities, model.Sign) {
		mirror = new(*g)
		if mirror.sums, err = g.Sum(ctx, -g.xi, g.counts); err != nil {
			return nil, err
		}
	}
	rules, results := map[model.Quantity]particle.Rule{}, make([][]scaled.Number, len(systems))
	for i, system := range systems {
		row := &row{gas: g, species: system.Species(), n: system.Particles(), sum: g.whole(system)}
		known := row.thermodynamics()
		if mirror != nil {
			known[model.Sign] = row.sum.Z.Over(mirror.whole(system).Z)
		}
		for _, q := range r.Quantities {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			value, isKnown := known[q]
			switch {
			case system.Undefined(q) != "":
				value = scaled.Of(math.NaN())
			case isKnown:
			case q.Family() == model.Cycle:
				k, _ := q.Argument().Float64()
				value = row.cycle(k)
			default:
				if _, made := rules[q]; !made && p.Rule != nil {
					rules[q] = p.Rule(q)
				}
				value = row.measure(rules[q])
			}
			results[i] = append(results[i], value)
		}
	}
	return results, nil
}

func (r *row) thermodynamics() map[model.Quantity]scaled.Number {
	s, lnZ, of := r.sum, r.sum.Z.Log(), scaled.Of
	return map[model.Quantity]scaled.Number{
		model.Z: s.Z, model.LnZ: of(lnZ), model.F: of(-lnZ / r.tau), model.S: of(lnZ + s.ET), model.Sign: of(1),
		model.ET: of(s.ET / r.tau), model.EH: of(s.EH / r.tau), model.CT: of(s.CT), model.CH: of(s.CH),
		model.V: of(s.V / r.tau), model.K: of((s.ET - s.V) / r.tau),
		model.Mu: of(r.of(r.species[0]-1).Z.Over(r.of(r.species[0]).Z).Log() / r.tau),
	}
}
