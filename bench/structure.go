package main

import "strings"

func init() { suites["structure"] = structure }

// structure times the one-body averages of the trap, start-up included.
func structure() {
	const curve = "density(0:9.95:0.05)"
	seconds := func(system, quantities string) float64 {
		return best(func() float64 { return eval(system + " --beads 16 --format csv --quantities " + quantities).seconds })[0]
	}
	heading("system", "quantities", "beadref", "target")
	density := seconds("-n 100 -d 3 --tau 1", curve)
	row("`-n 100 -d 3 --tau 1`", curve, duration(density), "1 s, "+verdict(density < 1))
	for _, c := range [][2]string{
		{"-n 10000 -d 3 --tau 1", curve},
		{"-n 10000 -d 3 --tau 0.1 --statistics bose", curve},
		{"-n 100 -d 3 --tau 1 --coupling 0.01", curve},
		{"-n 1000000 -d 3 --tau 1", "E_T"},
		{"-n 1000000 -d 3 --tau 1", "K,mu,gap,x2,corr(0:1:1/16)"},
	} {
		row("`"+c[0]+"`", strings.ReplaceAll(c[1], ",", ", "), duration(seconds(c[0], c[1])), "")
	}
}
