package cli

import (
	"os"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

// progress shows how many rows are done, on standard error if that is a
// terminal, once the job has proved slow. It is for one goroutine.
type progress struct {
	label       string
	done, total int
	onTerminal  bool
	showAfter   time.Time
	bar         *progressbar.ProgressBar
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
	if p.bar == nil {
		p.bar = progressbar.NewOptions(p.total, progressbar.OptionSetWriter(os.Stderr), progressbar.OptionSetDescription(p.label),
			progressbar.OptionShowCount(), progressbar.OptionClearOnFinish())
	}
	p.bar.Set(p.done)
	p.showAfter = time.Now().Add(100 * time.Millisecond)
}

// clear erases the bar. Call it before printing to the terminal, and at the end.
func (p *progress) clear() {
	if p.bar != nil {
		p.bar.Clear()
	}
}
