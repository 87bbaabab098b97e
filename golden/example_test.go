package golden_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/beadref/beadref/golden"
	"github.com/beadref/beadref/model"
)

// Load a shipped table, look up a system, and compare a float64 with it.
func Example() {
	table, err := golden.Load("small-fermions")
	if err != nil {
		log.Fatal(err)
	}
	system, err := model.Spec{N: "1", Beads: "inf", Tau: "1"}.System()
	if err != nil {
		log.Fatal(err)
	}
	row, found := table.Lookup(system)
	fmt.Println(found, row.Check(model.ET, 1.0819767068693264, 1e-14))
	fmt.Println(row.Check(model.ET, 1.082, 1e-14) != nil)
	// Output:
	// true <nil>
	// true
}

func ExampleGenerate() {
	ctx := context.Background()
	systems, err := model.Spec{N: "1:3", Beads: "8", Tau: "2"}.Sweep()
	if err != nil {
		log.Fatal(err)
	}
	var file strings.Builder
	if err := golden.Generate(ctx, &file, systems, golden.Options{Format: golden.CSV}); err != nil {
		log.Fatal(err)
	}
	table, err := golden.Read(ctx, strings.NewReader(file.String()))
	if err != nil {
		log.Fatal(err)
	}
	found, err := golden.Verify(ctx, table, golden.VerifyOptions{})
	fmt.Println(found.Rows, found.OK(), err)
	// Output: 3 true <nil>
}
