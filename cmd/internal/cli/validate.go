package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/beadref/beadref/cmd/internal/htmlreport"
	"github.com/beadref/beadref/cmd/internal/render"
	"github.com/beadref/beadref/internal/atomicfile"
	"github.com/beadref/beadref/validate"
)

type validateFlags struct {
	system                                   *systemFlags
	options                                  validate.Options
	input, golden, columns, quantity, report string
	format                                   *string
	noWorkLimit                              *bool
}

func newValidateCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "validate FILE...",
		Short: "Judge another code's output, and say why it fails",
		Example: `  beadref validate run.out --input run.xml
  beadref validate 3bosons.out -n 3 -d 3 --statistics bose --beads 32 --temperature 17.4K --hbar-omega 3meV
  beadref validate energy_vs_beads.txt --columns beads,E_T,E_T_err -n 1 --tau 8
  beadref validate trace.dat --energy 'kinetic + potential' --sign sign -n 3 -d 2 --beads 8 --tau 1
  beadref validate log.lammps.*
  beadref validate --value 'E_T=0.4851(5)' -n 1 --beads 16 --tau 8
  beadref validate mine.csv --golden table.json`,
		Long: `A file is a table of results or a raw time series, gzipped or not; - is standard input.
Exits 0 for a pass, 1 for a failure and 3 if it cannot tell.`,
	}
	f := &validateFlags{system: addSystemFlags(cmd)}
	flags := cmd.Flags()
	flags.StringVar(&f.input, "input", "", "the run's i-PI XML, pimd-b ini or DelMaestro log; flags override it")
	flags.StringVar(&f.golden, "golden", "", "take the exact values from this table, or from a shipped one by name")
	flags.StringVar(&f.columns, "columns", "", "names for all the columns, with _ for one to leave out")
	flags.StringVar(&f.quantity, "quantity", "", "what a wide table or the energy holds, such as E_T or E_H")
	flags.StringArrayVar(&f.options.Energies, "energy", nil, "the energy of a time series, such as 'a + b/2'; $3 is the third column; may be repeated")
	flags.StringArrayVar(&f.options.Observe, "observe", nil, "another quantity of a time series, such as x2=xsq; may be repeated")
	flags.StringArrayVar(&f.options.Values, "value", nil, "a result with no file, such as 'E_T=0.4851(5)'; may be repeated")
	flags.StringVar(&f.options.Sign, "sign", "", "the column that reweights a boson run to fermions")
	flags.BoolVar(&f.options.ReweightedOnly, "reweighted-only", false, "check only the reweighted energy, as for a run that samples |det|")
	flags.Float64Var(&f.options.Tolerance, "rtol", 0, "relative tolerance (default 1e-9 or the precision printed, without error bars)")
	flags.Float64Var(&f.options.Sigma, "sigma", validate.DefaultSigma, "correct data fail as rarely as one deviation of this many σ")
	flags.StringVar(&f.report, "report", "", "also write a page with plots to FILE.html")
	f.format, f.noWorkLimit = addFormatFlag(cmd), addWorkLimitFlag(cmd)
	cmd.RunE = f.run
	return cmd
}

func (f *validateFlags) readOptions(cmd *cobra.Command) (err error) {
	f.options.NoWorkLimit = *f.noWorkLimit
	f.options.Open = func(name string) (io.ReadCloser, error) { return os.Open(name) }
	if f.options.System, err = f.system.spec(); err != nil {
		return err
	}
	if f.options.Sigma == 0 || cmd.Flags().Changed("rtol") && f.options.Tolerance == 0 {
		return errors.New("--sigma and --rtol must be above 0")
	}
	for name := range strings.SplitSeq(f.columns, ",") {
		if f.columns != "" {
			f.options.Columns = append(f.options.Columns, strings.TrimSpace(name))
		}
	}
	if f.quantity != "" {
		quantities, err := readQuantities(cmd, f.quantity)
		if len(quantities) != 1 {
			return errors.Join(errors.New("--quantity takes one quantity, such as E_T"), err)
		}
		f.options.Quantity = quantities[0]
	}
	if f.golden != "" {
		f.options.Golden, err = readTableOrShipped(cmd.Context(), f.golden)
	}
	return err
}

func (f *validateFlags) run(cmd *cobra.Command, paths []string) error {
	if slices.ContainsFunc(append([]string{f.input, f.golden}, paths...), func(path string) bool { return sameFile(path, f.report) }) {
		return fmt.Errorf("--report would overwrite %s, which is being read; choose another name", f.report)
	}
	if f.report != "" {
		advice := "the report is a web page, so end its name in .html. For a table of the checks, give --format csv or json"
		if err := cmp.Or(checkExtension(cmd, f.report, "html", false, advice), atomicfile.Check(f.report)); err != nil {
			return err
		}
	}
	if err := f.readOptions(cmd); err != nil {
		return err
	}
	if f.input != "" {
		paths = append(slices.Clone(paths), f.input)
	}
	var files []validate.File
	for _, path := range paths {
		content, err := openInput(cmd.Context(), path)
		if err != nil {
			return err
		}
		defer content.Close()
		if path == "-" {
			path = "standard input"
		}
		files = append(files, validate.File{Name: path, Content: content})
	}
	if f.input != "" {
		files, f.options.Input = files[:len(files)-1], &files[len(files)-1]
	}
	report, err := validate.Run(cmd.Context(), files, f.options)
	if err == nil && asksForDistinguishable(cmd) {
		if i := slices.IndexFunc(report.Checks, func(c validate.Check) bool { return countsLabels(c.Quantity) && c.System.N != "1" }); i >= 0 {
			return errCountsLabels(report.Checks[i].Quantity)
		}
	}
	if err == nil && f.report != "" {
		err = atomicfile.Write(f.report, func(w io.Writer) error { return htmlreport.Write(cmd.Context(), w, report) })
	}
	if err == nil {
		err = render.Validation(cmd.OutOrStdout(), *f.format, report)
	}
	if err != nil {
		return err
	}
	return map[validate.Verdict]error{validate.Fail: exitFailed, validate.Inconclusive: exitInconclusive}[report.Verdict]
}
