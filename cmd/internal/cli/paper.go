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
		Short:   "Draw the paper's figures from certified values, and measure its closing claim",
		Example: "  beadref paper -o figures\n  beadref paper -o figures --image pdf",
		Args:    cobra.NoArgs,
	}
	folder := cmd.Flags().StringP("output", "o", "", "the folder for the figures, their data and index.html")
	image := addChoiceFlag(cmd, "image", "the figures' format", "svg", "png", "pdf")
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		if *folder == "" {
			return errors.New("the folder to write is missing; give -o DIR")
		}
		findings, err := paper.Write(cmd.Context(), *folder, *image)
		if err == nil {
			_, err = fmt.Fprintf(cmd.OutOrStdout(), "%s\n\n%s\n\nOpen %s\n", paper.Lead, strings.Join(findings, "\n"), filepath.Join(*folder, "index.html"))
		}
		return err
	}
	return cmd
}

func newSelfcheckCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "selfcheck",
		Short:   "Check each step of the paper by an independent route",
		Example: "  beadref selfcheck",
		Args:    cobra.NoArgs,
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
