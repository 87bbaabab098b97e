package golden

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"math"
	"os"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/santhosh-tekuri/jsonschema/v6"

	"github.com/beadref/beadref/bigcalc"
	"github.com/beadref/beadref/internal/testsystems"
	"github.com/beadref/beadref/model"
)

// frozen returns a version 1 file. These are never written again: every later
// release must open them.
func frozen(t testing.TB, format Format) string {
	text, err := os.ReadFile("testdata/version1." + string(format))
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func read(t testing.TB, text string) *Table {
	t.Helper()
	table, err := Read(t.Context(), strings.NewReader(text))
	if table == nil {
		t.Fatal(err)
	}
	return table
}

func generate(t *testing.T, pairs string, options Options) string {
	t.Helper()
	var out strings.Builder
	if err := Generate(t.Context(), &out, testsystems.Sweep(t, pairs), options); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func verify(t *testing.T, table *Table) Verification {
	t.Helper()
	found, err := Verify(t.Context(), table, VerifyOptions{})
	if err != nil {
		t.Fatal(err)
	}
	return found
}

func TestVersion1OpensHoweverItIsSaved(t *testing.T) {
	asJSON, asCSV := frozen(t, JSON), frozen(t, CSV)
	var fields map[string]json.RawMessage
	var indented bytes.Buffer
	if err := errors.Join(json.Unmarshal([]byte(asJSON), &fields), json.Indent(&indented, []byte(asJSON), "", "\t")); err != nil {
		t.Fatal(err)
	}
	sorted, _ := json.Marshal(fields) // on one line, with the version last
	header, rest, _ := strings.Cut(asCSV, "\n")
	european := regexp.MustCompile(`(?m)^[^#].*$`).ReplaceAllStringFunc(asCSV, func(line string) string {
		return regexp.MustCompile(`(^|;)(-?\d+)\.([\de+-]+)`).ReplaceAllString(strings.ReplaceAll(line, ",", ";"), "$1$2,$3")
	})
	european = strings.NewReplacer("1;1,25", "1;1.25", "17,4K", "17.4K").Replace(european)
	for name, text := range map[string]string{
		"JSON": asJSON, "indented": indented.String(), "sorted": string(sorted), "CRLF": "\ufeff" + strings.ReplaceAll(asJSON, "\n", "\r\n"),
		"CSV": asCSV, "CSV with CRLF": strings.ReplaceAll(asCSV, "\n", "\r\n\r\n"), "titled": "My table\n" + strings.ToUpper(header) + "\n" + rest,
		"padded": strings.ReplaceAll(asCSV, "\n", ",,\n"), "decimal commas": european,
	} {
		table, err := Read(t.Context(), strings.NewReader(text))
		if err != nil {
			t.Errorf("%s: %v", name, err)
			continue
		}
		// The energy is a reference row's.
		if found := verify(t, table); !found.OK() || found.ByOtherMethod != 7 || table.Rows[0].Values[model.ET].Decimal != "7.9869497640160785389" {
			t.Errorf("%s: %+v", name, found)
		}
	}
}

func TestOutputFitsTheSchema(t *testing.T) {
	schema, err := jsonschema.NewCompiler().Compile("schema.json")
	if err != nil {
		t.Fatal(err)
	}
	shipped, _ := shippedFiles.ReadFile("tables/fictitious.json")
	for text, valid := range map[string]bool{
		frozen(t, JSON): true, string(shipped): true, generate(t, "n=2 beads=2 tau=1", Options{Unconfirmed: true}): true,
		strings.Replace(frozen(t, JSON), `"radius"`, `"error"`, 1): false,
	} {
		instance, _ := jsonschema.UnmarshalJSON(strings.NewReader(text))
		if err := schema.Validate(instance); (err == nil) != valid {
			t.Errorf("valid is not %v: %v", valid, err)
		}
	}
}

func TestBytesDoNotDependOnTheCores(t *testing.T) {
	const request = "n=1:30 d=1,3 beads=4 tau=1:5"
	want := generate(t, request, Options{})
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(7))
	if generate(t, request, Options{}) != want {
		t.Error("the bytes differ")
	}
}

func TestVerifyNamesWhatIsWrong(t *testing.T) {
	const energy = `"7.9869497640160785389", "radius": "5e-20"`
	for replacement, want := range map[string]string{
		`"7.9869497650160785389", "radius": "5e-20"`:  "E_T is wrong from digit 10",
		`"7.9869497640160785388", "radius": "5e-20"`:  "E_T is wrong from digit 20",
		`"7.9869497640160785388", "radius": "1"`:      "E_T is wrong from digit 20",
		`"7.98694976401607853890", "radius": "5e-21"`: "E_T is wrong from digit 20",
		`"-7.9869497640160785389", "radius": "5e-20"`: "E_T is wrong from digit 1",
		`"7.98694976", "radius": "5e-9"`:              "E_T is wrong from digit 10",
		`"7.9869497640160785389", "radius": "1e-40"`:  "E_T has the radius 1e-40, which should be 5e-20",
	} {
		table := read(t, strings.Replace(frozen(t, JSON), energy, replacement, 1))
		var forged strings.Builder
		if err := table.Write(&forged, JSON); err != nil {
			t.Fatal(err)
		}
		for checksumOK, table := range map[bool]*Table{false: table, true: read(t, forged.String())} {
			found := verify(t, table)
			if found.OK() || found.ChecksumOK != checksumOK || len(found.Faults) != 1 || found.Faults[0].Row != 1 || !strings.HasSuffix(found.Faults[0].String(), want) {
				t.Errorf("%s: %+v", replacement, found)
			}
		}
	}
	if found := verify(t, read(t, strings.Replace(frozen(t, JSON), "are totals", "are not totals", 1))); found.ConventionsOK || found.ChecksumOK {
		t.Errorf("changed conventions: %+v", found)
	}
	if found := verify(t, read(t, strings.Replace(frozen(t, JSON), `"xi": "-2"`, `"xi": "-1.5"`, 1))); !slices.ContainsFunc(found.Faults, func(f Fault) bool {
		return f.Row == 4 && f.Quantity == model.LnZ && strings.HasPrefix(f.Problem, "is refused")
	}) {
		t.Errorf("a false refusal: %+v", found)
	}
}

func TestTiesVerify(t *testing.T) {
	for _, request := range []string{"n=1 beads=1 tau=8", "n=5 beads=inf tau=1e12"} {
		options := Options{Options: bigcalc.Options{Digits: 2, Quantities: []model.Quantity{model.ET}}}
		if found := verify(t, read(t, generate(t, request, options))); !found.OK() {
			t.Errorf("%s: %+v", request, found)
		}
	}
}

func TestMalformedTables(t *testing.T) {
	for _, c := range [][3]string{
		{`"version": 1`, `"version": 3, "novelty": []`, "version 3"},
		{`"E_T": {`, `"x2": {`, "states version 1"},
		{`"n": "4"`, `"n": "4", "mass": "2"`, "states version 1"},
		{`"E_T": {`, `"density(1/2)": {`, "is spelled"},
		{`"format": "beadref-golden"`, `"format": "other"`, "format"},
		{`"digits": 20`, `"digits": 1000000000`, "1 to 100000"},
		{`"digits": 20`, `"digits": 20, "digits": 3`, "one too many"},
		{`"n": "4"`, `"n": "1e15"`, "row 1: -n"},
		{`"n": "4"`, `"n": "1:4"`, "row 1: one system"},
		{`"n": "4"`, `"N": "4"`, `unknown key "N"`},
		{`"tau": "100"`, `"tau": "1/0"`, "row 2: --tau"},
		{`"method": "closed"`, `"method": "guess"`, "unknown method"},
		{`"E_T": {`, `"E_X": {`, "unknown quantity"},
		{`"value": "7.9869497640160785389"`, `"value": 7.98`, "wrong type"},
		{`"value": "7.9869497640160785389"`, `"value": "1", "Value": "7.9869497640160785389"`, "nothing else"},
		{`"7.9869497640160785389"`, `"NaN"`, "not a finite"},
		{`"radius": "5e-20"`, `"radius": "-5e-20"`, "not a radius"},
		{`"sha256": "`, `"sha256": "x`, "hexadecimal"},
		{`"rows": [`, `"rows": [` + strings.Repeat(" ", 9<<20), "4 MiB"},
	} {
		if table, err := Read(t.Context(), strings.NewReader(strings.Replace(frozen(t, JSON), c[0], c[1], 1))); table != nil || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("%.60s: got %v, want %q", c[1], err, c[2])
		}
	}
	for _, text := range []string{frozen(t, JSON), frozen(t, CSV)} {
		for cut := len(text) - 2; cut >= 0; cut -= 13 {
			if table, _ := Read(t.Context(), strings.NewReader(text[:cut])); table != nil {
				t.Fatalf("a table cut to %d bytes was read", cut)
			}
		}
	}
	impossible := strings.Replace(frozen(t, JSON), `"n": "100", "d": 1`, `"n": "100", "d": 2`, 1)
	if _, err := Verify(t.Context(), read(t, impossible), VerifyOptions{}); err == nil || !strings.Contains(err.Error(), "row 2: --method closed") {
		t.Errorf("closed in d = 2: %v", err)
	}
}

