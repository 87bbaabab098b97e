package tables

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/beadref/beadref/internal/textinput"
	"github.com/beadref/beadref/model"
)

var kindNames = [...]string{Comment: "comment", Prose: "prose", Summary: "summary", Filtered: "filtered", Cut: "cut", Damaged: "damaged", Refused: "refused"}

// A transcript is all that a reader made of a file.
type transcript struct {
	tables  []Table
	rows    [][][]string
	lines   map[int]bool // that are in a row
	leftOut []Omission
}

func transcribe(ctx context.Context, source io.Reader) (transcript, error) {
	s := transcript{lines: map[int]bool{}}
	r, err := Open(ctx, source)
	if err != nil {
		return s, err
	}
	r.IsParameter = words("beta p n t tau beads omega statistics").has
	for r.NextTable() {
		var rows [][]string
		for r.Next() {
			var cells []string
			for column := range r.Table.Width {
				cells = append(cells, r.Cell(column))
			}
			for line := r.row.first; line <= r.row.last; line++ {
				s.lines[line] = true
			}
			rows = append(rows, cells)
		}
		s.tables, s.rows = append(s.tables, r.Table), append(s.rows, rows)
	}
	s.leftOut = r.LeftOut()
	return s, r.Err()
}

// String writes each table as [names] row / row, and then the omissions.
func (s transcript) String() string {
	var parts []string
	for i, table := range s.tables {
		var rows []string
		for _, cells := range s.rows[i] {
			rows = append(rows, strings.Join(cells, "|"))
		}
		parts = append(parts, "["+strings.Join(table.Names, "|")+"] "+strings.Join(rows, " / "))
	}
	for _, o := range s.leftOut {
		_, lines, _ := strings.Cut(o.Place(), " ")
		parts = append(parts, kindNames[o.Kind]+" "+lines)
	}
	return strings.Join(parts, "; ")
}

// checkAccounts finds a line that is in no row and no omission, and could be a row.
// Only a header may be in neither.
func (s transcript) checkAccounts(t *testing.T, text string) {
	t.Helper()
	lines := textinput.NewLines(strings.NewReader(text))
	for lines.Next() {
		n := lines.Number
		if s.lines[n] || slices.ContainsFunc(s.leftOut, func(o Omission) bool { return o.First <= n && n <= o.Last }) {
			continue
		}
		if isPlain(lines.Text) && !strings.ContainsAny(lines.Text, "eEdD+-.,;") || !slices.ContainsFunc(s.tables, func(table Table) bool { return table.Names != nil }) {
			t.Errorf("line %d of %q has vanished: %v", n, text, s)
		}
	}
}

func expectTranscripts(t *testing.T, cases map[string]string) {
	t.Helper()
	for text, want := range cases {
		s, err := transcribe(t.Context(), strings.NewReader(text))
		if got := s.String(); err != nil || got != want {
			t.Errorf("%q\n got %s, %v\nwant %s", text, got, err, want)
		}
		if !isJSON([]byte(text)[len(openingOfJSON([]byte(text))):]) {
			s.checkAccounts(t, text)
		}
	}
}

func TestTheCallersPart(t *testing.T) {
	r, err := Open(t.Context(), strings.NewReader("CODE 1.0\nn E\n0 0.0\n1 1.5\nn E\n2 2.5\nend\n7 8\n9 10\nx y z\n1 2 3.25\n2 3 4"))
	if err != nil || len(r.Head()) != 12 || r.Head()[0].Text != "CODE 1.0" {
		t.Fatal(r.Head(), err)
	}
	var seen []int
	r.Filter = func(l Line) (string, bool) {
		if seen = append(seen, l.Number); l.Text == "end" {
			return "it ends the run", true
		}
		return "", false
	}
	var got []string
	for r.NextTable() {
		got = append(got, r.Table.Place)
		for r.Table.Names != nil && r.Next() {
			if got = append(got, fmt.Sprint(r.Place(), r.Resumed, r.MaybeCut)); r.Cell(0) == "0" {
				r.LeaveOut("n is 0")
			}
		}
	}
	for _, o := range r.LeftOut() {
		got = append(got, o.Place()+": "+o.Reason)
	}
	want := []string{"line 2", "line 3false false", "line 4false false", "line 6true false", "line 8", "line 10", "line 11false false", "line 12false true",
		"line 1: " + proseReason, "line 3: n is 0", "line 7: it ends the run", "lines 8-9: these rows were not used"}
	if !slices.Equal(got, want) || r.Err() != nil || len(seen) != 12 || !slices.IsSorted(seen) {
		t.Errorf("%q, %v, after filtering %v", got, r.Err(), seen)
	}
}

func TestManyMessagesCannotHideADamagedRow(t *testing.T) {
	var text strings.Builder
	for step := range 3000 {
		fmt.Fprintf(&text, "%d 0.5 0.25\ncheckpoint saved\n", step)
	}
	s, err := transcribe(t.Context(), strings.NewReader("step a b\n"+text.String()+"3000 0.5\n3001 0.5 0.25\n"))
	counts := map[Kind]int{}
	for _, o := range s.leftOut {
		counts[o.Kind] += o.Count
	}
	if err != nil || len(s.rows) != 1 || len(s.rows[0]) != 3001 || len(s.leftOut) > maxOmissions+2 || counts[Prose] != 3000 || counts[Damaged] != 1 {
		t.Errorf("%d tables, %d omissions, %v, %v", len(s.rows), len(s.leftOut), counts, err)
	}
}

// repeating is a file that never ends.
type repeating struct {
	text string
	at   int
}

func (r *repeating) Read(p []byte) (int, error) {
	for i := range p {
		p[i], r.at = r.text[r.at], (r.at+1)%len(r.text)
	}
	return len(p), nil
}

func endless(start, text string) io.Reader {
	return io.MultiReader(strings.NewReader(start), &repeating{text: text})
}

func TestLimits(t *testing.T) {
	for name, source := range map[string]io.Reader{
		"comments":     endless("a b\n1 2\n", "#\n"),
		"one line":     endless("", "1 "),
		"columns":      strings.NewReader(strings.Repeat("1 ", maxColumns+1)),
		"observables":  endless("name,mean,error,a,b,c,d,e,f,g\n", "E,1,2,3,4,5,6,7,8,9\n"),
		"JSON string":  endless(`{"a":"`, "x"),
		"NumPy header": endless(numpyMagic+"\x02\x00\xff\xff\xff\x7f", " "),
		"by columns":   strings.NewReader(numpyFile("'<f8'", "True", "(1000000000000, 2)", "")),
	} {
		if _, err := transcribe(t.Context(), source); !errors.Is(err, model.ErrLimit) {
			t.Errorf("%s: %v", name, err)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	r, err := Open(ctx, endless("", "1 2\n"))
	for r.NextTable() {
		cancel()
	}
	if cancel(); err != nil || !errors.Is(r.Err(), context.Canceled) {
		t.Error(err, r.Err())
	}
}

func BenchmarkSeries(b *testing.B) {
	const line = "1234567 4.66658604E+00 4.25360781E+00\n"
	r, err := Open(b.Context(), endless("# step a b\n", line))
	if err != nil || !r.NextTable() {
		b.Fatal(err, r.Err())
	}
	b.SetBytes(int64(len(line)))
	for b.Loop() {
		r.Next()
		for column := 1; column < 3; column++ {
			if _, err := r.Float(column); err != nil {
				b.Fatal(err)
			}
		}
	}
}
