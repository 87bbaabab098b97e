package golden

import (
	"os"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/santhosh-tekuri/jsonschema/v6"

	"github.com/beadref/beadref/bigcalc"
	"github.com/beadref/beadref/internal/testsystems"
	"github.com/beadref/beadref/model"
)

func asking(t *testing.T, list string, format Format) Options {
	quantities, err := model.ParseQuantities(list)
	if err != nil {
		t.Fatal(err)
	}
	return Options{Options: bigcalc.Options{Digits: 8, Quantities: quantities}, Format: format, Unconfirmed: true}
}

func TestOnlyTablesThatNeedItAreVersion2(t *testing.T) {
	for pairs, want := range map[string]int{
		"tau=1": 1, "time-step=0.5 mass=1": 1, "temperature=0.5": 1, "tau=1 hbar-omega=1meV energy-unit=K": 1, "temperature=1K,2eV spring=1 mass=2 length-unit=bohr": 1,
		"tau=1 mass=2": 2, "tau=1 spring=2": 2, "tau=1/Ha hbar-omega=1Ha": 2, "tau=1 hbar-omega=1Ry": 2, "tau=1 hbar-omega=1K mass=1": 2,
		"temperature=1K spring=1 mass=1amu": 2, "temperature=1K,2THz hbar-omega=1K": 2, "temperature=1K spring=1 mass=1 length-unit=nm": 2, "tau=1 box=1": 2,
	} {
		for _, format := range []Format{JSON, CSV} {
			table, err := Read(t.Context(), strings.NewReader(generate(t, "n=1 beads=2 "+pairs, asking(t, "E_T", format))))
			if err != nil || table.header.version != want {
				t.Errorf("%s in %s: %v, or the version is not %d", pairs, format, err, want)
			}
		}
	}
	if version := read(t, generate(t, "n=1 beads=2 tau=1", asking(t, "E_T,K", JSON))).header.version; version != 2 {
		t.Errorf("a table with K has version %d", version)
	}
}

// The version 2 files are never written again: every later release must open them.
func TestVersion2Opens(t *testing.T) {
	var tables []*Table
	for _, name := range []string{"testdata/version2.json", "testdata/version2.csv"} {
		text, err := os.ReadFile(name)
		if err != nil {
			t.Fatal(err)
		}
		table := read(t, strings.ReplaceAll(string(text), "\n", "\r\n"))
		// ⟨x²⟩ of one bead is the classical 1/(mω²τ).
		if found := verify(t, table); !found.OK() || found.Rows != 6 || table.Rows[0].Values[model.X2].Decimal != "1.11111111111e-1" {
			t.Errorf("%s: %+v", name, found)
		}
		tables = append(tables, table)
	}
	// CSV spells a comma and a semicolon alike.
	asCSV := cmp.Comparer(func(a, b string) bool { return strings.ReplaceAll(a, ",", ";") == strings.ReplaceAll(b, ",", ";") })
	for i, row := range tables[0].Rows {
		if difference := cmp.Diff(row.Refused, tables[1].Rows[i].Refused, asCSV); difference != "" || len(row.Refused) == 0 {
			t.Errorf("row %d: the reasons of CSV are not those of JSON: %s", i+1, difference)
		}
	}
}

func TestVersion2FitsItsSchema(t *testing.T) {
	schema, err := jsonschema.NewCompiler().Compile("schema2.json")
	if err != nil {
		t.Fatal(err)
	}
	frozen, err := os.ReadFile("testdata/version2.json")
	if err != nil {
		t.Fatal(err)
	}
	texts := map[string]bool{string(frozen): true, strings.Replace(string(frozen), `"x2"`, `"x3"`, 1): false}
	for _, entry := range Shipped() {
		if text, _ := shippedFiles.ReadFile("tables/" + entry.Name + ".json"); strings.Contains(string(text), `"version": 2`) {
			texts[string(text)] = true
		}
	}
	for text, valid := range texts {
		instance, _ := jsonschema.UnmarshalJSON(strings.NewReader(text))
		if err := schema.Validate(instance); (err == nil) != valid {
			t.Errorf("valid is not %v: %v", valid, err)
		}
	}
}

func TestLookupNeverGivesAnotherMassItsLengths(t *testing.T) {
	table := read(t, generate(t, "n=1 beads=2 tau=1 omega=1,2 mass=2", asking(t, "E_T,x2", JSON)))
	for pairs, want := range map[string]int{"omega=1,2 mass=2": 2, "omega=1,2": 1, "omega=2,1 mass=2": 1, "omega=1,3 mass=2": 0} {
		if row, _ := table.Lookup(testsystems.System(t, "n=1 beads=2 tau=1 "+pairs)); len(row.Values) != want {
			t.Errorf("%s: %v", pairs, row.Values)
		}
	}
}
