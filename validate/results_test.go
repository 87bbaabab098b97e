package validate

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/beadref/beadref/golden"
	"github.com/beadref/beadref/internal/testsystems"
	"github.com/beadref/beadref/model"
)

func tryText(t testing.TB, text string, options Options) (*Report, error) {
	return Run(t.Context(), []File{{"data", strings.NewReader(text)}}, options)
}

func judged(t testing.TB, text string, options Options) *Report {
	t.Helper()
	report, err := tryText(t, text, options)
	if err != nil {
		t.Fatal(err)
	}
	return report
}

func count(report *Report, verdict Verdict) int {
	return len(slices.DeleteFunc(slices.Clone(report.Checks), func(c Check) bool { return c.Verdict != verdict }))
}

func gzipped(text string) string {
	var out bytes.Buffer
	w := gzip.NewWriter(&out)
	w.Write([]byte(text))
	w.Close()
	return out.String()
}

func utf16(text string, order unicode.Endianness, mark unicode.BOMPolicy) string {
	encoded, _ := unicode.UTF16(order, mark).NewEncoder().String(text)
	return encoded
}

// The true values, from the reference rows, are 6.79174 and 7.91103.
const cleanTable = "beads,E_T,E_T_err\n4,6.7921,0.0005\n16,7.9107,0.0004\n"

var fourFermions = Options{System: testsystems.Spec("n=4 tau=5"), Quantity: model.ET}

var savedTables = map[string]string{
	"clean":                 cleanTable,
	"byte-order mark":       "\ufeff" + cleanTable,
	"UTF-16":                utf16(cleanTable, unicode.LittleEndian, unicode.UseBOM),
	"UTF-16 with no mark":   utf16(cleanTable, unicode.BigEndian, unicode.IgnoreBOM),
	"gzip":                  gzipped(cleanTable),
	"CRLF":                  strings.ReplaceAll(cleanTable, "\n", "\r\n"),
	"CR":                    strings.ReplaceAll(cleanTable, "\n", "\r"),
	"no last line end":      strings.TrimSpace(cleanTable),
	"decimal commas":        strings.NewReplacer(",", ";", ".", ",").Replace(cleanTable),
	"tabs and commas":       strings.NewReplacer(",", "\t", ".", ",").Replace(cleanTable),
	"quoted commas":         "P,energy,error\n4,\"6,7921\",\"0,0005\"\n16,\"7,9107\",\"0,0004\"\n",
	"title and blanks":      "Run 7 of my code,,\n,,\n\nNBEADS, Energy, Err,\n4,6.7921,0.0005,\n\n16,7.9107,0.0004,\n,,\n",
	"repeated header":       "slices e_t de_t\n4 6.7921 0.0005\nSLICES E_T DE_T\n16 7.9107 0.0004\n",
	"commented header":      "# my run\n# beads E_T E_T_err\n# second try\n  4  6.7921  0.0005 # quick\n 16  7.9107  0.0004\n",
	"Fortran":               "beads E_T E_T_err\n4 0.67921D+01 5.0-004\n16 7.9107d0 4.0D-04\n",
	"parentheses":           "beads,E_T\n4,6.7921(5)\n16,0.79107(4)e1\n",
	"plus-minus":            "beads E_T\n4 6.7921 ± 0.0005\n16 7.9107 +/- 0.0004\n",
	"Windows-1252":          "beads;E_T\n4;6,7921 \xb1 0,0005\n16;7,9107\xb10,0004\n",
	"pandas index":          ",beads,E_T,E_T_err\n0,4.0,6.7921,0.0005\n1,16.0,7.9107,0.0004\n",
	"wide":                  "tau,N_4,N_4_err,N_16,N_16_err\n5,6.7921,0.0005,7.9107,0.0004\n",
	"wide and bare":         "tau,4,16\n5,6.7921(5),7.9107(4)\n",
	"time step":             "beads,dtau,E_T\n4,1.25,6.7921(5)\n16,0.3125,7.9107(4)\n",
	"tau beside beta":       "beads,beta,tau,E_T\n4,5,1.25,6.7921(5)\n16,5,0.3125,7.9107(4)\n",
	"JSON with sorted keys": `[{"E":6.7921,"P":4,"err":0.0005},{"E":7.9107,"P":16,"err":0.0004}]`,
	"a spread besides":      "P,E_mean,E_std,E_sem\n4,6.7921,0.3,0.0005\n16,7.9107,0.3,0.0004\n",
	"N beside -n":           "N,E,dE\n4,6.7921,0.0005\n16,7.9107,0.0004\n",
	"N beside n":            "n,N,E_T\n4,4,6.7921(5)\n4,16,7.9107(4)\n",
	"JSON records":          `[{"beads":4,"E_T":6.7921,"E_T_err":0.0005},{"E_T_err":4e-4,"beads":"16","E_T":7.9107}]`,
	"JSON columns":          `{"n":4,"beads":[4,16],"E_T":[6.7921,7.9107],"E_T_err":[0.0005,0.0004]}`,
	"JSON lines":            "{\"beads\":4,\"E_T\":\"6.7921(5)\"}\n{\"beads\":16,\"E_T\":\"7.9107(4)\"}\n",
	"JSON nested": `{"code":"mine","rows":[{"system":{"beads":4},"values":{"E_T":{"value":"6.7921","error":"0.0005"}}},
		{"system":{"beads":16},"values":{"E_T":{"value":"7.9107","error":"0.0004"}}}]}`,
}

