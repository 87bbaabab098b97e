package validate

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/beadref/beadref/model"
	"github.com/beadref/beadref/validate/internal/runinput"
	"github.com/beadref/beadref/validate/internal/tabular"
)

// An estimator is an expression of columns whose mean is the energy.
type estimator struct {
	text string
	form linear
	// reweighs is false if weighting it by the sign gives a wrong fermion energy.
	reweighs bool
}

// A recipe lists ways to form one estimator, the best first. For pa in a harmonic
// trap, the potential and each kinetic energy average to E_T/2.
type recipe struct {
	texts           []string
	reweighs        bool
	needsNoExchange bool
}

var (
	ipiRecipes = []recipe{
		{texts: []string{"potential - virial_fq", "-2*virial_fq", "2*potential"}, reweighs: true},
		{texts: []string{"potential + kinetic_td", "kinetic_td - virial_fq"}},
		{texts: []string{"potential + kinetic_cv"}, needsNoExchange: true},
	}
	suzukiChinRecipes = []recipe{{texts: []string{"potential_tdsc + kinetic_tdsc"}, needsNoExchange: true}}
	pimdBRecipes      = []recipe{
		{texts: []string{"kinetic + potential"}},
		{texts: []string{"virial + potential"}, reweighs: true},
	}
	delMaestroRecipes = []recipe{{texts: []string{"E"}, reweighs: true}}
)

func hasColumn(names []string, name string) bool {
	_, length := findColumn(name, names)
	return length == len(name)
}

func (s *session) isPimdB(reader *tabular.Reader) bool {
	has := func(name string) bool { return hasColumn(reader.Names, name) }
	return s.input.IsPimdB || s.Energy == "" && reader.Code == "" && has("step") && has("potential") && (has("kinetic") || has("virial"))
}

// A plan says how to read one table of a time series.
type plan struct {
	kind       string
	system     model.System
	estimators []estimator
	sign       int // a column, or −1
	columns    []Column
}

func (s *session) planSeries(file string, reader *tabular.Reader) (*plan, error) {
	p := &plan{kind: cmp.Or(string(reader.Code), "time series"), sign: -1}
	recipes, unit := s.recipesFor(file, reader, p)
	if s.Energy != "" {
		recipes = []recipe{{texts: []string{s.Energy}, reweighs: true}}
	}
	if recipes == nil {
		return nil, fmt.Errorf("say which columns make the energy with --energy, such as --energy 'a + b'; the columns are %.300s", strings.Join(reader.Names, ", "))
	}
	spec := s.System
	if p.kind == string(tabular.IPI) || p.kind == "pimd-b" {
		spec.D = cmp.Or(spec.D, "3")
	}
	system, err := spec.System()
	if err != nil {
		return nil, err
	}
	exchanges := system.Xi().Sign() != 0 && slices.Max(system.Species()) > 1
	if err := p.chooseEstimators(recipes, reader.Names, exchanges); err != nil {
		return nil, err
	}
	if err := s.chooseSign(p, reader, exchanges); err != nil {
		return nil, err
	}
	if p.system, err = p.convertUnits(spec, reader.Names, unit); err != nil {
		return nil, err
	}
	s.warnOfEstimators(reader, p, exchanges)
	return p, nil
}

// recipesFor returns the estimators of a known code, and the unit of the columns
// that state none. It is empty where they are in the system's.
func (s *session) recipesFor(file string, reader *tabular.Reader, p *plan) ([]recipe, string) {
	switch {
	case reader.Code == tabular.IPI && (s.input.SuzukiChin || s.Input == nil && hasColumn(reader.Names, "kinetic_tdsc")):
		if s.Input == nil {
			s.note("These are Suzuki–Chin estimators: a run with P beads needs --propagator 4a and --beads P/2.")
		}
		return suzukiChinRecipes, "hartree"
	case reader.Code == tabular.IPI:
		return ipiRecipes, "hartree"
	case reader.Code == tabular.DelMaestro:
		s.note("DelMaestro's code uses Suzuki–Chin by default: P slices then need --propagator 4a and --beads P/2. Only a canonical run has an exact answer here.")
		return delMaestroRecipes, "K"
	case reader.Code == tabular.LAMMPS:
		s.note("LAMMPS writes one log for each bead. Logs are never combined: each is judged as the whole system, in the system's energy unit.")
	case s.isPimdB(reader):
		p.kind = "pimd-b"
		if s.input.IsPimdB {
			return pimdBRecipes, s.input.EnergyUnit
		}
		if gives(s.System, "spring") && s.System.EnergyUnit == "" {
			s.note(file + ": energies are taken to be in kelvin, as pimd-b writes by default; give --energy-unit or --input otherwise.")
			return pimdBRecipes, "K"
		}
		return pimdBRecipes, ""
	}
	return nil, ""
}

