package figure

import (
	"bytes"
	"fmt"
	"html"
	"image/color"
	"io"
	"math"
	"strconv"

	"gonum.org/v1/plot/vg"
)

// An svg defines each glyph once and refers to it, which gonum's SVG canvas cannot
// do. Each line of letters is also there as unseen text, to search and to copy.
type svg struct {
	height       vg.Length
	body, glyphs bytes.Buffer
	defined      map[glyph]bool
}

// WriteSVG draws the figure as SVG.
func (f Figure) WriteSVG(w io.Writer) error {
	page, err := f.layOut()
	if err != nil {
		return err
	}
	s := &svg{height: page.size.Y, defined: map[glyph]bool{}}
	page.draw(s)
	_, err = fmt.Fprintf(w, `<?xml version="1.0" encoding="UTF-8"?>
<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" width="%[1]spt" height="%[2]spt" viewBox="0 0 %[1]s %[2]s" stroke-linejoin="round" font-family="sans-serif" font-size="%[3]s" role="img">
<title>%[4]s</title>
<defs>
%[5]s</defs>
%[6]s</svg>
`, short(page.size.X), short(page.size.Y), short(fontSize), html.EscapeString(f.Title.Plain()), s.glyphs.Bytes(), s.body.Bytes())
	return err
}

func short(x vg.Length) string {
	return strconv.FormatFloat(math.Round(100*float64(x))/100+0, 'f', -1, 64)
}

func hex(c color.RGBA) string { return fmt.Sprintf("#%02x%02x%02x", c.R, c.G, c.B) }

// pathData measures y downwards from top, as SVG does.
func pathData(path vg.Path, top vg.Length) (data []byte) {
	for _, part := range path {
		if part.Type == vg.CloseComp {
			data = append(data, 'Z')
			continue
		}
		command := "LQC"[len(part.Control)]
		if part.Type == vg.MoveComp {
			command = 'M'
		}
		data = append(data, command)
		for _, p := range part.Control {
			data = append(data, short(p.X)+" "+short(top-p.Y)+" "...)
		}
		data = append(data, short(part.Pos.X)+" "+short(top-part.Pos.Y)...)
	}
	return data
}

func (s *svg) stroke(path vg.Path, p pen) {
	dashes := ""
	for _, length := range p.dashes {
		dashes += " " + short(length)
	}
	if dashes != "" {
		dashes = ` stroke-dasharray="` + dashes[1:] + `"`
	}
	fmt.Fprintf(&s.body, `<path d="%s" fill="none" stroke="%s" stroke-width="%s"%s/>`+"\n", pathData(path, s.height), hex(p.colour), short(p.width), dashes)
}

func (s *svg) fill(path vg.Path, colour color.RGBA) {
	fmt.Fprintf(&s.body, `<path d="%s" fill="%s"/>`+"\n", pathData(path, s.height), hex(colour))
}

func (s *svg) write(l lettering) {
	if len(l.line) == 0 {
		return
	}
	turn, plain := "", ""
	if l.upward {
		turn = " rotate(-90)"
	}
	fmt.Fprintf(&s.body, `<g transform="translate(%s %s)%s">`, short(l.start.X), short(s.height-l.start.Y), turn)
	for _, letter := range l.line {
		if plain += string(letter.char); letter.char == ' ' {
			continue
		}
		id := fmt.Sprintf("%s%x", map[bool]string{false: "u", true: "i"}[letter.italic], letter.char)
		if !s.defined[letter.glyph] {
			outline, _ := letter.shape()
			fmt.Fprintf(&s.glyphs, `<path id="%s" d="%s"/>`+"\n", id, pathData(outline, 0))
			s.defined[letter.glyph] = true
		}
		fmt.Fprintf(&s.body, `<use xlink:href="#%s" transform="translate(%s %s) scale(%.3g)"/>`, id, short(letter.at.X-l.line[0].at.X), short(-letter.at.Y), letter.size/em)
	}
	fmt.Fprintf(&s.body, `<text fill-opacity="0" textLength="%s">%s</text></g>`+"\n", short(l.width()), html.EscapeString(plain))
}
