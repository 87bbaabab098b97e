package cli

import (
	"cmp"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// otherNames are what people call the flags, where that can mean only one thing.
var otherNames = byMember(map[string]string{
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
var flagAdvice = byMember(map[string]string{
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
var commandAdvice = byMember(map[string]string{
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

// byMember turns groups of words, each under its meaning, into the meaning of each word.
func byMember(groups map[string]string) map[string]string {
	meanings := map[string]string{}
	for meaning, words := range groups {
		for word := range strings.FieldsSeq(words) {
			meanings[word] = meaning
		}
	}
	return meanings
}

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

// nearest returns the words that a typed one may be a slip for, or the start of.
func nearest(typed string, words []string) (best []string) {
	typed = strings.ToLower(typed)
	fewest := min(max(len(typed)/3, 1), 3)
	for _, word := range words {
		lower := strings.ToLower(word)
		if len(typed) < 2 || len(typed) > 100 || len(word) < 2 {
			continue
		}
		slips := slipsBetween(typed, lower)
		if strings.HasPrefix(lower, typed) || len(word) > 3 && strings.HasPrefix(typed, lower) {
			slips = min(slips, 1)
		} else if slips > 0 && len(typed) == 2 && len(word) == 2 {
			continue
		}
		if slips < fewest {
			best, fewest = nil, slips
		}
		if slips == fewest {
			best = append(best, word)
		}
	}
	return best
}

// slipsBetween counts the letters added, dropped, changed or swapped with their neighbour.
func slipsBetween(a, b string) int {
	slips := make([][]int, len(a)+1)
	for i := range slips {
		slips[i] = make([]int, len(b)+1)
		for j := range slips[i] {
			if i == 0 || j == 0 {
				slips[i][j] = i + j
				continue
			}
			slips[i][j] = min(slips[i-1][j], slips[i][j-1], slips[i-1][j-1]) + 1
			if a[i-1] == b[j-1] {
				slips[i][j] = slips[i-1][j-1]
			} else if i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1] {
				slips[i][j] = min(slips[i][j], slips[i-2][j-2]+1)
			}
		}
	}
	return slips[len(a)][len(b)]
}

// didYouMean is a question to end a message with, or else the fallback.
func didYouMean(guesses []string, fallback string) string {
	question := ""
	if len(guesses) > 0 {
		question = "did you mean " + strings.Join(guesses, " or ") + "?"
	}
	return cmp.Or(question, fallback)
}
