package cli

import (
	"errors"
	"fmt"
	"iter"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/beadref/beadref/cmd/internal/words"
)

// commandsFrom yields a command and all below it.
func commandsFrom(root *cobra.Command) iter.Seq[*cobra.Command] {
	all := []*cobra.Command{root}
	for i := 0; i < len(all); i++ {
		all = append(all, all[i].Commands()...)
	}
	return slices.Values(all)
}

func seeHelp(cmd *cobra.Command) string { return "see '" + cmd.CommandPath() + " --help'" }

// readCommandLine refuses an unknown command, and gives a long flag that has one
// dash its second: the parser would read -nbeads as -n with the value "beads".
func readCommandLine(root *cobra.Command, args []string) ([]string, error) {
	if len(args) > 0 && strings.HasPrefix(args[0], cobra.ShellCompRequestCmd) {
		return args, nil
	}
	cmd, rest, _ := root.Find(args) // its only error is the unknown command
	if cmd.HasSubCommands() && len(rest) > 0 {
		if !strings.HasPrefix(rest[0], "-") {
			return nil, unknownCommand(cmd, rest[0])
		}
		if name := strings.TrimLeft(rest[0], "-"); cmd.Flags().Lookup(name) == nil && len(rest) > 1 && name != "h" && name != "v" {
			return nil, fmt.Errorf("a command must come before the flags, as in '%s'; %s", firstExample(cmd), seeHelp(cmd))
		}
	}
	args = append([]string{}, args...)
	for i := 0; i < len(args) && args[i] != "--"; i++ {
		name, _, hasValue := strings.Cut(strings.TrimLeft(args[i], "-"), "=")
		if !strings.HasPrefix(args[i], "-") {
			continue
		}
		flag := cmd.Flags().Lookup(name)
		if flag == nil && len(name) == 1 {
			flag = cmd.Flags().ShorthandLookup(name)
		} else if flag != nil && len(name) > 1 && args[i][1] != '-' {
			args[i] = "-" + args[i]
		}
		if flag == nil || flag.NoOptDefVal != "" || hasValue {
			continue
		}
		if i++; i < len(args) && strings.HasPrefix(args[i], "--") && cmd.Flags().Lookup(args[i][2:]) != nil {
			return nil, missingValue(flag)
		}
	}
	return args, nil
}

func firstExample(cmd *cobra.Command) string {
	first, _, _ := strings.Cut(strings.TrimSpace(cmd.Example), "\n")
	return first
}

func unknownCommand(parent *cobra.Command, word string) error {
	var names []string
	for _, cmd := range parent.Commands() {
		names = append(names, cmd.Name())
	}
	var guesses []string
	for _, name := range words.Nearest(word, names) {
		guesses = append(guesses, "'"+parent.CommandPath()+" "+name+"'")
	}
	if meant := "beadref " + commandAdvice[strings.ToLower(word)]; meant != "beadref " && strings.HasPrefix(meant, parent.CommandPath()) {
		guesses = []string{"'" + meant + "'"}
	}
	return fmt.Errorf("there is no command %.60q; %s", strings.TrimPrefix(parent.CommandPath()+" "+word, "beadref "),
		words.DidYouMean(guesses, "choose from "+strings.Join(names, ", ")))
}

// explainArguments puts a command's refusal of its arguments into words.
func explainArguments(cmd *cobra.Command) {
	accepts := cmd.Args
	if accepts == nil {
		return
	}
	cmd.Args = func(cmd *cobra.Command, args []string) error {
		name := strings.TrimPrefix(cmd.CommandPath(), "beadref ")
		switch _, wanted, _ := strings.Cut(cmd.Use, " "); {
		case accepts(cmd, args) == nil:
			return nil
		case wanted != "":
			return fmt.Errorf("%s takes %s, as in '%s'; you gave %s", name, wanted, firstExample(cmd), count(len(args), "name"))
		case cmd.Flags().Lookup("quantities") == nil:
			return fmt.Errorf("%s takes only flags, and %.60q is none; %s", name, args[0], seeHelp(cmd))
		}
		return fmt.Errorf("%s takes only flags, and %.60q belongs to none. Write a list without spaces, as in 4,8,16, and put quotes round a value that has spaces; %s",
			name, args[0], seeHelp(cmd))
	}
}

