package bigcalc_test

import (
	"context"
	"fmt"
	"log"

	"github.com/beadref/beadref/bigcalc"
	"github.com/beadref/beadref/model"
)

func Example() {
	system, err := model.Spec{N: "4", Beads: "4", Tau: "5", Propagator: "4a"}.System()
	if err != nil {
		log.Fatal(err)
	}
	result, err := bigcalc.Evaluate(context.Background(), system, bigcalc.Options{Digits: 20})
	if err != nil {
		log.Fatal(err)
	}
	energy := result.Values[model.ET]
	fmt.Println(energy.Decimal, "±", energy.Radius)
	// Output: 7.9869497640160785389 ± 5e-20
}

func ExampleEvaluateAll() {
	sweep, err := model.Spec{N: "4", Beads: "4,16", Tau: "5"}.Sweep()
	if err != nil {
		log.Fatal(err)
	}
	err = bigcalc.EvaluateAll(context.Background(), sweep, bigcalc.Options{Digits: 8}, func(row bigcalc.Result) error {
		fmt.Println(row.System.Beads(), row.Values[model.ET])
		return nil
	})
	if err != nil {
		log.Fatal(err)
	}
	// Output:
	// 4 6.7917420
	// 16 7.9110302
}
