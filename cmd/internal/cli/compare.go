package cli

import (
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/beadref/beadref/cmd/internal/charts"
	"github.com/beadref/beadref/cmd/internal/figure/imagefile"
	"github.com/beadref/beadref/cmd/internal/render"
	"github.com/beadref/beadref/compare"
)

type compareFlags struct {
	system                  *systemFlags
	options                 compare.Options
	bits, quantities, image string
	format                  *string
	noWorkLimit             *bool
}

func newCompareCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "compare",
		Short: "Show how many digits ordinary double precision (float64) gets right",
		Example: `  beadref compare -n 100 --beads 16 --tau 10
  beadref compare -n 1:100 --beads 16 --tau 1 --plot digits.svg
  beadref compare -n 1 --beads 16 --tau 0.001
  beadref compare -n 20 --beads 16 --tau 1 --quantities 'x2,density(0:6:2),cycle(1:3)'
  beadref compare -n 100 -d 3 --beads 16 --tau 1:10 --method stable --quantities lnZ,E_T --min-digits 12`,
		Long: `Many codes take their reference values from a recursion over the number of particles. This runs that
recursion (newton), the product formula for one dimension (closed) and a form that keeps its digits
(stable) in float64, and counts their correct digits against certified values. It runs the first two
with more bits too, to show how many they need.

Two losses are reported apart. The propagator loses digits when the time step is small, already
for one particle. The recursion over particles loses them to the alternating signs of fermions.`,
		Args: cobra.NoArgs,
	}
	f := &compareFlags{system: addSystemFlags(cmd)}
	flags := cmd.Flags()
	flags.StringVar(&f.bits, "bits", "64,113,256", "also run the formulas with these numbers of bits, or none; float64 has 53")
	flags.StringSliceVar(&f.options.Methods, "method", nil, "which formulas to run: any of newton, closed and stable, with commas between (default all)")
	flags.StringVar(&f.quantities, "quantities", defaultQuantities, quantitiesUsage)
	flags.IntVar(&f.options.Target, "min-digits", 0, "exit with 1 if any run has fewer correct digits than this")
	flags.StringVar(&f.image, "plot", "", "also draw the digits, into a .svg, .png or .pdf file; it is a heat map if both n and the temperature vary")
	f.format, f.noWorkLimit = addFormatFlag(cmd), addWorkLimitFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, _ []string) error { return f.run(cmd) }
	return cmd
}

func (f *compareFlags) readOptions() error {
	f.options.NoWorkLimit = *f.noWorkLimit
	for text := range strings.SplitSeq(f.bits, ",") {
		bits, err := strconv.Atoi(strings.TrimSpace(text))
		if err == nil {
			f.options.Bits = append(f.options.Bits, bits)
		} else if f.bits != "none" {
			return fmt.Errorf("--bits: %.40q is not a whole number; give a list such as 64,256, or none", text)
		}
	}
	if f.options.Target < 0 {
		return errors.New("--min-digits cannot be negative")
	}
	return nil
}

func (f *compareFlags) run(cmd *cobra.Command) error {
	sweep, err := f.system.sweep()
	if err = errors.Join(err, f.readOptions()); err != nil {
		return err
	}
	if f.options.Quantities, err = quantitiesFor(cmd, f.quantities, sweep); err != nil {
		return err
	}
	var chart *charts.Digits
	if f.image != "" {
		if err := imagefile.Check(f.image); err != nil {
			return err
		}
		if chart, err = charts.NewDigits(sweep); err != nil {
			return err
		}
	}
	summary := &compare.Summary{Target: compare.DefaultTarget}
	if f.options.Target > 0 {
		summary.Target = f.options.Target
	}
	err = streamRows(cmd, sweep.Len(), func(out io.Writer, bar *progress) error {
		text := render.NewComparison(out, *f.format, sweep, f.options.Quantities, summary)
		if err := compare.Sweep(cmd.Context(), sweep, f.options, func(row compare.Row) error {
			defer bar.step()
			if chart != nil {
				return errors.Join(chart.Add(row), text.Add(row))
			}
			return text.Add(row)
		}); err != nil {
			return err
		}
		return text.Close()
	})
	if err == nil && chart != nil {
		err = imagefile.Save(f.image, chart.Figure(f.options.Quantities))
	}
	if err == nil && f.options.Target > 0 && !summary.Met() {
		fmt.Fprintf(cmd.ErrOrStderr(), "beadref: not every run keeps %d digits\n", summary.Target)
		return exitFailed
	}
	return err
}