func count(n int, noun string) string {
	switch n {
	case 0:
		return "no " + noun
	case 1:
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

func missingValue(flag *pflag.Flag) error {
	return fmt.Errorf("%s needs a value: %s", dashed(flag.Name), flag.Usage)
}

// explainFlagError replaces the wording of the flag parser.
func explainFlagError(cmd *cobra.Command, err error) error {
	switch e := err.(type) {
	case *pflag.NotExistError:
		if letters := e.GetSpecifiedShortnames(); letters != "" {
			// In -T300 the flag is T, and in -betta it is the word.
			name, _, _ := strings.Cut(letters, "=")
			return unknownFlag(cmd, "-"+strings.TrimRight(name, "0123456789.,:/"), letters)
		}
		return unknownFlag(cmd, "--"+e.GetSpecifiedName(), "")
	case *pflag.ValueRequiredError:
		return missingValue(e.GetFlag())
	case *pflag.InvalidSyntaxError:
		return fmt.Errorf("%.60q is not a flag; a flag is written as in --beads 16", e.GetSpecifiedFlag())
	case *pflag.InvalidValueError:
		problem := map[string]string{
			"int": "is not a whole number", "float64": "is not a number such as 0.001 or 1e-3", "bool": "is not needed: this flag takes no value",
			"stringSlice": "is not a list such as newton,stable",
		}[e.GetFlag().Value.Type()]
		if errors.Is(err, strconv.ErrRange) {
			problem = "is too large"
		} else if problem == "" {
			return fmt.Errorf("%s: %w", dashed(e.GetFlag().Name), e.Unwrap())
		}
		return fmt.Errorf("%s: %.60q %s", dashed(e.GetFlag().Name), e.GetValue(), problem)
	}
	return err
}

func unknownFlag(cmd *cobra.Command, typed, letters string) error {
	if typed == "-" {
		return fmt.Errorf("-%.40s is not a flag. A negative number must follow its flag, as in --xi -0.5; %s", letters, seeHelp(cmd))
	}
	name, lead := plainFlag(strings.TrimLeft(typed, "-")), fmt.Sprintf("%s has no flag %.60s; ", strings.TrimPrefix(cmd.CommandPath(), "beadref "), typed)
	has := func(flag string) bool { return cmd.Flags().Lookup(strings.Trim(flag, "-,")) != nil }
	if advice := flagAdvice[name]; advice != "" && has(strings.Fields(advice)[0]) {
		return errors.New(lead + "give " + advice)
	}
	if (name == "o" || name == "output" || name == "out") && has("format") {
		for _, file := range []string{"report", "plot"} {
			if has(file) {
				return errors.New(lead + "save what it prints with > FILE, or give --" + file + " FILE")
			}
		}
		return errors.New(lead + "save what it prints with > FILE")
	}
	var guesses, owners []string
	for _, near := range words.Nearest(name, slices.Concat(flagNames(cmd), slices.DeleteFunc(slices.Sorted(maps.Keys(otherNames)), func(other string) bool { return !has(other) }))) {
		if guess := dashed(cmd.Flags().Lookup(near).Name); !slices.Contains(guesses, guess) {
			guesses = append(guesses, guess)
		}
	}
	for other := range commandsFrom(cmd.Root()) {
		if other.Flags().Lookup(name) != nil {
			owners = append(owners, "'"+other.CommandPath()+"'")
		}
	}
	if len(owners) > 0 && len(guesses) == 0 {
		return errors.New(lead + "it belongs to " + strings.Join(owners, ", "))
	}
	return errors.New(lead + words.DidYouMean(guesses, seeHelp(cmd)))
}
