package cli

import (
	"encoding/json"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// A knownCase is an input on which a verdict once went wrong, with the right outcome.
type knownCase struct {
	Run                     string
	Exit                    json.RawMessage // one code, or a list
	Why, Cause, Among, Says string
}

// TestCases runs each line of testdata/cases/cases.jsonl in that folder. Other
// codes' output is not part of the project, so those lines need ../shared.
func TestCases(t *testing.T) {
	text, err := os.ReadFile("testdata/cases/cases.jsonl")
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(text)) {
		var c knownCase
		if err := json.Unmarshal([]byte(line), &c); err != nil {
			t.Fatal(err)
		}
		t.Run(strings.ReplaceAll(strings.TrimPrefix(strings.Fields(c.Run)[1], "../samples/"), "/", ","), func(t *testing.T) {
			t.Parallel()
			c.check(t)
		})
	}
}

func (c knownCase) check(t *testing.T) {
	var arguments []string
	for word := range strings.FieldsSeq(c.Run) {
		matches := []string{word}
		if sample, found := strings.CutPrefix(word, "../samples/"); found {
			pattern, _ := filepath.Abs(filepath.Join("../../../../shared/samples", sample))
			if matches, _ = filepath.Glob(pattern); matches == nil {
				t.Skipf("%s is another code's output, and is absent", sample)
			}
		}
		arguments = append(arguments, matches...)
	}
	if c.Cause+c.Among != "" {
		arguments = append(arguments, "--format", "json")
	}
	command := exec.CommandContext(t.Context(), "beadref", arguments...)
	command.Dir = "testdata/cases"
	var messages strings.Builder
	command.Stderr = &messages
	output, err := command.Output()
	if err != nil && !errors.As(err, new(*exec.ExitError)) {
		t.Fatal(err)
	}
	var exits []int
	if err := json.Unmarshal([]byte("["+strings.Trim(string(c.Exit), "[]")+"]"), &exits); err != nil {
		t.Fatal(err)
	}
	// A file's name must not say the word for the program.
	said := string(output) + messages.String()
	for _, argument := range arguments {
		if strings.Contains(argument, ".") {
			said = strings.ReplaceAll(said, argument, "FILE")
		}
	}
	if exit := command.ProcessState.ExitCode(); !slices.Contains(exits, exit) || !strings.Contains(said, c.Says) {
		t.Fatalf("%s: exit %d, want %v saying %q. %s\n%s", c.Run, exit, exits, c.Says, c.Why, said)
	}
	if c.Cause+c.Among == "" {
		return
	}
	var report struct{ Causes []struct{ ID string } }
	if err := json.Unmarshal(output, &report); err != nil {
		t.Fatal(err)
	}
	rank := slices.IndexFunc(report.Causes, func(cause struct{ ID string }) bool { return cause.ID == c.Cause+c.Among })
	if rank < 0 || rank > 2 || c.Cause != "" && rank > 0 {
		t.Errorf("%s: the causes are %v, want %s. %s", c.Run, report.Causes, c.Cause+c.Among, c.Why)
	}
}
