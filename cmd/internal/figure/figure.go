// Package figure draws curves and heat maps in one style, fit for a paper. It
// knows no physics and touches no file.
package figure

import (
	"errors"
	"fmt"
	"slices"

	"gonum.org/v1/plot/vg"
)

// A Figure is panels of one size, in rows, lettered if there are several. A legend
// stands under its panel, where it covers nothing, or under them all if they share it.
type Figure struct {
	Title  Text
	Panels []Panel
}

// A Panel holds curves or a heat map.
type Panel struct {
	Title  Text // optional
	X, Y   Axis
	Curves []Curve
	Heat   *Heat // the last panel's gives the figure its colour bar
}

// ErrEmpty is the error for a panel in which no point can be shown.
var ErrEmpty = errors.New("there is nothing to draw: no value is finite, or positive on a logarithmic axis")

const (
	frameWidth  = 9.4 * vg.Centimeter
	frameHeight = 6.8 * vg.Centimeter
	margin      = 3 * vg.Millimeter
	gap         = 1.6 * vg.Millimeter
)

// A page is a figure whose parts have their places.
type page struct {
	size       vg.Point
	frames     []*frame
	bar        *frame
	legends    []legend
	letterings []lettering
}

// layOut works from the top left corner downwards, and draw then lifts it all by
// the height.
func (f Figure) layOut() (*page, error) {
	if len(f.Panels) == 0 {
		return nil, ErrEmpty
	}
	p := &page{}
	for i, panel := range f.Panels {
		if len(f.Panels) > 1 {
			panel.Title = Text(fmt.Sprintf("(%c) ", 'a'+i%26)) + panel.Title
		}
		frame, err := newFrame(panel, frameWidth)
		if err != nil {
			return nil, err
		}
		p.frames = append(p.frames, frame)
	}
	columns := min(len(p.frames), 3)
	if len(p.frames) == 4 {
		columns = 2
	}
	right := p.placeColumns(columns)
	if heat := f.Panels[len(f.Panels)-1].Heat; heat != nil {
		p.bar = heat.colourBar()
		right = p.bar.placeAfter(right+gap, p.bar.left(), p.bar.right())
	}
	p.size.X = right + margin
	y := -margin
	for _, line := range f.Title.wrap(p.size.X - 2*margin) {
		y -= lineHeight
		p.letterings = append(p.letterings, line.across(vg.Point{X: p.size.X / 2, Y: y + lineHeight - fontSize}, centred))
	}
	shared := !slices.ContainsFunc(f.Panels, func(panel Panel) bool { return !sameLegend(panel, f.Panels[0]) })
	for row := range slices.Chunk(p.frames, columns) {
		y = p.placeRow(row, y-gap, !shared)
	}
	if shared {
		y = p.addLegend(f.Panels[0], margin, right, y)
	}
	if p.bar != nil {
		p.bar.Min.Y, p.bar.Max.Y = p.frames[0].Min.Y, p.frames[0].Max.Y
	}
	p.size.Y = margin - y
	return p, nil
}

// placeColumns lines the frames up under each other, and returns where the last column ends.
func (p *page) placeColumns(columns int) vg.Length {
	x := margin - 2*gap
	for column := range columns {
		var left, right, end vg.Length
		for i := column; i < len(p.frames); i += columns {
			left, right = max(left, p.frames[i].left()), max(right, p.frames[i].right())
		}
		for i := column; i < len(p.frames); i += columns {
			end = p.frames[i].placeAfter(x+2*gap, left, right)
		}
		x = end
	}
	return x
}

// placeRow puts frames at one height below y, and returns where they end.
func (p *page) placeRow(row []*frame, y vg.Length, withLegends bool) vg.Length {
	var above, below vg.Length
	for _, f := range row {
		above, below = max(above, f.above()), max(below, f.below())
	}
	y -= above + frameHeight
	end := y - below
	for _, f := range row {
		f.Min.Y, f.Max.Y = y, y+frameHeight
		if withLegends {
			end = min(end, p.addLegend(f.Panel, f.Min.X-f.left(), f.Max.X, y-below))
		}
	}
	return end
}

func (p *page) draw(s surface) {
	lift := vg.Point{Y: p.size.Y}
	s.fill(vg.Rectangle{Max: p.size}.Path(), white)
	for _, f := range append(p.frames, p.bar) {
		if f != nil {
			f.Rectangle = f.Add(lift)
			f.draw(s)
		}
	}
	for _, l := range p.legends {
		l.draw(s, l.corner.Add(lift))
	}
	for _, l := range p.letterings {
		l.start = l.start.Add(lift)
		s.write(l)
	}
}
