package tables

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// savedFiles returns files that NumPy and pandas wrote, through testdata/generate.py.
func savedFiles(t testing.TB, pattern string) map[string][]byte {
	paths, _ := filepath.Glob(filepath.Join("testdata", "saved", pattern))
	if len(paths) == 0 {
		t.Fatalf("no file is called %s", pattern)
	}
	files := map[string][]byte{}
	for _, path := range paths {
		content, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		files[filepath.Base(path)] = content
	}
	return files
}

// column returns the numbers under a name, or in a place if there are no names.
func (s transcript) column(name string, place int) (numbers []float64) {
	if names := s.tables[0].Names; names != nil {
		place = max(slices.Index(names, name), 0)
	}
	for _, cells := range s.rows[0] {
		x, _ := strconv.ParseFloat(strings.Replace(cells[place], ",", ".", 1), 64)
		numbers = append(numbers, x)
	}
	return numbers
}

func TestFilesFromNumPyAndPandas(t *testing.T) {
	const energies = "[6.7921 7.9107 7.9943]"
	for name, content := range savedFiles(t, "[fos]*") {
		s, err := transcribe(t.Context(), bytes.NewReader(content))
		if err != nil || len(s.tables) != 1 {
			t.Errorf("%s: %v, %v", name, s, err)
			continue
		}
		got, want := s.String(), "[E|x2] 0.4973 ± 0.0007|0.4981 ± 0.0004"
		switch name[0] {
		case 'f':
			got, want = fmt.Sprint(s.column("P", 0), s.column("E", 1), s.column("err", 2)), "[4 16 64] "+energies+" [0.0005 0.0004 0.0003]"
		case 's':
			got, want = fmt.Sprint(s.column(append([]string{""}, s.tables[0].Names...)[len(s.tables[0].Names)], 0)), energies
		}
		if got != want {
			t.Errorf("%s: %v", name, s)
		}
	}
}

var jsonCases = map[string]string{
	`[{"P":2,"E":0.37},{"E":0.46,"P":"4"}]`:                                  twoRows,
	`[["P","E"],[2,0.37],[4,0.46]]`:                                          twoRows,
	"[2,0.37]\n[4,0.46]\n":                                                   "[] 2|0.37 / 4|0.46",
	`[{"P":2,"E":NaN},{"E":-Infinity,"V":null}]`:                             "[P|E|V] 2|NaN| / |-Infinity|NaN",
	`{"P":2,"E":0.37} {"P":4,"E":0.46} {"P":8,"E":0.`:                        twoRows + "; cut 3",
	"// run 7\n```json\n{\"P\":[2,4],\"E\":[0.37,0.46]}\n```\n":              twoRows + "; comment 1-2",
	`{"n":4,"P":[2,4],"E":[0.37,0.46]}`:                                      "[P|E|n] 2|0.37|4 / 4|0.46|4",
	`{"P":[2],"E":[0.37]}`:                                                   "[P|E] 2|0.37",
	`{"P":[2,4],"E":{"mean":[0.37,0.46],"err":[1,2]}}`:                       "[P|E|E_err] 2|0.37|1 / 4|0.46|2",
	`{"omega":[1,2],"E":0.37}`:                                               "[omega|E] 1,2|0.37",
	`{"omega":[1,2],"E":[0.37,0.46]}`:                                        "[omega|E] 1|0.37 / 2|0.46",
	`{"P":2,"E":0.37,"samples":[1,2]}`:                                       "[P|E] 2|0.37; [samples|P] 1|2 / 2|2",
	`{"E":{"mean":0.37,"error":0.01},"V":{"mean":0.2,"error":0.02}}`:         "[E|E_error|V|V_error] 0.37|0.01|0.2|0.02",
	`{"code":"a","rows":[{"system":{"P":2},"values":{"E":{"value":0.37}}}]}`: "[P|E|code] 2|0.37|a",
	`{"e":[{"P":2,"E":0.37}],"f":[{"P":2,"F":0.1}]}`:                         "[P|E] 2|0.37; [P|F] 2|0.1",
	`[{"beta":1,"runs":[{"P":2},{"P":4}]},{"beta":2,"runs":[{"P":8}]}]`:      "[P|beta] 2|1 / 4|1 / 8|2",
	`{"beta":4,"results":{"a":{"P":2,"E":0.37},"b":{"P":4,"E":0.46}}}`:       "[index|P|E|beta] a|2|0.37|4 / b|4|0.46|4",
	`[{"name":"E","mean":0.37,"err":0.01},{"name":"V","mean":0.2,"err":1}]`:  "[E|V] 0.37 ± 0.01|0.2 ± 1",
}

