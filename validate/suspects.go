package validate

import (
	"encoding/json"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strconv"

	"github.com/beadref/beadref/model"
)

// A suspect is a usual mistake. A code that makes it computes another system or
// quantity, or reports the right one changed.
type suspect struct {
	hint string
	// family groups the suspects of which only the best is named.
	family string
	// rarity is added to χ² in the ranking, so that a common mistake wins a near tie.
	rarity float64
	// blindSpot, if set, names it among what a pass could not have detected.
	blindSpot string
	// rough suspects involve constants on which codes differ in the sixth digit.
	rough bool
	// isExchange marks fermions and bosons, and beads a fixed number of beads.
	isExchange bool
	beads      int

	alter    func(*model.Spec, model.System)
	quantity func(model.Quantity) model.Quantity
	report   func(m *trial, exact float64) float64
}

// reduced restates a system in numbers alone, with energies still in its unit.
// Its squared frequencies are multiplied by a fraction.
func reduced(system model.System, numerator, denominator int64) model.Spec {
	spec := system.Spec()
	spec = model.Spec{N: spec.N, D: spec.D, Beads: spec.Beads, Propagator: spec.Propagator,
		Tau: system.Tau().RatString(), Xi: system.Xi().RatString(), Coupling: system.Coupling().RatString()}
	for a, square := range system.OmegaSquared() {
		if a > 0 {
			spec.Omega += ","
		}
		omega := new(big.Float).SetPrec(128).SetRat(square.Mul(square, big.NewRat(numerator, denominator)))
		spec.Omega += omega.Sqrt(omega).Text('g', 30)
	}
	return spec
}

func (s *diagnosis) suspects() []suspect {
	if slices.ContainsFunc(s.measurements, func(m *trial) bool { return m.system.Kind() != model.Trap }) {
		return scaleSuspects()
	}
	return slices.Concat(beadSuspects(), systemSuspects(), scaleSuspects(), unitSuspects(s.measurements[0].system), energySuspects())
}

func withBeads(change func(n int64) int64) func(*model.Spec, model.System) {
	return func(spec *model.Spec, system model.System) {
		if system.Beads() > 0 {
			spec.Beads = strconv.FormatInt(change(system.Beads()), 10)
		}
	}
}

func beadSuspects() []suspect {
	halve := withBeads(func(n int64) int64 { return n / 2 * (1 - n%2) })
	all := []suspect{
		{hint: "They fit the continuum (--beads inf), not this number of beads.", blindSpot: "the continuum",
			alter: func(spec *model.Spec, _ model.System) { spec.Beads = "inf" }},
		{hint: "They fit twice as many beads.", rarity: 1, alter: withBeads(func(n int64) int64 { return 2 * n })},
		{hint: "They fit half as many beads.", rarity: 1, alter: halve},
		{hint: "They fit one bead more: is an end point counted twice?", rarity: 2, alter: withBeads(func(n int64) int64 { return n + 1 })},
		{hint: "They fit one bead fewer: is an end point counted twice?", rarity: 2, alter: withBeads(func(n int64) int64 { return n - 1 })},
		{hint: "They fit the propagator 4a with half as many beads, which is Suzuki–Chin with all of them.", rarity: 1,
			alter: func(spec *model.Spec, system model.System) { halve(spec, system); spec.Propagator = "4a" }},
	}
	for n := 1; n <= 1024; n += max(1, min(n/64*32, n&-n)) {
		all = append(all, suspect{hint: fmt.Sprintf("They fit another number of beads: --beads %d.", n), family: "beads", beads: n, rarity: 2.5 + float64(n%2)/2,
			alter: func(spec *model.Spec, _ model.System) { spec.Beads = strconv.Itoa(n) }})
	}
	for _, name := range []string{"pa", "4a", "ti"} {
		all = append(all, suspect{hint: "They fit another propagator: --propagator " + name + ".", rarity: 0.5, blindSpot: "the propagator " + name,
			alter: func(spec *model.Spec, _ model.System) { spec.Propagator = name }})
	}
	return all
}

