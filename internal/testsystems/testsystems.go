// Package testsystems supplies the tests of every package with systems: the
// independent reference rows, and seeded random ones.
package testsystems

import (
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/beadref/beadref/model"
)

// A Row is a system with values that were computed without this project's code.
type Row struct {
	Spec   model.Spec `json:"system"`
	Values map[model.Quantity]string
}

// Quantities lists those that the row has.
func (r Row) Quantities() (quantities []model.Quantity) {
	for _, q := range model.AllQuantities() {
		if r.Values[q] != "" {
			quantities = append(quantities, q)
		}
	}
	return quantities
}

// Reference reads testdata/reference/NAME.jsonl, from a package one level down.
func Reference(t testing.TB, name string) (rows []Row) {
	t.Helper()
	text, err := os.ReadFile(filepath.Join("..", "testdata", "reference", name+".jsonl"))
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(text)) {
		var row Row
		if err := json.Unmarshal([]byte(line), &row); err != nil {
			t.Fatal(err)
		}
		rows = append(rows, row)
	}
	if len(rows) == 0 {
		t.Fatalf("%s has no rows", name)
	}
	return rows
}

// Spec reads "n=4 beads=8 tau=5". An underscore stands for a space.
func Spec(pairs string) (spec model.Spec) {
	for pair := range strings.FieldsSeq(pairs) {
		key, value, _ := strings.Cut(pair, "=")
		*spec.Field(key) = strings.ReplaceAll(value, "_", " ")
	}
	return spec
}

// Must returns the system of a spec.
func Must(t testing.TB, spec model.Spec) model.System {
	t.Helper()
	system, err := spec.System()
	if err != nil {
		t.Fatal(err)
	}
	return system
}

// System returns the system written as for Spec.
func System(t testing.TB, pairs string) model.System {
	t.Helper()
	return Must(t, Spec(pairs))
}

// Sweep returns the sweep written as for Spec.
func Sweep(t testing.TB, pairs string) *model.Sweep {
	t.Helper()
	sweep, err := Spec(pairs).Sweep()
	if err != nil {
		t.Fatal(err)
	}
	return sweep
}

// Pick returns one of the choices.
func Pick[T any](r *rand.Rand, choices ...T) T { return choices[r.IntN(len(choices))] }

// LogUniform returns a three-digit decimal from low to high.
func LogUniform(r *rand.Rand, low, high float64) string {
	return strconv.FormatFloat(low*math.Pow(high/low, r.Float64()), 'g', 3, 64)
}

// Fermions returns up to most fermions in an isotropic trap.
func Fermions(r *rand.Rand, most int) model.Spec {
	return model.Spec{
		N:     strconv.Itoa(1 + r.IntN(most)),
		D:     Pick[json.Number](r, "1", "1", "2", "2", "3", "3", "4"),
		Beads: Pick(r, "1", "2", "3", "8", "16", "100", "1000000000", "inf", "inf"),
		Tau:   LogUniform(r, 0.01, 60),
		Propagator: Pick(r, "pa", "4a", "ti", "T(1/2) V(1) T(1/2)",
			"V(1/8) T(1/3) V(3/8,1/192) T(1/3) V(3/8,1/192) T(1/3) V(1/8)"),
	}
}

// Any returns a system with any mixture of statistics, species, anisotropy and
// coupling, with up to most particles of each species.
func Any(r *rand.Rand, most int) model.Spec {
	spec := Fermions(r, most)
	spec.Xi = Pick(r, "-1", "-1", "-1", "-1", "1", "1", "0", "0.3", "-1/2", "-1/3", "-0.7", "2", "-1.5")
	if r.IntN(4) == 0 {
		spec.N += fmt.Sprintf("+%d", 1+r.IntN(most))
	}
	if r.IntN(3) == 0 {
		d, _ := spec.D.Int64()
		omegas := make([]string, d)
		for a := range omegas {
			omegas[a] = Pick(r, "1", "2", LogUniform(r, 0.4, 2.5), LogUniform(r, 0.4, 2.5))
		}
		spec.Omega = strings.Join(omegas, ",")
	}
	if r.IntN(4) == 0 {
		spec.Coupling = Pick(r, "1", "0.25", "-0.001")
	}
	return spec
}
