package main

import (
	"fmt"
	"math"
)

func init() { suites["grid"] = grid }

// The target of every case, at 30 digits with the default quantities.
const (
	gridShareOfArb = 0.2
	gridMegabytes  = 200
)

// A gridCase is a gas at the temperature that t = τ n^(1/d) gives. It is classical
// for t ≪ 1, degenerate for t ≫ 1, and frozen once τ ≫ 1.
type gridCase struct {
	statistics, beads string
	n, d              int
	t                 float64
}

func (c gridCase) flags() string {
	tau := c.t / math.Pow(float64(c.n), 1/float64(c.d))
	return fmt.Sprintf("-n %d -d %d --statistics %s --beads %s --tau %.4g", c.n, c.d, c.statistics, c.beads, tau)
}

// gridTemperatures are dense where bosons condense: at t = 1.06 in d = 3, and 1.28 in d = 2.
var gridTemperatures = []float64{0.01, 0.1, 0.5, 0.9, 1.06, 1.1, 1.28, 1.35, 2, 4, 10, 100, 1e3, 1e4, 1e6}

// quickest runs a case again, and keeps the run that was least disturbed.
func quickest(flags string) run {
	least := eval(flags)
	for range *rounds - 1 {
		if again := eval(flags); again.seconds < least.seconds {
			least = again
		}
	}
	return least
}

// grid runs each case once, as a whole command, and then the slowest of each kind again.
func grid() {
	limit := gridShareOfArb * arbYardstick()
	judge := func(r run) string { return verdict(r.seconds <= limit && r.megabytes < gridMegabytes) }
	cases, mostMegabytes := 0, 0.0
	heading("gas", "its slowest case", "time, memory", "at ten times n", "growth", "target")
	for _, statistics := range []string{"fermi", "bose"} {
		for d := 1; d <= 3; d++ {
			var slowest gridCase
			var worst run
			for _, n := range []int{100, 10_000, 1_000_000} {
				for _, t := range gridTemperatures {
					for _, beads := range []string{"16", "inf"} {
						c := gridCase{statistics, beads, n, d, t}
						r := eval(c.flags())
						if r.seconds > worst.seconds {
							r = quickest(c.flags())
						}
						if cases, mostMegabytes = cases+1, max(mostMegabytes, r.megabytes); r.seconds > worst.seconds {
							slowest, worst = c, r
						}
					}
				}
			}
			larger := slowest
			larger.n *= 10
			tenfold := eval(larger.flags())
			row(fmt.Sprintf("%s, d = %d", statistics, d), fmt.Sprintf("n = %d, t = %g, --beads %s", slowest.n, slowest.t, slowest.beads),
				worst.String(), tenfold.String(), fmt.Sprintf("%.2g", tenfold.seconds/worst.seconds), judge(worst))
		}
	}
	heading("case", "time, memory", "at ten times n", "growth", "target")
	for _, c := range []struct {
		n     int
		flags string
		// The larger gas is at the same t, so at a τ that is 10^(1/3) times smaller.
		tau float64
	}{
		{1_000_000, "-d 3 --beads 16 --quantities sign", 0.01},
		{10_000, "--omega 1,1.25,0.5 --beads 16", 1},
		{10_000, "--omega 1,1.25,0.5 --beads inf", 1},
		{10_000, "--omega 1,1,2.8 --statistics bose --beads 16", 0.04},
		{10_000, "--omega 1,1,2.8 --statistics bose --beads inf", 0.04},
	} {
		flags := fmt.Sprintf("-n %d %s --tau %g", c.n, c.flags, c.tau)
		r, tenfold := quickest(flags), eval(fmt.Sprintf("-n %d %s --tau %.4g", 10*c.n, c.flags, c.tau/math.Cbrt(10)))
		row("`"+flags+"`", r.String(), tenfold.String(), fmt.Sprintf("%.2g", tenfold.seconds/r.seconds), judge(r))
	}
	fmt.Printf("\nThe target is %s, a fifth of Arb's time, and %d MB. The most memory in the %d gases of the grid is %.0f MB: %s.\n",
		duration(limit), gridMegabytes, cases, mostMegabytes, verdict(mostMegabytes < gridMegabytes))
}
