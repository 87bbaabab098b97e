package cli

import (
	"errors"

	"github.com/spf13/cobra"

	"github.com/beadref/beadref/cmd/internal/charts"
	"github.com/beadref/beadref/cmd/internal/figure/imagefile"
)

func newPlotCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "plot",
		Short: "Draw certified values along a parameter, or along a quantity's argument",
		Example: `  beadref plot -n 4 --beads 4,8,16,inf --tau 0.5:10:0.1 -o energy.svg
  beadref plot -n 6 --beads 4,16,inf --tau 5 --quantities 'density(-5:5:0.05)' -o shells.svg
  beadref plot -n 33 -d 3 --rs 2 --theta 0.1:4:0.1 --quantities E_T,C_T -o gas.pdf
  beadref plot -n 4 --tau 5 --beads 2,4,8,16,32,64 --propagator pa,4a --relative -o error.png`,
		Long: `Give a list or a range for a parameter, or for the argument of a quantity. The one with the most
values runs along the horizontal axis, and every other gets a curve for each of its values.
Quantities share a panel if they have the same unit. A value that does not exist is left out of the
figure, and a warning says why.`,
		Args: cobra.NoArgs,
	}
	system, engine := addSystemFlags(cmd), addEngineFlags(cmd, "E_T")
	var options charts.QuantityOptions
	flags := cmd.Flags()
	path := flags.StringP("output", "o", "", "the file to write; its name ends in .svg, .png or .pdf")
	flags.StringVarP(&options.X, "x", "x", "", "what runs along the horizontal axis: n, d, beads, time-step, tau, temperature, rs, theta, or argument")
	flags.BoolVar(&options.Relative, "relative", false, "draw the relative error against the continuum, on logarithmic axes; for a trap only")
	flags.BoolVar(&options.LogX, "log-x", false, "make the horizontal axis logarithmic")
	flags.BoolVar(&options.LogY, "log-y", false, "make the vertical axis logarithmic")
	completeWith(cmd, "x", "n", "d", "beads", "time-step", "tau", "temperature", "rs", "theta", "argument")
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		sweep, engineOptions, err := readRequest(system, engine)
		if err != nil {
			return err
		}
		if *path == "" {
			return errors.New("the file to write is missing; give -o FILE.svg, .png or .pdf")
		}
		if err := imagefile.Check(*path); err != nil {
			return err
		}
		bar := newProgress("plot", sweep.Len())
		defer bar.clear()
		options.Engine, options.Progress = engineOptions, bar.step
		options.Warn = func(sentence string) {
			bar.clear()
			warn(cmd, sentence)
		}
		drawing, err := charts.Quantities(cmd.Context(), sweep, options)
		if err != nil {
			return err
		}
		return imagefile.Save(*path, drawing)
	}
	return cmd
}
