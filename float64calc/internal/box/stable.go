package box

import (
	"cmp"
	"context"
	"maps"
	"math"
	"slices"

	"github.com/beadref/beadref/float64calc/internal/exchange"
	"github.com/beadref/beadref/float64calc/internal/scaled"
)

// isDilute reports whether Newton's recursion is stable although ξ < 0. It is while a cycle
// of two weighs little beside a cycle of one, for then the longer ones fall off as fast.
func (b *box) isDilute(xi float64) bool {
	one := b.trace(1).Z
	return -xi*float64(b.Largest-1)*b.trace(2).Z.Over(one).Over(one).Float64() < 0.1
}

// stable is the remedy: Newton's recursion where its terms are positive or fall off
// quickly, and elsewhere the product over the shells, which subtracts nothing.
func (b *box) stable(ctx context.Context, xi float64, counts []int) ([]exchange.Sum, error) {
	if b.isDilute(xi) {
		return exchange.ScaledNewton(b.trace)(ctx, xi, counts)
	}
	shells, err := b.shells(ctx, xi, -1)
	if err != nil {
		return nil, err
	}
	return exchange.Product(b.levels(shells, xi, func(s shell) float64 { return b.lowest() + s.energy }))(ctx, xi, counts)
}

// A shell is the states of one energy, and of one j on the marked axis if there is one. The
// energy is over k_B T, and above the lowest.
type shell struct{ energy, j, states float64 }

// shells lists those that matter to the largest number of particles, in ascending order.
func (b *box) shells(ctx context.Context, xi float64, marked int) ([]shell, error) {
	for limit := b.softest(); ; limit *= 2 {
		shells, err := b.upTo(ctx, limit, -1)
		if err != nil {
			return nil, err
		}
		// The specific heat of a cold gas comes from the first shell that is empty.
		if i := fermiShell(shells, xi, b.Largest); i+1 < len(shells) {
			return b.upTo(ctx, (shells[i+1].energy+negligible)*(1+1e-12), marked)
		}
	}
}

// fermiShell returns the index of the last shell that n particles need, at 1/|ξ| to a state.
func fermiShell(shells []shell, xi float64, n int) (i int) {
	for left := float64(n); i < len(shells); i++ {
		if left -= shells[i].states / -xi; left <= 0 {
			break
		}
	}
	return i
}

// upTo joins the axes one at a time. It adds energies in units of the first axis's spacing,
// where those of a cube are whole numbers and so merge.
func (b *box) upTo(ctx context.Context, limit float64, marked int) ([]shell, error) {
	unit := b.axes[0].spacing
	shells := []shell{{states: 1}}
	for i, a := range b.axes {
		joined := map[shell]float64{}
		for _, s := range shells {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			reach := math.Sqrt(max(limit-s.energy*unit, 0)/a.spacing + a.twist*a.twist)
			for j := math.Ceil(-reach - a.twist); j <= reach-a.twist; j++ {
				key := shell{energy: s.energy + float64(a.spacing/unit*j*(j+2*a.twist)), j: s.j}
				if i == marked {
					key.j = j
				}
				joined[key] += s.states
			}
		}
		shells = slices.SortedFunc(maps.Keys(joined), func(x, y shell) int { return cmp.Or(cmp.Compare(x.energy, y.energy), cmp.Compare(x.j, y.j)) })
		for k, key := range shells {
			shells[k].states = joined[key]
		}
	}
	for k := range shells {
		shells[k].energy *= unit
	}
	return shells, nil
}

// levels gives each state the value whose mean and variance are wanted. A shell far above the
// Fermi level is seldom occupied, so only a few particles in it are counted.
func (b *box) levels(shells []shell, xi float64, value func(shell) float64) []exchange.Level {
	fermi := shells[min(fermiShell(shells, xi, b.Largest), len(shells)-1)].energy
	levels, lowest := make([]exchange.Level, len(shells)), scaled.Exp(-b.lowest())
	for i, s := range shells {
		levels[i] = exchange.Level{Sum: sumOf(lowest.Times(scaled.Exp(-s.energy)), value(s), 0), States: s.states}
		// The count is at most a Poisson number of this mean, roughly.
		mean := s.states / -xi * math.Exp(min(fermi+3-s.energy, 0))
		levels[i].Most = 2
		for chance := 2 * math.Log(mean); chance > -negligible && levels[i].Most < b.Largest; levels[i].Most++ {
			chance += math.Log(mean / float64(levels[i].Most))
		}
	}
	return levels
}

// deficits returns n/2 − σ⟨P²⟩ for n = 0, 1, …, where P is the sum of j along an axis. It is
// the deficit of the rings, found without their alternating sum.
func (b *box) deficits(ctx context.Context, xi float64, along int) ([]float64, error) {
	shells, err := b.shells(ctx, xi, along)
	if err != nil {
		return nil, err
	}
	counts := make([]int, b.Largest+1)
	for n := range counts {
		counts[n] = n
	}
	sums, err := exchange.Product(b.levels(shells, xi, func(s shell) float64 { return s.j }))(ctx, xi, counts)
	deficits := make([]float64, len(sums))
	for n, sum := range sums {
		deficits[n] = float64(n)/2 - b.axes[along].spacing*sum.CT
	}
	return deficits, err
}

// stableSeconds estimates the product over the shells.
func (b *box) stableSeconds(xi float64) float64 {
	// With v the volume of the unit ball, v Π √(E/σ) states have at most the energy E.
	d := float64(len(b.axes))
	states := func(energy float64) float64 {
		count := 1.0
		for _, a := range b.axes {
			count *= max(math.Sqrt(math.Pi*energy/a.spacing)/math.Pow(math.Gamma(d/2+1), 1/d), 1)
		}
		return count
	}
	fermi := b.softest()
	for states(fermi) < float64(b.Largest)*-xi {
		fermi *= 1.5
	}
	all := states(fermi + negligible)
	shells := all
	if !slices.ContainsFunc(b.axes, func(a axis) bool { return a != axis{b.axes[0].spacing, 0} }) {
		shells = min(all, (fermi+negligible)/b.axes[0].spacing)
	}
	return 12e-9*shells*float64(b.Largest)*min(3+all/shells, 20) + 300e-9*min(all, math.Pow(shells, 1.5)*d)
}
