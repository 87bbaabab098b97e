package golden

import (
	"bytes"
	"cmp"
	"errors"
	"flag"
	"io"
	"os"
	"slices"
	"testing"

	"github.com/beadref/beadref/bigcalc"
	"github.com/beadref/beadref/internal/atomicfile"
	"github.com/beadref/beadref/internal/testsystems"
	"github.com/beadref/beadref/model"
)

var update = flag.Bool("update", false, "write the shipped tables again")

var everyRow = flag.Bool("every-row", false, "compute all the rows of the table of wells, which is slow")

// each returns the request once for every variation.
func each(request string, variations ...string) (requests []string) {
	for _, variation := range variations {
		requests = append(requests, request+" "+variation)
	}
	return requests
}

const simulable = "beads=4,16,inf tau=0.5,1,2,4"

var usualWells = []string{"potential=x^4", "potential=x^2/2+0.1*x^4", "potential=x^4-4*x^2+4", "potential=x^4/4-x^2+0.3*x"}

// shippedRequests holds the sweeps that make up each shipped table.
var shippedRequests = map[string][]string{
	"paper-figure-1": {"n=4 beads=8,inf temperature=0.05:3:0.05"},
	"paper-figure-2": each("n=50 tau=0.25:10:0.25", "propagator=pa,4a beads=4,8,16", "beads=inf"),
	"paper-figure-3": each("n=100 tau=0.25:10:0.25", "propagator=pa,4a beads=4,8,16", "beads=inf"),
	"small-fermions": each("n=1:6 d=1:3 tau=0.5,1,2,4", "propagator=pa,4a beads=4,8,16,32", "beads=inf"),
	"float64-collapse": {
		"n=100 d=1:3 beads=16 tau=1e-4,2e-4,5e-4,0.001,0.002,0.005,0.01,0.02,0.05,0.1,0.2,0.5,1,2,5,10,20,50,100",
		"n=1:99 beads=16 tau=1",
	},
	"bosons":      {"n=2,3,4,8 d=1:3 statistics=bose " + simulable},
	"boltzmann":   {"n=2,3,8 d=1,3 statistics=boltzmann " + simulable},
	"fictitious":  each("n=3,6 d=3 "+simulable, "xi=0.5", "xi=0.2", "xi=-0.2", "xi=-0.5", "xi=-2"),
	"species":     each("d=2,3 "+simulable, "n=2+1,2+2,6+4", "n=2+1 statistics=bose"),
	"anisotropic": each("n=2,3,6 "+simulable, "omega=1,2", "omega=1,1.25,0.5", "omega=1,1.25,0.5 statistics=bose"),
	"wells": slices.Concat(
		each("n=1 tau=2,8 beads=4,8,16,32,64", usualWells...),
		each("n=1 tau=2 beads=4,16 propagator=ti,4a", usualWells...),
		each("n=2,3 d=1,2 tau=2 beads=8,16 statistics=fermi", usualWells[1:3]...),
		each("n=2,3 d=1,2 tau=2 beads=8,16 statistics=bose", usualWells[1:3]...),
	),
	"structure": slices.Concat(
		each("n=1 tau=1,4", "propagator=pa,4a beads=4,16", "beads=inf", "beads=16 mass=2 omega=1.5"),
		each("n=3,6 d=1,3 beads=4,16,inf tau=1,4", "statistics=fermi", "statistics=bose", "statistics=boltzmann"),
		each("n=3 d=2 beads=8 tau=2 propagator=pa,4a", "xi=0.5", "omega=1.25,0.5", "coupling=0.5", "coupling=0.5 statistics=bose"),
	),
	"interacting":  each("n=2,3,6 d=2 "+simulable, "coupling=0.5", "coupling=-0.1", "coupling=0.5 statistics=bose"),
	"electron-gas": {"n=7+7,14,33,33+33,66 d=3 rs=1 theta=1/16,1/8,1/4,1/2,1,2,4,8,16"},
	"bose-gas":     each("d=3 statistics=bose temperature=0.5:6:0.5", "n=8 box=2", "n=64 box=4"),
	"physical-units": each("n=3,4 d=3 beads=4,12,32,inf temperature=8.7,17.4,30K hbar-omega=3meV energy-unit=hartree",
		"statistics=fermi", "statistics=bose", "statistics=boltzmann"),
}

