package answer

import (
	"bytes"
	"encoding/base64"
	"html/template"
	"slices"
	"strconv"
	"strings"

	"github.com/beadref/beadref/cmd/internal/charts"
	"github.com/beadref/beadref/cmd/internal/figure"
	"github.com/beadref/beadref/cmd/page/internal/form"
	"github.com/beadref/beadref/model"
)

// A picture is a figure as an image, in which nothing can run.
type picture struct {
	Description string
	Source      template.URL
}

func pictureOf(drawing figure.Figure) (*picture, error) {
	var svg bytes.Buffer
	if err := drawing.WriteSVG(&svg); err != nil {
		return nil, err
	}
	panel := drawing.Panels[0]
	return &picture{
		panel.Y.Label.Plain() + " against " + panel.X.Label.Plain() + ". " + drawing.Title.Plain(),
		template.URL("data:image/svg+xml;base64," + base64.StdEncoding.EncodeToString(svg.Bytes())),
	}, nil
}

// A plot is a figure with its command, or a note on why there is none.
type plot struct {
	Picture *picture
	Notes   []string
	Command string
}

type plotSection struct {
	Heading, Lead string
	Plots         []plot
}

// plot draws what the command plot draws for a form. The values are on the page by
// then, so a failure is only a note.
func (j job) plot(step string, filled form.Filled, options charts.QuantityOptions) (p plot) {
	words := []string{"plot", "-o", "plot.svg"}
	if options.X != "" {
		words = append(words, "-x", options.X)
	}
	if options.Relative {
		words = append(words, "--relative")
	}
	if options.LogX {
		words = append(words, "--log-x")
	}
	j.filled = filled
	q, err := j.question()
	var drawing figure.Figure
	if err == nil {
		options.Engine, options.Progress = q.options, j.begin(step, q.sweep.Len())
		options.Warn = func(sentence string) { p.Notes = append(p.Notes, sentence) }
		drawing, err = charts.Quantities(j.ctx, q.sweep, options)
	}
	if err == nil {
		p.Picture, err = pictureOf(drawing)
	}
	if err != nil {
		return plot{Notes: []string{"This cannot be drawn: " + err.Error()}}
	}
	p.Command = filled.Command(words...)
	return p
}

// curves draws the values if they run along a parameter or an argument.
func (j job) curves(q question) error {
	const leastPoints = 3
	arguments := map[model.Quantity]int{}
	points := q.sweep.Len()
	for _, quantity := range q.options.Quantities {
		arguments[quantity.Family()]++
		points = max(points, arguments[quantity.Family()])
	}
	if points < leastPoints {
		return nil
	}
	filled := j.filled
	if filled.Get("quantities") == "" {
		filled = filled.With("quantities", string(model.ET))
	}
	return show(j, "plots", plotSection{Heading: "The values as a curve", Plots: []plot{j.plot("Drawing the values", filled, charts.QuantityOptions{})}})
}

// convergence draws the first system of the question at other numbers of beads.
func (j job) convergence(q question) error {
	section := plotSection{Heading: "Convergence in the number of beads"}
	if q.first.Kind() == model.Box {
		section.Lead = "Free particles in a periodic box have no time-step error. Any number of beads gives the values above."
		return show(j, "plots", section)
	}
	const step = "Varying the number of beads"
	entries := form.Entries{form.KindEntry: string(q.first.Kind()), "quantities": convergingQuantities(q), "no-work-limit": j.filled.Get("no-work-limit")}
	spec := q.first.Spec()
	for _, key := range model.SpecKeys() {
		entries[key] = *spec.Field(key)
	}
	filled := form.Values.Fill(entries)
	if q.first.Kind() == model.Well {
		section.Lead = "A well has no certified continuum. Its values settle as the beads grow."
		filled = filled.With("beads", beadsAround(q.first.Beads(), 1, 2)).With("digits", "8")
		section.Plots = []plot{j.plot(step, filled, charts.QuantityOptions{X: "beads", LogX: true})}
	} else {
		section.Lead = "The continuum is the limit of infinitely many beads. The second figure shows the relative error against it."
		filled = filled.With("beads", beadsAround(q.first.Beads(), 3, 3)+",inf")
		section.Plots = []plot{j.plot(step, filled, charts.QuantityOptions{X: "beads"}), j.plot(step, filled, charts.QuantityOptions{X: "beads", Relative: true})}
	}
	if q.sweep.Len() > 1 {
		section.Lead += " This is the first system of the table."
	}
	return show(j, "plots", section)
}

// convergingQuantities picks the energies that were asked for, or else a few of the
// other quantities. A curve is stood in for by the energy.
func convergingQuantities(q question) string {
	const most = 3
	var energies, others []string
	for _, quantity := range q.options.Quantities {
		switch {
		case q.first.Undefined(quantity) != "" || quantity.Argument() != nil:
		case quantity == model.ET || quantity == model.EH:
			energies = append(energies, string(quantity))
		case len(others) < most:
			others = append(others, string(quantity))
		}
	}
	if len(energies) == 0 && len(others) > 0 {
		return strings.Join(others, ",")
	} else if len(energies) == 0 {
		return string(model.ET)
	}
	return strings.Join(energies, ",")
}

// beadsAround lists a number of beads with some of its halves and doubles. The
// continuum, which is 0, has none, so a usual number takes its place.
func beadsAround(beads int64, halvings, doublings int) string {
	if beads == 0 {
		beads = 16
	} else if beads > 1e17 { // the model takes no more than 10¹⁸
		doublings = 0
	}
	var list []string
	for shift := -halvings; shift <= doublings; shift++ {
		count := max(1, beads<<max(0, shift)>>max(0, -shift))
		list = append(list, strconv.FormatInt(count, 10))
	}
	return strings.Join(slices.Compact(list), ",")
}
