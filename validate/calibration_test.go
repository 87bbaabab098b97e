package validate

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/beadref/beadref/internal/decimal"
	"github.com/beadref/beadref/internal/testsystems"
	"github.com/beadref/beadref/model"
	"github.com/beadref/beadref/validate/internal/series"
)

var calibrationRuns = flag.Int("calibrate", 1000, "series of each kind in TestCalibration")

// A process is a sum of autoregressive parts, whose standard error is known.
type process struct {
	name      string
	rows      int
	parts     [][2]float64 // the correlation of neighbours, and the amplitude
	transient float64      // its height, in amplitudes; it decays over 1% of the rows
	skewed    bool
}

func (p process) standardError() (variance float64) {
	for _, part := range p.parts {
		variance += part[1] * part[1] * (1 + part[0]) / (1 - part[0]) / float64(p.rows)
	}
	return math.Sqrt(variance)
}

func (p process) record(r *rand.Rand) series.Run {
	recorder, states := series.NewRecorder(1), make([]float64, len(p.parts))
	for i := range states {
		states[i] = r.NormFloat64()
	}
	for row := range p.rows {
		x := 0.0
		if p.transient > 0 {
			x = p.transient * math.Exp(-100*float64(row)/float64(p.rows))
		}
		for i, part := range p.parts {
			noise := r.NormFloat64()
			if p.skewed {
				noise = r.ExpFloat64() - 1
			}
			states[i] = part[0]*states[i] + math.Sqrt(1-part[0]*part[0])*noise
			x += part[1] * states[i]
		}
		recorder.Add([]float64{x})
	}
	return recorder.Finish()
}

// verdictOn judges a series whose true mean is 0 after adding a shift to it.
func verdictOn(run series.Run, shift float64) Verdict {
	estimate := run.Mean(0)
	estimate.Mean += 1000 + shift
	m := &trial{exact: exact{reference: decimal.MustParse("1000")}, scale: 1}
	m.quantity = model.ET
	m.setEstimate(estimate, 1, 0)
	m.Threshold = threshold(DefaultSigma, 1, m.freedom)
	if m.Verdict, m.Reason = m.decide(Options{}); m.short != nil {
		m.decideShort(math.Erfc(DefaultSigma / math.Sqrt2))
	}
	return m.Verdict
}

func TestCalibration(t *testing.T) {
	for i, p := range []process{
		{name: "independent", rows: 500, parts: [][2]float64{{0, 1}}},
		{name: "correlation 0.5", rows: 2000, parts: [][2]float64{{0.5, 1}}},
		{name: "correlation 0.9", rows: 5000, parts: [][2]float64{{0.9, 1}}},
		{name: "correlation 0.98", rows: 20000, parts: [][2]float64{{0.98, 1}}},
		{name: "skewed", rows: 5000, parts: [][2]float64{{0.8, 1}}, skewed: true},
		{name: "with a transient", rows: 10000, parts: [][2]float64{{0.9, 1}}, transient: 30},
		{name: "with a weak slow mode", rows: 20000, parts: [][2]float64{{0.3, 1}, {0.98, 0.2}}},
	} {
		t.Run(p.name, func(t *testing.T) {
			t.Parallel()
			r, runs := rand.New(rand.NewPCG(11, uint64(i))), *calibrationRuns
			correct, caught := map[Verdict]int{}, 0
			for range runs {
				run := p.record(r)
				if correct[verdictOn(run, 0)]++; verdictOn(run, 6*p.standardError()) == Fail {
					caught++
				}
			}
			percent := func(count int) float64 { return 100 * float64(count) / float64(runs) }
			t.Logf("correct data: %.2f%% fail, %.2f%% inconclusive; a 6σ bias: %.2f%% caught", percent(correct[Fail]), percent(correct[Inconclusive]), percent(caught))
			if percent(correct[Fail]) > 1 || percent(caught) < 95 {
				t.Fail()
			}
		})
	}
}

// A run of a few correlation times must not be failed on an error bar that is too small.
func TestShortRunsAreInconclusive(t *testing.T) {
	r, verdicts := rand.New(rand.NewPCG(12, 12)), map[Verdict]int{}
	for range 1000 {
		verdicts[verdictOn(process{rows: 300, parts: [][2]float64{{0.97, 1}}}.record(r), 0)]++
	}
	if verdicts[Fail] > 10 || verdicts[Inconclusive] < 900 {
		t.Errorf("%v", verdicts)
	}
}

// noisyTable has 200 rows of one particle on one bead, whose E_T is 1/τ.
func noisyTable(r *rand.Rand, bias float64) string {
	var table strings.Builder
	table.WriteString("beta,E,E_err\n")
	for tau := 1.0; tau <= 200; tau++ {
		fmt.Fprintf(&table, "%v,%.9g,%.9g\n", tau, (1+0.001*(r.NormFloat64()+bias))/tau, 0.001/tau)
	}
	return table.String()
}

func TestManyRows(t *testing.T) {
	t.Parallel()
	r, options, failures := rand.New(rand.NewPCG(13, 13)), Options{System: testsystems.Spec("n=1 beads=1")}, 0
	for range 100 {
		if judged(t, noisyTable(r, 0), options).Verdict != Pass {
			failures++
		}
	}
	if failures > 1 {
		t.Errorf("%d of 100 correct tables did not pass", failures)
	}
	report := judged(t, noisyTable(r, 0.5), options)
	if report.Verdict != Fail || report.Combined[0].Verdict != Fail || count(report, Fail) != 0 {
		t.Errorf("a steady bias of half an error bar gave %v, with %d rows failing", report.Combined, count(report, Fail))
	}
}

// The expected values are from tables of the normal and Student distributions.
func TestThreshold(t *testing.T) {
	for _, c := range [][4]float64{{3, 1, 0, 3}, {1.959964, 1, 10, 2.228}, {1.959964, 0.2, 0, 2.576}, {50, 1, 0, 50}} {
		if got := threshold(c[0], c[1], c[2]); math.Abs(got-c[3]) > 1e-3 {
			t.Errorf("threshold%v = %v", c[:3], got)
		}
	}
}
