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
		Long: `Compares your results with the exact values at your number of beads. A file is a table of results or
a raw time series, and may be gzipped; - is standard input. The output of i-PI, pimd-b, LAMMPS,
DelMaestro's code, CP2K and OpenMM is recognised. Flags give whatever the files do not say about the
system. It exits with 0 for a pass, 1 for a failure, and 3 if it cannot tell.`,
	}
	f := &validateFlags{system: addSystemFlags(cmd)}
	flags := cmd.Flags()
	flags.StringVar(&f.input, "input", "", "read the system from the run's input: i-PI's XML, pimd-b's ini or DelMaestro's log; a flag overrides it")
	flags.StringVar(&f.golden, "golden", "", "take the exact values from this golden table, or from one that 'beadref golden list' names")
	flags.StringVar(&f.columns, "columns", "", "a name for every column, as in beads,E_T,E_T_err; write _ for a column to leave out")
	flags.StringVar(&f.quantity, "quantity", "", "which quantity the values are, such as E_T or E_H, if their column or --energy does not say")
	flags.StringArrayVar(&f.options.Energies, "energy", nil, "the energy of a time series, from its columns, such as 'a + b/2' or '$3' for the third; give it again for another estimator")
	flags.StringArrayVar(&f.options.Observe, "observe", nil, "another quantity of a time series, such as x2=xsq; may be repeated")
	flags.StringArrayVar(&f.options.Values, "value", nil, "a result typed in, such as 'E_T=0.4851(5)', which is 0.4851 ± 0.0005; may be repeated")
	flags.StringVar(&f.options.Sign, "sign", "", "the column with each sample's sign, by which a run of bosons is reweighted to fermions")
	flags.BoolVar(&f.options.ReweightedOnly, "reweighted-only", false, "with --sign, check only the fermions' energy; use it if the run samples something other than bosons, such as |det|")
	flags.Float64Var(&f.options.Tolerance, "rtol", 0, "the relative deviation allowed; by default a value without an error bar must agree to 1e-9, or as far as it is printed")
	flags.Float64Var(&f.options.Sigma, "sigma", validate.DefaultSigma, "how strict the test is: at 3, a correct code fails about 3 times in 1,000, however many values are checked; a larger number is more lenient")
	flags.StringVar(&f.report, "report", "", "also write the report as a web page with figures; its name ends in .html")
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
