package cli

import (
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/beadref/beadref/cmd/internal/render"
	"github.com/beadref/beadref/golden"
	"github.com/beadref/beadref/internal/atomicfile"
)

func newGoldenCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "golden",
		Short: "Keep exact values in a file, for your own test suite",
		Long: `A golden table is a JSON or CSV file of certified values, with their systems and a checksum. Your
tests can read it without beadref. Some come with the program; 'beadref golden list' names them.`,
		Example: `  beadref golden write -n 1:6 -d 3 --beads 8,16 --tau 1,2 -o table.json
  beadref golden verify table.json
  beadref golden export small-fermions -o small.csv`,
		Args: cobra.NoArgs,
		RunE: func(*cobra.Command, []string) error {
			return errors.New("golden needs one of write, verify, diff, list and export; see 'beadref golden --help'")
		},
	}
	cmd.AddCommand(newGoldenWrite(), newGoldenVerify(), newGoldenDiff(), newGoldenList(), newGoldenExport())
	return cmd
}

// tableOutput is where a table goes, and in which format.
type tableOutput struct {
	cmd          *cobra.Command
	path, choice *string
}

func addTableOutput(cmd *cobra.Command) tableOutput {
	return tableOutput{cmd, cmd.Flags().StringP("output", "o", "-", "the .json or .csv file to write, or - for standard output; a run that stops leaves an old file as it was"),
		addChoiceFlag(cmd, "format", "the format, if the file's name does not end in one", "json", "csv")}
}

func (o tableOutput) format() golden.Format {
	if !o.cmd.Flags().Changed("format") && extensionOf(*o.path) == "csv" {
		return golden.CSV
	}
	return golden.Format(*o.choice)
}

func (o tableOutput) write(fill func(io.Writer) error) error {
	if *o.path == "-" {
		return fill(o.cmd.OutOrStdout())
	}
	advice := "end the name in .json or .csv. A spreadsheet opens .csv"
	if err := checkExtension(o.cmd, *o.path, string(o.format()), o.cmd.Flags().Changed("format"), advice); err != nil {
		return err
	}
	return atomicfile.Write(*o.path, fill)
}

func newGoldenWrite() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "write",
		Short: "Write a table, confirming each row by a second method",
		Example: `  beadref golden write -n 1:6 -d 3 --beads 8,16 --tau 1,2 -o table.json
  beadref golden write -n 100 --beads 16 --tau 0.5:10:0.5 --digits 50 -o table.csv`,
		Args: cobra.NoArgs,
	}
	system, engine, output := addSystemFlags(cmd), addEngineFlags(cmd, defaultQuantities), addTableOutput(cmd)
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		sweep, options, err := readRequest(system, engine)
		if err != nil {
			return err
		}
		bar, unconfirmed := newProgress("write", sweep.Len()), 0
		report := rowReporter(cmd, bar)
		err = output.write(func(w io.Writer) error {
			return golden.Generate(cmd.Context(), w, sweep, golden.Options{Options: options, Format: output.format(), Progress: func(row golden.Row) {
				if report(row); row.ConfirmedBy == "" {
					unconfirmed++
				}
			}})
		})
		if bar.clear(); err == nil && unconfirmed > 0 {
			fmt.Fprintf(cmd.ErrOrStderr(), "beadref: no second method was affordable for %d of %d rows; they are certified by one\n", unconfirmed, sweep.Len())
		}
		return err
	}
	return cmd
}

func newGoldenVerify() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "verify FILE...",
		Short:   "Recompute every value of a table",
		Example: "  beadref golden verify table.json other.csv",
		Long:    "It exits with 1 if a value is wrong, and with 2 if a file is cut short, is no golden table,\nor was written by a later version of beadref.",
		Args:    cobra.MinimumNArgs(1),
	}
	format, noWorkLimit := addFormatFlag(cmd), addWorkLimitFlag(cmd)
	verify := func(path string) (golden.Verification, error) {
		table, err := readWith(cmd.Context(), path, golden.Open)
		if table == nil {
			return golden.Verification{}, err
		}
		defer table.Close()
		bar := newProgress("verify", table.Len())
		defer bar.clear()
		found, err := table.Verify(cmd.Context(), golden.VerifyOptions{NoWorkLimit: *noWorkLimit, Progress: bar.step})
		if err != nil {
			err = fmt.Errorf("%s: %w", path, err)
		}
		return found, err
	}
	cmd.RunE = func(cmd *cobra.Command, paths []string) error {
		var files []render.VerifiedFile
		var unreadable, verdict error
		for _, path := range paths {
			found, err := verify(path)
			if unreadable = errors.Join(unreadable, err); err != nil {
				continue
			}
			if files = append(files, render.VerifiedFile{File: path, OK: found.OK(), Verification: found}); !found.OK() {
				verdict = exitFailed
			}
		}
		if len(files) > 0 {
			unreadable = errors.Join(unreadable, render.Verification(cmd.OutOrStdout(), *format, files))
		}
		if unreadable != nil {
			return unreadable
		}
		return verdict
	}
	return cmd
}

func newGoldenDiff() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "diff OLD NEW",
		Short:   "List the rows that differ between two tables",
		Example: "  beadref golden diff old.json new.json",
		Long: `Rows are matched by their system. Two values with the same number of digits must be identical. If
one has more digits, their error intervals must overlap. It exits with 1 if the tables differ.`,
		Args: cobra.ExactArgs(2),
	}
	format := addFormatFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, paths []string) error {
		var tables [2]*golden.File
		for i, path := range paths {
			var err error
			if tables[i], err = readOrShipped(cmd.Context(), path, golden.Open); tables[i] == nil {
				return err
			} else if err != nil {
				warn(cmd, inPlainWords(err))
			}
			defer tables[i].Close()
		}
		difference, err := tables[0].Diff(cmd.Context(), tables[1])
		if err != nil {
			return err
		}
		if err := render.Difference(cmd.OutOrStdout(), *format, difference); err != nil || difference.Same() {
			return err
		}
		return exitFailed
	}
	return cmd
}

func newGoldenList() *cobra.Command {
	cmd := &cobra.Command{Use: "list", Short: "List the tables that come with beadref", Example: "  beadref golden list", Args: cobra.NoArgs}
	format := addFormatFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, _ []string) error { return render.Shipped(cmd.OutOrStdout(), *format) }
	return cmd
}

func newGoldenExport() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "export NAME",
		Short:   "Write out a table that comes with beadref",
		Example: "  beadref golden export small-fermions > small.json\n  beadref golden export bosons -o bosons.csv",
		Args:    cobra.ExactArgs(1),
	}
	for _, entry := range golden.Shipped() {
		cmd.ValidArgs = append(cmd.ValidArgs, entry.Name)
	}
	output := addTableOutput(cmd)
	cmd.RunE = func(_ *cobra.Command, names []string) error {
		table, err := golden.Load(names[0])
		if err != nil {
			return err
		}
		return output.write(func(w io.Writer) error { return table.Write(w, output.format()) })
	}
	return cmd
}
