package figure

import (
	"cmp"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
)

// A Heat map has a whole number from 0 to Max in each cell, or −1 for none. Its
// cells are of equal size, and its axes are labelled with their values, which ascend.
type Heat struct {
	X, Y  []float64
	Cells [][]int // by y, then x
	Max   int
	Label Text
}

// shade runs from dark blue to pale yellow. Its lightness rises steadily, so it
// reads the same under any colour blindness.
func shade(fraction float64) color.RGBA {
	stops := [][3]float64{{20, 25, 80}, {40, 105, 150}, {110, 175, 160}, {250, 240, 170}}
	place := min(fraction, 0.9999) * float64(len(stops)-1)
	from, to, t := stops[int(place)], stops[int(place)+1], place-math.Floor(place)
	mix := func(i int) uint8 { return uint8(from[i] + t*(to[i]-from[i])) }
	return color.RGBA{mix(0), mix(1), mix(2), 255}
}

// cellScale counts in cells. Evenly spaced values get the usual ticks, and others
// the roundest of their own that leave room for their labels.
func cellScale(values []float64) scale {
	s := scale{low: -0.5, high: float64(len(values)) - 0.5}
	if last := len(values) - 1; last > 8 && evenlySpaced(values) {
		s.ticks = linearTicks(values[0], values[last], 7, values[1]-values[0] >= 1)
		for i, t := range s.ticks {
			s.ticks[i].value = (t.value - values[0]) / (values[last] - values[0]) * float64(last)
		}
		return s
	}
	places := make([]int, len(values))
	for i := range places {
		places[i] = i
	}
	slices.SortStableFunc(places, func(a, b int) int { return cmp.Compare(awkwardness(values[a]), awkwardness(values[b])) })
	var named []int
	for _, i := range places {
		if !slices.ContainsFunc(s.ticks, func(t tick) bool { return math.Abs(t.value-float64(i)) < float64(len(values))/7 }) {
			named, s.ticks = append(named, len(s.ticks)), append(s.ticks, tick{value: float64(i)})
		}
	}
	labelAlike(s.ticks, named, func(i int) float64 { return values[int(s.ticks[i].value)] })
	return s
}

func evenlySpaced(values []float64) bool {
	step := values[1] - values[0]
	for i := range values[1:] {
		if math.Abs(values[i+1]-values[i]-step) > 1e-6*step {
			return false
		}
	}
	return true
}

// awkwardness ranks a power of ten first, then 5 and 2 times one, then fewer digits.
func awkwardness(x float64) int {
	significand, _ := scientific(x)
	if rank := slices.Index([]string{"1", "5", "2"}, significand); rank >= 0 {
		return rank
	}
	return 2 + len(significand)
}

// drawHeat draws each run of equal cells as one rectangle. They overlap a little,
// so that no seam shows.
func (f *frame) drawHeat(s surface) {
	for j, row := range f.Heat.Cells {
		for start, end := 0, 1; start < len(row); end++ {
			if end < len(row) && row[end] == row[start] {
				continue
			}
			if row[start] >= 0 {
				corner := f.point(float64(end)-0.5, float64(j)+0.5)
				corner = vg.Point{X: min(corner.X+0.5, f.Max.X), Y: min(corner.Y+0.5, f.Max.Y)}
				s.fill(vg.Rectangle{Min: f.point(float64(start)-0.5, float64(j)-0.5), Max: corner}.Path(), shade(float64(row[start])/float64(f.Heat.Max)))
			}
			start = end
		}
	}
}

// colourBar is a narrow heat map of every level.
func (h *Heat) colourBar() *frame {
	bar := &Heat{X: []float64{0}, Max: h.Max}
	for level := range h.Max + 1 {
		bar.Y, bar.Cells = append(bar.Y, float64(level)), append(bar.Cells, []int{level})
	}
	f, _ := newFrame(Panel{Y: Axis{Label: h.Label}, Heat: bar}, 4*vg.Millimeter) // a heat map is never empty
	f.x.ticks = nil
	return f
}