func TestTablesAsPeopleSaveThem(t *testing.T) {
	for name, text := range savedTables {
		report, err := tryText(t, text, fourFermions)
		if err != nil {
			t.Errorf("%s: %v", name, err)
			continue
		}
		var got []string
		for _, c := range report.Checks {
			got = append(got, fmt.Sprintf("%s %.1f %s", c.System.Beads, c.Sigmas, c.Verdict))
		}
		if want := []string{"4 0.7 pass", "16 -0.8 pass"}; !slices.Equal(got, want) {
			t.Errorf("%s: got %q, want %q", name, got, want)
		}
	}
}

func TestTablesThatCannotBeRead(t *testing.T) {
	for text, want := range map[string]string{
		"":                                   "no row of numbers",
		"4 6.79\n":                           "--columns",
		"n,P,N,E_T\n4,4,4,6.79\n":            `"N" is ambiguous`,
		"beads,beta,tau,E_T\n4,5,3.2,6.79\n": "time step",
		"beads,tau,E_T\n4,1.25,6.79\n":       "call it dtau",
		"beads,E,E_std\n4,6.79,0.1\n":        "spread of the samples",
		"beads,dtau,E\n4,0.01,6.79\n":        "step of the dynamics",
		"P,k,corr,cycle\n4,1,0.1,0.2\n":      "another kind of curve",
		"beads,P,E\n4,4,6.79\n":              "both read as beads",
		"beads,pressure\n4,6.79\n":           "belongs to a periodic box",
		"beads,acceptance\n4,6.79\n":         "known quantity",
		"beads,E_T\n4,6.79\n16,seven\n":      `line 3: E_T: "seven" is not a number`,
		"beads,E_T,x\n4;6.79\n16,7.91,0\n":   "line 2",
		"beads,E_T\n4,6.79\n16,7,91\n":       "line 3: it has 3 fields",
		"beads;E_T\n4;6.79\n16;7,91\n":       "both points and commas",
		"beads,E_T\n4,6.79174\n16,7.9":       "line 3: it has no line end",
		"beads,E_T,err\n4,6.79,-0.1\n":       "negative",
		"beads,E_T [meV]\n4,6.79\n":          "--hbar-omega",
		"beads,E_T\n4.5,6.79\n":              "line 2: --beads",
		"[{\"beads\":4,\n\"E_T\":":           "line 2: the JSON is cut short",
		"[{\"beads\":4,,}]":                  "line 1: this is not valid JSON, such as Python's json.dump writes: the character ',' is out of place",
		"beads,E_T\n4,6\x0079\n":             "line 2: it holds a zero byte",
		gzipped(cleanTable)[:40]:             "cut short",
		gzipped(strings.Repeat("# \n", 1e7)): "past a limit",
		strings.Repeat("1", 5<<20):           "longer than 4 MiB",
	} {
		if _, err := tryText(t, text, fourFermions); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40q: got %v, want %q", text, err, want)
		}
	}
}

