// Package examples runs the examples as their readers would.
package examples

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/beadref/beadref/golden"
	"github.com/beadref/beadref/model"
	"github.com/beadref/beadref/validate"
)

func run(t *testing.T, name string, arguments ...string) []byte {
	t.Helper()
	if _, err := exec.LookPath(name); err != nil {
		t.Skipf("%s is not installed", name)
	}
	var complaints bytes.Buffer
	command := exec.CommandContext(t.Context(), name, arguments...)
	command.Stderr = &complaints
	output, err := command.Output()
	if err != nil {
		t.Fatalf("%v: %v\n%s%s", command, err, output, &complaints)
	}
	return output
}

func TestSampler(t *testing.T) {
	options := validate.Options{System: model.Spec{N: "3", D: "2", Beads: "4", Tau: "1.5"}, Energy: "virial", Sign: "sign"}
	for flag, want := range map[string]validate.Verdict{"-mistake=false": validate.Pass, "-mistake": validate.Fail} {
		output := run(t, "go", "run", "./sampler", flag)
		report, err := validate.Run(t.Context(), []validate.File{{Name: "run.dat", Content: bytes.NewReader(output)}}, options)
		if err != nil {
			t.Fatal(err)
		}
		if report.Verdict != want || len(report.Checks) != 3 || report.Files[0].Dropped == 0 ||
			want == validate.Fail && !strings.Contains(report.Hints[0], "half the potential") {
			t.Errorf("%s: %+v", flag, report)
		}
	}
}

func TestPython(t *testing.T) {
	if output := run(t, "python3", "python/check_golden.py", "../golden/tables/small-fermions.json"); !bytes.HasPrefix(output, []byte("E_T = ")) {
		t.Errorf("it printed %s", output)
	}
}

func TestC(t *testing.T) {
	table, err := golden.Load("small-fermions")
	if err != nil {
		t.Fatal(err)
	}
	var csv bytes.Buffer
	if err := table.Write(&csv, golden.CSV); err != nil {
		t.Fatal(err)
	}
	program, path := filepath.Join(t.TempDir(), "check.exe"), filepath.Join(t.TempDir(), "small.csv")
	if err := os.WriteFile(path, csv.Bytes(), 0o666); err != nil {
		t.Fatal(err)
	}
	run(t, "cc", "-Wall", "-Werror", "c/check_golden.c", "-o", program, "-lm")
	if output := run(t, program, path); !bytes.HasPrefix(output, []byte("E_T = ")) {
		t.Errorf("it printed %s", output)
	}
}
