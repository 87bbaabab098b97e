// Command sampler is a small path-integral Monte Carlo code for fermions in a
// harmonic trap, with the primitive propagator. It shares nothing with beadref, and
// shows how a code is validated:
//
//	go run ./examples/sampler > run.dat
//	beadref validate run.dat --energy virial --sign sign -n 3 -d 2 --beads 4 --tau 1.5
//
// It samples bosons: the link that closes the paths is summed over permutations,
// which makes a permanent. The determinant over that permanent is the sign that
// turns them into fermions.
package main

import (
	"bufio"
	"flag"
	"fmt"
	"log"
	"math"
	"math/rand/v2"
	"os"
)

const (
	particles  = 3
	dimensions = 2
	beads      = 4
	tau        = 1.5
	epsilon    = tau / beads
)

type (
	point [dimensions]float64
	slice [particles]point
	path  [beads]slice
)

func squaredDistance(x, y point) (sum float64) {
	for a := range x {
		sum += (x[a] - y[a]) * (x[a] - y[a])
	}
	return sum
}

// closingLink returns the permanent and the determinant of the last link.
func (p *path) closingLink() (permanent, determinant float64) {
	var k [particles][particles]float64
	for i, x := range p[beads-1] {
		for j, y := range p[0] {
			k[i][j] = math.Exp(-squaredDistance(x, y) / (2 * epsilon))
		}
	}
	var even, odd float64
	for j := range particles {
		even += k[0][j] * k[1][(j+1)%3] * k[2][(j+2)%3]
		odd += k[0][j] * k[1][(j+2)%3] * k[2][(j+1)%3]
	}
	return even + odd, even - odd
}

// potential returns the trap's energy, averaged over the beads.
func (p *path) potential(stiffness float64) (sum float64) {
	for _, s := range p {
		for _, x := range s {
			sum += stiffness * squaredDistance(x, point{}) / 2
		}
	}
	return sum / beads
}

func (p *path) weight(stiffness float64) float64 {
	action := tau * p.potential(stiffness)
	for l := range beads - 1 {
		for i := range particles {
			action += squaredDistance(p[l][i], p[l+1][i]) / (2 * epsilon)
		}
	}
	permanent, _ := p.closingLink()
	return permanent * math.Exp(-action)
}

// sweep tries to move each bead, and each particle as a whole (Metropolis).
func (p *path) sweep(r *rand.Rand, stiffness float64) {
	weight := p.weight(stiffness)
	for i := range particles {
		for moved := range beads + 1 {
			trial := *p
			for a := range dimensions {
				step := 1.6 * (r.Float64() - 0.5)
				for l := range beads {
					if l == moved || moved == beads {
						trial[l][i][a] += step
					}
				}
			}
			if w := trial.weight(stiffness); r.Float64()*weight < w {
				*p, weight = trial, w
			}
		}
	}
}

func main() {
	sweeps := flag.Int("sweeps", 100_000, "rows to write")
	seed := flag.Uint64("seed", 1, "seed of the random numbers")
	mistake := flag.Bool("mistake", false, "plant a mistake: put half the potential in the action")
	flag.Parse()
	stiffness := 1.0
	if *mistake {
		stiffness = 0.5
	}

	// The particles start far out, so the run has a transient, as real ones do.
	var p path
	for l := range p {
		p[l] = slice{{8, 0}, {0, 8}, {-8, -8}}
	}
	r, out := rand.New(rand.NewPCG(*seed, 0)), bufio.NewWriter(os.Stdout)
	fmt.Fprintln(out, "# sweep virial sign")
	for sweep := range *sweeps {
		p.sweep(r, stiffness)
		permanent, determinant := p.closingLink()
		// In a harmonic trap the virial kinetic energy equals the potential.
		fmt.Fprintf(out, "%d %.6f %.6f\n", sweep, 2*p.potential(1), determinant/permanent)
	}
	if err := out.Flush(); err != nil {
		log.Fatal(err)
	}
}
