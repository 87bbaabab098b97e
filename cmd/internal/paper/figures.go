package paper

import (
	"context"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/beadref/beadref/bigcalc"
	"github.com/beadref/beadref/cmd/internal/charts"
	"github.com/beadref/beadref/cmd/internal/figure"
	"github.com/beadref/beadref/cmd/internal/render"
	"github.com/beadref/beadref/compare"
	"github.com/beadref/beadref/golden"
	"github.com/beadref/beadref/model"
)

// A dataset gathers the certified rows behind one figure.
type dataset struct {
	ctx   context.Context
	table golden.Table
	err   error
}

func newDataset(ctx context.Context) *dataset {
	return &dataset{ctx: ctx, table: golden.Table{Digits: 20}}
}

func (d *dataset) write(w io.Writer) error { return d.table.Write(w, golden.CSV) }

// sweep evaluates a range of τ or of T, and returns its rows.
func (d *dataset) sweep(spec model.Spec) []golden.Row {
	first := len(d.table.Rows)
	sweep, err := spec.Sweep()
	if err == nil {
		options := bigcalc.Options{Digits: d.table.Digits, Quantities: []model.Quantity{model.ET, model.EH, model.CT, model.CH}}
		err = bigcalc.EvaluateAll(d.ctx, sweep, options, func(result bigcalc.Result) error {
			d.table.Rows = append(d.table.Rows, golden.Row{Result: result})
			return nil
		})
	}
	if d.err == nil {
		d.err = err
	}
	return d.table.Rows[first:]
}

// curve gives the style its points, along whichever of τ and T the rows state.
func curve(style figure.Curve, rows []golden.Row, q model.Quantity) figure.Curve {
	for _, row := range rows {
		x, _ := row.System.Tau().Float64()
		if row.System.Spec().Tau == "" {
			x = 1 / x
		}
		style.Points = append(style.Points, figure.Point{X: x, Y: row.Values[q].Float64()})
	}
	return style
}

const (
	temperatureLabel = "temperature $T$ ($ħω/k_{B}$)"
	energyLabel      = "energy $E$ ($ħω$)"
	heatLabel        = "specific heat $C$ ($k_{B}$)"
)

func fewFermions(ctx context.Context) (exhibit, error) {
	data := newDataset(ctx)
	finite := data.sweep(model.Spec{N: "4", Beads: "8", Temperature: "0.02:3:0.01"})
	limit := data.sweep(model.Spec{N: "4", Beads: "inf", Temperature: "0.02:3:0.01"})
	panel := func(y figure.Axis, thermodynamic, hamiltonian model.Quantity) figure.Panel {
		return figure.Panel{X: figure.Axis{Label: temperatureLabel, Max: 3}, Y: y, Curves: []figure.Curve{
			curve(figure.Curve{Label: "continuum"}, limit, thermodynamic),
			curve(figure.Curve{Label: "thermodynamic estimator", Style: figure.Style{Colour: 1, Dash: 2}}, finite, thermodynamic),
			curve(figure.Curve{Label: "Hamiltonian estimator", Style: figure.Style{Colour: 2, Dash: 1}}, finite, hamiltonian),
		}}
	}
	return exhibit{
		"figure1", "Figure 1. The energy and the specific heat of four fermions with 8 beads and the primitive propagator, by both estimators, beside the continuum.",
		figure.Figure{Title: "4 fermions in a 1D harmonic trap, 8 beads, primitive propagator", Panels: []figure.Panel{
			panel(figure.Axis{Label: energyLabel, Min: 5, Max: 16}, model.ET, model.EH),
			panel(figure.Axis{Label: heatLabel, Min: -2, Max: 5}, model.CT, model.CH),
		}}, data.write,
	}, data.err
}

