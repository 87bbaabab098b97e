package cli

import (
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/spf13/pflag"
)

func TestEveryFlagHasAGroupAndTheHelpFitsThePage(t *testing.T) {
	flags := map[string]bool{}
	for cmd := range commandsFrom(newRootCommand()) {
		if strings.Contains(cmd.CommandPath(), "completion") {
			continue
		}
		cmd.Flags().VisitAll(func(flag *pflag.Flag) {
			group, _, value := placeOf(flag.Name)
			if flags[flag.Name] = true; flag.Name != "help" && flag.Name != "version" && (group == len(flagGroups)-1 || (value == "") != (flag.NoOptDefVal != "")) {
				t.Errorf("%s: --%s is missing from flagGroups, or has the wrong form there", cmd.Name(), flag.Name)
			}
		})
		for line := range strings.Lines(helpFor(cmd)) {
			if utf8.RuneCountInString(line) > 101 && !strings.HasPrefix(line, "  beadref ") {
				t.Errorf("%s: too wide: %s", cmd.Name(), line)
			}
		}
	}
	for other, name := range otherNames {
		if !flags[name] {
			t.Errorf("--%s stands for --%s, which no command has", other, name)
		}
	}
}
