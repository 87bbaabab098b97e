package cli

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/beadref/beadref/cmd/internal/paper"
	"github.com/beadref/beadref/cmd/internal/render"
	"github.com/beadref/beadref/cmd/internal/selfcheck"
)

func newPaperCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "paper",
		Short:   "Draw the figures of the paper that beadref is built on",
		Example: "  beadref paper -o figures\n  beadref paper -o figures --image pdf",
		Long: `The paper is "Newton's identity in finite-bead fermionic partition function", by Chaudhary and
Valenzuela. This draws its three figures from certified values, each with its data as a CSV file. It
also shows where float64 loses the paper's formulas, and tests the paper's closing claim: that
the energy needs the same beads for any number of particles, while the specific heat needs
more and more.`,
		Args: cobra.NoArgs,
	}
	folder := cmd.Flags().StringP("output", "o", "", "the folder for the figures, their data and a page that shows them; it is made if need be")
	image := addChoiceFlag(cmd, "image", "the figures' format", "svg", "png", "pdf")
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		if *folder == "" {
			return errors.New("the folder to write is missing; give -o DIR")
		}
		findings, err := paper.Write(cmd.Context(), *folder, *image)
		if err == nil {
			_, err = fmt.Fprintf(cmd.OutOrStdout(), "%s\n\n%s\n\nOpen %s\n", paper.Lead, strings.Join(findings, "\n"), render.OneLine(filepath.Join(*folder, "index.html")))
		}
		return err
	}
	return cmd
}

func newSelfcheckCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "selfcheck",
		Short:   "Check beadref's own formulas by independent routes",
		Example: "  beadref selfcheck",
		Long: `Derives each formula that beadref uses in a second way, such as a direct Gaussian integral over all
permutations, and compares the two. It exits with 1 if any pair disagrees.`,
		Args: cobra.NoArgs,
	}
	format := addFormatFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		outcomes, err := selfcheck.Run(cmd.Context())
		if err == nil {
			err = render.Outcomes(cmd.OutOrStdout(), *format, outcomes)
		}
		if err == nil && slices.ContainsFunc(outcomes, func(o selfcheck.Outcome) bool { return !o.Passed }) {
			return exitFailed
		}
		return err
	}
	return cmd
}
