package validate

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/beadref/beadref/internal/testsystems"
)

// Runs of a few rows fail at most 1% of the time if they are correct, whatever
// their correlation, and are still caught if they are far off.
func TestCalibrationOfShortRuns(t *testing.T) {
	testsystems.Long(t)
	// It takes some thousands of runs to tell a rate of 0.7% from one of 1%.
	const fewestRuns = 5000
	for _, c := range []struct {
		rows int
		// The least percentages of independent runs that must be caught, at each bias.
		caught [3]float64
	}{
		{10, [3]float64{0, 0, 80}}, {15, [3]float64{5, 15, 90}}, {20, [3]float64{40, 50, 95}}, {30, [3]float64{80, 88, 99}}, {50, [3]float64{95, 99, 99}},
	} {
		t.Run(fmt.Sprint(c.rows, " rows"), func(t *testing.T) {
			r := rand.New(rand.NewPCG(14, uint64(c.rows)))
			percentages := func(p process, bias float64, runs int) map[Verdict]float64 {
				shares := map[Verdict]float64{}
				for range runs {
					shares[verdictOn(p.record(r), bias)] += 100 / float64(runs)
				}
				return shares
			}
			for _, rho := range []float64{0, 0.5, 0.9, 0.99} {
				p := process{rows: c.rows, parts: [][2]float64{{rho, 1}}}
				correct := percentages(p, 0, max(2**calibrationRuns, fewestRuns))
				// A process has the spread 1, so a bias of 30 is past any correlation.
				far := percentages(p, 30, *calibrationRuns/5)
				t.Logf("correlation %v: %.2f%% fail, %.1f%% pass; 30 spreads off: %.1f%% caught", rho, correct[Fail], correct[Pass], far[Fail])
				if correct[Fail] > 1 || rho == 0 && correct[Pass] < 97 || far[Pass] > 0 || far[Fail] < 70 {
					t.Fail()
				}
			}
			independent := process{rows: c.rows, parts: [][2]float64{{0, 1}}}
			for i, bias := range []float64{6, 20, 100} {
				biased := percentages(independent, bias*independent.standardError(), *calibrationRuns/2)
				if t.Logf("independent, %vσ off: %.1f%% caught, %.1f%% pass", bias, biased[Fail], biased[Pass]); biased[Fail] < c.caught[i] || biased[Pass] > 12 {
					t.Fail()
				}
			}
			independent.skewed = true
			if skewed := percentages(independent, 0, max(*calibrationRuns, fewestRuns)); skewed[Fail] > 1 {
				t.Errorf("skewed: %.2f%% fail", skewed[Fail])
			} else {
				t.Logf("skewed: %.2f%% fail", skewed[Fail])
			}
		})
	}
}
