package cli

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"os"
	"runtime"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"golang.org/x/term"
)

// progress shows how many rows are done, on standard error if that is a
// terminal, once the job has proved slow. It is for one goroutine. The usual
// library for this links net/http, whose start-up every command would pay for.
type progress struct {
	label       string
	done, total int
	onTerminal  bool
	showAfter   time.Time
	shown       int // the width of what is on the screen
}

func newProgress(label string, total int) *progress {
	return &progress{label: label, total: total, onTerminal: isTerminal(os.Stderr), showAfter: time.Now().Add(300 * time.Millisecond)}
}

func isTerminal(file *os.File) bool { return term.IsTerminal(int(file.Fd())) }

// step counts one more row.
func (p *progress) step() {
	p.done++
	if !p.onTerminal || time.Now().Before(p.showAfter) {
		return
	}
	const cells = 30
	bar := strings.Repeat("=", cells*p.done/p.total)
	p.shown, _ = fmt.Fprintf(os.Stderr, "\r%s [%-*s] %d/%d", p.label, cells, bar, p.done, p.total)
	p.showAfter = time.Now().Add(100 * time.Millisecond)
}

// clear erases the bar. Call it before printing to the terminal, and at the end.
func (p *progress) clear() {
	if p.shown > 0 {
		fmt.Fprintf(os.Stderr, "\r%*s\r", p.shown, "")
		p.shown = 0
	}
}

// besideBar writes to the terminal that the bar is on.
type besideBar struct {
	io.Writer
	bar *progress
}

func (b besideBar) Write(text []byte) (int, error) {
	b.bar.clear()
	return b.Writer.Write(text)
}

const ballastBytes = 16 << 20

// streamRows runs a job that writes rows as it goes: at once to a terminal, and
// otherwise through a buffer.
func streamRows(cmd *cobra.Command, rows int, job func(out io.Writer, bar *progress) error) error {
	bar := newProgress(cmd.Name(), rows)
	defer bar.clear()
	if rows > 1 {
		// A sweep keeps almost nothing alive, so the collector would run every few
		// milliseconds. Memory that is never touched spaces it out, and costs nothing.
		defer runtime.KeepAlive(make([]byte, ballastBytes))
	}
	if isTerminal(os.Stdout) {
		return job(besideBar{cmd.OutOrStdout(), bar}, bar)
	}
	out := bufio.NewWriterSize(cmd.OutOrStdout(), 1<<16)
	err := job(out, bar)
	return cmp.Or(err, out.Flush())
}
