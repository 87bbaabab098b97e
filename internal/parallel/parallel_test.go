package parallel

import (
	"context"
	"errors"
	"runtime"
	"slices"
	"testing"
)

func TestOrderIsKeptUpToTheFirstError(t *testing.T) {
	jobs := make([]int, 1000)
	for i := range jobs {
		jobs[i] = i
	}
	first, later := errors.New("first"), errors.New("later")
	var got []int
	err := Ordered(t.Context(), slices.Values(jobs), func(_ context.Context, job int) (int, error) {
		for range job * 37 % 11 {
			runtime.Gosched()
		}
		return job, map[int]error{700: first, 701: later}[job]
	}, func(result int) error {
		got = append(got, result)
		return nil
	})
	if err != first || !slices.Equal(got, jobs[:700]) {
		t.Errorf("%d results, and %v", len(got), err)
	}
}
