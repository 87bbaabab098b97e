// Command bench times beadref beside the Arb peer, checks that their digits agree,
// and prints the table of docs/speed.md. Run it with "make bench".
package main

import (
	"cmp"
	"flag"
	"fmt"
	"log"
	"math"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/beadref/beadref/internal/decimal"
)

var (
	beadref = flag.String("beadref", "bin/beadref", "the binary to time")
	peer    = flag.String("peer", "bin/arb_peer", "the peer")
	rounds  = flag.Int("rounds", 5, "timings of each case, of which the best counts")
)

// A system has pa and 16 beads. Its sweep has some rows, at τ, τ + 1e-8, and so on.
type system struct {
	n, d, tau, digits, rows int
	statistics              string
}

func (s system) String() string {
	return fmt.Sprintf("n = %d %s, d = %d, τ = %d, %d digits", s.n, cmp.Or(s.statistics, "fermi"), s.d, s.tau, s.digits)
}

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

// timed runs a command on some cores, and returns its seconds and its output.
func timed(cores int, name string, arguments ...string) (float64, string) {
	output := must(os.CreateTemp("", "beadref-bench"))
	defer os.Remove(output.Name())
	defer output.Close()
	command := exec.Command(name, arguments...)
	command.Env, command.Stdout, command.Stderr = append(os.Environ(), "GOMAXPROCS="+strconv.Itoa(cores)), output, os.Stderr
	start := time.Now()
	if err := command.Run(); err != nil {
		log.Fatalf("%v: %v", command, err)
	}
	return time.Since(start).Seconds(), string(must(os.ReadFile(output.Name())))
}

// ours returns the seconds for each row of a real sweep, and the first row's values.
func ours(s system, cores int) (float64, []string) {
	seconds, output := timed(cores, *beadref, strings.Fields(fmt.Sprintf(
		"eval -n %d -d %d --beads 16 --tau %d:%d.%08d:1e-8 --digits %d --statistics %s --quantities lnZ,E_T,C_T --format csv",
		s.n, s.d, s.tau, s.tau, s.rows-1, s.digits, cmp.Or(s.statistics, "fermi")))...)
	_, firstRow, _ := strings.Cut(output, fmt.Sprintf("\n%d,", s.n))
	return seconds / float64(s.rows), strings.SplitN(firstRow, ",", 9)[5:8]
}

// theirs returns the seconds that the peer reports, and its values.
func theirs(method string, s system) (float64, []string) {
	_, output := timed(1, *peer, strings.Fields(fmt.Sprintf("%s %d %d 16 %d %d", method, s.n, s.d, s.tau, s.digits))...)
	words := strings.Fields(output)
	return must(strconv.ParseFloat(words[9], 64)), []string{words[1], words[3], words[5]}
}

// agree allows one unit in the last place, which is all that Arb's output promises.
func agree(a, b string) bool {
	x, y := must(decimal.Parse(a)), must(decimal.Parse(b))
	return x.Digits() == y.Digits() && decimal.Within(x, y, x.LastPlace())
}

func duration(seconds float64) string {
	switch {
	case seconds < 1e-3:
		return fmt.Sprintf("%.3g µs", seconds*1e6)
	case seconds < 1:
		return fmt.Sprintf("%.3g ms", seconds*1e3)
	}
	return fmt.Sprintf("%.3g s", seconds)
}

func report(name string, seconds, yardstick, target float64) {
	verdict := "met"
	if seconds/yardstick > target {
		verdict = "MISSED"
	}
	fmt.Printf("| %s | %s | %s | %.2g | ≤ %.2g, %s |\n", name, duration(seconds), duration(yardstick), seconds/yardstick, target, verdict)
}

// best returns the least of each measurement. They take turns, so that a busy
// moment does not fall on one alone.
func best(measures ...func() float64) []float64 {
	least := slices.Repeat([]float64{math.Inf(1)}, len(measures))
	for range *rounds {
		for i, measure := range measures {
			least[i] = min(least[i], measure())
		}
	}
	return least
}

func perRow(s system, cores int) func() float64 {
	return func() float64 {
		seconds, _ := ours(s, cores)
		return seconds
	}
}

// twoProcesses shows what two cores give to work that shares nothing.
func twoProcesses(s system) func() float64 {
	return func() float64 {
		other := make(chan float64)
		go func() { other <- perRow(s, 1)() }()
		return max(perRow(s, 1)(), <-other) / 2
	}
}

func main() {
	flag.Parse()
	fmt.Println("| case | beadref, a row | yardstick | ratio | target |\n|---|---|---|---|---|")
	var arb float64
	for _, c := range []struct {
		system
		method string
		target float64
	}{
		{system{n: 100, d: 1, tau: 10, digits: 30, rows: 50000}, "closed", 1},
		{system{n: 100, d: 1, tau: 10, digits: 10000, rows: 20}, "closed", 2},
		{system{n: 100, d: 2, tau: 10, digits: 30, rows: 2000}, "signfree", 1},
		{system{n: 1000, d: 3, tau: 1, digits: 30, rows: 300}, "signfree", 0.25},
		{system{n: 10000, d: 3, tau: 1, digits: 30, rows: 200}, "signfree", 0.05},
	} {
		_, got := ours(c.system, 1)
		times := best(perRow(c.system, 1), func() float64 {
			seconds, want := theirs(c.method, c.system)
			if !slices.EqualFunc(got, want, agree) {
				log.Fatalf("%v: beadref has %.60q, and Arb %.60q", c.system, got, want)
			}
			return seconds
		})
		arb = times[1]
		report(c.system.String()+", against Arb's "+c.method, times[0], arb, c.target)
	}
	for d := 2; d <= 3; d++ {
		million := system{n: 1e6, d: d, tau: 1, digits: 30, rows: 10}
		report(million.String()+", against Arb's n = 10000", best(perRow(million, 1))[0], arb, 0.2)
	}
	bosons := system{n: 10000, d: 3, tau: 1, digits: 30, rows: 10, statistics: "bose"}
	report(bosons.String()+", against Arb's fermions", best(perRow(bosons, 1))[0], arb, 1)
	many, few := system{n: 1e6, d: 1, tau: 1, digits: 30, rows: 20000}, system{n: 1000, d: 1, tau: 1, digits: 30, rows: 20000}
	times := best(perRow(many, 1), perRow(few, 1))
	report(many.String()+", against our n = 1000", times[0], times[1], 1.1)
	for _, s := range []system{{n: 100, d: 1, tau: 10, digits: 30, rows: 100000}, {n: 100, d: 2, tau: 10, digits: 30, rows: 4000}} {
		times := best(perRow(s, 2), perRow(s, 1), twoProcesses(s))
		report(s.String()+", two cores against one", times[0], times[1], 1/1.7)
		fmt.Printf("| the machine's own limit: two such processes at once | %s | %s | %.2g | |\n", duration(times[2]), duration(times[1]), times[2]/times[1])
	}
	report("start-up and one row, against 10 ms", best(perRow(system{n: 3, d: 1, tau: 1, digits: 30, rows: 1}, 2))[0], 0.010, 1)
	fmt.Println("\nThe digits agree with Arb's in every case that it ran.")
}