func TestJSON(t *testing.T) { expectTranscripts(t, jsonCases) }

func numpyFile(descr, byColumn, shape, data string) string {
	header := fmt.Sprintf("{'descr': %s, 'fortran_order': %s, 'shape': %s, }\n", descr, byColumn, shape)
	return numpyMagic + "\x01\x00" + string([]byte{byte(len(header)), 0}) + header + data
}

func TestNumPyIntegers(t *testing.T) {
	text := numpyFile("[('a', '>i2'), ('b', '|u1', (2,))]", "False", "(1,)", "\xff\xfe\xfe\x01") + numpyFile("'|i1'", "False", "()", "\xfd")
	if s, err := transcribe(t.Context(), strings.NewReader(text)); s.String() != "[a|b|b.2] -2|254|1; [] -3" || err != nil {
		t.Error(s, err)
	}
}

func TestNumPyArraysWithSamplesAlongTheRows(t *testing.T) {
	want := "[] " + strings.Repeat("1|2 / ", 99) + "1|2"
	for byColumn, data := range map[string]string{"False": strings.Repeat("\x01", 100) + strings.Repeat("\x02", 100), "True": strings.Repeat("\x01\x02", 100)} {
		text := numpyFile("'|i1'", byColumn, "(2, 100)", data)
		if s, err := transcribe(t.Context(), strings.NewReader(text)); s.String() != want || err != nil {
			t.Error(byColumn, s, err)
		}
		if _, err := transcribe(t.Context(), strings.NewReader(text+text)); !strings.Contains(fmt.Sprint(err), "several arrays") {
			t.Error(byColumn, err)
		}
	}
}

func TestFilesThatAreRefused(t *testing.T) {
	cases := map[string]string{
		"":                                      "no row of numbers",
		"E = 0.5 +/- oops\n":                    "line 1, it seems to hold a result",
		"P,E\n4,6\x0079\n":                      "line 2: it holds a zero byte",
		"[{\"P\":4,\n\"E\":":                    "line 2: the JSON is cut short",
		`{"P":[2,4],"E":[1,2,3]}`:               "different lengths",
		`{"E":1,"E":2}`:                         "two values",
		`[[1,2],[3]]`:                           "row 2 of the JSON has 1 values",
		`[{"E":1},2]`:                           "each row",
		`{}`:                                    "no rows",
		`{"cells":[{"cell_type":"code"}]}`:      "Jupyter",
		"PK\x03\x04\x14\x00[Content_Types].xml": "Excel workbook (.xlsx)",
		"PK\x03\x04\x14\x00mimetypeapplication/vnd.oasis.opendocument.spreadsheet": ".ods",
		"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1\x00":                                     "as CSV",
		"\x89HDF\r\n\x1a\n\x00":                                                    "HDF5",
		"PAR1\x15\x00":                                                             "read_parquet",
		"MATLAB 5.0 MAT-file":                                                      "writetable",
		"%PDF-1.7\n1 0 obj\n":                                                      "PDF",
		numpyFile("'<f8'", "False", "(2,)", "12345678123"):                         "it has 1 of its 2 rows",
		numpyFile("'<f8'", "False", "(1,)", "12345678and more text"):               "other data",
		numpyFile("'<f8'", "False", "(20, 50000)", ""):                             "transpose",
		numpyFile("'<f16'", "False", "(2,)", ""):                                   "astype(float)",
		numpyFile("'<f8'", "Maybe", "(2,)", ""):                                    "damaged",
	}
	for name, content := range savedFiles(t, "refused-*") {
		cases[string(content)] = strings.TrimSuffix(strings.TrimPrefix(name, "refused-"), filepath.Ext(name))
	}
	for text, want := range cases {
		if s, err := transcribe(t.Context(), strings.NewReader(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.60q: got %v and %v, want %q", text, s, err, want)
		}
	}
}

func fuzzSaved(f *testing.F, pattern string, seeds map[string]string) {
	all := map[string]string{}
	for text := range seeds {
		all[text] = ""
	}
	for _, content := range savedFiles(f, pattern) {
		all[string(content)] = ""
	}
	fuzzText(f, all)
}

func FuzzJSON(f *testing.F)  { fuzzSaved(f, "*.json", jsonCases) }
func FuzzNumPy(f *testing.F) { fuzzSaved(f, "*.np?", nil) }
