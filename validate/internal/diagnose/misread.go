package diagnose

import (
	"fmt"
	"math"

	"github.com/beadref/beadref/model"
)

// otherQuantities are columns that hold something else than they were read as.
func (q *inquiry) otherQuantities() []hypothesis {
	swapped := func(prior float64, claim string, swaps map[model.Quantity]model.Quantity) hypothesis {
		return hypothesis{id: estimatorID, prior: prior, claim: claim, predict: func(o *observation, _ Estimator) float64 {
			if other, ok := swaps[o.Quantity]; ok {
				return q.value(o.run, o.run.setup, other)
			}
			return o.exact
		}}
	}
	type swaps = map[model.Quantity]model.Quantity
	all := []hypothesis{
		swapped(0.012, "the Hamiltonian estimator: E_H for E_T, and C_H for C_T", swaps{model.ET: model.EH, model.CT: model.CH}),
		swapped(0.03, "the thermodynamic estimator: E_T for E_H, and C_T for C_H", swaps{model.EH: model.ET, model.CH: model.CT}),
		swapped(0.003, "the free energy F, where E_T was expected", swaps{model.ET: model.F}),
		swapped(0.003, "the energy E_T, where F was expected", swaps{model.F: model.ET}),
	}
	if r := q.lead.run; r.kind == model.Well || r.kind == model.Trap && r.propagator != "pa" && r.beads > 0 {
		all = append(all,
			swapped(0.01, "the potential energy alone", swaps{model.ET: model.V}),
			swapped(0.006, "the kinetic energy alone", swaps{model.ET: model.K}),
			swapped(0.006, "the kinetic and the potential energy, swapped", swaps{model.K: model.V, model.V: model.K}),
			hypothesis{id: estimatorID, prior: 0.02, claim: "a kinetic energy that is taken to equal the potential energy",
				advice: "That holds only for the primitive propagator in a harmonic trap.",
				predict: func(o *observation, _ Estimator) float64 {
					if !isEnergyEstimator(o.quantity) {
						return o.exact
					}
					return q.scaledAction(o.run, 1, 1).terms().estimate(o, TwicePotential, correct)
				}})
	}
	return append(all, q.shiftedEnergies()...)
}

// shifted predicts a code whose every level is shifted by some energy.
func shifted(energy func(*run) float64) predictor {
	return func(o *observation, _ Estimator) float64 {
		switch o.quantity {
		case model.ET, model.EH, model.F:
			return o.exact + energy(o.run)
		case model.LnZ:
			return o.exact - energy(o.run)*o.run.tau
		case model.Mu:
			return o.exact + energy(o.run)/float64(o.run.particles)
		}
		return o.exact
	}
}

func (q *inquiry) shiftedEnergies() []hypothesis {
	zeroPoint := func(r *run) (sum float64) {
		for a := range r.dimension {
			sum += (math.Sqrt(r.omegaSquared[a]) + float64(r.particles-1)*math.Sqrt(r.relativeSquared(a))) / 2
		}
		return sum
	}
	switch q.lead.run.kind {
	case model.Trap:
		return []hypothesis{
			{id: "zero-point", prior: 0.025, claim: "an energy that lacks the zero-point energy, n·d·ħω/2", predict: shifted(func(r *run) float64 { return -zeroPoint(r) })},
			{id: "zero-point", prior: 0.002, claim: "an energy that has the zero-point energy, n·d·ħω/2, twice", predict: shifted(zeroPoint)},
		}
	case model.Well:
		return []hypothesis{
			{id: "zero-point", prior: 0.03, claim: "a potential without its constant term", predict: q.changed(func(s *setup) { s.potential[0] = 0 })},
			{id: "zero-point", prior: 0.01, claim: "an energy that lacks the zero-point energy of the potential's x² term, n·d·ħω/2",
				predict: shifted(func(r *run) float64 { return -r.freedom() * math.Sqrt(2*r.potential[2]/r.mass) / 2 })},
		}
	}
	return nil
}

func (q *inquiry) otherUnits() []hypothesis {
	// Codes differ in the sixth digit of their constants, and in their calorie.
	unit := func(prior, slack float64, claim string, predict predictor) hypothesis {
		return hypothesis{id: "unit", prior: prior, claim: "another unit: " + claim, predict: predict, slack: func(*observation) float64 { return slack }}
	}
	energies := func(prior, slack float64, name string, factor func(*observation) float64) hypothesis {
		return unit(prior, slack, "energies in "+name, times(model.Quantity.IsEnergy, factor))
	}
	all, system := []hypothesis{energies(0.006, 0, "k_B T", func(o *observation) float64 { return o.run.tau })}, q.lead.System
	if q.lead.run.kind == model.Trap {
		all = append(all,
			energies(0.02, 0, "ħω", func(o *observation) float64 { return 1 / math.Sqrt(o.run.omegaSquared[0]) }),
			unit(0.01, 0, "lengths in √(ħ/mω)", inLengths(func(r *run) float64 { return math.Sqrt(r.mass * math.Sqrt(r.omegaSquared[0])) })))
	}
	if system.EnergyUnit() == "" {
		return all
	}
	for _, other := range []model.EnergyUnit{model.Hartree, model.MilliHartree, model.Rydberg, model.ElectronVolt, model.MilliElectronVolt,
		model.Kelvin, model.Wavenumber, model.Terahertz, model.KilojoulePerMole, model.KilocaloriePerMole} {
		name, slack, factor := string(other), 2e-6, toFloat(system.EnergyUnit().Joules())/toFloat(other.Joules())
		switch other {
		case model.Kelvin:
			name = "kelvin"
		case model.KilocaloriePerMole:
			slack = 4e-4
		}
		all = append(all, energies(0.03, slack, fmt.Sprintf("%s (--energy-unit %s)", name, other), constant(factor)))
	}
	for _, other := range []model.LengthUnit{model.Bohr, model.Angstrom, model.Nanometre} {
		factor := toFloat(system.LengthUnit().Metres()) / toFloat(other.Metres())
		all = append(all, unit(0.03, 2e-6, fmt.Sprintf("lengths in %s (--length-unit %[1]s)", other), inLengths(func(*run) float64 { return factor })))
	}
	return all
}

// inLengths predicts the moments of a code whose lengths are a factor larger.
func inLengths(factor func(*run) float64) predictor {
	return func(o *observation, _ Estimator) float64 {
		powers := map[model.Quantity]float64{model.X: 1, model.X2: 2, model.Gyration: 2, model.Corr: 2, model.X4: 4}
		return o.exact * math.Pow(factor(o.run), powers[o.quantity.Family()])
	}
}
