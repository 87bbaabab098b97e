// Package codes holds what beadref knows of other path-integral programs. Each
// has one file, with the way to recognise its output, the reader of its input,
// its estimators, its units and its traps. To add a code, write such a file and
// list its Code in all.
package codes

import (
	"bytes"
	"context"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/beadref/beadref/internal/textinput"
	"github.com/beadref/beadref/validate/internal/tables"
)

// A Code is one program. It needs Name and writes, and either withoutInput or combine.
type Code struct {
	Name string
	// writes recognises the start of an output, by something that only this code writes.
	writes func(head []tables.Line) bool
	// withoutInput returns the code's defaults, and the meaning of its columns.
	withoutInput func(output string) *Setup

	// takes recognises the start of an input, which readInput reads.
	takes     func(text string) bool
	readInput func(text string) (*Setup, error)
	// inputBeside names the input that belongs to an output, or is empty.
	inputBeside func(output string) string

	// combine is for a code that spreads one run, with its input, over several files.
	combine func(files []File, beside Opener) ([]*Output, error)
}

func all() []*Code { return []*Code{ipi(), pimdB(), lammps(), delMaestro(), cp2k(), openMM()} }

// An Opener opens a file that lies beside one that is being read. It may be nil.
type Opener func(name string) (io.ReadCloser, error)

// Recognise returns the code that wrote a file, or nil.
func Recognise(head []tables.Line) *Code {
	for _, code := range all() {
		if len(head) > 0 && code.writes(head) {
			return code
		}
	}
	return nil
}

// InputBeside names the file in which the code describes the run of an output,
// or is empty.
func (c *Code) InputBeside(output string) string {
	if c == nil || c.inputBeside == nil {
		return ""
	}
	return c.inputBeside(output)
}

// Combines reports whether the code's files go to Combine, all together.
func (c *Code) Combines() bool { return c != nil && c.combine != nil }

// Combine joins the files of each run.
func (c *Code) Combine(files []File, beside Opener) ([]*Output, error) {
	return c.combine(files, beside)
}

func takerOf(text string) *Code {
	for _, code := range all() {
		if code.takes != nil && code.takes(text) {
			return code
		}
	}
	return nil
}

// IsInput reports whether a file that starts so is the input of a known code.
func IsInput(ctx context.Context, start []byte) bool {
	text, _ := readText(ctx, bytes.NewReader(start)) // it is cut short, and what could be read will do
	return takerOf(text) != nil
}

const maxInputBytes = 64 << 20

// readText gives UTF-8 with plain line ends, as far as it gets.
func readText(ctx context.Context, source io.Reader) (string, error) {
	decoded, err := textinput.Decode(ctx, source, maxInputBytes)
	if err != nil {
		return "", err
	}
	var text strings.Builder
	lines := textinput.NewLines(decoded)
	for previous := 1; lines.Next(); previous = lines.Number {
		text.WriteString(strings.Repeat("\n", lines.Number-previous) + lines.Text)
	}
	return text.String(), lines.Err()
}

// ReadInput reads the description of a run.
func ReadInput(ctx context.Context, name string, source io.Reader) (*Setup, error) {
	text, err := readText(ctx, source)
	if err != nil {
		return nil, err
	}
	code := takerOf(text)
	if code == nil {
		return nil, errors.New("this is neither i-PI's XML, pimd-b's ini nor DelMaestro's log; " +
			"LAMMPS's logs need no input, and for any other code give the system by flags")
	}
	setup, err := code.readInput(text)
	if err != nil {
		return nil, err
	}
	setup.Code, setup.File = code.Name, name
	return setup, setup.Refusal
}

// anyLine reports whether one of the lines passes a test.
func anyLine(lines []tables.Line, test func(text string) bool) bool {
	return slices.ContainsFunc(lines, func(l tables.Line) bool { return test(strings.TrimSpace(l.Text)) })
}
