package main

import (
	"encoding/csv"
	"fmt"
	"log"
	"slices"
	"strconv"
	"strings"
)

func init() { suites["well"] = quarticWell }

const quartic = "-n 1 --potential x^4 --tau 8 --digits 30 --format csv --beads "

// quarticWell times x⁴ beside Arb's dense matrix power, which gives lnZ and E_T and
// does not bound the error of its grid.
func quarticWell() {
	arb := peer("arb_well")
	ratios()
	for _, c := range []struct {
		beads  int
		target float64
	}{{64, 2}, {256, 0.25}} {
		beads := strconv.Itoa(c.beads)
		var ours, theirs run
		seconds := best(
			func() float64 { theirs = measure(1, arb, beads, "8", "30"); return theirs.seconds },
			func() float64 { ours = eval(quartic + beads + " --quantities lnZ,E_T"); return ours.seconds },
			func() float64 { return eval(quartic + beads).seconds },
		)
		reader := csv.NewReader(strings.NewReader(ours.output))
		reader.Comment = '#'
		table := must(reader.ReadAll())
		for i, name := range []string{"lnZ", "E_T"} {
			if a, b := table[1][slices.Index(table[0], name)], strings.Fields(theirs.output)[1+i]; !agree(a, b) {
				log.Fatalf("%s at %s beads is %s, and %s by Arb", name, beads, a, b)
			}
		}
		report("x⁴, "+beads+" beads, lnZ and E_T", seconds[1], seconds[0], c.target)
		report("x⁴, "+beads+" beads, the default six", seconds[2], seconds[0], c.target)
	}
	heading("case", "beadref", "target")
	many := eval(quartic + "1024")
	row("x⁴, 1,024 beads, the default six", many.String(), fmt.Sprintf("10 s and 500 MB, %s", verdict(many.seconds < 10 && many.megabytes < 500)))
}
