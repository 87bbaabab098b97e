// Command sampler is a small path-integral Monte Carlo code for particles in a
// harmonic trap, with the primitive propagator. It shares nothing with beadref, and
// shows how a code is validated:
//
//	go run ./examples/sampler > run.dat
//	beadref validate run.dat --energy virial --sign sign -n 3 -d 2 --beads 4 --tau 1.5
//
// It samples bosons: the link that closes the paths is summed over permutations,
// which makes a permanent. The determinant over that permanent is the sign that
// turns them into fermions.
//
// With -plant it makes one of the mistakes that -list describes.
package main

import (
	"bufio"
	"errors"
	"flag"
	"fmt"
	"io"
	"log"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
)

// A job is what the user asks for.
type job struct {
	system
	sweeps, block int
	seed          uint64
	columns       []string
	plant         string
}

func main() {
	log.SetFlags(0)
	var j job
	flag.IntVar(&j.particles, "n", 3, "particles, from 1 to 6")
	flag.IntVar(&j.dimensions, "d", 2, "dimensions, from 1 to 3")
	flag.IntVar(&j.beads, "beads", 4, "beads on each path")
	flag.Float64Var(&j.tau, "tau", 1.5, "inverse temperature")
	flag.BoolVar(&j.exchange, "exchange", true, "sample bosons; false gives distinguishable particles")
	flag.Float64Var(&j.quartic, "quartic", 0, "add this many times x⁴ to the potential of each axis")
	flag.IntVar(&j.sweeps, "sweeps", 100_000, "sweeps to make")
	flag.IntVar(&j.block, "block", 1, "write the mean of so many sweeps in each row")
	flag.Uint64Var(&j.seed, "seed", 1, "seed of the random numbers")
	flag.StringVar(&j.plant, "plant", "", "plant the mistake of this name")
	columns := flag.String("columns", "virial,sign", "what to write, from "+strings.Join(columnNames, ", "))
	halve := flag.Bool("mistake", false, "plant a mistake: put half the potential in the action")
	list := flag.Bool("list", false, "list the mistakes that can be planted")
	flag.Parse()
	if *list {
		for _, m := range mistakes {
			fmt.Printf("%-30s %s\n", m.name, m.description)
		}
		return
	}
	if *halve {
		if j.plant != "" {
			log.Fatal("give -mistake or -plant, not both")
		}
		j.plant = "potential-halved"
	}
	j.columns = strings.Split(*columns, ",")
	if err := j.run(os.Stdout); err != nil {
		log.Fatal(err)
	}
}

func (j job) check() error {
	switch {
	case j.particles < 1 || j.particles > 6 || j.dimensions < 1 || j.dimensions > 3:
		return errors.New("give -n from 1 to 6, and -d from 1 to 3")
	case j.beads < 2 || j.beads > 10_000:
		return errors.New("give -beads from 2 to 10000")
	case j.block < 1:
		return errors.New("give a -block of at least 1")
	case !(j.tau >= 1e-3 && j.tau <= 1e3 && j.quartic >= 0 && j.quartic <= 1e3):
		return errors.New("give -tau from 0.001 to 1000, and -quartic from 0 to 1000")
	}
	for _, name := range j.columns {
		if !slices.Contains(columnNames, name) {
			return fmt.Errorf("there is no column %q; choose from %s", name, strings.Join(columnNames, ", "))
		}
	}
	return nil
}

// run writes a row for each sweep.
func (j job) run(w io.Writer) error {
	if err := j.check(); err != nil {
		return err
	}
	c, err := newCode(j.system, j.plant)
	if err != nil {
		return err
	}
	walk, out := newWalker(c, rand.New(rand.NewPCG(j.seed, 0))), bufio.NewWriter(w)
	fmt.Fprintln(out, "# sweep", strings.Join(j.columns, " "))
	for row := range j.sweeps / j.block {
		var means [5]float64
		for range j.block {
			walk.sweep()
			for i, value := range c.measure(walk.path) {
				means[i] += value / float64(j.block)
			}
		}
		fmt.Fprint(out, row*j.block)
		for _, name := range j.columns {
			fmt.Fprintf(out, " %.6f", means[slices.Index(columnNames, name)])
		}
		fmt.Fprintln(out)
	}
	return out.Flush()
}
