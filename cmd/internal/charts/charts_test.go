package charts

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/beadref/beadref/bigcalc"
	"github.com/beadref/beadref/cmd/internal/figure"
	"github.com/beadref/beadref/model"
	"github.com/beadref/beadref/validate"
)

// oscillator is the energy of one particle with the primitive propagator, in closed form.
func oscillator(tau, beads float64) float64 {
	step := tau / beads
	return 0.5 / math.Sqrt(1+step*step/4) / math.Tanh(beads*math.Asinh(step/2))
}

func plot(t *testing.T, spec model.Spec, list string, options QuantityOptions) (drawing figure.Figure, warnings string) {
	t.Helper()
	sweep, err := spec.Sweep()
	if err != nil {
		t.Fatal(err)
	}
	quantities, _ := model.ParseQuantities(list)
	options.Engine, options.Warn = bigcalc.Options{Digits: 14, Quantities: quantities}, func(sentence string) { warnings += sentence + "\n" }
	if drawing, err = Quantities(t.Context(), sweep, options); err != nil {
		t.Fatal(err)
	}
	return drawing, warnings
}

// outline is such as "energy | beads: first curve ×3; second ×3".
func outline(drawing figure.Figure) (text string) {
	for _, panel := range drawing.Panels {
		var curves []string
		for _, c := range panel.Curves {
			curves = append(curves, fmt.Sprintf("%s ×%d", c.Label.Plain(), len(c.Points)))
		}
		text += panel.Y.Label.Plain() + " | " + panel.X.Label.Plain() + ": " + strings.Join(curves, "; ") + "\n"
	}
	return strings.TrimSpace(text)
}

func expectCurve(t *testing.T, c figure.Curve, least int, want func(x float64) float64) {
	t.Helper()
	if len(c.Points) < least {
		t.Errorf("%s has %d points", c.Label, len(c.Points))
	}
	for _, p := range c.Points {
		if !(math.Abs(p.Y-want(p.X)) <= 1e-8*math.Abs(p.Y)) {
			t.Errorf("%s at %v is %v, want %v", c.Label, p.X, p.Y, want(p.X))
		}
	}
}

func TestPanelsAndCurves(t *testing.T) {
	for _, c := range []struct {
		spec                model.Spec
		list, x, want, warn string
	}{
		{model.Spec{N: "1", Beads: "4,8", Tau: "2"}, "K,V,C_T,corr(0:1:1/8)", "", `energy (ħω) | number of beads N: kinetic energy K ×2; potential energy V ×2
thermodynamic specific heat C_T (k_B) | number of beads N:  ×2
correlation G(t) (ħ/mω) | imaginary time t, as a fraction of the path: 4 beads ×5; 8 beads ×9`, "corr is left out at 4 of its 18 points"},
		{model.Spec{N: "3", Beads: "4", Tau: "2"}, "E_T,cycle(1:3)", "", "cycle probability P(k) | length of the exchange cycle k:  ×3", "E_T is left out: it is a single number"},
		{model.Spec{N: "3", Beads: "4", Tau: "1:4"}, "cycle(1,2)", "", "cycle probability | inverse temperature τ = ħω/k_BT: cycle probability P(1) ×4; cycle probability P(2) ×4", ""},
		{model.Spec{N: "3", Beads: "4", Tau: "1:3"}, "cycle(1,2)", "k", "cycle probability P(k) | length of the exchange cycle k: τ = 1 ×2; τ = 2 ×2; τ = 3 ×2", ""},
		{model.Spec{N: "1", TimeStep: "0.5,0.25", Tau: "1:3"}, "F", "", "free energy F (ħω) | inverse temperature τ = ħω/k_BT: time step ε = 0.5 ×3; time step ε = 0.25 ×3", ""},
		{model.Spec{N: "1", TimeStep: "0.5", Beads: "2:4"}, "F", "", "free energy F (ħω) | inverse temperature τ = ħω/k_BT:  ×3", ""},
		{model.Spec{N: "1", TimeStep: "0.5", Beads: "2:4"}, "F", "beads", "free energy F (ħω) | number of beads N:  ×3", ""},
		{model.Spec{N: "1", Beads: "2,inf", Tau: "1:3", Propagator: "pa,ti", Spring: "2"}, "F", "", "free energy F (reduced units) | inverse temperature τ (reduced units): " +
			"2 beads, primitive propagator ×3; continuum ×3; 2 beads, Takahashi–Imada propagator ×3", ""},
		{model.Spec{N: "1", D: "1,3", Beads: "2", Temperature: "9K", HbarOmega: "3meV", Mass: "4amu", LengthUnit: "nm"}, "radial(0:0.2:0.1)", "",
			"radial density ρ(r) (nm^−1) | distance from the centre r (nm): d = 1 ×3\nradial density ρ(r) (nm^−3) | distance from the centre r (nm): d = 3 ×3", ""},
		{model.Spec{N: "2", Beads: "4", Tau: "0.1,0.2,5", Xi: "-2"}, "lnZ", "", "logarithm of the partition function, ln Z | inverse temperature τ = ħω/k_BT:  ×3", "lnZ is left out at 1 of its 3 points"},
	} {
		drawing, warnings := plot(t, c.spec, c.list, QuantityOptions{X: c.x})
		if got := outline(drawing); got != c.want || !strings.Contains(warnings, c.warn) || c.warn == "" && warnings != "" {
			t.Errorf("%v %s:\n%s\n%s", c.spec, c.list, got, warnings)
		}
	}
}

