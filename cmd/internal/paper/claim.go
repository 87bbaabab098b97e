package paper

import (
	"context"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"

	"github.com/beadref/beadref/beads"
	"github.com/beadref/beadref/cmd/internal/figure"
	"github.com/beadref/beadref/cmd/internal/render"
	"github.com/beadref/beadref/model"
)

// The closing claim is measured by the beads that 0.1% takes, at a low temperature.
const (
	claimTau       = "5"
	claimTolerance = 0.001
)

var claimSizes = []int{4, 10, 20, 50, 100, 200, 500, 1000}

// A demand is the beads that one propagator and estimator needs at each size.
type demand struct {
	propagator string
	quantity   model.Quantity
	beads      []int64
}

func (d demand) name() string { return d.propagator + " " + string(d.quantity) }

type claim []demand

func measureClaim(ctx context.Context) (c claim, err error) {
	quantities := []model.Quantity{model.ET, model.EH, model.CT, model.CH}
	for _, propagator := range []string{"pa", "4a"} {
		demands := make([]demand, len(quantities))
		for _, n := range claimSizes {
			system, err := model.Spec{N: strconv.Itoa(n), Beads: "inf", Tau: claimTau, Propagator: propagator}.System()
			if err != nil {
				return nil, err
			}
			all, err := beads.Advise(ctx, system, beads.Options{Tolerance: claimTolerance, Quantities: quantities})
			if err != nil {
				return nil, err
			}
			for i, advice := range all {
				demands[i] = demand{propagator, advice.Quantity, append(demands[i].beads, advice.Beads)}
			}
		}
		c = append(c, demands...)
	}
	return c, nil
}

func (c claim) findings() (findings []string) {
	for _, d := range c {
		least, most, last := slices.Min(d.beads), slices.Max(d.beads), len(claimSizes)-1
		lead := fmt.Sprintf("%s within 0.1%% at τ = %s, from n = %d to %d: ", d.name(), claimTau, claimSizes[0], claimSizes[last])
		if most-least <= 1 {
			findings = append(findings, lead+fmt.Sprintf("%d beads are enough, whatever n is.", most))
			continue
		}
		const from = 4 // the slope is taken over the last decade of n
		slope := math.Log(float64(d.beads[last])/float64(d.beads[from])) / math.Log(float64(claimSizes[last])/float64(claimSizes[from]))
		findings = append(findings, lead+fmt.Sprintf("%d to %d beads, at last as n^%.2f.", d.beads[0], d.beads[last], slope))
	}
	return findings
}

func (c claim) table() [][]string {
	table := [][]string{{"n"}}
	for _, d := range c {
		table[0] = append(table[0], d.name())
	}
	for i, n := range claimSizes {
		row := []string{strconv.Itoa(n)}
		for _, d := range c {
			row = append(row, fmt.Sprint(d.beads[i]))
		}
		table = append(table, row)
	}
	return table
}

func (c claim) exhibit() exhibit {
	panel := figure.Panel{X: figure.Axis{Label: "particles n", Log: true}, Y: figure.Axis{Label: "beads needed for 0.1%", Log: true}}
	for k, d := range c {
		line := figure.Curve{Label: d.name(), Colour: 1 + k/4*2 + k%2, Dash: 1 - k%4/2, Marks: true}
		for i, n := range claimSizes {
			line.Points = append(line.Points, figure.Point{X: float64(n), Y: float64(d.beads[i])})
		}
		panel.Curves = append(panel.Curves, line)
	}
	return exhibit{
		"convergence", "The beads from which each estimator stays within 0.1% of the continuum: energies dashed, specific heats solid.",
		figure.Figure{Title: "τ = " + claimTau, Panels: []figure.Panel{panel}}, func(w io.Writer) error { return render.CSV(w, c.table()...) },
	}
}
