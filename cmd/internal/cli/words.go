package cli

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/beadref/beadref/cmd/internal/words"
	"github.com/beadref/beadref/model"
)

func readQuantities(cmd *cobra.Command, list string) ([]model.Quantity, error) {
	return words.Quantities(list, func(note string) { warn(cmd, note) })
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
