package words

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/beadref/beadref/model"
)

// quantityWords are what people call the quantities, in lower case and without underscores, hyphens or spaces.
var quantityWords = ByMember(map[string]string{
	"E_T": "energy e et totalenergy thermodynamicenergy internalenergy u", "E_H": "eh hamiltonianenergy",
	"C_T": "c ct cv specificheat heatcapacity heat", "C_H": "ch",
	"Z": "partitionfunction", "lnZ": "logz", "F": "freeenergy", "S": "entropy", "sign": "averagesign",
	"V": "potential potentialenergy epot", "K": "kinetic kineticenergy ekin", "mu": "μ chemicalpotential",
	"x": "<x>", "x2": "x^2 <x^2> <x2> x**2", "x4": "x^4 <x^4> <x4> x**4", "W2": "w^2 <w^2>", "superfluid": "superfluidfraction",
	"corr": "correlation correlator", "cycle": "cycles", "occupation": "occupations",
})

// twoEstimators are the words that leave the estimator open, and the note that each draws.
var twoEstimators = ByMember(map[string]string{
	"the thermodynamic energy, which the primitive and the virial estimator both measure. E_H is the Hamiltonian one": "energy e totalenergy internalenergy u",
	"the specific heat from the thermodynamic energy. C_H is that from the Hamiltonian one":                           "c cv specificheat heatcapacity heat",
})

// listedName finds each name in a list of quantities, with its argument if it has one.
var listedName = regexp.MustCompile(`([^,(]+)(\([^)]*\)?)?`)

// Quantities reads a list in which a quantity may be called by a word. It tells note how
// it has read a word that is open to doubt.
func Quantities(list string, note func(string)) ([]model.Quantity, error) {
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
		if meaning := twoEstimators[word]; meaning != "" {
			note(fmt.Sprintf("%s is read as %s, %s.", strings.TrimSpace(name), meant, meaning))
		}
		return meant + item[len(name):]
	})
	quantities, err := model.ParseQuantities(list)
	if err != nil && len(slip) > 0 && strings.HasPrefix(err.Error(), "unknown quantity") {
		unknown, choices, _ := strings.Cut(err.Error(), "; choose")
		err = fmt.Errorf("%s; %s Otherwise choose%s", unknown, DidYouMean(slip, ""), choices)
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
	for _, near := range Nearest(word, words) {
		if name, known := quantityWords[near]; known {
			near = name
		}
		meant = append(meant, near)
	}
	slices.Sort(meant)
	return slices.Compact(meant)
}