func systemSuspects() (all []suspect) {
	for _, kind := range [][2]string{{"fermi", "fermions"}, {"bose", "bosons"}, {"boltzmann", "distinguishable particles"}} {
		all = append(all, suspect{hint: fmt.Sprintf("They fit other statistics: %s (--statistics %s).", kind[1], kind[0]),
			blindSpot: kind[0] + " statistics", isExchange: kind[0] != "boltzmann",
			alter: func(spec *model.Spec, _ model.System) { spec.Statistics, spec.Xi = kind[0], "" }})
	}
	for d := 1; d <= 3; d++ {
		all = append(all, suspect{hint: fmt.Sprintf("They fit another dimension: -d %d.", d), rarity: 0.5,
			alter: func(spec *model.Spec, _ model.System) { spec.D = json.Number(strconv.Itoa(d)) }})
	}
	for _, step := range []int{-1, 1, -2, 2} {
		all = append(all, suspect{hint: fmt.Sprintf("They fit another number of particles: n %+d.", step), rarity: 1.5 * math.Abs(float64(step)),
			alter: func(spec *model.Spec, system model.System) { spec.N = strconv.Itoa(system.Particles() + step) }})
	}
	retime := func(change func(tau, beads *big.Rat) *big.Rat) func(*model.Spec, model.System) {
		return func(spec *model.Spec, system model.System) {
			*spec = reduced(system, 1, 1)
			spec.Tau = change(system.Tau(), big.NewRat(max(system.Beads(), 1), 1)).RatString()
		}
	}
	return append(all,
		halfPotential(1), halfPotential(1.5), halfPotential(2),
		suspect{hint: "They fit ω² too large by 2: is the potential kx² instead of kx²/2?", rarity: 0.5,
			alter: func(spec *model.Spec, system model.System) { *spec = reduced(system, 2, 1) }},
		suspect{hint: "They fit τ read as the time step: the inverse temperature is then N·τ.", rarity: 0.5,
			alter: retime(func(tau, beads *big.Rat) *big.Rat { return tau.Mul(tau, beads) })},
		suspect{hint: "They fit an inverse temperature of τ/N, the time step: is the temperature N times too high?", rarity: 1,
			alter: retime(func(tau, beads *big.Rat) *big.Rat { return tau.Quo(tau, beads) })},
		suspect{hint: "They fit τ read as the temperature, not its inverse.", rarity: 1.5,
			alter: retime(func(tau, _ *big.Rat) *big.Rat { return tau.Inv(tau) })},
		suspect{hint: "They fit the Hamiltonian estimator: E_H for E_T (and C_H for C_T).",
			quantity: swapping(map[model.Quantity]model.Quantity{model.ET: model.EH, model.CT: model.CH})},
		suspect{hint: "They fit the thermodynamic estimator: E_T for E_H (and C_T for C_H).",
			quantity: swapping(map[model.Quantity]model.Quantity{model.EH: model.ET, model.CH: model.CT})},
	)
}

// halfPotential has half the potential in the action. If the estimator has all of
// it, the primitive energy is 1.5 times that of the softer trap, and the virial 2.
func halfPotential(factor float64) suspect {
	const hint = "They fit ω² too small by 2 (ω² = 1/2): is half the potential in the action?"
	return suspect{
		hint: hint, rarity: factor - 0.5,
		alter:  func(spec *model.Spec, system model.System) { *spec = reduced(system, 1, 2) },
		report: scaled(model.Quantity.IsEnergy, func(model.System) float64 { return factor }),
	}
}

func swapping(swaps map[model.Quantity]model.Quantity) func(model.Quantity) model.Quantity {
	return func(q model.Quantity) model.Quantity {
		if other, ok := swaps[q]; ok {
			return other
		}
		return q
	}
}

// scaled multiplies the quantities that pass a test.
func scaled(applies func(model.Quantity) bool, factor func(model.System) float64) func(*trial, float64) float64 {
	return func(m *trial, exact float64) float64 {
		if applies(m.Quantity) {
			return exact * factor(m.system)
		}
		return exact
	}
}