func TestDiff(t *testing.T) {
	short := read(t, generate(t, "n=1:3 beads=4 tau=1/2", Options{Options: bigcalc.Options{Digits: 8}}))
	long := read(t, generate(t, "n=4:2:-1 beads=4 temperature=2", Options{Format: CSV}))
	summary := func(old, updated *Table) (lines []string) {
		d, err := Diff(t.Context(), old, updated)
		if err != nil {
			t.Fatal(err)
		}
		for _, spec := range slices.Concat(d.Removed, d.Added) {
			lines = append(lines, spec.N)
		}
		for _, change := range d.Changed {
			lines = append(lines, change.System.N+" "+string(change.Quantity))
		}
		return lines
	}
	if difference := cmp.Diff([]string{"1", "4"}, summary(short, long)); difference != "" {
		t.Error(difference)
	}
	// The last digit of a neighbour is a change, though the enclosures touch.
	edited := read(t, strings.Replace(frozen(t, JSON), "7.9869497640160785389", "7.9869497640160785388", 1))
	delete(edited.Rows[1].Values, model.V)
	if difference := cmp.Diff([]string{"4 E_T", "100 V"}, summary(read(t, frozen(t, CSV)), edited)); difference != "" {
		t.Error(difference)
	}
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Diff(cancelled, short, long); !errors.Is(err, context.Canceled) {
		t.Errorf("after cancellation: %v", err)
	}
}

