package figure

import (
	"slices"

	"gonum.org/v1/plot/vg"
)

const (
	sampleWidth = 22 // of the piece of curve before a label
	entryGap    = 14
)

// A legend is entries in columns, read downwards.
type legend struct {
	corner  vg.Point // top left
	entries []entry
}

type entry struct {
	curve Curve
	lines []line
	at    vg.Point // the start of its first baseline, from the corner
}

func labelled(panel Panel) []Curve {
	return slices.DeleteFunc(slices.Clone(panel.Curves), func(c Curve) bool { return c.Label == "" })
}

func sameLegend(a, b Panel) bool {
	return slices.EqualFunc(labelled(a), labelled(b), func(c, d Curve) bool { return c.Label == d.Label && c.Style == d.Style })
}

// addLegend centres a panel's legend between left and right, below y, in as few
// rows as fit. It returns where the legend ends.
func (p *page) addLegend(panel Panel, left, right, y vg.Length) vg.Length {
	var l legend
	for _, c := range labelled(panel) {
		l.entries = append(l.entries, entry{curve: c, lines: c.Label.wrap(right - left - sampleWidth - gap)})
	}
	for rows := 1; rows <= len(l.entries); rows++ {
		if size := l.arrange(rows); size.X <= right-left || rows == len(l.entries) {
			l.corner = vg.Point{X: (left + right - size.X) / 2, Y: y - gap}
			p.legends = append(p.legends, l)
			return l.corner.Y - size.Y
		}
	}
	return y
}

func (l legend) arrange(rows int) (size vg.Point) {
	size.X = -entryGap
	for column := range slices.Chunk(l.entries, rows) {
		x, depth := size.X+entryGap, vg.Length(0)
		for i, e := range column {
			column[i].at = vg.Point{X: x, Y: -depth - fontSize}
			for _, line := range e.lines {
				size.X, depth = max(size.X, x+sampleWidth+gap+line.width()), depth+lineHeight
			}
		}
		size.Y = max(size.Y, depth)
	}
	return size
}

func (l legend) draw(s surface, corner vg.Point) {
	for _, e := range l.entries {
		at := corner.Add(e.at)
		start := at.Add(vg.Point{Y: capHeight / 2})
		e.curve.drawSample(s, start, start.Add(vg.Point{X: sampleWidth}))
		for i, line := range e.lines {
			s.write(line.across(at.Add(vg.Point{X: sampleWidth + gap, Y: -vg.Length(i) * lineHeight}), startsThere))
		}
	}
}
