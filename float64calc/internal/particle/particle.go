// Package particle says what a kind of system supplies to the float64 twin: one
// particle. Packages exchange and observable make a gas of it.
package particle

import (
	"context"
	"iter"

	"github.com/beadref/beadref/float64calc/internal/exchange"
	"github.com/beadref/beadref/float64calc/internal/scaled"
	"github.com/beadref/beadref/model"
)

// A Method is a float64calc.Method.
type Method string

// The methods.
const (
	Newton Method = "newton"
	Closed Method = "closed"
	Stable Method = "stable"
)

// A Request asks for the particle that some rows share.
type Request struct {
	System model.System // the first row; the others differ only in n
	Method Method
	// Careful asks for one-particle formulas that subtract nothing, where the
	// usual ones do. The stable method always sets it.
	Careful bool
	// Largest is the most particles that Trace, Sum or a Rule will be asked about.
	Largest    int
	Quantities []model.Quantity
}

// A Kind is a kind of system.
type Kind struct {
	// Plan is quick. Its error says why the method does not serve the system.
	Plan func(Request) (Plan, error)
	// New is called only if Plan had no error.
	New func(context.Context, Request) (Particle, error)
}

// A Plan holds rough estimates.
type Plan struct {
	// Seconds is the time for New and for the particle's own Sum. If that is nil,
	// OwnSum is false and the time of the recursion is added for it.
	Seconds float64
	OwnSum  bool
	// LostBits is how many bits of one particle's Z are lost before any exchange.
	LostBits float64
}

// A Particle is one particle, at one temperature and number of beads.
type Particle struct {
	// Trace covers all the axes. Its Z may have an exponent, which the methods
	// other than Stable fold into a float64.
	Trace exchange.Trace
	// Sum is the method's own sum over exchanges. If it is nil, Newton's recursion
	// runs on Trace: as printed, or for Stable with a separate exponent.
	Sum exchange.Summer
	// Centre multiplies the whole gas once, unless it is nil.
	Centre *exchange.Sum
	// Rule says how to measure a quantity that does not follow from Sum and Trace.
	// Those that do are the ten of model.AllQuantities, K, mu and cycle(k).
	Rule func(model.Quantity) Rule
}

// A Rule has one of Direct, Ring, Species and State. With none, the quantity is NaN.
type Rule struct {
	// Direct gives the value from the sum of the whole gas, which it may ignore.
	Direct func(gas exchange.Sum) float64

	// Ring gives the average for one particle on a ring of k. The quantity is its
	// mean over the exchange cycles, times the number of particles if Total is set.
	Ring  func(k int) float64
	Total bool
	// Levels may accompany Ring, to spare stable fermions the alternating cycles.
	// It yields the weight of one state of each level, and the sum of the quantity
	// over that level's states, for all the levels that matter to Largest particles.
	Levels iter.Seq2[scaled.Number, float64]
	// Species gives the sum over the n particles of one species, without the cycles. It may
	// stand in place of Ring. Beside Ring, it is used where the cycles cancel more than it
	// does: it subtracts terms of about SpeciesSize for each particle.
	Species     func(n int) float64
	SpeciesSize float64

	// State is the weight of the one-particle state whose occupation is wanted.
	State *scaled.Number
}
