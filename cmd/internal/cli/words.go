package cli

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/beadref/beadref/model"
)

// quantityWords are what people call the quantities, in lower case and without underscores, hyphens or spaces.
var quantityWords = byMember(map[string]string{
	"E_T": "energy e et totalenergy thermodynamicenergy internalenergy u", "E_H": "eh hamiltonianenergy",
	"C_T": "c ct cv specificheat heatcapacity heat", "C_H": "ch",
	"Z": "partitionfunction", "lnZ": "logz", "F": "freeenergy", "S": "entropy", "sign": "averagesign",
	"V": "potential potentialenergy epot", "K": "kinetic kineticenergy ekin", "mu": "μ chemicalpotential",
	"x": "<x>", "x2": "x^2 <x^2> <x2> x**2", "x4": "x^4 <x^4> <x4> x**4", "W2": "w^2 <w^2>", "superfluid": "superfluidfraction",
	"corr": "correlation correlator", "cycle": "cycles", "occupation": "occupations",
})

// twoEstimators are the words that leave the estimator open, and the note that each draws.
var twoEstimators = byMember(map[string]string{
	"the thermodynamic energy, which the primitive and the virial estimator both measure. E_H is the Hamiltonian one": "energy e totalenergy internalenergy u",
	"the specific heat from the thermodynamic energy. C_H is that from the Hamiltonian one":                           "c cv specificheat heatcapacity heat",
})

// listedName finds each name in a list of quantities, with its argument if it has one.
var listedName = regexp.MustCompile(`([^,(]+)(\([^)]*\)?)?`)

// readQuantities reads a list in which a quantity may be called by a word.
func readQuantities(cmd *cobra.Command, list string) ([]model.Quantity, error) {
	var slip []string
	list = listedName.ReplaceAllStringFunc(list, func(item string) string {
		name := listedName.FindStringSubmatch(item)[1]
		word := strings.NewReplacer("_", "", "-", "", " ", "").Replace(strings.ToLower(name))
		meant, known := quantityWords[word]
		if _, err := model.ParseQuantities(item); !known && err != nil && slip == nil {
			slip = nearestQuantities(word)
		}
		if !known {
			return item
		}
		if note := twoEstimators[word]; note != "" {
			warn(cmd, fmt.Sprintf("%s is read as %s, %s.", strings.TrimSpace(name), meant, note))
		}
		return meant + item[len(name):]
	})
	quantities, err := model.ParseQuantities(list)
	if err != nil && len(slip) > 0 && strings.HasPrefix(err.Error(), "unknown quantity") {
		unknown, choices, _ := strings.Cut(err.Error(), "; choose")
		err = fmt.Errorf("%s; %s Otherwise choose%s", unknown, didYouMean(slip, ""), choices)
	}
	return quantities, err
}

func nearestQuantities(word string) (meant []string) {
	if strings.Contains(word, "vir") || strings.Contains(word, "prim") {
		return []string{"E_T, which the primitive and the virial estimator both measure"}
	}
	words := strings.Fields("density radial gyration pressure superfluid cycle occupation corr sign gap")
	for other := range quantityWords {
		words = append(words, other)
	}
	for _, near := range nearest(word, words) {
		if name, known := quantityWords[near]; known {
			near = name
		}
		meant = append(meant, near)
	}
	slices.Sort(meant)
	return slices.Compact(meant)
}

// Distinguishable particles are Boltzmann particles, except that their Z is n! times larger.

func isDistinguishable(statistics string) bool {
	return slices.Contains([]string{"distinguishable", "dist"}, strings.ToLower(strings.TrimSpace(statistics)))
}

func asksForDistinguishable(cmd *cobra.Command) bool {
	return isDistinguishable(cmd.Flag("statistics").Value.String())
}

// countsLabels reports whether the factor n! is in a quantity.
func countsLabels(q model.Quantity) bool {
	return slices.Contains([]model.Quantity{model.Z, model.LnZ, model.F, model.S, model.Mu}, q)
}

func errCountsLabels(q model.Quantity) error {
	return fmt.Errorf("%s of distinguishable particles depends on whether their Z is divided by n!. If it is, give --statistics boltzmann. "+
		"If it is not, leave --statistics out and make each particle a species, as in -n 1+1+1", q)
}
