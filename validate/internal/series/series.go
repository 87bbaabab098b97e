// Package series estimates means and their errors from correlated samples, in
// one pass and bounded memory.
package series

import (
	"math"
	"slices"
)

// maxBins bounds the memory. Once there are so many, neighbours are merged.
const maxBins = 1 << 16

// A Recorder keeps the means of equal bins of several channels.
type Recorder struct {
	Rows    int
	binRows int
	bins    [][]float64 // by channel
	sums    []float64   // of the bin being filled
	filled  int
}

// NewRecorder returns a recorder of some channels.
func NewRecorder(channels int) *Recorder {
	return &Recorder{binRows: 1, bins: make([][]float64, channels), sums: make([]float64, channels)}
}

// Add takes one row, with a value for each channel.
func (r *Recorder) Add(row []float64) {
	for c, x := range row {
		r.sums[c] += x
	}
	r.Rows++
	if r.filled++; r.filled < r.binRows {
		return
	}
	for c, sum := range r.sums {
		r.bins[c], r.sums[c] = append(r.bins[c], sum/float64(r.binRows)), 0
	}
	if r.filled = 0; len(r.bins[0]) == maxBins {
		for c := range r.bins {
			r.bins[c] = pairs(r.bins[c])
		}
		r.binRows *= 2
	}
}

// pairs averages neighbours. An odd value out is dropped from the start.
func pairs(values []float64) []float64 {
	values = values[len(values)%2:]
	means := make([]float64, len(values)/2)
	for i := range means {
		means[i] = (values[2*i] + values[2*i+1]) / 2
	}
	return means
}

func mean(values []float64) float64 {
	// Counting from the first value keeps a constant series exactly constant.
	sum := 0.0
	for _, x := range values {
		sum += x - values[0]
	}
	return values[0] + sum/float64(len(values))
}

// A Run is a recording less its transient.
type Run struct {
	Dropped  int // rows
	recorder *Recorder
	start    int // bins
}

// Finish finds the transient: the longest that any channel has. It needs at
// least one row.
func (r *Recorder) Finish() Run {
	start := 0
	for _, bins := range r.bins {
		start = max(start, transient(bins))
	}
	return Run{start * r.binRows, r, start}
}

// transient returns how many values to drop, at most half. It starts from the cut
// that minimises the apparent variance of the mean of the rest (White's marginal
// standard error rule), and adds half as much again for the tail that is hidden
// in the noise.
//
// That rule also cuts into a stationary series, wherever it starts with a
// fluctuation, and so shrinks the error bar unduly. A cut must therefore lower
// the variance by more than chance would.
func transient(values []float64) int {
	if len(values) < longRun {
		return outliersAtStart(values)
	}
	centre := mean(values[len(values)/2:])
	var sum, squares float64
	scores := make([]float64, len(values)/2+1)
	for i, x := range slices.Backward(values) {
		sum, squares = sum+x-centre, squares+(x-centre)*(x-centre)
		if kept := float64(len(values) - i); i < len(scores) {
			scores[i] = (squares - sum*sum/kept) / (kept * kept) * (1 + float64(i)/float64(len(values)))
		}
	}
	best := slices.Index(scores, slices.Min(scores))
	return min(max(best, 0)*3/2, len(values)/2)
}

// Trace returns up to some hundreds of means along a whole channel, and the rows
// in each.
func (r Run) Trace(channel int) (means []float64, rows int) {
	means, rows = r.recorder.bins[channel], r.recorder.binRows
	for len(means) > 800 {
		means, rows = pairs(means[:len(means)&^1]), 2*rows
	}
	return means, rows
}

// An Estimate is a mean with its standard error.
type Estimate struct {
	Mean, Error float64
	// Freedom is the number of degrees of freedom of the error.
	Freedom float64
	// Levelled is false if the run is too short for the error to be known.
	Levelled bool
	// Independent marks a run that has not levelled off, but whose rows show no
	// correlation. Its Error and Freedom are Student's, and may pass the run. Only
	// Reach may fail it.
	Independent bool
	Levels      []Level
	Chosen      int // among the levels

	explanations []explanation
}

// Mean estimates the mean of a channel.
func (r Run) Mean(channel int) Estimate {
	return block(r.recorder.bins[channel][r.start:], r.recorder.binRows)
}

// Ratio estimates the ratio of two channels' means, by a jackknife over blocks.
// The blocks are chosen for the series whose mean is the ratio's first-order
// fluctuation.
func (r Run) Ratio(numerator, denominator int) Estimate {
	top, bottom := r.recorder.bins[numerator][r.start:], r.recorder.bins[denominator][r.start:]
	weight := mean(bottom)
	ratio := mean(top) / weight
	fluctuation := make([]float64, len(top))
	for i := range top {
		fluctuation[i] = (top[i] - ratio*bottom[i]) / weight
	}
	e := block(fluctuation, r.recorder.binRows)
	e.Mean = ratio
	if !e.Levelled || e.Error == 0 {
		return e
	}
	for range e.Chosen {
		top, bottom = pairs(top), pairs(bottom)
	}
	count := float64(len(top))
	allTop, allBottom, without := count*mean(top), count*mean(bottom), make([]float64, len(top))
	for i := range top {
		without[i] = (allTop - top[i]) / (allBottom - bottom[i])
	}
	jackknife := (count - 1) * measure(without).Error
	// The jackknife treats blocks as independent, so it takes their correction.
	e.Error = jackknife * e.Error / e.Levels[e.Chosen].Error
	e.Levelled = !math.IsNaN(e.Error) && !math.IsInf(e.Error, 0)
	return e
}