// shippedQuantities and shippedDigits hold the exceptions to all ten, at 50 digits.
var (
	shippedQuantities = map[string]string{
		"paper-figure-1": paperQuantities,
		"paper-figure-2": paperQuantities,
		"paper-figure-3": paperQuantities,
		"wells":          "lnZ,E_T,E_H,C_T,F,V,K,sign,gap,x,x2,x4,corr(1/4),density(0,1)",
		"electron-gas":   "Z,lnZ,E_T,C_T,F,S,sign,pressure,occupation(0:1),cycle(1:2)",
		"bose-gas":       "Z,lnZ,E_T,C_T,F,S,mu,pressure,W2,superfluid,occupation(0:1),cycle(1:2)",
		"structure":      "K,mu,gap,x2,x4,gyration,corr(1/4,1/2),density(0:3:1),radial(0,1.5),cycle(1:3),occupation(0:2)",
	}
	shippedDigits = map[string]int{"electron-gas": 30, "bose-gas": 30, "structure": 30, "wells": 20}
)

const paperQuantities = "Z,lnZ,E_T,E_H,C_T,C_H"

// TestShippedTablesAreCurrent guards against change; the reference rows of
// package bigcalc and the second method of each row guard against error.
func TestShippedTablesAreCurrent(t *testing.T) {
	testsystems.Long(t)
	if files, _ := os.ReadDir("tables"); !*update && (len(files) != len(Shipped()) || len(files) != len(shippedRequests)) {
		t.Errorf("%d files, %d entries and %d requests", len(files), len(Shipped()), len(shippedRequests))
	}
	for _, entry := range Shipped() {
		t.Run(entry.Name, func(t *testing.T) {
			t.Parallel()
			var systems model.List
			for _, request := range shippedRequests[entry.Name] {
				sweep := testsystems.Sweep(t, request)
				for i := range sweep.Len() {
					system, err := sweep.At(i)
					if err != nil {
						t.Fatal(err)
					}
					systems = append(systems, system)
				}
			}
			quantities, err := model.ParseQuantities(cmp.Or(shippedQuantities[entry.Name], "all"))
			if err != nil {
				t.Fatal(err)
			}
			options := Options{Options: bigcalc.Options{Digits: cmp.Or(shippedDigits[entry.Name], 50), Quantities: inReadingOrder(quantities)}}
			generate := func(w io.Writer) error { return Generate(t.Context(), w, systems, options) }
			if *update {
				if err := atomicfile.Write("tables/"+entry.Name+".json", generate); err != nil {
					t.Fatal(err)
				}
				return
			}
			var fresh, exported bytes.Buffer
			table, err := Load(entry.Name)
			if err != nil {
				t.Fatal(err)
			}
			if entry.Name == "wells" && !*everyRow {
				generate = func(w io.Writer) error { return sampleRows(t, w, table, systems, options) }
			}
			if err := errors.Join(generate(&fresh), table.Write(&exported, JSON)); err != nil {
				t.Fatal(err)
			}
			shipped, _ := shippedFiles.ReadFile("tables/" + entry.Name + ".json")
			if !bytes.Equal(fresh.Bytes(), shipped) || !bytes.Equal(exported.Bytes(), shipped) {
				t.Error("the table would change; if that is meant, run make golden")
			}
			if slices.ContainsFunc(table.Rows, func(r Row) bool { return r.ConfirmedBy == "" || r.ConfirmedBy == r.Method }) {
				t.Error("a row has no second method")
			}
		})
	}
}

// sampleRows stands in for Generate on a slow table. It computes a few rows again, and
// writes the table with those in place.
func sampleRows(t *testing.T, w io.Writer, table *Table, systems model.List, options Options) error {
	const stride = 29
	if len(table.Rows) != len(systems) {
		return errors.New("the table and its requests differ in length")
	}
	sampled := &Table{Digits: table.Digits, Rows: slices.Clone(table.Rows), header: table.header}
	for i := range sampled.Rows {
		sampled.Rows[i].System = systems[i]
		if i%stride == 0 {
			result, err := bigcalc.Evaluate(t.Context(), systems[i], options.Options)
			if err != nil {
				return err
			}
			sampled.Rows[i].Result = result
		}
	}
	return sampled.Write(w, JSON)
}
