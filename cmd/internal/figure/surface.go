package figure

import (
	"image/color"

	"gonum.org/v1/plot/vg"
)

// A surface is what a figure is drawn on. Its origin is at the bottom left.
type surface interface {
	stroke(vg.Path, pen)
	fill(vg.Path, color.RGBA)
	write(lettering)
}

type pen struct {
	colour color.RGBA
	width  vg.Length
	dashes []vg.Length
}

var (
	black, white = color.RGBA{0, 0, 0, 255}, color.RGBA{255, 255, 255, 255}
	framePen     = pen{colour: black, width: 0.6}
	gridPen      = pen{colour: color.RGBA{232, 232, 232, 255}, width: 0.5}
)

func polyline(points ...vg.Point) (path vg.Path) {
	for i, p := range points {
		if i == 0 {
			path.Move(p)
		} else {
			path.Line(p)
		}
	}
	return path
}

func polygon(corners ...vg.Point) vg.Path {
	path := polyline(corners...)
	path.Close()
	return path
}

// onCanvas draws on one of gonum's canvases.
type onCanvas struct{ vg.Canvas }

func (c onCanvas) stroke(path vg.Path, p pen) {
	c.SetColor(p.colour)
	c.SetLineWidth(p.width)
	c.SetLineDash(p.dashes, 0)
	c.Stroke(path)
}

func (c onCanvas) fill(path vg.Path, colour color.RGBA) {
	c.SetColor(colour)
	c.Fill(path)
}

func (c onCanvas) write(l lettering) {
	for i := range l.line {
		if outline := l.outline(i); len(outline) > 0 {
			c.fill(outline, black)
		}
	}
}

// Draw draws the figure on a canvas that it asks for, once it knows its size.
func (f Figure) Draw(newCanvas func(width, height vg.Length) vg.Canvas) error {
	page, err := f.layOut()
	if err == nil {
		page.draw(onCanvas{newCanvas(page.size.X, page.size.Y)})
	}
	return err
}