func manyFermions(ctx context.Context, name string, n int) (exhibit, error) {
	data, ground := newDataset(ctx), float64(n*n)/2
	energy := figure.Panel{
		X: figure.Axis{Label: "inverse temperature $τ$ = $ħω/k_{B}T$", Max: 12},
		Y: figure.Axis{Label: energyLabel, Min: 0.998 * ground, Max: 1.003 * ground},
	}
	heat := figure.Panel{X: figure.Axis{Label: temperatureLabel, Max: 3}, Y: figure.Axis{Label: heatLabel, Min: -3, Max: 14}}
	rows := func(propagator, beads string) (byTau, byTemperature []golden.Row) {
		spec := model.Spec{N: strconv.Itoa(n), Beads: beads, Propagator: propagator, Tau: "0.1:12:0.05"}
		byTau = data.sweep(spec)
		spec.Tau, spec.Temperature = "", "0.02:0.3:0.005,0.32:3:0.02"
		return byTau, data.sweep(spec)
	}
	for p, propagator := range []string{"pa", "4a"} {
		for b, beads := range []string{"4", "8", "16"} {
			byTau, byTemperature := rows(propagator, beads)
			for e, pair := range [][2]model.Quantity{{model.ET, model.CT}, {model.EH, model.CH}} {
				label := charts.PropagatorName(propagator) + []figure.Text{", thermodynamic, ", ", Hamiltonian, "}[e] + figure.Text(beads) + " beads"
				style := figure.Curve{Label: label, Style: figure.Style{Colour: 1 + 2*p + e, Dash: 2 - b}}
				energy.Curves = append(energy.Curves, curve(style, byTau, pair[0]))
				heat.Curves = append(heat.Curves, curve(style, byTemperature, pair[1]))
			}
		}
	}
	for _, panel := range []figure.Panel{energy, heat} {
		slices.SortStableFunc(panel.Curves, func(a, b figure.Curve) int { return a.Colour - b.Colour })
	}
	byTau, byTemperature := rows("pa", "inf")
	energy.Curves = append(energy.Curves, curve(figure.Curve{Label: "continuum"}, byTau, model.ET))
	heat.Curves = append(heat.Curves, curve(figure.Curve{Label: "continuum"}, byTemperature, model.CT))
	caption := fmt.Sprintf("Figure %s. %d fermions with the primitive and the fourth-order propagator, by both estimators. "+
		"The energy axis spans 0.5%% of the ground-state energy, n²/2.",
		strings.TrimPrefix(name, "figure"), n)
	return exhibit{name, caption, figure.Figure{Title: figure.Text(fmt.Sprintf("%d fermions in a 1D harmonic trap", n)), Panels: []figure.Panel{energy, heat}}, data.write}, data.err
}

func lostDigits(ctx context.Context) (exhibit, error) {
	var taus []string
	for exponent := -3; exponent <= 0; exponent++ {
		for _, significand := range strings.Fields("1 1.2 1.5 2 2.5 3 4 5 6 8") {
			taus = append(taus, fmt.Sprintf("%se%d", significand, exponent))
		}
	}
	sweep, err := model.Spec{N: "1:100", Beads: "16", Tau: strings.Join(append(taus, "10"), ",")}.Sweep()
	if err != nil {
		return exhibit{}, err
	}
	chart, err := charts.NewDigits(sweep)
	if err != nil {
		return exhibit{}, err
	}
	records := [][]string{{"n", "tau", "correct_digits", "status", "bits_lost_bound", "propagator_digits", "recursion_digits"}}
	options := compare.Options{Methods: []string{"newton"}, Quantities: []model.Quantity{model.Z}}
	if err := compare.Sweep(ctx, sweep, options, func(row compare.Row) error {
		run := row.Runs[0]
		records = append(records, []string{
			row.System.N, row.System.Tau, strconv.Itoa(run.LeastDigits()), string(run.Status), fmt.Sprint(row.BitsLostBound),
			strconv.Itoa(run.Propagator.CorrectDigits), strconv.Itoa(run.Recursion.CorrectDigits),
		})
		return chart.Add(row)
	}); err != nil {
		return exhibit{}, err
	}
	return exhibit{
		"float64-digits", "The two ways in which the paper's formulas lose digits of Z in float64. The propagator loses them when the " +
			"time step τ/N is small, already for one particle. The recursion loses them to alternating signs as n and τ grow.",
		chart.Losses("How float64 loses the partition function $Z$: fermions in a 1D harmonic trap, 16 beads, primitive propagator"),
		func(w io.Writer) error { return render.CSV(w, records...) },
	}, nil
}
