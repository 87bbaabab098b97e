package figure

import (
	"errors"
	"image/color"
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A Curve is a line, marks, or both. A point that its axes cannot show leaves a gap.
type Curve struct {
	Label        string
	Points       []Point
	Colour, Dash int // Colour 0 is black, and Dash 0 is solid
	NoLine       bool
	Marks        bool
}

// A Point may have an error bar.
type Point struct{ X, Y, Error float64 }

// colours are black and the palette of Okabe and Ito, which stays distinct under
// colour blindness, without its yellow.
var colours = []color.RGBA{
	{0, 0, 0, 255}, {0, 114, 178, 255}, {213, 94, 0, 255}, {0, 158, 115, 255},
	{204, 121, 167, 255}, {230, 159, 0, 255}, {86, 180, 233, 255},
}

// Colours is the number of colours other than black.
const Colours = 6

var dashes = [][]vg.Length{nil, {6, 3}, {1.5, 2}, {7, 2, 1.5, 2}}

func (c Curve) line(points plotter.XYs) *plotter.Line {
	return &plotter.Line{XYs: points, LineStyle: draw.LineStyle{Color: colours[c.Colour%len(colours)], Width: 1.4, Dashes: dashes[c.Dash%len(dashes)]}}
}

func (c Curve) marks(points plotter.XYs) *plotter.Scatter {
	shapes := []draw.GlyphDrawer{draw.CircleGlyph{}, draw.BoxGlyph{}, draw.PyramidGlyph{}, draw.CrossGlyph{}}
	return &plotter.Scatter{XYs: points, GlyphStyle: draw.GlyphStyle{Color: colours[c.Colour%len(colours)], Radius: 2.2, Shape: shapes[(c.Colour+c.Dash+3)%len(shapes)]}}
}

func (c Curve) thumbnails() (parts []plot.Thumbnailer) {
	if !c.NoLine {
		parts = append(parts, c.line(nil))
	}
	if c.Marks {
		parts = append(parts, c.marks(nil))
	}
	return parts
}

func (a Axis) shows(x float64) bool { return math.Abs(x) < 1e300 && (!a.Log || x > 1e-300) }

// segments splits a curve where a point cannot be shown.
func (panel Panel) segments(c Curve) (segments []plotter.XYs, bars []plotter.XYs) {
	open := false
	for _, p := range c.Points {
		if !panel.X.shows(p.X) || !panel.Y.shows(p.Y) {
			open = false
			continue
		}
		if !open {
			segments, open = append(segments, nil), true
		}
		segments[len(segments)-1] = append(segments[len(segments)-1], plotter.XY{X: p.X, Y: p.Y})
		if p.Error > 0 && panel.Y.shows(p.Y-p.Error) && panel.Y.shows(p.Y+p.Error) {
			bars = append(bars, plotter.XYs{{X: p.X, Y: p.Y - p.Error}, {X: p.X, Y: p.Y + p.Error}})
		}
	}
	return segments, bars
}

func (panel Panel) addCurves(p *plot.Plot) error {
	grid := plotter.NewGrid()
	grid.Horizontal.Color, grid.Vertical.Color = color.Gray{225}, color.Gray{225}
	p.Add(grid)
	drawn := false
	for _, c := range panel.Curves {
		segments, bars := panel.segments(c)
		for _, bar := range bars {
			p.Add(Curve{Colour: c.Colour}.line(bar))
		}
		for _, points := range segments {
			if drawn = true; !c.NoLine {
				p.Add(c.line(points))
			}
			if c.Marks || len(points) == 1 {
				p.Add(c.marks(points))
			}
		}
	}
	if !drawn {
		return errors.New("there is nothing to draw: no value is finite, or positive on a logarithmic axis")
	}
	panel.X.fit(&p.X, 0)
	panel.Y.fit(&p.Y, 0.04)
	return nil
}