func (p *plan) chooseEstimators(recipes []recipe, names []string, exchanges bool) error {
	var cause error
	for _, r := range recipes {
		if r.needsNoExchange && exchanges {
			cause = cmp.Or(cause, fmt.Errorf("%s holds only without exchange; if the particles are distinguishable, give --statistics boltzmann", r.texts[0]))
			continue
		}
		for _, text := range r.texts {
			form, err := parseLinear(text, names)
			if cause = cmp.Or(cause, err); err == nil {
				p.estimators = append(p.estimators, estimator{text, form, r.reweighs})
				break
			}
		}
	}
	if len(p.estimators) == 0 {
		return fmt.Errorf("no estimator of the energy can be formed (see --energy): %w", cause)
	}
	return nil
}

func (s *session) chooseSign(p *plan, reader *tabular.Reader, exchanges bool) error {
	name := s.Sign
	if name == "" && reader.Code == tabular.IPI && exchanges && hasColumn(reader.Names, "fermionic_sign") {
		name = "fermionic_sign"
	}
	if name == "" {
		if s.ReweightedOnly {
			return errors.New("--reweighted-only needs --sign")
		}
		return nil
	}
	if !exchanges {
		return errors.New("--sign needs particles that exchange; give --statistics fermi and more than one particle")
	}
	var length int
	if p.sign, length = findColumn(name, reader.Names); length != len(name) || p.sign < 0 {
		return fmt.Errorf("--sign: there is not exactly one column %.40q; the columns are %.300s", name, strings.Join(reader.Names, ", "))
	}
	return nil
}

// convertUnits scales the estimators to the system's unit, which is that of the
// first column used unless flags choose one. It also records how each column is read.
func (p *plan) convertUnits(spec model.Spec, names []string, otherwise string) (model.System, error) {
	units := make([]string, len(names))
	for i, name := range names {
		role := "ignored"
		if i == p.sign {
			role = "sign"
		}
		if slices.ContainsFunc(p.estimators, func(e estimator) bool { return e.form.factors[i] != 0 }) {
			_, units[i] = splitUnit(name)
			if role, units[i] = "energy", cmp.Or(units[i], otherwise); units[i] != "" {
				role, spec = "energy in "+units[i], inUnit(spec, units[i])
			}
		}
		p.columns = append(p.columns, Column{name, role})
	}
	system, err := spec.System()
	for i, unit := range units {
		size := runinput.Joules(unit)
		switch {
		case unit == "" || err != nil:
			continue
		case size == nil:
			return system, fmt.Errorf("the column %.40q has the unknown unit %.40q", names[i], unit)
		case system.EnergyUnit() == "":
			return system, fmt.Errorf("the column %.40q is in %s, so give the size of the trap too: --hbar-omega, or --spring with --mass", names[i], unit)
		}
		scale, _ := new(big.Rat).Quo(size, system.EnergyUnit().Joules()).Float64()
		for _, e := range p.estimators {
			if e.form.factors[i] != 0 {
				e.form.factors[i] *= scale
			}
		}
	}
	return system, err
}

// warnOfEstimators speaks up where the user's choice, or the lack of one, is not
// valid for the run.
func (s *session) warnOfEstimators(reader *tabular.Reader, p *plan, exchanges bool) {
	if reader.Code != tabular.IPI || !exchanges {
		return
	}
	switch energy := strings.ToLower(s.Energy); {
	case strings.Contains(energy, "kinetic_cv"):
		s.warnings = append(s.warnings, "kinetic_cv is valid only without exchange; use potential - virial_fq.")
	case strings.Contains(energy, "kinetic_td") && p.sign >= 0:
		p.estimators[0].reweighs = false
	case p.sign < 0 && p.system.Xi().Sign() < 0:
		s.warnings = append(s.warnings, "i-PI samples bosons or distinguishable particles, and this file has no fermionic_sign, yet it was judged as fermions; see --statistics.")
	}
}
