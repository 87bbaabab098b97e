package charts

import (
	"io"
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"

	"github.com/beadref/beadref/bigcalc"
	"github.com/beadref/beadref/model"
	"github.com/beadref/beadref/validate"
)

func oneOf(r *rand.Rand, words string) string {
	all := strings.Fields(words)
	return strings.Trim(all[r.IntN(len(all))], "_")
}

// Whatever is asked for is drawn, or refused with an error.
func TestSeededPlotsAreDrawnOrRefused(t *testing.T) {
	r, drawn := rand.New(rand.NewPCG(1, 2)), 0
	const trials = 300
	for range trials {
		spec := model.Spec{N: oneOf(r, "1 3 1:3 2+1,3 2,2"), Beads: oneOf(r, "4 2,4,inf inf 1,1e9 _"), Propagator: oneOf(r, "_ _ pa,4a"), Xi: oneOf(r, "_ _ 0 -2")}
		*spec.Field("d") = oneOf(r, "1 1 1:2")
		*spec.Field(oneOf(r, "tau temperature")) = oneOf(r, "2 1,2 1e-6,1,50")
		if spec.Beads == "" {
			*spec.Field(oneOf(r, "box time-step")) = oneOf(r, "0.5 1/4,1/2")
		}
		quantities, _ := model.ParseQuantities(oneOf(r, "E_T Z,sign,x x,gyration,mu corr(0:1:1/4) cycle(1:4),F density(0,1e9),radial(0) pressure,W2"))
		sweep, err := spec.Sweep()
		if err != nil {
			continue
		}
		options := QuantityOptions{
			Engine: bigcalc.Options{Digits: 6, Quantities: quantities}, X: oneOf(r, "_ _ _ _ _ _ _ beads time-step tau argument propagator"),
			Relative: r.IntN(5) == 0, LogX: r.IntN(5) == 0, LogY: r.IntN(5) == 0,
		}
		if drawing, err := Quantities(t.Context(), sweep, options); err == nil {
			if drawn++; drawing.WriteSVG(io.Discard) != nil {
				t.Errorf("%v with %+v gives a figure that cannot be drawn", spec, options)
			}
		}
	}
	if drawn < trials/3 {
		t.Errorf("only %d were drawn", drawn)
	}
}

var notANumber = regexp.MustCompile(`="[^">]*(NaN|Inf)`)

// Any report can be drawn, whatever its numbers are.
func TestSeededReportsAreDrawn(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	for range 80 {
		report := &validate.Report{Files: []validate.Reading{{Rows: 40, Dropped: r.IntN(20)}}}
		number := func() string { return oneOf(r, "1 1 2.5 -3 0 1e-400 1e400 1e-300 NaN _") }
		pools := []string{oneOf(r, "1 1,2,2+1"), oneOf(r, "4 2,4 4,inf"), oneOf(r, "1 1,2"), oneOf(r, "_ _ _,2"), oneOf(r, "E_T Z density(0),density(1) corr(0),corr(1/2)")}
		pick := func(i int) string { return oneOf(r, strings.ReplaceAll(pools[i]+",", ",", "_ ")) }
		for i := range 1 + r.IntN(5) {
			system, err := model.Spec{N: pick(0), Beads: pick(1), Tau: pick(2), Mass: pick(3)}.System()
			if err != nil {
				t.Fatal(err)
			}
			report.Checks = append(report.Checks, validate.Check{
				System: system.Spec(), Quantity: model.Quantity(pick(4)), Measured: number(), Error: number(), Reference: oneOf(r, "1 0 1e400 _"),
				Threshold: float64(3 * r.IntN(2)), Sigmas: parseFloat(oneOf(r, "0 1 1e150")), BinWidth: float64(r.IntN(2)),
			})
			if r.IntN(4) == 0 {
				trace := validate.Trace{Check: i, RowsPerMean: 20, Means: []float64{parseFloat(number()), parseFloat(number())}, BlockRows: []int{1}, Errors: []float64{parseFloat(number())}}
				report.Files[0].Traces = append(report.Files[0].Traces, trace)
			}
		}
		figures, _ := Validation(t.Context(), report)
		for _, drawing := range figures {
			var svg strings.Builder
			if err := drawing.WriteSVG(&svg); err != nil || notANumber.MatchString(svg.String()) {
				t.Errorf("%v: %v", err, report.Checks)
			}
		}
	}
}
