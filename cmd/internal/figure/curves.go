package figure

import (
	"image/color"
	"math"

	"gonum.org/v1/plot/vg"
)

// A Curve is a line, marks, or both. A point that its axes cannot show leaves a gap.
type Curve struct {
	Label  Text
	Points []Point
	Style
}

// A Style is how a curve is drawn.
type Style struct {
	Colour, Dash int // Colour 0 is black, and Dash 0 is solid
	NoLine       bool
	Marks        bool
	Thin         bool
	Band         bool // the errors are a pale band behind all curves, and not bars
}

// A Point may have an error.
type Point struct{ X, Y, Error float64 }

// colours are black and the palette of Okabe and Ito, which stays distinct under
// colour blindness, without its yellow.
var colours = []color.RGBA{
	black, {0, 114, 178, 255}, {213, 94, 0, 255}, {0, 158, 115, 255},
	{204, 121, 167, 255}, {230, 159, 0, 255}, {86, 180, 233, 255},
}

// Colours is the number of colours other than black, and Dashes the number of kinds of line.
const (
	Colours = 6
	Dashes  = 4
)

var dashes = [Dashes][]vg.Length{nil, {5, 2.5}, {1.3, 1.8}, {6, 1.8, 1.3, 1.8}}

func (st Style) pen() pen {
	p := pen{colours[st.Colour%len(colours)], 1.3, dashes[st.Dash%Dashes]}
	if st.Thin {
		p.width = 0.7
	}
	return p
}

func (st Style) pale() color.RGBA {
	c := st.pen().colour
	lighten := func(part uint8) uint8 { return 255 - (255-part)/4 }
	return color.RGBA{lighten(c.R), lighten(c.G), lighten(c.B), 255}
}

// mark draws a disc, a square, a triangle or a diamond, which tell curves apart in grey too.
func (st Style) mark(s surface, at vg.Point, size vg.Length) {
	shape := []struct{ corners, turn, radius float64 }{{16, 0, 1}, {4, 0.5, 1.25}, {3, 0, 1.4}, {4, 0, 1.3}}[st.Dash%Dashes]
	var corners []vg.Point
	for k := range int(shape.corners) {
		sin, cos := math.Sincos(2 * math.Pi * (float64(k) + shape.turn) / shape.corners)
		corners = append(corners, at.Add(vg.Point{X: vg.Length(sin), Y: vg.Length(cos)}.Scale(size*vg.Length(shape.radius))))
	}
	s.fill(polygon(corners...), st.pen().colour)
}

const markSize = 2.1

func (st Style) drawSample(s surface, from, to vg.Point) {
	if half := (vg.Point{Y: capHeight / 2}); st.Band {
		s.fill(vg.Rectangle{Min: from.Sub(half), Max: to.Add(half)}.Path(), st.pale())
	}
	if !st.NoLine {
		s.stroke(polyline(from, to), st.pen())
	}
	if st.Marks {
		st.mark(s, from.Add(to).Scale(0.5), markSize)
	}
}

// segments splits a curve where a point cannot be shown.
func (panel Panel) segments(c Curve) (segments [][]Point) {
	start := 0
	for i := range len(c.Points) + 1 {
		if i == len(c.Points) || !panel.X.Shows(c.Points[i].X) || !panel.Y.Shows(c.Points[i].Y) {
			if i > start {
				segments = append(segments, c.Points[start:i])
			}
			start = i + 1
		}
	}
	return segments
}

// IsEmpty reports whether the panel has nothing that its axes can show.
func (panel Panel) IsEmpty() bool {
	_, _, err := panel.scales()
	return panel.Heat == nil && err != nil
}

func (panel Panel) scales() (x, y scale, err error) {
	left, right, bottom, top, room := math.Inf(1), math.Inf(-1), math.Inf(1), math.Inf(-1), 0.0
	for _, c := range panel.Curves {
		for _, segment := range panel.segments(c) {
			if c.Marks || len(segment) == 1 {
				room = 0.035
			}
			for _, p := range segment {
				left, right = min(left, p.X), max(right, p.X)
				for _, y := range []float64{p.Y, p.Y - p.Error, p.Y + p.Error} {
					if panel.Y.Shows(y) {
						bottom, top = min(bottom, y), max(top, y)
					}
				}
			}
		}
	}
	if left > right {
		return x, y, ErrEmpty
	}
	return panel.X.fit(left, right, room).withTicks(panel.X.Whole, false), panel.Y.fit(bottom, top, 0.05).withTicks(panel.Y.Whole, true), nil
}

func (f *frame) drawCurves(s surface) {
	for _, c := range f.Curves {
		for _, segment := range f.segments(c) {
			if c.Band {
				edge := make([]vg.Point, 2*len(segment))
				for i, p := range segment {
					edge[i], edge[len(edge)-1-i] = f.ends(p)
				}
				for i, p := range edge {
					edge[i].X = min(max(p.X, f.Min.X), f.Max.X)
				}
				s.fill(polygon(edge...), c.pale())
			}
		}
	}
	f.drawGrid(s)
	for _, c := range f.Curves {
		for _, segment := range f.segments(c) {
			points := make([]vg.Point, len(segment))
			for i, p := range segment {
				points[i] = f.point(p.X, p.Y)
			}
			if path := clip(f.Rectangle, points); !c.NoLine && len(path) > 0 {
				s.stroke(path, c.pen())
			}
			for i, p := range segment {
				if !c.Band && p.Error > 0 {
					f.drawErrorBar(s, p, c.Style)
				}
				if (c.Marks || len(segment) == 1 && !c.Band) && inside(f.Rectangle, points[i]) {
					c.mark(s, points[i], markSize*vg.Length(max(0.5, min(1, 8/math.Sqrt(float64(len(c.Points)))))))
				}
			}
		}
	}
}

// ends returns the two ends of a point's error, cut off at the frame.
func (f *frame) ends(p Point) (low, high vg.Point) {
	end := func(y float64) vg.Point { return f.point(p.X, min(max(y, f.y.low), f.y.high)) }
	if !(p.Error > 0) {
		p.Error = 0
	}
	return end(p.Y - p.Error), end(p.Y + p.Error)
}

func (f *frame) drawErrorBar(s surface, p Point, st Style) {
	low, high := f.ends(p)
	if low == high || low.X < f.Min.X || low.X > f.Max.X {
		return
	}
	bar, half := polyline(low, high), vg.Point{X: 1.8}
	for _, end := range []vg.Point{low, high} {
		if f.Min.Y < end.Y && end.Y < f.Max.Y {
			bar = append(bar, polyline(end.Sub(half), end.Add(half))...)
		}
	}
	s.stroke(bar, pen{colour: st.pen().colour, width: 0.7})
}
