package figure

import (
	"image/color"
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A Heat map has a whole number from 0 to Max in each cell, or −1 for none. Its
// cells are of equal size, and its axes are labelled with their values.
type Heat struct {
	X, Y  []float64
	Cells [][]int // by y, then x
	Max   int
	Label string
}

// shade runs from dark blue to pale yellow. Its lightness rises steadily, so it
// reads the same under any colour blindness.
func shade(fraction float64) color.Color {
	stops := [][3]float64{{20, 25, 80}, {40, 105, 150}, {110, 175, 160}, {250, 240, 170}}
	place := min(fraction, 0.9999) * float64(len(stops)-1)
	from, to, t := stops[int(place)], stops[int(place)+1], place-math.Floor(place)
	mix := func(i int) uint8 { return uint8(from[i] + t*(to[i]-from[i])) }
	return color.RGBA{mix(0), mix(1), mix(2), 255}
}

func (h *Heat) addTo(p *plot.Plot) {
	p.Add(h)
	p.X.Min, p.X.Max, p.X.Tick.Marker = -0.5, float64(len(h.X))-0.5, cellTicks(h.X)
	p.Y.Min, p.Y.Max, p.Y.Tick.Marker = -0.5, float64(len(h.Y))-0.5, cellTicks(h.Y)
	p.X.Padding, p.Y.Padding = 0, 0
}

// cellTicks labels the roundest values that leave room for their labels.
func cellTicks(values []float64) (ticks plot.ConstantTicks) {
	room := float64(len(values)) / 11
	for digits := 1; digits <= 6 && len(ticks) < 3; digits++ {
		for _, leading := range []string{"1", "5", "2", ""} {
			for i, value := range values {
				label := tickLabel(value, digits)
				if digits < 6 && label != tickLabel(value, 12) || leading != "" && firstDigit(label) != leading {
					continue
				}
				free := true
				for _, tick := range ticks {
					free = free && math.Abs(tick.Value-float64(i)) >= max(room, 1)
				}
				if free {
					ticks = append(ticks, plot.Tick{Value: float64(i), Label: label})
				}
			}
		}
	}
	return ticks
}

func firstDigit(label string) string {
	for _, c := range label {
		if '1' <= c && c <= '9' {
			return string(c)
		}
	}
	return ""
}

// Plot draws each run of equal cells as one rectangle. They overlap a little, so
// that no seam shows.
func (h *Heat) Plot(c draw.Canvas, p *plot.Plot) {
	toX, toY := p.Transforms(&c)
	for j, row := range h.Cells {
		for start, end := 0, 1; start < len(row); end++ {
			if end < len(row) && row[end] == row[start] {
				continue
			}
			if row[start] >= 0 {
				c.SetColor(shade(float64(row[start]) / float64(h.Max)))
				c.Fill(vg.Rectangle{
					Min: vg.Point{X: toX(float64(start) - 0.5), Y: toY(float64(j) - 0.5)},
					Max: vg.Point{X: toX(float64(end)-0.5) + 0.5, Y: toY(float64(j)+0.5) + 0.5},
				}.Path())
			}
			start = end
		}
	}
}

func (h *Heat) drawBar(c draw.Canvas) {
	bar := &Heat{X: []float64{0}, Max: h.Max}
	for level := range h.Max + 1 {
		bar.Y, bar.Cells = append(bar.Y, float64(level)), append(bar.Cells, []int{level})
	}
	p := newPlot()
	bar.addTo(p)
	p.HideX()
	p.Y.Label.Text, p.Y.Tick.Marker = h.Label, plot.TickerFunc(linearTicks)
	p.Draw(draw.Crop(c, 0, 0, 1.3*vg.Centimeter, 0))
}
