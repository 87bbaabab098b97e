package cli

import (
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/beadref/beadref/bigcalc"
	"github.com/beadref/beadref/cmd/internal/render"
	"github.com/beadref/beadref/golden"
	"github.com/beadref/beadref/model"
)

func newEvalCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "eval",
		Short: "Print exact values, with every digit proved",
		Example: `  beadref eval -n 1 --beads 16 --tau 8
  beadref eval -n 100 --beads 16 --tau 10 --propagator 4a --digits 50
  beadref eval -n 100 -d 2 --beads 4,8,16,inf --tau 1:10 --format csv
  beadref eval -n 3 -d 3 --beads 12 --temperature 30K --hbar-omega 3meV --quantities E_T,sign
  beadref eval -n 33 -d 3 --rs 2 --theta 0.25,1 --quantities E_T,sign
  beadref eval -n 1 --potential 'x^4 - 4*x^2 + 4' --beads 16 --tau 8 --quantities 'x2,corr(0:1:1/16)'`,
		Long: `Each value is what a correct path-integral code converges to at this number of beads, rounded to the
digits asked for. Energies are totals over the particles.

A flag that takes a list, such as 4,8,16, or a range, such as 1:100 or 0.5:10:0.5, gives a row for
each combination. The number of particles varies fastest, then the temperature, the beads, the
dimensions and the propagator. With --format json or csv the output is a golden table: see
'beadref golden --help'.`,
		Args: cobra.NoArgs,
	}
	system, engine, format := addSystemFlags(cmd), addEngineFlags(cmd, defaultQuantities), addFormatFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		sweep, options, err := readRequest(system, engine)
		if err != nil {
			return err
		}
		return streamRows(cmd, sweep.Len(), func(out io.Writer, bar *progress) error {
			if *format != "text" {
				return golden.Generate(cmd.Context(), out, sweep, golden.Options{
					Options: options, Format: golden.Format(*format), Unconfirmed: true, Progress: rowReporter(cmd, bar),
				})
			}
			text := render.NewValues(out, sweep, options)
			if err := bigcalc.EvaluateAll(cmd.Context(), sweep, options, func(result bigcalc.Result) error {
				defer bar.step()
				return text.Add(result)
			}); err != nil {
				return err
			}
			return text.Close()
		})
	}
	return cmd
}

func readRequest(system *systemFlags, engine *engineFlags) (*model.Sweep, bigcalc.Options, error) {
	sweep, err := system.sweep()
	if err != nil {
		return nil, bigcalc.Options{}, err
	}
	options, err := engine.options(sweep)
	return sweep, options, err
}

// rowReporter counts the rows of a table, and warns of the first refusal.
func rowReporter(cmd *cobra.Command, bar *progress) func(golden.Row) {
	warned := false
	return func(row golden.Row) {
		for _, reason := range row.Refused {
			if !warned {
				bar.clear()
				fmt.Fprintf(cmd.ErrOrStderr(), "beadref: %v: %s\n", row.System, reason)
			}
			warned = true
		}
		bar.step()
	}
}
