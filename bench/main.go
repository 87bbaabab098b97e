// Command bench times beadref, beside its peers on Arb where it has one, and prints
// the tables of docs/speed.md. Run it with "make bench", or name some of its suites:
//
//	go run ./bench -rounds 1 grid
package main

import (
	"flag"
	"fmt"
	"log"
	"maps"
	"slices"
)

var (
	beadref = flag.String("beadref", "bin/beadref", "the binary to time")
	rounds  = flag.Int("rounds", 3, "timings of each case, of which the best counts")
)

// suites holds a function for each group of cases, which prints its tables. A file
// adds its own suite in init.
var suites = map[string]func(){}

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

func main() {
	flag.Parse()
	all, chosen := slices.Sorted(maps.Keys(suites)), flag.Args()
	if len(chosen) == 0 {
		chosen = all
	}
	for _, name := range chosen {
		if suites[name] == nil {
			log.Fatalf("there is no suite %q; choose from %v", name, all)
		}
	}
	for _, name := range chosen {
		fmt.Printf("## %s\n", name)
		suites[name]()
		fmt.Println()
	}
	if missed > 0 {
		fmt.Printf("Targets missed: %d.\n", missed)
	}
}
