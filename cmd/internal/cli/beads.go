package cli

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/beadref/beadref/beads"
	"github.com/beadref/beadref/cmd/internal/render"
	"github.com/beadref/beadref/model"
)

// maxAdviceRows limits a sweep in which every row is a search of its own.
const maxAdviceRows = 10_000

func newBeadsCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "beads",
		Short: "Say how many beads you need for a given accuracy",
		Example: `  beadref beads -n 4 -d 3 --tau 5 --rtol 0.001
  beadref beads -n 3 -d 3 --temperature 17.4K --hbar-omega 3meV --quantities E_T,C_T --rtol 0.01
  beadref beads -n 1 --tau 8 --quantities 'x2,gap,corr(1/4)'`,
		Long: `Finds the number of beads from which a quantity stays within --rtol of the continuum, the limit of
infinitely many beads. It answers for the propagators pa, ti and 4a, unless --propagator names one.
It serves the harmonic trap only: a box needs no beads, and a well has no certified continuum.`,
		Args: cobra.NoArgs,
	}
	system := addSystemFlags(cmd)
	tolerance := cmd.Flags().Float64("rtol", 0.001, "the relative error allowed against the continuum")
	list := cmd.Flags().String("quantities", "E_T,E_H", quantitiesUsage)
	format, noWorkLimit := addFormatFlag(cmd), addWorkLimitFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		if system.given.Beads != "" {
			fmt.Fprintln(cmd.ErrOrStderr(), "beadref: --beads is ignored: it is what this command finds")
		}
		if system.given.TimeStep != "" {
			fmt.Fprintln(cmd.ErrOrStderr(), "beadref: --time-step is ignored: it follows from the beads that this command finds")
		}
		system.given.Beads, system.given.TimeStep = "inf", ""
		system.given.Propagator = cmp.Or(system.given.Propagator, "pa,ti,4a")
		if system.given.Potential != "" { // a well has no continuum, which Advise explains
			system.given.Beads = "1"
		}
		sweep, sweepErr := system.sweep()
		quantities, err := readQuantities(cmd, *list)
		if err = errors.Join(sweepErr, err); err != nil {
			return err
		}
		if i := slices.IndexFunc(quantities, countsLabels); i >= 0 && asksForDistinguishable(cmd) {
			return errCountsLabels(quantities[i])
		}
		if sweep.Len() > maxAdviceRows && !*noWorkLimit {
			return fmt.Errorf("%w: %d searches are asked for, and the work limit is %d; sweep fewer values, or pass --no-work-limit", model.ErrLimit, sweep.Len(), maxAdviceRows)
		}
		bar := newProgress("beads", sweep.Len())
		defer bar.clear()
		var all []beads.Advice
		for i := range sweep.Len() {
			row, err := sweep.At(i)
			if err != nil {
				return err
			}
			advice, err := beads.Advise(cmd.Context(), row, beads.Options{Tolerance: *tolerance, Quantities: quantities, NoWorkLimit: *noWorkLimit})
			if err != nil {
				return err
			}
			all = append(all, advice...)
			bar.step()
		}
		bar.clear()
		return render.Advice(cmd.OutOrStdout(), *format, *tolerance, all)
	}
	return cmd
}
