package cli

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/beadref/beadref/bigcalc"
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
	flags.SortFlags = false
	flags.StringVarP(&spec.N, "n", "n", "", "particles: 100, species 6+4, a list 2,4 or a range 1:100")
	flags.StringVarP(spec.Field("d"), "d", "d", "", "dimensions (default 1)")
	flags.StringVar(&spec.Beads, "beads", "", "beads: 16, inf for the continuum, or a list 4,8,inf")
	flags.StringVar(&spec.Tau, "tau", "", "inverse temperature ħω/kT: 10, 1/3, a range 0.5:10:0.5, or 1/kT as 1000/Ha")
	flags.StringVar(&s.beta, "beta", "", "another name for --tau")
	flags.StringVar(&spec.Propagator, "propagator", "", "pa, 4a, ti, or stages such as 'V(1/2) T(1) V(1/2)' (default pa)")
	flags.StringVar(&spec.Statistics, "statistics", "", "fermi, bose or boltzmann (default fermi)")
	flags.StringVar(&spec.Xi, "xi", "", "exchange weight of fictitious identical particles")
	flags.StringVar(&spec.Omega, "omega", "", "trap frequencies in units of ω, one per axis: 1,1.25,0.5")
	flags.StringVar(&spec.Coupling, "coupling", "", "λ of the pair potential λ|xi−xj|²/2, in units of mω²")
	flags.StringVar(&spec.Temperature, "temperature", "", "temperature: 17.4K or 10:30:5K; in reduced units a bare 1/τ")
	flags.StringVar(&spec.HbarOmega, "hbar-omega", "", "trap quantum ħω: 3meV")
	flags.StringVar(&spec.TimeStep, "time-step", "", "time step or lattice spacing: with --beads it gives τ, and with --tau the beads")
	flags.StringVar(&spec.Spring, "spring", "", "spring constant, one or one per axis; in atomic units if the temperature has a unit")
	flags.StringVar(&spec.Mass, "mass", "", "particle mass: 4.0026amu, or a bare number in reduced or atomic units (default 1)")
	flags.StringVar(&spec.Box, "box", "", "free particles in a periodic box of this side, or these sides: 5, 14.3angstrom or 4,4,8")
	flags.StringVar(&spec.Twist, "twist", "", "phase across the box in turns, one or one per axis: 1/2 is antiperiodic")
	flags.StringVar(&spec.Rs, "rs", "", "electron gas in a periodic box, at this Wigner–Seitz radius in bohr")
	flags.StringVar(&spec.Theta, "theta", "", "with --rs, the temperature over the Fermi energy")
	flags.StringVar(&spec.Potential, "potential", "", "a polynomial well in place of the trap, the same on each axis: 'x^4 - 4*x^2'")
	flags.StringVar(&spec.EnergyUnit, "energy-unit", "", "hartree, mHa, Ry, eV, meV, K, cm-1, THz, kJ/mol or kcal/mol")
	flags.StringVar(&spec.LengthUnit, "length-unit", "", "bohr, angstrom or nm (default: the box's unit, or bohr)")
	completeWith(cmd, "propagator", "pa", "4a", "ti")
	completeWith(cmd, "statistics", "fermi", "bose", "boltzmann")
	completeWith(cmd, "energy-unit", "hartree", "mHa", "Ry", "eV", "meV", "K", "cm-1", "THz", "kJ/mol", "kcal/mol")
	completeWith(cmd, "length-unit", "bohr", "angstrom", "nm")
	return s
}

// spec returns the flags as given; those left out are empty.
func (s *systemFlags) spec() (model.Spec, error) {
	spec := s.given
	switch {
	case s.beta == "":
	case spec.Tau != "":
		return spec, errors.New("--tau conflicts with --beta; they are the same thing, so give one of them")
	case spec.Temperature != "":
		return spec, errors.New("--beta conflicts with --temperature; give one of them")
	default:
		spec.Tau = s.beta
		if hasUnit := regexp.MustCompile(`/\s*\pL`).MatchString(s.beta); spec.HbarOmega != "" && !hasUnit {
			fmt.Fprintln(s.cmd.ErrOrStderr(), "beadref: a --beta without a unit means βħω, the ratio of ħω to k_B T. For β itself give its unit, as in --beta 1000/Ha.")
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
	quantitiesUsage   = "a list from Z, lnZ, E_T, E_H, C_T, C_H, F, S, V and sign, which are 'all'; K, mu, gap, x, x2, x4, gyration, pressure, W2, superfluid; " +
		"and corr, density, radial, cycle and occupation, with arguments as in 'density(-3:3:0.1)'"
)

func addEngineFlags(cmd *cobra.Command, quantities string) *engineFlags {
	e := &engineFlags{cmd: cmd}
	cmd.Flags().IntVar(&e.digits, "digits", bigcalc.DefaultDigits, "significant digits, each one proved")
	cmd.Flags().StringVar(&e.quantities, "quantities", quantities, quantitiesUsage)
	e.method = addChoiceFlag(cmd, "method", "how to sum over the levels", "auto", "closed", "newton", "positive", "projection", "regrid")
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

// quantitiesFor reads --quantities. Its default leaves out what the systems do not have.
func quantitiesFor(cmd *cobra.Command, list string, sweep *model.Sweep) ([]model.Quantity, error) {
	quantities, err := model.ParseQuantities(list)
	if first, invalid := sweep.At(0); invalid == nil && !cmd.Flags().Changed("quantities") && list == cmd.Flag("quantities").DefValue {
		quantities = slices.DeleteFunc(quantities, func(q model.Quantity) bool { return first.Undefined(q) != "" })
	}
	return quantities, err
}

func addWorkLimitFlag(cmd *cobra.Command) *bool {
	return cmd.Flags().Bool("no-work-limit", false, "run even if the estimate is hours or many gigabytes")
}

// addFormatFlag adds --format, whose value is "text", "json" or "csv".
func addFormatFlag(cmd *cobra.Command) *string {
	return addChoiceFlag(cmd, "format", "output", "text", "json", "csv")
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
		return fmt.Errorf("choose from %s", strings.Join(c.allowed, ", "))
	}
	c.value = word
	return nil
}

func completeWith(cmd *cobra.Command, flag string, words ...string) {
	cobra.CheckErr(cmd.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(words, cobra.ShellCompDirectiveNoFileComp)))
}
