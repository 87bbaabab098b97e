package validate

import (
	"context"
	"math"
	"strconv"

	"gonum.org/v1/gonum/integrate/quad"

	"github.com/beadref/beadref/model"
)

const (
	firstNodes = 4
	mostNodes  = 256
	// binDigits is what a mean over a bin is good for: its nodes are rounded to 12 digits.
	binDigits = 10
)

// findBinMeans fills in the mean over each bin, by Gauss–Legendre quadrature of
// certified values. It doubles the nodes until two rules agree far within the
// error bar. Their difference is the radius, which is an estimate and no bound.
func findBinMeans(ctx context.Context, measurements []*measurement, bins []int, found []exact, options Options) error {
	previous := map[int]float64{}
	for nodes := firstNodes; len(bins) > 0; nodes *= 2 {
		var questions []question
		var weights []float64
		for _, i := range bins {
			more, moreWeights := measurements[i].quadrature(nodes, options)
			questions, weights = append(questions, more...), append(weights, moreWeights...)
		}
		answers, err := ask(ctx, questions, options)
		if err != nil {
			return err
		}
		var unsettled []int
		for k, i := range bins {
			mean, lack := 0.0, ""
			for j := k * nodes; j < (k+1)*nodes && lack == ""; j++ {
				if lack = answers[j].lack; lack == "" {
					mean += weights[j] * toFloat(answers[j].reference)
				}
			}
			change, allowed := math.Abs(mean-previous[i]), math.Abs(mean)*math.Pow10(-binDigits)
			if errorBar := measurements[i].errorBar; errorBar != nil {
				allowed = max(allowed, toFloat(errorBar)/1000)
			}
			switch previous[i] = mean; {
			case lack != "":
				found[i].lack = lack
			case nodes > firstNodes && change <= allowed:
				radius := change + math.Abs(mean)*math.Pow10(1-min(questions[k*nodes].digits, binDigits+1))
				found[i] = exact{reference: fromFloat(mean, binDigits+2), radius: fromFloat(radius, 2), text: strconv.FormatFloat(mean, 'e', binDigits-1, 64)}
			case nodes == mostNodes:
				found[i].lack = "the bin is too wide for its mean to be found; use narrower bins"
			default:
				unsettled = append(unsettled, i)
			}
		}
		bins = unsettled
	}
	return nil
}

// quadrature returns the nodes of a bin, with weights that add up to 1. A radial
// bin is a shell, in which the volume grows as r^(d−1).
func (m *measurement) quadrature(nodes int, options Options) (questions []question, weights []float64) {
	places, total := make([]float64, nodes), 0.0
	weights = make([]float64, nodes)
	quad.Legendre{}.FixedLocations(places, weights, m.bin.low, m.bin.high)
	for j, place := range places {
		if m.quantity.Family() == model.Radial {
			weights[j] *= math.Pow(place/m.bin.high, float64(m.system.Dimension()-1))
		}
		total += weights[j]
		questions = append(questions, question{m.system, m.quantity.Family().At(exactly(place, m.bin.high-m.bin.low)), min(m.testableDigits(options), binDigits+2)})
	}
	for j := range weights {
		weights[j] /= total
	}
	return questions, weights
}
