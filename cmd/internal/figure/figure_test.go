package figure

import (
	"bytes"
	"encoding/xml"
	"image/color"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/plot/vg"
)

func TestAnAxisHasOneNumberStyle(t *testing.T) {
	for want, ticks := range map[string][]tick{
		"−0.2 0.0 0.2 0.4 0.6 0.8":        linearTicks(-0.3, 0.9, 7, false),
		"4990 4995 5000 5005 5010":        linearTicks(4988, 5012, 7, false),
		"1 2 3":                           linearTicks(0.9, 3.1, 7, true),
		"0.0000 0.0005 0.0010 0.0015":     linearTicks(0, 0.0016, 4, false),
		"0 0.5×10^−4 1.0×10^−4 1.5×10^−4": linearTicks(0, 0.00016, 4, false),
		"0 0.5×10^6 1.0×10^6":             linearTicks(0, 1e6, 2, true),
		"2 5 10 20 50 100":                logTicks(2, 128, 8, true),
		"10^−4 10^−3 10^−2 10^−1 10^0":    logTicks(1e-4, 1, 8, false),
		"10^−12 10^−10 10^−8 10^−6 10^−4": logTicks(1e-13, 2e-4, 8, false),
		"5×10^−4 1×10^−3 2×10^−3":         logTicks(4e-4, 3e-3, 8, false),
		"1×10^−6 1×10^0 3×10^−3":          cellScale([]float64{1e-6, 0.003, 1}).ticks,
		"2 4 6 8 10":                      cellScale([]float64{1, 2, 3, 4, 5, 6, 7, 8, 9, 10}).ticks,
	} {
		var labels []string
		for _, tick := range ticks {
			if tick.label != "" {
				labels = append(labels, tick.label.Plain())
			}
		}
		if got := strings.Join(labels, " "); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestMarkup(t *testing.T) {
	want := []Run{{"energy ", false, 0}, {"E", true, 0}, {"T", false, -1}, {" ⟨", false, 0}, {"x", true, 0}, {"2", false, 1}, {"⟩", false, 0}}
	if got := Text("energy $E_{T}$ $⟨x^{2}⟩$").Runs(); !slices.Equal(got, want) {
		t.Errorf("got %v", got)
	}
	name := `$2 + E_{vir}^{2} \`
	if got := Verbatim(name + "\x1b\n").Runs(); !slices.Equal(got, []Run{{Letters: name + "??"}}) {
		t.Errorf("a user's text became %v", got)
	}
}

// A recorder keeps the box round each line of letters.
type recorder struct {
	boxes []vg.Rectangle
	texts []string
}

func (*recorder) stroke(vg.Path, pen)      {}
func (*recorder) fill(vg.Path, color.RGBA) {}

func (r *recorder) write(l lettering) {
	box, text := vg.Rectangle{Min: l.start, Max: l.start.Add(vg.Point{X: l.width(), Y: capHeight})}, ""
	if l.upward {
		box = vg.Rectangle{Min: l.start.Sub(vg.Point{X: capHeight}), Max: l.start.Add(vg.Point{Y: l.width()})}
	}
	for _, letter := range l.line {
		text += string(letter.char)
	}
	if text != "" {
		r.boxes, r.texts = append(r.boxes, box), append(r.texts, text)
	}
}

func overlap(a, b vg.Rectangle) bool {
	return a.Min.X < b.Max.X && b.Min.X < a.Max.X && a.Min.Y < b.Max.Y && b.Min.Y < a.Max.Y
}

func TestPanelsAreLetteredAndEqualAndNothingCollides(t *testing.T) {
	long := Text(strings.Repeat("a rather long label, ", 5))
	drawing := Figure{Title: long + long + Verbatim("<&\x00\ufffe"+strings.Repeat("W", 500))}
	for i, size := range []float64{1, -1e-7, 123456789, 1e-3, 7} {
		panel := Panel{Title: long[:20*i], X: Axis{Label: long[:20*i]}, Y: Axis{Label: long[:25*i]}}
		for k := range 3 * i {
			panel.Curves = append(panel.Curves, Curve{Label: long[:9*k]})
		}
		panel.Curves = append(panel.Curves, Curve{Points: []Point{{X: size, Y: size}, {X: size * 1.00001, Y: 2 * size}}})
		drawing.Panels = append(drawing.Panels, panel)
		page, err := drawing.layOut()
		if err != nil {
			t.Fatal(err)
		}
		var r recorder
		page.draw(&r)
		for k, box := range r.boxes {
			if box.Min.X < 0 || box.Min.Y < 0 || box.Max.X > page.size.X || box.Max.Y > page.size.Y ||
				slices.ContainsFunc(r.boxes[:k], func(other vg.Rectangle) bool { return overlap(box, other) }) ||
				slices.ContainsFunc(page.frames, func(f *frame) bool { return overlap(box, f.Rectangle) }) {
				t.Errorf("%d panels: %q is off the page, or covers something", i+1, r.texts[k])
			}
		}
		for k, f := range page.frames {
			lettered := slices.ContainsFunc(r.texts, func(text string) bool { return strings.HasPrefix(text, "("+"abcde"[k:k+1]+")") })
			if off := f.Size().Sub(page.frames[0].Size()); off.Dot(off) > 1e-12 || lettered != (i > 0) {
				t.Errorf("%d panels: panel %d has the size %v; lettered: %v", i+1, k, f.Size(), lettered)
			}
		}
	}
	var out bytes.Buffer
	if err := drawing.WriteSVG(&out); err != nil || xml.Unmarshal(out.Bytes(), new(struct{})) != nil {
		t.Errorf("the SVG is not well formed: %v", err)
	}
}

func TestALineIsCutAtTheFrame(t *testing.T) {
	points := []vg.Point{{X: -2, Y: 1}, {X: 2, Y: 1}, {X: 2, Y: 3}, {X: 4, Y: 5}, {X: 9, Y: 5}, {X: 3, Y: 2}, {X: 3, Y: -7}}
	if got := string(pathData(clip(vg.Rectangle{Max: vg.Point{X: 4, Y: 4}}, points), 4)); got != "M0 3L2 3L2 1L3 0M4 1.5L3 2L3 4" {
		t.Errorf("got %s", got)
	}
}
