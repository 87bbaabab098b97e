package cli

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

var consoleBlock = regexp.MustCompile("(?s)```console\n(.*?)```")

// TestManual runs the examples of the README and the docs, page by page, and
// compares what they print. A line "..." stands for any lines.
func TestManual(t *testing.T) {
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip("the examples need a shell")
	}
	pages, _ := filepath.Glob("../../../docs/*.md")
	repo, _ := filepath.Abs("../../..")
	ran := 0
	for _, page := range append(pages, "../../../README.md") {
		text, err := os.ReadFile(page)
		if err != nil {
			t.Fatal(err)
		}
		folder := t.TempDir()
		for _, block := range consoleBlock.FindAllStringSubmatch(string(text), -1) {
			for _, example := range strings.Split("\n"+block[1], "\n$ ")[1:] {
				line, want, _ := strings.Cut(example, "\n")
				command := exec.CommandContext(t.Context(), "sh", "-c", strings.Replace(line, "go run ", `go -C "$REPO" run `, 1))
				command.Dir, command.Env = folder, append(os.Environ(), "REPO="+repo)
				got, err := command.CombinedOutput()
				var exit *exec.ExitError
				if err != nil && !(errors.As(err, &exit) && exit.ExitCode() == 1 && strings.Contains(want, "FAIL")) {
					t.Errorf("%s: %s: %v", page, line, err)
				}
				pattern := strings.ReplaceAll(regexp.QuoteMeta(strings.TrimSpace(want)+"\n"), `\.\.\.`+"\n", `(.*\n)*`)
				if ran++; !regexp.MustCompile(`\A` + pattern + `\z`).MatchString(strings.TrimSpace(string(got)) + "\n") {
					t.Errorf("%s: %s printed\n%s", page, line, got)
				}
			}
		}
	}
	if ran < 10 {
		t.Errorf("only %d examples were found", ran)
	}
}
