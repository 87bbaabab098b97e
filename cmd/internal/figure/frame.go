package figure

import "gonum.org/v1/plot/vg"

// A frame is a panel with its scales and its place. The rectangle holds the data,
// and the labels stand outside it.
type frame struct {
	Panel
	vg.Rectangle
	x, y                  scale
	title, xLabel, yLabel []line
}

func newFrame(panel Panel, width vg.Length) (f *frame, err error) {
	f = &frame{
		Panel: panel, Rectangle: vg.Rectangle{Max: vg.Point{X: width}},
		title: panel.Title.wrap(width), xLabel: panel.X.Label.wrap(width), yLabel: panel.Y.Label.wrap(frameHeight),
	}
	if panel.Heat != nil {
		f.x, f.y = cellScale(panel.Heat.X), cellScale(panel.Heat.Y)
	} else if f.x, f.y, err = panel.scales(); err != nil {
		return nil, err
	}
	return f, nil
}

// The room that the labels need on each side.

func (f *frame) left() (room vg.Length) {
	for _, t := range f.y.ticks {
		room = max(room, t.label.set().width())
	}
	return room + 2*gap + vg.Length(len(f.yLabel))*lineHeight
}

func (f *frame) right() (room vg.Length) {
	for _, t := range f.x.ticks {
		room = max(room, t.label.set().width()/2-vg.Length(1-f.x.fraction(t.value))*f.Size().X)
	}
	return room
}

func (f *frame) above() vg.Length { return gap + vg.Length(len(f.title))*lineHeight }
func (f *frame) below() vg.Length { return 1.5*gap + vg.Length(1+len(f.xLabel))*lineHeight }

// placeAfter puts the frame to the right of x, with this room on its two sides,
// and returns where that ends.
func (f *frame) placeAfter(x, left, right vg.Length) vg.Length {
	f.Min.X, f.Max.X = x+left, x+left+f.Size().X
	return f.Max.X + right
}

// point returns where a pair of values lies.
func (f *frame) point(x, y float64) vg.Point {
	return f.Min.Add(vg.Point{X: vg.Length(f.x.fraction(x)) * f.Size().X, Y: vg.Length(f.y.fraction(y)) * f.Size().Y})
}

func (f *frame) draw(s surface) {
	if f.Heat != nil {
		f.drawHeat(s)
	} else {
		f.drawCurves(s)
	}
	s.stroke(f.Path(), framePen)
	f.drawTicks(s)
	middle := f.Min.Add(f.Size().Scale(0.5))
	for i, line := range f.title {
		s.write(line.across(vg.Point{X: f.Min.X, Y: f.Max.Y + 1.3*gap + vg.Length(len(f.title)-1-i)*lineHeight}, startsThere))
	}
	for i, line := range f.xLabel {
		s.write(line.across(vg.Point{X: middle.X, Y: f.Min.Y - 1.5*gap - fontSize - vg.Length(i+1)*lineHeight}, centred))
	}
	for i, line := range f.yLabel {
		s.write(line.upwards(vg.Point{X: f.Min.X - f.left() + fontSize + vg.Length(i)*lineHeight, Y: middle.Y}))
	}
}

// drawTicks points them inwards, except from a heat map, which would hide them.
func (f *frame) drawTicks(s surface) {
	length := func(t tick) vg.Length {
		switch {
		case f.Heat != nil:
			return -2.5
		case t.label == "":
			return 2
		}
		return 4
	}
	for _, t := range f.x.ticks {
		at := f.point(t.value, f.y.low)
		s.stroke(polyline(at, at.Add(vg.Point{Y: length(t)})), framePen)
		s.write(t.label.set().across(at.Sub(vg.Point{Y: gap + 0.9*fontSize}), centred))
	}
	for _, t := range f.y.ticks {
		at := f.point(f.x.low, t.value)
		s.stroke(polyline(at, at.Add(vg.Point{X: length(t)})), framePen)
		s.write(t.label.set().across(at.Sub(vg.Point{X: gap, Y: capHeight / 2}), endsThere))
	}
}

func (f *frame) drawGrid(s surface) {
	for _, t := range f.x.ticks {
		if t.label != "" {
			s.stroke(polyline(f.point(t.value, f.y.low), f.point(t.value, f.y.high)), gridPen)
		}
	}
	for _, t := range f.y.ticks {
		if t.label != "" {
			s.stroke(polyline(f.point(f.x.low, t.value), f.point(f.x.high, t.value)), gridPen)
		}
	}
}