func TestPointsLieWhereTheClosedFormsPutThem(t *testing.T) {
	first := func(spec model.Spec, list string, options QuantityOptions) figure.Curve {
		drawing, _ := plot(t, spec, list, options)
		return drawing.Panels[0].Curves[0]
	}
	expectCurve(t, first(model.Spec{N: "1", Beads: "2,4,inf", Tau: "2"}, "E_T", QuantityOptions{X: timeStep}), 3, func(step float64) float64 { return oscillator(2, 2/max(step, 1e-9)) })
	expectCurve(t, first(model.Spec{N: "1", Beads: "2,4,inf", Tau: "2"}, "E_T", QuantityOptions{Relative: true}), 2, func(n float64) float64 { return 1 - oscillator(2, n)*2*math.Tanh(1) })
	expectCurve(t, first(model.Spec{N: "1", Beads: "4", Temperature: "1meV,0.002eV", HbarOmega: "1meV"}, "E_T", QuantityOptions{}), 2, func(meV float64) float64 { return oscillator(1/meV, 4) })
	expectCurve(t, first(model.Spec{N: "1", Beads: "inf", Tau: "2"}, "density(-2:2)", QuantityOptions{}), 5, func(x float64) float64 {
		return math.Sqrt(math.Tanh(1)/math.Pi) * math.Exp(-x*x*math.Tanh(1))
	})
}

func TestEveryQuantityHasAName(t *testing.T) {
	_, err := model.ParseQuantities("?")
	_, choices, _ := strings.Cut(err.Error(), "choose from")
	for _, word := range strings.FieldsFunc(choices, func(r rune) bool { return strings.ContainsRune(" ,;", r) }) {
		if q := model.Quantity(word).Family(); !slices.Contains([]string{"and", "which", "are", "'all'"}, word) && names[q].words == "" {
			t.Errorf("%s has no name", q)
		}
	}
}

func report(t *testing.T, text string, options validate.Options) []figure.Figure {
	t.Helper()
	found, err := validate.Run(t.Context(), []validate.File{{Name: "file", Content: strings.NewReader(text)}}, options)
	if err != nil {
		t.Fatal(err)
	}
	figures, _ := Validation(t.Context(), found)
	return figures
}

func TestATableIsDrawnOverTheExactCurve(t *testing.T) {
	panels := report(t, "tau,E_T,err\n1,1.07,0.01\n4,0.47,0.02\n", validate.Options{System: model.Spec{N: "1", Beads: "4"}})[0].Panels
	expectCurve(t, panels[0].Curves[0], 100, func(tau float64) float64 { return oscillator(tau, 4) })
	if got := panels[0].Curves[1].Points; !slices.Equal(got, []figure.Point{{X: 1, Y: 1.07, Error: 0.01}, {X: 4, Y: 0.47, Error: 0.02}}) {
		t.Errorf("the user's points are %v", got)
	}
	if got, want := panels[1].Curves[1].Points[1].Y, (0.47-oscillator(4, 4))/0.02; math.Abs(got-want) > 0.05 {
		t.Errorf("the deviation is %v, want %v", got, want)
	}
	panels = report(t, "beads,E_T,err\n4,0.64,0.01\ninf,0.66,0.01\n", validate.Options{System: model.Spec{N: "1", Tau: "2"}})[0].Panels
	expectCurve(t, panels[0].Curves[0], 2, func(step float64) float64 { return oscillator(2, 2/max(step, 1e-9)) })
	panels = report(t, "x,density,err\n-0.5,0.4,0.1\n0.5,0.4,0.1\n", validate.Options{System: model.Spec{N: "1", Beads: "inf", Tau: "40"}})[0].Panels
	expectCurve(t, panels[0].Curves[0], 100, func(x float64) float64 { return math.Exp(-x*x) / math.Sqrt(math.Pi) })
	expectCurve(t, panels[0].Curves[1], 4, func(float64) float64 { return math.Erf(1) / 2 })
}

func TestATraceShowsTheMeanAndBlocksHaveErrorBars(t *testing.T) {
	text := "step e\n"
	for i := range 128 {
		text += fmt.Sprintf("%d %v\n", i, []float64{0.6, 0.7, 0.7, 0.6}[i%4])
	}
	panels := report(t, text, validate.Options{System: model.Spec{N: "1", Beads: "4", Tau: "2"}, Energy: "e"})[0].Panels
	mean, exact, blocks := panels[0].Curves[2], panels[0].Curves[3], panels[1].Curves[1].Points[0]
	expectCurve(t, mean, 2, func(float64) float64 { return 0.65 })
	want := 0.05 / math.Sqrt(127)
	if !mean.Band || math.Abs(mean.Points[0].Error/want-1) > 0.02 || math.Abs(exact.Points[0].Y-oscillator(2, 4)) > 1e-5 || math.Abs(blocks.Error*math.Sqrt(254)/want-1) > 1e-9 {
		t.Errorf("mean %v, exact %v, first blocking point %v", mean, exact, blocks)
	}
}
