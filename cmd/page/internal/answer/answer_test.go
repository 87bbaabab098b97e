package answer

import (
	"cmp"
	"context"
	"io"
	"strings"
	"testing"

	"github.com/beadref/beadref/cmd/page/internal/form"
	"github.com/beadref/beadref/golden"
)

type outcome struct {
	html      string
	downloads map[string]string
	problem   Message
}

// ask reads its entries from pairs such as "n=1; tau=8".
func ask(t *testing.T, job, pairs string, files ...File) outcome {
	entries := form.Entries{}
	for pair := range strings.SplitSeq(pairs, "; ") {
		name, text, _ := strings.Cut(pair, "=")
		entries[name] = text
	}
	return run(t, Request{job, entries, files})
}

func run(t *testing.T, request Request) outcome {
	o := outcome{downloads: map[string]string{}}
	Run(t.Context(), request, func(m Message) {
		switch m.Type {
		case Section:
			o.html += m.Text
		case Download:
			o.downloads[m.Name] = m.Text
		case Problem:
			o.problem = m
		}
	})
	return o
}

func (o outcome) shows(t *testing.T, texts ...string) {
	t.Helper()
	for _, text := range texts {
		if !strings.Contains(o.html, text) {
			t.Errorf("the page lacks %q; its problem is %q", text, o.problem.Text)
		}
	}
}

func textFile(name, text string) File {
	return File{name, func() io.Reader { return strings.NewReader(text) }}
}

func TestEveryExampleIsAnsweredInFull(t *testing.T) {
	for job, examples := range form.Examples {
		for _, example := range examples {
			o := run(t, Request{Job: job, Entries: example.Entries})
			if o.problem.Text != "" || o.html == "" || strings.Contains(o.html, "cannot be drawn") || strings.Contains(o.html, "no comparison") {
				t.Errorf("%s: problem %q, or a part is missing", example.Label, o.problem.Text)
			}
		}
	}
}

func TestValues(t *testing.T) {
	// One bead is the classical oscillator, whose Z and energy are both 1/τ.
	ask(t, "values", "n=1; beads=1; tau=8; digits=5; quantities=Z,energy,W2").shows(t, "energy is read as E_T",
		">1.2500e-1<", "W2 is refused", "beadref eval -n 1 --tau 8 --beads 1", "--beads 1,2,4,8,inf", "--relative", "float64")
	ask(t, "values", "n=1:3; time-step=1/4; tau=2; quantities=F").shows(t, "as a curve", "first system", "--beads 1,2,4,8,16,32,64,inf")
	ask(t, "values", "kind=box; box=3; n=2; tau=1; beads=junk").shows(t, "no time-step error")
	ask(t, "values", "kind=well; potential=x^4; n=1; tau=1; beads=16; digits=6; quantities=x2").shows(t, "no certified continuum", "--beads 8,16,32,64 ")
}

func TestALongJobIsAnnounced(t *testing.T) {
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	var first string
	entries := form.Entries{"n": "40", "d": "3", "beads": "16", "tau": "1:1500", "digits": "10000"}
	Run(ctx, Request{Job: "values", Entries: entries}, func(m Message) {
		first = cmp.Or(first, m.Text)
		stop()
	})
	if !strings.Contains(first, "would take about") {
		t.Errorf("it starts with %q", first)
	}
}

func TestGoldenTablesAreWhole(t *testing.T) {
	for _, name := range []string{goldenJSON, goldenCSV} {
		table, err := golden.Read(t.Context(), strings.NewReader(ask(t, name, "n=1:3; beads=4; tau=2").downloads[name]))
		if err != nil || len(table.Rows) != 3 || table.Rows[2].ConfirmedBy == "" {
			t.Errorf("%s: %v, %v", name, table, err)
		}
	}
}

func TestCheck(t *testing.T) {
	// The classical energy is 1/τ = 0.125.
	const system = "n=1; beads=1; tau=8"
	ask(t, "check", system+"; paste= 0.1251 ± 0.0005\n").shows(t, `class="pass"`, "--value")
	ask(t, "check", system+"; value=E_T=0.1350(5)").shows(t, `class="fail"`)
	ask(t, "check", system+"; value=E_T=0.1270(5); sigma=5").shows(t, `class="pass"`)
	ask(t, "check", system+"; paste=0.125 0.001 7\n; columns=E_T, E_T_err, _").shows(t, `class="pass"`, "validate pasted.txt")
	o := ask(t, "check", system, textFile("-<b>.csv", "E,E_err,<u>\n0.125,0.001,1\n"))
	o.shows(t, `class="pass"`, "./-&lt;b&gt;.csv")
	for _, markup := range []string{"<b>", "<u>", "<style", "<html", "</html"} {
		if strings.Contains(o.html, markup) {
			t.Errorf("the report holds %s", markup)
		}
	}
	if !strings.HasPrefix(o.downloads[reportName], "<!doctype html>") {
		t.Error("the whole report is not offered")
	}
}

func TestAProblemNamesItsField(t *testing.T) {
	const system = "n=1; beads=4; tau=1; "
	for _, c := range []struct{ job, pairs, field string }{
		{"values", "beads=4; tau=1", "n"},
		{"values", "n=1; tau=1", "beads"},
		{"values", system + "tau=warm", "tau"},
		{"values", system + "digits=0", "digits"},
		{"values", system + "quantities=Q", "quantities"},
		{"values", system + "stages=T(2)", "stages"},
		{"values", system + "kind=box", "box"},
		{"values", system + "kind=well", "potential"},
		{"values", system + "kind=well; potential=x^3", "potential"},
		{"values", system + "n=1:5000", ""},
		{"values", system + "kind=well; potential=x^4; beads=inf; propagator=pa", "beads"},
		{"check", "n=1; beads=4; value=1.0(1)", "tau"},
		{"check", system + "value=E_T=warm warm=", "value"},
		{"check", system, "files"},
		{"check", system + "paste=only words", "paste"},
		{"check", system + "value=1.0(1); sigma=0", "sigma"},
		{"check", system + "value=1.0(1); rtol=2", "rtol"},
		{"check", system + "value=1.0(1); quantity=E_T,V", "quantity"},
		{"check", system + "value=1.0(1); kind=box", "box"},
		{"check", system + "value=1.0(1); kind=well", "potential"},
	} {
		if o := ask(t, c.job, c.pairs); o.problem.Text == "" || o.problem.Name != c.field || o.html != "" {
			t.Errorf("%s: got %q beside %q, want it beside %q", c.pairs, o.problem.Text, o.problem.Name, c.field)
		}
	}
}