func TestCheck(t *testing.T) {
	rows := read(t, frozen(t, JSON)).Rows
	for i, c := range []struct {
		row  int
		q    model.Quantity
		x    float64
		good bool
	}{
		{0, model.ET, 7.986949764016, true}, {0, model.ET, 7.9869497641, false}, {0, model.ET, math.NaN(), false},
		{1, model.Z, 0, false}, {2, model.LnZ, 0, true}, {3, model.LnZ, 0, false}, {0, "other", 0, false},
	} {
		if err := rows[c.row].Check(c.q, c.x, 1e-12); (err == nil) != c.good {
			t.Errorf("case %d: %v", i, err)
		}
	}
}

func FuzzRead(f *testing.F) {
	f.Add(frozen(f, JSON))
	f.Add(frozen(f, CSV))
	f.Fuzz(func(t *testing.T, text string) {
		table, _ := Read(t.Context(), strings.NewReader(text))
		if table == nil {
			return
		}
		var again bytes.Buffer
		if err := table.Write(&again, JSON); err != nil {
			t.Fatal(err)
		}
		if copied, err := Read(t.Context(), &again); err != nil && !errors.Is(err, model.ErrLimit) || err == nil && len(copied.Rows) != len(table.Rows) {
			t.Errorf("a table that was read does not survive being written: %v", err)
		}
	})
}