func TestVerdictsOnOneValue(t *testing.T) {
	for _, c := range []struct {
		value     string
		tolerance float64
		want      Verdict
	}{
		{"6.791741969191179", 0, Pass}, {"6.791741979191179", 0, Fail}, {"6.791741979191179", 1e-8, Pass},
		{"6.79174", 0, Pass}, {"6.79175", 0, Fail}, {"6.79174", 1e-12, Inconclusive}, {"7", 0, Inconclusive},
		{"6.79174196919117940329209071592146", 1e-30, Pass}, {"6.79174196919117940329209071692146", 1e-30, Fail},
		{"NaN", 0, Fail}, {"-inf", 0, Fail}, {"*******", 0, Fail}, {"6.79 ± nan", 0, Fail}, {"1e999999", 0, Fail},
		{"6.80(1)", 0, Pass}, {"6.83(1)", 0, Fail}, {"6.8 ± 3", 0, Inconclusive}, {"60 ± 3", 0, Fail},
	} {
		options := fourFermions
		options.Tolerance = c.tolerance
		if report := judged(t, "beads,E_T\n4,"+c.value+"\n", options); report.Verdict != c.want {
			t.Errorf("%s at %g: %+v", c.value, c.tolerance, report.Checks)
		}
	}
	if report := judged(t, `[{"beads":4,"E_T":NaN},{"beads":8,"E_T":-Infinity}]`, fourFermions); count(report, Fail) != 2 {
		t.Errorf("Python's JSON: %+v", report.Checks)
	}
	huge := Options{System: testsystems.Spec("n=100 beads=16 tau=10")}
	for text, want := range map[string]Verdict{"Z\n0.0\n": Fail, "Z\n1.0494001659e-21376\n": Pass, "Z\n1.0494001659e-21377\n": Fail} {
		if report := judged(t, text, huge); report.Verdict != want {
			t.Errorf("%q: %+v", text, report.Checks)
		}
	}
}

func TestARowThatTheGoldenTableLacksIsReported(t *testing.T) {
	table, err := golden.Load("small-fermions")
	if err != nil {
		t.Fatal(err)
	}
	report := judged(t, "beads,E_T\ninf,1.0819767068693264\n5,1.08\n", Options{System: testsystems.Spec("n=1 tau=1"), Golden: table})
	if report.Verdict != Inconclusive || count(report, Pass) != 1 || !strings.Contains(report.Checks[1].Reason, "no row") {
		t.Errorf("%+v", report)
	}
}

func FuzzRun(f *testing.F) {
	for _, text := range savedTables {
		f.Add(text, "")
	}
	f.Add("# column 1 --> potential{kelvin} : a\n# cols. 2-3 --> x\n1 2 3\n2 3 4\n", "")
	f.Add("P,x_lo,x_hi,density [1/nm],err,E/N\n4,0,1,0.3,0.1,2 meV\n4,1,2,0,0,-\n", "")
	f.Add("# a = 1.25\nk,G,cycle\n1,0.3,0.5\n2,0.2,0.5\n", "")
	f.Add(",Bosons,,Exact\n,E (1e-3),err,E\nP,,,\n4,6,1,7\n", "")
	f.Add("   Kinetic  Total\nP  energy   energy\n4  3(1)     6(1)\n", "")
	f.Add(latex(`& \multicolumn{2}{c}{$\xi=1$}`, `$P$ & lag & corr`, `4 & 0 & 1(1)$^a$`, `& 1 & 1(1)`), "")
	f.Add("A,!\r00,", " ")
	f.Add("# T = 2, tau = 1, beta = 5\nP,exact,E,error,dt,K\n4,7,6.79,0.21,0.1,1\n8,7,7.5,0.5,0.1,1\n", "")
	f.Add("step mass E\n0 1 2\n1 1 3\n0 2 4\n", "E^2")
	f.Add("LAMMPS (2024)\nStep E/N f_1[2]\n0 1 2\nLoop time of 1\n", "(E/N - 2*f_1[2])/3 + $1")
	table, err := golden.Load("bosons")
	if err != nil {
		f.Fatal(err)
	}
	f.Fuzz(func(t *testing.T, text, energy string) {
		// The table keeps the time in the parsers, whatever system the text asks for.
		options := Options{System: testsystems.Spec("n=4 tau=5 hbar-omega=3meV"), Energy: energy, Quantity: model.ET, Golden: table}
		if energy != "" {
			options.System.Beads = "4"
		}
		if report, err := tryText(t, text, options); err == nil && (len(report.Checks) == 0 || report.Verdict == "") {
			t.Errorf("a verdict of %q from %d checks", report.Verdict, len(report.Checks))
		}
	})
}
