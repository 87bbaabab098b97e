// Package cli is the command line of beadref. Each command has a file that
// reads its flags, makes a library call and renders the result.
package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"runtime/debug"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/beadref/beadref/cmd/internal/render"
)

// An exitStatus is returned by a command that has already printed its verdict.
type exitStatus int

const (
	exitFailed       exitStatus = 1
	exitBadInput     exitStatus = 2
	exitInconclusive exitStatus = 3
	exitInterrupted  exitStatus = 130
)

func (s exitStatus) Error() string { return fmt.Sprintf("exit status %d", int(s)) }

// version is set by the linker in release archives.
var version string

func currentVersion() string {
	if info, ok := debug.ReadBuildInfo(); ok && version == "" {
		return info.Main.Version
	}
	return version
}

func newRootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "beadref",
		Short: "Certified finite-bead reference values for path-integral codes",
		Example: `  beadref eval -n 100 --beads 16 --tau 10 --propagator 4a --digits 50
  beadref compare -n 1:100 --beads 16 --tau 1
  beadref validate run.out --input run.xml`,
		Long:          "Exit codes: 0 done or passed, 1 a check failed, 2 bad usage, bad input or past a limit,\n3 inconclusive, 130 interrupted.",
		Version:       currentVersion(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.SetHelpTemplate(`{{.Short}}
{{with .Example}}
Examples:
{{.}}
{{end}}{{with .Long}}
{{. | trimTrailingWhitespaces}}
{{end}}
Usage:{{if .Runnable}}
  {{.UseLine}}{{end}}{{if .HasAvailableSubCommands}}
  {{.CommandPath}} COMMAND

Commands:{{range .Commands}}{{if .IsAvailableCommand}}
  {{rpad .Name .NamePadding}} {{.Short}}{{end}}{{end}}{{end}}

Flags:
{{.Flags.FlagUsagesWrapped 100}}`)
	root.SetFlagErrorFunc(func(cmd *cobra.Command, err error) error {
		return fmt.Errorf("%w; see '%s --help'", err, cmd.CommandPath())
	})
	root.AddCommand(newEvalCommand(), newCompareCommand(), newGoldenCommand(), newValidateCommand(), newBeadsCommand(), newPlotCommand(),
		newPaperCommand(), newSelfcheckCommand())
	warnOfRepeats(root)
	return root
}

// Main runs the command in os.Args and returns its exit code.
func Main() int {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	// After the first interrupt, a second one ends the program at once.
	context.AfterFunc(ctx, stop)

	err := newRootCommand().ExecuteContext(ctx)
	var status exitStatus
	switch {
	case err == nil, errors.Is(err, syscall.EPIPE):
		return 0
	case errors.As(err, &status):
		return int(status)
	case errors.Is(err, context.Canceled):
		fmt.Fprintln(os.Stderr, "beadref: interrupted")
		return int(exitInterrupted)
	}
	fmt.Fprintln(os.Stderr, "beadref:", render.Printable(err.Error()))
	return int(exitBadInput)
}
