package validate_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/beadref/beadref/model"
	"github.com/beadref/beadref/validate"
)

func Example() {
	results := "beads,E_T\n4,8.0068(2)\n8,8.0069(2)\n"
	report, err := validate.Run(context.Background(),
		[]validate.File{{Name: "results.csv", Content: strings.NewReader(results)}},
		validate.Options{System: model.Spec{N: "4", Tau: "5"}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(report.Verdict)
	fmt.Println(report.Hints[0])
	// Output:
	// fail
	// The data fit the continuum (--beads inf), not this number of beads. [continuum: confident]
}
