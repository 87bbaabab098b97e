package paper

import (
	"context"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"

	"github.com/beadref/beadref/beads"
	"github.com/beadref/beadref/cmd/internal/charts"
	"github.com/beadref/beadref/cmd/internal/figure"
	"github.com/beadref/beadref/cmd/internal/render"
	"github.com/beadref/beadref/model"
)

// The closing claim is measured by the beads that 0.1% takes, at a low temperature.
const (
	claimTau       = "5"
	claimTolerance = 0.001
)

// Lead introduces the findings that Write returns.
const Lead = "How many beads keep each estimator within 0.1% of the continuum, for n fermions at τ = " + claimTau + "?\n" +
	"pa is the primitive propagator, and 4a a fourth-order one. E is the energy and C the specific heat,\n" +
	"by the thermodynamic (T) or the Hamiltonian (H) estimator."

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
		if most-least <= 1 {
			findings = append(findings, fmt.Sprintf("%s: %d beads are enough for every n from %d to %d.", d.name(), most, claimSizes[0], claimSizes[last]))
			continue
		}
		const from = 4 // the slope is taken over the last decade of n
		slope := math.Log(float64(d.beads[last])/float64(d.beads[from])) / math.Log(float64(claimSizes[last])/float64(claimSizes[from]))
		findings = append(findings, fmt.Sprintf("%s: from %d beads at n = %d to %d at n = %d. For large n they grow as n^%.2f.",
			d.name(), d.beads[0], claimSizes[0], d.beads[last], claimSizes[last], slope))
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
	drawing := figure.Figure{Title: "Fermions in a 1D harmonic trap, $τ$ = " + claimTau}
	for demands := range slices.Chunk(c, len(c)/2) {
		panel := figure.Panel{
			Title: "The " + charts.PropagatorName(demands[0].propagator) + " propagator",
			X:     figure.Axis{Label: "number of particles $n$", Log: true},
			Y:     figure.Axis{Label: "beads needed for an error below 0.1%", Log: true, Min: 1, Max: 1e6},
		}
		for k, d := range demands {
			line := figure.Curve{Label: charts.Name(d.quantity), Style: figure.Style{Colour: 1 + k, Dash: k, Marks: true}}
			for i, n := range claimSizes {
				line.Points = append(line.Points, figure.Point{X: float64(n), Y: float64(d.beads[i])})
			}
			panel.Curves = append(panel.Curves, line)
		}
		drawing.Panels = append(drawing.Panels, panel)
	}
	return exhibit{
		"convergence", "The number of beads from which each estimator stays within 0.1% of the continuum.",
		drawing, func(w io.Writer) error { return render.CSV(w, c.table()...) },
	}
}
