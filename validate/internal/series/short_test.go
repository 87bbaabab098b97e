package series

import (
	"math"
	"math/rand/v2"
	"testing"
)

func estimateOf(rows int, value func(row int) float64) (Run, Estimate) {
	recorder := NewRecorder(1)
	for row := range rows {
		recorder.Add([]float64{value(row)})
	}
	run := recorder.Finish()
	return run, run.Mean(0)
}

// Twenty rows of ±1 have the error 1/√19. A table gives 2.861 as the two-sided 1%
// point of Student's t with 19 degrees of freedom.
func TestRowsThatPlainlyHaveNoCorrelationAreJudgedByStudent(t *testing.T) {
	_, e := estimateOf(20, func(row int) float64 { return float64(1 - 2*(row%2)) })
	if e.Levelled || !e.Independent || e.Freedom != 19 || math.Abs(e.Error*math.Sqrt(19)-1) > 1e-12 || math.Abs(e.Reach(0.01)/e.Error-2.861) > 0.005 {
		t.Errorf("%+v reaches %v", e, e.Reach(0.01)/e.Error)
	}
}

func TestRunsThatAllowNoVerdict(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 3))
	for name, c := range map[string]struct {
		rows  int
		value func(int) float64
	}{
		"nine rows": {9, func(int) float64 { return r.NormFloat64() }},
		"constant":  {20, func(int) float64 { return 1 }},
		"a ramp":    {20, func(row int) float64 { return float64(row) + r.NormFloat64()/2 }},
		"an arc":    {11, func(row int) float64 { return float64(row * row) }},
		"long ramp": {5000, func(row int) float64 { return float64(row)/300 + r.NormFloat64() }},
	} {
		if _, e := estimateOf(c.rows, c.value); e.Levelled || e.Independent || !math.IsInf(e.Reach(0.0027), 1) {
			t.Errorf("%s: %+v", name, e)
		}
	}
}

func TestAShortRunLosesOnlyAGrossTransient(t *testing.T) {
	r := rand.New(rand.NewPCG(4, 4))
	for height, want := range map[float64]int{0: 0, 2: 0, 300: 2} {
		if run, _ := estimateOf(20, func(row int) float64 { return r.Float64()*3 + height*math.Pow(0.05, float64(row)) }); run.Dropped != want {
			t.Errorf("a start %v too high lost %d rows", height, run.Dropped)
		}
	}
}

func TestReachScalesWithTheRows(t *testing.T) {
	var reaches []float64
	for _, scale := range []float64{1, 1e-120, 1e120} {
		r := rand.New(rand.NewPCG(5, 5))
		_, e := estimateOf(12, func(int) float64 { return scale * (7 + r.NormFloat64()) })
		if reaches = append(reaches, e.Reach(0.0027)/scale); !(math.Abs(reaches[len(reaches)-1]/reaches[0]-1) < 1e-6) || e.Reach(1e-6) <= e.Reach(0.0027) {
			t.Errorf("at the scale %v: %v", scale, reaches)
		}
	}
}
