package cli

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/beadref/beadref/bigcalc"
	"github.com/beadref/beadref/cmd/internal/words"
	"github.com/beadref/beadref/model"
)

// systemFlags are the flags that describe systems.
type systemFlags struct {
	given model.Spec
	beta  string
	cmd   *cobra.Command
}

func addSystemFlags(cmd *cobra.Command) *systemFlags {
	s := &systemFlags{cmd: cmd}
	flags, spec := cmd.Flags(), &s.given
	flags.StringVarP(&spec.N, "n", "n", "", "the number of particles, such as 100; or of each species, as in 6+4; or a list such as 2,4 or a range such as 1:100")
	flags.StringVarP(spec.Field("d"), "d", "d", "", "the number of dimensions (default 1)")
	flags.StringVarP(&spec.Beads, "beads", "P", "", "the number of beads, also called time slices: 16, a list such as 4,8,16, or inf for the continuum, their limit")
	flags.StringVar(&spec.Tau, "tau", "", "the inverse temperature τ = ħω/k_BT, such as 10, 1/3 or the range 0.5:10:0.5; or 1/k_BT with a unit, such as 1000/Ha")
	flags.StringVar(&s.beta, "beta", "", "another name for --tau")
	flags.StringVar(&spec.Propagator, "propagator", "", "the approximation for one time step: pa (primitive, the default), ti (Takahashi–Imada), 4a (a fourth-order one), or your own stages, such as 'V(1/2) T(1) V(1/2)'")
	flags.StringVar(&spec.Statistics, "statistics", "", "fermi (the default), bose, or boltzmann for particles that never exchange")
	flags.StringVar(&spec.Xi, "xi", "", "in place of --statistics, the weight ξ of one exchange: −1 for fermions, 1 for bosons, or any other for fictitious identical particles")
	flags.StringVar(&spec.Omega, "omega", "", "the frequency, or one for each axis as in 1,1.25,0.5, in units of ω")
	flags.StringVar(&spec.Coupling, "coupling", "", "the strength λ of a harmonic pair potential λ|x_i − x_j|²/2, in units of mω²")
	flags.StringVar(&spec.Temperature, "temperature", "", "in place of --tau, the temperature, such as 17.4K or the range 10:30:5K; without a unit it is 1/τ")
	flags.StringVar(&spec.HbarOmega, "hbar-omega", "", "the trap's ħω with a unit, such as 3meV")
	flags.StringVar(&spec.TimeStep, "time-step", "", "the step in imaginary time, τ over the beads, also called the lattice spacing; it may replace either --tau or --beads")
	flags.StringVar(&spec.Spring, "spring", "", "in place of the frequency, the k of kx²/2, or one for each axis; it is in atomic units if the temperature has a unit")
	flags.StringVar(&spec.Mass, "mass", "", "the mass of a particle, such as 4.0026amu; a bare number is in atomic units if another value has a unit (default 1 if none has)")
	flags.StringVar(&spec.Box, "box", "", "free particles in a periodic box with this side, such as 5 or 14.3angstrom, or with one side for each axis, as in 4,4,8")
	flags.StringVar(&spec.Twist, "twist", "", "the phase that a particle gains across the box, in turns, or one for each axis; 1/2 is antiperiodic")
	flags.StringVar(&spec.Rs, "rs", "", "in place of --box, an ideal electron gas with this Wigner–Seitz radius, in bohr")
	flags.StringVar(&spec.Theta, "theta", "", "with --rs, the temperature divided by the Fermi temperature")
	flags.StringVar(&spec.Potential, "potential", "", "the potential as a polynomial in x, such as 'x^4 - 4*x^2'; it is the same on each axis")
	flags.StringVar(&spec.EnergyUnit, "energy-unit", "", "the unit of the energies: hartree, mHa, Ry, eV, meV, K, cm-1, THz, kJ/mol or kcal/mol")
	flags.StringVar(&spec.LengthUnit, "length-unit", "", "the unit of the lengths: bohr, angstrom or nm (default: that of --box, or bohr)")
	completeWith(cmd, "propagator", "pa", "4a", "ti")
	completeWith(cmd, "statistics", "fermi", "bose", "boltzmann")
	completeWith(cmd, "energy-unit", "hartree", "mHa", "Ry", "eV", "meV", "K", "cm-1", "THz", "kJ/mol", "kcal/mol")
	completeWith(cmd, "length-unit", "bohr", "angstrom", "nm")
	return s
}

// spec returns the flags as given; those left out are empty.
func (s *systemFlags) spec() (model.Spec, error) {
	spec := s.given
	if isDistinguishable(spec.Statistics) {
		spec.Statistics = "boltzmann"
		warn(s.cmd, "distinguishable particles are computed as --statistics boltzmann. That gives their energies and their structure, but divides their Z by n!.")
	}
	switch {
	case s.beta == "":
	case spec.Tau != "":
		return spec, errors.New("--tau conflicts with --beta; they are the same thing, so give one of them")
	case spec.Temperature != "":
		return spec, errors.New("--beta conflicts with --temperature; give one of them")
	default:
		spec.Tau = s.beta
		if hasUnit := regexp.MustCompile(`/\s*\pL`).MatchString(s.beta); spec.HbarOmega != "" && !hasUnit {
			warn(s.cmd, "a --beta without a unit means βħω, the ratio of ħω to k_B T. For β itself give its unit, as in --beta 1000/Ha.")
		}
	}
	return spec, nil
}

