// Package cli is the command line of beadref. Each command has a file that
// reads its flags, makes a library call and renders the result.
package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"runtime/debug"
	"syscall"

	"github.com/spf13/cobra"
)

// An exitStatus is returned by a command that has already printed its verdict.
type exitStatus int

const (
	exitFailed       exitStatus = 1
	exitBadInput     exitStatus = 2
	exitInconclusive exitStatus = 3
	exitInterrupted  exitStatus = 130
	exitClosedPipe   exitStatus = 141 // what a shell reports of any program whose reader has gone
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
	cobra.EnableCommandSorting = false
	root := &cobra.Command{
		Use:   "beadref",
		Short: "Exact values to test a path-integral code against, at the number of beads that it uses",
		Example: `  beadref eval -n 1 --beads 16 --tau 8
  beadref validate --value 'E_T=0.4851(5)' -n 1 --beads 16 --tau 8
  beadref validate run.out --input run.xml
  beadref compare -n 1:100 --beads 16 --tau 1`,
		Long: `The first example gives the energy of one harmonic oscillator with 16 beads, at the inverse
temperature τ = ħω/k_BT = 8. The second checks a result of your own against it. Values are
certified: every digit that is printed has been proved.

The exit code is 0 if all went well, 1 if a check failed, 2 if the command or its input is wrong or
too large, 3 if a check was inconclusive, and 130 if the run was interrupted.`,
		Version:       currentVersion(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.AddCommand(newEvalCommand(), newValidateCommand(), newBeadsCommand(), newPlotCommand(), newCompareCommand(), newGoldenCommand(),
		newPaperCommand(), newSelfcheckCommand())
	warnOfRepeats(root)
	addHelp(root)
	root.SetFlagErrorFunc(explainFlagError)
	for cmd := range commandsFrom(root) {
		acceptOtherNames(cmd)
		explainArguments(cmd)
	}
	return root
}

// Main runs the command in os.Args and returns its exit code.
func Main() int {
	ctx, stop := untilSignal()
	defer stop()
	root := newRootCommand()
	root.SetErr(newMessages(os.Stderr, os.Args[1:]))
	args, err := readCommandLine(root, os.Args[1:])
	if err == nil {
		root.SetArgs(args)
		err = root.ExecuteContext(ctx)
	}
	var status exitStatus
	switch {
	case err == nil:
		return 0
	case errors.Is(err, syscall.EPIPE):
		return int(exitClosedPipe)
	case errors.As(err, &status):
		return int(status)
	case errors.Is(err, context.Canceled):
		warn(root, "interrupted")
		return int(exitInterrupted)
	}
	warn(root, inPlainWords(err))
	return int(exitBadInput)
}
