package series

import "math"

// A run is short if its error bar does not level off. Such a run may still pass or
// fail, but by two different yardsticks. Rows that show no correlation may pass by
// Student's t. They may not fail by it, since ten strongly correlated rows often
// look independent: a failure must hold for every correlation that the rows allow.

const (
	// fewestJudged rows can give a verdict.
	fewestJudged = 10
	// longRun is the fewest rows in which an error bar can level off. In fewer, a
	// mild correlation would go unseen too often.
	longRun = 2 * minBlocks
)

// judgeShort completes the estimate of a run whose error bar has not levelled off.
func (e *Estimate) judgeShort(values []float64) {
	if len(values) < fewestJudged || e.Levels[0].Error == 0 {
		return
	}
	// For n independent rows, 1 − roughness/2 has the mean 0 and the variance
	// (n − 2)/(n² − 1) (von Neumann). At 2.5 deviations above that, they show correlation.
	if n := float64(len(values)); n < longRun && 1-roughness(values)/2 < 2.5*math.Sqrt((n-2)/(n*n-1)) {
		e.Independent, e.Error, e.Freedom, e.Chosen = true, e.Levels[0].Error, n-1, 0
	}
	centre := mean(values)
	for len(values) >= longRun {
		values = pairs(values)
	}
	// A random walk has a roughness of about 6/n. Rows that are much smoother than
	// that are on their way somewhere, and there is no telling how far.
	if roughness(values) >= 3/float64(len(values)) {
		e.explanations = explain(values, centre)
	}
}

// roughness is the sum of the squared steps over that of the squared deviations.
func roughness(values []float64) float64 {
	centre := mean(values)
	var steps, squares float64
	for i, x := range values {
		if squares += (x - centre) * (x - centre); i > 0 {
			steps += (x - values[i-1]) * (x - values[i-1])
		}
	}
	return steps / squares
}

// outliersAtStart returns how many first rows of a short run lie far outside the
// scatter of the others. A finer rule would cut into correct runs, and so shrink
// their error bars.
func outliersAtStart(values []float64) int {
	const far = 6 // standard deviations
	for cut := min(len(values)/4, len(values)-fewestJudged); cut > 0; cut-- {
		rest := values[cut:]
		centre, limit := mean(rest), far*measure(rest).Error*math.Sqrt(float64(len(rest)))
		if math.Abs(values[0]-centre) > limit && math.Abs(values[cut-1]-centre) > limit/2 {
			return cut
		}
	}
	return 0
}
