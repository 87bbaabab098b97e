package box

import (
	"math/big"

	"github.com/beadref/beadref/bigcalc/internal/elementary"
	"github.com/beadref/beadref/bigcalc/internal/jet"
)

// A route is a method at work on one species. Its energies leave out the lowest of
// one particle. After an error its numbers mean nothing, and the error is kept.
type route[T elementary.Real[T]] interface {
	// partition returns Z_n, with as many derivatives as asked for; the others mean nothing.
	partition(n, derivatives int) partition[T]
	// excess returns the weight of all the excited states of n particles, over that of
	// their ground state. It may be asked only if that state is unique and has the weight 1.
	excess(n int) T
	// allExcited returns Z_n without the lowest state of one particle, which must be unique.
	allExcited(n int) partition[T]
	// occupation returns the mean number of n particles in a state of so many quanta.
	occupation(n int, quanta *big.Int) T
	// deficit returns π²⟨W²⟩/σ for the winding number W along one of the lattice's axes, at
	// zero twist. Here σ is the energy of j = 1 on that axis.
	deficit(n, axis int) T
	failure() error
}

// A partition is a partition function: the jet, times the weight of so many quanta.
type partition[T elementary.Real[T]] struct {
	jet    jet.Jet[T]
	quanta *big.Int
	// unique is set only if the states that have these quanta are the lowest, and
	// weigh exactly 1 together.
	unique bool
}
