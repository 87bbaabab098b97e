package golden

import (
	"errors"
	"os"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/beadref/beadref/bigcalc"
)

func open(t *testing.T, text string) *File {
	t.Helper()
	file, err := Open(t.Context(), strings.NewReader(text))
	if file == nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { file.Close() })
	return file
}

func TestFilesAndTablesFindTheSame(t *testing.T) {
	spoiled := strings.Replace(frozen(t, JSON), "7.9869497640160785389", "7.9869497640160785388", 1)
	if _, err := Open(t.Context(), strings.NewReader(spoiled)); !errors.Is(err, ErrChecksum) {
		t.Errorf("a spoiled table gave %v", err)
	}
	found, err := open(t, spoiled).Verify(t.Context(), VerifyOptions{})
	if difference := cmp.Diff(verify(t, read(t, spoiled)), found); err != nil || difference != "" || len(found.Faults) != 1 {
		t.Errorf("%v %s", err, difference)
	}
	changes, err := open(t, frozen(t, CSV)).Diff(t.Context(), open(t, spoiled))
	if err != nil || len(changes.Changed) != 1 || changes.Unchanged != 6 {
		t.Errorf("%+v %v", changes, err)
	}
}

func TestRepeatedSystemsArePaired(t *testing.T) {
	table := func(counts string) *File {
		return open(t, generate(t, "beads=2 tau=1 n="+counts, Options{Unconfirmed: true}))
	}
	for counts, want := range map[[2]string][3]int{
		{"1,1,2,2", "1"}: {2, 2, 0}, {"1", "1,1,1,3"}: {3, 0, 1}, {"1,2,1,1", "1,1,2"}: {4, 0, 0},
	} {
		d, err := table(counts[0]).Diff(t.Context(), table(counts[1]))
		if got := [3]int{d.Unchanged, len(d.Removed), len(d.Added)}; got != want || err != nil {
			t.Errorf("%v: unchanged, removed and added are %v (%v), want %v", counts, got, err, want)
		}
	}
}

func TestLargeFilesLeaveNothingBehind(t *testing.T) {
	folder := t.TempDir()
	t.Setenv("TMPDIR", folder)
	table := read(t, frozen(t, JSON))
	for q := range table.Rows[0].Values {
		table.Rows[0].Values[q] = bigcalc.Value{Decimal: "1." + strings.Repeat("7", 2000), Radius: "5e-2001"}
	}
	for range spoolBytes / 10_000 {
		table.Rows = append(table.Rows, table.Rows[0])
	}
	var text strings.Builder
	if err := table.Write(&text, CSV); err != nil {
		t.Fatal(err)
	}
	file, err := Open(t.Context(), strings.NewReader(text.String()))
	if err != nil || file.spool.file == nil || file.Len() != len(table.Rows) {
		t.Fatalf("the rows did not pass through a file with their checksum: %v", err)
	}
	err = file.Close()
	if left, _ := os.ReadDir(folder); err != nil || len(left) > 0 {
		t.Errorf("%v is left: %v", left, err)
	}
}
