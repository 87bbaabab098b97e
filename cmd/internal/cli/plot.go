package cli

import (
	"errors"

	"github.com/spf13/cobra"

	"github.com/beadref/beadref/cmd/internal/charts"
	"github.com/beadref/beadref/cmd/internal/figure"
)

func newPlotCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "plot",
		Short: "Draw certified values along a swept parameter",
		Example: `  beadref plot -n 4 --beads 4,8,16,inf --tau 0.5:10:0.1 -o energy.svg
  beadref plot -n 4 --tau 5 --beads 2,4,8,16,32,64,128 --propagator pa,4a --quantities E_T,E_H --relative -o error.png`,
		Long: "Every other swept parameter gets a curve for each of its values.",
		Args: cobra.NoArgs,
	}
	system, engine := addSystemFlags(cmd), addEngineFlags(cmd, "E_T")
	var options charts.QuantityOptions
	flags := cmd.Flags()
	flags.StringVar(&engine.quantities, "quantity", "E_T", "another name for --quantities")
	path := flags.StringP("output", "o", "", "the file to write: FILE.svg, .png or .pdf")
	flags.StringVar(&options.X, "x", "", "n, d, beads, tau or temperature (default: the one with the most values)")
	flags.BoolVar(&options.Relative, "relative", false, "draw the relative error against the continuum, on logarithmic axes")
	flags.BoolVar(&options.LogX, "log-x", false, "use a logarithmic x axis")
	flags.BoolVar(&options.LogY, "log-y", false, "use a logarithmic y axis")
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		sweep, engineOptions, err := readRequest(system, engine)
		if err != nil {
			return err
		}
		if *path == "" {
			return errors.New("the file to write is missing; give -o FILE.svg, .png or .pdf")
		}
		if _, err := figure.FormatOf(*path); err != nil {
			return err
		}
		bar := newProgress("plot", sweep.Len())
		defer bar.clear()
		options.Engine, options.Progress = engineOptions, bar.step
		drawing, err := charts.Quantities(cmd.Context(), sweep, options)
		if err != nil {
			return err
		}
		return drawing.Save(*path)
	}
	return cmd
}
