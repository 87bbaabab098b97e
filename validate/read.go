package validate

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"path"
	"slices"
	"strings"

	"github.com/beadref/beadref/validate/internal/codes"
	"github.com/beadref/beadref/validate/internal/tables"
)

// A readout is one file cut into parts, or the files of one run.
type readout struct {
	name    string
	parts   []*part
	leftOut []Omission // all that is in no part
}

// A part is a table of results or one run of a time series.
type part struct {
	span
	rows   int
	setup  *codes.Setup // nil for a home-made code without an input
	stated parameters   // by lines of the file above it
	// suggested holds what those lines may have said besides.
	suggested []suggestion
	leftOut   ledger
	remarks

	// One of these three is set.
	results *results
	run     *run
	fault   error // why it cannot be judged
	// essential marks a part without which the file has no verdict.
	essential bool
}

// read finds the inputs among the files, and then reads each of the others.
func read(ctx context.Context, files []File, options Options) (readouts []readout, err error) {
	outputs, inputs, err := sortFiles(ctx, files, options.Input)
	if err != nil {
		return nil, err
	}
	if len(outputs)+len(options.Values) == 0 {
		return nil, fmt.Errorf("%s describes a run; give the run's output too", inputs[0].File)
	}
	var spread []codes.File
	var spreading *codes.Code
	for _, file := range outputs {
		reader, err := tables.Open(ctx, file.Content)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", file.Name, err)
		}
		opened, code := codes.File{Name: file.Name, Reader: reader}, codes.Recognise(reader.Head())
		if code.Combines() && len(inputs) > 0 {
			return nil, fmt.Errorf("%s: a log of %s holds its own input, so leave out %s", file.Name, code.Name, inputs[0].File)
		} else if code.Combines() {
			spread, spreading = append(spread, opened), code
			continue
		}
		r, err := readFile(ctx, opened, code, inputs, options)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", file.Name, err)
		}
		readouts = append(readouts, r)
	}
	if spreading != nil {
		runs, err := spreading.Combine(spread, options.Open)
		if err != nil {
			return nil, err
		}
		for _, output := range runs {
			r, err := readTables(ctx, output, true, options)
			if err != nil {
				return nil, fmt.Errorf("%s: %w", output.Title(), err)
			}
			readouts = append(readouts, r)
		}
	}
	typed, err := readValues(options, inputs)
	return append(readouts, typed...), err
}

// sortFiles reads the files that describe a run, and returns the others.
func sortFiles(ctx context.Context, files []File, given *File) (outputs []File, inputs []*codes.Setup, err error) {
	var sources []File
	if given != nil {
		sources = append(sources, *given)
	}
	for _, file := range files {
		content := bufio.NewReader(file.Content)
		start, _ := content.Peek(content.Size()) // a read error comes again with the next read
		if file.Content = content; !codes.IsInput(ctx, start) {
			outputs = append(outputs, file)
		} else if given == nil || given.Name != file.Name {
			sources = append(sources, file)
		}
	}
	for _, source := range sources {
		input, err := codes.ReadInput(ctx, source.Name, source.Content)
		if err != nil {
			return nil, nil, fmt.Errorf("%s: %w", source.Name, err)
		}
		inputs = append(inputs, input)
	}
	return outputs, inputs, nil
}

func readFile(ctx context.Context, file codes.File, code *codes.Code, inputs []*codes.Setup, options Options) (readout, error) {
	input, err := inputOf(ctx, file.Name, code.InputBeside(file.Name), inputs, options)
	if err != nil {
		return readout{}, err
	}
	output, err := codes.Open(file, code, input)
	if err != nil {
		return readout{}, err
	}
	return readTables(ctx, output, code != nil, options)
}

// inputOf returns the input that belongs to a file, or nil. The code may name one beside it.
func inputOf(ctx context.Context, name, beside string, inputs []*codes.Setup, options Options) (*codes.Setup, error) {
	stem := func(name string) string { return strings.TrimSuffix(name, path.Ext(name)) }
	if at := slices.IndexFunc(inputs, func(s *codes.Setup) bool { return s.File == beside || stem(s.File) == stem(name) }); at >= 0 {
		return inputs[at], nil
	}
	switch {
	case len(inputs) == 1:
		return inputs[0], nil
	case len(inputs) > 1:
		return nil, errors.New("there are several inputs, and none has its name; validate each run by itself")
	case beside == "" || options.Open == nil:
		return nil, nil
	}
	content, err := options.Open(beside)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	defer content.Close()
	input, err := codes.ReadInput(ctx, beside, content)
	if err != nil {
		return nil, fmt.Errorf("its log: %w", err)
	}
	return input, nil
}

// readValues makes a table of one cell from each typed result.
func readValues(options Options, inputs []*codes.Setup) (readouts []readout, err error) {
	for _, text := range options.Values {
		name, value, found := strings.Cut(text, "=")
		if !found {
			name, value = "energy", text
		}
		p := &part{rows: 1, essential: true}
		if len(inputs) == 1 {
			p.setup = inputs[0]
		}
		row := heldRow{cells: []string{strings.ReplaceAll(strings.TrimSpace(value), "−", "-")}, place: strings.TrimSpace(text)}
		if p.results, err = newResults([]string{strings.TrimSpace(name)}, row, p, options); err != nil {
			return nil, fmt.Errorf("--value %.60q: write a quantity and its value, as in 'E_T=0.4851(5)' or 'density(0.5)=0.44±0.01'", text)
		}
		p.results.kind, p.results.rows = typedKind, []heldRow{row}
		readouts = append(readouts, readout{name: "--value", parts: []*part{p}})
	}
	return readouts, nil
}

const typedKind = "typed value"
