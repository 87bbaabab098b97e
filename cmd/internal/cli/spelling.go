package cli

import (
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/beadref/beadref/cmd/internal/words"
)

// otherNames are what people call the flags, where that can mean only one thing.
var otherNames = words.ByMember(map[string]string{
	"n":           "particles nparticles n-particles num-particles npart natoms atoms",
	"d":           "dim dims ndim dimension dimensions",
	"beads":       "nbeads n-beads num-beads bead slices nslices timeslices time-slices trotter trotter-number",
	"time-step":   "timestep dtau lattice-spacing",
	"temperature": "temp",
	"statistics":  "statistic stats",
	"hbar-omega":  "hbaromega",
	"energy-unit": "energy-units",
	"length-unit": "length-units",
	"box":         "box-length box-size",
	"rs":          "r-s",
	"quantities":  "quantity observables observable",
	"quantity":    "quantities",
	"output":      "out",
	"log-x":       "logx",
	"log-y":       "logy",
})

// flagAdvice is for names that may mean several things, or something that is said in another way.
// It serves a command that has the first flag that it names.
var flagAdvice = words.ByMember(map[string]string{
	"-n for the number of particles, or --beads for the number of beads": "N",
	"--beads, or --mass": "M m",
	"--beads":            "p nb replicas",
	"--temperature, or --tau for its inverse": "T t kt",
	"--beta, or --beads":                      "b",
	"-d":                                      "D",
	"--box":                                   "L length side",
	"--omega, or --hbar-omega if it has a unit": "w frequency freq",
	"--spring":                       "k spring-constant",
	"--coupling":                     "lambda interaction",
	"--potential":                    "V well",
	"--propagator":                   "action integrator",
	"--quantities":                   "q estimator estimators energy",
	"--digits":                       "precision prec dps",
	"--rtol":                         "tol tolerance",
	"--energy-unit or --length-unit": "unit units",
	"--format json":                  "json",
	"--format csv":                   "csv",
	"--format":                       "f",
	"--statistics fermi":             "fermi fermion fermions",
	"--statistics bose":              "bose boson bosons",
	"--statistics boltzmann":         "boltzmann distinguishable",
	"--time-step, which is the step in imaginary time, τ over the beads": "dt eps epsilon a step",
})

// commandAdvice is for words that are not near the command that they mean.
var commandAdvice = words.ByMember(map[string]string{
	"eval":          "evaluate compute calculate calc run exact value values energy",
	"validate":      "check test judge",
	"plot":          "draw graph figure chart",
	"golden":        "table tables",
	"golden write":  "write generate create",
	"golden verify": "verify",
	"golden diff":   "diff",
	"golden list":   "list ls",
	"golden export": "export",
	"selfcheck":     "selftest self-test",
	"--version":     "version",
})

// plainFlag forgives capitals and underscores, except in a single letter, whose case is its meaning.
func plainFlag(name string) string {
	if len(name) == 1 {
		return name
	}
	return strings.ReplaceAll(strings.ToLower(name), "_", "-")
}

// acceptOtherNames lets a command's flags be called by their other names. Its own names come first.
func acceptOtherNames(cmd *cobra.Command) {
	own := flagNames(cmd)
	cmd.Flags().SetNormalizeFunc(func(_ *pflag.FlagSet, name string) pflag.NormalizedName {
		for _, meant := range []string{plainFlag(name), otherNames[plainFlag(name)]} {
			if slices.Contains(own, meant) {
				return pflag.NormalizedName(meant)
			}
		}
		return pflag.NormalizedName(name)
	})
}

func flagNames(cmd *cobra.Command) (names []string) {
	cmd.Flags().VisitAll(func(flag *pflag.Flag) { names = append(names, flag.Name) })
	return names
}

// dashed writes a flag as it is typed.
func dashed(name string) string {
	if len([]rune(name)) == 1 {
		return "-" + name
	}
	return "--" + name
}