func (s *systemFlags) sweep() (*model.Sweep, error) {
	spec, err := s.spec()
	if err != nil {
		return nil, err
	}
	return spec.Sweep()
}

// engineFlags are the flags that steer a certified evaluation.
type engineFlags struct {
	cmd         *cobra.Command
	digits      int
	quantities  string
	method      *string
	noWorkLimit *bool
}

const (
	defaultQuantities = "Z,lnZ,E_T,E_H,C_T,C_H"
	quantitiesUsage   = "what to compute, with commas between. Z is the partition function and lnZ its logarithm. E_T is the thermodynamic energy, " +
		"which the primitive and virial estimators measure, and E_H the Hamiltonian one; C_T and C_H are their specific heats. " +
		"F is the free energy, S the entropy, V the potential energy and sign the average sign; 'all' means these ten. " +
		"There are also K (kinetic energy), mu, gap, x, x2, x4, gyration, pressure, W2 (winding) and superfluid, " +
		"and the curves corr(t), density(x), radial(r), cycle(k) and occupation(j), as in 'density(-3:3:0.1)'"
)

func addEngineFlags(cmd *cobra.Command, quantities string) *engineFlags {
	e := &engineFlags{cmd: cmd}
	cmd.Flags().IntVar(&e.digits, "digits", bigcalc.DefaultDigits, "the number of significant digits, each of which is proved")
	cmd.Flags().StringVar(&e.quantities, "quantities", quantities, quantitiesUsage)
	e.method = addChoiceFlag(cmd, "method", "how to sum over the exchanges, which changes only the speed", "auto", "closed", "newton", "positive", "projection", "regrid")
	e.noWorkLimit = addWorkLimitFlag(cmd)
	return e
}

func (e *engineFlags) options(sweep *model.Sweep) (bigcalc.Options, error) {
	if e.digits < 1 {
		return bigcalc.Options{}, fmt.Errorf("--digits: give 1 to %d, not %d", model.MaxDigits, e.digits)
	}
	quantities, err := quantitiesFor(e.cmd, e.quantities, sweep)
	return bigcalc.Options{Digits: e.digits, Quantities: quantities, Method: bigcalc.Method(*e.method), NoWorkLimit: *e.noWorkLimit}, err
}

// quantitiesFor reads --quantities. Its default leaves out what "distinguishable" makes ambiguous.
func quantitiesFor(cmd *cobra.Command, list string, sweep *model.Sweep) ([]model.Quantity, error) {
	quantities, err := readQuantities(cmd, list)
	first, invalid := sweep.At(0)
	if err != nil || invalid != nil {
		return quantities, err
	}
	ambiguous := func(q model.Quantity) bool {
		return countsLabels(q) && asksForDistinguishable(cmd) && (first.Particles() > 1 || slices.Contains(sweep.Varying(), "n"))
	}
	if !cmd.Flags().Changed("quantities") {
		quantities = slices.DeleteFunc(quantities, ambiguous)
	}
	if i := slices.IndexFunc(quantities, ambiguous); i >= 0 {
		return nil, errCountsLabels(quantities[i])
	}
	return quantities, err
}

func addWorkLimitFlag(cmd *cobra.Command) *bool {
	return cmd.Flags().Bool("no-work-limit", false, "run even if the work is estimated at more than an hour or 8 GB")
}

// addFormatFlag adds --format, whose value is "text", "json" or "csv".
func addFormatFlag(cmd *cobra.Command) *string {
	return addChoiceFlag(cmd, "format", "how to print the results", "text", "json", "csv")
}

// A choice is a flag that takes one of a few words.
type choice struct {
	value   string
	allowed []string
}

// addChoiceFlag adds a flag whose default is the first of the allowed words.
func addChoiceFlag(cmd *cobra.Command, name, usage string, allowed ...string) *string {
	c := &choice{allowed[0], allowed}
	cmd.Flags().Var(c, name, usage+": "+strings.Join(allowed, ", "))
	completeWith(cmd, name, allowed...)
	return &c.value
}

func (c *choice) String() string { return c.value }
func (c *choice) Type() string   { return "string" }

func (c *choice) Set(word string) error {
	if word = strings.ToLower(word); !slices.Contains(c.allowed, word) {
		return fmt.Errorf("%.40q is not a choice; %s", word, words.DidYouMean(words.Nearest(word, c.allowed), "choose from "+strings.Join(c.allowed, ", ")))
	}
	c.value = word
	return nil
}

func completeWith(cmd *cobra.Command, flag string, words ...string) {
	cobra.CheckErr(cmd.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(words, cobra.ShellCompDirectiveNoFileComp)))
}
