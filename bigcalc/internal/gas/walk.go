package gas

import (
	"errors"
	"math"
	"math/bits"
)

// A Walk divides the one-particle states of a trap into levels and cones.
//
// The axes of one frequency form a mode. A level is the set of states with k[c]
// quanta in each mode c. A cone is one state together with all those that have
// further quanta on the first few axes, where the axes are numbered mode by mode.
//
// Claim: whatever Singly returns, each state lies in exactly one of the levels and
// cones that are reported.
//
//  1. Fix the quanta of the modes after c. The walk tries k[c] = 0, 1, … until Singly
//     says no, at some K. It divides the states with k[c] < K by the same rule for mode
//     c − 1, and after mode 0 they are a level. The states with k[c] ≥ K remain.
//  2. Let mode c have a axes, and add up such a state's quanta from the last of them
//     to the first. Let j be the number of axes passed before the total reaches K.
//  3. Those j axes hold at most K − 1 quanta, in one of C(K − 1 + j, j) ways.
//  4. Each way is a cone. Its tip has just enough quanta on the next axis to make K.
//     That axis, the a − j − 1 others of mode c, and all the modes before c are free.
type Walk struct {
	Axes []int // of each mode
	// Singly says whether to report the level k by itself. It must say no in the end.
	Singly func(k []int64) bool
	// Level is given a level of so many states.
	Level func(k []int64, states int64) error
	// Cones is given so many cones, with their tips on the level k and so many free axes.
	Cones func(k []int64, cones int64, free int) error
}

var errTooManyStates = errors.New("a level of the trap has more than 2⁶³ states; use --method positive")

// Run reports every level and cone. The functions must not keep k.
func (w Walk) Run() error {
	return w.divide(make([]int64, len(w.Axes)), len(w.Axes)-1, 1)
}

// divide is given the number of ways to place the quanta of the modes after c.
func (w Walk) divide(k []int64, c int, ways int64) (err error) {
	axes := int64(w.Axes[c])
	for states := ways; w.Singly(k); k[c]++ {
		if c == 0 {
			err = w.Level(k, states)
		} else {
			err = w.divide(k, c-1, states)
		}
		if err != nil {
			return err
		}
		// k quanta lie on a axes in C(k + a − 1, k) ways.
		if states, err = timesRatio(states, k[c]+axes, k[c]+1); err != nil {
			return err
		}
	}
	free := 0
	for _, more := range w.Axes[:c+1] {
		free += more
	}
	for j, cones := int64(0), ways; j < axes; j++ {
		if j > 0 {
			if cones, err = timesRatio(cones, k[c]-1+j, j); err != nil {
				return err
			}
		}
		if cones > 0 {
			if err := w.Cones(k, cones, free-int(j)); err != nil {
				return err
			}
		}
	}
	k[c] = 0
	return nil
}

// timesRatio returns x·p/q, which must be a whole number.
func timesRatio(x, p, q int64) (int64, error) {
	high, low := bits.Mul64(uint64(x), uint64(p))
	if high < uint64(q) {
		if ratio, _ := bits.Div64(high, low, uint64(q)); ratio <= math.MaxInt64 {
			return int64(ratio), nil
		}
	}
	return 0, errTooManyStates
}
