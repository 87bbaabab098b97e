package cli

import (
	"fmt"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// A singleValue is a flag that keeps only its last value, and says so when it drops one.
type singleValue struct {
	pflag.Value
	cmd      *cobra.Command
	name     string
	previous *string
}

func (v *singleValue) Set(text string) error {
	if v.previous != nil {
		warn(v.cmd, fmt.Sprintf("warning: %s is given twice, and takes one value: %.60q is used, not %.60q", v.name, text, *v.previous))
	}
	v.previous = &text
	return v.Value.Set(text)
}

// warnOfRepeats watches the flags of a command, and of those below it, that take one value.
func warnOfRepeats(cmd *cobra.Command) {
	cmd.Flags().VisitAll(func(flag *pflag.Flag) {
		if _, repeats := flag.Value.(pflag.SliceValue); repeats || flag.NoOptDefVal != "" {
			return
		}
		flag.Value = &singleValue{Value: flag.Value, cmd: cmd, name: dashed(flag.Name)}
	})
	for _, below := range cmd.Commands() {
		warnOfRepeats(below)
	}
}
