package series

import (
	"math"

	"gonum.org/v1/gonum/mathext"
)

// A Level is the series cut into blocks of one length.
type Level struct {
	Rows, Blocks int     // in a block, and in the series
	Error        float64 // of the mean, if the blocks were independent
	correlation  float64 // between neighbouring blocks
}

const (
	// minBlocks is the fewest from which an error bar is believed.
	minBlocks = 32
	// fewestMeasured is the fewest that say anything about correlation.
	fewestMeasured = 8
)

func measure(blocks []float64) Level {
	centre, count := mean(blocks), float64(len(blocks))
	var squares, neighbours float64
	for i, x := range blocks {
		if squares += (x - centre) * (x - centre); i > 0 {
			neighbours += (x - centre) * (blocks[i-1] - centre)
		}
	}
	level := Level{Blocks: len(blocks)}
	if squares > 0 {
		// Taking out the mean biases the correlation by −1/count.
		level.Error, level.correlation = math.Sqrt(squares/(count-1)/count), neighbours/squares+1/count
	}
	return level
}

// corrected adds the covariance of neighbouring blocks, which is nearly all that
// is missing once a block is several correlation times long.
func (l Level) corrected() float64 { return l.Error * math.Sqrt(1+2*max(l.correlation, 0)) }

// block doubles the block length (Flyvbjerg and Petersen) until the error has
// levelled off. That is at the first length which is at least twice the
// statistical inefficiency, and after which no level shows correlation: their
// Σ blocks × correlation² is below the 95% point of χ² (Jonsson's test).
func block(values []float64, rows int) Estimate {
	e := Estimate{Mean: mean(values)}
	for blocks := values; len(blocks) >= fewestMeasured || len(e.Levels) == 0; blocks, rows = pairs(blocks), 2*rows {
		level := measure(blocks)
		level.Rows = rows
		e.Levels = append(e.Levels, level)
	}
	for i, level := range e.Levels {
		if level.Blocks < minBlocks || len(values) < longRun && level.Error > 0 {
			break
		}
		inefficiency := math.Pow(level.corrected()/e.Levels[0].Error, 2)
		longEnough := math.Ldexp(1, i) >= 2*inefficiency && uncorrelated(e.Levels[i+1:])
		if longEnough || i == 0 && uncorrelated(e.Levels) {
			// The correction takes the noise of a correlation, and so of the blocks' freedom.
			e.Error, e.Freedom, e.Levelled, e.Chosen = level.corrected(), float64(level.Blocks)/2, true, i
			return e
		}
	}
	for i, level := range e.Levels {
		if level.corrected() > e.Error {
			e.Error, e.Chosen = level.corrected(), i
		}
	}
	e.judgeShort(values)
	return e
}

func uncorrelated(levels []Level) bool {
	statistic := 0.0
	for _, level := range levels {
		// Anticorrelation does not hide error.
		statistic += float64(level.Blocks) * math.Pow(max(level.correlation, 0), 2)
	}
	return len(levels) == 0 || statistic == 0 || statistic < math.MaxFloat64 && mathext.GammaIncRegComp(float64(len(levels))/2, statistic/2) > 0.05
}
