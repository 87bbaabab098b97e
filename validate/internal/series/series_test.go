package series

import (
	"math"
	"math/rand/v2"
	"testing"
)

// With weights s = ±1 of mean 1/2 and an independent x of unit variance, the
// ratio ⟨xs⟩/⟨s⟩ has the error 2/√rows. So many rows also make the bins merge.
func TestRatioAndMergedBins(t *testing.T) {
	const rows = 3 * maxBins
	r, recorder := rand.New(rand.NewPCG(1, 1)), NewRecorder(2)
	for range rows {
		s := float64(1 - 2*(r.IntN(4)/3))
		recorder.Add([]float64{s * (7 + r.NormFloat64()), s})
	}
	e, want := recorder.Finish().Ratio(0, 1), 2/math.Sqrt(rows)
	if !e.Levelled || math.Abs(e.Error/want-1) > 0.1 || math.Abs(e.Mean-7) > 4*want || len(recorder.bins[0]) >= maxBins {
		t.Errorf("%v ± %v from %d bins, want 7 ± %v", e.Mean, e.Error, len(recorder.bins[0]), want)
	}
}

func TestTransient(t *testing.T) {
	r, recorder := rand.New(rand.NewPCG(2, 2)), NewRecorder(1)
	for row := range 4000 {
		recorder.Add([]float64{r.NormFloat64() + 1e6*math.Exp(-float64(row)/20)})
	}
	// The transient meets the noise at row 276.
	if run := recorder.Finish(); run.Dropped < 276 || run.Dropped > 600 || math.Abs(run.Mean(0).Mean) > 0.06 {
		t.Errorf("dropped %d rows, for a mean of %v", run.Dropped, run.Mean(0).Mean)
	}
}
