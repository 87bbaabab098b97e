package main

import (
	"cmp"
	"fmt"
	"log"
	"slices"
	"strconv"
	"strings"
	"sync"
)

func init() { suites["trap"], suites["cores"] = besideArb, onTwoCores }

// A trapCase has pa and 16 beads. Its sweep has some rows, at τ, τ + 1e-8, and so on.
type trapCase struct {
	n, d, tau, digits, rows int
	statistics              string
}

func (s trapCase) String() string {
	return fmt.Sprintf("n = %d %s, d = %d, τ = %d, %d digits", s.n, cmp.Or(s.statistics, "fermi"), s.d, s.tau, s.digits)
}

// sweep runs a real sweep, with its output.
func (s trapCase) sweep(cores int) run {
	return measure(cores, *beadref, strings.Fields(fmt.Sprintf(
		"eval -n %d -d %d --beads 16 --tau %d:%d.%08d:1e-8 --digits %d --statistics %s --quantities lnZ,E_T,C_T --format csv",
		s.n, s.d, s.tau, s.tau, s.rows-1, s.digits, cmp.Or(s.statistics, "fermi")))...)
}

func (s trapCase) perRow() float64 { return s.sweep(1).seconds / float64(s.rows) }

// values returns those of the sweep's first row.
func (s trapCase) values() []string {
	s.rows = 1
	_, firstRow, _ := strings.Cut(s.sweep(1).output, fmt.Sprintf("\n%d,", s.n))
	return strings.SplitN(firstRow, ",", 9)[5:8]
}

var trapPeer = sync.OnceValue(func() string { return peer("arb_peer") })

// onArb returns the seconds that the peer reports, once its digits agree with ours.
func (s trapCase) onArb(method string) float64 {
	words := strings.Fields(measure(1, trapPeer(), strings.Fields(fmt.Sprintf("%s %d %d 16 %d %d", method, s.n, s.d, s.tau, s.digits))...).output)
	if got, want := s.values(), []string{words[1], words[3], words[5]}; !slices.EqualFunc(got, want, agree) {
		log.Fatalf("%v: beadref has %.60q, and Arb %.60q", s, got, want)
	}
	return must(strconv.ParseFloat(words[9], 64))
}

var tenThousand = trapCase{n: 10000, d: 3, tau: 1, digits: 30, rows: 200}

// arbYardstick is the time that Arb takes for 10,000 fermions.
var arbYardstick = sync.OnceValue(func() float64 {
	return best(func() float64 { return tenThousand.onArb("signfree") })[0]
})

func besideArb() {
	ratios()
	for _, c := range []struct {
		trapCase
		method string
		target float64
	}{
		{trapCase{n: 100, d: 1, tau: 10, digits: 30, rows: 50000}, "closed", 1},
		{trapCase{n: 100, d: 1, tau: 10, digits: 10000, rows: 20}, "closed", 2},
		{trapCase{n: 100, d: 2, tau: 10, digits: 30, rows: 2000}, "signfree", 1},
		{trapCase{n: 1000, d: 3, tau: 1, digits: 30, rows: 300}, "signfree", 0.25},
	} {
		times := best(c.perRow, func() float64 { return c.onArb(c.method) })
		report(c.String()+", against Arb's "+c.method, times[0], times[1], c.target)
	}
	for _, c := range []struct {
		trapCase
		target float64
	}{
		{tenThousand, 0.05},
		{trapCase{n: 1e6, d: 2, tau: 1, digits: 30, rows: 50}, 0.2},
		{trapCase{n: 1e6, d: 3, tau: 1, digits: 30, rows: 50}, 0.2},
		{trapCase{n: 10000, d: 3, tau: 1, digits: 30, rows: 50, statistics: "bose"}, 1},
	} {
		report(c.String()+", against Arb's 10000 fermions", best(c.perRow)[0], arbYardstick(), c.target)
	}
	many, few := trapCase{n: 1e6, d: 1, tau: 1, digits: 30, rows: 20000}, trapCase{n: 1000, d: 1, tau: 1, digits: 30, rows: 20000}
	times := best(many.perRow, few.perRow)
	report(many.String()+", against our n = 1000", times[0], times[1], 1.1)
	fmt.Println("\nThe digits agree with Arb's in every case that it ran.")
}

// onTwoCores goes by the clock, so it needs an idle machine.
func onTwoCores() {
	elapsed := func(s trapCase, cores int) func() float64 {
		return func() float64 { return s.sweep(cores).elapsed / float64(s.rows) }
	}
	ratios()
	for _, s := range []trapCase{{n: 100, d: 1, tau: 10, digits: 30, rows: 100000}, {n: 100, d: 2, tau: 10, digits: 30, rows: 4000}} {
		// Two processes show what two cores give to work that shares nothing.
		twoProcesses := func() float64 {
			other := make(chan float64)
			go func() { other <- elapsed(s, 1)() }()
			return max(elapsed(s, 1)(), <-other) / 2
		}
		times := best(elapsed(s, 2), elapsed(s, 1), twoProcesses)
		report(s.String()+", two cores against one", times[0], times[1], 1/1.7)
		row("the machine's own limit: two such processes at once", duration(times[2]), duration(times[1]), fmt.Sprintf("%.2g", times[2]/times[1]), "")
	}
	report("start-up and one row, against 10 ms", best(elapsed(trapCase{n: 3, d: 1, tau: 1, digits: 30, rows: 1}, 2))[0], 0.010, 1)
}
