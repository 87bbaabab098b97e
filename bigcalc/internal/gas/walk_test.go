package gas

import (
	"errors"
	"math/rand/v2"
	"slices"
	"testing"
)

// The truth is a count of all the states with few quanta on each axis.
func TestAWalkReportsEachStateOnce(t *testing.T) {
	const most = 6
	r := rand.New(rand.NewPCG(3, 3))
	for _, axes := range [][]int{{1}, {3}, {1, 1}, {2, 1}, {1, 3}, {2, 1, 2}} {
		var modeOf []int
		for c, count := range axes {
			modeOf = append(modeOf, slices.Repeat([]int{c}, count)...)
		}
		// count adds to each level the states that have further quanta on the first free axes.
		var count func(into map[[3]int64]int64, k [3]int64, states int64, free int)
		count = func(into map[[3]int64]int64, k [3]int64, states int64, free int) {
			if free == 0 {
				if slices.Max(k[:]) <= most {
					into[k] += states
				}
				return
			}
			for c := modeOf[free-1]; k[c] <= most; k[c]++ {
				count(into, k, states, free-1)
			}
		}
		want := map[[3]int64]int64{}
		count(want, [3]int64{}, 1, len(modeOf))
		for range 20 {
			got := map[[3]int64]int64{}
			report := func(k []int64, states int64, free int) error {
				var level [3]int64
				copy(level[:], k)
				count(got, level, states, free)
				return nil
			}
			err := Walk{
				Axes:   axes,
				Singly: func([]int64) bool { return r.IntN(4) > 0 },
				Level:  func(k []int64, states int64) error { return report(k, states, 0) },
				Cones:  report,
			}.Run()
			for k, states := range want {
				if err != nil || got[k] != states {
					t.Fatalf("axes %v: level %v has %d states, want %d (%v)", axes, k, got[k], states, err)
				}
			}
		}
	}
}

func TestAWalkRefusesLevelsThatOverflow(t *testing.T) {
	err := Walk{Axes: []int{16}, Singly: func([]int64) bool { return true }, Level: func([]int64, int64) error { return nil }}.Run()
	if !errors.Is(err, errTooManyStates) {
		t.Errorf("got %v", err)
	}
}
