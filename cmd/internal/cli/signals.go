package cli

import (
	"context"
	"os"
	"os/signal"
	"syscall"

	"github.com/beadref/beadref/internal/atomicfile"
)

// untilSignal returns a context that ends at an interrupt, a request to terminate or
// the loss of the terminal. A second signal, or one that asks for a dump, ends the
// program at once. None leaves a half-written file.
func untilSignal() (context.Context, func()) {
	ctx, cancel := context.WithCancel(context.Background())
	signals := make(chan os.Signal, 4)
	for _, s := range []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGHUP, syscall.SIGQUIT, syscall.SIGABRT} {
		// Under nohup, a hang-up must stay ignored.
		if s != syscall.SIGHUP || !signal.Ignored(s) {
			signal.Notify(signals, s)
		}
	}
	// A closed pipe is then an error to return, and does not end the program on the spot.
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)
	go func() {
		s := <-signals
		if s != syscall.SIGQUIT && s != syscall.SIGABRT {
			cancel()
			s = <-signals
		}
		atomicfile.Abandon()
		signal.Reset(s)
		if self, err := os.FindProcess(os.Getpid()); err != nil || self.Signal(s) != nil {
			os.Exit(int(exitInterrupted))
		}
	}()
	return ctx, cancel
}
