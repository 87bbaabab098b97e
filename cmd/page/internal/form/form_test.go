package form

import (
	"errors"
	"os/exec"
	"slices"
	"testing"

	"github.com/beadref/beadref/model"
)

func TestEveryParameterHasAField(t *testing.T) {
	for _, form := range []Form{Values, Check} {
		for _, key := range model.SpecKeys() {
			if !slices.ContainsFunc(form.Fields(), func(f Field) bool { return f.Name == key }) {
				t.Errorf("the form %s lacks %s", form.Name, key)
			}
		}
	}
}

func TestCommand(t *testing.T) {
	for _, c := range []struct {
		form    Form
		entries Entries
		want    string
	}{
		{Values, Entries{"n": " 2 ", "beads": "8", "tau": "1/2", "statistics": "fermi", "propagator": "pa", "box": "5"}, "beadref -n 2 --tau 1/2 --beads 8"},
		{Values, Entries{"kind": "well", "potential": "x^4 - x", "omega": "2", "propagator": "ti"}, "beadref --potential 'x^4 - x' --propagator ti"},
		{Values, Entries{"statistics": "bose", "xi": "-1/2", "propagator": "ti", "stages": "pa,4a"}, "beadref --xi -1/2 --propagator pa,4a"},
		{Check, Entries{"energy": "$3\r\n\n a+b ", "reweighted-only": "on", "statistics": "fermi"}, "beadref --energy '$3' --energy a+b --reweighted-only --statistics fermi"},
	} {
		if got := c.form.Fill(c.entries).Command(); got != c.want {
			t.Errorf("got %s, want %s", got, c.want)
		}
	}
}

func TestAShellReadsAQuotedWordBack(t *testing.T) {
	bash, err := exec.LookPath("bash")
	if err != nil {
		t.Skip("bash is absent")
	}
	for _, word := range []string{"", "a b", "it's", `$3 "x" \n`, "x^4*2", "~", "#a", "{1,2}", "=a", "!!", "0.4±0.1", "a\nb'\\1\x1b7", "\u202e1"} {
		if got, err := exec.Command(bash, "-c", "printf '[%s]' "+quoted(word)).Output(); err != nil || string(got) != "["+word+"]" {
			t.Errorf("%q as %s came back as %q (%v)", word, quoted(word), got, err)
		}
	}
}

func TestBlame(t *testing.T) {
	filled := Values.Fill(Entries{"stages": "T(2)"})
	for _, c := range []struct{ err, field, message string }{
		{"--tau: too hot", "tau", "too hot"},
		{"-n: none", "n", "none"},
		{"give --beads, or --tau", "beads", "give --beads, or --tau"},
		{"--propagator: odd", "stages", "odd"},
		{`cannot read " --tau"; give --box or --mass`, "mass", `cannot read " --tau"; give --box or --mass`},
		{"run-d.dat is empty", "", "run-d.dat is empty"},
	} {
		if field, message := filled.Blame(errors.New(c.err)); field != c.field || message != c.message {
			t.Errorf("%s: got %q beside %q", c.err, message, field)
		}
	}
}
