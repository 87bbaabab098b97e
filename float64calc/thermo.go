package float64calc

import (
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/beadref/beadref/model"
)

// A gas is identical particles in a trap, wanted at several particle numbers.
type gas struct {
	modes  []mode
	xi     float64
	counts []int // ascending
}

func (g gas) largest() int { return g.counts[len(g.counts)-1] }

// A slope is what one quantum of a mode adds to the two observables A and B.
type slope struct{ a, b float64 }

type slopes []slope // one for each mode

// A levelSum is a partition function with the moments of A and B.
type levelSum struct {
	z                        Value
	meanA, meanB, covariance float64
}

// A summer is a method: it returns the level sum for each of the gas's counts.
type summer func(context.Context, gas, slopes) ([]levelSum, error)

// addQuanta adds independent quanta of one mode.
func (s *levelSum) addQuanta(slope slope, mean, variance float64) {
	s.meanA += float64(slope.a * mean)
	s.meanB += float64(slope.b * mean)
	s.covariance += float64(slope.a * slope.b * variance)
}

func (s levelSum) times(t levelSum) levelSum {
	return levelSum{s.z.times(t.z), s.meanA + t.meanA, s.meanB + t.meanB, s.covariance + t.covariance}
}

// A state is Z with the quantities that add over its factors.
type state struct {
	z                 Value
	et, eh, v, ct, ch float64
}

// states returns the state at each of the gas's counts. With α = u′ and η = ωh,
// C_T = τ² var(α) − ⟨curvature⟩ and C_H = τ² cov(α, η) − τ⟨η̇⟩.
func (f formulas) states(ctx context.Context, g gas, tau float64) ([]state, error) {
	pairs := [...]func(mode) slope{
		func(m mode) slope { return slope{m.thermodynamic, m.thermodynamic} },
		func(m mode) slope { return slope{m.thermodynamic, m.hamiltonian} },
		func(m mode) slope { return slope{m.curvature, m.hamiltonianDot} },
		func(m mode) slope { return slope{m.potential, 0} },
	}
	var runs [len(pairs)][]levelSum
	var unit []levelSum // an isotropic trap needs one run, scaled
	var err error
	if len(g.modes) == 1 {
		unit, err = f.sum(ctx, g, slopes{{1, 1}})
	}
	for k := 0; k < len(pairs) && err == nil; k++ {
		var along slopes
		for _, m := range g.modes {
			along = append(along, pairs[k](m))
		}
		if unit == nil {
			runs[k], err = f.sum(ctx, g, along)
		}
		for _, sum := range unit {
			scaled := levelSum{z: sum.z}
			scaled.addQuanta(along[0], sum.meanA, sum.covariance)
			runs[k] = append(runs[k], scaled)
		}
	}
	if err != nil {
		return nil, err
	}
	states := make([]state, len(g.counts))
	for i := range states {
		states[i] = state{
			z: runs[0][i].z, et: runs[0][i].meanA, eh: runs[1][i].meanB, v: runs[3][i].meanA,
			ct: float64(runs[0][i].covariance*tau*tau) - runs[2][i].meanA,
			ch: tau * (float64(runs[1][i].covariance*tau) - runs[2][i].meanB),
		}
	}
	return states, nil
}

// combine multiplies s by t to the power ±1.
func (f formulas) combine(s, t state, power float64) state {
	z := s.z.times(t.z)
	if power < 0 {
		z = s.z.over(t.z)
	}
	return state{f.tidy(z), s.et + power*t.et, s.eh + power*t.eh, s.v + power*t.v, s.ct + power*t.ct, s.ch + power*t.ch}
}

// modes returns those of the system's trap, stiffened by some amount in ω².
func (f formulas) modes(system model.System, stiffening *big.Rat) (modes []mode) {
	p, squares := newPropagator(system), system.OmegaSquared()
	slices.SortFunc(squares, (*big.Rat).Cmp)
	for a, square := range squares {
		if a == 0 || square.Cmp(squares[a-1]) != 0 {
			modes = append(modes, f.mode(p, toFloat(system.Tau()), math.Sqrt(toFloat(new(big.Rat).Add(square, stiffening)))))
		}
		modes[len(modes)-1].axes++
	}
	return modes
}

// rowStates multiplies the species of each system. The pair interaction
// stiffens every mode but the centre of mass: Z = Z_n(Ω) · z₁(ω)/z₁(Ω).
func (f formulas) rowStates(ctx context.Context, systems model.List, xi float64) ([]state, error) {
	first := systems[0]
	tau, stiffening := toFloat(first.Tau()), first.Coupling()
	stiffening.Mul(stiffening, big.NewRat(int64(first.Particles()), 1))
	g := gas{modes: f.modes(first, stiffening), xi: xi, counts: []int{1}}
	for _, system := range systems {
		g.counts = append(g.counts, system.Species()...)
	}
	slices.Sort(g.counts)
	g.counts = slices.Compact(g.counts)
	states, err := f.states(ctx, g, tau)
	if err != nil {
		return nil, err
	}
	start := state{z: Value{1, 0}}
	if stiffening.Sign() != 0 {
		centre, err := f.states(ctx, gas{f.modes(first, new(big.Rat)), xi, []int{1}}, tau)
		if err != nil {
			return nil, err
		}
		start = f.combine(centre[0], states[0], -1)
	}
	rows := make([]state, len(systems))
	for row, system := range systems {
		rows[row] = start
		for _, count := range system.Species() {
			i, _ := slices.BinarySearch(g.counts, count)
			rows[row] = f.combine(rows[row], states[i], 1)
		}
	}
	return rows, nil
}

func (f formulas) evaluate(ctx context.Context, systems model.List, wanted []model.Quantity) ([]Result, error) {
	xi, tau := toFloat(systems[0].Xi()), toFloat(systems[0].Tau())
	states, err := f.rowStates(ctx, systems, xi)
	var mirror []state
	if err == nil && xi < 0 && slices.Contains(wanted, model.Sign) {
		mirror, err = f.rowStates(ctx, systems, -xi)
	}
	if err != nil {
		return nil, err
	}
	results := make([]Result, len(states))
	for i, s := range states {
		lnZ := s.z.log()
		all := Result{
			model.Z: s.z, model.LnZ: {lnZ, 0}, model.ET: {s.et, 0}, model.EH: {s.eh, 0}, model.CT: {s.ct, 0}, model.CH: {s.ch, 0},
			model.F: {-lnZ / tau, 0}, model.S: {lnZ + float64(tau*s.et), 0}, model.V: {s.v, 0}, model.Sign: {1, 0},
		}
		if mirror != nil {
			all[model.Sign] = s.z.over(mirror[i].z)
		}
		results[i] = Result{}
		for _, q := range wanted {
			results[i][q] = all[q]
		}
	}
	return results, nil
}
