// Package figure draws curves and heat maps with gonum/plot, in one style. It
// knows no physics.
package figure

import (
	"fmt"
	"image/color"
	"io"
	"math"
	"path/filepath"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgpdf"
	"gonum.org/v1/plot/vg/vgsvg"

	"github.com/beadref/beadref/internal/atomicfile"
)

// A Figure is panels side by side. The legend of the first, or its colour bar,
// stands to their right, where it covers nothing.
type Figure struct {
	Title  string
	Panels []Panel
}

// A Panel holds curves or a heat map.
type Panel struct {
	Title  string // optional
	X, Y   Axis
	Curves []Curve
	Heat   *Heat
}

// An Axis fits its data unless Min < Max.
type Axis struct {
	Label    string
	Log      bool
	Min, Max float64
}

// A Format is svg, png or pdf.
type Format string

// FormatOf reads the format from a file's extension.
func FormatOf(path string) (Format, error) {
	switch extension := strings.ToLower(filepath.Ext(path)); extension {
	case ".svg", ".png", ".pdf":
		return Format(extension[1:]), nil
	}
	return "", fmt.Errorf("cannot tell the format of %q; end its name in .svg, .png or .pdf", path)
}

// Save writes the figure whole or not at all, in the format of the extension.
func (f Figure) Save(path string) error {
	format, err := FormatOf(path)
	if err != nil {
		return err
	}
	return atomicfile.Write(path, func(w io.Writer) error { return f.Write(w, format) })
}

const (
	panelWidth  = 13 * vg.Centimeter
	panelHeight = 10 * vg.Centimeter
	margin      = 4 * vg.Millimeter
	fontSize    = 11
)

// Write draws the figure.
func (f Figure) Write(w io.Writer, format Format) error {
	plots := make([]*plot.Plot, len(f.Panels))
	for i, panel := range f.Panels {
		var err error
		if plots[i], err = panel.plot(); err != nil {
			return err
		}
	}
	side, sideWidth, sideHeight := f.Panels[0].side()
	titleStyle := newPlot().Title.TextStyle
	titleHeight := titleStyle.Height(f.Title) + margin
	width := max(vg.Length(len(plots))*(panelWidth+margin)+sideWidth+2*margin, titleStyle.Width(f.Title)+2*margin)
	canvas := newCanvas(format, width, max(panelHeight, sideHeight)+titleHeight+2*margin)

	whole := draw.New(canvas)
	whole.SetColor(color.White)
	whole.Fill(whole.Rectangle.Path())
	whole = draw.Crop(whole, margin, -margin, margin, -margin)
	whole.FillText(titleStyle, vg.Point{X: whole.Center().X, Y: whole.Max.Y}, f.Title)
	whole.Max.Y -= titleHeight
	each := (whole.Size().X - sideWidth) / vg.Length(len(plots))
	for i, p := range plots {
		part := whole
		part.Max.X = part.Min.X + each - margin
		f.Panels[i].draw(p, part)
		whole.Min.X += each
	}
	side(whole)
	_, err := canvas.WriteTo(w)
	return err
}

func newCanvas(format Format, width, height vg.Length) vg.CanvasWriterTo {
	switch format {
	case "png":
		return vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(width, height), vgimg.UseDPI(144))}
	case "pdf":
		return outlinedPDF{vgpdf.New(width, height)}
	}
	return vgsvg.New(width, height)
}

func newPlot() *plot.Plot {
	p := plot.New()
	for _, style := range []*draw.TextStyle{&p.Title.TextStyle, &p.Legend.TextStyle, &p.X.Label.TextStyle, &p.Y.Label.TextStyle, &p.X.Tick.Label, &p.Y.Tick.Label} {
		style.Font.Variant, style.Font.Size = "Sans", fontSize
	}
	return p
}

func (panel Panel) plot() (*plot.Plot, error) {
	p := newPlot()
	if p.Title.Text = panel.Title; panel.Title != "" {
		p.Title.Padding = 2 * vg.Millimeter
	}
	if panel.Heat != nil {
		panel.Heat.addTo(p)
		return p, nil
	}
	return p, panel.addCurves(p)
}

// draw places the axis labels itself: gonum/plot reserves their room at the
// arithmetic middle of an axis, which squeezes a logarithmic one.
func (panel Panel) draw(p *plot.Plot, c draw.Canvas) {
	style := p.X.Label.TextStyle
	room := style.Height("X") + 2*vg.Millimeter
	inner := draw.Crop(c, room, 0, room, 0)
	p.Draw(inner)
	data := p.DataCanvas(inner)
	centre := data.Center()
	style.XAlign, style.YAlign = draw.XCenter, draw.YBottom
	c.FillText(style, vg.Point{X: centre.X, Y: c.Min.Y}, panel.X.Label)
	style.Rotation, style.YAlign = math.Pi/2, draw.YTop
	c.FillText(style, vg.Point{X: c.Min.X, Y: centre.Y}, panel.Y.Label)
}

// side returns the function that draws the legend or colour bar, and its size.
func (panel Panel) side() (func(draw.Canvas), vg.Length, vg.Length) {
	if panel.Heat != nil {
		return panel.Heat.drawBar, 2 * vg.Centimeter, 0
	}
	legend := newPlot().Legend
	legend.Top, legend.Left, legend.ThumbnailWidth, legend.Padding = true, true, vg.Centimeter, 3
	var width, height vg.Length
	for _, curve := range panel.Curves {
		if curve.Label != "" {
			legend.Add(curve.Label, curve.thumbnails()...)
			width = max(width, legend.TextStyle.Width(curve.Label)+legend.ThumbnailWidth+margin)
			height += legend.TextStyle.Height(curve.Label) + 5
		}
	}
	return legend.Draw, width, height
}
