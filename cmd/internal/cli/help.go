package cli

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/beadref/beadref/cmd/internal/render"
)

// A flagGroup lists flags, each with the word that stands for its value in the help.
type flagGroup struct {
	heading string
	flags   []string
}

// flagGroups are in the order of the help. A flag that is in none comes under the last.
var flagGroups = []flagGroup{
	{"What to judge", []string{"input FILE", "value Q=NUMBER", "columns NAMES", "quantity Q", "energy FORMULA", "observe Q=FORMULA", "sign COLUMN", "reweighted-only"}},
	{"The particles", []string{"n COUNT", "d COUNT", "statistics WORD", "xi NUMBER", "mass MASS"}},
	{"The temperature and the beads", []string{"tau NUMBER", "beta NUMBER", "temperature T", "beads COUNT", "time-step STEP", "propagator NAME"}},
	{"A harmonic trap (the default)", []string{"omega NUMBERS", "hbar-omega ENERGY", "spring NUMBERS", "coupling NUMBER"}},
	{"Or a periodic box", []string{"box LENGTHS", "rs NUMBER", "theta NUMBER", "twist NUMBERS"}},
	{"Or an anharmonic well", []string{"potential FORMULA"}},
	{"Units (ħ = k_B = 1, unless a value is given with a unit)", []string{"energy-unit UNIT", "length-unit UNIT"}},
	{"The calculation", []string{"quantities LIST", "digits COUNT", "bits LIST", "min-digits COUNT", "rtol NUMBER", "sigma NUMBER", "golden FILE", "method NAME", "no-work-limit"}},
	{"The axes", []string{"x NAME", "relative", "log-x", "log-y"}},
	{"The output", []string{"output PATH", "format WORD", "image WORD", "plot FILE", "report FILE"}},
	{"Other flags", nil},
}

// placeOf returns a flag's group, its rank there and the word for its value.
func placeOf(name string) (group, rank int, value string) {
	for group, g := range flagGroups {
		for rank, entry := range g.flags {
			if flag, value, _ := strings.Cut(entry, " "); flag == name {
				return group, rank, value
			}
		}
	}
	return len(flagGroups) - 1, 0, ""
}

// addHelp replaces the parser's help, and its wording of the commands that it adds.
func addHelp(root *cobra.Command) {
	root.SetHelpFunc(func(cmd *cobra.Command, _ []string) { fmt.Fprint(cmd.OutOrStdout(), helpFor(cmd)) })
	root.SetHelpCommand(&cobra.Command{
		Use: "help [COMMAND]", Short: "Explain a command and its flags", Example: "  beadref help eval",
		RunE: func(_ *cobra.Command, names []string) error {
			cmd, rest, _ := root.Find(names)
			if len(rest) > 0 && cmd.HasSubCommands() {
				return unknownCommand(cmd, rest[0])
			}
			return cmd.Help()
		},
		ValidArgsFunction: func(_ *cobra.Command, names []string, _ string) (words []string, _ cobra.ShellCompDirective) {
			cmd, _, _ := root.Find(names)
			for _, below := range cmd.Commands() {
				if !below.Hidden {
					words = append(words, below.Name())
				}
			}
			return words, cobra.ShellCompDirectiveNoFileComp
		},
	})
	root.InitDefaultHelpCmd()
	root.InitDefaultCompletionCmd()
	root.Flags().BoolP("version", "v", false, "print the version")
	for cmd := range commandsFrom(root) {
		cmd.Flags().BoolP("help", "h", false, "print this help")
		if cmd.Name() == "completion" {
			cmd.Short, cmd.Example = "Print a script with which your shell completes commands and flags", "  beadref completion bash > beadref.bash"
			cmd.Long = "'beadref completion bash --help' says where to put the script, and likewise for the other shells."
		}
	}
}

func helpFor(cmd *cobra.Command) string {
	paragraphs := []string{cmd.Short}
	if cmd.Example != "" {
		paragraphs = append(paragraphs, "Examples:\n"+cmd.Example)
	}
	if cmd.Long != "" {
		paragraphs = append(paragraphs, strings.TrimSpace(cmd.Long))
	}
	if !cmd.HasSubCommands() {
		paragraphs = append(paragraphs, "Usage:\n  "+cmd.UseLine())
	} else {
		commands := "Commands ('" + cmd.CommandPath() + " COMMAND --help' explains one):"
		for _, below := range cmd.Commands() {
			if !below.Hidden {
				commands += fmt.Sprintf("\n  %-12s%s", below.Name(), below.Short)
			}
		}
		paragraphs = append(paragraphs, "Usage:\n  "+cmd.CommandPath()+" COMMAND [flags]", commands)
	}
	members := make([][]*pflag.Flag, len(flagGroups))
	cmd.Flags().VisitAll(func(flag *pflag.Flag) {
		group, _, _ := placeOf(flag.Name)
		members[group] = append(members[group], flag)
	})
	for group, flags := range members {
		slices.SortStableFunc(flags, func(a, b *pflag.Flag) int {
			_, first, _ := placeOf(a.Name)
			_, second, _ := placeOf(b.Name)
			return cmp.Compare(first, second)
		})
		text := flagGroups[group].heading + ":\n"
		for _, flag := range flags {
			text += flagHelp(flag)
		}
		if len(flags) > 0 {
			paragraphs = append(paragraphs, strings.TrimSpace(text))
		}
	}
	return strings.Join(paragraphs, "\n\n") + "\n"
}

func flagHelp(flag *pflag.Flag) string {
	_, _, value := placeOf(flag.Name)
	name, usage := dashed(flag.Name), flag.Usage
	if flag.Shorthand != "" && flag.Shorthand != flag.Name {
		name = "-" + flag.Shorthand + ", " + name
	}
	if !slices.Contains([]string{"", "0", "false", "[]"}, flag.DefValue) {
		usage += " (default " + flag.DefValue + ")"
	}
	return render.Wrapped(fmt.Sprintf("  %-21s ", name+" "+value), usage)
}
