package main

import (
	"cmp"
	"io"
	"log"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/beadref/beadref/internal/decimal"
)

// A run is what one command took and printed.
type run struct {
	seconds   float64 // of processor time, which other work on the machine hardly changes
	elapsed   float64 // by the clock
	megabytes float64 // at the peak, or 0 where the system does not say
	output    string  // its start
}

// measure runs a command on some cores.
func measure(cores int, name string, arguments ...string) run {
	output := must(os.CreateTemp("", "beadref-bench"))
	defer os.Remove(output.Name())
	defer output.Close()
	command := exec.Command(name, arguments...)
	command.Env, command.Stdout, command.Stderr = append(os.Environ(), "GOMAXPROCS="+strconv.Itoa(cores)), output, os.Stderr
	start := time.Now()
	if err := command.Run(); err != nil {
		log.Fatalf("%v: %v", command, err)
	}
	elapsed, state := time.Since(start), command.ProcessState
	// A child's peak memory starts from this program's own, so only the first rows are read.
	firstRows := must(io.ReadAll(io.NewSectionReader(output, 0, 1<<17)))
	return run{(state.UserTime() + state.SystemTime()).Seconds(), elapsed.Seconds(), peakMegabytes(state), string(firstRows)}
}

// eval runs "beadref eval" on one core, with flags that hold no spaces.
func eval(flags string) run { return measure(1, *beadref, strings.Fields("eval "+flags)...) }

// peer compiles bench/peer/NAME.c into bin/, and returns the program's path.
func peer(name string) string {
	program := filepath.Join("bin", name)
	measure(1, cmp.Or(os.Getenv("CC"), "cc"), "-O2", filepath.Join("bench", "peer", name+".c"), "-o", program, "-lflint-arb", "-lflint", "-lmpfr", "-lgmp", "-lm")
	return program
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

// agree allows one unit in the last place, which is all that Arb's output promises.
func agree(a, b string) bool {
	x, y := must(decimal.Parse(a)), must(decimal.Parse(b))
	return x.Digits() == y.Digits() && decimal.Within(x, y, x.LastPlace())
}