func scaleSuspects() (all []suspect) {
	extensive := func(q model.Quantity) bool { return q != model.Z && q != model.Sign }
	for i, applies := range []func(model.Quantity) bool{extensive, model.Quantity.IsEnergy} {
		for _, c := range []struct {
			hint   string
			factor func(model.System) float64
		}{
			{"They fit the energy per particle; beadref gives totals.", func(s model.System) float64 { return 1 / float64(s.Particles()) }},
			{"They are too large by a factor of N: is the energy not divided by the number of beads?", func(s model.System) float64 { return float64(s.Beads()) }},
			{"They are too small by a factor of N: is the energy divided by the number of beads twice?", func(s model.System) float64 { return 1 / float64(s.Beads()) }},
			{"They are too large by a factor of 2.", func(model.System) float64 { return 2 }},
			{"They are too small by a factor of 2: is this only the kinetic or the potential energy?", func(model.System) float64 { return 0.5 }},
		} {
			all = append(all, suspect{hint: c.hint, rarity: float64(i), report: scaled(applies, c.factor)})
		}
	}
	return all
}

// omegaOf returns the frequency of an axis, in the system's energy unit.
func omegaOf(system model.System, axis int) float64 {
	return math.Sqrt(ratToFloat(system.OmegaSquared()[axis]))
}

func unitSuspects(first model.System) (all []suspect) {
	add := func(unit string, rarity float64, factor func(model.System) float64) {
		all = append(all, suspect{hint: "They fit another unit: energies in " + unit + ".", rarity: rarity, rough: true, report: scaled(model.Quantity.IsEnergy, factor)})
	}
	add("k_B T", 1.5, func(s model.System) float64 { return ratToFloat(s.Tau()) })
	if first.EnergyUnit() == "" {
		return all
	}
	add("ħω", 0, func(s model.System) float64 { return 1 / omegaOf(s, 0) })
	for _, unit := range []model.EnergyUnit{"hartree", "eV", "meV", "K", "kJ/mol", "kcal/mol"} {
		add(string(unit), 0, func(s model.System) float64 {
			if s.EnergyUnit() == "" {
				return 1
			}
			return ratToFloat(s.EnergyUnit().Joules()) / ratToFloat(unit.Joules())
		})
	}
	return all
}

func energySuspects() []suspect {
	isEnergy := func(q model.Quantity) bool { return q == model.ET || q == model.EH }
	withoutZeroPoint := func(m *trial, exact float64) float64 {
		zeroPoint := 0.0
		for axis := range m.system.Dimension() {
			zeroPoint += float64(m.system.Particles()) * omegaOf(m.system, axis) / 2
		}
		switch {
		case isEnergy(m.Quantity) || m.Quantity == model.F:
			return exact - zeroPoint
		case m.Quantity == model.LnZ:
			return exact + zeroPoint*ratToFloat(m.system.Tau())
		}
		return exact
	}
	// Holding the centroid of the centre of mass takes k_B T/2 from the potential on
	// each axis, and as much from a virial kinetic energy.
	held := func(m *trial, exact float64) float64 {
		if !isEnergy(m.Quantity) && m.Quantity != model.V && m.Quantity != model.K {
			return exact
		}
		half, measured := float64(m.system.Dimension())/ratToFloat(m.system.Tau())/2, toFloat(m.value)
		if m.Quantity == model.K && math.Abs(exact-measured) < math.Abs(exact-half-measured) {
			return exact
		}
		if math.Abs(exact-half-measured) < math.Abs(exact-2*half-measured) {
			return exact - half
		}
		return exact - 2*half
	}
	return []suspect{
		{hint: "They fit an energy with the zero-point energy, n·d·ħω/2, missing.", report: withoutZeroPoint},
		{hint: fixedCentreHint, rarity: 1, report: held},
	}
}

const fixedCentreHint = "They fit a fixed centre of mass, which changes the trapped ensemble. i-PI, pimd-b and LAMMPS have fixcom on by default: turn it off."
