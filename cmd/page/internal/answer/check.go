package answer

import (
	"cmp"
	"errors"
	"fmt"
	"html/template"
	"io"
	"io/fs"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/beadref/beadref/cmd/internal/htmlreport"
	"github.com/beadref/beadref/cmd/internal/words"
	"github.com/beadref/beadref/cmd/page/internal/form"
	"github.com/beadref/beadref/model"
	"github.com/beadref/beadref/validate"
)

const (
	pastedName = "pasted.txt"
	reportName = "report.html"
)

// oneNumber is such as 0.4851, 0.4851(5) or 0.4851 ± 0.0005, which is no table.
var oneNumber = regexp.MustCompile(`^[-+]?[\d.][\d.eE+-]* *(\(\d+\)\S*|(±|\+-|\+/-) *\S+)?$`)

type reportSection struct {
	Body            template.HTML
	File            string
	Command, Pasted string
}

func (j job) check(files []File) error {
	section, dataField := reportSection{File: reportName}, form.FilesEntry
	switch pasted := j.filled.Get(form.PasteEntry); {
	case strings.TrimSpace(pasted) == "":
	case oneNumber.MatchString(strings.TrimSpace(pasted)) && j.filled.Get("value") == "":
		j.filled = j.filled.With("value", strings.TrimSpace(pasted))
	default:
		if len(files) == 0 {
			dataField = form.PasteEntry
		}
		section.Pasted = pastedName
		files = append(slices.Clone(files), File{pastedName, func() io.Reader { return strings.NewReader(pasted) }})
	}
	if len(files) == 0 && j.filled.Get("value") == "" {
		return fieldError{dataField, errors.New("choose a file, paste a table, or type one result")}
	} else if len(files) == 0 {
		dataField = "value"
	}

	report, err := j.judge(files)
	if err != nil {
		// A typed result goes by the name --value, which heads an error in its system too.
		if rest, typed := strings.CutPrefix(err.Error(), "--value: "); typed {
			err, dataField = errors.New(rest), "value"
		}
		if field, _ := j.filled.Blame(err); field == "" {
			return fieldError{dataField, err}
		}
		return err
	}
	j.begin("Drawing the report", 1)
	var page strings.Builder
	if err := htmlreport.Write(j.ctx, &page, report); err != nil {
		return err
	}
	j.send(Message{Type: Download, Name: reportName, Text: page.String()})
	// The report's template has escaped all text. Its style is left behind, for the page's own.
	_, body, _ := strings.Cut(page.String(), "</style>")
	section.Body = template.HTML(strings.TrimSuffix(strings.TrimSpace(body), "</html>"))
	arguments := []string{"validate"}
	for _, file := range files {
		if strings.HasPrefix(file.Name, "-") {
			file.Name = "./" + file.Name
		}
		arguments = append(arguments, file.Name)
	}
	section.Command = j.filled.Command(arguments...)
	return show(j, "report", section)
}

func (j job) judge(files []File) (*validate.Report, error) {
	options, err := j.validateOptions()
	if err != nil {
		return nil, err
	}
	// A log that a code writes beside its output can only be among the chosen files.
	options.Open = func(name string) (io.ReadCloser, error) {
		if i := slices.IndexFunc(files, func(f File) bool { return f.Name == name }); i >= 0 {
			return io.NopCloser(files[i].Open()), nil
		}
		return nil, &fs.PathError{Op: "open", Path: name, Err: fs.ErrNotExist}
	}
	opened := make([]validate.File, len(files))
	for i, file := range files {
		opened[i] = validate.File{Name: file.Name, Content: file.Open()}
	}
	j.begin("Reading and judging", 1)
	report, err := validate.Run(j.ctx, opened, options)
	if err != nil {
		// Beads are missed in a box only if, lacking a side, it is taken for a trap.
		if j.filled.Kind() == model.Box && strings.Contains(err.Error(), "beads is missing") {
			err = cmp.Or(j.filled.CheckKind(options.System), err)
		}
		return nil, err
	}
	for _, check := range report.Checks {
		if err := j.filled.CheckKind(check.System); err != nil {
			return nil, err
		}
	}
	return report, nil
}

func (j job) validateOptions() (validate.Options, error) {
	f := j.filled
	options := validate.Options{
		System: f.Spec(), Energies: f.Lines("energy"), Observe: f.Lines("observe"), Values: f.Lines("value"), Sign: f.Get("sign"),
		ReweightedOnly: f.Get("reweighted-only") != "", NoWorkLimit: f.Get("no-work-limit") != "",
	}
	if columns := f.Get("columns"); columns != "" {
		for name := range strings.SplitSeq(columns, ",") {
			options.Columns = append(options.Columns, strings.TrimSpace(name))
		}
	}
	if text := f.Get("quantity"); text != "" {
		quantities, err := words.Quantities(text, func(string) {}) // the report names the quantity
		if len(quantities) != 1 {
			return options, errors.Join(errors.New("--quantity: give one quantity, such as E_T"), err)
		}
		options.Quantity = quantities[0]
	}
	var err error
	if options.Sigma, err = j.positive("sigma"); err == nil {
		options.Tolerance, err = j.positive("rtol")
	}
	return options, err
}

// positive reads a number above 0. An empty field gives 0, which asks for the default.
func (j job) positive(name string) (float64, error) {
	text := j.filled.Get(name)
	number, err := strconv.ParseFloat(text, 64)
	if text != "" && (err != nil || !(number > 0)) {
		return 0, fmt.Errorf("--%s: %.40q is not a number above 0", name, text)
	}
	return number, nil
}
