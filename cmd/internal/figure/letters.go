package figure

import (
	"slices"
	"sync"

	"codeberg.org/go-fonts/liberation/liberationsansitalic"
	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"golang.org/x/image/font"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"gonum.org/v1/plot/vg"
)

// Letters are drawn as outlines, so that a figure looks the same in every format
// and on a machine that lacks the font.
const (
	fontSize   vg.Length = 10
	lineHeight           = 1.3 * fontSize
	capHeight            = 0.69 * fontSize
	em                   = 1000 // the units of a glyph's outline
)

var fonts = sync.OnceValue(func() map[bool]*sfnt.Font {
	// The fonts are built in, and a test draws with both.
	upright, _ := sfnt.Parse(liberationsansregular.TTF)
	italic, _ := sfnt.Parse(liberationsansitalic.TTF)
	return map[bool]*sfnt.Font{false: upright, true: italic}
})

// A glyph is a character in one of the two fonts.
type glyph struct {
	char   rune
	italic bool
}

// shape returns the outline and the advance. A character that the font lacks is a box.
func (g glyph) shape() (outline vg.Path, advance vg.Length) {
	if g.char == '⟨' || g.char == '⟩' {
		return angleBracket(g.char == '⟩')
	}
	face := fonts()[g.italic]
	index, _ := face.GlyphIndex(nil, g.char)
	width, _ := face.GlyphAdvance(nil, index, em, font.HintingNone)
	segments, _ := face.LoadGlyph(nil, index, em, nil)
	point := func(p fixed.Point26_6) vg.Point { return vg.Point{X: vg.Length(p.X), Y: -vg.Length(p.Y)} }
	for _, s := range segments {
		switch s.Op {
		case sfnt.SegmentOpMoveTo:
			outline.Move(point(s.Args[0]))
		case sfnt.SegmentOpLineTo:
			outline.Line(point(s.Args[0]))
		case sfnt.SegmentOpQuadTo:
			outline.QuadTo(point(s.Args[0]), point(s.Args[1]))
		case sfnt.SegmentOpCubeTo:
			outline.CubeTo(point(s.Args[0]), point(s.Args[1]), point(s.Args[2]))
		}
	}
	return outline, vg.Length(width)
}

// angleBracket supplies the brackets of a mean, which the font lacks.
func angleBracket(closing bool) (vg.Path, vg.Length) {
	const width = 380
	corners := []vg.Point{{X: 250, Y: 740}, {X: 60, Y: 270}, {X: 250, Y: -200}, {X: 320, Y: -200}, {X: 130, Y: 270}, {X: 320, Y: 740}}
	for i := range corners {
		if closing {
			corners[i].X = width - corners[i].X
		}
	}
	return polygon(corners...), width
}

// A letter is a glyph at its place in a line.
type letter struct {
	glyph
	at          vg.Point
	size, width vg.Length
}

// A line is letters on one baseline.
type line []letter

func (l line) width() vg.Length {
	if len(l) == 0 {
		return 0
	}
	return l[len(l)-1].at.X + l[len(l)-1].width - l[0].at.X
}

// set lays a text out in one line.
func (t Text) set() (letters line) {
	var x, subscriptStart vg.Length
	runs := t.Runs()
	for i, run := range runs {
		if run.Level < 0 {
			subscriptStart = x
		} else if run.Level > 0 && i > 0 && runs[i-1].Level < 0 {
			x = subscriptStart // it stands over the subscript
		}
		size, rise := fontSize, vg.Length(0)
		if run.Level != 0 {
			size, rise = 0.72*fontSize, map[int]vg.Length{-1: -0.2 * fontSize, 1: 0.38 * fontSize}[run.Level]
		}
		for _, char := range run.Letters {
			g := glyph{char, run.Italic}
			_, advance := g.shape()
			letters = append(letters, letter{g, vg.Point{X: x, Y: rise}, size, advance * size / em})
			x += advance * size / em
		}
		if run.Italic {
			x += 0.05 * fontSize // a slanted letter leans past its advance
		}
	}
	return letters
}

// wrap breaks a text at its line ends, and where a line would be too wide: after a
// comma if there is one in its second half, and otherwise between words.
func (t Text) wrap(width vg.Length) (lines []line) {
	for rest := t.set(); len(rest) > 0; {
		end := slices.IndexFunc(rest, func(l letter) bool { return l.char == '\n' })
		if end < 0 {
			end = len(rest)
		}
		next := end + 1
		if rest[:end].width() > width {
			space, comma := 0, 0
			for end = 1; end < len(rest) && rest[:end+1].width() <= width; end++ {
				if rest[end].char == ' ' {
					if space = end; rest[end-1].char == ',' {
						comma = end
					}
				}
			}
			switch next = end; {
			case 2*comma > end:
				end, next = comma, comma+1
			case space > 0:
				end, next = space, space+1
			}
		}
		lines, rest = append(lines, rest[:end]), rest[min(next, len(rest)):]
	}
	return lines
}

// A lettering is a line at its place in the figure.
type lettering struct {
	line
	start  vg.Point
	upward bool // it is turned to read from bottom to top
}

// Where a line stands against its anchor.
const (
	startsThere = 0
	centred     = 0.5
	endsThere   = 1
)

func (l line) across(anchor vg.Point, align vg.Length) lettering {
	return lettering{line: l, start: vg.Point{X: anchor.X - align*l.width(), Y: anchor.Y}}
}

func (l line) upwards(middle vg.Point) lettering {
	return lettering{line: l, start: vg.Point{X: middle.X, Y: middle.Y - l.width()/2}, upward: true}
}

// outline returns one letter as it lies in the figure.
func (l lettering) outline(i int) vg.Path {
	letter := l.line[i]
	place := func(p vg.Point) vg.Point {
		p = p.Scale(letter.size / em).Add(letter.at).Sub(vg.Point{X: l.line[0].at.X})
		if l.upward {
			p = vg.Point{X: -p.Y, Y: p.X}
		}
		return p.Add(l.start)
	}
	outline, _ := letter.shape()
	for k := range outline {
		outline[k].Pos = place(outline[k].Pos)
		for c, control := range outline[k].Control {
			outline[k].Control[c] = place(control)
		}
	}
	return outline
}
